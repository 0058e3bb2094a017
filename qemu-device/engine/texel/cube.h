/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The faces of a cube (section 3.8.10 of OpenGL 3.3). */
#ifndef VGX_TEXEL_CUBE_H
#define VGX_TEXEL_CUBE_H

#include "engine/texel/texture.h"

/* Which axis each lane looks along, and which way. */
typedef struct VgxFacing {
    VgxInts along_x, along_y;
    VgxInts sign;
} VgxFacing;

VGX_INLINE VgxFloats cube_flip(VgxFloats value, VgxInts sign)
{
    return (VgxFloats)((VgxInts)value ^ sign);
}

VGX_INLINE VgxFacing cube_facing(const VgxFloats v[3])
{
    VgxFloats x = vf_abs(v[0]), y = vf_abs(v[1]), z = vf_abs(v[2]);
    VgxInts along_x = (x >= y) & (x >= z), along_y = ~along_x & (y >= z);
    VgxFloats major = vf_select(along_x, v[0], vf_select(along_y, v[1], v[2]));

    return (VgxFacing){ along_x, along_y, (VgxInts)major & INT32_MIN };
}

VGX_INLINE VgxInts cube_face(const VgxFacing *f)
{
    return (~f->along_x & 4) - (f->along_y & 2) - (f->sign != 0);
}

/* To sc, tc and the magnitude of ma, or their derivatives. */
VGX_INLINE void cube_turn(const VgxFacing *f, VgxFloats v[3])
{
    VgxFloats x = v[0], y = v[1], z = v[2];

    v[0] = vf_select(f->along_x, -cube_flip(z, f->sign),
                     vf_select(f->along_y, x, cube_flip(x, f->sign)));
    v[1] = vf_select(f->along_y, cube_flip(z, f->sign), -y);
    v[2] = cube_flip(vf_select(f->along_x, x, vf_select(f->along_y, y, z)),
                     f->sign);
}

VGX_INLINE void cube_turn_back(const VgxFacing *f, VgxFloats v[3])
{
    VgxFloats s = v[0], t = v[1], major = cube_flip(v[2], f->sign);

    v[0] = vf_select(f->along_x, major,
                     vf_select(f->along_y, s, cube_flip(s, f->sign)));
    v[1] = vf_select(f->along_y, major, -t);
    v[2] = vf_select(f->along_x, -cube_flip(s, f->sign),
                     vf_select(f->along_y, cube_flip(t, f->sign), major));
}

/* Takes a direction to its face, and @change too if there is one. */
static inline VgxInts vgx_choose_face(VgxFloats at[3], VgxFloats (*change)[3])
{
    VgxFacing facing = cube_facing(at);
    VgxFloats inverse;

    cube_turn(&facing, at);
    inverse = 1.0f / at[2];
    for (int axis = 0; change && axis < 2; axis++) {
        VgxFloats *d = change[axis];

        cube_turn(&facing, d);
        d[0] = (d[0] - at[0] * inverse * d[2]) * inverse * 0.5f;
        d[1] = (d[1] - at[1] * inverse * d[2]) * inverse * 0.5f;
    }
    at[0] = at[0] * inverse * 0.5f + 0.5f;
    at[1] = at[1] * inverse * 0.5f + 0.5f;
    return cube_face(&facing);
}

/*
 * Moves texels that lie one step outside their face to its neighbour. Past a
 * corner, one of the two neighbours stands in. The sums are in half texels from
 * the cube's centre, and so exact.
 */
static inline void vgx_cross_edges(const VgxImageLevel *level, VgxInts at[3])
{
    const int32_t *size = level->size;
    VgxInts beside = (at[0] < 0) | (at[0] >= size[0]);
    VgxInts y = vi_select(beside, vi_min(vi_max(at[1], vi_splat(0)),
                                         vi_splat(size[0] - 1)), at[1]);
    VgxInts outside = beside | (y < 0) | (y >= size[0]);
    VgxFacing facing = {
        at[2] < 2, (at[2] & 6) == 2, (VgxInts)((VgxUints)at[2] << 31)
    };
    VgxFloats v[3] = {
        vf_from_ints(2 * at[0] + 1 - size[0]),
        vf_from_ints(2 * y + 1 - size[0]), vf_from_ints(outside + size[0]),
    };

    cube_turn_back(&facing, v);
    facing = cube_facing(v);
    cube_turn(&facing, v);
    for (int i = 0; i < 2; i++) {
        at[i] = vi_min(vi_max((vi_truncate(v[i]) + size[0] - 1) >> 1,
                              vi_splat(0)), vi_splat(size[i] - 1));
    }
    at[2] = cube_face(&facing);
}

#endif
