/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The per-vertex state of the programmable pipeline. */
#include "batch.h"

#define DERIVED_FROM (VGX_DIRTY_IN_MEMORY | VGX_DIRTY_RASTER | \
                      VGX_DIRTY_WINDOW | VGX_DIRTY_LINKS | VGX_DIRTY_PRIMITIVES)

/* The fetch type that each enum vgx_conversion takes, as sets. */
static const uint8_t conversion_types[] = {
    [VGX_CONVERSION_NONE] = 0xff,
    [VGX_CONVERSION_FIXED] = 1 << VGX_TYPE_INT,
    [VGX_CONVERSION_HALF] = 1 << VGX_TYPE_USHORT,
    [VGX_CONVERSION_SNORM] = 1 << VGX_TYPE_BYTE | 1 << VGX_TYPE_SHORT |
                             1 << VGX_TYPE_INT,
    [VGX_CONVERSION_INTEGER] = ((2 << VGX_TYPE_USHORT) - 1) |
                               1 << VGX_TYPE_FLOAT,
    [VGX_CONVERSION_PACKED] = 1 << VGX_TYPE_FLOAT,
};

static bool conversion_is_valid(const struct vgx_array *array)
{
    uint32_t conversion = array->conversion;
    VgxFormat packed;

    if (conversion == VGX_CONVERSION_PACKED &&
        (!vgx_format_init(&packed, array->packed) || packed.bytes != 4 ||
         VGX_FORMAT_SIZE(array->format) != 1)) {
        return false;
    }
    return conversion < VGX_COUNT(conversion_types) &&
           (conversion_types[conversion] >> VGX_FORMAT_TYPE(array->format) &
            1) && !(conversion && (array->format & VGX_FORMAT_NORMALIZED));
}

static bool take_arrays(VgxCore *core, VgxPipeline *p)
{
    const struct vgx_array_state *arrays = &p->state->arrays;

    p->instanced = 0;
    for (uint32_t left = p->attribs & arrays->enables; left; left &= left - 1) {
        unsigned attrib = __builtin_ctz(left);

        if (!conversion_is_valid(&arrays->array[attrib])) {
            return vgx_bad_state(core, arrays.array[attrib].conversion);
        }
        p->instanced |= (arrays->array[attrib].divisor != 0) << attrib;
    }
    return true;
}

/* Adds to @fixed, a set of the outputs before the varyings, those captured. */
static bool take_capture(VgxCore *core, VgxPipeline *p, uint32_t *fixed)
{
    const struct vgx_primitive_state *state = &p->state->programs.primitives;

    if (state->flags & ~VGX_PRIMITIVES_COUNT) {
        return vgx_bad_state(core, programs.primitives.flags);
    }
    p->captures = false;
    for (unsigned i = 0; i < VGX_CAPTURE_BUFFERS; i++) {
        const struct vgx_capture_buffer *buffer = &state->capture[i];

        if (buffer->values > VGX_MAX_CAPTURED) {
            return vgx_bad_state(core, programs.primitives.capture[i].values);
        }
        for (unsigned n = 0; n < buffer->values; n++) {
            p->captures = true;
            if (buffer->output[n] < VGX_OUTPUT_VARYING) {
                *fixed |= 1U << buffer->output[n];
            }
        }
    }
    return true;
}

static void list_outputs(VgxPipeline *p, uint32_t window_flags, uint32_t fixed)
{
    fixed |= 0xf << VGX_OUTPUT_POSITION |
             p->clip_enables << VGX_OUTPUT_DISTANCE |
             p->unfilled << VGX_OUTPUT_EDGE_FLAG;
    if (window_flags & VGX_WINDOW_POINT_SIZE) {
        fixed |= 1 << VGX_OUTPUT_POINT_SIZE;
    }
    if (window_flags & VGX_WINDOW_LAYER) {
        fixed |= 1 << VGX_OUTPUT_LAYER;
    }
    p->outputs = 0;
    for (unsigned c = 0; c < p->components; c++) {
        if (c >= VGX_OUTPUT_VARYING || (fixed >> c & 1)) {
            p->output[p->outputs++] = c;
        }
    }
}

static void take_links(VgxPipeline *p, uint32_t window_flags, unsigned varyings)
{
    const struct vgx_link *links = p->state->programs.link;

    p->flats = p->linears = 0;
    p->numbered = false;
    if (window_flags & VGX_WINDOW_LAYER) {
        p->flat[p->flats++] = VGX_OUTPUT_LAYER;
    }
    for (unsigned i = 0; i < 2 * varyings; i++) {
        const struct vgx_link *link = &links[i / 2];
        unsigned from = i % 2 ? link->back : link->front;
        unsigned c = VGX_OUTPUT_VARYING + from;

        p->numbered |= from == VGX_LINK_PRIMITIVE ||
                       link->sprite == VGX_LINK_PRIMITIVE;
        if (c < p->components && (link->flags & VGX_LINK_FLAT)) {
            p->flat[p->flats++] = c;
        } else if (c < p->components && (link->flags & VGX_LINK_LINEAR)) {
            p->linear[p->linears++] = c;
        }
    }
}

static bool derive(VgxCore *core, VgxPipeline *p, unsigned varyings)
{
    const struct vgx_window_state *window = &p->state->programs.window;
    const VgxStage *last = p->geometry ? p->geometry : p->stage;
    uint32_t captured = 0;

    if (window->clip_enables >> VGX_CLIP_DISTANCES) {
        return vgx_bad_state(core, programs.window.clip_enables);
    }
    if (!vgx_pipeline_take_modes(core, p) ||
        !take_capture(core, p, &captured)) {
        return false;
    }
    /* Set-up wants to know which way every triangle faces. */
    p->two_sided = true;
    p->rendering = true;
    p->first_provokes = window->flags & VGX_WINDOW_FIRST_PROVOKES;
    p->depth_clamp = window->flags & VGX_WINDOW_DEPTH_CLAMP;
    p->between_centres = (window->flags & VGX_WINDOW_MULTISAMPLE) ||
                         (p->state->raster.flags & VGX_RASTER_POLYGON_SMOOTH);
    p->clip_enables = window->clip_enables;
    p->guard_band = VGX_GUARD_BAND;
    p->components = MAX(last->program->outputs, VGX_OUTPUT_VARYING);
    p->edge_flag = VGX_OUTPUT_EDGE_FLAG;
    memcpy(p->scale, window->scale, sizeof(p->scale));
    memcpy(p->offset, window->offset, sizeof(p->offset));
    list_outputs(p, window->flags, captured);
    take_links(p, window->flags, varyings);
    return true;
}

bool vgx_pipeline_use_program(VgxCore *core, VgxPipeline *p, VgxStage *stage,
                              VgxStage *geometry, unsigned dirty,
                              unsigned varyings)
{
    const struct vgx_program_state *state = &p->state->programs;

    p->stage = stage;
    p->geometry = geometry;
    p->attribs = stage->program->attributes;
    if (((dirty & (VGX_DIRTY_ARRAYS | VGX_DIRTY_VERTEX_PROGRAM)) &&
         !take_arrays(core, p)) ||
        ((dirty & DERIVED_FROM) && !derive(core, p, varyings))) {
        return false;
    }
    p->by_lists = geometry || p->instanced || p->numbered || p->captures ||
                  state->primitives.flags ||
                  (state->window.flags & VGX_WINDOW_DISCARD);
    return true;
}
