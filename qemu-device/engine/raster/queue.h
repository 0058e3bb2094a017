/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fragment pipeline. Fragments wait in a queue, eight to an entry, and each
 * stage is one loop over it that is specialised for its own part of the state.
 * Every combination of state is then fast, with few loops to compile.
 *
 * For shading, the lanes of an entry may be unrelated. For the stages that
 * touch the target, an entry is a block, and they take the entries in order.
 */
#ifndef VGX_RASTER_QUEUE_H
#define VGX_RASTER_QUEUE_H

#include "engine/raster/primitive.h"
#include "engine/texel/vector.h"

#define VGX_QUEUE_SIZE 96

typedef struct VgxTexcoords {
    VgxFloats s[VGX_QUEUE_SIZE], t[VGX_QUEUE_SIZE];
    VgxFloats scale2[VGX_QUEUE_SIZE];   /* the square of equation 3.11 */
} VgxTexcoords;

typedef struct VgxQueue {
    unsigned count;
    bool smooth;                /* coverage is valid */
    bool tested;                /* stencil and depth come before shading */
    unsigned thread;
    /* With a heavy program, a scan starts at @block, and sets it to pause. */
    bool pausable, paused;
    uint32_t block;
    /* The scan fills these three for eight entries at a time. */
    const VgxPrimitive *primitive[VGX_QUEUE_SIZE + VGX_LANES];
    int32_t x[VGX_QUEUE_SIZE + VGX_LANES], y[VGX_QUEUE_SIZE + VGX_LANES];
    uint32_t place[VGX_QUEUE_SIZE];
    VgxInts live[VGX_QUEUE_SIZE];
    VgxInts z[VGX_QUEUE_SIZE];
    VgxUints color[VGX_QUEUE_SIZE];
    VgxTexcoords texcoords[VGX_MAX_TEXTURE_UNITS];  /* by sampler */
    VgxFloats fog[VGX_QUEUE_SIZE];
    VgxFloats coverage[VGX_QUEUE_SIZE];

    /* With multisampling: the samples that are inside, and still live. */
    VgxInts covered[VGX_QUEUE_SIZE], samples[VGX_QUEUE_SIZE];
    unsigned sample;            /* the one that @live and @z are for */
} VgxQueue;

typedef struct VgxPacking VgxPacking;

VGX_INLINE void vgx_queue_init(VgxQueue *q, unsigned thread)
{
    q->thread = thread;
    q->pausable = false;
    q->paused = false;
    q->block = 0;
    q->sample = 0;
    q->count = 0;
    q->smooth = false;
    q->tested = false;
}

/* Queues the blocks of a primitive that lie in rows @y0 up to @y1. */
void VGX_KERNEL(vgx_scan)(const VgxRaster *raster, VgxQueue *q,
                          const VgxPrimitive *p, int32_t y0, int32_t y1);
/* Applies a primitive's shape and stipple to the entries from @first on. */
void VGX_KERNEL(vgx_cover)(const VgxRaster *raster, VgxQueue *q, unsigned first,
                           const VgxPrimitive *p);
/* In the fixed pipeline: all that follows the scan. It empties the queue. */
void VGX_KERNEL(vgx_draw_fragments)(const VgxRaster *raster, VgxQueue *q);
/*
 * Texturing, fog, coverage and the alpha test. If there is a @packing, the
 * values lie as it says, and the colours are moved to their entries.
 */
void VGX_KERNEL(vgx_shade)(const VgxRaster *raster, VgxQueue *q,
                           const VgxPacking *packing);
/* Filters a texel for each lane. */
void VGX_KERNEL(vgx_sample)(const VgxSampler *sampler, const VgxTexcoords *at,
                            unsigned vectors, VgxUints *texels);
/* The stencil and depth tests, for the entries from @first up to @end. */
void VGX_KERNEL(vgx_test)(const VgxRaster *raster, VgxQueue *q, unsigned first,
                          unsigned end);
/* Blending, the logical operation and the colour mask. */
void VGX_KERNEL(vgx_write_colors)(const VgxRaster *raster, const VgxQueue *q);

/* With programs: all that follows the scan. It empties the queue. */
void VGX_KERNEL(vgx_run_fragments)(const VgxRaster *raster, VgxQueue *q);
/* Finds some entries in a plane, by their numbers, and asks for the pixels. */
void VGX_KERNEL(vgx_find_blocks)(const VgxPlane *plane, const VgxQueue *q,
                                 unsigned first, unsigned end,
                                 VgxBlock *blocks);
/* As vgx_write_colors(), for a target that is in_bytes, and for any other. */
void VGX_KERNEL(vgx_write_bytes)(const VgxColorTarget *target,
                                 const VgxQueue *q, unsigned first,
                                 unsigned end, const VgxBlock *blocks)
    __attribute__((nonnull));
void VGX_KERNEL(vgx_write_floats)(const VgxRaster *raster,
                                  const VgxColorTarget *target,
                                  VgxBlock block, VgxInts live,
                                  VgxColors *color, const VgxColors *second);

/* vgx_test() for each sample. It finds their depth unless a program gave it. */
void VGX_KERNEL(vgx_test_samples)(const VgxRaster *raster, VgxQueue *q,
                                  unsigned first, unsigned end);
/* Makes the entries stand for one of their samples. */
void VGX_KERNEL(vgx_select_sample)(VgxQueue *q, unsigned first, unsigned end,
                                   unsigned sample);
/* Moves @at from the centres of an entry's pixels into its primitive. */
void VGX_KERNEL(vgx_move_to_centroid)(const VgxQueue *q, unsigned i,
                                      VgxFloats at[2]);

/* From the centre of a pixel. */
VGX_INLINE float vgx_sample_offset(const VgxRaster *raster, unsigned sample,
                                   unsigned axis)
{
    int eighths = axis ? VGX_SAMPLE_Y(sample) : VGX_SAMPLE_X(sample);

    return raster->at_samples ? (float)(eighths - 4) / 8 : 0;
}

/* With programs, VgxQueue.z. The bits of positive floats sort as they do. */
VGX_INLINE VgxInts vgx_depth_value(const VgxRaster *raster, VgxFloats z)
{
    z = vf_clamp(z, raster->depth_range[0], raster->depth_range[1]);
    return raster->targets.float_depth ? (VgxInts)z :
           vi_round_large(z * (float)VGX_DEPTH_MAX);
}

/* A primitive's entries lie together. There is at least one of these. */
VGX_INLINE bool vgx_one_primitive(const VgxQueue *q, unsigned first,
                                  unsigned end)
{
    return q->primitive[first] == q->primitive[end - 1];
}

/* Pixel centres of entry @i, measured from its primitive's first vertex. */
VGX_INLINE void vgx_locate_pixels(const VgxQueue *q, size_t i,
                                  const VgxPrimitive *p, VgxFloats columns,
                                  VgxFloats rows, VgxFloats at[2])
{
    at[0] = vf_from_ints(vi_splat(q->x[i])) + (columns + 0.5f - p->origin[0]);
    at[1] = vf_from_ints(vi_splat(q->y[i])) + (rows + 0.5f - p->origin[1]);
}

/* The same, in a block's order. */
VGX_INLINE void vgx_locate(const VgxQueue *q, size_t i, const VgxPrimitive *p,
                           VgxFloats at[2])
{
    vgx_locate_pixels(q, i, p, vf_from_ints(block_columns()),
                      vf_from_ints(block_rows()), at);
}

/* Entry @i, in a tiled surface's pages or else among @blocks. */
VGX_INLINE VgxBlock vgx_queue_block(const VgxQueue *q, size_t i,
                                    uint8_t *const *pages,
                                    const VgxBlock *blocks)
{
    return blocks ? blocks[i] : block_of_tile(vgx_pixel_at(pages, q->place[i]));
}

VGX_INLINE void vgx_drop_dead_blocks(VgxQueue *q, bool programmable,
                                     bool multisampled)
{
    unsigned kept = 0, count = q->count;

    while (kept < count && vi_bits(q->live[kept])) {
        kept++;
    }
    for (unsigned i = kept + 1; i < count; i++) {
        VgxInts live = q->live[i];

        q->x[kept] = q->x[i];
        q->y[kept] = q->y[i];
        q->live[kept] = live;
        q->primitive[kept] = q->primitive[i];
        if (!programmable) {
            q->place[kept] = q->place[i];
        }
        if (!q->tested) {
            q->z[kept] = q->z[i];
            q->coverage[kept] = q->coverage[i];
        }
        if (multisampled) {
            q->covered[kept] = q->covered[i];
            q->samples[kept] = q->samples[i];
        }
        kept += vi_bits(live) != 0;
    }
    q->count = kept;
}

/* Runs the stages that follow shading, and empties the queue. */
VGX_INLINE void vgx_queue_merge(const VgxRaster *raster, VgxQueue *q)
{
    if (!q->tested) {
        VGX_KERNEL(vgx_test)(raster, q, 0, q->count);
    }
    VGX_KERNEL(vgx_write_colors)(raster, q);
    q->count = 0;
}

VGX_INLINE void vgx_queue_flush(const VgxRaster *raster, VgxQueue *q)
{
    if (q->count && raster->core->programmable) {
        VGX_KERNEL(vgx_run_fragments)(raster, q);
    } else if (q->count) {
        VGX_KERNEL(vgx_draw_fragments)(raster, q);
    }
}

/* The lanes that the polygon stipple keeps. */
VGX_INLINE VgxInts vgx_polygon_stipple(const VgxRaster *raster, VgxInts x,
                                       VgxInts y)
{
    VgxUints rows = { 0 };

    for (int i = 0; i < VGX_LANES; i++) {
        rows[i] = raster->state->raster.polygon_stipple[y[i] & 31];
    }
    return (rows >> (VgxUints)(x & 31) & 1) != 0;
}

#endif
