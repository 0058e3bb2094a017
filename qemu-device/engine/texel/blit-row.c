/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Kernel: one row of a blit, a piece at a time. */
#include "engine/texel/blit.h"
#include "engine/texel/lanes.h"

#define PIECE 256

typedef struct Row {
    const VgxBlit *blit;
    VgxFloats y, z;
    uint8_t in[PIECE * VGX_MAX_TEXEL_BYTES];
    uint8_t out[PIECE * VGX_MAX_TEXEL_BYTES];
} Row;

VGX_INLINE VgxFloats source_x(const struct vgx_pkt_blit *packet, unsigned x)
{
    return (vf_from_ints(vi_lanes() + (int32_t)x) + 0.5f) * packet->step[0] +
           packet->origin[0];
}

VGX_INLINE VgxInts nearest(const VgxBlit *blit, int axis, VgxFloats at)
{
    return vi_truncate(vf_clamp(at, 0,
                                (float)(blit->src.level[0].size[axis] - 1)));
}

/* Copies the source's texels for a piece that is not scaled. */
static void read_piece(Row *row, unsigned x, unsigned count)
{
    const VgxBlit *blit = row->blit;
    const VgxImageLevel *level = &blit->src.level[0];
    size_t size = (size_t)count * blit->src.format.bytes;
    uint32_t offset = level->offset +
        ((uint32_t)blit->packet->origin[0] + x) * blit->src.format.bytes +
        nearest(blit, 1, row->y)[0] * level->pitch +
        nearest(blit, 2, row->z)[0] * level->layer_pitch;

    vgx_read_paged(blit->src.pages, offset, row->in, size);
}

static void filter(const Row *row, VgxFloats x, VgxFloats z, VgxColors *colors)
{
    VgxFloats out[4 * VGX_GROUP_VECTORS];
    const VgxLookup lookup = {
        .detail = VGX_DETAIL_GIVEN,
        .coordinate = { { &x, 0 }, { &row->y, 0 }, { &z, 0 } },
        .reference = { &x, 0 },
        .lod = { &x, 0 },
        .vectors = 1,
        .lanes = 0xff,
        .out = out,
    };

    VGX_KERNEL(vgx_look_up)(&row->blit->src, &lookup);
    for (size_t c = 0; c < 4; c++) {
        colors->at[c] = out[c * VGX_GROUP_VECTORS];
    }
}

static VgxUints resolve_bytes(const Row *row, VgxFloats x)
{
    const VgxBlit *blit = row->blit;
    VgxInts at[3] = { nearest(blit, 0, x), nearest(blit, 1, row->y) };
    VgxWide sum = { 0 };

    for (int s = 0; s < VGX_SAMPLES; s++) {
        VgxTexels texels;

        at[2] = vi_splat(s);
        VGX_KERNEL(vgx_gather)(&blit->src, &blit->src.level[0], at, &texels);
        sum.even += px_widen(texels.word[0]).even;
        sum.odd += px_widen(texels.word[0]).odd;
    }
    return px_narrow((VgxWide){ (sum.even + VGX_SAMPLES / 2) / VGX_SAMPLES,
                                (sum.odd + VGX_SAMPLES / 2) / VGX_SAMPLES });
}

static void resolve(const Row *row, VgxFloats x, VgxTexels *texels)
{
    VgxColors mean = { 0 }, sample;

    if (row->blit->method == VGX_BLIT_BY_BYTES) {
        texels->word[0] = vgx_map_bytes(row->blit->map, resolve_bytes(row, x));
        return;
    }
    for (int s = 0; s < VGX_SAMPLES; s++) {
        filter(row, x, vf_splat((float)s + 0.5f), &sample);
        for (int c = 0; c < 4; c++) {
            mean.at[c] += sample.at[c] / VGX_SAMPLES;
        }
    }
    VGX_KERNEL(vgx_pack)(&row->blit->format, &mean, texels);
}

/* Eight texels of the destination. @i counts from the start of the piece. */
VGX_INLINE void produce(const Row *row, unsigned x, size_t i, VgxTexels *texels)
{
    const VgxBlit *blit = row->blit;
    const VgxTexture *src = &blit->src;
    VgxFloats at = source_x(blit->packet, x + i);
    VgxColors colors;

    if (blit->resolves) {
        resolve(row, at, texels);
        return;
    }
    if (src->sampler.flags & VGX_SAMPLER_MIN_LINEAR) {
        filter(row, at, row->z, &colors);
        VGX_KERNEL(vgx_pack)(&blit->format, &colors, texels);
        return;
    }
    if (blit->unscaled) {
        vgx_load_lanes(texels, row->in + i * src->format.bytes,
                       src->format.bytes);
    } else {
        VGX_KERNEL(vgx_gather)(src, &src->level[0], (VgxInts[]){
            nearest(blit, 0, at), nearest(blit, 1, row->y),
            nearest(blit, 2, row->z)
        }, texels);
    }
    if (blit->method == VGX_BLIT_BY_BYTES) {
        texels->word[0] = vgx_map_bytes(blit->map, texels->word[0]);
    } else if (blit->method == VGX_BLIT_BY_FLOATS) {
        VGX_KERNEL(vgx_unpack)(&src->format, texels, &colors);
        VGX_KERNEL(vgx_pack)(&blit->format, &colors, texels);
    }
}

static bool blit_piece(Row *row, uint64_t address, unsigned x, unsigned count)
{
    const VgxBlit *blit = row->blit;
    size_t bytes = blit->format.bytes;

    if (blit->unscaled) {
        read_piece(row, x, count);
        if (blit->method == VGX_BLIT_BY_BITS && !blit->merges) {
            return vgx_write(blit->core, address, row->in, count * bytes);
        }
        if (blit->method == VGX_BLIT_BY_BYTES && !blit->merges && bytes == 4 &&
            blit->src.format.bytes == 4) {
            vgx_map_texels(blit->map, row->out, row->in, count);
            return vgx_write(blit->core, address, row->out, count * bytes);
        }
    }
    if (blit->merges &&
        !vgx_read(blit->core, address, row->out, count * bytes)) {
        return false;
    }
    for (size_t i = 0; i < count; i += VGX_LANES) {
        VgxTexels texels, old;

        produce(row, x, i, &texels);
        if (blit->merges) {
            vgx_load_lanes(&old, row->out + i * bytes, bytes);
            for (size_t w = 0; 4 * w < bytes; w++) {
                texels.word[w] = vu_merge(vu_splat(blit->bits[w]),
                                          texels.word[w], old.word[w]);
            }
        }
        vgx_store_lanes(&texels, row->out + i * bytes, bytes);
    }
    return vgx_write(blit->core, address, row->out, count * bytes);
}

bool VGX_KERNEL(vgx_blit_row)(const void *opaque, uint32_t y)
{
    const VgxBlit *blit = opaque;
    const struct vgx_pkt_blit *packet = blit->packet;
    uint64_t address = packet->dst.address + (uint64_t)y * packet->dst.pitch;
    Row row;

    row.blit = blit;
    row.y = vf_splat(((float)y + 0.5f) * packet->step[1] + packet->origin[1]);
    row.z = vf_splat(packet->origin[2]);
    for (unsigned x = 0; x < packet->width; x += PIECE) {
        if (!blit_piece(&row, address + (uint64_t)x * blit->format.bytes, x,
                        MIN(packet->width - x, PIECE))) {
            return false;
        }
    }
    return true;
}
