// SPDX-License-Identifier: MIT
#include "commands/pixels.h"
#include "lists/compiler.h"
#include "lists/image.h"
#include "lists/submit.h"
#include "lists/transfer.h"
#include "mirror/raster.h"
#include "state/validate.h"
#include "stream/jobs.h"
#include "stream/record.h"

/* Whether a drawable has the buffer that pixels of a format belong to. */
static bool require_buffer(struct vgl_context *ctx, const struct vgl_attachment *attachment,
			   uint32_t format)
{
	return vgl_require(ctx, (format != VGX_IMAGE_STENCIL || attachment->visual.stencil) &&
			   (format != VGX_IMAGE_DEPTH || attachment->visual.depth),
			   GL_INVALID_OPERATION);
}

/* Describes an image that is to be drawn, or rejects the command. */
static bool describe_drawn(struct vgl_context *ctx, struct vgx_image *image, GLsizei width,
			   GLsizei height, GLenum format, GLenum type)
{
	GLenum error = vgl_describe_image(image, width, height, format, type, VGL_ALL_FORMATS);

	if (!error && MAX(width, height) > VGX_MAX_IMAGE_SIZE)
		error = GL_OUT_OF_MEMORY;
	if (error)
		vgl_reject(ctx, error);
	return !error;
}

static void submit_drawn(struct vgl_context *ctx, struct vgl_transfer *transfer,
			 const void *pixels)
{
	static const struct vgx_rect nothing;

	/* Programs move the raster position with a bitmap that has no data. */
	vgl_add_image(transfer, &ctx->unpack, pixels, pixels || transfer->head ? NULL : &nothing);
	vgl_transfer_submit(ctx, transfer);
}

static void emit_draw_pixels(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	struct vgx_image image = vgl_placed_image(transfer);

	if (!require_buffer(ctx, &ctx->framebuffer.draw, image.format))
		return;
	vgl_validate(ctx);
	vgx_stream_emit(ctx->stream, VGX_OP_DRAW_PIXELS, 0, &image, sizeof(image));
	vgl_count_pixels(ctx, image.width, image.height);
}

void vgl_draw_pixels(struct vgl_context *ctx, struct vgl_head *head, GLsizei width, GLsizei height,
		     GLenum format, GLenum type, const void *pixels)
{
	struct vgl_transfer transfer;

	vgl_transfer_init(&transfer, head, emit_draw_pixels, 0);
	if (describe_drawn(ctx, &transfer.pixels.image, width, height, format, type))
		submit_drawn(ctx, &transfer, pixels);
}

static void emit_bitmap(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	struct vgx_pkt_bitmap bitmap = { .image = vgl_placed_image(transfer) };

	memcpy(bitmap.origin, transfer->pixels.bitmap, sizeof(bitmap.origin));
	memcpy(bitmap.move, transfer->pixels.bitmap + 2, sizeof(bitmap.move));
	vgl_validate(ctx);
	vgx_stream_emit(ctx->stream, VGX_OP_BITMAP, 0, &bitmap, sizeof(bitmap));
	vgl_mirror_bitmap(ctx, bitmap.move);
	vgl_count_pixels(ctx, bitmap.image.width, bitmap.image.height);
}

void vgl_bitmap(struct vgl_context *ctx, struct vgl_head *head, GLsizei width, GLsizei height,
		struct vgl_values origin_and_move, const GLubyte *bitmap)
{
	struct vgl_transfer transfer;

	vgl_transfer_init(&transfer, head, emit_bitmap, 0);
	vgl_floats(transfer.pixels.bitmap, origin_and_move, 4, false);
	if (describe_drawn(ctx, &transfer.pixels.image, width, height, GL_COLOR_INDEX, GL_BITMAP))
		submit_drawn(ctx, &transfer, bitmap);
}

static bool require_readable(struct vgl_context *ctx, uint32_t format)
{
	return vgl_require(ctx, format != VGX_IMAGE_COLOR_INDEX, GL_INVALID_OPERATION) &&
	       require_buffer(ctx, &ctx->framebuffer.read, format);
}

static void emit_read_pixels(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	struct vgx_pkt_read_pixels read = {
		.image = vgl_placed_image(transfer),
		.x = transfer->pixels.x,
		.y = transfer->pixels.y,
	};

	if (!require_readable(ctx, read.image.format) || !transfer->block[0].rows)
		return;
	vgl_validate_transfer(ctx);
	vgx_stream_emit(ctx->stream, VGX_OP_READ_PIXELS, 0, &read, sizeof(read));
	vgl_count_pixels(ctx, read.image.width, read.image.height);
}

/* Cuts a run of @size pixels from @start down to [0, @limit), and says how many it skipped. */
static int32_t clip_run(int32_t *start, uint32_t *size, uint32_t limit)
{
	int64_t from = MAX(*start, 0), to = MIN((int64_t)*start + *size, limit);
	int64_t skipped = from - *start;

	*size = MAX(to - from, 0);
	*start = (int32_t)from;
	return *size ? (int32_t)skipped : 0;
}

void vgl_read_pixels(struct vgl_context *ctx, struct vgl_head *head, GLint x, GLint y,
		     GLsizei width, GLsizei height, GLenum format, GLenum type, void *pixels)
{
	const struct vgl_surfaces *surfaces = &ctx->framebuffer.read.surfaces;
	struct vgx_rect part = { .width = width, .height = height };
	struct vgl_transfer transfer;
	struct vgx_image image;
	GLenum error;

	error = vgl_describe_image(&image, width, height, format, type, VGL_ALL_FORMATS);
	if (!vgl_require(ctx, !error, error) || !require_readable(ctx, image.format))
		return;
	vgl_transfer_init(&transfer, head, emit_read_pixels,
			  VGL_TRANSFER_UNLISTED | VGL_TRANSFER_WRITES);
	transfer.pixels.image = image;
	if (head) {
		/* The whole image has to fit in the pool, whatever part of it is read. */
		vgl_add_image(&transfer, &ctx->pack, pixels, NULL);
		transfer.blocks = 0;
	} else {
		vgl_validate_transfer(ctx);
	}

	/* Pixels outside the drawable stay as they are. A queued read cannot know its size. */
	part.x = clip_run(&x, &part.width, head ? VGX_MAX_SURFACE_SIZE : surfaces->width);
	part.y = clip_run(&y, &part.height, head ? VGX_MAX_SURFACE_SIZE : surfaces->height);
	transfer.pixels.x = x;
	transfer.pixels.y = y;
	vgl_add_image(&transfer, &ctx->pack, pixels, &part);
	vgl_transfer_submit(ctx, &transfer);
}

static bool require_copyable(struct vgl_context *ctx, uint32_t format)
{
	return require_readable(ctx, format) && require_buffer(ctx, &ctx->framebuffer.draw, format);
}

static void copy_pixels(struct vgl_context *ctx, uint32_t format, const struct vgx_rect *source)
{
	vgl_validate(ctx);
	vgx_stream_emit(ctx->stream, VGX_OP_COPY_PIXELS, format, source, sizeof(*source));
	vgl_count_pixels(ctx, source->width, source->height);
}

/* As in later versions: only the scissor and the write masks apply, and no colour is written. */
static void copy_depth_stencil(struct vgl_context *ctx, const struct vgx_rect *source)
{
	struct vgx_fragment_state fragment;

	if (!require_copyable(ctx, VGX_IMAGE_DEPTH) || !require_copyable(ctx, VGX_IMAGE_STENCIL))
		return;
	copy_pixels(ctx, VGX_IMAGE_STENCIL, source);
	/* Feedback has had its one token. */
	if (ctx->feedback.render_mode != GL_RENDER)
		return;

	fragment = ctx->shadow.fragment;
	fragment.flags &= VGX_FRAGMENT_SCISSOR | VGX_FRAGMENT_DEPTH_WRITE;
	fragment.flags |= VGX_FRAGMENT_DEPTH_TEST;
	fragment.depth_func = VGX_ALWAYS;
	fragment.color_mask = 0;
	vgl_update(ctx, VGL_RECORD(fragment), &fragment, sizeof(fragment));
	copy_pixels(ctx, VGX_IMAGE_DEPTH, source);
	ctx->dirty |= VGL_DIRTY_FRAGMENT;
}

void vgl_copy_pixels(struct vgl_context *ctx, GLint x, GLint y, GLsizei width, GLsizei height,
		     GLenum type)
{
	static const uint8_t formats[] = { VGX_IMAGE_RGBA, VGX_IMAGE_DEPTH, VGX_IMAGE_STENCIL };
	struct vgx_rect source = {
		x, y, MIN(width, VGX_MAX_IMAGE_SIZE), MIN(height, VGX_MAX_IMAGE_SIZE),
	};
	GLenum i = type - GL_COLOR;

	if (width < 0 || height < 0)
		vgl_error(ctx, GL_INVALID_VALUE);
	else if (type == GL_DEPTH_STENCIL)
		copy_depth_stencil(ctx, &source);
	else if (i >= ARRAY_SIZE(formats))
		vgl_error(ctx, GL_INVALID_ENUM);
	else if (require_copyable(ctx, formats[i]))
		copy_pixels(ctx, formats[i], &source);
	vgl_pace(ctx);
}
