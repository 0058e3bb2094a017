/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: small primitives leave many lanes of their blocks dead. With mipmaps
 * a lane costs so much that it pays to move the live ones together first.
 */
#include "engine/raster/texture.h"

/* For each set of lanes: its members in order, and each one's rank. */
static uint8_t members[1 << VGX_LANES][VGX_LANES];
static uint8_t ranks[1 << VGX_LANES][VGX_LANES];
static uint8_t sizes[1 << VGX_LANES];

static __attribute__((constructor)) void list_sets(void)
{
    for (unsigned set = 0; set < VGX_COUNT(sizes); set++) {
        for (unsigned lane = 0; lane < VGX_LANES; lane++) {
            if (set >> lane & 1) {
                ranks[set][lane] = sizes[set];
                members[set][sizes[set]++] = lane;
            }
        }
    }
}

VGX_INLINE VgxFloats pick(VgxFloats v, const uint8_t lanes[VGX_LANES])
{
#ifdef VGX_BUILD_AVX2
    return _mm256_permutevar8x32_ps(
        v, _mm256_cvtepu8_epi32(_mm_loadu_si64(lanes)));
#else
    VgxFloats picked = v;

    for (int i = 0; i < VGX_LANES; i++) {
        picked[i] = v[lanes[i]];
    }
    return picked;
#endif
}

bool VGX_KERNEL(vgx_sample_packed)(const VgxSampler *sampler, const VgxQueue *q,
                                   const VgxTexcoords *at, VgxUints *texels)
{
    VgxUints found[VGX_QUEUE_SIZE];
    uint8_t set[VGX_QUEUE_SIZE];
    size_t count = q->count, lanes = 0;
    VgxTexcoords packed;
    float *const to[3] = {
        (float *)packed.s, (float *)packed.t, (float *)packed.scale2,
    };

    for (size_t i = 0; i < count; i++) {
        set[i] = vi_bits(q->live[i]);
        lanes += sizes[set[i]];
    }
    /* This also leaves room for the whole vectors that are stored below. */
    if (lanes + VGX_LANES > count * (VGX_LANES - 1)) {
        return false;
    }
    lanes = 0;
    for (size_t i = 0; i < count; lanes += sizes[set[i++]]) {
        vf_store(to[0] + lanes, pick(at->s[i], members[set[i]]));
        vf_store(to[1] + lanes, pick(at->t[i], members[set[i]]));
        vf_store(to[2] + lanes, pick(at->scale2[i], members[set[i]]));
    }
    for (int n = 0; n < 3; n++) {
        vf_store(to[n] + lanes, vf_splat(0));
    }
    found[lanes / VGX_LANES] = found[lanes / VGX_LANES + 1] = vu_splat(0);
    VGX_KERNEL(vgx_sample_linear)(sampler, &packed,
                                  (lanes + VGX_LANES - 1) / VGX_LANES, found);
    lanes = 0;
    for (size_t i = 0; i < count; lanes += sizes[set[i++]]) {
        texels[i] = (VgxUints)pick(vf_load((uint32_t *)found + lanes),
                                   ranks[set[i]]);
    }
    return true;
}
