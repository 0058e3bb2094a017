/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: texture lookups of programs (section 3.8.8 of OpenGL 2.1). Most
 * textures are plain bytes with no border, and are filtered as integers.
 */
#include "engine/texel/cube.h"
#include "engine/texel/footprint.h"

/* Where eight lanes look. */
typedef struct Point {
    VgxFloats at[3];
    VgxInts face;               /* or the layer */
    VgxFloats reference;
    /* An offset counts a level's own texels, so @at is not yet folded then. */
    VgxInts offset[3];
    bool has_offset;
} Point;

/* The texels along one axis. A nearest filter has only the first. */
typedef struct Taps {
    VgxInts at[2];
    VgxInts unwrapped;          /* the first, before the address mode */
    VgxInts outside[2];
    VgxFloats weight;           /* of the second */
} Taps;

/* Which of the two forms is valid depends on VgxTexture.in_bytes. */
typedef struct Sample {
    VgxUints bytes;
    VgxColors colors;
} Sample;

/* Applies what an address mode does before the size counts. */
VGX_INLINE VgxFloats fold(const VgxTexture *texture, unsigned axis, VgxFloats s)
{
    unsigned mode = texture->sampler.address_mode[axis];

    if (mode == VGX_ADDRESS_REPEAT) {
        return texture->sampler.flags & VGX_SAMPLER_IN_TEXELS ? s :
               vgx_wrap(s, true);
    }
    if (mode == VGX_ADDRESS_MIRROR + VGX_ADDRESS_REPEAT) {
        return 1.0f - vf_abs(vgx_wrap(s * 0.5f, true) * 2.0f - 1.0f);
    }
    return mode & VGX_ADDRESS_MIRROR ? vf_abs(s) : s;
}

VGX_INLINE Taps find_taps(const VgxTexture *texture, const VgxImageLevel *level,
                          unsigned axis, VgxFloats u, bool linear, bool borders)
{
    unsigned mode = texture->sampler.address_mode[axis];
    unsigned clamp = mode & ~VGX_ADDRESS_MIRROR;
    bool far = borders && clamp == VGX_ADDRESS_CLAMP_TO_BORDER;
    bool bordered = far || (borders && linear && clamp == VGX_ADDRESS_CLAMP);
    int32_t size = level->size[axis];
    VgxFloats whole;
    Taps taps;

    if (!(texture->sampler.flags & VGX_SAMPLER_IN_TEXELS)) {
        u *= (float)size;
    }
    u = vf_clamp(u, far ? -1 : 0, (float)(size + far));
    u -= linear ? 0.5f : 0.0f;
    whole = vf_floor(u);
    taps.weight = u - whole;
    taps.unwrapped = vi_truncate(whole);
#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        VgxInts at = taps.unwrapped + i;
        VgxInts below = at < 0, above = at >= size;

        taps.outside[i] = vi_splat(0);
        if (bordered) {
            taps.outside[i] = mode & VGX_ADDRESS_MIRROR ? above : above | below;
        }
        if (linear && mode == VGX_ADDRESS_REPEAT) {
            taps.at[i] = (at + (below & size)) & ~above;
        } else {
            taps.at[i] = vi_min(at & ~below, vi_splat(size - 1));
        }
    }
    return taps;
}

VGX_INLINE VgxUints lerp_bytes(VgxUints from, VgxUints to, VgxFloats weight)
{
    return px_narrow(px_lerp(px_widen(from), px_widen(to),
        px_fraction(vi_round_large(weight * VGX_WEIGHT_ONE))));
}

static VgxUints gather_bytes(const VgxTexture *texture,
                             const VgxImageLevel *level, VgxInts x, VgxInts y,
                             VgxInts face)
{
    VgxTexels texels;

    VGX_KERNEL(vgx_gather)(texture, level, (VgxInts[]){ x, y, face }, &texels);
    return texels.word[0];
}

VGX_INLINE bool has_words(const VgxTexture *texture)
{
    return texture->aligned && texture->format.layout == VGX_LAYOUT_8_8_8_8;
}

VGX_INLINE VgxInts row_place(const VgxTexture *texture,
                             const VgxImageLevel *level, VgxInts y,
                             VgxInts face)
{
    VgxUints offset = (VgxUints)y * level->pitch + level->offset;

    if (texture->layered) {
        offset += (VgxUints)face * level->layer_pitch;
    }
    return (VgxInts)(offset / 4);
}

/* The two texels of one row. */
VGX_INLINE void gather_row(const VgxTexture *texture,
                           const VgxImageLevel *level, const Taps *x, VgxInts y,
                           VgxInts face, VgxUints out[2])
{
    VgxInts row = row_place(texture, level, y, face);
    VgxInts left = row + x->at[0], right = row + x->at[1];

    if (!has_words(texture)) {
        out[0] = gather_bytes(texture, level, x->at[0], y, face);
        out[1] = gather_bytes(texture, level, x->at[1], y, face);
    } else if (vi_bits((right == left + 1) &
                       ((right & (VGX_PAGE_WORDS - 1)) != 0)) == 0xff) {
        vgx_pairs_at(texture->pages, left, out);
    } else {
        out[0] = vgx_words_at(texture->pages, left);
        out[1] = vgx_words_at(texture->pages, right);
    }
}

/* Whether a linear filter reaches another face of a cube. */
VGX_INLINE bool meets_seam(const VgxTexture *texture, const Taps *x,
                           const Taps *y)
{
    return texture->seamless &&
           vi_bits((x->at[0] == x->at[1]) | (y->at[0] == y->at[1]));
}

static void cross_seam(const VgxImageLevel *level, const Taps *x, const Taps *y,
                       int corner, VgxInts at[3])
{
    at[0] = x->unwrapped + (corner & 1);
    at[1] = y->unwrapped + (corner >> 1);
    vgx_cross_edges(level, at);
}

VGX_INLINE VgxUints filter_bytes(const VgxTexture *texture,
                                 const VgxImageLevel *level, const Point *p,
                                 bool linear)
{
    Taps x = find_taps(texture, level, 0, p->at[0], linear, false);
    Taps y = find_taps(texture, level, 1, p->at[1], linear, false);
    VgxWords across, up;
    VgxUints texel[2][2];

    if (!linear && !has_words(texture)) {
        return gather_bytes(texture, level, x.at[0], y.at[0], p->face);
    }
    if (!linear) {
        return vgx_words_at(texture->pages, x.at[0] +
                            row_place(texture, level, y.at[0], p->face));
    }
    if (meets_seam(texture, &x, &y)) {
        for (int i = 0; i < 4; i++) {
            VgxInts at[3] = { [2] = p->face };

            cross_seam(level, &x, &y, i, at);
            texel[i / 2][i % 2] = gather_bytes(texture, level, at[0], at[1],
                                               at[2]);
        }
    } else {
        gather_row(texture, level, &x, y.at[0], p->face, texel[0]);
        gather_row(texture, level, &x, y.at[1], p->face, texel[1]);
    }
    across = px_fraction(vi_round_large(x.weight * VGX_WEIGHT_ONE));
    up = px_fraction(vi_round_large(y.weight * VGX_WEIGHT_ONE));
    return px_narrow(px_lerp(
        px_lerp(px_widen(texel[0][0]), px_widen(texel[0][1]), across),
        px_lerp(px_widen(texel[1][0]), px_widen(texel[1][1]), across), up));
}

static void compare(const VgxTexture *texture, VgxFloats reference,
                    VgxColors *color)
{
    unsigned func = texture->sampler.compare;
    VgxFloats texel = color->at[0], result;
    VgxInts passed = vi_splat(0);

    for (int c = 3; c > 0; c--) {
        if (texture->format.swizzle[c] < 4) {
            texel = color->at[c];
        }
    }
    if (texture->format.number != VGX_NUMBER_FLOAT) {
        reference = vf_clamp(reference, 0, 1);
    }
    /* A function has a bit each for less, equal and greater. */
    passed |= (reference < texel) & -(int32_t)(func & 1);
    passed |= (reference == texel) & -(int32_t)(func >> 1 & 1);
    passed |= (reference > texel) & -(int32_t)(func >> 2 & 1);
    result = vf_select(passed, vf_splat(1), vf_splat(0));
    for (int c = 0; c < 4; c++) {
        if (texture->format.swizzle[c] < 4) {
            color->at[c] = result;
        }
    }
}

static void read_corner(const VgxTexture *texture, const VgxImageLevel *level,
                        const Point *p, const Taps *taps, unsigned corner,
                        bool seam, VgxColors *color)
{
    VgxInts at[3] = { { 0 }, { 0 }, p->face }, outside = { 0 };
    VgxTexels texels;

    for (unsigned axis = 0; axis < texture->axes; axis++) {
        at[axis] = taps[axis].at[corner >> axis & 1];
        outside |= taps[axis].outside[corner >> axis & 1];
    }
    if (seam) {
        cross_seam(level, &taps[0], &taps[1], corner, at);
    }
    VGX_KERNEL(vgx_gather)(texture, level, at, &texels);
    VGX_KERNEL(vgx_unpack)(&texture->format, &texels, color);
    for (int c = 0; c < 4 && vi_bits(outside); c++) {
        color->at[c] = vf_select(outside, vf_splat(texture->sampler.border[c]),
                                 color->at[c]);
    }
    if (texture->sampler.flags & VGX_SAMPLER_COMPARE) {
        compare(texture, p->reference, color);
    }
}

VGX_INLINE void lerp_colors(VgxColors *from, const VgxColors *to,
                            VgxFloats weight)
{
    for (int c = 0; c < 4; c++) {
        from->at[c] = vf_select(weight > 0.0f, from->at[c] +
                                (to->at[c] - from->at[c]) * weight,
                                from->at[c]);
    }
}

static void filter_floats(const VgxTexture *texture, const VgxImageLevel *level,
                          const Point *p, bool linear, VgxColors *out)
{
    size_t corners = linear ? 1U << texture->axes : 1;
    VgxColors corner[8];
    Taps taps[3];
    bool seam;

    for (unsigned axis = 0; axis < 3; axis++) {
        if (axis < texture->axes) {
            taps[axis] = find_taps(texture, level, axis, p->at[axis], linear,
                                   true);
        }
    }
    seam = corners == 4 && meets_seam(texture, &taps[0], &taps[1]);
    read_corner(texture, level, p, taps, 0, seam, &corner[0]);
    for (size_t i = 1; i < corners; i++) {
        read_corner(texture, level, p, taps, i, seam, &corner[i]);
    }
    for (size_t axis = 0, gap = 1; gap < corners; axis++, gap *= 2) {
        for (size_t i = 0; i < corners; i += 2 * gap) {
            lerp_colors(&corner[i], &corner[i + gap], taps[axis].weight);
        }
    }
    *out = corner[0];
}

static void apply_offset(const VgxTexture *texture, const VgxImageLevel *level,
                         Point *p)
{
    for (unsigned axis = 0; axis < texture->axes; axis++) {
        float size = texture->sampler.flags & VGX_SAMPLER_IN_TEXELS ? 1 :
                     (float)level->size[axis];

        p->at[axis] = fold(texture, axis,
                           p->at[axis] + vf_from_ints(p->offset[axis]) / size);
    }
}

/* Level -1 stands for magnification. */
VGX_INLINE void filter(const VgxTexture *texture, int32_t level, const Point *p,
                       Sample *out, bool in_bytes)
{
    const VgxImageLevel *image = &texture->level[MAX(level, 0)];
    bool linear = texture->sampler.flags &
                  (level < 0 ? VGX_SAMPLER_MAG_LINEAR : VGX_SAMPLER_MIN_LINEAR);
    Point moved;

    if (p->has_offset) {
        moved = *p;
        apply_offset(texture, image, &moved);
        p = &moved;
    }
    if (!in_bytes) {
        filter_floats(texture, image, p, linear, &out->colors);
    } else if (linear) {
        out->bytes = filter_bytes(texture, image, p, true);
    } else {
        out->bytes = filter_bytes(texture, image, p, false);
    }
}

/* Gives each of the @wanted lanes its own level. Most often one pass does. */
VGX_INLINE void filter_levels(const VgxTexture *texture, VgxInts levels,
                              unsigned wanted, const Point *p, Sample *out,
                              bool in_bytes)
{
    for (bool first = true; wanted; first = false) {
        int32_t level = levels[vgx_first_lane(wanted)];
        VgxInts same = levels == level;
        Sample one;

        filter(texture, level, p, &one, in_bytes);
        if (in_bytes) {
            out->bytes = first ? one.bytes :
                                 vu_select(same, one.bytes, out->bytes);
        }
        for (int c = 0; !in_bytes && c < 4; c++) {
            out->colors.at[c] = first ? one.colors.at[c] :
                vf_select(same, one.colors.at[c], out->colors.at[c]);
        }
        wanted &= ~vi_bits(same);
    }
}

VGX_INLINE void filter_by_lod(const VgxTexture *texture, VgxFloats lod,
                              unsigned wanted, const Point *p, Sample *out,
                              bool in_bytes)
{
    const struct vgx_sampler *sampler = &texture->sampler;
    VgxInts magnified, level;
    VgxFloats weight = { 0 };
    Sample next;

    lod = vf_clamp(lod + sampler->lod_bias, sampler->min_lod, sampler->max_lod);
    magnified = ~(lod > 0.0f);
    lod = vf_clamp(lod, 0, (float)(texture->filtered_levels - 1));
    if (sampler->flags & VGX_SAMPLER_MIPMAP_LINEAR) {
        level = vi_truncate(lod);
        weight = lod - vf_from_ints(level);
    } else {
        level = -vi_truncate(vf_floor(0.5f - lod));
    }
    filter_levels(texture, level | magnified, wanted, p, out, in_bytes);
    wanted &= vi_bits(weight > 0.0f);
    if (!wanted) {
        return;
    }
    filter_levels(texture, level + 1, wanted, p, &next, in_bytes);
    if (in_bytes) {
        out->bytes = lerp_bytes(out->bytes, next.bytes, weight);
    } else {
        lerp_colors(&out->colors, &next.colors, weight);
    }
}

VGX_INLINE VgxInts nearest_layer(const VgxTexture *texture, VgxFloats at)
{
    return vi_truncate(vf_clamp(at + 0.5f, 0,
                                (float)(texture->level[0].size[2] - 1)));
}

/* Finds where vector @i looks, and returns its level of detail if wanted. */
VGX_INLINE VgxFloats locate(const VgxTexture *texture, const VgxLookup *lookup,
                            unsigned i, Point *p)
{
    bool derived = texture->needs_lod && lookup->detail != VGX_DETAIL_GIVEN;
    VgxFloats change[2][3], lod = vgx_operand_at(lookup->lod, i);

    p->face = vi_splat(0);
    p->reference = vgx_operand_at(lookup->reference, i);
    p->has_offset = lookup->offset;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        p->at[axis] = vgx_operand_at(lookup->coordinate[axis], i);
    }
    if (derived) {
        vgx_gradients(lookup, i, change);
    }
    if (texture->shape == VGX_VIEW_CUBE) {
        p->face = vgx_choose_face(p->at, derived ? change : NULL);
    } else if (texture->layered) {
        p->face = nearest_layer(texture, p->at[2]);
    }
    for (unsigned axis = 0; axis < texture->axes; axis++) {
        if (p->has_offset) {
            p->offset[axis] = (VgxInts)vgx_operand_at(lookup->offset[axis], i);
        } else {
            p->at[axis] = fold(texture, axis, p->at[axis]);
        }
    }
    if (derived) {
        lod += vgx_lod_of_span(
            vf_max(vgx_span(texture, change[0], texture->axes),
                   vgx_span(texture, change[1], texture->axes)));
    }
    return lod;
}

VGX_INLINE void look_up_as(const VgxTexture *texture, const VgxLookup *lookup,
                           bool in_bytes)
{
    for (unsigned i = 0; i < lookup->vectors; i++) {
        unsigned wanted = lookup->lanes >> VGX_LANES * i & 0xff;
        Sample sample = { .bytes = { 0 } };
        VgxFloats lod;
        Point p;

        if (!wanted) {
            continue;
        }
        lod = locate(texture, lookup, i, &p);
        if (texture->needs_lod) {
            filter_by_lod(texture, lod, wanted, &p, &sample, in_bytes);
        } else {
            filter(texture, 0, &p, &sample, in_bytes);
        }
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++) {
            lookup->out[c * VGX_GROUP_VECTORS + i] = in_bytes ?
                vgx_byte_component(sample.bytes, texture->format.swizzle[c]) :
                sample.colors.at[c];
        }
    }
}

void VGX_KERNEL(vgx_look_up)(const VgxTexture *texture, const VgxLookup *lookup)
{
    if (texture->shape == VGX_VIEW_NONE) {
        for (unsigned i = 0; i < 4 * VGX_GROUP_VECTORS; i++) {
            lookup->out[i] = vf_splat(i >= 3 * VGX_GROUP_VECTORS);
        }
    } else if (texture->plain && !lookup->offset) {
        VGX_KERNEL(vgx_look_up_plain)(texture, lookup);
    } else if (texture->in_bytes) {
        look_up_as(texture, lookup, true);
    } else {
        look_up_as(texture, lookup, false);
    }
}
