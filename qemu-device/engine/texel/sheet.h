/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A sheet is the host's copy of a texture that many fragments are about to
 * filter. It has no pages, its rim repeats or clamps the image, and each texel
 * lies beside the one above it. So one load gives a linear filter all four,
 * with the same result as footprint.h.
 */
#ifndef VGX_TEXEL_SHEET_H
#define VGX_TEXEL_SHEET_H

#include "engine/texel/vector.h"

/* For all the sheets of one draw. It holds 1024x1024 texels with mipmaps. */
#define VGX_SHEET_BYTES (17U << 20)

typedef struct VgxSheet {
    uint64_t *pairs;            /* NULL if there is no copy */
    int32_t size[2];
    int32_t levels;
    bool repeat[2];
} VgxSheet;

/* The pairs in a row, at any level. */
static inline int32_t vgx_sheet_pitch(const VgxSheet *sheet)
{
    return sheet->size[0] + 2;
}

/* The first row of a level. It suits vectors too. */
#define VGX_SHEET_ROW(twice_height, level) \
    ((twice_height) - ((twice_height) >> (level)) + 2 * (level))

static inline size_t vgx_sheet_pairs(const VgxSheet *sheet)
{
    return (size_t)vgx_sheet_pitch(sheet) *
           VGX_SHEET_ROW(2 * sheet->size[1], sheet->levels);
}

/* Gives a whole row of a level, in the bytes that the filter is to mix. */
typedef void VgxReadTexels(const void *texture, int32_t level, int32_t y,
                           uint32_t *row);

/* Kernel: copies all the levels. */
typedef void VgxFillSheet(const VgxSheet *sheet, VgxReadTexels *read,
                          const void *texture);
VgxFillSheet vgx_fill_sheet_portable, vgx_fill_sheet_avx2;

/*
 * Kernel, for other kernels: filters at coordinates from 0 to 1. Each @lod is a
 * level that exists, and as a fraction the weight of the next. If there are
 * none, it reads the first.
 */
void VGX_KERNEL(vgx_filter_sheet)(const VgxSheet *sheet, const VgxFloats *s,
                                  const VgxFloats *t, const VgxInts *lod,
                                  size_t vectors, VgxUints *texels);

/* The most vectors that it takes. */
#define VGX_SHEET_BATCH 8

#endif
