/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Clipping, section 2.11 of the GL specification. */
#ifndef VGX_CLIP_H
#define VGX_CLIP_H

#include "batch.h"

typedef struct VgxPolygon {
    unsigned count;
    VgxVertex corner[VGX_MAX_CORNERS];
    bool boundary[VGX_MAX_CORNERS];     /* of the edge that leaves a corner */
} VgxPolygon;

/*
 * @codes is the union of the vertices' clip codes. With @guard_band the sides
 * are left for the rasteriser to cut, as far as it can. With @outline the
 * edges that clipping makes are boundary edges. False if nothing is left.
 */
bool vgx_clip_polygon(const VgxPipeline *p, VgxPolygon *polygon, uint32_t codes,
                      bool guard_band, bool outline);
bool vgx_clip_line(const VgxPipeline *p, VgxVertex end[2], uint32_t codes);

#endif
