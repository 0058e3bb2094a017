/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Filling a batch with all that its vertices are made from. */
#ifndef VGX_INPUTS_H
#define VGX_INPUTS_H

#include "chunk.h"

/*
 * Lists each of the batch's indices once, in distinct[] from VGX_SLOT_ELEMENTS
 * on, and gives each its slot in @order. Returns how many there are.
 */
unsigned vgx_find_distinct(VgxBatch *batch, unsigned count, uint16_t *order);

/* vgx_fetch(), with the values that no array gives. They are of instance 0. */
bool vgx_load_inputs(const VgxGeometry *g, VgxBatch *batch,
                     const uint32_t *elements, uint32_t first, unsigned count,
                     unsigned slot, VgxCounters *counters);

/* After that, for @count instances from @first on, of @vertices slots each. */
bool vgx_load_instances(const VgxGeometry *g, VgxBatch *batch,
                        const VgxDraw *draw, uint32_t first, unsigned count,
                        unsigned vertices);

#endif
