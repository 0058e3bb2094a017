/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: finds blocks in the linear targets of the programmable pipeline. */
#include "engine/raster/queue.h"

/* Whether eight entries from @i on lie side by side. */
VGX_INLINE bool side_by_side(const VgxQueue *q, size_t i)
{
    size_t last = i + VGX_LANES - 1;

    return q->x[last] - q->x[i] == 4 * (VGX_LANES - 1) &&
           q->y[i] == q->y[last] && q->primitive[i] == q->primitive[last];
}

void VGX_KERNEL(vgx_find_blocks)(const VgxPlane *given, const VgxQueue *q,
                                 unsigned first, unsigned end,
                                 VgxBlock *restrict blocks)
{
    const VgxPlane plane = *given;
    const size_t step = 4 * plane.bytes;
    const uint32_t start = plane.offset + q->sample * plane.layer_pitch;

    for (size_t i = first; i < end;) {
        uint32_t y = q->y[i];
        uint32_t lower = start + q->primitive[i]->layer * plane.layer_pitch +
                         y * plane.pitch + q->x[i] * plane.bytes;
        uint32_t upper = y < plane.last_row ? lower + plane.pitch : lower;
        uint8_t *row[2] = {
            vgx_byte_at(plane.pages, lower), vgx_byte_at(plane.pages, upper),
        };

        __builtin_prefetch(row[0], 1);
        __builtin_prefetch(row[1], 1);
        if (i + VGX_LANES > end || !side_by_side(q, i) ||
            MAX(lower & VGX_PAGE_MASK, upper & VGX_PAGE_MASK) >
            VGX_PAGE_SIZE - VGX_LANES * step) {
            blocks[i++] = (VgxBlock){ row[0], row[1] };
            continue;
        }
#pragma GCC unroll 8
        for (size_t n = 0; n < VGX_LANES; n++) {
            blocks[i++] = (VgxBlock){ row[0] + n * step, row[1] + n * step };
        }
    }
}
