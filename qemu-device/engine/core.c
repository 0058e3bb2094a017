/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Faults, copies to and from guest memory, and host memory. */
#include <stdlib.h>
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

size_t vgx_copy_in_pages(VgxCore *core, uint64_t to, uint64_t from,
                         uint64_t size)
{
    size_t part = MIN(size, VGX_PAGE_SIZE - MAX(from & VGX_PAGE_MASK,
                                                to & VGX_PAGE_MASK));
    const uint8_t *source = vgx_mmu_pointer(core, from, false);
    uint8_t *target = source ? vgx_mmu_pointer(core, to, true) : NULL;

    if (!target) {
        return 0;
    }
    memmove(target, source, part);
    return part;
}

#define ALIGNMENT 64

/* The byte before the result says how far back the allocation starts. */
void *vgx_alloc_vectors(size_t size)
{
    uint8_t *memory = calloc(1, size + ALIGNMENT);
    size_t skip = ALIGNMENT - (uintptr_t)memory % ALIGNMENT;

    if (!memory) {
        return NULL;
    }
    memory[skip - 1] = skip;
    return memory + skip;
}

void vgx_free_vectors(void *memory)
{
    uint8_t *start = memory;

    if (start) {
        free(start - start[-1]);
    }
}
