/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks a blit, and chooses how to do it. */
#include "engine/texel/blit.h"

/* The cost of a texel, for vgx_for_rows(). */
static const unsigned method_cost[] = {
    [VGX_BLIT_BY_BITS] = 8,
    [VGX_BLIT_BY_BYTES] = 8,
    [VGX_BLIT_BY_FLOATS] = 64,
};

/* Whether every sample along an axis falls on the centre of a texel. */
static bool hits_centres(const struct vgx_pkt_blit *packet, int axis)
{
    return fabsf(packet->step[axis]) == 1 &&
           packet->origin[axis] == floorf(packet->origin[axis]);
}

static bool is_valid(uint32_t flags, const struct vgx_pkt_blit *packet)
{
    return flags < 2 * VGX_BLIT_RESOLVE &&
           packet->width <= VGX_MAX_IMAGE_SIDE &&
           packet->height <= VGX_MAX_IMAGE_SIDE &&
           (packet->src.shape == VGX_VIEW_2D ||
            packet->src.shape == VGX_VIEW_3D) &&
           vgx_is_zero(packet->reserved, sizeof(packet->reserved));
}

static void choose_method(VgxBlit *blit, bool linear)
{
    const struct vgx_pkt_blit *packet = blit->packet;
    const VgxFormat *from = &blit->src.format;

    if (!linear && !blit->resolves && from->given == blit->format.given) {
        blit->method = VGX_BLIT_BY_BITS;
    } else if (!linear && from->plain_bytes && blit->format.plain_bytes) {
        blit->method = VGX_BLIT_BY_BYTES;
        blit->map = vgx_byte_map(&blit->format, from->swizzle);
    } else {
        blit->method = VGX_BLIT_BY_FLOATS;
    }
    blit->unscaled = !blit->resolves &&
                     hits_centres(packet, 0) && packet->step[0] > 0 &&
                     packet->origin[0] >= 0 && !vgx_is_compressed(from) &&
                     packet->origin[0] + (float)packet->width <=
                     (float)blit->src.level[0].size[0];
}

bool vgx_blit(VgxCore *core, VgxPageCache *cache, uint32_t flags,
              const struct vgx_pkt_blit *packet, uint64_t *done)
{
    const uint8_t edge = VGX_ADDRESS_CLAMP_TO_EDGE;
    bool resolves = flags & VGX_BLIT_RESOLVE;
    bool linear = (flags & VGX_BLIT_LINEAR) &&
                  !(hits_centres(packet, 0) && hits_centres(packet, 1) &&
                    (packet->src.shape == VGX_VIEW_2D || resolves));
    struct vgx_texture source = {
        .view = packet->src,
        .sampler.flags = VGX_SAMPLER_IN_TEXELS,
        .sampler.address_mode = { edge, edge, edge },
    };
    VgxBlit blit = { .core = core, .packet = packet, .resolves = resolves };
    unsigned all;

    if (!is_valid(flags, packet) ||
        !vgx_format_init(&blit.format, packet->dst.format) ||
        vgx_is_compressed(&blit.format)) {
        return vgx_bad_argument(core);
    }
    if (linear) {
        source.sampler.flags |= VGX_SAMPLER_MIN_LINEAR | VGX_SAMPLER_MAG_LINEAR;
    }
    vgx_page_cache_renew(cache, core);
    if (!vgx_texture_prepare(&blit.src, &source, 0, cache, core)) {
        return false;
    }
    if (resolves && blit.src.level[0].size[2] < VGX_SAMPLES) {
        return vgx_bad_argument(core);
    }
    all = (1U << blit.format.channels) - 1;
    blit.merges = (flags & all) != all;
    vgx_channel_bits(&blit.format, flags, blit.bits);
    choose_method(&blit, linear);
    return vgx_for_rows(core, packet->height,
                        packet->width * method_cost[blit.method] *
                        (resolves ? VGX_SAMPLES : 1),
                        VGX_PICK(core, vgx_blit_row), &blit, done);
}
