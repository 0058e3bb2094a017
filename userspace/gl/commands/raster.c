// SPDX-License-Identifier: MIT
#include "commands/raster.h"
#include "lists/compiler.h"
#include "lists/image.h"
#include "lists/recording.h"

#define PATTERN_SIZE 32

struct saved_stipple {
	struct vgl_command command;
	uint32_t pattern[PATTERN_SIZE];
};

static void set_token(struct vgl_context *ctx, GLenum *variable, GLenum token, bool valid)
{
	if (!vgl_require(ctx, valid, GL_INVALID_ENUM) || *variable == token)
		return;
	*variable = token;
	ctx->dirty |= VGL_DIRTY_RASTER;
}

void vgl_shade_model(struct vgl_context *ctx, GLenum mode)
{
	set_token(ctx, &ctx->state.shade_model, mode, mode == GL_FLAT || mode == GL_SMOOTH);
}

void vgl_front_face(struct vgl_context *ctx, GLenum mode)
{
	set_token(ctx, &ctx->state.front_face, mode, mode == GL_CW || mode == GL_CCW);
}

void vgl_cull_face(struct vgl_context *ctx, GLenum mode)
{
	set_token(ctx, &ctx->state.cull_face_mode, mode, vgl_faces(mode));
}

void vgl_polygon_mode(struct vgl_context *ctx, GLenum face, GLenum mode)
{
	bool valid = vgl_faces(face) && mode >= GL_POINT && mode <= GL_FILL;

	if (face != GL_BACK)
		set_token(ctx, &ctx->state.polygon_mode[0], mode, valid);
	if (face != GL_FRONT)
		set_token(ctx, &ctx->state.polygon_mode[1], mode, valid);
}

static void set_size(struct vgl_context *ctx, float *variable, float size)
{
	if (!vgl_require(ctx, size > 0, GL_INVALID_VALUE))
		return;
	*variable = size;
	ctx->dirty |= VGL_DIRTY_RASTER;
}

void vgl_point_size(struct vgl_context *ctx, float size)
{
	set_size(ctx, &ctx->state.point_size, size);
}

void vgl_line_width(struct vgl_context *ctx, float width)
{
	set_size(ctx, &ctx->state.line_width, width);
}

void vgl_line_stipple(struct vgl_context *ctx, GLint factor, GLushort pattern)
{
	ctx->state.line_repeat = MIN(MAX(factor, 1), 256);
	ctx->state.line_pattern = pattern;
	ctx->dirty |= VGL_DIRTY_RASTER;
}

void vgl_polygon_offset(struct vgl_context *ctx, float factor, float units)
{
	ctx->state.offset_factor = factor;
	ctx->state.offset_units = units;
	ctx->dirty |= VGL_DIRTY_RASTER;
}

/* The byte that holds a pixel of a pattern in client memory, and the pixel's bit in it. */
static size_t pattern_byte(const struct vgl_pixel_store *store, size_t x, size_t y, GLubyte *bit)
{
	x += store->skip_pixels;
	*bit = store->lsb_first ? 1 << x % 8 : 0x80 >> x % 8;
	return (store->skip_rows + y) * vgl_row_stride(store, PATTERN_SIZE, 1) + x / 8;
}

static void run_stipple(struct vgl_context *ctx, const void *command)
{
	const struct saved_stipple *saved = command;

	if (vgl_refuse_in_begin(ctx))
		return;
	memcpy(ctx->state.polygon_pattern, saved->pattern, sizeof(saved->pattern));
	ctx->dirty |= VGL_DIRTY_RASTER;
}

void vgl_polygon_stipple(struct vgl_context *ctx, const GLubyte *mask)
{
	struct saved_stipple saved = { .command = VGL_COMMAND(run_stipple, saved) };
	GLubyte bit;

	if (!vgl_require(ctx, mask, GL_INVALID_OPERATION))
		return;
	for (size_t y = 0; y < PATTERN_SIZE; y++) {
		for (size_t x = 0; x < PATTERN_SIZE; x++) {
			size_t byte = pattern_byte(&ctx->unpack, x, y, &bit);

			saved.pattern[y] |= vgl_flag(mask[byte] & bit, BIT(x));
		}
	}
	vgl_dispatch(ctx, &saved.command);
}

void vgl_get_polygon_stipple(struct vgl_context *ctx, GLubyte *mask)
{
	GLubyte bit;

	for (size_t y = 0; y < PATTERN_SIZE; y++) {
		for (size_t x = 0; x < PATTERN_SIZE; x++) {
			size_t byte = pattern_byte(&ctx->pack, x, y, &bit);

			mask[byte] &= ~bit;
			mask[byte] |= vgl_flag(ctx->state.polygon_pattern[y] & BIT(x), bit);
		}
	}
}
