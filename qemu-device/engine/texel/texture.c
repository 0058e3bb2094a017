/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checking views and samplers. */
#include "engine/texel/texture.h"

#define SAMPLER_FLAGS (2 * VGX_SAMPLER_SEAMLESS - 1)

static const struct {
    uint8_t axes;
    uint16_t height, depth;     /* at most */
} shapes[] = {
    [VGX_VIEW_1D] = { 1, 1, 1 },
    [VGX_VIEW_2D] = { 2, VGX_MAX_IMAGE_SIDE, 1 },
    [VGX_VIEW_3D] = { 3, VGX_MAX_IMAGE_SIDE, VGX_MAX_IMAGE_DEPTH },
    [VGX_VIEW_CUBE] = { 2, VGX_MAX_IMAGE_SIDE, VGX_CUBE_FACES },
    [VGX_VIEW_1D_ARRAY] = { 1, 1, VGX_MAX_IMAGE_DEPTH },
    [VGX_VIEW_2D_ARRAY] = { 2, VGX_MAX_IMAGE_SIDE, VGX_MAX_IMAGE_DEPTH },
    [VGX_VIEW_BUFFER] = { 1, 1, 1 },
};

static bool view_is_valid(const struct vgx_view *view)
{
    const uint16_t *size = view->size;

    if (view->shape >= VGX_COUNT(shapes) ||
        (view->shape == VGX_VIEW_CUBE &&
         (size[0] != size[1] || size[2] != VGX_CUBE_FACES))) {
        return false;
    }
    if (view->shape != VGX_VIEW_BUFFER ? view->texels :
        !view->texels || view->texels > VGX_MAX_BUFFER_TEXELS ||
        view->last_level) {
        return false;
    }
    return size[0] && size[0] <= VGX_MAX_IMAGE_SIDE &&
           size[1] && size[1] <= shapes[view->shape].height &&
           size[2] && size[2] <= shapes[view->shape].depth &&
           view->first_level <= view->last_level &&
           view->last_level < VGX_MAX_IMAGE_LEVELS &&
           vgx_is_zero(view->reserved, sizeof(view->reserved));
}

static bool sampler_is_valid(const struct vgx_sampler *sampler)
{
    const uint8_t *mode = sampler->address_mode;

    return !(sampler->flags & ~SAMPLER_FLAGS) &&
           (mode[0] | mode[1] | mode[2]) < 2 * VGX_ADDRESS_MIRROR &&
           sampler->compare <= VGX_ALWAYS &&
           sampler->anisotropy <= VGX_MAX_ANISOTROPY &&
           vgx_is_zero(sampler->reserved, sizeof(sampler->reserved));
}

/*
 * Returns the bytes up to the end of the last texel. With a pitch that is
 * shorter than a row, that need not be in the last level.
 */
static uint64_t lay_out(VgxTexture *texture, const struct vgx_view *view)
{
    struct vgx_level level = { 0 };
    uint64_t extent = 0;

    for (unsigned i = 0; i <= view->last_level; i++) {
        vgx_next_level(view, i, &level);
        if (i >= view->first_level) {
            texture->level[texture->levels++] = (VgxImageLevel){
                .size = { level.size[0], level.size[1], level.size[2] },
                .offset = (view->plane.address & VGX_PAGE_MASK) + level.offset,
                .pitch = level.pitch,
                .layer_pitch = level.layer_pitch,
            };
            extent = MAX(extent, level.offset + level.row_bytes +
                                 level.layer_pitch * level.size[2] -
                                 level.pitch);
        }
    }
    return extent;
}

static void take_sampler(VgxTexture *texture, const struct vgx_sampler *given)
{
    struct vgx_sampler *sampler = &texture->sampler;
    unsigned number = texture->format.number;

    *sampler = *given;
    texture->filtered_levels = given->flags & VGX_SAMPLER_MIPMAP ?
                               texture->levels : 1;
    texture->seamless = texture->shape == VGX_VIEW_CUBE &&
                        (given->flags & VGX_SAMPLER_SEAMLESS);
    if (texture->seamless) {
        memset(sampler->address_mode, VGX_ADDRESS_CLAMP_TO_EDGE,
               sizeof(sampler->address_mode));
    }
    if (vgx_is_integer(&texture->format)) {
        sampler->anisotropy = 0;
        return;
    }
    for (int c = 0; c < 4 && number != VGX_NUMBER_FLOAT; c++) {
        sampler->border[c] = vgx_limit(given->border[c],
                                       number == VGX_NUMBER_SNORM ? -1 : 0, 1);
    }
}

static bool is_plain(const VgxTexture *texture)
{
    const uint32_t linear = VGX_SAMPLER_MIN_LINEAR | VGX_SAMPLER_MAG_LINEAR;
    const struct vgx_sampler *sampler = &texture->sampler;

    return texture->in_bytes && texture->shape == VGX_VIEW_2D &&
           texture->aligned && texture->format.layout == VGX_LAYOUT_8_8_8_8 &&
           !(sampler->flags & VGX_SAMPLER_IN_TEXELS) &&
           (sampler->address_mode[0] | sampler->address_mode[1]) <
           VGX_ADDRESS_MIRROR &&
           (!texture->needs_lod || (sampler->flags & linear) == linear);
}

static void choose_paths(VgxTexture *texture)
{
    uint32_t flags = texture->sampler.flags;
    bool linear = flags & (VGX_SAMPLER_MIN_LINEAR | VGX_SAMPLER_MAG_LINEAR);

    texture->needs_lod = texture->filtered_levels > 1 ||
        !(flags & VGX_SAMPLER_MIN_LINEAR) != !(flags & VGX_SAMPLER_MAG_LINEAR);
    texture->in_bytes = texture->format.plain_bytes && texture->axes <= 2 &&
                        !(flags & VGX_SAMPLER_COMPARE);
    for (unsigned i = 0; i < texture->axes; i++) {
        unsigned mode = texture->sampler.address_mode[i] & ~VGX_ADDRESS_MIRROR;

        if (mode == VGX_ADDRESS_CLAMP_TO_BORDER ||
            (mode == VGX_ADDRESS_CLAMP && linear)) {
            texture->in_bytes = false;
        }
    }
    texture->plain = is_plain(texture);
    for (unsigned i = 0; texture->plain && i < texture->levels; i++) {
        texture->start[i] = texture->level[i].offset / 4;
        texture->pitch[i] = texture->level[i].pitch / 4;
    }
}

bool vgx_texture_init(VgxTexture *texture, const struct vgx_texture *given,
                      uint32_t *bytes)
{
    const struct vgx_view *view = &given->view;
    unsigned size;
    uint64_t extent;

    texture->shape = view->shape;
    texture->sampler.anisotropy = 0;
    texture->needs_lod = false;
    texture->plain = false;
    texture->sheet.pairs = NULL;
    *bytes = 0;
    if (view->shape == VGX_VIEW_NONE) {
        return true;
    }
    if (!view_is_valid(view) || !sampler_is_valid(&given->sampler) ||
        !vgx_format_init(&texture->format, view->plane.format)) {
        return false;
    }
    texture->axes = shapes[view->shape].axes;
    texture->layered = texture->axes < 3 && shapes[view->shape].depth > 1;
    texture->levels = 0;
    extent = lay_out(texture, view);
    take_sampler(texture, &given->sampler);
    size = texture->format.bytes;
    texture->aligned = !(size & (size - 1)) &&
                       (view->plane.address | view->plane.pitch) % size == 0;
    choose_paths(texture);
    *bytes = extent;
    return extent <= VGX_MAX_IMAGE_BYTES;
}

bool vgx_texture_prepare(VgxTexture *texture, const struct vgx_texture *given,
                         uint64_t origin, VgxPageCache *cache, VgxCore *core)
{
    uint32_t bytes;

    if (!vgx_texture_init(texture, given, &bytes)) {
        return vgx_fault(core, VGX_FAULT_ARGUMENT, origin);
    }
    if (!bytes) {
        return true;
    }
    texture->pages = vgx_pages_of(cache, core, given->view.plane.address, bytes,
                                  false);
    return texture->pages;
}
