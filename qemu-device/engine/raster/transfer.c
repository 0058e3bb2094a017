/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pixel transfer operations (section 3.6.4). */
#include "engine/raster/transfer.h"

#define PIXEL_FLAGS (VGX_PIXEL_MAP_COLOR | VGX_PIXEL_MAP_STENCIL)
/* In the state's scales and biases. */
#define DEPTH_CHANNEL 4

void vgx_transfer_init_identity(VgxTransfer *transfer, VgxCore *core)
{
    transfer->core = core;
    transfer->state = NULL;
    transfer->format = VGX_IMAGE_RGBA;
    transfer->identity = true;
    transfer->mapped = false;
}

static bool load_maps(VgxTransfer *transfer, VgxRaster *raster, unsigned first,
                      unsigned count)
{
    transfer->mapped = true;
    transfer->identity = false;
    for (unsigned i = 0; i < count; i++) {
        const uint32_t *size = &transfer->state->map_size[first + i];

        if (*size > VGX_MAX_PIXEL_MAP ||
            (first < VGX_PIXEL_MAP_R_TO_R && (*size & (*size - 1)))) {
            return vgx_bad_field(raster, size);
        }
        transfer->map_size[i] = MAX(*size, 1);
        transfer->map[i][0] = 0;
        if (*size && !vgx_read(raster->core, transfer->state->maps +
                               (first + i) * sizeof(transfer->map[i]),
                               transfer->map[i], *size * sizeof(float))) {
            return false;
        }
    }
    return true;
}

static bool scales(const struct vgx_pixel_state *state, int channel)
{
    return state->scale[channel] != 1 || state->bias[channel] != 0;
}

bool vgx_transfer_init(VgxTransfer *transfer, VgxRaster *raster,
                       uint32_t format)
{
    const struct vgx_pixel_state *state = &raster->state->pixel;

    if (state->flags & ~PIXEL_FLAGS) {
        return vgx_bad_field(raster, &state->flags);
    }
    vgx_transfer_init_identity(transfer, raster->core);
    transfer->state = state;
    transfer->format = format;
    switch (format) {
    case VGX_IMAGE_COLOR_INDEX:
        return load_maps(transfer, raster, VGX_PIXEL_MAP_I_TO_R, 4);
    case VGX_IMAGE_STENCIL:
        transfer->identity = !state->index_shift && !state->index_offset;
        return !(state->flags & VGX_PIXEL_MAP_STENCIL) ||
               load_maps(transfer, raster, VGX_PIXEL_MAP_S_TO_S, 1);
    case VGX_IMAGE_DEPTH:
        transfer->identity = !scales(state, DEPTH_CHANNEL);
        return true;
    default:
        for (int c = 0; c < 4; c++) {
            transfer->identity &= !scales(state, c);
        }
        return !(state->flags & VGX_PIXEL_MAP_COLOR) ||
               load_maps(transfer, raster, VGX_PIXEL_MAP_R_TO_R, 4);
    }
}

/* The low 32 bits of the integer part. */
static uint32_t to_index(double value)
{
    return (int64_t)floor(vgx_limit(value, -0x1p62, 0x1p62));
}

static void transfer_indices(const VgxTransfer *transfer, VgxGroups *groups,
                             uint32_t count)
{
    const struct vgx_pixel_state *state = transfer->state;
    double shift = ldexp(1, MIN(MAX(state->index_shift, -64), 64));

    for (uint32_t i = 0; i < count; i++) {
        uint32_t index = to_index(groups->value[0][i] * shift) +
                         (uint32_t)state->index_offset;

        if (transfer->format == VGX_IMAGE_COLOR_INDEX) {
            for (int c = 0; c < 4; c++) {
                groups->value[c][i] =
                    transfer->map[c][index & (transfer->map_size[c] - 1)];
            }
            continue;
        }
        if (transfer->mapped) {
            index &= transfer->map_size[0] - 1;
            index = to_index(transfer->map[0][index] + 0.5);
        }
        groups->value[0][i] = (int32_t)index;
    }
}

static void transfer_channel(const VgxTransfer *transfer, int channel,
                             double *value, uint32_t count)
{
    double scale = transfer->state->scale[channel];
    double bias = transfer->state->bias[channel];

    for (uint32_t i = 0; i < count; i++) {
        value[i] = value[i] * scale + bias;
        if (transfer->mapped) {
            uint32_t last = transfer->map_size[channel] - 1;
            uint32_t entry = vgx_limit(value[i], 0, 1) * last + 0.5;

            value[i] = transfer->map[channel][entry];
        }
    }
}

/* Afterwards a stencil index is a whole number that fits 32 bits. */
static void transfer_groups(const VgxTransfer *transfer, VgxGroups *groups,
                            uint32_t count)
{
    if (vgx_is_index(transfer->format)) {
        transfer_indices(transfer, groups, count);
    } else if (transfer->identity) {
        return;
    } else if (transfer->format == VGX_IMAGE_DEPTH) {
        transfer_channel(transfer, DEPTH_CHANNEL, groups->value[0], count);
    } else {
        for (int c = 0; c < 4; c++) {
            transfer_channel(transfer, c, groups->value[c], count);
        }
    }
}

static void to_groups(uint32_t format, const uint32_t *pixels, uint32_t count,
                      VgxGroups *groups)
{
    for (uint32_t i = 0; i < count; i++) {
        if (format == VGX_IMAGE_STENCIL) {
            groups->value[0][i] = pixels[i] & VGX_STENCIL_BITS;
        } else if (format == VGX_IMAGE_DEPTH) {
            groups->value[0][i] = (double)(pixels[i] >> VGX_DEPTH_SHIFT) /
                                  VGX_DEPTH_MAX;
        } else {
            for (int c = 0; c < 4; c++) {
                groups->value[c][i] = (pixels[i] >> 8 * c & 0xff) / 255.0;
            }
        }
    }
}

static void to_pixels(uint32_t format, const VgxGroups *groups, uint32_t count,
                      uint32_t *pixels)
{
    for (uint32_t i = 0; i < count; i++) {
        double first = groups->value[0][i];

        if (format == VGX_IMAGE_STENCIL) {
            pixels[i] = (int32_t)first & VGX_STENCIL_BITS;
        } else if (format == VGX_IMAGE_DEPTH) {
            pixels[i] = vgx_to_fixed(first, VGX_DEPTH_MAX) << VGX_DEPTH_SHIFT;
        } else {
            pixels[i] = 0;
            for (int c = 0; c < 4; c++) {
                pixels[i] |= vgx_to_fixed(groups->value[c][i], 0xff) << 8 * c;
            }
        }
    }
}

static bool keeps_bytes(const VgxTransfer *transfer,
                        const struct vgx_image *image)
{
    return transfer->identity && vgx_is_color(image->format) &&
           (image->type == VGX_TYPE_UBYTE || vgx_is_packed(image->type));
}

static VgxStretch chunk_of(VgxStretch at, uint32_t done)
{
    return (VgxStretch){ at.x + done, at.y, MIN(at.count - done, VGX_CHUNK) };
}

bool vgx_transfer_load(const VgxTransfer *transfer,
                       const struct vgx_image *image, VgxStretch at,
                       uint32_t *pixels)
{
    VgxGroups groups;

    if (transfer->identity && vgx_is_bytes(image) &&
        image->format == VGX_IMAGE_RGBA) {
        return vgx_read(transfer->core,
                        vgx_image_row(image, at.y) + at.x * sizeof(*pixels),
                        pixels, at.count * sizeof(*pixels));
    }
    for (uint32_t i = 0; i < at.count; i += VGX_CHUNK) {
        VgxStretch chunk = chunk_of(at, i);

        if (keeps_bytes(transfer, image)) {
            if (!vgx_unpack_bytes(transfer->core, image, chunk, pixels + i)) {
                return false;
            }
            continue;
        }
        if (!vgx_unpack(transfer->core, image, chunk, &groups)) {
            return false;
        }
        transfer_groups(transfer, &groups, chunk.count);
        to_pixels(transfer->format, &groups, chunk.count, pixels + i);
    }
    return true;
}

bool vgx_transfer_store(const VgxTransfer *transfer,
                        const struct vgx_image *image, VgxStretch at,
                        const uint32_t *pixels)
{
    VgxGroups groups;

    for (uint32_t i = 0; i < at.count; i += VGX_CHUNK) {
        VgxStretch chunk = chunk_of(at, i);

        if (keeps_bytes(transfer, image) && !vgx_is_luminance(image->format)) {
            if (!vgx_pack_bytes(transfer->core, image, chunk, pixels + i)) {
                return false;
            }
            continue;
        }
        to_groups(transfer->format, pixels + i, chunk.count, &groups);
        transfer_groups(transfer, &groups, chunk.count);
        if (!vgx_pack(transfer->core, image, chunk, &groups)) {
            return false;
        }
    }
    return true;
}

void vgx_transfer_pixels(const VgxTransfer *transfer, uint32_t *pixels,
                         uint32_t count)
{
    VgxGroups groups;

    for (uint32_t i = 0; i < count && !transfer->identity; i += VGX_CHUNK) {
        uint32_t part = MIN(count - i, VGX_CHUNK);

        to_groups(transfer->format, pixels + i, part, &groups);
        transfer_groups(transfer, &groups, part);
        to_pixels(transfer->format, &groups, part, pixels + i);
    }
}
