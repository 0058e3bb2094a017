/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: lighting (section 2.13.1) and texture coordinates (2.10.4). */
#include <float.h>

#include "batch.h"
#include "vector.h"

/* The light that reaches one face, before the material filters it. */
typedef struct Incident {
    VgxVec3 ambient, diffuse, specular;
} Incident;

/* A negative base counts as zero, and 0^0 is 1. */
VGX_INLINE VgxFloats power(VgxFloats base, float exponent)
{
    if (exponent == 0.0f) {
        return vf_splat(1.0f);
    }
    return vf_select(base > FLT_MIN, vf_exp2(vf_log2(base) * exponent),
                     vf_splat(0.0f));
}

VGX_INLINE VgxVec3 eye_normal(const VgxPipeline *p, VgxBatch *batch,
                              size_t slot)
{
    VgxVec3 given = v3_load(batch->in.attrib[VGX_ATTRIB_NORMAL], slot);
    VgxVec3 normal = {
        v3_dot(v3_splat(p->normal_matrix[0]), given),
        v3_dot(v3_splat(p->normal_matrix[1]), given),
        v3_dot(v3_splat(p->normal_matrix[2]), given),
    };

    return p->state->transform.flags & VGX_TRANSFORM_NORMALIZE ?
           v3_normalize(normal) : normal;
}

VGX_INLINE VgxVec3 eye_position(VgxBatch *batch, size_t slot)
{
    VgxVec4 eye = v4_load(&batch->out[VGX_OUT_EYE], slot);
    VgxVec3 position = { eye.x, eye.y, eye.z };

    if (vi_bits(eye.w != 1.0f)) {
        position = v3_scale(position, vf_select(eye.w != 0.0f, 1.0f / eye.w,
                                                vf_splat(1.0f)));
    }
    return position;
}

VGX_INLINE void add_light(const VgxPipeline *p, const VgxLight *light,
                          VgxVec3 position, VgxVec3 normal, int faces,
                          Incident incident[2])
{
    const struct vgx_lighting_state *lighting = &p->state->lighting;
    bool local_viewer = lighting->flags & VGX_LIGHTING_LOCAL_VIEWER;
    const struct vgx_light *given = light->given;
    VgxVec3 towards = v3_splat(light->position);
    VgxFloats strength = vf_splat(1.0f), zero = vf_splat(0.0f);
    VgxFloats facing, highlight = zero;

    if (light->positional) {
        VgxFloats square, distance;

        towards = v3_sub(towards, position);
        square = v3_dot(towards, towards);
        distance = vf_sqrt(square);
        towards = v3_scale(towards, vf_inverse_length(distance));
        if (light->attenuated) {
            strength = 1.0f / (given->attenuation[0] +
                               distance * given->attenuation[1] +
                               square * given->attenuation[2]);
        }
    }
    if (light->spot) {
        VgxFloats cosine = -v3_dot(towards, v3_splat(light->spot_direction));

        strength = vf_select(cosine >= light->spot_cosine,
                             strength * power(cosine, given->spot_exponent),
                             zero);
    }
    facing = v3_dot(normal, towards);
    if (light->specular) {
        VgxVec3 half = v3_splat(light->half);

        if (local_viewer) {
            half = v3_normalize(v3_sub(towards, v3_normalize(position)));
        } else if (light->positional) {
            half = v3_normalize((VgxVec3) {
                towards.x, towards.y, towards.z + 1.0f
            });
        }
        highlight = v3_dot(normal, half);
    }

#pragma GCC unroll 2
    for (int face = 0; face < faces; face++) {
        Incident *sum = &incident[face];

        sum->ambient = v3_add(sum->ambient,
                              v3_scale(v3_splat(given->ambient), strength));
        sum->diffuse = v3_add(sum->diffuse,
                              v3_scale(v3_splat(given->diffuse),
                                       strength * vf_max(facing, zero)));
        if (light->specular) {
            VgxFloats shine = power(highlight,
                                    lighting->material[face].shininess);

            shine = vf_select(facing > 0.0f, strength * shine, zero);
            sum->specular = v3_add(sum->specular,
                                   v3_scale(v3_splat(given->specular), shine));
        }
        facing = -facing;
        highlight = -highlight;
    }
}

VGX_INLINE bool tracks(const struct vgx_lighting_state *lighting, int face,
                       enum vgx_material_color which)
{
    return lighting->color_material >> (4 * face + which) & 1;
}

VGX_INLINE VgxVec3 material(const struct vgx_lighting_state *lighting,
                            VgxBatch *batch, size_t slot, int face,
                            enum vgx_material_color which)
{
    return tracks(lighting, face, which) ?
           v3_load(batch->in.attrib[VGX_ATTRIB_COLOR], slot) :
           v3_splat(lighting->material[face].color[which]);
}

VGX_INLINE void store_color(VgxBatch *batch, size_t slot, int face, VgxVec4 c)
{
    v4_store(&batch->out[face ? VGX_OUT_BACK_COLOR : VGX_OUT_COLOR], slot,
             (VgxVec4) {
                 vf_clamp(c.x, 0.0f, 1.0f), vf_clamp(c.y, 0.0f, 1.0f),
                 vf_clamp(c.z, 0.0f, 1.0f), vf_clamp(c.w, 0.0f, 1.0f)
             });
}

VGX_INLINE void light_group(const VgxPipeline *p, VgxBatch *batch, size_t slot,
                            int faces)
{
    const struct vgx_lighting_state *l = &p->state->lighting;
    VgxVec3 normal = eye_normal(p, batch, slot);
    VgxVec3 black = v3_splat((const float[3]) { 0 });
    VgxVec3 position = p->local_lighting ? eye_position(batch, slot) : black;
    Incident incident[2] = {
        { v3_splat(l->ambient), black, black },
        { v3_splat(l->ambient), black, black },
    };

    for (unsigned i = 0; i < p->lights; i++) {
        add_light(p, &p->light[i], position, normal, faces, incident);
    }
#pragma GCC unroll 2
    for (int face = 0; face < faces; face++) {
        VgxVec3 c = material(l, batch, slot, face, VGX_MATERIAL_EMISSION);
        VgxFloats alpha = tracks(l, face, VGX_MATERIAL_DIFFUSE) ?
            vf_load(batch->in.attrib[VGX_ATTRIB_COLOR][3] + slot) :
            vf_splat(l->material[face].color[VGX_MATERIAL_DIFFUSE][3]);

        c = v3_add(c, v3_mul(incident[face].ambient,
            material(l, batch, slot, face, VGX_MATERIAL_AMBIENT)));
        c = v3_add(c, v3_mul(incident[face].diffuse,
            material(l, batch, slot, face, VGX_MATERIAL_DIFFUSE)));
        c = v3_add(c, v3_mul(incident[face].specular,
            material(l, batch, slot, face, VGX_MATERIAL_SPECULAR)));
        store_color(batch, slot, face, (VgxVec4) { c.x, c.y, c.z, alpha });
    }
}

static VgxFloats sphere_map(const VgxPipeline *p, VgxBatch *batch, size_t slot,
                            int coordinate)
{
    VgxVec3 normal = eye_normal(p, batch, slot);
    VgxVec3 ray = v3_normalize(eye_position(batch, slot));
    VgxVec3 r = v3_sub(ray, v3_scale(normal, v3_dot(normal, ray) * 2.0f));

    r.z += 1.0f;
    r = v3_normalize(r);
    return (coordinate ? r.y : r.x) * 0.5f + 0.5f;
}

VGX_INLINE VgxFloats coordinate(const VgxPipeline *p, VgxBatch *batch,
                                size_t slot, unsigned unit, int c)
{
    const struct vgx_texcoord_state *t = &p->state->texcoord[unit];

    if (!(t->gen_enables & (1u << c))) {
        return vf_load(batch->in.attrib[VGX_ATTRIB_TEXCOORD0 + unit][c] + slot);
    }
    switch (t->gen_mode[c]) {
    case VGX_TEXGEN_OBJECT_LINEAR:
        return v4_dot(t->object_plane[c],
                      v4_load(batch->in.attrib[VGX_ATTRIB_POSITION], slot));
    case VGX_TEXGEN_EYE_LINEAR:
        return v4_dot(t->eye_plane[c],
                      v4_load(&batch->out[VGX_OUT_EYE], slot));
    default:
        return sphere_map(p, batch, slot, c);
    }
}

static void texcoord_group(const VgxPipeline *p, VgxBatch *batch, size_t slot,
                           unsigned unit)
{
    VgxVec4 given = {
        coordinate(p, batch, slot, unit, 0),
        coordinate(p, batch, slot, unit, 1),
        coordinate(p, batch, slot, unit, 2),
        coordinate(p, batch, slot, unit, 3),
    };

    v4_store(&batch->out[VGX_OUT_TEXCOORD + 4 * unit], slot,
             v4_transform(p->state->texcoord[unit].matrix, given));
}

void VGX_KERNEL(vgx_shade_vertices)(const VgxPipeline *p, VgxBatch *batch,
                                    unsigned start, unsigned end)
{
    for (size_t slot = start; slot < end; slot += VGX_LANES) {
        if (!batch->wanted[slot / VGX_LANES]) {
            continue;
        }
        if (p->two_sided) {
            light_group(p, batch, slot, 2);
        } else if (p->lit) {
            light_group(p, batch, slot, 1);
        } else {
            store_color(batch, slot, 0,
                        v4_load(batch->in.attrib[VGX_ATTRIB_COLOR], slot));
        }
        for (uint32_t left = p->texture_units; left; left &= left - 1) {
            texcoord_group(p, batch, slot, __builtin_ctz(left));
        }
        if (p->unfilled) {
            vf_store(batch->out[VGX_OUT_EDGE_FLAG] + slot,
                     vf_load(batch->in.attrib[VGX_ATTRIB_EDGE_FLAG][0] + slot));
        }
    }
}
