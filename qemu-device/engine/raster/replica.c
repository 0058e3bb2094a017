/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Recognises the state and the primitives that make replicas. */
#include <math.h>

#include "engine/raster/replica.h"

/* Whether a fragment does no more than overwrite four bytes. */
static bool only_overwrites(const VgxRaster *raster)
{
    const VgxColorTarget *target = &raster->targets.color[0];

    return raster->targets.colors == 1 && target->in_bytes &&
           !target->bytes.blend && !target->bytes.logic_op &&
           target->bytes.bits == ~0U && !raster->ops.depth_test &&
           !raster->ops.stencil_test && !raster->multisampled &&
           !raster->targets.counts;
}

/* Which of two VARYING instructions gives @operand, if any. */
static const VgxOp *find_varying(const VgxOp two[2], VgxPlace operand)
{
    for (int i = 1; i >= 0; i--) {
        if (two[i].dst == operand.vector) {
            return &two[i];
        }
    }
    return NULL;
}

/* A swizzle for an output, or -1 if it is neither the texel nor a literal 1. */
static int find_component(const VgxProgram *program, const VgxOp *lookup,
                          const VgxTexture *texture, VgxPlace output)
{
    unsigned component = (unsigned)(output.vector - lookup->dst) /
                         VGX_GROUP_VECTORS;
    unsigned uniform = output.vector - 1;
    float value = 0;

    if (component < 4) {
        return texture->format.swizzle[component];
    }
    if (uniform < program->literals) {
        memcpy(&value, &program->literal[uniform], sizeof(value));
    }
    return value == 1 ? VGX_SWIZZLE_ONE : -1;
}

void vgx_derive_replicas(VgxRaster *raster)
{
    const VgxColorTarget *target = &raster->targets.color[0];
    const VgxProgram *program = raster->stage->program;
    const VgxOp *op = program->op + program->preamble;
    VgxReplicates *r = &raster->replicates;
    const VgxTexture *texture;
    uint8_t swizzle[4];

    r->texture = NULL;
    if (program->count != program->preamble + 3 || op[0].op != VGX_I_VARYING ||
        op[1].op != VGX_I_VARYING || op[2].op != VGX_I_TEX ||
        !only_overwrites(raster)) {
        return;
    }
    texture = &raster->stage->texture[op[2].index];
    if (!texture->plain || texture->needs_lod ||
        texture->sampler.anisotropy > 1) {
        return;
    }
    for (int axis = 0; axis < 2; axis++) {
        const VgxOp *varying = find_varying(op, op[2].src[axis]);

        if (!varying) {
            return;
        }
        r->varying[axis] = varying->index;
    }
    for (int c = 0; c < 4; c++) {
        int from = find_component(program, &op[2], texture,
                                  program->output[target->output + c]);

        if (from < 0) {
            return;
        }
        swizzle[c] = from;
    }
    r->map = vgx_byte_map(&target->format, swizzle);
    r->texture = texture;
}

/* A texture coordinate at the centre of a pixel, less the half of a texel. */
static double coordinate(const VgxRaster *raster, const VgxPrimitive *p,
                         int axis, int32_t x, int32_t y)
{
    const VgxReplicates *r = &raster->replicates;
    const VgxLinear *value = &p->varying[r->varying[axis]];
    double dx = x + 0.5 - p->origin[0], dy = y + 0.5 - p->origin[1];
    double at = value->base;

    for (int n = 0; n < 2; n++) {
        at += value->step[n] * (p->weight[n][0] * dx + p->weight[n][1] * dy);
    }
    return at * r->texture->level[0].size[axis] - 0.5;
}

/*
 * Whether, along @axis, each pixel of the box shows the texel that lies @step
 * from its neighbour's. The error is linear, so it is greatest at a corner.
 */
static bool follows_pixels(const VgxRaster *raster, const VgxPrimitive *p,
                           int axis, double first, int step)
{
    const VgxTexture *texture = raster->replicates.texture;
    /* Near a texel's edge, a fragment's rounding could choose the next. */
    double reach = MIN(vgx_texel_reach(&texture->sampler), 0.25);

    for (int corner = 0; corner < 4; corner++) {
        int32_t x = corner & 1 ? p->box.x1 - 1 : p->box.x0;
        int32_t y = corner & 2 ? p->box.y1 - 1 : p->box.y0;
        double wanted = first + step * (axis ? y - p->box.y0 : x - p->box.x0);

        if (!(fabs(coordinate(raster, p, axis, x, y) - wanted) < reach &&
              wanted >= 0 && wanted < texture->level[0].size[axis])) {
            return false;
        }
    }
    return true;
}

bool vgx_find_replica(const VgxRaster *raster, const VgxPrimitive *p,
                      VgxReplica *replica)
{
    const VgxImageLevel *level = &raster->replicates.texture->level[0];
    int32_t x = p->box.x0, y = p->box.y0;
    double s = round(coordinate(raster, p, 0, x, y));
    double t = round(coordinate(raster, p, 1, x, y));
    int up = coordinate(raster, p, 1, x, y + 1) > t ? 1 : -1;

    if (p->perspective || p->shape != VGX_SHAPE_SOLID || p->polygon_stipple ||
        !follows_pixels(raster, p, 0, s, 1) ||
        !follows_pixels(raster, p, 1, t, up)) {
        return false;
    }
    replica->pitch = up * level->pitch;
    replica->start = level->offset + 4 * ((uint32_t)s - x) +
                     (uint32_t)t * level->pitch - y * replica->pitch;
    return true;
}
