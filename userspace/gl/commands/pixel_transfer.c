// SPDX-License-Identifier: MIT
#include <math.h>

#include "commands/pixel_transfer.h"
#include "lists/compiler.h"
#include "lists/submit.h"
#include "lists/transfer.h"
#include "state/variables.h"
#include "stream/jobs.h"

void vgl_pixel_transfer(struct vgl_context *ctx, GLenum pname, struct vgl_values value)
{
	const struct vgl_variable *variable = vgl_variable(pname);
	void *member;

	if (!vgl_require(ctx, pname >= GL_MAP_COLOR && pname <= GL_DEPTH_BIAS &&
			 pname != GL_ZOOM_X && pname != GL_ZOOM_Y, GL_INVALID_ENUM))
		return;
	member = (char *)&ctx->state + variable->offset;
	if (variable->kind == VGL_BOOL)
		*(bool *)member = vgl_bool(value);
	else if (variable->kind == VGL_INT)
		*(GLint *)member = vgl_int(value);
	else
		*(float *)member = vgl_float(value, 0);
	ctx->dirty |= VGL_DIRTY_PIXEL;
}

void vgl_pixel_zoom(struct vgl_context *ctx, float x, float y)
{
	ctx->state.zoom[0] = x;
	ctx->state.zoom[1] = y;
	ctx->dirty |= VGL_DIRTY_PIXEL;
}

static bool holds_colors(uint32_t map)
{
	return map >= VGX_PIXEL_MAP_I_TO_R;
}

static void emit_pixel_map(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	uint32_t map = transfer->arg[0], type = transfer->arg[1];
	struct vgx_pkt_convert convert = {
		.dst = vgl_private_address(ctx, ctx->private->pixel_map[map]),
		.src = transfer->block[0].address,
		.count = transfer->block[0].row_size / vgx_type_size(type),
		.type = type,
		.flags = vgl_flag(holds_colors(map), VGX_CONVERT_NORMALIZE | VGX_CONVERT_CLAMP),
	};

	vgx_stream_emit(ctx->stream, VGX_OP_CONVERT, 0, &convert, sizeof(convert));
	ctx->pixel_map_size[map] = (GLint)convert.count;
	ctx->dirty |= VGL_DIRTY_PIXEL;
}

void vgl_pixel_map(struct vgl_context *ctx, struct vgl_head *head, GLenum map, GLsizei size,
		   struct vgl_values values)
{
	uint32_t i = map - GL_PIXEL_MAP_I_TO_I;
	struct vgl_transfer transfer;

	if (i >= VGX_PIXEL_MAPS) {
		vgl_reject(ctx, GL_INVALID_ENUM);
		return;
	}
	if (size < 1 || size > VGX_MAX_PIXEL_MAP ||
	    (i <= VGX_PIXEL_MAP_I_TO_A && !powerof2(size))) {
		vgl_reject(ctx, GL_INVALID_VALUE);
		return;
	}
	vgl_transfer_init(&transfer, head, emit_pixel_map, 0);
	vgl_transfer_add_values(&transfer, values, size);
	transfer.arg[0] = i;
	transfer.arg[1] = values.type;
	vgl_transfer_submit(ctx, &transfer);
}

void vgl_get_pixel_map(struct vgl_context *ctx, GLenum map, struct vgl_result result)
{
	double greatest = result.type == VGX_TYPE_UINT ? UINT32_MAX : UINT16_MAX;
	uint32_t i = map - GL_PIXEL_MAP_I_TO_I;

	if (!vgl_require(ctx, i < VGX_PIXEL_MAPS, GL_INVALID_ENUM))
		return;
	vgl_wait(ctx);
	for (GLint n = 0; n < ctx->pixel_map_size[i]; n++) {
		float value = ctx->private->pixel_map[i][n];
		double scaled = holds_colors(i) ? value * greatest : value;
		GLuint integer = (GLuint)round(fmin(fmax(scaled, 0), greatest));

		if (result.type == VGX_TYPE_FLOAT)
			((GLfloat *)result.data)[n] = value;
		else if (result.type == VGX_TYPE_UINT)
			((GLuint *)result.data)[n] = integer;
		else
			((GLushort *)result.data)[n] = integer;
	}
}
