/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Faults, and copies to and from guest memory. */
#include <string.h>

#include "core.h"

bool vgx_fault(VgxCore *core, enum vgx_fault_kind kind, uint64_t address)
{
    unsigned none = VGX_FAULT_NONE;

    if (atomic_compare_exchange_strong(&core->fault_kind, &none, kind)) {
        core->fault_address = address;
    }
    return false;
}

static bool transfer(VgxCore *core, uint64_t address, uint8_t *data,
                     size_t size, bool write)
{
    while (size) {
        size_t part = MIN(size, VGX_PAGE_SIZE - (address & VGX_PAGE_MASK));
        uint8_t *host = vgx_mmu_pointer(core, address, write);

        if (!host) {
            return false;
        }
        memcpy(write ? host : data, write ? data : host, part);
        address += part;
        data += part;
        size -= part;
    }
    return true;
}

bool vgx_read(VgxCore *core, uint64_t address, void *data, size_t size)
{
    return transfer(core, address, data, size, false);
}

bool vgx_write(VgxCore *core, uint64_t address, const void *data, size_t size)
{
    return transfer(core, address, (uint8_t *)data, size, true);
}
