/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sections 5.2 and 5.3 of the GL specification. */
#include <math.h>

#include "feedback.h"

/* Writes as many 32-bit values as fit, and counts an overflow. */
static bool put(VgxCore *core, struct vgx_feedback_state *feedback,
                const void *values, unsigned count)
{
    uint64_t at = feedback->count;
    uint64_t full = MIN((uint64_t)feedback->capacity + 1, UINT32_MAX);

    feedback->count = MIN(at + count, full);
    return at >= feedback->capacity ||
           vgx_write(core, feedback->address + at * 4, values,
                     MIN(count, feedback->capacity - at) * 4);
}

static bool put_float(VgxCore *core, struct vgx_feedback_state *feedback,
                      float value)
{
    return put(core, feedback, &value, 1);
}

static bool put_vertex(VgxCore *core, struct vgx_feedback_state *feedback,
                       const float window[4], const float color[4],
                       const float texcoord[4])
{
    static const struct {
        uint8_t window, color, texcoord;
    } sizes[] = {
        [VGX_FEEDBACK_2D] = { 2, 0, 0 },
        [VGX_FEEDBACK_3D] = { 3, 0, 0 },
        [VGX_FEEDBACK_3D_COLOR] = { 3, 4, 0 },
        [VGX_FEEDBACK_3D_COLOR_TEXTURE] = { 3, 4, 4 },
        [VGX_FEEDBACK_4D_COLOR_TEXTURE] = { 4, 4, 4 },
    };

    if (feedback->type >= VGX_COUNT(sizes)) {
        return vgx_bad_state(core, feedback.type);
    }
    return put(core, feedback, window, sizes[feedback->type].window) &&
           put(core, feedback, color, sizes[feedback->type].color) &&
           put(core, feedback, texcoord, sizes[feedback->type].texcoord);
}

void vgx_select_hit(struct vgx_feedback_state *feedback, float depth)
{
    float *range = feedback->hit_depth;

    range[0] = feedback->hit ? fminf(range[0], depth) : depth;
    range[1] = feedback->hit ? fmaxf(range[1], depth) : depth;
    feedback->hit = 1;
}

void vgx_feedback_primitive(VgxCore *core, struct vgx_feedback_state *feedback,
                            const VgxPipeline *p, VgxToken token,
                            const VgxVertex *vertices, unsigned count)
{
    bool selecting = feedback->render_mode == VGX_SELECT;

    if (!selecting) {
        put_float(core, feedback, token);
        if (token == VGX_TOKEN_POLYGON) {
            put_float(core, feedback, (float)count);
        }
    }
    for (unsigned i = 0; i < count; i++) {
        float window[4];

        vgx_vertex_window(p, &vertices[i], window);
        if (selecting) {
            vgx_select_hit(feedback, window[2]);
        } else {
            put_vertex(core, feedback, window, &vertices[i].at[VGX_OUT_COLOR],
                       &vertices[i].at[VGX_OUT_TEXCOORD]);
        }
    }
}

bool vgx_feedback_pixels(VgxCore *core, struct vgx_state *state, VgxToken token)
{
    const struct vgx_raster_pos *pos = &state->current.raster;

    return state->feedback.render_mode != VGX_FEEDBACK ||
           (put_float(core, &state->feedback, token) &&
            put_vertex(core, &state->feedback, pos->window, pos->color,
                       pos->texcoord[0]));
}

bool vgx_feedback_pass_through(VgxCore *core,
                               struct vgx_feedback_state *feedback, float value)
{
    return feedback->render_mode != VGX_FEEDBACK ||
           (put_float(core, feedback, VGX_TOKEN_PASS_THROUGH) &&
            put_float(core, feedback, value));
}

static uint32_t scale_depth(float depth)
{
    return (uint32_t)rint(fmin(fmax(depth, 0), 1) * UINT32_MAX);
}

bool vgx_select_record(VgxCore *core, struct vgx_feedback_state *feedback,
                       const uint32_t *names, unsigned count)
{
    uint32_t head[] = {
        count, scale_depth(feedback->hit_depth[0]),
        scale_depth(feedback->hit_depth[1]),
    };

    if (feedback->render_mode != VGX_SELECT || !feedback->hit) {
        return true;
    }
    feedback->hit = 0;
    feedback->hit_records++;
    return put(core, feedback, head, VGX_COUNT(head)) &&
           put(core, feedback, names, count);
}
