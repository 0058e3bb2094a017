/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Keeps validated programs by their addresses. Each use compares the guest's
 * bytes with the copy, so an entry is good for any client that has the same.
 */
#include <stdlib.h>

#include "engine/shader/program.h"

#define ENTRY_BITS 9
#define MAX_BYTES (8U << 20)

struct VgxProgramCache {
    size_t bytes;
    VgxProgram *entry[1 << ENTRY_BITS];
};

VgxProgramCache *vgx_program_cache_new(void)
{
    return calloc(1, sizeof(VgxProgramCache));
}

static size_t bytes_of(const VgxProgram *program)
{
    return sizeof(*program) + program->size + program->count * sizeof(VgxOp);
}

static void drop(VgxProgramCache *cache, VgxProgram **entry)
{
    if (*entry) {
        cache->bytes -= bytes_of(*entry);
        vgx_program_free(*entry);
        *entry = NULL;
    }
}

static void drop_all(VgxProgramCache *cache)
{
    for (size_t i = 0; i < VGX_COUNT(cache->entry); i++) {
        drop(cache, &cache->entry[i]);
    }
}

void vgx_program_cache_free(VgxProgramCache *cache)
{
    if (cache) {
        drop_all(cache);
        free(cache);
    }
}

/* The header goes first, so that no byte past the guest's program is read. */
static bool matches(VgxCore *core, const VgxProgram *program, uint64_t address)
{
    for (size_t done = 0, part; done < program->size; done += part) {
        const uint8_t *guest = vgx_mmu_pointer(core, address + done, false);

        part = MIN(program->size - done,
                   VGX_PAGE_SIZE - ((address + done) & VGX_PAGE_MASK));
        if (!guest || memcmp(guest, (uint8_t *)program->source + done, part)) {
            return false;
        }
    }
    return true;
}

static VgxProgram *load(VgxCore *core, uint64_t address)
{
    uint32_t size, mistake = VGX_NO_MEMORY;
    struct vgx_program header, *source;
    VgxProgram *program = NULL;

    if (!vgx_read(core, address, &header, sizeof(header))) {
        return NULL;
    }
    size = vgx_check_header(&header);
    if (!size) {
        vgx_fault(core, VGX_FAULT_PROGRAM, address);
        return NULL;
    }
    source = malloc(size);
    if (source) {
        *source = header;
        if (!vgx_read(core, address + sizeof(header), source + 1,
                      size - sizeof(header))) {
            free(source);
            return NULL;
        }
        program = vgx_program_new(source, &mistake);
    }
    if (!program && mistake == VGX_NO_MEMORY) {
        vgx_fault(core, VGX_FAULT_RESOURCE, 0);
    } else if (!program) {
        vgx_fault(core, VGX_FAULT_PROGRAM, address + mistake);
    }
    return program;
}

const VgxProgram *vgx_program_cache_get(VgxProgramCache *cache, VgxCore *core,
                                        uint64_t address)
{
    VgxProgram **entry =
        &cache->entry[address * 0x9e3779b97f4a7c15ULL >> (64 - ENTRY_BITS)];

    if (*entry && matches(core, *entry, address)) {
        return *entry;
    }
    drop(cache, entry);
    if (cache->bytes > MAX_BYTES) {
        drop_all(cache);
    }
    *entry = load(core, address);
    if (*entry) {
        cache->bytes += bytes_of(*entry);
    }
    return *entry;
}
