// SPDX-License-Identifier: MIT
#include "commands/immediate.h"
#include "context/fork.h"
#include "lists/compiler.h"
#include "lists/recording.h"
#include "lists/submit.h"
#include "lists/transfer.h"
#include "mirror/raster.h"
#include "mirror/values.h"
#include "state/validate.h"
#include "stream/jobs.h"

/* What a primitive of unknown size counts as, when deciding to flush. */
#define PRIMITIVE_WORK 16

struct saved_begin {
	struct vgl_command command;
	GLenum mode;
};

static inline void begin(struct vgl_context *ctx, GLenum mode)
{
	if (vgl_refuse_in_begin(ctx))
		return;
	vgl_validate(ctx);
	vgx_stream_packet(ctx->stream, VGX_OP_BEGIN, mode, 0);
	ctx->in_begin = true;
}

static void run_begin(struct vgl_context *ctx, const void *command)
{
	begin(ctx, ((const struct saved_begin *)command)->mode);
}

void vgl_begin(struct vgl_context *ctx, GLenum mode)
{
	if (unlikely(mode > GL_POLYGON)) {
		vgl_reject(ctx, GL_INVALID_ENUM);
		return;
	}
	if (unlikely(ctx->list.mode)) {
		struct saved_begin saved = { VGL_COMMAND(run_begin, saved), mode };

		vgl_compile_nesting(ctx, &saved.command, VGX_HEADER(VGX_OP_BEGIN, 0, mode));
	}
	if (ctx->list.mode != GL_COMPILE)
		begin(ctx, mode);
}

static inline void run_end(struct vgl_context *ctx, const void *command)
{
	if (!vgl_require(ctx, ctx->in_begin, GL_INVALID_OPERATION))
		return;
	vgx_stream_packet(ctx->stream, VGX_OP_END, 0, 0);
	ctx->in_begin = false;
	ctx->work += PRIMITIVE_WORK;
	vgl_pace(ctx);
}

void vgl_end(struct vgl_context *ctx)
{
	static const struct vgl_command end = VGL_COMMAND(run_end, end);

	if (unlikely(ctx->list.mode))
		vgl_compile_nesting(ctx, &end, VGX_HEADER(VGX_OP_END, 0, 0));
	if (ctx->list.mode != GL_COMPILE)
		run_end(ctx, &end);
}

void vgl_value(uint32_t arg, const void *components)
{
	struct vgl_context *ctx = vgl_thread.context ?: vgl_resume_for_command();

	if (ctx)
		vgl_dispatch_packet(ctx, VGX_OP_VALUE, arg, components, vgl_format_bytes(arg));
}

static void emit_value(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	const struct vgl_block *block = &transfer->block[0];
	uint32_t words = (block->row_size + 3) / 4;
	uint32_t *payload;

	if (!block->client) {
		vgx_stream_emit(ctx->stream, VGX_OP_VALUE_AT, transfer->arg[0], &block->address,
				sizeof(block->address));
		vgl_forget_attrib(ctx, VGX_VALUE_TARGET(transfer->arg[0]));
		return;
	}
	payload = vgx_stream_packet(ctx->stream, VGX_OP_VALUE, transfer->arg[0], words);
	payload[words - 1] = 0;
	vgl_copy(payload, block->client, block->row_size);
	vgl_mirror_packet(ctx, payload - 1);
}

void vgl_vector_value(uint32_t arg, const void *pointer)
{
	struct vgl_context *ctx = vgl_thread.context ?: vgl_resume_for_command();
	struct vgl_head *head = ctx ? vgl_resolve(ctx, GL_GEOMETRY_BIT) : NULL;
	struct vgl_values values = { .data = pointer, .type = VGX_FORMAT_TYPE(arg) };
	struct vgl_transfer transfer;

	if (!head) {
		vgl_value(arg, pointer);
		return;
	}
	vgl_transfer_init(&transfer, head, emit_value, VGL_TRANSFER_IN_BEGIN);
	vgl_transfer_add_values(&transfer, values, VGX_FORMAT_SIZE(arg));
	transfer.arg[0] = arg;
	vgl_transfer_submit(ctx, &transfer);
}

static void emit_raster_pos(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	vgl_validate(ctx);
	emit_value(ctx, transfer);
	vgl_mirror_raster_pos(ctx, transfer->arg[0], transfer->block[0].client);
}

void vgl_raster_pos(struct vgl_context *ctx, struct vgl_head *head, uint32_t size,
		    struct vgl_values values)
{
	struct vgl_transfer transfer;

	vgl_transfer_init(&transfer, head, emit_raster_pos, VGL_TRANSFER_INLINE);
	vgl_transfer_add_values(&transfer, values, size);
	transfer.arg[0] = VGX_VALUE(VGX_VALUE_RASTER_POS, VGX_FORMAT(values.type, size));
	vgl_transfer_submit(ctx, &transfer);
}

static void emit_rect(struct vgl_context *ctx, const struct vgl_transfer *transfer)
{
	struct vgx_pkt_rect rect = { { transfer->block[0].address, transfer->block[1].address } };

	vgl_validate(ctx);
	vgx_stream_emit(ctx->stream, VGX_OP_RECT, transfer->arg[0], &rect, sizeof(rect));
	ctx->work += PRIMITIVE_WORK;
}

void vgl_rect(struct vgl_context *ctx, struct vgl_head *head, struct vgl_values first,
	      struct vgl_values second)
{
	struct vgl_transfer transfer;

	vgl_transfer_init(&transfer, head, emit_rect, 0);
	vgl_transfer_add_values(&transfer, first, 2);
	vgl_transfer_add_values(&transfer, second, 2);
	transfer.arg[0] = first.type;
	vgl_transfer_submit(ctx, &transfer);
}
