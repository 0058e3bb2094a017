/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: multisampling. Each sample has a layer of its own, so the tests and
 * the writes are those of a plain target, run once for each.
 */
#include "engine/raster/interpolate.h"

void VGX_KERNEL(vgx_select_sample)(VgxQueue *q, unsigned first, unsigned end,
                                   unsigned sample)
{
    q->sample = sample;
    for (unsigned i = first; i < end; i++) {
        q->live[i] = (q->samples[i] & 1 << sample) != 0;
    }
}

static void find_depths(const VgxRaster *raster, VgxQueue *q, unsigned first,
                        unsigned end)
{
    for (unsigned i = first; i < end; i++) {
        const VgxPrimitive *p = q->primitive[i];
        VgxFloats at[2];

        vgx_locate(q, i, p, at);
        at[0] += vgx_sample_offset(raster, q->sample, 0);
        at[1] += vgx_sample_offset(raster, q->sample, 1);
        q->z[i] = vgx_depth_value(raster, vgx_evaluate(vgx_linears(&p->z), at));
    }
}

void VGX_KERNEL(vgx_test_samples)(const VgxRaster *raster, VgxQueue *q,
                                  unsigned first, unsigned end)
{
    const VgxFragmentOps *ops = &raster->ops;

    for (unsigned i = first; i < end; i++) {
        q->samples[i] &= q->live[i];
    }
    for (int s = 0; s < VGX_SAMPLES && (ops->depth_test || ops->stencil_test);
         s++) {
        VGX_KERNEL(vgx_select_sample)(q, first, end, s);
        if (ops->depth_test && !raster->stage->program->writes_depth) {
            find_depths(raster, q, first, end);
        }
        VGX_KERNEL(vgx_test)(raster, q, first, end);
        for (unsigned i = first; i < end; i++) {
            q->samples[i] &= q->live[i] | ~(1 << s);
        }
    }
    for (unsigned i = first; i < end; i++) {
        q->live[i] = q->samples[i] != 0;
    }
}

/* A pixel that is covered in part takes its first sample that is inside. */
void VGX_KERNEL(vgx_move_to_centroid)(const VgxQueue *q, unsigned i,
                                      VgxFloats at[2])
{
    VgxInts covered = q->covered[i];
    VgxInts chosen = covered & -covered & (covered != (1 << VGX_SAMPLES) - 1);

    for (int s = 0; s < VGX_SAMPLES; s++) {
        VgxInts here = chosen == 1 << s;

        at[0] = vf_select(here, at[0] + (float)(VGX_SAMPLE_X(s) - 4) / 8,
                          at[0]);
        at[1] = vf_select(here, at[1] + (float)(VGX_SAMPLE_Y(s) - 4) / 8,
                          at[1]);
    }
}
