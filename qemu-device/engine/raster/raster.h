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

#include "engine/core.h"

/* Geometry keeps window x and y within this many pixels of the origin. */
#define VGX_GUARD_BAND 8192

/* The least depth offset that still tells two polygons apart. */
#define VGX_DEPTH_RESOLUTION FLT_EPSILON

/* The changes that call for vgx_raster_invalidate(). */
#define VGX_DIRTY_BACK_HALF \
    (VGX_DIRTY_VIEWPORT | VGX_DIRTY_RASTER | VGX_DIRTY_FRAGMENT | \
     VGX_DIRTY_FRAMEBUFFER | VGX_DIRTY_TEXTURE | VGX_DIRTY_PIXEL)

typedef struct VgxRaster VgxRaster;
typedef struct VgxBin VgxBin;

/*
 * Clipped vertices, one array a component. The floats may be anything, NaN
 * included. Only those that the state calls for are valid.
 */
typedef struct VgxWindowVertices {
    const int32_t *x, *y;       /* with VGX_SUBPIXEL_BITS of fraction */
    const float *z;             /* 0 to 1 */
    const float *inverse_w;
    const float *color[4];      /* 0 to 1 */
    const float *fog;           /* eye z, whose magnitude is the distance */
    const float *texcoord[VGX_MAX_TEXTURE_UNITS][4];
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
VgxRaster *vgx_raster_new(VgxCore *core, const struct vgx_state *state);
void vgx_raster_free(VgxRaster *raster);

/*
 * Notes that parts of the state changed; every bin is empty then. All of it
 * changes at the start of each run, which is also when host pointers expire.
 */
void vgx_raster_invalidate(VgxRaster *raster, unsigned dirty);
/* Checks and derives all that set-up needs. Cheap when nothing changed. */
bool vgx_raster_prepare(VgxRaster *raster);

VgxBin *vgx_bin_new(void);
void vgx_bin_free(VgxBin *bin);
/* Empties a bin without drawing it. */
void vgx_bin_reset(VgxBin *bin);
/*
 * Roughly the work of draining a bin, in fragments. Zero only if it is empty,
 * and at least a quarter of the bytes in use, so it bounds memory as well.
 */
uint64_t vgx_bin_load(const VgxBin *bin);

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
 * The pixel packets, with every bin empty. Each checks its own arguments and
 * state. The caller deals with feedback and selection, skips those that draw
 * when the raster position is invalid, and moves it after a bitmap.
 */
bool vgx_clear(VgxRaster *raster, uint32_t buffers,
               const struct vgx_pkt_clear *packet);
bool vgx_accum(VgxRaster *raster, uint32_t op, float value);
bool vgx_bitmap(VgxRaster *raster, const struct vgx_pkt_bitmap *packet);
bool vgx_draw_pixels(VgxRaster *raster, const struct vgx_image *image);
bool vgx_read_pixels(VgxRaster *raster,
                     const struct vgx_pkt_read_pixels *packet);
bool vgx_copy_pixels(VgxRaster *raster, uint32_t format,
                     const struct vgx_rect *source);
bool vgx_tex_image(VgxRaster *raster, const struct vgx_pkt_tex_image *packet);
bool vgx_copy_tex_image(VgxRaster *raster,
                        const struct vgx_pkt_copy_tex_image *packet);
bool vgx_read_surface(VgxRaster *raster,
                      const struct vgx_pkt_tex_image *packet);

#endif
