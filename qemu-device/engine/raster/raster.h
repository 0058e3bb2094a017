/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The back half of the engine: rasterisation, fragments and pixel rectangles.
 *
 * Primitives take two steps. Set-up turns them into work in a bin, touches no
 * render target, and may fill several bins on several threads at once. A drain
 * then draws bins in order, dividing the screen among the threads. The picture
 * depends neither on the threads nor on how primitives were grouped.
 */
#ifndef VGX_RASTER_H
#define VGX_RASTER_H

#include <float.h>

#include "engine/shader/stage.h"

/* Geometry keeps window x and y within this many pixels of the origin. */
#define VGX_GUARD_BAND 16383

/* The least depth offset that still tells two polygons apart. */
#define VGX_DEPTH_RESOLUTION FLT_EPSILON

/* The changes that call for vgx_raster_invalidate(). */
#define VGX_DIRTY_BACK_HALF \
    (VGX_DIRTY_VIEWPORT | VGX_DIRTY_RASTER | VGX_DIRTY_FRAGMENT | \
     VGX_DIRTY_FRAMEBUFFER | VGX_DIRTY_TEXTURE | VGX_DIRTY_PIXEL | \
     VGX_DIRTY_STAGE_TEXTURES | VGX_DIRTY_FRAGMENT_PROGRAM | \
     VGX_DIRTY_FRAGMENT_BUFFERS | \
     VGX_DIRTY_WINDOW | VGX_DIRTY_LINKS | VGX_DIRTY_OUTPUT)

typedef struct VgxRaster VgxRaster;
typedef struct VgxBin VgxBin;

/*
 * Clipped vertices, one array a component. The floats may be anything, NaN
 * included. Only those that the state calls for are valid.
 */
typedef struct VgxWindowVertices {
    const int32_t (*at)[2];     /* x, y with VGX_SUBPIXEL_BITS of fraction */
    const float *z;             /* 0 to 1 */
    const float *inverse_w;
    const float *color[4];      /* 0 to 1 */
    const float *fog;           /* eye z, whose magnitude is the distance */
    const float *texcoord[VGX_MAX_TEXTURE_UNITS][4];
    bool back;                  /* they are of a polygon that faces away */
    bool first_provokes;        /* of a line */

    /* With programs, these stand for the colours and what follows them. */
    const float *point_size;
    const float *layer;         /* the bits of integers */
    uint32_t primitive;         /* for VGX_LINK_PRIMITIVE */
    const float *varying;       /* number n from n * stride on */
    size_t stride;
    unsigned varyings;
} VgxWindowVertices;

/*
 * Triangles that survived culling, in either winding, as vertex numbers. The
 * lists are padded with valid numbers to a multiple of eight.
 */
typedef struct VgxTriangles {
    const uint16_t *corner[3];  /* flat shading uses the colour of corner[2] */
    unsigned count;
} VgxTriangles;

/* @state is the engine's copy of the context record. It never moves. */
VgxRaster *vgx_raster_new(VgxCore *core, struct vgx_state *state,
                          VgxPageCache *pages);
void vgx_raster_free(VgxRaster *raster);

/*
 * Notes that parts of the state changed; every bin is empty then. All of it
 * changes at the start of each run, which is also when host pointers expire.
 */
void vgx_raster_invalidate(VgxRaster *raster, unsigned dirty);
/* Notes that memory is written, in which textures may lie. */
void vgx_raster_forget_texels(VgxRaster *raster);
/* Checks and derives all that set-up needs. Cheap when nothing changed. */
bool vgx_raster_prepare(VgxRaster *raster);
/* After that: vgx_stage_update(), with the pages that the rasteriser keeps. */
bool vgx_raster_update_stage(VgxRaster *raster, VgxStage *stage,
                             unsigned dirty);
/* How many the fragment program reads. */
unsigned vgx_raster_varyings(const VgxRaster *raster);

VgxBin *vgx_bin_new(void);
void vgx_bin_free(VgxBin *bin);
/* Empties a bin without drawing it. */
void vgx_bin_reset(VgxBin *bin);
/*
 * Roughly the work of draining a bin, in fragments. Zero only if it is empty,
 * and at least a quarter of the bytes in use, so it bounds memory as well.
 */
uint64_t vgx_bin_load(const VgxBin *bin);
/* Drops what was added since a bin had this length. */
void vgx_bin_truncate(VgxBin *bin, size_t length);
/* A mark that parts what a bin holds now from what is added later. */
size_t vgx_bin_length(const VgxBin *bin);
/*
 * The load that takes a few milliseconds at worst in the prepared state. It is
 * zero for a heavy fragment program.
 */
uint64_t vgx_raster_step_load(const VgxRaster *raster);

/*
 * Set-up copies what it needs, and a bin grows to hold it. Triangles are cut
 * to the viewport and take the fill mode's polygon offset. Lines and points
 * come exactly clipped, with any offset applied.
 */
void vgx_setup_triangles(const VgxRaster *raster, VgxBin *bin,
                         const VgxWindowVertices *v, const VgxTriangles *list);
/*
 * Flat shading uses the colour of @to. Returns the stipple counter for a next
 * segment.
 */
uint32_t vgx_setup_line(const VgxRaster *raster, VgxBin *bin,
                        const VgxWindowVertices *v, unsigned from, unsigned to,
                        uint32_t stipple_counter);
void vgx_setup_point(const VgxRaster *raster, VgxBin *bin,
                     const VgxWindowVertices *v, unsigned vertex);

/* Draws the bins, first to last, and empties them. */
bool vgx_raster_drain(VgxRaster *raster, VgxBin *const *bins, unsigned count);
/*
 * The same for one bin of any load, less what lies before @resume. It may be
 * interrupted, but only past the mark @committed, and @resume then counts from
 * that mark.
 */
bool vgx_raster_drain_in_steps(VgxRaster *raster, VgxBin *bin, size_t committed,
                               struct vgx_resume_point *resume);

/*
 * The pixel packets, with every bin empty. Each checks its own arguments and
 * state. The caller deals with feedback and selection, skips those that draw
 * when the raster position is invalid, and moves it after a bitmap.
 *
 * All may be interrupted. *@done counts the rows that are finished, from zero.
 */
bool vgx_clear(VgxRaster *raster, uint32_t buffers,
               const struct vgx_pkt_clear *packet, uint64_t *done);
bool vgx_accum(VgxRaster *raster, uint32_t op, float value, uint64_t *done);
bool vgx_bitmap(VgxRaster *raster, const struct vgx_pkt_bitmap *packet,
                uint64_t *done);
bool vgx_draw_pixels(VgxRaster *raster, const struct vgx_image *image,
                     uint64_t *done);
bool vgx_read_pixels(VgxRaster *raster,
                     const struct vgx_pkt_read_pixels *packet, uint64_t *done);
bool vgx_copy_pixels(VgxRaster *raster, uint32_t format,
                     const struct vgx_rect *source, uint64_t *done);
bool vgx_tex_image(VgxRaster *raster, const struct vgx_pkt_tex_image *packet,
                   uint64_t *done);
bool vgx_copy_tex_image(VgxRaster *raster,
                        const struct vgx_pkt_copy_tex_image *packet,
                        uint64_t *done);
bool vgx_read_surface(VgxRaster *raster, const struct vgx_pkt_tex_image *packet,
                      uint64_t *done);

#endif
