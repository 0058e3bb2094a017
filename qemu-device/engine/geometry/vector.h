/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Linear algebra on eight vertices at a time. */
#ifndef VGX_VECTOR_H
#define VGX_VECTOR_H

#include "engine/fetch/fetch.h"

typedef struct VgxVec3 {
    VgxFloats x, y, z;
} VgxVec3;

typedef struct VgxVec4 {
    VgxFloats x, y, z, w;
} VgxVec4;

VGX_INLINE VgxVec3 v3_load(VgxColumn *columns, size_t slot)
{
    return (VgxVec3) {
        vf_load(columns[0] + slot), vf_load(columns[1] + slot),
        vf_load(columns[2] + slot)
    };
}

VGX_INLINE VgxVec4 v4_load(VgxColumn *columns, size_t slot)
{
    return (VgxVec4) {
        vf_load(columns[0] + slot), vf_load(columns[1] + slot),
        vf_load(columns[2] + slot), vf_load(columns[3] + slot)
    };
}

VGX_INLINE void v4_store(VgxColumn *columns, size_t slot, VgxVec4 v)
{
    vf_store(columns[0] + slot, v.x);
    vf_store(columns[1] + slot, v.y);
    vf_store(columns[2] + slot, v.z);
    vf_store(columns[3] + slot, v.w);
}

VGX_INLINE VgxVec3 v3_splat(const float v[3])
{
    return (VgxVec3) { vf_splat(v[0]), vf_splat(v[1]), vf_splat(v[2]) };
}

VGX_INLINE VgxVec3 v3_add(VgxVec3 a, VgxVec3 b)
{
    return (VgxVec3) { a.x + b.x, a.y + b.y, a.z + b.z };
}

VGX_INLINE VgxVec3 v3_sub(VgxVec3 a, VgxVec3 b)
{
    return (VgxVec3) { a.x - b.x, a.y - b.y, a.z - b.z };
}

VGX_INLINE VgxVec3 v3_mul(VgxVec3 a, VgxVec3 b)
{
    return (VgxVec3) { a.x * b.x, a.y * b.y, a.z * b.z };
}

VGX_INLINE VgxVec3 v3_scale(VgxVec3 v, VgxFloats by)
{
    return (VgxVec3) { v.x * by, v.y * by, v.z * by };
}

VGX_INLINE VgxFloats v3_dot(VgxVec3 a, VgxVec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* One over a length, or zero, so that a zero vector stays what it is. */
VGX_INLINE VgxFloats vf_inverse_length(VgxFloats length)
{
    return vf_select(length > 0.0f, 1.0f / length, vf_splat(0.0f));
}

VGX_INLINE VgxVec3 v3_normalize(VgxVec3 v)
{
    return v3_scale(v, vf_inverse_length(vf_sqrt(v3_dot(v, v))));
}

VGX_INLINE VgxFloats v4_dot(const float plane[4], VgxVec4 v)
{
    return v.x * plane[0] + v.y * plane[1] + v.z * plane[2] + v.w * plane[3];
}

VGX_INLINE VgxVec4 v4_transform(const float m[16], VgxVec4 v)
{
    return (VgxVec4) {
        v.x * m[0] + v.y * m[4] + v.z * m[8] + v.w * m[12],
        v.x * m[1] + v.y * m[5] + v.z * m[9] + v.w * m[13],
        v.x * m[2] + v.y * m[6] + v.z * m[10] + v.w * m[14],
        v.x * m[3] + v.y * m[7] + v.z * m[11] + v.w * m[15],
    };
}

#endif
