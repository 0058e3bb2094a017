/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: fills sheets, and filters them. */
#include "engine/texel/footprint.h"
#include "engine/texel/sheet.h"

/* With the rim. */
typedef uint32_t Row[VGX_MAX_IMAGE_SIDE + 2];

static int32_t inside(int32_t at, int32_t size, bool repeat)
{
    return repeat ? (at + size) % size : MIN(MAX(at, 0), size - 1);
}

static void pair_rows(uint64_t *to, const Row lower, const Row upper,
                      size_t count)
{
    size_t x = 0;

    for (; x + VGX_LANES <= count; x += VGX_LANES) {
        vi_store_pairs(to + x, vi_load(lower + x), vi_load(upper + x));
    }
    for (; x < count; x++) {
        to[x] = lower[x] | (uint64_t)upper[x] << 32;
    }
}

void VGX_KERNEL(vgx_fill_sheet)(const VgxSheet *sheet, VgxReadTexels *read,
                                const void *texture)
{
    size_t pitch = vgx_sheet_pitch(sheet);
    Row rows[2];

    for (int32_t level = 0; level < sheet->levels; level++) {
        int32_t width = MAX(sheet->size[0] >> level, 1);
        int32_t height = MAX(sheet->size[1] >> level, 1);
        uint64_t *to = sheet->pairs +
                       pitch * VGX_SHEET_ROW(2 * sheet->size[1], level);

        for (int32_t y = -1; y <= height; y++) {
            uint32_t *row = rows[y & 1];

            read(texture, level, inside(y, height, sheet->repeat[1]), row + 1);
            row[0] = row[sheet->repeat[0] ? width : 1];
            row[width + 1] = row[sheet->repeat[0] ? 1 : width];
            if (y >= 0) {
                pair_rows(to + pitch * y, rows[~y & 1], row, width + 2);
            }
        }
    }
}

/* Where eight lanes filter one level each. */
typedef struct Spot {
    uint32_t pair[VGX_LANES];
    VgxWords across, up;
} Spot;

/* The texel before @s, counting the rim, and in the low byte the weight. */
VGX_INLINE VgxInts find_texel(VgxFloats s, int32_t base, VgxInts level)
{
    VgxInts size = vi_max(vi_splat(base) >> level, vi_splat(1));

    return vi_round_large(s * vf_from_ints(size)) + VGX_WEIGHT_ONE / 2;
}

VGX_INLINE void find_spot(const VgxSheet *sheet, VgxInts level, VgxFloats s,
                          VgxFloats t, Spot *restrict spot)
{
    VgxInts u = find_texel(s * VGX_WEIGHT_ONE, sheet->size[0], level);
    VgxInts v = find_texel(t * VGX_WEIGHT_ONE, sheet->size[1], level);
    VgxInts row = VGX_SHEET_ROW(vi_splat(2 * sheet->size[1]), level) +
                  (v >> VGX_WEIGHT_BITS);

    vi_store(spot->pair, row * vgx_sheet_pitch(sheet) + (u >> VGX_WEIGHT_BITS));
    spot->across = px_byte_fraction(u);
    spot->up = px_byte_fraction(v);
}

/* The four texels of lane @i, and those of lane @i + 4. */
VGX_INLINE VgxUints read_quads(const uint64_t *pairs, const Spot *spot, int i)
{
    return block_load((VgxBlock){
        (void *)(pairs + spot->pair[i]), (void *)(pairs + spot->pair[i + 4]),
    });
}

/* From each half of two vectors, its first two lanes or its last two. */
VGX_INLINE VgxWide join(const VgxUints v[2], bool last)
{
    VgxPairs a = (VgxPairs)v[0], b = (VgxPairs)v[1];

    return px_widen((VgxUints)(last ?
                               __builtin_shufflevector(a, b, 1, 5, 3, 7) :
                               __builtin_shufflevector(a, b, 0, 4, 2, 6)));
}

VGX_INLINE VgxWide filter_spot(const uint64_t *pairs, const Spot *spot)
{
    VgxUints left[2], right[2];

#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        VgxUints a = read_quads(pairs, spot, 2 * i);
        VgxUints b = read_quads(pairs, spot, 2 * i + 1);

        left[i] = __builtin_shufflevector(a, b, 0, 8, 1, 9, 4, 12, 5, 13);
        right[i] = __builtin_shufflevector(a, b, 2, 10, 3, 11, 6, 14, 7, 15);
    }
    return px_lerp(px_lerp(join(left, false), join(right, false), spot->across),
                   px_lerp(join(left, true), join(right, true), spot->across),
                   spot->up);
}

void VGX_KERNEL(vgx_filter_sheet)(const VgxSheet *given, const VgxFloats *s,
                                  const VgxFloats *t, const VgxInts *lod,
                                  size_t vectors, VgxUints *restrict texels)
{
    const VgxSheet sheet = *given;
    Spot spot[2][VGX_SHEET_BATCH];
    VgxInts any = { 0 };

    for (size_t i = 0; lod && i < vectors; i++) {
        any |= lod[i];
    }
    /* Near the eye, and without mipmaps, there is less to work out. */
    if (!lod || !vi_bits(any > 0)) {
        for (size_t i = 0; i < vectors; i++) {
            find_spot(&sheet, vi_splat(0), s[i], t[i], &spot[0][i]);
        }
    } else {
        for (size_t i = 0; i < vectors; i++) {
            find_spot(&sheet, lod[i] >> VGX_WEIGHT_BITS, s[i], t[i],
                      &spot[0][i]);
        }
    }
    if (!lod || !vi_bits((any & (VGX_WEIGHT_ONE - 1)) > 0)) {
        for (size_t i = 0; i < vectors; i++) {
            texels[i] = px_narrow(filter_spot(sheet.pairs, &spot[0][i]));
        }
        return;
    }
    for (size_t i = 0; i < vectors; i++) {
        find_spot(&sheet, (lod[i] + (VGX_WEIGHT_ONE - 1)) >> VGX_WEIGHT_BITS,
                  s[i], t[i], &spot[1][i]);
    }
    for (size_t i = 0; i < vectors; i++) {
        texels[i] = px_narrow(px_lerp(filter_spot(sheet.pairs, &spot[0][i]),
                                      filter_spot(sheet.pairs, &spot[1][i]),
                                      px_byte_fraction(lod[i])));
    }
}
