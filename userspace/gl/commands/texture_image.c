// SPDX-License-Identifier: MIT
#include "commands/texture_image.h"
#include "context/current.h"
#include "lists/compiler.h"
#include "lists/image.h"
#include "lists/submit.h"
#include "lists/transfer.h"
#include "state/share.h"
#include "state/texture_format.h"
#include "state/textures.h"
#include "state/validate.h"
#include "stream/jobs.h"
#include "stream/record.h"

static bool is_level(GLint level)
{
	return level >= 0 && level < VGX_MAX_LEVELS;
}

/* The size of an image without its border. A 1D image has none above or below. */
static GLint inner_height(uint32_t target, const struct vgl_level *image)
{
	return target ? image->height - 2 * image->border : image->height;
}

static GLint inner_width(const struct vgl_level *image)
{
	return image->width - 2 * image->border;
}

/* Whether an image can be specified at all, if its size is no object. */
static bool is_well_formed(uint32_t target, GLint level, const struct vgl_level *image)
{
	if (!is_level(level) || vgl_base_format(image->internal_format) < 0 ||
	    image->border < 0 || image->border > 1 || image->width < 0 || image->height < 0)
		return false;
	return inner_width(image) >= 0 && powerof2(inner_width(image)) &&
	       inner_height(target, image) >= 0 && powerof2(inner_height(target, image));
}

static bool fits(uint32_t target, GLint level, const struct vgl_level *image)
{
	GLint limit = VGX_MAX_SURFACE_SIZE >> level;

	return inner_width(image) <= limit && inner_height(target, image) <= limit;
}

static struct vgx_surface_at surface_of(const struct vgl_level *image, uint32_t x, uint32_t y)
{
	return (struct vgx_surface_at){
		.address = image->address, .width = image->width, .height = image->height,
		.x = x, .y = y, .base_format = image->base_format,
	};
}

/* Programs that fill only part of a texture count on the rest being black. */
static void clear_level(struct vgl_context *ctx, const struct vgl_level *image)
{
	static const struct vgx_pixel_state plain = { .scale = { 1, 1, 1, 1, 1 } };
	struct vgx_pkt_tex_image packet = { .surface = surface_of(image, 0, 0) };

	packet.image = (struct vgx_image){
		.address = vgl_private_address(ctx, ctx->private->zeros),
		.width = image->width,
		.height = image->height,
		.format = VGX_IMAGE_RGBA,
		.type = VGX_TYPE_UBYTE,
	};
	vgl_update(ctx, VGL_RECORD(pixel), &plain, offsetof(struct vgx_pixel_state, zoom));
	vgx_stream_emit(ctx->stream, VGX_OP_TEX_IMAGE, 0, &packet, sizeof(packet));
	vgl_count_pixels(ctx, image->width, image->height);
	ctx->dirty |= VGL_DIRTY_PIXEL;
}

/* With the lock held. */
static void replace_level(struct vgl_context *ctx, struct vgl_level *old, struct vgl_level *image)
{
	if (old->piece != image->piece)
		vgl_piece_retire(&ctx->share->heap, old->piece);
	if (image->piece) {
		image->piece->movable = true;
		image->address = vgl_piece_use(image->piece, ctx->user);
	}
	*old = *image;
	atomic_fetch_add(&vgl_epoch, 1);
}

/*
 * Gives a level of the bound texture storage, which is black unless the caller
 * @fills it. False if it then has no texels. It may flush and wait.
 */
static bool specify(struct vgl_context *ctx, uint32_t target, GLint level, struct vgl_level *image,
		    bool fills)
{
	struct vgl_level *old = &vgl_bound_texture(ctx, target)->level[level];
	bool empty = !image->width || !image->height, same, zeroed;

	image->base_format = vgl_base_format(image->internal_format);
	pthread_mutex_lock(&ctx->share->lock);
	same = old->width == image->width && old->height == image->height &&
	       old->base_format == image->base_format;
	image->piece = same ? old->piece : NULL;
	if (same || empty)
		replace_level(ctx, old, image);
	pthread_mutex_unlock(&ctx->share->lock);
	if (same || empty)
		return !empty;

	image->piece = vgl_allocate(ctx, vgl_surface_shape(image->width, image->height), &zeroed);
	if (!vgl_require(ctx, image->piece, GL_OUT_OF_MEMORY))
		return false;
	pthread_mutex_lock(&ctx->share->lock);
	replace_level(ctx, old, image);
	pthread_mutex_unlock(&ctx->share->lock);
	if (!fills && !zeroed)
		clear_level(ctx, image);
	return true;
}

static struct vgl_level level_of(struct vgl_context *ctx, const struct vgl_pixels *pixels)
{
	return vgl_current_level(ctx, pixels->texture.target, pixels->texture.level);
}

/* Finds a region whose offsets leave out the border. False on error, or if it is empty. */
static bool find_region(struct vgl_context *ctx, uint32_t target, GLint level,
			const struct vgx_rect *region, struct vgx_surface_at *surface)
{
	struct vgl_level image;
	int64_t x, y;

	vgl_validate_transfer(ctx);
	image = vgl_current_level(ctx, target, level);
	x = (int64_t)region->x + image.border;
	y = (int64_t)region->y + (target ? image.border : 0);
	if (!vgl_require(ctx, image.internal_format, GL_INVALID_OPERATION) ||
	    !vgl_require(ctx, x >= 0 && x + region->width <= image.width &&
			 y >= 0 && y + region->height <= image.height, GL_INVALID_VALUE))
		return false;
	*surface = surface_of(&image, x, y);
	return region->width && region->height;
}

static void emit_texels(struct vgl_context *ctx, enum vgx_opcode op, struct vgx_surface_at surface,
			const struct vgl_transfer *transfer)
{
	struct vgx_pkt_tex_image packet = { surface, vgl_placed_image(transfer) };

	vgx_stream_emit(ctx->stream, op, 0, &packet, sizeof(packet));
	vgl_count_pixels(ctx, packet.image.width, packet.image.height);
}

static bool specify_for(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	const struct vgl_pixels *pixels = &transfer->pixels;
	struct vgl_level image = {
		.width = (GLint)pixels->image.width,
		.height = (GLint)pixels->image.height,
		.border = pixels->texture.border,
		.internal_format = pixels->texture.internal_format,
	};

	return specify(ctx, pixels->texture.target, pixels->texture.level, &image,
		       transfer->blocks);
}

/* Another thread may have changed the level since it was specified. */
static void emit_whole_level(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	const struct vgl_pixels *pixels = &transfer->pixels;
	struct vgl_level image;

	vgl_validate_transfer(ctx);
	image = level_of(ctx, pixels);
	if (transfer->blocks && pixels->image.width == (uint32_t)image.width &&
	    pixels->image.height == (uint32_t)image.height)
		emit_texels(ctx, VGX_OP_TEX_IMAGE, surface_of(&image, 0, 0), transfer);
}

/* From a pool or a list. No memory is lent, so it may flush. */
static void emit_tex_image(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	if (!specify_for(ctx, transfer))
		return;
	if (transfer->head)
		vgl_transfer_use_head(ctx, transfer);
	emit_whole_level(ctx, transfer);
}

static void specify_proxy(struct vgl_context *ctx, uint32_t target, GLint level,
			  struct vgl_level *image, GLenum error)
{
	if (vgl_refuse_in_begin(ctx) || !vgl_require(ctx, !error, error))
		return;
	image->base_format = vgl_base_format(image->internal_format);
	/* Section 3.8.7: all of its state is then zero, the internal format too. */
	if (!fits(target, level, image))
		*image = (struct vgl_level){ .refused = true };
	ctx->textures.proxy[target][level] = *image;
}

void vgl_tex_image(struct vgl_context *ctx, struct vgl_head *head, uint32_t dimensions,
		   GLenum target, GLint level, GLint internal_format, GLsizei width,
		   GLsizei height, GLint border, GLenum format, GLenum type, const void *pixels)
{
	struct vgl_level image = {
		.width = width, .height = height, .border = border,
		.internal_format = internal_format,
	};
	uint32_t i = dimensions - 1;
	struct vgl_transfer transfer;
	GLenum error;

	error = vgl_describe_image(&transfer.pixels.image, width, height, format, type,
				   VGL_TEXTURE_FORMATS);
	if (!error && !is_well_formed(i, level, &image))
		error = GL_INVALID_VALUE;
	if (vgl_proxy_target(target) == i) {
		specify_proxy(ctx, i, level, &image, error);
		return;
	}
	if (vgl_target(target) != i)
		error = GL_INVALID_ENUM;
	if (error || !fits(i, level, &image)) {
		vgl_reject(ctx, error ?: GL_INVALID_VALUE);
		return;
	}

	vgl_transfer_init(&transfer, head, emit_tex_image, VGL_TRANSFER_UPLOADS);
	transfer.pixels.texture.target = i;
	transfer.pixels.texture.level = level;
	transfer.pixels.texture.internal_format = internal_format;
	transfer.pixels.texture.border = border;
	if (pixels || head)
		vgl_add_image(&transfer, &ctx->unpack, pixels, NULL);
	if (!head && !ctx->list.mode && !transfer.out_of_range) {
		if (!specify_for(ctx, &transfer))
			return;
		transfer.emit = emit_whole_level;
	}
	vgl_transfer_submit(ctx, &transfer);
}

static void emit_tex_sub_image(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	const struct vgl_pixels *pixels = &transfer->pixels;
	struct vgx_rect region = {
		pixels->x, pixels->y, pixels->image.width, pixels->image.height,
	};
	struct vgx_surface_at surface;

	if (find_region(ctx, pixels->texture.target, pixels->texture.level, &region, &surface) &&
	    transfer->blocks)
		emit_texels(ctx, VGX_OP_TEX_IMAGE, surface, transfer);
}

/* Whether the error of a region of the bound texture is already certain. */
static bool is_outside(struct vgl_context *ctx, const struct vgl_pixels *pixels)
{
	struct vgl_level image = level_of(ctx, pixels);

	return pixels->image.width > (uint32_t)image.width ||
	       pixels->image.height > (uint32_t)image.height;
}

void vgl_tex_sub_image(struct vgl_context *ctx, struct vgl_head *head, uint32_t dimensions,
		       GLenum target, GLint level, GLint x, GLint y, GLsizei width, GLsizei height,
		       GLenum format, GLenum type, const void *pixels)
{
	struct vgl_transfer transfer;
	GLenum error;

	error = vgl_describe_image(&transfer.pixels.image, width, height, format, type,
				   VGL_TEXTURE_FORMATS);
	if (vgl_target(target) != dimensions - 1)
		error = GL_INVALID_ENUM;
	if (error || !is_level(level) || MAX(width, height) > VGX_MAX_SURFACE_SIZE + 2) {
		vgl_reject(ctx, error ?: GL_INVALID_VALUE);
		return;
	}

	vgl_transfer_init(&transfer, head, emit_tex_sub_image, VGL_TRANSFER_UPLOADS);
	transfer.pixels.x = x;
	transfer.pixels.y = y;
	transfer.pixels.texture.target = dimensions - 1;
	transfer.pixels.texture.level = level;
	/* A command that fails must not read the memory, which may be too short. */
	if (head || (pixels && (ctx->list.mode || !is_outside(ctx, &transfer.pixels))))
		vgl_add_image(&transfer, &ctx->unpack, pixels, NULL);
	vgl_transfer_submit(ctx, &transfer);
}

static void copy_texels(struct vgl_context *ctx, const struct vgx_pkt_copy_tex_image *packet)
{
	vgx_stream_emit(ctx->stream, VGX_OP_COPY_TEX_IMAGE, 0, packet, sizeof(*packet));
	vgl_count_pixels(ctx, packet->source.width, packet->source.height);
	vgl_pace(ctx);
}

void vgl_copy_tex_image(struct vgl_context *ctx, uint32_t dimensions, GLenum target, GLint level,
			GLenum internal_format, GLint x, GLint y, GLsizei width, GLsizei height,
			GLint border)
{
	struct vgx_pkt_copy_tex_image packet = { .source = { x, y, width, height } };
	struct vgl_level image = {
		.width = width, .height = height, .border = border,
		.internal_format = (GLint)internal_format,
	};
	bool is_count = internal_format >= 1 && internal_format <= 4;
	uint32_t i = dimensions - 1;

	if (!vgl_require(ctx, vgl_target(target) == i && !is_count, GL_INVALID_ENUM) ||
	    !vgl_require(ctx, is_well_formed(i, level, &image) && fits(i, level, &image),
			 GL_INVALID_VALUE) ||
	    !specify(ctx, i, level, &image, false))
		return;
	vgl_validate_transfer(ctx);
	packet.surface = surface_of(&image, 0, 0);
	copy_texels(ctx, &packet);
}

void vgl_copy_tex_sub_image(struct vgl_context *ctx, uint32_t dimensions, GLenum target,
			    GLint level, GLint xoffset, GLint yoffset, GLint x, GLint y,
			    GLsizei width, GLsizei height)
{
	struct vgx_pkt_copy_tex_image packet = { .source = { x, y, width, height } };
	struct vgx_rect region = { xoffset, yoffset, width, height };

	if (vgl_require(ctx, vgl_target(target) == dimensions - 1, GL_INVALID_ENUM) &&
	    vgl_require(ctx, is_level(level) && width >= 0 && height >= 0, GL_INVALID_VALUE) &&
	    find_region(ctx, dimensions - 1, level, &region, &packet.surface))
		copy_texels(ctx, &packet);
}

/* Lays out an image of the size that the level has now. */
static void size_readback(struct vgl_context *ctx, struct vgl_transfer *transfer)
{
	struct vgl_pixels *pixels = &transfer->pixels;
	struct vgl_level image = level_of(ctx, pixels);

	pixels->image.width = image.width;
	pixels->image.height = image.height;
	transfer->blocks = 0;
	transfer->out_of_range = false;
	vgl_add_image(transfer, &pixels->readback.store, pixels->readback.pointer, NULL);
}

/* By the time that a queued read runs, the texture may be another. */
static void emit_get_tex_image(struct vgl_context *ctx, const struct vgl_transfer *queued)
{
	const struct vgl_pixels *pixels = &queued->pixels;
	struct vgl_transfer transfer;
	struct vgl_level image;

	memcpy(&transfer, queued, queued->command.size);
	if (transfer.head)
		size_readback(ctx, &transfer);
	image = level_of(ctx, pixels);
	if (vgl_require(ctx, !transfer.out_of_range, GL_INVALID_OPERATION) && image.piece &&
	    transfer.pixels.image.width == (uint32_t)image.width &&
	    transfer.pixels.image.height == (uint32_t)image.height)
		emit_texels(ctx, VGX_OP_READ_SURFACE, surface_of(&image, 0, 0), &transfer);
}

void vgl_get_tex_image(struct vgl_context *ctx, struct vgl_head *head, GLenum target, GLint level,
		       GLenum format, GLenum type, void *pixels)
{
	struct vgl_transfer transfer;
	GLenum error;

	error = vgl_describe_image(&transfer.pixels.image, 0, 0, format, type, VGL_COLOR_FORMATS);
	if (!vgl_require(ctx, vgl_target(target) < VGL_TEXTURE_TARGETS, GL_INVALID_ENUM) ||
	    !vgl_require(ctx, !error, error) ||
	    !vgl_require(ctx, is_level(level), GL_INVALID_VALUE))
		return;
	vgl_transfer_init(&transfer, head, emit_get_tex_image,
			  VGL_TRANSFER_UNLISTED | VGL_TRANSFER_WRITES);
	transfer.pixels.texture.target = vgl_target(target);
	transfer.pixels.texture.level = level;
	transfer.pixels.readback.store = ctx->pack;
	transfer.pixels.readback.pointer = pixels;
	size_readback(ctx, &transfer);
	vgl_transfer_submit(ctx, &transfer);
}
