/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A batch is one thread's vertices on their way from fetch to set-up, as one
 * array a component. Its slots start with the vertices that an open primitive
 * carries over, and with room for a clipped polygon.
 */
#ifndef VGX_BATCH_H
#define VGX_BATCH_H

#include "engine/fetch/fetch.h"
#include "engine/raster/raster.h"
#include "pipeline.h"

/* Each plane adds a corner to a triangle. */
#define VGX_MAX_CORNERS (3 + 6 + VGX_CLIP_DISTANCES)

/* The most earlier vertices that a primitive needs, besides its first. */
#define VGX_MAX_LEAD 3

enum {
    VGX_SLOT_FIRST = 0,
    VGX_SLOT_LAST = 1,
    VGX_SLOT_CLIPPED = 8,
    VGX_SLOT_ELEMENTS = 32,
};

/* The components of a transformed vertex, or else an enum vgx_vertex_output. */
enum {
    VGX_OUT_CLIP = 0,
    VGX_OUT_EYE = 4,
    VGX_OUT_COLOR = 8,
    VGX_OUT_BACK_COLOR = 12,
    VGX_OUT_TEXCOORD = 16,
    VGX_OUT_EDGE_FLAG = VGX_OUT_TEXCOORD + 4 * VGX_MAX_TEXTURE_UNITS,
    VGX_OUT_COUNT,
};

/* Clip codes: a bit for each plane that a vertex is outside. */
enum {
    VGX_CLIP_SIDES = 0x0f,      /* left, right, bottom, top */
    VGX_CLIP_DEPTH = 0x30,      /* near, far */
    VGX_CLIP_USER_SHIFT = 6,
    VGX_CLIP_PLANES = (1 << (VGX_CLIP_USER_SHIFT + VGX_CLIP_DISTANCES)) - 1,
    VGX_CLIP_GUARD = 1 << 16,   /* too far out for the rasteriser */
    VGX_CLIP_INVALID = 1 << 17, /* infinite or NaN: its primitives vanish */
};

/* The fixed pipeline's pictures depend on where it clips. */
#define VGX_FIXED_GUARD_BAND 8192

/* A margin keeps vertices that were clipped to this inside the guard band. */
static inline float vgx_guard_plane(const VgxPipeline *p)
{
    return p->guard_band - 64;
}

/* How a triangle that survived culling goes on. */
typedef enum VgxRoute {
    VGX_ROUTE_FRONT,
    VGX_ROUTE_BACK,             /* with its back colours */
    VGX_ROUTE_CLIP,
} VgxRoute;

/* Bit n marks the edge that leaves corner n as part of a polygon's outline. */
enum {
    VGX_EDGES_ALL = 0x07,
    VGX_EDGES_NEW_OUTLINE = 0x08,   /* the stipple starts again */
    VGX_EDGES_ONLY = 0x10,          /* the triangle was sent before */
    VGX_EDGES_ODD = 0x20,           /* within a strip with adjacency */
};

typedef struct VgxVertex {
    float at[VGX_VERTEX_OUTPUTS];   /* as many as the pipeline has */
} VgxVertex;

#define VGX_SEEN_SLOTS 16384

typedef struct VgxBatch {
    VgxInputs in;
    VgxColumn out[VGX_VERTEX_OUTPUTS] VGX_ALIGNED;
    int32_t at[VGX_BATCH_SLOTS][2];
    VgxColumn z, inverse_w;
    int32_t code[VGX_BATCH_SLOTS];
    /* VGX_SYSTEM_VERTEX and VGX_SYSTEM_INSTANCE, if the program reads them. */
    uint32_t id[2][VGX_BATCH_SLOTS];
    /* For each group of eight slots, whether it has to be shaded. */
    uint8_t wanted[VGX_BATCH_SLOTS / VGX_LANES];

    /* The slot of each vertex in the order given, after VGX_MAX_LEAD spares. */
    uint16_t order[VGX_BATCH_SLOTS];
    VgxIndexList indices;
    uint32_t distinct[VGX_BATCH_SLOTS];
    uint16_t seen[VGX_SEEN_SLOTS];

    /* Assembled primitives: the slots of one after those of the other. */
    uint16_t assembled[3 * VGX_BATCH_SLOTS];
    uint8_t edges[VGX_BATCH_SLOTS];

    /* The triangles that survive culling. */
    uint16_t survivor[VGX_BATCH_SLOTS];
    uint16_t corner[3][VGX_BATCH_SLOTS];
    uint8_t route[VGX_BATCH_SLOTS];

    unsigned thread;            /* whose it is */
} VgxBatch;

/* The vertex kernels take whole groups of eight slots, from @start to @end. */
typedef struct VgxTransformKernels {
    void (*fill)(float *column, float value, unsigned start, unsigned end);
    /* Positions to clip and window coordinates. Returns the codes' union. */
    uint32_t (*transform)(const VgxPipeline *p, VgxBatch *batch, unsigned start,
                          unsigned end);
    /* The same from clip and eye coordinates on. */
    uint32_t (*project)(const VgxPipeline *p, VgxBatch *batch, unsigned start,
                        unsigned end);
} VgxTransformKernels;

/* Colours, texture coordinates and edge flags of the wanted groups. */
typedef void VgxShadeFn(const VgxPipeline *p, VgxBatch *batch, unsigned start,
                        unsigned end);

/* All that the vertex program gives. It gives up once it has cost @most. */
typedef bool VgxRunVerticesFn(const VgxPipeline *p, VgxBatch *batch,
                              unsigned start, unsigned end, uint64_t most);

/* Runs the geometry program on a group. Returns false after a fault. */
typedef bool VgxRunPrimitivesFn(const VgxStage *stage, VgxExchange *exchange,
                                const uint32_t *numbers, unsigned count,
                                uint64_t *cost);

typedef struct VgxCullKernels {
    /* order[i] = index[i] + offset, for @count rounded up to eight. */
    void (*number)(uint16_t *order, const uint32_t *index, uint32_t offset,
                   unsigned count);
    /*
     * Drops the triangles that cannot be seen, lists the others in corner[]
     * and route[], and marks their vertices as wanted. @slots is padded with
     * valid ones to eight triangles. @codes is the union of their clip codes.
     */
    unsigned (*cull)(const VgxPipeline *p, VgxBatch *batch,
                     const uint16_t *slots, unsigned count, uint32_t codes);
} VgxCullKernels;

extern const VgxTransformKernels vgx_transform_kernels_portable;
extern const VgxTransformKernels vgx_transform_kernels_avx2;
VgxShadeFn vgx_shade_vertices_portable, vgx_shade_vertices_avx2;
VgxRunVerticesFn vgx_run_vertices_portable, vgx_run_vertices_avx2;
VgxRunPrimitivesFn vgx_run_primitives_portable, vgx_run_primitives_avx2;
extern const VgxCullKernels vgx_cull_kernels_portable;
extern const VgxCullKernels vgx_cull_kernels_avx2;

/* Components that the pipeline does not produce are zero. */
void vgx_batch_get(const VgxPipeline *p, const VgxBatch *batch, unsigned slot,
                   VgxVertex *vertex);
void vgx_batch_put(VgxBatch *batch, unsigned slot, const VgxVertex *vertex,
                   unsigned components);

static inline void vgx_copy_vertex(const VgxPipeline *p, VgxVertex *to,
                                   const VgxVertex *from)
{
    memcpy(to->at, from->at, p->components * sizeof(float));
}

void vgx_batch_save(const VgxPipeline *p, const VgxBatch *batch, unsigned slot,
                    struct vgx_saved_vertex *saved);
void vgx_batch_restore(VgxBatch *batch, unsigned slot,
                       const struct vgx_saved_vertex *saved);

VgxWindowVertices vgx_batch_view(const VgxPipeline *p, const VgxBatch *batch,
                                 bool back);

/* Window x, y and z, not snapped to the sub-pixel grid, and clip w. */
void vgx_vertex_window(const VgxPipeline *p, const VgxVertex *vertex,
                       float window[4]);

#endif
