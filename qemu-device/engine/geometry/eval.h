/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Evaluators. */
#ifndef VGX_EVAL_H
#define VGX_EVAL_H

#include "geometry.h"

/*
 * Evaluates the enabled maps of 1 or 2 @dimensions, and adds the vertex to the
 * open primitive. The current attributes stay as they are.
 */
bool vgx_eval_coord(VgxCore *core, VgxGeometry *g,
                    const struct vgx_state *state, unsigned dimensions,
                    const float coord[2]);
/* The same at a point of the grid. */
bool vgx_eval_point(VgxCore *core, VgxGeometry *g,
                    const struct vgx_state *state, unsigned dimensions,
                    const int32_t index[2]);

#endif
