/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks the texture units, and derives a sampler from each that is on. */
#include "engine/raster/state.h"

static bool check_unit(VgxRaster *raster, const struct vgx_texture_state *t)
{
    const struct {
        const uint32_t *field;
        uint32_t max;
    } limits[] = {
        { &t->target, VGX_TEXTURE_2D },
        { &t->base_format, VGX_BASE_INTENSITY },
        { &t->size_log2[0], VGX_MAX_LEVELS - 1 },
        { &t->size_log2[1],
          t->target == VGX_TEXTURE_1D ? 0 : VGX_MAX_LEVELS - 1 },
        { &t->size_log2[2], 0 },
        { &t->border, 1 },
        { &t->min_filter, VGX_LINEAR_MIPMAP_LINEAR },
        { &t->mag_filter, VGX_LINEAR },
        { &t->wrap[0], VGX_WRAP_CLAMP_TO_EDGE },
        { &t->wrap[1], VGX_WRAP_CLAMP_TO_EDGE },
        { &t->env_mode, VGX_ENV_REPLACE },
    };

    for (size_t i = 0; i < VGX_COUNT(limits); i++) {
        if (*limits[i].field > limits[i].max) {
            return vgx_bad_field(raster, limits[i].field);
        }
    }
    return true;
}

/* A one-dimensional texture is one row that repeats. */
static uint32_t wrap_mode(const struct vgx_texture_state *t, int axis)
{
    return axis && t->target == VGX_TEXTURE_1D ? VGX_WRAP_REPEAT :
                                                 t->wrap[axis];
}

static VgxAxis derive_axis(const struct vgx_texture_state *t, int axis,
                           unsigned level)
{
    int32_t size = MAX(1 << t->size_log2[axis] >> level, 1);
    int32_t border = axis && t->target == VGX_TEXTURE_1D ? 0 : t->border;
    uint32_t wrap = wrap_mode(t, axis);
    int32_t reach = wrap == VGX_WRAP_CLAMP ? border : 0;

    return (VgxAxis){
        .size = size,
        .last = size - 1,
        .wrap_bits = wrap == VGX_WRAP_REPEAT ? size - 1 : -1,
        .low = -reach,
        .high = size - 1 + reach,
        .border = border,
    };
}

static bool map_levels(VgxRaster *raster, const struct vgx_texture_state *t,
                       VgxSampler *sampler)
{
    for (unsigned i = 0; i < sampler->levels; i++) {
        VgxLevel *level = &sampler->level[i];
        uint32_t size[2];

        for (int axis = 0; axis < 2; axis++) {
            level->axis[axis] = derive_axis(t, axis, i);
            size[axis] = level->axis[axis].last + 1 +
                         2 * level->axis[axis].border;
        }
        if (!vgx_texture_may_start(t->level[i], size[0], size[1])) {
            return vgx_bad_field(raster, &t->level[i]);
        }
        if (!vgx_surface_get(raster->pages, raster->core, t->level[i],
                             size[0], size[1], false, &level->surface)) {
            return false;
        }
    }
    return true;
}

/* The cache keeps all its tables in one array. */
static void join_levels(VgxSampler *sampler)
{
    sampler->pages = sampler->level[0].surface.pages;
    for (unsigned i = 1; i < sampler->levels; i++) {
        sampler->pages = MIN(sampler->pages, sampler->level[i].surface.pages);
    }
    for (unsigned i = 0; i < sampler->levels; i++) {
        sampler->start[i] = sampler->level[i].surface.pages - sampler->pages;
    }
}

static void derive_sampler(const struct vgx_texture_state *t,
                           VgxSampler *sampler)
{
    for (int axis = 0; axis < 2; axis++) {
        uint32_t wrap = wrap_mode(t, axis);

        sampler->repeat[axis] = wrap == VGX_WRAP_REPEAT;
        sampler->border_color_at[axis] = wrap == VGX_WRAP_CLAMP && !t->border;
        sampler->extent[axis] = 1 << t->size_log2[axis];
    }
    if (t->target == VGX_TEXTURE_1D) {
        sampler->extent[1] = 0;
    }
    /* The filters alternate between nearest and linear within a level. */
    sampler->mag_linear = t->mag_filter % 2;
    sampler->min_linear = t->min_filter % 2;
    sampler->mipmap = t->min_filter / 2;
    sampler->needs_lod = t->min_filter != t->mag_filter;
    sampler->plain = sampler->mag_linear && sampler->min_linear && !t->border &&
                     !sampler->border_color_at[0] &&
                     !sampler->border_color_at[1];
    /* Section 3.8.2. */
    sampler->mag_limit = sampler->mag_linear && !sampler->min_linear &&
                         sampler->mipmap ? VGX_WEIGHT_ONE / 2 : 0;
    sampler->levels = sampler->mipmap ?
                      MAX(t->size_log2[0], t->size_log2[1]) + 1 : 1;
    sampler->base_format = t->base_format;
    sampler->border_color = vgx_to_texel(vgx_pack_color(t->border_color),
                                         t->base_format);
    sampler->env_mode = t->env_mode;
    sampler->env_color = vgx_pack_color(t->env_color);
}

bool vgx_prepare_textures(VgxRaster *raster)
{
    raster->samplers = 0;
    raster->unchecked |= VGX_DIRTY_TEXTURE;
    for (unsigned unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++) {
        const struct vgx_texture_state *t = &raster->state->texture[unit];
        VgxSampler *sampler = &raster->sampler[raster->samplers];

        if (t->target == VGX_TEXTURE_OFF) {
            continue;
        }
        if (!check_unit(raster, t)) {
            return false;
        }
        sampler->unit = unit;
        derive_sampler(t, sampler);
        if (!map_levels(raster, t, sampler)) {
            return false;
        }
        join_levels(sampler);
        raster->samplers++;
    }
    return true;
}
