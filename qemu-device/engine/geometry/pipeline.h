/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The per-vertex state, checked and in the form that the kernels want. */
#ifndef VGX_PIPELINE_H
#define VGX_PIPELINE_H

#include "engine/core.h"

typedef struct VgxLight {
    const struct vgx_light *given;
    bool positional;
    bool attenuated;
    bool spot;
    bool specular;              /* whether a highlight could be seen */
    float position[3];          /* or the unit direction towards the light */
    float half[3];              /* if neither light nor viewer is local */
    float spot_direction[3];
    float spot_cosine;
} VgxLight;

typedef struct VgxPipeline {
    const struct vgx_state *state;

    uint32_t attribs;           /* those that can affect the result */
    uint32_t texture_units;     /* those whose coordinates are wanted */
    bool eye;                   /* eye coordinates are wanted */
    bool lit;
    bool two_sided;
    bool unfilled;              /* a polygon mode that shows is not FILL */
    bool rendering;             /* neither feedback nor selection */

    float mvp[16];
    float normal_matrix[3][3];  /* by rows */
    float scale[3], offset[3];  /* from device to window coordinates */

    bool local_lighting;        /* it depends on the vertex's position */
    unsigned lights;
    VgxLight light[VGX_MAX_LIGHTS];
} VgxPipeline;

/*
 * Brings @pipeline up to date with the parts of the state in @dirty. With
 * @everything it produces all that a raster position holds.
 */
bool vgx_pipeline_update(VgxCore *core, VgxPipeline *pipeline, unsigned dirty,
                         bool everything);

#endif
