/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the pixel packets share. They move rows of 32-bit pixels, laid out as in
 * a colour or a depth and stencil surface.
 */
#ifndef VGX_RASTER_TRANSFER_H
#define VGX_RASTER_TRANSFER_H

#include "engine/raster/image.h"
#include "engine/raster/state.h"

/* The pixel transfer operations of section 3.6.4, for one packet. */
typedef struct VgxTransfer {
    VgxCore *core;
    const struct vgx_pixel_state *state;
    uint32_t format;            /* of the source */
    bool identity;
    bool mapped;
    uint32_t map_size[4];
    float map[4][VGX_MAX_PIXEL_MAP];
} VgxTransfer;

bool vgx_transfer_init(VgxTransfer *transfer, VgxRaster *raster,
                       uint32_t format);
/* A transfer of colours that changes nothing, whatever the state. */
void vgx_transfer_init_identity(VgxTransfer *transfer, VgxCore *core);

/* From an image, to an image, and in place; each for any number of pixels. */
bool vgx_transfer_load(const VgxTransfer *transfer,
                       const struct vgx_image *image, VgxStretch at,
                       uint32_t *pixels);
bool vgx_transfer_store(const VgxTransfer *transfer,
                        const struct vgx_image *image, VgxStretch at,
                        const uint32_t *pixels);
void vgx_transfer_pixels(const VgxTransfer *transfer, uint32_t *pixels,
                         uint32_t count);

/*
 * Makes view 0 the surface of the read target that holds @format. @box becomes
 * the part of @rect that lies in it, which may be empty.
 */
bool vgx_map_source(VgxRaster *raster, uint32_t format,
                    const struct vgx_rect *rect, VgxBox *box);
/* How to read that surface. */
VgxByteMap vgx_read_map(const VgxRaster *raster, uint32_t format);

/* Writes only the bits of @mask. */
void vgx_write_masked(const VgxRaster *raster, const VgxSurface *surface,
                      uint32_t x, uint32_t y, uint32_t count,
                      const uint32_t *pixels, uint32_t mask);
/* Within ops.clip, which is not empty. */
bool vgx_clear_accum(VgxRaster *raster, const float value[4], uint64_t *done);

/* Rows between two chances to pause. The worst row takes about 0.5 ms. */
#define VGX_STEP_ROWS 8

/* Counts one of @rows as done, and says whether to go on. */
static inline bool vgx_row_done(VgxCore *core, uint64_t *done, uint64_t rows)
{
    if (++*done % VGX_STEP_ROWS || *done >= rows) {
        return !vgx_stopping(core);
    }
    return vgx_go_on(core);
}

static inline uint32_t vgx_box_rows(VgxBox box)
{
    return vgx_box_empty(box) ? 0 : box.y1 - box.y0;
}

/* What a row of pixels gives fragments. The raster position gives the rest. */
typedef enum VgxRowKind {
    VGX_ROW_COLOR,
    VGX_ROW_DEPTH,
    VGX_ROW_BITMAP,             /* zero for no fragment */
} VgxRowKind;

/*
 * Kernel: draws the first row of @box. @row is indexed by window x, and is
 * initialised out to a multiple of four on both sides.
 */
typedef void VgxDrawRow(const VgxRaster *raster, VgxRowKind kind, VgxBox box,
                        const uint32_t *row);
VgxDrawRow vgx_draw_row_portable, vgx_draw_row_avx2;

#endif
