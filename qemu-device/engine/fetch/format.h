/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Converting one value at a time. convert.c does the same eight at a time. */
#ifndef VGX_FORMAT_H
#define VGX_FORMAT_H

#include <string.h>

#include "engine/core.h"

/* Four doubles. */
#define VGX_MAX_VALUE_BYTES 32

static inline unsigned vgx_format_bytes(uint32_t format)
{
    return vgx_type_size(VGX_FORMAT_TYPE(format)) * VGX_FORMAT_SIZE(format);
}

/* What a component is when a format does not name it. */
static inline float vgx_default_component(unsigned component)
{
    return component == 3 ? 1.0f : 0.0f;
}

#define VGX_LOAD(type, bytes) ({ \
    type loaded_; \
    memcpy(&loaded_, bytes, sizeof(loaded_)); \
    loaded_; \
})

/* Table 2.6 of the GL specification, if @format is normalised. */
static inline float vgx_decode_component(uint32_t format, const uint8_t *bytes)
{
    bool scale = format & VGX_FORMAT_NORMALIZED;
    float c;

    switch (VGX_FORMAT_TYPE(format)) {
    case VGX_TYPE_BYTE:
        c = VGX_LOAD(int8_t, bytes);
        return scale ? (c + 0.5f) / 127.5f : c;
    case VGX_TYPE_UBYTE:
        c = *bytes;
        return scale ? c / 255.0f : c;
    case VGX_TYPE_SHORT:
        c = VGX_LOAD(int16_t, bytes);
        return scale ? (c + 0.5f) / 32767.5f : c;
    case VGX_TYPE_USHORT:
        c = VGX_LOAD(uint16_t, bytes);
        return scale ? c / 65535.0f : c;
    case VGX_TYPE_INT:
        c = (float)VGX_LOAD(int32_t, bytes);
        return scale ? (c + 0.5f) / 0x1p31f : c;
    case VGX_TYPE_UINT:
        c = (float)VGX_LOAD(uint32_t, bytes);
        return scale ? c / 0x1p32f : c;
    case VGX_TYPE_FLOAT:
        return VGX_LOAD(float, bytes);
    default:
        return (float)VGX_LOAD(double, bytes);
    }
}

/* Converts packed components, and supplies the missing ones. */
static inline void vgx_decode_value(uint32_t format, const uint8_t *bytes,
                                    float value[4])
{
    size_t step = vgx_type_size(VGX_FORMAT_TYPE(format));

    for (unsigned c = 0; c < 4; c++) {
        value[c] = c < VGX_FORMAT_SIZE(format) ?
                   vgx_decode_component(format, bytes + c * step) :
                   vgx_default_component(c);
    }
}

#endif
