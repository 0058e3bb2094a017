/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The linear render targets of the programmable pipeline. */
#ifndef VGX_RASTER_TARGETS_H
#define VGX_RASTER_TARGETS_H

#include "engine/texel/format.h"
#include "engine/texel/pages.h"

/* No row of a block crosses a page's edge. */
typedef struct VgxPlane {
    uint8_t *const *pages;      /* NULL if there is none */
    uint32_t offset, pitch, layer_pitch;
    uint32_t last_row;
    uint32_t bytes;             /* of a texel */
} VgxPlane;

/* Blending, the logic op and the mask, for pixels of four bytes, alpha last. */
typedef struct VgxByteOps {
    bool blend, logic_op;
    uint8_t op;
    uint8_t src[2], dst[2];     /* the factors for colour, then for alpha */
    uint32_t bits;              /* that may be written */
    uint32_t opaque;            /* bits that read as one */
} VgxByteOps;

typedef struct VgxColorTarget {
    VgxPlane plane;
    VgxFormat format;
    unsigned output;            /* of the fragment program, for red */
    struct vgx_blend blend;
    uint32_t bits[4];           /* that may be written */
    unsigned kept;              /* components to write back as they were */
    bool two_sources;
    bool in_bytes;              /* @bytes says all there is to do */
    VgxByteOps bytes;
} VgxColorTarget;

typedef struct VgxTargets {
    unsigned colors;            /* those that can change */
    VgxColorTarget color[VGX_MAX_TARGETS];
    VgxPlane depth_stencil;
    bool float_depth;
    unsigned layers;            /* with one for each sample */
    bool counts;                /* the samples that pass */
} VgxTargets;

#endif
