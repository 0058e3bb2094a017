/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks the context record, and derives what drawing needs from it. */
#include <stdlib.h>

#include "engine/raster/primitive.h"

#define TARGET_FLAGS \
    (VGX_TARGET_ALPHA | VGX_TARGET_DEPTH | VGX_TARGET_STENCIL)
#define FRAGMENT_FLAGS (2 * VGX_FRAGMENT_BLEND_SEPARATE - 1)
#define RASTER_FLAGS (2 * VGX_RASTER_POLYGON_STIPPLE - 1)
#define LAST_FACTOR VGX_BLEND_SRC_ALPHA_SATURATE
#define LOGIC_OPS 16
/* What was a target until now may be a texture too. */
#define SHEETS_FROM (VGX_DIRTY_TEXTURE | VGX_DIRTY_FRAGMENT_PROGRAM | \
                     VGX_DIRTY_FRAGMENT_TEXTURES | VGX_DIRTY_FRAMEBUFFER | \
                     VGX_DIRTY_OUTPUT)

VgxRaster *vgx_raster_new(VgxCore *core, struct vgx_state *state,
                          VgxPageCache *pages)
{
    VgxRaster *raster = calloc(1, sizeof(*raster));

    if (!raster) {
        return NULL;
    }
    raster->core = core;
    raster->state = state;
    raster->rows = VGX_PICK(core, vgx_row_ops);
    raster->dirty = VGX_DIRTY_BACK_HALF;
    raster->pages = pages;
    raster->tally = &state->programs.tally;
    raster->stage = vgx_stage_new(core, state, VGX_STAGE_FRAGMENT);
    raster->written = vgx_page_set_new();
    raster->sheet_memory = vgx_alloc_vectors(VGX_SHEET_BYTES);
    if (!raster->stage || !raster->written || !raster->sheet_memory) {
        vgx_raster_free(raster);
        return NULL;
    }
    return raster;
}

void vgx_raster_free(VgxRaster *raster)
{
    if (raster) {
        vgx_stage_free(raster->stage);
        free(raster->written);
        vgx_free_vectors(raster->sheet_memory);
        free(raster);
    }
}

void vgx_raster_invalidate(VgxRaster *raster, unsigned dirty)
{
    raster->dirty |= dirty & VGX_DIRTY_BACK_HALF;
    if (dirty & SHEETS_FROM) {
        vgx_raster_forget_texels(raster);
    }
}

bool vgx_bad_field(VgxRaster *raster, const void *field)
{
    return vgx_fault(raster->core, VGX_FAULT_STATE,
                     (const char *)field - (const char *)raster->state);
}

bool vgx_check_max(VgxRaster *raster, const uint32_t *field, uint32_t max)
{
    return *field <= max || vgx_bad_field(raster, field);
}

static bool check_aligned(VgxRaster *raster, const __u64 *address, int count)
{
    for (int i = 0; i < count; i++) {
        if (address[i] & VGX_PAGE_MASK) {
            return vgx_bad_field(raster, &address[i]);
        }
    }
    return true;
}

bool vgx_check_target(VgxRaster *raster, const struct vgx_target *target)
{
    return vgx_check_max(raster, &target->width, VGX_MAX_SURFACE_SIZE) &&
           vgx_check_max(raster, &target->height, VGX_MAX_SURFACE_SIZE) &&
           vgx_check_max(raster, &target->flags, TARGET_FLAGS) &&
           check_aligned(raster, target->color, VGX_MAX_DRAW_BUFFERS) &&
           check_aligned(raster, &target->depth_stencil, 1) &&
           check_aligned(raster, target->accum, 2);
}

static bool map_target(VgxRaster *raster)
{
    const struct vgx_target *draw = &raster->state->framebuffer.draw;
    VgxDrawTarget *target = &raster->target;

    if (!vgx_check_target(raster, draw)) {
        return false;
    }
    *target = (VgxDrawTarget){
        .box = { 0, 0, draw->width, draw->height },
        .flags = draw->flags & VGX_TARGET_ALPHA,
        .across = vgx_tiles(draw->width),
    };
    raster->unchecked |= VGX_DIRTY_FRAMEBUFFER | VGX_DIRTY_TEXTURE;
    if (vgx_box_empty(target->box)) {
        return true;
    }
    for (int i = 0; i < VGX_MAX_DRAW_BUFFERS; i++) {
        if (draw->color[i] &&
            !vgx_surface_get(raster->pages, raster->core, draw->color[i],
                             draw->width, draw->height, true,
                             &target->color[target->colors++])) {
            return false;
        }
    }
    if (!draw->depth_stencil || !(draw->flags & ~VGX_TARGET_ALPHA)) {
        return true;
    }
    target->flags = draw->flags;
    return vgx_surface_get(raster->pages, raster->core, draw->depth_stencil,
                           draw->width, draw->height, true,
                           &target->depth_stencil);
}

bool vgx_derive_masks(VgxRaster *raster)
{
    const struct vgx_fragment_state *f = &raster->state->fragment;
    VgxFragmentOps *ops = &raster->ops;

    if (!vgx_check_max(raster, &f->flags, FRAGMENT_FLAGS) ||
        !vgx_check_max(raster, &f->color_mask, 0xf)) {
        return false;
    }
    ops->clip = raster->target.box;
    if (f->flags & VGX_FRAGMENT_SCISSOR) {
        ops->clip = vgx_box_cut(ops->clip, f->scissor[0], f->scissor[1],
                                f->scissor[2], f->scissor[3]);
    }
    ops->color_bits = 0;
    for (int i = 0; i < 4; i++) {
        ops->color_bits |= (f->color_mask >> i & 1) * 0xff << 8 * i;
    }
    return true;
}

bool vgx_renew_pages(VgxRaster *raster)
{
    uint64_t old = raster->pages_generation;

    raster->pages_generation = vgx_page_cache_renew(raster->pages,
                                                    raster->core);
    return raster->pages_generation != old;
}

bool vgx_prepare_target(VgxRaster *raster)
{
    if (!raster->dirty) {
        return true;
    }
    if (vgx_renew_pages(raster)) {
        raster->dirty |= VGX_DIRTY_FRAMEBUFFER | VGX_DIRTY_TEXTURE;
    }
    if (raster->dirty & VGX_DIRTY_FRAMEBUFFER) {
        if (!map_target(raster)) {
            return false;
        }
        raster->dirty &= ~VGX_DIRTY_FRAMEBUFFER;
        raster->dirty |= VGX_DIRTY_FRAGMENT;
    }
    return !(raster->dirty & VGX_DIRTY_FRAGMENT) || vgx_derive_masks(raster);
}

static bool check_fragment_ops(VgxRaster *raster, uint32_t last_stencil_op)
{
    const struct vgx_fragment_state *f = &raster->state->fragment;

    for (int i = 0; i < 3; i++) {
        if (!vgx_check_max(raster, &f->stencil_op[i], last_stencil_op)) {
            return false;
        }
    }
    if ((f->flags & VGX_FRAGMENT_BLEND_SEPARATE) &&
        (!vgx_check_max(raster, &f->blend_src_alpha, LAST_FACTOR) ||
         !vgx_check_max(raster, &f->blend_dst_alpha, LAST_FACTOR))) {
        return false;
    }
    return vgx_check_max(raster, &f->fog_mode, VGX_FOG_LINEAR) &&
           vgx_check_max(raster, &f->alpha_func, VGX_ALWAYS) &&
           vgx_check_max(raster, &f->stencil_func, VGX_ALWAYS) &&
           vgx_check_max(raster, &f->depth_func, VGX_ALWAYS) &&
           vgx_check_max(raster, &f->blend_src, LAST_FACTOR) &&
           vgx_check_max(raster, &f->blend_dst, LAST_FACTOR) &&
           vgx_check_max(raster, &f->logic_op, LOGIC_OPS - 1);
}

bool vgx_derive_fragment_ops(VgxRaster *raster, uint32_t last_stencil_op)
{
    const struct vgx_fragment_state *f = &raster->state->fragment;
    const VgxDrawTarget *target = &raster->target;
    bool separate = f->flags & VGX_FRAGMENT_BLEND_SEPARATE;
    VgxFragmentOps *ops = &raster->ops;

    if (!check_fragment_ops(raster, last_stencil_op)) {
        return false;
    }
    ops->fog = f->flags & VGX_FRAGMENT_FOG;
    ops->alpha_test = (f->flags & VGX_FRAGMENT_ALPHA_TEST) &&
                      f->alpha_func != VGX_ALWAYS;
    ops->stencil_test = (f->flags & VGX_FRAGMENT_STENCIL_TEST) &&
                        (target->flags & VGX_TARGET_STENCIL);
    ops->depth_test = (f->flags & VGX_FRAGMENT_DEPTH_TEST) &&
                      (target->flags & VGX_TARGET_DEPTH);
    ops->depth_write = ops->depth_test && (f->flags & VGX_FRAGMENT_DEPTH_WRITE);
    ops->tests_late = ops->alpha_test;
    ops->stencil[0] = (struct vgx_stencil_face){
        f->stencil_func, f->stencil_ref, f->stencil_value_mask,
        f->stencil_write_mask,
        { f->stencil_op[0], f->stencil_op[1], f->stencil_op[2] },
    };
    ops->stencil[1] = ops->stencil[0];
    ops->bytes = (VgxByteOps){
        .blend = (f->flags & VGX_FRAGMENT_BLEND) &&
                 !(f->flags & VGX_FRAGMENT_LOGIC_OP),
        .logic_op = f->flags & VGX_FRAGMENT_LOGIC_OP,
        .op = f->logic_op,
        .src = { f->blend_src, separate ? f->blend_src_alpha : f->blend_src },
        .dst = { f->blend_dst, separate ? f->blend_dst_alpha : f->blend_dst },
        .bits = ops->color_bits,
        .opaque = target->flags & VGX_TARGET_ALPHA ? 0 : VGX_ALPHA_BITS,
    };
    ops->plain = !ops->stencil_test && !ops->bytes.blend &&
                 !ops->bytes.logic_op && target->colors == 1 &&
                 ops->color_bits == ~0U;
    ops->alpha_ref = vgx_to_fixed(f->alpha_ref, 0xff);
    if (ops->fog) {
        ops->fog_color = vgx_pack_color(f->fog_color);
        ops->fog_scale = f->fog_end == f->fog_start ?
                         1 : 1 / (f->fog_end - f->fog_start);
    }
    return true;
}

static bool prepare_fixed(VgxRaster *raster)
{
    const __s32 *viewport = raster->state->transform.viewport;

    if (!vgx_prepare_target(raster) ||
        ((raster->dirty & VGX_DIRTY_FRAGMENT) &&
         !vgx_derive_fragment_ops(raster, VGX_STENCIL_INVERT)) ||
        ((raster->dirty & VGX_DIRTY_TEXTURE) &&
         !vgx_prepare_textures(raster))) {
        return false;
    }
    raster->values_size = vgx_values_size(VGX_VARYING_TEXCOORD +
                                          3 * raster->samplers);
    raster->window_flags = 0;
    raster->multisampled = false;
    raster->at_samples = false;
    raster->polygon_clip = vgx_box_cut(raster->ops.clip, viewport[0],
                                       viewport[1], viewport[2], viewport[3]);
    return true;
}

bool vgx_raster_prepare(VgxRaster *raster)
{
    if (!raster->dirty) {
        return true;
    }
    if (!(raster->core->programmable ? vgx_prepare_programs(raster) :
                                       prepare_fixed(raster)) ||
        !vgx_check_max(raster, &raster->state->raster.flags, RASTER_FLAGS)) {
        return false;
    }
    raster->dirty = 0;
    return true;
}
