/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The pixel packets that make no fragments: they copy between images, textures
 * and the read target.
 */
#include "engine/raster/transfer.h"

#define NO VGX_NO_BYTE

/* What glGetTexImage returns of a texel. */
static const VgxByteMap texel_map[] = {
    [VGX_BASE_ALPHA] = { VGX_ORDER(NO, NO, NO, 3), 0 },
    [VGX_BASE_RGB] = { VGX_ORDER(0, 1, 2, NO), VGX_ALPHA_BITS },
    [VGX_BASE_RGBA] = { VGX_ORDER(0, 1, 2, 3), 0 },
    [VGX_BASE_LUMINANCE] = { VGX_ORDER(0, NO, NO, NO), VGX_ALPHA_BITS },
    [VGX_BASE_LUMINANCE_ALPHA] = { VGX_ORDER(0, NO, NO, 3), 0 },
    [VGX_BASE_INTENSITY] = { VGX_ORDER(0, NO, NO, NO), VGX_ALPHA_BITS },
};

bool vgx_map_source(VgxRaster *raster, uint32_t format,
                    const struct vgx_rect *rect, VgxBox *box)
{
    const struct vgx_target *read = &raster->state->framebuffer.read;
    const __u64 *address = vgx_is_color(format) ? &read->color[0] :
                                                  &read->depth_stencil;

    if (rect->width > VGX_MAX_IMAGE_SIZE || rect->height > VGX_MAX_IMAGE_SIZE ||
        format == VGX_IMAGE_COLOR_INDEX) {
        return vgx_bad_argument(raster->core);
    }
    if (!vgx_check_target(raster, read)) {
        return false;
    }
    *box = vgx_box_cut((VgxBox){ 0, 0, read->width, read->height }, rect->x,
                       rect->y, rect->width, rect->height);
    if (vgx_box_empty(*box)) {
        return true;
    }
    if (!*address) {
        return vgx_bad_field(raster, address);
    }
    if ((format == VGX_IMAGE_DEPTH && !(read->flags & VGX_TARGET_DEPTH)) ||
        (format == VGX_IMAGE_STENCIL && !(read->flags & VGX_TARGET_STENCIL))) {
        return vgx_bad_field(raster, &read->flags);
    }
    return vgx_view_map(&raster->view[0], raster->core, *address, read->width,
                        *box, false);
}

VgxByteMap vgx_read_map(const VgxRaster *raster, uint32_t format)
{
    bool has_alpha = raster->state->framebuffer.read.flags & VGX_TARGET_ALPHA;

    return vgx_is_color(format) && !has_alpha ? texel_map[VGX_BASE_RGB] :
                                                VGX_UNCHANGED;
}

/* Whether rows can go straight between the pages of an image and a surface. */
static bool is_direct(const VgxTransfer *transfer,
                      const struct vgx_image *image)
{
    return transfer->identity && vgx_is_bytes(image) &&
           (image->format == VGX_IMAGE_RGBA ||
            image->format == VGX_IMAGE_BGRA) &&
           (image->address | (uint64_t)image->stride) % 4 == 0;
}

/* Copies a stretch of such an image to or from (x, y) of a surface. */
static bool copy_direct(VgxRaster *raster, const VgxSurface *surface,
                        uint32_t x, uint32_t y, const struct vgx_image *image,
                        VgxStretch at, VgxByteMap map, bool to_image)
{
    uint64_t address = vgx_image_row(image, at.y) + 4ULL * at.x;

    if (image->format == VGX_IMAGE_BGRA) {
        map.order = (map.order & 0xff00ff00) | (map.order >> 16 & 0xff) |
                    (map.order & 0xff) << 16;
    }
    while (at.count) {
        uint32_t room = (VGX_PAGE_SIZE - (address & VGX_PAGE_MASK)) / 4;
        uint32_t part = MIN(at.count, room);
        uint8_t *row = vgx_mmu_pointer(raster->core, address, to_image);

        if (!row) {
            return false;
        }
        if (to_image) {
            raster->rows->read(surface, x, y, part, row, map);
        } else {
            raster->rows->write(surface, x, y, part, row, map);
        }
        address += 4ULL * part;
        x += part;
        at.count -= part;
    }
    return true;
}

/* Stores @box of view 0 in an image, from its pixel (x, y) on. */
static bool store_box(VgxRaster *raster, const VgxTransfer *transfer,
                      VgxBox box, VgxByteMap map,
                      const struct vgx_image *image, uint32_t x, uint32_t y,
                      uint64_t *done)
{
    const VgxSurface *surface = &raster->view[0].surface;
    uint32_t pixels[VGX_MAX_ROW], rows = vgx_box_rows(box);
    bool ok = true;

    while (ok && *done < rows) {
        VgxStretch at = { x, y + *done, box.x1 - box.x0 };
        uint32_t row = box.y0 + *done;

        if (is_direct(transfer, image)) {
            ok = copy_direct(raster, surface, box.x0, row, image, at, map,
                             true);
        } else {
            raster->rows->read(surface, box.x0, row, at.count, pixels, map);
            ok = vgx_transfer_store(transfer, image, at, pixels);
        }
        ok = ok && vgx_row_done(raster->core, done, rows);
    }
    return ok;
}

bool vgx_read_pixels(VgxRaster *raster,
                     const struct vgx_pkt_read_pixels *packet, uint64_t *done)
{
    const struct vgx_image *image = &packet->image;
    struct vgx_rect rect = { packet->x, packet->y, image->width,
                             image->height };
    VgxTransfer transfer;
    VgxBox box = { 0 };

    if (!vgx_image_check(raster->core, image) ||
        !vgx_map_source(raster, image->format, &rect, &box) ||
        !vgx_transfer_init(&transfer, raster, image->format)) {
        return false;
    }
    return vgx_box_empty(box) ||
           store_box(raster, &transfer, box,
                     vgx_read_map(raster, image->format), image,
                     box.x0 - rect.x, box.y0 - rect.y, done);
}

/* Maps a rectangle of a texture as @view, and makes @box that rectangle. */
static bool map_texture(VgxRaster *raster, VgxView *view,
                        const struct vgx_surface_at *at, uint32_t width,
                        uint32_t height, bool write, VgxBox *box)
{
    if (at->width > VGX_MAX_ROW || at->height > VGX_MAX_ROW ||
        !vgx_texture_may_start(at->address, at->width, at->height) ||
        (uint64_t)at->x + width > at->width ||
        (uint64_t)at->y + height > at->height ||
        at->base_format >= VGX_COUNT(texel_map) || at->reserved) {
        return vgx_bad_argument(raster->core);
    }
    *box = (VgxBox){ at->x, at->y, at->x + width, at->y + height };
    return vgx_box_empty(*box) ||
           vgx_view_map(view, raster->core, at->address, at->width, *box,
                        write);
}

bool vgx_read_surface(VgxRaster *raster, const struct vgx_pkt_tex_image *packet,
                      uint64_t *done)
{
    const struct vgx_image *image = &packet->image;
    VgxTransfer transfer;
    VgxByteMap map;
    VgxBox box = { 0 };

    if (!vgx_is_color(image->format)) {
        return vgx_bad_argument(raster->core);
    }
    if (!vgx_image_check(raster->core, image) ||
        !map_texture(raster, &raster->view[0], &packet->surface, image->width,
                     image->height, false, &box)) {
        return false;
    }
    map = texel_map[packet->surface.base_format];
    /* Here luminance is red, and not the sum that glReadPixels returns. */
    if (vgx_is_luminance(image->format)) {
        map.order |= VGX_ORDER(0, NO, NO, 0);
    }
    vgx_transfer_init_identity(&transfer, raster->core);
    return vgx_box_empty(box) ||
           store_box(raster, &transfer, box, map, image, 0, 0, done);
}

/* Whether the map for reading texels also makes them from colours. */
static bool map_makes(uint32_t base_format)
{
    return base_format <= VGX_BASE_RGBA;
}

/* Writes colours to view 1, as texels. */
static void write_texels(VgxRaster *raster, uint32_t base_format, uint32_t x,
                         uint32_t y, uint32_t count, uint32_t *pixels)
{
    VgxByteMap map = texel_map[base_format];

    if (!map_makes(base_format)) {
        map = VGX_UNCHANGED;
        for (uint32_t i = 0; i < count; i++) {
            pixels[i] = vgx_to_texel(pixels[i], base_format);
        }
    }
    raster->rows->write(&raster->view[1].surface, x, y, count, pixels, map);
}

bool vgx_tex_image(VgxRaster *raster, const struct vgx_pkt_tex_image *packet,
                   uint64_t *done)
{
    const struct vgx_image *image = &packet->image;
    uint32_t base_format = packet->surface.base_format;
    uint32_t pixels[VGX_MAX_ROW];
    VgxTransfer transfer;
    VgxBox box = { 0 };

    if (image->format == VGX_IMAGE_STENCIL ||
        image->format == VGX_IMAGE_DEPTH) {
        return vgx_bad_argument(raster->core);
    }
    if (!vgx_image_check(raster->core, image) ||
        !map_texture(raster, &raster->view[1], &packet->surface, image->width,
                     image->height, true, &box) ||
        !vgx_transfer_init(&transfer, raster, image->format)) {
        return false;
    }
    while (*done < vgx_box_rows(box)) {
        uint32_t y = *done;
        VgxStretch at = { 0, y, image->width };

        if (is_direct(&transfer, image) && map_makes(base_format)) {
            copy_direct(raster, &raster->view[1].surface, box.x0, box.y0 + y,
                        image, at, texel_map[base_format], false);
        } else if (vgx_transfer_load(&transfer, image, at, pixels)) {
            write_texels(raster, base_format, box.x0, box.y0 + y, at.count,
                         pixels);
        }
        if (!vgx_row_done(raster->core, done, image->height)) {
            return false;
        }
    }
    return true;
}

bool vgx_copy_tex_image(VgxRaster *raster,
                        const struct vgx_pkt_copy_tex_image *packet,
                        uint64_t *done)
{
    const struct vgx_rect *source = &packet->source;
    VgxBox from = { 0 }, to = { 0 };
    uint32_t pixels[VGX_MAX_ROW];
    VgxTransfer transfer;

    if (!map_texture(raster, &raster->view[1], &packet->surface, source->width,
                     source->height, true, &to) ||
        !vgx_map_source(raster, VGX_IMAGE_RGBA, source, &from) ||
        !vgx_transfer_init(&transfer, raster, VGX_IMAGE_RGBA)) {
        return false;
    }
    while (*done < vgx_box_rows(from)) {
        int32_t y = from.y0 + *done;
        uint32_t count = from.x1 - from.x0;

        raster->rows->read(&raster->view[0].surface, from.x0, y, count, pixels,
                           vgx_read_map(raster, VGX_IMAGE_RGBA));
        vgx_transfer_pixels(&transfer, pixels, count);
        write_texels(raster, packet->surface.base_format,
                     to.x0 + (from.x0 - source->x), to.y0 + (y - source->y),
                     count, pixels);
        if (!vgx_row_done(raster->core, done, vgx_box_rows(from))) {
            return false;
        }
    }
    return true;
}
