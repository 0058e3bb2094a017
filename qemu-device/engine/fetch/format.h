/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The sizes of attribute values. */
#ifndef VGX_FORMAT_H
#define VGX_FORMAT_H

#include "engine/core.h"
#include "uapi/vgx_math.h"

/* Four doubles. */
#define VGX_MAX_VALUE_BYTES 32

static inline unsigned vgx_format_bytes(uint32_t format)
{
    return vgx_type_size(VGX_FORMAT_TYPE(format)) * VGX_FORMAT_SIZE(format);
}

#endif
