/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Snapshots hold save areas, so every later version must read what this one
 * writes. Add fields at the end, with zero for the old behaviour.
 */
#include <endian.h>
#include <stdatomic.h>
#include <string.h>

#include "save-area.h"

#define SAVE_FORMAT 0x31786776      /* "vgx1" */
#define SAVE_LEVELS 3

typedef union SaveArea {
    struct {
        uint32_t format;
        uint32_t depth;
        uint32_t has_context;
        uint32_t remaining[SAVE_LEVELS];
        uint64_t address[SAVE_LEVELS];
        uint64_t context;
        uint64_t progress;
    };
    uint8_t bytes[VGX_SAVE_SIZE];
} SaveArea;

_Static_assert(sizeof(SaveArea) == VGX_SAVE_SIZE, "the area's size");
_Static_assert(VGX_MAX_CALL_DEPTH + 1 == SAVE_LEVELS, "a new format");

void vgx_save_area_write(uint8_t *area, const VgxJob *job)
{
    SaveArea save = { .bytes = { 0 } };

    save.format = htole32(SAVE_FORMAT);
    save.depth = htole32(job->depth);
    save.has_context = htole32(job->has_context);
    for (int i = 0; i < SAVE_LEVELS; i++) {
        save.remaining[i] = htole32(job->stream[i].remaining);
        save.address[i] = htole64(job->stream[i].address);
    }
    save.context = htole64(job->context);
    save.progress = htole64(job->progress);
    memcpy(area, &save, sizeof(save));
}

bool vgx_save_area_read(const uint8_t *area, VgxJob *job)
{
    SaveArea save;

    memcpy(&save, area, sizeof(save));
    /* What is checked must be what is used: no second look at the guest's. */
    atomic_signal_fence(memory_order_seq_cst);

    job->depth = le32toh(save.depth);
    job->has_context = le32toh(save.has_context);
    for (int i = 0; i < SAVE_LEVELS; i++) {
        job->stream[i].remaining = le32toh(save.remaining[i]);
        job->stream[i].address = le64toh(save.address[i]);
    }
    job->context = le64toh(save.context);
    job->progress = le64toh(save.progress);
    return le32toh(save.format) == SAVE_FORMAT;
}
