/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A linear image with its sampler, checked and ready to be read. */
#ifndef VGX_TEXEL_TEXTURE_H
#define VGX_TEXEL_TEXTURE_H

#include "engine/texel/byte-map.h"
#include "engine/texel/pages.h"
#include "engine/texel/sheet.h"

#define VGX_GROUP_VECTORS (VGX_GROUP_LANES / VGX_LANES)
#define VGX_CUBE_FACES 6

/* Offsets are bytes from the start of the first page. */
typedef struct VgxImageLevel {
    int32_t size[3];
    uint32_t offset;
    uint32_t pitch, layer_pitch;
} VgxImageLevel;

typedef struct VgxTexture {
    uint8_t *const *pages;
    VgxFormat format;
    struct vgx_sampler sampler;
    uint8_t shape;
    uint8_t axes;               /* along which it is filtered */
    uint8_t levels;             /* from the view's first on */
    uint8_t filtered_levels;    /* one, unless the sampler takes mipmaps */
    bool layered;               /* an array or a cube */
    bool seamless;
    bool aligned;               /* no texel or block crosses a page's edge */
    bool needs_lod;
    bool in_bytes;              /* its texels can be filtered as integers */
    VgxImageLevel level[VGX_MAX_IMAGE_LEVELS];

    bool plain;                 /* see plain.c */
    int32_t start[16], pitch[16];       /* then of each level, in words */
    VgxSheet sheet;
} VgxTexture;

/* Checks a table's entry, and derives all but the pages. Does not fault. */
bool vgx_texture_init(VgxTexture *texture, const struct vgx_texture *given,
                      uint32_t *bytes);
/* Both, with VGX_FAULT_ARGUMENT at @origin for a bad entry. */
bool vgx_texture_prepare(VgxTexture *texture, const struct vgx_texture *given,
                         uint64_t origin, VgxPageCache *cache, VgxCore *core);

/* Kernel, for other kernels: texels that lie inside @level. */
void VGX_KERNEL(vgx_gather)(const VgxTexture *texture,
                            const VgxImageLevel *level, const VgxInts at[3],
                            VgxTexels *texels);

/* A value for each lane of a group, or with a step of zero one for all. */
typedef struct VgxOperand {
    const VgxFloats *at;
    size_t step;
} VgxOperand;

VGX_INLINE VgxFloats vgx_operand_at(VgxOperand from, size_t vector)
{
    return from.at[vector * from.step];
}

typedef enum VgxDetail {
    VGX_DETAIL_QUADS,           /* by differences within each 2x2 pixels */
    VGX_DETAIL_GIVEN,
    VGX_DETAIL_GRADIENTS,
} VgxDetail;

typedef struct VgxLookup {
    VgxDetail detail;
    VgxOperand coordinate[3];
    VgxOperand reference;
    VgxOperand lod;             /* or its bias */
    VgxOperand gradient[2][3];
    const VgxOperand *offset;   /* three integers, or NULL */
    unsigned vectors;
    uint64_t lanes;             /* the others may be given anything */
    unsigned unread;            /* a bit for each component that may be too */
    VgxFloats *out;             /* component c from c * VGX_GROUP_VECTORS on */
} VgxLookup;

/* The change of the coordinates in x and in y, unless the level is given. */
VGX_INLINE void vgx_gradients(const VgxLookup *lookup, size_t vector,
                              VgxFloats change[2][3])
{
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        VgxFloats at = vgx_operand_at(lookup->coordinate[axis], vector);

        if (lookup->detail == VGX_DETAIL_QUADS) {
            change[0][axis] = quad_change_in_x(at);
            change[1][axis] = quad_change_in_y(at);
        } else {
            change[0][axis] = vgx_operand_at(lookup->gradient[0][axis], vector);
            change[1][axis] = vgx_operand_at(lookup->gradient[1][axis], vector);
        }
    }
}

/* The square of a gradient's length, in texels. */
VGX_INLINE VgxFloats vgx_span(const VgxTexture *texture,
                              const VgxFloats change[3], unsigned axes)
{
    VgxFloats square = { 0 };

#pragma GCC unroll 3
    for (unsigned axis = 0; axis < axes; axis++) {
        float size = texture->sampler.flags & VGX_SAMPLER_IN_TEXELS ? 1 :
                     (float)texture->level[0].size[axis];

        square += change[axis] * size * (change[axis] * size);
    }
    return square;
}

VGX_INLINE VgxFloats vgx_lod_of_span(VgxFloats square)
{
    return vf_log2(vf_clamp(square, 1 / 0x1p100f, 0x1p100f)) * 0.5f;
}

/* Of texels that are plain bytes. The factor gives exactly one for 255. */
VGX_INLINE VgxFloats vgx_byte_component(VgxUints bytes, unsigned swizzle)
{
    if (swizzle >= 4) {
        return vf_splat(swizzle == VGX_SWIZZLE_ONE);
    }
    bytes = vgx_map_bytes((VgxByteMap){
        .order = VGX_ORDER(swizzle, VGX_NO_BYTE, VGX_NO_BYTE, VGX_NO_BYTE),
    }, bytes);
    return vf_from_ints((VgxInts)bytes) * (1.0f / 255);
}

/* Kernels, for other kernels. */
typedef void VgxLookUpFn(const VgxTexture *texture, const VgxLookup *lookup);

/* With one sample, whatever the anisotropy. */
VgxLookUpFn VGX_KERNEL(vgx_look_up);
/* The same for a plain texture, with no offset. */
VgxLookUpFn VGX_KERNEL(vgx_look_up_plain);
/* With as many as the gradients call for. Not for VGX_DETAIL_GIVEN. */
VgxLookUpFn VGX_KERNEL(vgx_look_along);
/* TEX_FETCH and TEX_SIZE, whose operands are integers. */
VgxLookUpFn VGX_KERNEL(vgx_fetch_texels);
VgxLookUpFn VGX_KERNEL(vgx_measure_levels);

#endif
