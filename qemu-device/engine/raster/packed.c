/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The packed pixel types (section 3.6.4 of OpenGL 1.2). */
#include "engine/raster/packed.h"

/* Enough that scaling a field to a byte rounds as a division would. */
#define SCALE_BITS 22

static const struct {
    uint8_t bits[4];            /* of each component, first to last */
    bool reversed;              /* the first is in the lowest bits */
} types[] = {
    [VGX_TYPE_UBYTE_3_3_2] = { { 3, 3, 2 }, false },
    [VGX_TYPE_USHORT_4_4_4_4] = { { 4, 4, 4, 4 }, false },
    [VGX_TYPE_USHORT_5_5_5_1] = { { 5, 5, 5, 1 }, false },
    [VGX_TYPE_UINT_8_8_8_8] = { { 8, 8, 8, 8 }, false },
    [VGX_TYPE_UINT_10_10_10_2] = { { 10, 10, 10, 2 }, false },
    [VGX_TYPE_UBYTE_2_3_3_REV] = { { 3, 3, 2 }, true },
    [VGX_TYPE_USHORT_5_6_5] = { { 5, 6, 5 }, false },
    [VGX_TYPE_USHORT_5_6_5_REV] = { { 5, 6, 5 }, true },
    [VGX_TYPE_USHORT_4_4_4_4_REV] = { { 4, 4, 4, 4 }, true },
    [VGX_TYPE_USHORT_1_5_5_5_REV] = { { 5, 5, 5, 1 }, true },
    [VGX_TYPE_UINT_8_8_8_8_REV] = { { 8, 8, 8, 8 }, true },
    [VGX_TYPE_UINT_2_10_10_10_REV] = { { 10, 10, 10, 2 }, true },
};

/* Where a channel lies in a value. Its maximum is zero if it is missing. */
typedef struct Field {
    uint32_t shift, max;
} Field;

static Field field_of(const struct vgx_image *image, unsigned channel)
{
    bool blue_first = image->format == VGX_IMAGE_BGR ||
                      image->format == VGX_IMAGE_BGRA;
    unsigned component = blue_first && channel < 3 ? 2 - channel : channel;
    const uint8_t *bits = types[image->type].bits;
    unsigned before = 0;

    for (unsigned i = 0; i < component; i++) {
        before += bits[i];
    }
    return (Field){
        .shift = types[image->type].reversed ? before :
                 8 * vgx_packed_bytes(image->type) - before - bits[component],
        .max = (1U << bits[component]) - 1,
    };
}

typedef union Narrow {
    uint8_t u8[VGX_CHUNK];
    uint16_t u16[VGX_CHUNK];
    uint32_t u32[VGX_CHUNK];
} Narrow;

static uint32_t in_order(const struct vgx_image *image, uint32_t value,
                         size_t size)
{
    return image->flags & VGX_IMAGE_SWAP_BYTES ?
           __builtin_bswap32(value) >> (32 - 8 * size) : value;
}

static bool read_values(VgxCore *core, const struct vgx_image *image,
                        VgxStretch at, uint32_t *values)
{
    size_t size = vgx_packed_bytes(image->type);
    Narrow data;

    if (!vgx_read(core, vgx_image_row(image, at.y) + at.x * size, &data,
                  at.count * size)) {
        return false;
    }
    for (uint32_t i = 0; i < at.count; i++) {
        values[i] = in_order(image, size == 4 ? data.u32[i] :
                             size == 2 ? data.u16[i] : data.u8[i], size);
    }
    return true;
}

static bool write_values(VgxCore *core, const struct vgx_image *image,
                         VgxStretch at, const uint32_t *values)
{
    size_t size = vgx_packed_bytes(image->type);
    Narrow data;

    for (uint32_t i = 0; i < at.count; i++) {
        uint32_t value = in_order(image, values[i], size);

        if (size == 4) {
            data.u32[i] = value;
        } else if (size == 2) {
            data.u16[i] = value;
        } else {
            data.u8[i] = value;
        }
    }
    return vgx_write(core, vgx_image_row(image, at.y) + at.x * size, &data,
                     at.count * size);
}

bool vgx_packed_unpack(VgxCore *core, const struct vgx_image *image,
                       VgxStretch at, VgxGroups *groups)
{
    uint32_t values[VGX_CHUNK];

    if (!read_values(core, image, at, values)) {
        return false;
    }
    for (unsigned c = 0; c < 4; c++) {
        Field f = field_of(image, c);

        for (uint32_t i = 0; i < at.count; i++) {
            groups->value[c][i] =
                f.max ? (double)(values[i] >> f.shift & f.max) / f.max : 1;
        }
    }
    return true;
}

bool vgx_packed_pack(VgxCore *core, const struct vgx_image *image,
                     VgxStretch at, const VgxGroups *groups)
{
    uint32_t values[VGX_CHUNK] = { 0 };

    for (unsigned c = 0; c < 4; c++) {
        Field f = field_of(image, c);

        for (uint32_t i = 0; i < at.count; i++) {
            values[i] |= (uint32_t)(vgx_limit(groups->value[c][i], 0, 1) *
                                    f.max + 0.5) << f.shift;
        }
    }
    return write_values(core, image, at, values);
}

bool vgx_packed_unpack_bytes(VgxCore *core, const struct vgx_image *image,
                             VgxStretch at, uint32_t *pixels)
{
    uint32_t values[VGX_CHUNK], scale[4], missing = 0;
    Field f[4];

    if (!read_values(core, image, at, values)) {
        return false;
    }
    for (unsigned c = 0; c < 4; c++) {
        f[c] = field_of(image, c);
        scale[c] = f[c].max ? (0xffU << SCALE_BITS) / f[c].max : 0;
        missing |= f[c].max ? 0 : 0xffU << 8 * c;
    }
    for (uint32_t i = 0; i < at.count; i++) {
        uint32_t pixel = missing;

#pragma GCC unroll 4
        for (unsigned c = 0; c < 4; c++) {
            uint32_t scaled = (values[i] >> f[c].shift & f[c].max) * scale[c];

            pixel |= (scaled + (1U << (SCALE_BITS - 1))) >> SCALE_BITS << 8 * c;
        }
        pixels[i] = pixel;
    }
    return true;
}

bool vgx_packed_pack_bytes(VgxCore *core, const struct vgx_image *image,
                           VgxStretch at, const uint32_t *pixels)
{
    uint32_t values[VGX_CHUNK] = { 0 };

    for (unsigned c = 0; c < 4; c++) {
        Field f = field_of(image, c);

        for (uint32_t i = 0; i < at.count; i++) {
            values[i] |= ((pixels[i] >> 8 * c & 0xff) * f.max + 127) / 255 <<
                         f.shift;
        }
    }
    return write_values(core, image, at, values);
}
