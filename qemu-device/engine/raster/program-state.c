/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks and derives the per-fragment state of the programmable pipeline. */
#include "engine/raster/replica.h"

#define TARGETS_FLAGS (2 * VGX_TARGETS_ALPHA_TO_ONE - 1)
#define WINDOW_FLAGS (2 * VGX_WINDOW_DISCARD - 1)
#define ALL_SAMPLES ((1U << VGX_SAMPLES) - 1)

#define TARGETS_FROM (VGX_DIRTY_OUTPUT | VGX_DIRTY_FRAGMENT)
#define INPUTS_FROM (VGX_DIRTY_FRAGMENT_PROGRAM | VGX_DIRTY_LINKS)

static bool map_plane(VgxRaster *raster, const struct vgx_render_target *given,
                      VgxFormat *format, VgxPlane *plane)
{
    const struct vgx_output_state *output = &raster->state->programs.output;
    uint64_t address = given->plane.address, pitch = given->plane.pitch;
    uint64_t step, row, size;

    if (!vgx_format_init(format, given->plane.format) ||
        vgx_is_compressed(format) || (format->bytes & (format->bytes - 1))) {
        return vgx_bad_field(raster, &given->plane.format);
    }
    step = 4ULL * format->bytes;
    row = (output->width + 3) / 4 * step;
    size = pitch * (output->height - 1) + row;
    if (raster->targets.layers > 1 && given->layer_pitch < size) {
        return vgx_bad_field(raster, &given->layer_pitch);
    }
    size += (uint64_t)given->layer_pitch * (raster->targets.layers - 1);
    if ((address | pitch | given->layer_pitch) % step || pitch < row ||
        size > VGX_MAX_IMAGE_BYTES) {
        return vgx_bad_field(raster, &given->plane);
    }
    *plane = (VgxPlane){
        .pages = vgx_pages_of(raster->pages, raster->core, address, size, true),
        .offset = address & VGX_PAGE_MASK,
        .pitch = pitch,
        .layer_pitch = given->layer_pitch,
        .last_row = output->height - 1,
        .bytes = format->bytes,
    };
    return plane->pages;
}

static bool blend_is_valid(const struct vgx_blend *blend)
{
    for (int i = 0; i < 2; i++) {
        uint8_t src = blend->src[i], dst = blend->dst[i];
        uint8_t unused = VGX_BLEND_SRC_ALPHA_SATURATE + 1;

        if (blend->equation[i] > VGX_EQUATION_MAX || src == unused ||
            dst == unused ||
            MAX(src, dst) > VGX_BLEND_ONE_MINUS_SRC1_ALPHA) {
            return false;
        }
    }
    return blend->enable <= 1 && blend->mask <= 0xf;
}

/* Whether the fixed pipeline's integer blending gives the right result. */
static bool suits_bytes(const VgxColorTarget *target)
{
    const struct vgx_blend *blend = &target->blend;
    const VgxFormat *format = &target->format;

    if (format->layout != VGX_LAYOUT_8_8_8_8 || !format->plain_bytes ||
        (format->source[3] != 3 && format->swizzle[3] != VGX_SWIZZLE_ONE)) {
        return false;
    }
    for (int i = 0; i < 3; i++) {
        if (format->source[i] >= 3) {
            return false;
        }
    }
    for (int i = 0; blend->enable && i < 2; i++) {
        if (blend->equation[i] != VGX_EQUATION_ADD ||
            MAX(blend->src[i], blend->dst[i]) > VGX_BLEND_SRC_ALPHA_SATURATE) {
            return false;
        }
    }
    return format->source[3] >= 3;
}

static void derive_writes(const VgxRaster *raster, VgxColorTarget *target)
{
    const struct vgx_fragment_state *f = &raster->state->fragment;
    const VgxFormat *format = &target->format;
    struct vgx_blend *blend = &target->blend;
    bool logic_op = f->flags & VGX_FRAGMENT_LOGIC_OP;
    unsigned channels = 0;

    for (unsigned c = 0; blend->mask && c < format->channels; c++) {
        if (format->source[c] >= 4 || (blend->mask >> format->source[c] & 1)) {
            channels |= 1U << c;
        }
    }
    /* A shared exponent changes with any channel, so the blend must mask. */
    if (format->layout == VGX_LAYOUT_9_9_9_5) {
        target->kept = ~blend->mask & 0xf;
        channels = 0xf;
    }
    vgx_channel_bits(format, channels, target->bits);
    blend->enable &= !logic_op && !vgx_is_integer(format);
    target->two_sources = blend->enable &&
                          MAX(MAX(blend->src[0], blend->src[1]),
                              MAX(blend->dst[0], blend->dst[1])) >=
                          VGX_BLEND_SRC1_COLOR;
    target->in_bytes = suits_bytes(target);
    target->bytes = (VgxByteOps){
        .blend = blend->enable,
        .logic_op = logic_op && format->number != VGX_NUMBER_FLOAT,
        .op = f->logic_op,
        .src = { blend->src[0], blend->src[1] },
        .dst = { blend->dst[0], blend->dst[1] },
        .bits = target->bits[0],
        .opaque = format->swizzle[3] == VGX_SWIZZLE_ONE ? VGX_ALPHA_BITS : 0,
    };
}

static bool map_colors(VgxRaster *raster)
{
    const struct vgx_output_state *output = &raster->state->programs.output;
    VgxTargets *targets = &raster->targets;

    for (unsigned i = 0; i < VGX_MAX_TARGETS; i++) {
        const struct vgx_render_target *given = &output->color[i];
        VgxColorTarget *target = &targets->color[targets->colors];

        if (!given->plane.address || !given->blend.mask) {
            continue;
        }
        if (!blend_is_valid(&given->blend)) {
            return vgx_bad_field(raster, &given->blend);
        }
        if (!map_plane(raster, given, &target->format, &target->plane)) {
            return false;
        }
        target->output = VGX_OUTPUT_COLOR + 4 * i;
        target->blend = given->blend;
        target->kept = 0;
        derive_writes(raster, target);
        targets->colors++;
    }
    return true;
}

static bool map_depth(VgxRaster *raster)
{
    const struct vgx_output_state *output = &raster->state->programs.output;
    const struct vgx_render_target *depth = &output->depth_stencil;
    unsigned layout = VGX_TEXEL_LAYOUT(depth->plane.format);
    bool stencil = (output->flags & VGX_TARGETS_STENCIL) &&
                   layout != VGX_LAYOUT_32;
    VgxFormat format;

    raster->targets.float_depth = layout == VGX_LAYOUT_32 ||
                                  layout == VGX_LAYOUT_32_32;
    if (!raster->targets.float_depth && layout != VGX_LAYOUT_8_24) {
        return vgx_bad_field(raster, &depth->plane.format);
    }
    raster->target.flags =
        (output->flags & VGX_TARGETS_DEPTH ? VGX_TARGET_DEPTH : 0) |
        (stencil ? VGX_TARGET_STENCIL : 0);
    return map_plane(raster, depth, &format, &raster->targets.depth_stencil);
}

static bool map_targets(VgxRaster *raster)
{
    const struct vgx_output_state *output = &raster->state->programs.output;
    unsigned samples = output->flags & VGX_TARGETS_MULTISAMPLED ? VGX_SAMPLES :
                                                                  1;

    if (!vgx_check_max(raster, &output->flags, TARGETS_FLAGS) ||
        !vgx_check_max(raster, &output->samples_off, ALL_SAMPLES) ||
        !vgx_check_max(raster, &output->last_layer,
                       VGX_MAX_IMAGE_DEPTH / samples - 1) ||
        !vgx_check_max(raster, &output->width, VGX_MAX_IMAGE_SIDE) ||
        !vgx_check_max(raster, &output->height, VGX_MAX_IMAGE_SIDE)) {
        return false;
    }
    raster->target = (VgxDrawTarget){
        .box = { 0, 0, output->width, output->height },
    };
    raster->multisampled = samples > 1;
    raster->targets.layers = (output->last_layer + 1) * samples;
    raster->targets.colors = 0;
    raster->targets.float_depth = false;
    raster->targets.depth_stencil.pages = NULL;
    raster->targets.counts = output->flags & VGX_TARGETS_COUNT;
    if (vgx_box_empty(raster->target.box)) {
        return true;
    }
    return (!output->depth_stencil.plane.address || map_depth(raster)) &&
           map_colors(raster);
}

static bool take_back_stencil(VgxRaster *raster)
{
    const struct vgx_output_state *output = &raster->state->programs.output;

    if (!(output->flags & VGX_TARGETS_TWO_SIDED)) {
        return true;
    }
    for (int i = 0; i < 3; i++) {
        if (!vgx_check_max(raster, &output->back.op[i],
                           VGX_STENCIL_DECR_WRAP)) {
            return false;
        }
    }
    raster->ops.stencil[1] = output->back;
    return vgx_check_max(raster, &output->back.func, VGX_ALWAYS);
}

static bool check_links(VgxRaster *raster)
{
    const struct vgx_link *link = raster->state->programs.link;

    raster->varyings = raster->stage->program->varyings;
    raster->values_size = vgx_values_size(raster->varyings);
    for (unsigned i = 0; i < raster->varyings; i++) {
        if (MAX(MAX(link[i].front, link[i].back), link[i].sprite) >
            VGX_LINK_PRIMITIVE || link[i].flags >= 2 * VGX_LINK_LINEAR) {
            return vgx_bad_field(raster, &link[i]);
        }
    }
    return true;
}

/* The pixels whose centres lie inside. */
static VgxBox viewport_box(const struct vgx_window_state *window)
{
    int32_t edge[2][2];

    for (int i = 0; i < 4; i++) {
        double half = fabsf(window->scale[i % 2]);
        double at = window->offset[i % 2] + (i < 2 ? -half : half);

        edge[i / 2][i % 2] = vgx_limit(at + 0.5, 0, VGX_MAX_IMAGE_SIDE);
    }
    return (VgxBox){ edge[0][0], edge[0][1], edge[1][0], edge[1][1] };
}

static void take_window(VgxRaster *raster)
{
    const struct vgx_window_state *window = &raster->state->programs.window;
    const struct vgx_output_state *output = &raster->state->programs.output;
    bool clamps = window->flags & VGX_WINDOW_DEPTH_CLAMP;
    bool at_samples = raster->multisampled &&
                      (window->flags & VGX_WINDOW_MULTISAMPLE);
    float half = fabsf(window->scale[2]);

    raster->window_flags = window->flags;
    raster->at_samples = at_samples;
    raster->sample_mask = ALL_SAMPLES & ~(at_samples ? output->samples_off : 0);
    raster->alpha_to_coverage = at_samples &&
        (output->flags & VGX_TARGETS_ALPHA_TO_COVERAGE);
    raster->alpha_to_one = at_samples &&
        (output->flags & VGX_TARGETS_ALPHA_TO_ONE);
    raster->depth_range[0] = clamps ? vgx_limit(window->offset[2] - half, 0, 1)
                                    : 0;
    raster->depth_range[1] = clamps ? vgx_limit(window->offset[2] + half, 0, 1)
                                    : 1;
    raster->polygon_clip = vgx_box_intersect(raster->ops.clip,
                                             viewport_box(window));
}

bool vgx_raster_update_stage(VgxRaster *raster, VgxStage *stage, unsigned dirty)
{
    if (stage->pages_generation != raster->pages_generation) {
        stage->pages_generation = raster->pages_generation;
        dirty |= VGX_DIRTY_STAGE_TEXTURES;
    }
    return vgx_stage_update(stage, dirty, raster->pages);
}

bool vgx_prepare_programs(VgxRaster *raster)
{
    const struct vgx_window_state *window = &raster->state->programs.window;
    const VgxProgram *program;

    if (vgx_renew_pages(raster) || (raster->dirty & TARGETS_FROM)) {
        if (!map_targets(raster) || !vgx_derive_masks(raster) ||
            !vgx_derive_fragment_ops(raster, VGX_STENCIL_DECR_WRAP) ||
            !take_back_stencil(raster)) {
            return false;
        }
    }
    if (!vgx_check_max(raster, &window->flags, WINDOW_FLAGS) ||
        !vgx_raster_update_stage(raster, raster->stage, raster->dirty) ||
        ((raster->dirty & INPUTS_FROM) && !check_links(raster))) {
        return false;
    }
    program = raster->stage->program;
    take_window(raster);
    raster->ops.tests_late = program->discards || program->writes_depth ||
                             raster->alpha_to_coverage;
    vgx_derive_replicas(raster);
    return true;
}

unsigned vgx_raster_varyings(const VgxRaster *raster)
{
    return raster->varyings;
}
