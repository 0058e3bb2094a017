/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Kernel: lookups in the usual texture, which has two dimensions and four bytes
 * to a texel, and repeats or is clamped to its edge.
 */
#include "engine/texel/footprint.h"
#include "engine/texel/texture.h"

/* A level for each lane. Its start and pitch count words. */
typedef struct Levels {
    VgxInts size[2], start, pitch;
} Levels;

typedef struct Group {
    VgxFloats at[2][VGX_GROUP_VECTORS];     /* from 0 to 1 */
    VgxUints texels[VGX_GROUP_VECTORS];
    unsigned vectors;
    bool repeat[2];
} Group;

VGX_INLINE Levels one_level(const VgxTexture *texture, int32_t level)
{
    return (Levels){
        { vi_splat(texture->level[level].size[0]),
          vi_splat(texture->level[level].size[1]) },
        vi_splat(texture->start[level]), vi_splat(texture->pitch[level]),
    };
}

VGX_INLINE Levels levels_at(const VgxTexture *texture, VgxInts level)
{
    Levels base = one_level(texture, 0);

    return (Levels){
        { vi_max(base.size[0] >> level, vi_splat(1)),
          vi_max(base.size[1] >> level, vi_splat(1)) },
        vi_look_up(texture->start, level), vi_look_up(texture->pitch, level),
    };
}

VGX_INLINE void fold_as(VgxFloats *restrict to, VgxOperand from, unsigned count,
                        bool repeat)
{
#pragma GCC unroll 4
    for (unsigned i = 0; i < count; i++) {
        to[i] = vgx_wrap(vgx_operand_at(from, i), repeat);
    }
}

static void fold(const VgxTexture *texture, const VgxLookup *lookup, Group *g)
{
    for (int axis = 0; axis < 2; axis++) {
        g->repeat[axis] = texture->sampler.address_mode[axis] ==
                          VGX_ADDRESS_REPEAT;
        if (g->repeat[axis]) {
            fold_as(g->at[axis], lookup->coordinate[axis], g->vectors, true);
        } else {
            fold_as(g->at[axis], lookup->coordinate[axis], g->vectors, false);
        }
    }
}

/* How far from @centre each lane is, in bits that sort as the distances do. */
VGX_INLINE VgxInts distance(VgxFloats at, float size, VgxFloats centre)
{
    return (VgxInts)vf_abs(at * size - centre);
}

/*
 * Windows and filters show images texel for pixel. Then a whole group, which is
 * 32x2 pixels, reads two runs of texels. Returns false if it looks elsewhere.
 */
static bool read_rows(const VgxTexture *texture, const VgxLookup *lookup,
                      VgxUints *restrict texels)
{
    const int32_t columns = VGX_GROUP_LANES / 2;
    const VgxFloats *s = lookup->coordinate[0].at;
    const VgxFloats *t = lookup->coordinate[1].at;
    const float width = (float)texture->level[0].size[0];
    const float height = (float)texture->level[0].size[1];
    float reach = vgx_texel_reach(&texture->sampler);
    VgxFloats x = vf_floor(vf_clamp(vf_splat(s[0][0] * width), 0,
                                    width - (float)columns));
    VgxFloats y = vf_floor(vf_clamp(t[0] * height, 0, height - 1));
    VgxFloats across = x + (VgxFloats){ 0, 1, 0, 1, 2, 3, 2, 3 } + 0.5f;
    VgxFloats up = __builtin_shufflevector(y, y, 0, 0, 2, 2, 0, 0, 2, 2) + 0.5f;
    VgxInts farthest = distance(s[0], width, across);
    uint8_t joined[2][VGX_GROUP_LANES / 2 * 4];
    const uint8_t *row[2];

    if (x[0] < 0 || vi_bits(farthest >= (VgxInts)vf_splat(reach))) {
        return false;
    }
#pragma GCC unroll 8
    for (int i = 0; i < VGX_GROUP_VECTORS; i++, across += 4) {
        farthest = vi_max(farthest, vi_max(distance(s[i], width, across),
                                           distance(t[i], height, up)));
    }
    if (vi_bits(farthest >= (VgxInts)vf_splat(reach))) {
        return false;
    }
#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        uint32_t place = texture->start[0] + (int32_t)x[0] +
                         (uint32_t)(int32_t)y[2 * i] * texture->pitch[0];

        row[i] = vgx_byte_at(texture->pages, place * 4);
        if (place % VGX_PAGE_WORDS > VGX_PAGE_WORDS - columns) {
            vgx_read_paged(texture->pages, place * 4, joined[i],
                           sizeof(joined[i]));
            row[i] = joined[i];
        }
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < VGX_GROUP_VECTORS; i++) {
        texels[i] = (VgxUints)block_quads((VgxFloats)block_load((VgxBlock){
            (void *)(row[0] + 16 * i), (void *)(row[1] + 16 * i),
        }));
    }
    return true;
}

static void filter_nearest(const VgxTexture *texture, Group *restrict g)
{
    const Levels level = one_level(texture, 0);
    VgxPlaces places[VGX_GROUP_VECTORS];

    for (unsigned i = 0; i < g->vectors; i++) {
        VgxInts at[2];

#pragma GCC unroll 2
        for (int axis = 0; axis < 2; axis++) {
            at[axis] = vi_min(vi_truncate(g->at[axis][i] *
                                          vf_from_ints(level.size[axis])),
                              level.size[axis] - 1);
        }
        vgx_split_places(&places[i], level.start + at[1] * level.pitch + at[0]);
    }
    for (unsigned i = 0; i < g->vectors; i++) {
        g->texels[i] = vgx_read_words(texture->pages, &places[i]);
    }
}

/* Finds two texels along an axis. The result's low byte weighs the second. */
VGX_INLINE VgxInts find_texels(VgxFloats s, VgxInts size, bool repeat,
                               VgxInts at[2])
{
    VgxInts u = vi_round_large(s * vf_from_ints(size * VGX_WEIGHT_ONE)) -
                VGX_WEIGHT_ONE / 2;
    VgxInts first = u >> VGX_WEIGHT_BITS;

    if (repeat) {
        at[0] = first + (size & first >> 31);
        at[1] = (first + 1) & (first + 1 < size);
    } else {
        at[0] = vi_max(first, vi_splat(0));
        at[1] = vi_min(first + 1, size - 1);
    }
    return u;
}

/* Returns false if every lane is at the centre of its lower left texel. */
VGX_INLINE bool find_footprint(const Group *g, unsigned i, Levels level,
                               VgxFootprint *restrict f)
{
    VgxInts x[2], y[2], across, up, paired;

    across = find_texels(g->at[0][i], level.size[0], g->repeat[0], x);
    up = find_texels(g->at[1][i], level.size[1], g->repeat[1], y);
    f->aside = x[1] - x[0];
    paired = f->aside == 1;
#pragma GCC unroll 2
    for (int row = 0; row < 2; row++) {
        VgxInts place = level.start + y[row] * level.pitch + x[0];

        vgx_split_places(&f->left[row], place);
        paired &= (place & (int)(VGX_PAGE_WORDS - 1)) < (int)VGX_PAGE_WORDS - 1;
    }
    f->paired = vi_bits(paired) == 0xff;
    f->across = px_byte_fraction(across);
    f->up = px_byte_fraction(up);
    return vi_bits(((across | up) & (VGX_WEIGHT_ONE - 1)) > 0);
}

static void filter_linear(const VgxTexture *texture, Group *restrict g)
{
    const Levels level = one_level(texture, 0);
    VgxFootprint footprint[VGX_GROUP_VECTORS];
    bool mixed[VGX_GROUP_VECTORS];

    for (unsigned i = 0; i < g->vectors; i++) {
        mixed[i] = find_footprint(g, i, level, &footprint[i]);
    }
    for (unsigned i = 0; i < g->vectors; i++) {
        g->texels[i] = !mixed[i] ?
            vgx_read_words(texture->pages, &footprint[i].left[0]) :
            px_narrow(vgx_filter_footprint(texture->pages, &footprint[i]));
    }
}

/* The square of the longer gradient, in texels. */
VGX_INLINE VgxFloats find_span(const VgxTexture *texture,
                               const VgxLookup *lookup, unsigned i)
{
    VgxFloats change[2][3];

    vgx_gradients(lookup, i, change);
    return vf_max(vgx_span(texture, change[0], 2),
                  vgx_span(texture, change[1], 2));
}

/*
 * The same by differences, once for each quad. Those of vector @i lie in vector
 * @i / 4, in the order of quads_changes().
 */
static void find_quad_spans(const VgxTexture *texture, const VgxLookup *lookup,
                            VgxFloats spans[VGX_GROUP_VECTORS / 4])
{
    for (size_t n = 0; n < VGX_GROUP_VECTORS / 4; n++) {
        VgxFloats across[3], up[3];

#pragma GCC unroll 2
        for (int axis = 0; axis < 2; axis++) {
            quads_changes(lookup->coordinate[axis].at + 4 * n, &across[axis],
                          &up[axis]);
        }
        spans[n] = vf_max(vgx_span(texture, across, 2),
                          vgx_span(texture, up, 2));
    }
}

/* A level that exists, and as a fraction the weight of the next. */
VGX_INLINE VgxInts choose_lod(const VgxTexture *texture, VgxFloats lod)
{
    const struct vgx_sampler *sampler = &texture->sampler;

    lod = vf_clamp(lod + sampler->lod_bias, sampler->min_lod, sampler->max_lod);
    lod = vf_clamp(lod, 0, (float)(texture->filtered_levels - 1));
    if (sampler->flags & VGX_SAMPLER_MIPMAP_LINEAR) {
        return vi_round_large(lod * VGX_WEIGHT_ONE);
    }
    return vi_truncate(vf_floor(0.5f - lod)) * -VGX_WEIGHT_ONE;
}

static void choose_lods(const VgxTexture *texture, const VgxLookup *lookup,
                        VgxInts *restrict lod)
{
    VgxFloats spans[VGX_GROUP_VECTORS / 4];

    /* Registers have room for a whole group, however little of it runs. */
    if (lookup->detail == VGX_DETAIL_QUADS && !lookup->lod.step &&
        lookup->coordinate[0].step && lookup->coordinate[1].step) {
        find_quad_spans(texture, lookup, spans);
        for (size_t n = 0; n < VGX_GROUP_VECTORS / 4; n++) {
            quads_spread(choose_lod(texture, *lookup->lod.at +
                                             vgx_lod_of_span(spans[n])),
                         lod + 4 * n);
        }
        return;
    }
    for (unsigned i = 0; i < lookup->vectors; i++) {
        VgxFloats given = vgx_operand_at(lookup->lod, i);

        if (lookup->detail != VGX_DETAIL_GIVEN) {
            given += vgx_lod_of_span(find_span(texture, lookup, i));
        }
        lod[i] = choose_lod(texture, given);
    }
}

static void filter_mipmaps(const VgxTexture *texture, const VgxLookup *lookup,
                           Group *restrict g)
{
    const int32_t last = texture->filtered_levels - 1;
    VgxInts lod[VGX_GROUP_VECTORS];
    VgxFootprint footprint[VGX_GROUP_VECTORS][2];
    bool between[VGX_GROUP_VECTORS];

    choose_lods(texture, lookup, lod);
    for (unsigned i = 0; i < lookup->vectors; i++) {
        VgxInts level = lod[i] >> VGX_WEIGHT_BITS;
        int32_t first = lod[i][0] >> VGX_WEIGHT_BITS;
        bool same = vi_bits(level == first) == 0xff;

        between[i] = vi_bits((lod[i] & (VGX_WEIGHT_ONE - 1)) > 0) &
                     lookup->lanes >> VGX_LANES * i;
        find_footprint(g, i, same ? one_level(texture, first) :
                                    levels_at(texture, level),
                       &footprint[i][0]);
        if (between[i]) {
            level = vi_min(level + 1, vi_splat(last));
            find_footprint(g, i, same ? one_level(texture, first + 1) :
                                        levels_at(texture, level),
                           &footprint[i][1]);
        }
    }
    for (unsigned i = 0; i < lookup->vectors; i++) {
        VgxWide color = vgx_filter_footprint(texture->pages, &footprint[i][0]);

        if (between[i]) {
            color = px_lerp(color, vgx_filter_footprint(texture->pages,
                                                        &footprint[i][1]),
                            px_byte_fraction(lod[i]));
        }
        g->texels[i] = px_narrow(color);
    }
}

static void filter_sheet(const VgxTexture *texture, const VgxLookup *lookup,
                         Group *restrict g)
{
    VgxInts lod[VGX_GROUP_VECTORS];

    _Static_assert(VGX_GROUP_VECTORS <= VGX_SHEET_BATCH, "a group fits");
    if (texture->needs_lod) {
        choose_lods(texture, lookup, lod);
    }
    VGX_KERNEL(vgx_filter_sheet)(&texture->sheet, g->at[0], g->at[1],
                                 texture->needs_lod ? lod : NULL, g->vectors,
                                 g->texels);
}

static void filter(const VgxTexture *texture, const VgxLookup *lookup, Group *g)
{
    fold(texture, lookup, g);
    if (texture->sheet.pairs) {
        filter_sheet(texture, lookup, g);
    } else if (texture->needs_lod) {
        filter_mipmaps(texture, lookup, g);
    } else if (texture->sampler.flags & VGX_SAMPLER_MIN_LINEAR) {
        filter_linear(texture, g);
    } else {
        filter_nearest(texture, g);
    }
}

VGX_INLINE void give_components(const VgxTexture *texture, const Group *g,
                                size_t vectors, const VgxLookup *lookup)
{
    for (unsigned left = ~lookup->unread & 0xf; left; left &= left - 1) {
        size_t c = __builtin_ctz(left);
        VgxFloats *restrict out = lookup->out + c * VGX_GROUP_VECTORS;
        unsigned swizzle = texture->format.swizzle[c];

        if (swizzle >= 4) {
            for (size_t i = 0; i < vectors; i++) {
                out[i] = vf_splat(swizzle == VGX_SWIZZLE_ONE);
            }
            continue;
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < vectors; i++) {
            out[i] = vgx_byte_component(g->texels[i], swizzle);
        }
    }
}

void VGX_KERNEL(vgx_look_up_plain)(const VgxTexture *texture,
                                   const VgxLookup *lookup)
{
    Group g;

    g.vectors = lookup->vectors;
    if (texture->needs_lod || g.vectors < VGX_GROUP_VECTORS ||
        !lookup->coordinate[0].step || !lookup->coordinate[1].step ||
        !read_rows(texture, lookup, g.texels)) {
        filter(texture, lookup, &g);
    }
    if (g.vectors == VGX_GROUP_VECTORS) {
        give_components(texture, &g, VGX_GROUP_VECTORS, lookup);
    } else {
        give_components(texture, &g, g.vectors, lookup);
    }
}
