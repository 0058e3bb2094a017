/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: texture environments, fog, antialiasing and the alpha test. */
#include "engine/raster/packing.h"

#define LOG2_E 1.44269504f

/* The channels of a fragment that each base format has a say in. */
static const uint32_t channels_of[] = {
    [VGX_BASE_ALPHA] = VGX_ALPHA_BITS,
    [VGX_BASE_RGB] = VGX_RGB_BITS,
    [VGX_BASE_RGBA] = ~0U,
    [VGX_BASE_LUMINANCE] = VGX_RGB_BITS,
    [VGX_BASE_LUMINANCE_ALPHA] = ~0U,
    [VGX_BASE_INTENSITY] = ~0U,
};

/* Tables 3.10 and 3.11. */
VGX_INLINE VgxUints combine(const VgxSampler *sampler, uint32_t mode,
                            VgxUints color, VgxUints texel)
{
    uint32_t channels = channels_of[sampler->base_format];
    uint32_t product;

    switch (mode) {
    case VGX_ENV_MODULATE:
        return px_multiply(color, texel | ~channels);
    case VGX_ENV_DECAL:
        return px_mix(color, texel,
                      px_alphas(texel | ~channels) & VGX_RGB_BITS);
    case VGX_ENV_BLEND:
        /* Alpha is a product, which is a mix with zero by one minus alpha. */
        product = sampler->base_format == VGX_BASE_INTENSITY ? 0 :
                                                               VGX_ALPHA_BITS;
        return px_mix(color, vu_splat(sampler->env_color & ~product),
                      (texel ^ product) & channels);
    default:
        return vu_merge(vu_splat(channels), texel, color);
    }
}

VGX_INLINE void combine_as(const VgxSampler *sampler, VgxQueue *restrict q,
                           unsigned vectors, const VgxUints *texels,
                           uint32_t mode)
{
    for (unsigned i = 0; i < vectors; i++) {
        q->color[i] = combine(sampler, mode, q->color[i], texels[i]);
    }
}

static void apply_texture(const VgxSampler *sampler, VgxQueue *restrict q,
                          unsigned vectors, const VgxTexcoords *at)
{
    VgxUints texels[VGX_QUEUE_SIZE];

    VGX_KERNEL(vgx_sample)(sampler, at, vectors, texels);
    switch (sampler->env_mode) {
    case VGX_ENV_MODULATE:
        combine_as(sampler, q, vectors, texels, VGX_ENV_MODULATE);
        break;
    case VGX_ENV_DECAL:
        /* It is undefined for the other formats, which then do nothing. */
        if (sampler->base_format == VGX_BASE_RGB ||
            sampler->base_format == VGX_BASE_RGBA) {
            combine_as(sampler, q, vectors, texels, VGX_ENV_DECAL);
        }
        break;
    case VGX_ENV_BLEND:
        combine_as(sampler, q, vectors, texels, VGX_ENV_BLEND);
        break;
    default:
        combine_as(sampler, q, vectors, texels, VGX_ENV_REPLACE);
        break;
    }
}

/* It leaves the factors in place of the distances. */
static void find_fog_factors(const VgxRaster *raster, VgxQueue *restrict q,
                             unsigned vectors)
{
    const struct vgx_fragment_state *f = &raster->state->fragment;
    const float end = f->fog_end, scale = raster->ops.fog_scale;
    const float density = f->fog_density;
    const uint32_t mode = f->fog_mode;

    for (unsigned i = 0; i < vectors; i++) {
        VgxFloats distance = vf_abs(q->fog[i]), depth = distance * density;

        q->fog[i] = mode == VGX_FOG_LINEAR ? (end - distance) * scale :
            vf_exp2((mode == VGX_FOG_EXP2 ? depth * depth : depth) * -LOG2_E);
    }
}

static void apply_fog(const VgxRaster *raster, VgxQueue *restrict q,
                      unsigned vectors)
{
    const VgxWide fog = px_widen(vu_splat(raster->ops.fog_color));

    find_fog_factors(raster, q, vectors);
    for (unsigned i = 0; i < vectors; i++) {
        VgxUints factor = vu_to_byte(q->fog[i]);

        q->color[i] = px_mix_wide(fog, px_widen(q->color[i]), (VgxWide){
            px_weight(factor), (VgxWords)(factor | 0xff0000)
        });
    }
}

static void apply_coverage(VgxQueue *q)
{
    for (unsigned i = 0, count = q->count; i < count; i++) {
        VgxUints alpha = vu_to_byte(q->coverage[i]) << 24;

        q->color[i] = px_multiply(q->color[i], alpha | VGX_RGB_BITS);
    }
}

static void test_alpha(const VgxRaster *raster, VgxQueue *restrict q)
{
    for (unsigned i = 0, count = q->count; i < count; i++) {
        q->live[i] &= vi_compare(raster->state->fragment.alpha_func,
                                 (VgxInts)(q->color[i] >> 24),
                                 vi_splat(raster->ops.alpha_ref));
    }
}

/* From the last entry on, so that no colour is overwritten before its turn. */
static void unpack_colors(VgxQueue *restrict q, const VgxPacking *packing)
{
    for (size_t i = q->count; i--;) {
        q->color[i] = (VgxUints)vgx_unpacked(
            packing, i, vf_load((uint32_t *)q->color + packing->lane[i]));
    }
}

void VGX_KERNEL(vgx_shade)(const VgxRaster *raster, VgxQueue *q,
                           const VgxPacking *packing)
{
    unsigned vectors = packing ? (packing->lanes + VGX_LANES - 1) / VGX_LANES :
                                 q->count;

    for (unsigned i = 0; i < raster->samplers; i++) {
        apply_texture(&raster->sampler[i], q, vectors, &q->texcoords[i]);
    }
    if (raster->ops.fog) {
        apply_fog(raster, q, vectors);
    }
    if (packing) {
        unpack_colors(q, packing);
    }
    if (q->smooth) {
        apply_coverage(q);
    }
    if (raster->ops.alpha_test) {
        test_alpha(raster, q);
    }
}
