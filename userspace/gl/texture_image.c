// SPDX-License-Identifier: MIT
/* Sections 3.8 to 3.8.2 and 6.1.4: specifying, copying and reading texture images. */
#include "commands.h"
#include "image.h"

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

/* Gives a level of the bound texture new storage. False if it then has no texels. */
static bool specify(struct vgl_context *ctx, uint32_t target, GLint level, struct vgl_level *image)
{
	struct vgl_level *old = &vgl_bound_texture(ctx, target)->level[level];
	uint64_t size = vgx_surface_bytes(image->width, image->height);
	bool made = true;

	/* Here, because later it might let go of the storage before its packet is written. */
	vgl_validate(ctx);
	image->base_format = vgl_base_format(image->internal_format);

	pthread_mutex_lock(&ctx->share->lock);
	if (old->width == image->width && old->height == image->height &&
	    old->base_format == image->base_format) {
		image->pool = old->pool;
	} else if (size) {
		image->pool = vgl_pool_new(size);
		made = image->pool;
	}
	if (made) {
		image->address = image->pool ? vgx_pool_address(image->pool) : 0;
		if (old->pool != image->pool)
			vgl_retire_pool(ctx->share, old->pool);
		*old = *image;
		atomic_fetch_add(&vgl_epoch, 1);
	}
	pthread_mutex_unlock(&ctx->share->lock);
	return vgl_require(ctx, made, GL_OUT_OF_MEMORY) && size;
}

struct vgl_level vgl_current_level(struct vgl_context *ctx, uint32_t target, GLint level)
{
	struct vgl_level image;

	pthread_mutex_lock(&ctx->share->lock);
	image = vgl_bound_texture(ctx, target)->level[level];
	pthread_mutex_unlock(&ctx->share->lock);
	return image;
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

	vgl_validate(ctx);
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

static void emit_tex_image(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	const struct vgl_pixels *pixels = &transfer->pixels;
	struct vgl_level image = {
		.width = (GLint)pixels->image.width,
		.height = (GLint)pixels->image.height,
		.border = pixels->texture.border,
		.internal_format = pixels->texture.internal_format,
	};

	if (specify(ctx, pixels->texture.target, pixels->texture.level, &image) && transfer->blocks)
		emit_texels(ctx, VGX_OP_TEX_IMAGE, surface_of(&image, 0, 0), transfer);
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

	vgl_transfer_init(&transfer, head, emit_tex_image, 0);
	transfer.pixels.texture.target = i;
	transfer.pixels.texture.level = level;
	transfer.pixels.texture.internal_format = internal_format;
	transfer.pixels.texture.border = border;
	if (pixels || head)
		vgl_add_image(&transfer, &ctx->unpack, pixels, NULL);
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

	vgl_transfer_init(&transfer, head, emit_tex_sub_image, 0);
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
	    !specify(ctx, i, level, &image))
		return;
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
	if (vgl_require(ctx, !transfer.out_of_range, GL_INVALID_OPERATION) && image.pool &&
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
