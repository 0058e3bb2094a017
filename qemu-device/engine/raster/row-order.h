/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The order in which to draw rows that are copied within one surface. */
#ifndef VGX_RASTER_ROW_ORDER_H
#define VGX_RASTER_ROW_ORDER_H

#include "engine/core.h"

/*
 * Row i of @count is drawn from what row @source[i] held at the start. A source
 * outside that range is never overwritten. The sources do not rise and fall.
 *
 * @order gets the rows so that each comes after all others that read it. Only
 * two rows that read each other cannot: they come together, and the caller must
 * read both before it draws either.
 */
void vgx_order_rows(const int32_t *source, uint32_t count, uint16_t *order);

#endif
