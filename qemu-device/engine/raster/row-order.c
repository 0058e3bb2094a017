/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A topological sort. It lets CopyPixels overlap itself under any zoom with no
 * copy of the source, which a paused job would have nowhere to keep.
 */
#include <string.h>

#include "engine/raster/row-order.h"

void vgx_order_rows(const int32_t *source, uint32_t count, uint16_t *order)
{
    /* For each row, those that have yet to read it. Zero once it is listed. */
    uint16_t readers[VGX_MAX_SURFACE_SIZE];
    uint32_t listed = 0;

    memset(readers, 0, count * sizeof(readers[0]));
    for (uint32_t i = 0; i < count; i++) {
        if ((uint32_t)source[i] < count) {
            readers[source[i]]++;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!readers[i]) {
            order[listed++] = i;
        }
    }
    for (uint32_t at = 0; at < listed; at++) {
        uint32_t from = source[order[at]];

        if (from < count && !--readers[from]) {
            order[listed++] = from;
        }
    }
    /* The rest form cycles, which monotonic sources keep to one row or two. */
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t row = i; readers[row]; row = source[row]) {
            readers[row] = 0;
            order[listed++] = row;
        }
    }
}
