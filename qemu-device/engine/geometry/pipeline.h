/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The per-vertex state, checked and in the form that the kernels want. */
#ifndef VGX_PIPELINE_H
#define VGX_PIPELINE_H

#include "engine/shader/stage.h"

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

    VgxStage *stage;            /* NULL in the fixed pipeline */
    VgxStage *geometry;         /* NULL if there is no such program */

    uint32_t attribs;           /* those that can affect the result */
    uint32_t instanced;         /* those of them that have a divisor */
    uint32_t texture_units;     /* those whose coordinates are wanted */
    bool eye;                   /* eye coordinates are wanted */
    bool lit;
    bool two_sided;
    bool unfilled;              /* a polygon mode that shows is not FILL */
    bool rendering;             /* neither feedback nor selection */

    bool first_provokes;
    bool depth_clamp;
    bool between_centres;       /* a triangle may show that covers no centre */
    bool numbered;              /* the fragments want the primitive's number */
    bool captures;
    bool by_lists;              /* every draw takes vgx_draw_lists() */
    uint32_t clip_enables;
    float guard_band;           /* window x and y stay within this of zero */

    /* The components of a transformed vertex, and some of them by number. */
    unsigned components;
    unsigned edge_flag;
    unsigned flats, linears, outputs;
    uint8_t flat[2 * VGX_MAX_VARYINGS + 1];
    uint8_t linear[2 * VGX_MAX_VARYINGS];
    uint8_t output[VGX_VERTEX_OUTPUTS];     /* that the last program produces */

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
/* The same for the programmable pipeline, after vgx_raster_prepare(). */
bool vgx_pipeline_use_program(VgxCore *core, VgxPipeline *pipeline,
                              VgxStage *stage, VgxStage *geometry,
                              unsigned dirty, unsigned varyings);
/* What both have: the polygon modes. */
bool vgx_pipeline_take_modes(VgxCore *core, VgxPipeline *pipeline);

#endif
