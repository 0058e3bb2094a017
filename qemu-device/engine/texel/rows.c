/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Filling and copying rows of bytes. */
#include "engine/texel/blit.h"

#define TASK_BYTES 0x10000
/* What a row costs, however short. */
#define ROW_BYTES 128
/* With fewer tasks, waking the helpers does not pay. */
#define SHARED_TASKS 4

#define PATTERN 16

typedef uint8_t Pattern __attribute__((vector_size(PATTERN)));

typedef struct Rows {
    VgxRowTask *task;
    const void *opaque;
    uint32_t rows, each;
} Rows;

static void run_rows(void *opaque, unsigned index, unsigned thread)
{
    const Rows *r = opaque;
    uint32_t row = index * r->each, end = MIN(row + r->each, r->rows);

    while (row < end && r->task(r->opaque, row)) {
        row++;
    }
}

bool vgx_for_rows(VgxCore *core, uint32_t rows, uint32_t cost, VgxRowTask *task,
                  const void *opaque, uint64_t *done)
{
    Rows r = { task, opaque, rows, MAX(TASK_BYTES / (cost + ROW_BYTES), 1) };
    VgxSweep sweep = {
        .task = run_rows,
        .opaque = &r,
        .first = MIN(*done, rows) / r.each,
        .end = (rows + r.each - 1) / r.each,
        .least = 1,
    };
    unsigned next;

    sweep.shared = sweep.end >= SHARED_TASKS;
    next = vgx_sweep(core, &sweep);
    *done = (uint64_t)next * r.each;
    return !vgx_stopping(core) && (next >= sweep.end || vgx_interrupt(core));
}

static uint64_t row_address(const struct vgx_rows *rows, uint32_t row)
{
    return rows->address + (uint64_t)((int64_t)rows->pitch * row);
}

static size_t page_room(uint64_t address)
{
    return VGX_PAGE_SIZE - (address & VGX_PAGE_MASK);
}

typedef struct Fill {
    VgxCore *core;
    const struct vgx_pkt_fill *packet;
    Pattern value, mask;
    bool whole;
} Fill;

/* @phase is that of @to's device address. */
static void fill_bytes(const Fill *fill, uint8_t *to, size_t phase, size_t size)
{
    Pattern value = fill->value & fill->mask, keep = ~fill->mask, old;
    size_t at = 0;

    for (; at < size && (phase + at) % PATTERN; at++) {
        to[at] = (to[at] & keep[phase + at]) | value[phase + at];
    }
    if (fill->whole) {
#pragma GCC unroll 4
        for (; at + PATTERN <= size; at += PATTERN) {
            memcpy(to + at, &value, PATTERN);
        }
    }
    for (; at + PATTERN <= size; at += PATTERN) {
        memcpy(&old, to + at, PATTERN);
        old = (old & keep) | value;
        memcpy(to + at, &old, PATTERN);
    }
    for (size_t i = 0; at < size; at++, i++) {
        to[at] = (to[at] & keep[i]) | value[i];
    }
}

static bool fill_row(const void *opaque, uint32_t row)
{
    const Fill *fill = opaque;
    uint64_t address = row_address(&fill->packet->dst, row);

    for (size_t left = fill->packet->row_bytes; left;) {
        uint8_t *to = vgx_mmu_pointer(fill->core, address, true);
        size_t part = MIN(left, page_room(address));

        if (!to) {
            return false;
        }
        fill_bytes(fill, to, address % PATTERN, part);
        address += part;
        left -= part;
    }
    return true;
}

static bool rows_are_valid(uint32_t rows, uint32_t row_bytes)
{
    return rows <= VGX_MAX_ROWS && row_bytes <= VGX_MAX_ROW_BYTES;
}

bool vgx_fill(VgxCore *core, const struct vgx_pkt_fill *packet, uint64_t *done)
{
    const uint32_t *mask = packet->mask;
    Fill fill = {
        .core = core,
        .packet = packet,
        .whole = (mask[0] & mask[1] & mask[2] & mask[3]) == ~0U,
    };

    if (!rows_are_valid(packet->rows, packet->row_bytes) ||
        packet->dst.reserved) {
        return vgx_bad_argument(core);
    }
    memcpy(&fill.value, packet->value, PATTERN);
    memcpy(&fill.mask, packet->mask, PATTERN);
    return vgx_for_rows(core, packet->rows, packet->row_bytes, fill_row, &fill,
                        done);
}

typedef struct Copy {
    VgxCore *core;
    const struct vgx_pkt_copy_rows *packet;
} Copy;

static bool copy_row(const void *opaque, uint32_t row)
{
    const Copy *copy = opaque;
    uint64_t from = row_address(&copy->packet->src, row);
    uint64_t to = row_address(&copy->packet->dst, row);

    for (size_t done = 0, part; done < copy->packet->row_bytes; done += part) {
        part = vgx_copy_in_pages(copy->core, to + done, from + done,
                                 copy->packet->row_bytes - done);
        if (!part) {
            return false;
        }
    }
    return true;
}

bool vgx_copy_rows(VgxCore *core, const struct vgx_pkt_copy_rows *packet,
                   uint64_t *done)
{
    Copy copy = { core, packet };

    if (!rows_are_valid(packet->rows, packet->row_bytes) ||
        packet->dst.reserved || packet->src.reserved) {
        return vgx_bad_argument(core);
    }
    return vgx_for_rows(core, packet->rows, packet->row_bytes, copy_row, &copy,
                        done);
}
