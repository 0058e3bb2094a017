/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Unpacks and packs the pixels of images. */
#include <string.h>

#include "engine/raster/image.h"
#include "engine/raster/packed.h"

#define IMAGE_FLAGS (VGX_IMAGE_SWAP_BYTES | VGX_IMAGE_LSB_FIRST)
#define MAX_GROUP_BYTES 16

enum { R, G, B, A, L };

static const struct Format {
    uint8_t elements;
    uint8_t channel[4];
} formats[] = {
    [VGX_IMAGE_COLOR_INDEX] = { 1, { R } },
    [VGX_IMAGE_STENCIL] = { 1, { R } },
    [VGX_IMAGE_DEPTH] = { 1, { R } },
    [VGX_IMAGE_RED] = { 1, { R } },
    [VGX_IMAGE_GREEN] = { 1, { G } },
    [VGX_IMAGE_BLUE] = { 1, { B } },
    [VGX_IMAGE_ALPHA] = { 1, { A } },
    [VGX_IMAGE_RGB] = { 3, { R, G, B } },
    [VGX_IMAGE_RGBA] = { 4, { R, G, B, A } },
    [VGX_IMAGE_LUMINANCE] = { 1, { L } },
    [VGX_IMAGE_LUMINANCE_ALPHA] = { 2, { L, A } },
    [VGX_IMAGE_BGR] = { 3, { B, G, R } },
    [VGX_IMAGE_BGRA] = { 4, { B, G, R, A } },
};

static bool type_suits(uint32_t type, uint32_t format)
{
    if (vgx_is_packed(type)) {
        return vgx_packed_components(type) == formats[format].elements;
    }
    return type == VGX_TYPE_BITMAP ? vgx_is_index(format) :
                                     type <= VGX_TYPE_FLOAT;
}

bool vgx_image_check(VgxCore *core, const struct vgx_image *image)
{
    bool bitmap = image->type == VGX_TYPE_BITMAP;

    if (image->width > VGX_MAX_IMAGE_SIZE ||
        image->height > VGX_MAX_IMAGE_SIZE ||
        image->format >= VGX_COUNT(formats) ||
        !type_suits(image->type, image->format) ||
        image->first_bit > (bitmap ? 7 : 0) ||
        (image->flags & ~IMAGE_FLAGS) || image->reserved) {
        return vgx_bad_argument(core);
    }
    return true;
}

static size_t group_bytes(const struct vgx_image *image)
{
    if (vgx_is_packed(image->type)) {
        return vgx_packed_bytes(image->type);
    }
    return (size_t)formats[image->format].elements * vgx_type_size(image->type);
}

static uint64_t address_of(const struct vgx_image *image, VgxStretch at)
{
    return vgx_image_row(image, at.y) + at.x * group_bytes(image);
}

static bool is_signed(uint32_t type)
{
    return type == VGX_TYPE_BYTE || type == VGX_TYPE_SHORT ||
           type == VGX_TYPE_INT;
}

/* The greatest value of an integer type, were it unsigned. */
static uint32_t all_ones(uint32_t type)
{
    return (1ULL << 8 * MIN(vgx_type_size(type), 4)) - 1;
}

static void swap_bytes(const struct vgx_image *image, uint8_t *data,
                       size_t bytes)
{
    size_t size = vgx_type_size(image->type);

    if (!(image->flags & VGX_IMAGE_SWAP_BYTES)) {
        return;
    }
    for (size_t i = 0; i < bytes; i += size) {
        for (size_t low = i, high = i + size - 1; low < high; low++, high--) {
            uint8_t byte = data[low];

            data[low] = data[high];
            data[high] = byte;
        }
    }
}

static double element(const void *data, uint32_t type, size_t i)
{
    switch (type) {
    case VGX_TYPE_BYTE:
        return ((const int8_t *)data)[i];
    case VGX_TYPE_UBYTE:
        return ((const uint8_t *)data)[i];
    case VGX_TYPE_SHORT:
        return ((const int16_t *)data)[i];
    case VGX_TYPE_USHORT:
        return ((const uint16_t *)data)[i];
    case VGX_TYPE_INT:
        return ((const int32_t *)data)[i];
    case VGX_TYPE_UINT:
        return ((const uint32_t *)data)[i];
    default:
        return ((const float *)data)[i];
    }
}

/* The bytes that hold a stretch of a bitmap. */
typedef struct Bits {
    uint64_t address;
    size_t size;
    unsigned first, order;
    uint8_t byte[VGX_CHUNK / 8 + 1];
} Bits;

static bool read_bits(VgxCore *core, const struct vgx_image *image,
                      VgxStretch at, Bits *bits)
{
    uint32_t first = image->first_bit + at.x;

    bits->address = vgx_image_row(image, at.y) + first / 8;
    bits->first = first % 8;
    bits->size = (bits->first + at.count + 7) / 8;
    bits->order = image->flags & VGX_IMAGE_LSB_FIRST ? 0 : 7;
    return vgx_read(core, bits->address, bits->byte, bits->size);
}

bool vgx_unpack_bits(VgxCore *core, const struct vgx_image *image,
                     VgxStretch at, uint32_t *out)
{
    Bits bits;

    if (!read_bits(core, image, at, &bits)) {
        return false;
    }
    for (unsigned i = 0, bit = bits.first; i < at.count; i++, bit++) {
        out[i] = bits.byte[bit / 8] >> (bit % 8 ^ bits.order) & 1;
    }
    return true;
}

static bool pack_bits(VgxCore *core, const struct vgx_image *image,
                      VgxStretch at, const double *index)
{
    Bits bits;

    if (!read_bits(core, image, at, &bits)) {
        return false;
    }
    for (unsigned i = 0, bit = bits.first; i < at.count; i++, bit++) {
        unsigned shift = bit % 8 ^ bits.order;

        bits.byte[bit / 8] &= ~(1U << shift);
        bits.byte[bit / 8] |= ((int64_t)index[i] & 1) << shift;
    }
    return vgx_write(core, bits.address, bits.byte, bits.size);
}

static void unpack_elements(const struct vgx_image *image, const void *data,
                            size_t count, VgxGroups *groups)
{
    const struct Format *format = &formats[image->format];
    double scale = 1, offset = 0, range = 1;

    /* Table 2.6. */
    if (!vgx_is_index(image->format) && image->type != VGX_TYPE_FLOAT) {
        offset = is_signed(image->type);
        scale = 1 + offset;
        range = all_ones(image->type);
    }
    for (int c = 0; c < 4 && format->elements < 4; c++) {
        for (size_t i = 0; i < count; i++) {
            groups->value[c][i] = c == A;
        }
    }
    for (size_t e = 0; e < format->elements; e++) {
        double *out = groups->value[format->channel[e] % L];

        for (size_t i = 0; i < count; i++) {
            out[i] = (element(data, image->type, i * format->elements + e) *
                      scale + offset) / range;
        }
        if (format->channel[e] == L) {
            memcpy(groups->value[G], out, count * sizeof(*out));
            memcpy(groups->value[B], out, count * sizeof(*out));
        }
    }
}

bool vgx_unpack(VgxCore *core, const struct vgx_image *image, VgxStretch at,
                VgxGroups *groups)
{
    uint32_t data[VGX_CHUNK * MAX_GROUP_BYTES / 4];

    if (vgx_is_packed(image->type)) {
        return vgx_packed_unpack(core, image, at, groups);
    }
    if (image->type == VGX_TYPE_BITMAP) {
        if (!vgx_unpack_bits(core, image, at, data)) {
            return false;
        }
        for (uint32_t i = 0; i < at.count; i++) {
            groups->value[0][i] = data[i];
        }
        return true;
    }
    if (!vgx_read(core, address_of(image, at), data,
                  at.count * group_bytes(image))) {
        return false;
    }
    swap_bytes(image, (uint8_t *)data, at.count * group_bytes(image));
    unpack_elements(image, data, at.count, groups);
    return true;
}

/* Tables 4.6 and 4.7. The result is in the low bytes. */
static uint32_t final_conversion(const struct vgx_image *image, double value)
{
    bool index = vgx_is_index(image->format);
    uint32_t bits;

    if (!index) {
        value = vgx_limit(value, 0, 1);
    }
    if (image->type == VGX_TYPE_FLOAT) {
        float single = value;

        memcpy(&bits, &single, sizeof(bits));
        return bits;
    }
    bits = all_ones(image->type);
    if (index) {
        return (int64_t)value & bits >> is_signed(image->type);
    }
    return is_signed(image->type) ? value * bits / 2 : value * bits + 0.5;
}

bool vgx_pack(VgxCore *core, const struct vgx_image *image, VgxStretch at,
              const VgxGroups *groups)
{
    const struct Format *format = &formats[image->format];
    /* Each element is stored as four bytes, and the next covers the excess. */
    uint8_t data[VGX_CHUNK * MAX_GROUP_BYTES], *next = data;

    if (vgx_is_packed(image->type)) {
        return vgx_packed_pack(core, image, at, groups);
    }
    if (image->type == VGX_TYPE_BITMAP) {
        return pack_bits(core, image, at, groups->value[0]);
    }
    for (uint32_t i = 0; i < at.count; i++) {
        for (int e = 0; e < format->elements; e++) {
            double value = groups->value[format->channel[e] % L][i];
            uint32_t bits;

            if (format->channel[e] == L) {
                value += groups->value[G][i] + groups->value[B][i];
            }
            bits = final_conversion(image, value);
            memcpy(next, &bits, sizeof(bits));
            next += vgx_type_size(image->type);
        }
    }
    swap_bytes(image, data, next - data);
    return vgx_write(core, address_of(image, at), data, next - data);
}

bool vgx_unpack_bytes(VgxCore *core, const struct vgx_image *image,
                      VgxStretch at, uint32_t *pixels)
{
    static const uint32_t ones[] = { 1, 1 << 8, 1 << 16, 1 << 24, 0x010101 };
    const struct Format *format = &formats[image->format];
    uint32_t spread[4] = { 0 }, missing = VGX_ALPHA_BITS;
    size_t size = at.count * group_bytes(image);
    uint8_t data[VGX_CHUNK * 4 + 3];
    const uint8_t *p = data;

    if (!vgx_is_bytes(image)) {
        return vgx_packed_unpack_bytes(core, image, at, pixels);
    }
    if (!vgx_read(core, address_of(image, at), data, size)) {
        return false;
    }
    memset(data + size, 0, 3);
    for (int e = 0; e < format->elements; e++) {
        spread[e] = ones[format->channel[e]];
        missing &= ~(spread[e] * 0xff);
    }
    for (uint32_t i = 0; i < at.count; i++, p += format->elements) {
        pixels[i] = p[0] * spread[0] | p[1] * spread[1] | p[2] * spread[2] |
                    p[3] * spread[3] | missing;
    }
    return true;
}

bool vgx_pack_bytes(VgxCore *core, const struct vgx_image *image, VgxStretch at,
                    const uint32_t *pixels)
{
    const struct Format *format = &formats[image->format];
    size_t elements = format->elements;
    uint8_t data[VGX_CHUNK * 4];

    if (!vgx_is_bytes(image)) {
        return vgx_packed_pack_bytes(core, image, at, pixels);
    }
    for (size_t e = 0; e < elements; e++) {
        unsigned shift = format->channel[e] % L * 8;

        for (size_t i = 0; i < at.count; i++) {
            data[i * elements + e] = pixels[i] >> shift;
        }
    }
    return vgx_write(core, address_of(image, at), data, at.count * elements);
}
