/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checking the per-vertex state and deriving from it. */
#include <math.h>

#include "batch.h"
#include "uapi/vgx_math.h"

#define LIGHTING_FLAGS (VGX_LIGHTING_ENABLE | VGX_LIGHTING_LOCAL_VIEWER | \
                        VGX_LIGHTING_TWO_SIDE)

static bool check_viewport(VgxCore *core, const struct vgx_transform_state *t)
{
    if (t->flags & ~VGX_TRANSFORM_NORMALIZE) {
        return vgx_bad_state(core, transform.flags);
    }
    if (t->clip_enables >> VGX_MAX_CLIP_PLANES) {
        return vgx_bad_state(core, transform.clip_enables);
    }
    if ((uint32_t)t->viewport[2] > VGX_MAX_SURFACE_SIZE ||
        (uint32_t)t->viewport[3] > VGX_MAX_SURFACE_SIZE) {
        return vgx_bad_state(core, transform.viewport);
    }
    return true;
}

static bool check_lighting(VgxCore *core, const struct vgx_lighting_state *l)
{
    if (l->flags & ~LIGHTING_FLAGS) {
        return vgx_bad_state(core, lighting.flags);
    }
    if (l->light_enables >> VGX_MAX_LIGHTS) {
        return vgx_bad_state(core, lighting.light_enables);
    }
    if (l->color_material > 0xff) {
        return vgx_bad_state(core, lighting.color_material);
    }
    return true;
}

static bool check_texgen(VgxCore *core, const struct vgx_state *state)
{
    for (unsigned unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++) {
        const struct vgx_texcoord_state *t = &state->texcoord[unit];

        if (t->gen_enables > 0xf) {
            return vgx_bad_state(core, texcoord[unit].gen_enables);
        }
        for (unsigned c = 0; c < 4; c++) {
            if (t->gen_mode[c] > (c < 2 ? VGX_TEXGEN_SPHERE_MAP :
                                  VGX_TEXGEN_OBJECT_LINEAR)) {
                return vgx_bad_state(core, texcoord[unit].gen_mode[c]);
            }
        }
    }
    return true;
}

bool vgx_pipeline_take_modes(VgxCore *core, VgxPipeline *p)
{
    const struct vgx_raster_state *raster = &p->state->raster;

    for (unsigned face = 0; face < 2; face++) {
        if (raster->polygon_mode[face] > VGX_POLYGON_FILL) {
            return vgx_bad_state(core, raster.polygon_mode[face]);
        }
    }
    p->unfilled = (raster->polygon_mode[0] != VGX_POLYGON_FILL &&
                   !(raster->flags & VGX_RASTER_CULL_FRONT)) ||
                  (raster->polygon_mode[1] != VGX_POLYGON_FILL &&
                   !(raster->flags & VGX_RASTER_CULL_BACK));
    return true;
}

static bool check_feedback(VgxCore *core, const struct vgx_state *state)
{
    if (state->feedback.render_mode > VGX_SELECT) {
        return vgx_bad_state(core, feedback.render_mode);
    }
    if (state->feedback.type > VGX_FEEDBACK_4D_COLOR_TEXTURE) {
        return vgx_bad_state(core, feedback.type);
    }
    return true;
}

static void normalize(float out[3], const float v[3])
{
    double length = sqrt((double)v[0] * v[0] + (double)v[1] * v[1] +
                         (double)v[2] * v[2]);

    for (int i = 0; i < 3; i++) {
        out[i] = length > 0 ? (float)(v[i] / length) : 0.0f;
    }
}

static bool is_black(const float color[4])
{
    return color[0] == 0 && color[1] == 0 && color[2] == 0;
}

static void derive_light(VgxLight *light, const struct vgx_light *given,
                         bool shiny)
{
    light->given = given;
    light->positional = given->position[3] != 0;
    light->attenuated = light->positional &&
                        (given->attenuation[0] != 1 ||
                         given->attenuation[1] != 0 ||
                         given->attenuation[2] != 0);
    light->specular = shiny && !is_black(given->specular);
    light->spot = given->spot_cutoff != 180;
    if (light->spot) {
        normalize(light->spot_direction, given->spot_direction);
        light->spot_cosine = (float)cos(given->spot_cutoff * (M_PI / 180));
    }
    if (light->positional) {
        for (int i = 0; i < 3; i++) {
            light->position[i] = given->position[i] / given->position[3];
        }
    } else {
        normalize(light->position, given->position);
        normalize(light->half, (float[]) {
            light->position[0], light->position[1], light->position[2] + 1
        });
    }
}

static void derive_lighting(VgxPipeline *p, const struct vgx_lighting_state *l)
{
    bool shiny = false;

    p->lit = l->flags & VGX_LIGHTING_ENABLE;
    p->two_sided = p->lit && (l->flags & VGX_LIGHTING_TWO_SIDE);
    p->local_lighting = p->lit && (l->flags & VGX_LIGHTING_LOCAL_VIEWER);
    p->lights = 0;

    for (unsigned face = 0; face <= p->two_sided; face++) {
        shiny |= !is_black(l->material[face].color[VGX_MATERIAL_SPECULAR]) ||
                 (l->color_material >> (4 * face + VGX_MATERIAL_SPECULAR) & 1);
    }
    for (unsigned i = 0; p->lit && i < VGX_MAX_LIGHTS; i++) {
        if (l->light_enables & (1u << i)) {
            VgxLight *light = &p->light[p->lights++];

            derive_light(light, &l->light[i], shiny);
            p->local_lighting |= light->positional;
        }
    }
}

static void derive_normal_matrix(VgxPipeline *p, const float modelview[16])
{
    double inverse[16];

    vgx_matrix_inverse(inverse, modelview);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            p->normal_matrix[row][column] = (float)inverse[row * 4 + column];
        }
    }
}

static void derive_vertex_form(VgxPipeline *p)
{
    p->stage = NULL;
    p->geometry = NULL;
    p->instanced = 0;
    p->first_provokes = false;
    p->depth_clamp = false;
    p->between_centres = p->state->raster.flags & VGX_RASTER_POLYGON_SMOOTH;
    p->linears = 0;
    p->clip_enables = p->state->transform.clip_enables;
    p->guard_band = VGX_FIXED_GUARD_BAND;
    p->components = VGX_OUT_COUNT;
    p->edge_flag = VGX_OUT_EDGE_FLAG;
    p->flats = 0;
    for (unsigned c = VGX_OUT_COLOR; c < VGX_OUT_TEXCOORD &&
         (p->state->raster.flags & VGX_RASTER_FLAT); c++) {
        p->flat[p->flats++] = c;
    }
}

/* Decides what is worth fetching and computing. */
static void derive_wants(VgxPipeline *p, bool everything)
{
    const struct vgx_state *state = p->state;
    bool normals = p->lit;

    p->rendering = state->feedback.render_mode == VGX_RENDER;
    p->eye = everything || p->local_lighting || state->transform.clip_enables ||
             (state->fragment.flags & VGX_FRAGMENT_FOG);

    p->texture_units = 0;
    for (unsigned unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++) {
        if (everything || !p->rendering ||
            state->texture[unit].target != VGX_TEXTURE_OFF) {
            p->texture_units |= 1u << unit;
            p->eye |= state->texcoord[unit].gen_enables != 0;
            normals |= state->texcoord[unit].gen_enables != 0;
        }
    }
    p->attribs = 1u << VGX_ATTRIB_POSITION | normals << VGX_ATTRIB_NORMAL |
                 (!p->lit || state->lighting.color_material) <<
                 VGX_ATTRIB_COLOR |
                 p->unfilled << VGX_ATTRIB_EDGE_FLAG |
                 p->texture_units << VGX_ATTRIB_TEXCOORD0;
}

bool vgx_pipeline_update(VgxCore *core, VgxPipeline *p, unsigned dirty,
                         bool everything)
{
    const struct vgx_state *state = p->state;
    const struct vgx_transform_state *transform = &state->transform;
    uint32_t had = p->attribs;

    if (!check_viewport(core, transform) ||
        !check_lighting(core, &state->lighting) ||
        !check_texgen(core, state) || !vgx_pipeline_take_modes(core, p) ||
        !check_feedback(core, state)) {
        return false;
    }
    if (dirty & (VGX_DIRTY_VIEWPORT | VGX_DIRTY_RASTER)) {
        derive_vertex_form(p);
    }
    if (dirty & VGX_DIRTY_VIEWPORT) {
        vgx_viewport_map(transform, p->scale, p->offset);
    }
    if (dirty & VGX_DIRTY_LIGHTING) {
        derive_lighting(p, &state->lighting);
    }
    derive_wants(p, everything);
    if (dirty & VGX_DIRTY_TRANSFORM) {
        vgx_matrix_product(p->mvp, transform->projection, transform->modelview);
        had = 0;
    }
    if (p->attribs & ~had & (1u << VGX_ATTRIB_NORMAL)) {
        derive_normal_matrix(p, transform->modelview);
    }
    return true;
}
