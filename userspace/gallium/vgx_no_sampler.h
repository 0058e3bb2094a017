/* SPDX-License-Identifier: MIT */
/*
 * For tgsi_exec.c. Without LLVM, Mesa runs the vertex shader of a raster position,
 * of feedback or of selection with no sampler, and a lookup would crash. This one
 * gives zeros.
 */
#ifndef VGX_NO_SAMPLER_H
#define VGX_NO_SAMPLER_H

static void
vgx_no_samples(struct tgsi_sampler *sampler, const unsigned view, const unsigned state,
               const float s[TGSI_QUAD_SIZE], const float t[TGSI_QUAD_SIZE],
               const float r[TGSI_QUAD_SIZE], const float c0[TGSI_QUAD_SIZE],
               const float c1[TGSI_QUAD_SIZE], float derivatives[3][2][TGSI_QUAD_SIZE],
               const int8_t offset[3], enum tgsi_sampler_control control,
               float rgba[TGSI_NUM_CHANNELS][TGSI_QUAD_SIZE])
{
   memset(rgba, 0, TGSI_NUM_CHANNELS * sizeof(*rgba));
}

static void
vgx_no_size(struct tgsi_sampler *sampler, const unsigned view, int level, int size[4])
{
   memset(size, 0, 4 * sizeof(*size));
}

static void
vgx_no_texel(struct tgsi_sampler *sampler, const unsigned view, const int i[TGSI_QUAD_SIZE],
             const int j[TGSI_QUAD_SIZE], const int k[TGSI_QUAD_SIZE],
             const int lod[TGSI_QUAD_SIZE], const int8_t offset[3],
             float rgba[TGSI_NUM_CHANNELS][TGSI_QUAD_SIZE])
{
   memset(rgba, 0, TGSI_NUM_CHANNELS * sizeof(*rgba));
}

static struct tgsi_sampler vgx_no_sampler = {
   .get_samples = vgx_no_samples,
   .get_dims = vgx_no_size,
   .get_texel = vgx_no_texel,
};

#endif
