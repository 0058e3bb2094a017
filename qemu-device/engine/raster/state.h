/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The state of the back half, checked and in the form that the kernels use. */
#ifndef VGX_RASTER_STATE_H
#define VGX_RASTER_STATE_H

#include "engine/raster/raster.h"
#include "engine/raster/surface.h"
#include "engine/raster/targets.h"
#include "engine/texel/footprint.h"

typedef struct VgxDrawTarget {
    VgxBox box;
    uint32_t flags;             /* VGX_TARGET_*, of surfaces that exist */
    uint32_t across;
    unsigned colors;
    VgxSurface color[VGX_MAX_DRAW_BUFFERS];
    VgxSurface depth_stencil;
} VgxDrawTarget;

/* What follows texturing. The rest is read from the record, once checked. */
typedef struct VgxFragmentOps {
    VgxBox clip;                /* the target within the scissor box */
    uint32_t color_bits;        /* that may be written */
    bool fog, alpha_test, stencil_test, depth_test, depth_write;
    bool tests_late;            /* shading has a say in stencil and depth */
    struct vgx_stencil_face stencil[2];     /* front, back */
    VgxByteOps bytes;
    /* At most a depth test, and then one colour surface is overwritten. */
    bool plain;
    uint32_t alpha_ref;
    uint32_t fog_color;
    float fog_scale;
} VgxFragmentOps;

/* One direction of one level. Texel numbers do not count the border. */
typedef struct VgxAxis {
    float size;
    int32_t last;
    int32_t wrap_bits;          /* that wrapping keeps of a texel number */
    int32_t low, high;          /* the texels that a linear filter can read */
    int32_t border;
} VgxAxis;

typedef struct VgxLevel {
    VgxSurface surface;
    VgxAxis axis[2];
} VgxLevel;

typedef enum VgxMipmap {
    VGX_MIPMAP_NONE,
    VGX_MIPMAP_NEAREST,
    VGX_MIPMAP_LINEAR,
} VgxMipmap;

typedef struct VgxSampler {
    unsigned unit;
    bool repeat[2];
    bool border_color_at[2];    /* beyond VgxAxis.low and high */
    bool mag_linear, min_linear;
    bool needs_lod;
    VgxMipmap mipmap;
    int32_t mag_limit;          /* the greatest level of detail to magnify */
    float extent[2];            /* texels for a unit of s and of t */
    uint32_t border_color;
    uint32_t base_format;
    uint32_t env_mode;
    uint32_t env_color;
    unsigned levels;
    VgxLevel level[VGX_MAX_LEVELS];

    bool plain;                 /* both filters are linear, with no border */
    uint8_t *const *pages;      /* a table that holds those of all the levels */
    int32_t start[16];          /* of each level, in that table */
    VgxSheet sheet;
} VgxSampler;

/* See replica.h. */
typedef struct VgxReplicates {
    const VgxTexture *texture;  /* NULL if the state makes no replicas */
    unsigned varying[2];        /* those that are s and t */
    VgxByteMap map;
} VgxReplicates;

typedef struct VgxPageSet VgxPageSet;

struct VgxRaster {
    VgxCore *core;
    const struct vgx_state *state;
    const VgxRowOps *rows;
    unsigned dirty;
    VgxPageCache *pages;
    uint64_t pages_generation;
    size_t values_size;         /* of a VgxPrimitive with its varyings */

    VgxDrawTarget target;
    VgxFragmentOps ops;
    VgxBox polygon_clip;        /* ops.clip within the viewport */
    unsigned samplers;          /* one for each unit that is on */
    VgxSampler sampler[VGX_MAX_TEXTURE_UNITS];

    /* With programs, @target has only its box and its flags. */
    VgxStage *stage;
    VgxTargets targets;
    VgxReplicates replicates;
    unsigned varyings;
    uint32_t window_flags;      /* zero in the fixed pipeline */
    bool multisampled;          /* the targets are */
    bool at_samples;            /* and coverage is found there */
    uint32_t sample_mask;
    bool alpha_to_coverage, alpha_to_one;
    float depth_range[2];
    struct vgx_tally_state *tally;

    /* For sheets.c: the load since they were dropped, and that for the next. */
    uint64_t *sheet_memory;
    size_t sheet_pairs;         /* in use */
    uint64_t sheet_load, sheets_due;

    /* For vgx_raster_can_share(), which clears the bits of @unchecked. */
    VgxPageSet *written;
    unsigned unchecked;
    bool target_aliases, texture_aliases;

    /* For the pixel packets: a source, and up to two destinations. */
    VgxView view[3];
};

/*
 * As vgx_raster_prepare(), for the draw target, ops.clip and ops.color_bits
 * alone.
 */
bool vgx_prepare_target(VgxRaster *raster);
bool vgx_prepare_textures(VgxRaster *raster);
/* The parts of vgx_raster_prepare(), of which programs have their own. */
bool vgx_prepare_programs(VgxRaster *raster);
/* Returns whether the pages of every target and texture must be found again. */
bool vgx_renew_pages(VgxRaster *raster);
bool vgx_derive_masks(VgxRaster *raster);
bool vgx_derive_fragment_ops(VgxRaster *raster, uint32_t last_stencil_op);
/* Checks the draw or the read target of the record. */
bool vgx_check_target(VgxRaster *raster, const struct vgx_target *target);
/* Faults on a field of the record, and returns false. */
bool vgx_bad_field(VgxRaster *raster, const void *field);
bool vgx_check_max(VgxRaster *raster, const uint32_t *field, uint32_t max);

/*
 * Whatever writes to the draw target calls one of these first, with a box that
 * lies inside it, or a live migration loses those pixels.
 */
void vgx_report_box(const VgxRaster *raster, const VgxSurface *surface,
                    VgxBox box);
void vgx_report_fragments(const VgxRaster *raster, VgxBox box);
void vgx_report_bins(const VgxRaster *raster, VgxBin *const *bins,
                     unsigned count);

/* Before a load is drawn: makes the sheets that it pays for. */
void vgx_expect_load(VgxRaster *raster, uint64_t load);

VgxPageSet *vgx_page_set_new(void);
/* In the fixed pipeline: whether drawing may change a texture. */
bool vgx_draws_to_texture(VgxRaster *raster);
/*
 * Whether several threads may work on the draw target, and if @textured read
 * the textures meanwhile.
 */
bool vgx_raster_can_share(VgxRaster *raster, bool textured);

#endif
