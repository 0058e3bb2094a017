// SPDX-License-Identifier: MIT
/*
 * Recording commands, and compiling them into the open display list. Most are
 * replayed by the CPU, since they change state that the library keeps. Vertices
 * and materials do not, so they are stored as packets that the device calls.
 */
#include <stdlib.h>

#include "context.h"

#define PACKET_WORDS	((size_t)64 * 1024)
/* A run of packets this short is quicker to copy than to call. */
#define INLINE_WORDS	32

struct saved_run {
	struct vgl_command command;
	struct vgl_run run;		/* without an address, the packets follow */
	bool begins;
	uint8_t nesting;		/* enum vgl_nesting, after it */
	uint32_t packets[INLINE_WORDS];
};

struct saved_error {
	struct vgl_command command;
	GLenum error;
	bool legal_in_begin;
};

bool vgl_record(struct vgl_recording *recording, const struct vgl_command *command)
{
	size_t size = recording->size + vgl_align(command->size, 8);

	if (size > recording->capacity) {
		size_t capacity = MAX(size, 2 * recording->capacity);
		uint8_t *data = realloc(recording->data, capacity);

		if (!data)
			return false;
		recording->data = data;
		recording->capacity = capacity;
	}
	vgl_copy(recording->data + recording->size, command, command->size);
	recording->size = size;
	return true;
}

void vgl_compile_failed(struct vgl_context *ctx)
{
	ctx->list.failed = true;
	vgl_error(ctx, GL_OUT_OF_MEMORY);
}

bool vgl_compile_block(struct vgl_context *ctx, struct vgl_block *block)
{
	struct vgx_pool *pool = vgl_store(ctx, block);

	if (pool && vgl_pools_add(&ctx->list.pools, pool))
		return true;
	if (pool)
		vgx_stream_hold_pool(ctx->stream, pool);
	vgx_pool_del(pool);
	vgl_compile_failed(ctx);
	return false;
}

static void run_packets(struct vgl_context *ctx, const void *command)
{
	const struct saved_run *saved = command;
	const struct vgl_run *run = &saved->run;
	struct vgx_pkt_range range = { run->packets.address, run->packets.row_size, 0 };

	if (saved->begins && !ctx->in_begin)
		vgl_validate(ctx);
	if (run->elements.rows)
		vgl_bind_arrays(ctx, &run->layout, &run->elements, 0);
	if (range.address) {
		vgx_stream_emit(ctx->stream, VGX_OP_CALL, 0, &range, sizeof(range));
	} else {
		vgx_stream_reserve(ctx->stream, range.size);
		vgl_copy(ctx->stream->next, saved->packets, range.size);
		ctx->stream->next += range.size / 4;
	}
	if (saved->nesting != VGL_UNKNOWN)
		ctx->in_begin = saved->nesting == VGL_INSIDE;
	ctx->work += run->elements.rows + range.size / 32;
}

static void record_run(struct vgl_context *ctx, struct saved_run *saved)
{
	struct vgl_run *run = &saved->run;

	if (run->elements.rows && !vgl_compile_block(ctx, &run->elements))
		return;
	if (run->packets.row_size <= sizeof(saved->packets)) {
		vgl_copy(saved->packets, run->packets.client, run->packets.row_size);
		saved->command.size += run->packets.row_size;
	} else if (!vgl_compile_block(ctx, &run->packets)) {
		return;
	}
	if (!vgl_record(&ctx->list.commands, &saved->command))
		vgl_compile_failed(ctx);
}

/* Turns the gathered packets into a command. */
static void close_run(struct vgl_context *ctx)
{
	struct vgl_compiler *list = &ctx->list;
	size_t words = list->cursor.next - list->packets;
	struct saved_run saved;
	void *memory;

	if (!words)
		return;
	saved = (struct saved_run){
		.command = { run_packets, offsetof(struct saved_run, packets) },
		.run.packets = {
			.client = (uint8_t *)list->packets, .row_size = words * 4, .rows = 1,
		},
		.begins = list->begins,
		.nesting = list->nesting,
	};
	memory = vgl_make_list_arrays(&saved.run, list->first_nesting == VGL_INSIDE);
	record_run(ctx, &saved);
	free(memory);
	list->cursor.next = list->packets;
	list->first_nesting = list->nesting;
	list->begins = false;
}

static uint32_t *compile_packet(struct vgl_context *ctx, uint32_t header)
{
	struct vgx_stream *cursor = &ctx->list.cursor;
	uint32_t *packet;

	if (cursor->end - cursor->next <= VGX_HEADER_WORDS(header))
		close_run(ctx);
	packet = cursor->next;
	cursor->next += 1 + VGX_HEADER_WORDS(header);
	*packet = header;
	return packet + 1;
}

bool vgl_compiler_start(struct vgl_context *ctx, GLuint name, GLenum mode)
{
	uint32_t *packets = ctx->list.packets ?: calloc(PACKET_WORDS, sizeof(*packets));

	if (!packets)
		return false;
	ctx->list = (struct vgl_compiler){
		.mode = mode, .name = name, .packets = packets,
		.cursor = { packets, packets + PACKET_WORDS },
	};
	vgl_aim_cursors();
	return true;
}

void vgl_compiler_stop(struct vgl_context *ctx)
{
	close_run(ctx);
	ctx->list.mode = 0;
	ctx->list.name = 0;
	vgl_aim_cursors();
}

void vgl_compile_command(struct vgl_context *ctx, const struct vgl_command *command)
{
	close_run(ctx);
	if (!vgl_record(&ctx->list.commands, command))
		vgl_compile_failed(ctx);
}

/* Whether it was legal or not, a primitive is open after Begin and none is after End. */
void vgl_compile_nesting(struct vgl_context *ctx, const struct vgl_command *command,
			 uint32_t header)
{
	bool begin = VGX_HEADER_OP(header) == VGX_OP_BEGIN;
	enum vgl_nesting after = begin ? VGL_INSIDE : VGL_OUTSIDE;

	if (ctx->list.nesting == (begin ? VGL_OUTSIDE : VGL_INSIDE)) {
		compile_packet(ctx, header);
		ctx->list.begins |= begin;
		ctx->list.nesting = after;
	} else {
		vgl_compile_command(ctx, command);
		vgl_set_nesting(&ctx->list, after);
	}
}

void vgl_dispatch(struct vgl_context *ctx, const struct vgl_command *command)
{
	if (ctx->list.mode)
		vgl_compile_command(ctx, command);
	if (ctx->list.mode != GL_COMPILE)
		command->run(ctx, command);
}

static void fill_payload(uint32_t *dst, const void *payload, size_t size)
{
	dst[(size - 1) / 4] = 0;
	vgl_copy(dst, payload, size);
}

void vgl_dispatch_packet(struct vgl_context *ctx, enum vgx_opcode op, uint32_t arg,
			 const void *payload, size_t size)
{
	uint32_t words = (size + 3) / 4;

	if (ctx->list.mode)
		fill_payload(compile_packet(ctx, VGX_HEADER(op, words, arg)), payload, size);
	if (ctx->list.mode != GL_COMPILE)
		fill_payload(vgx_stream_packet(ctx->stream, op, arg, words), payload, size);
}

static void run_error(struct vgl_context *ctx, const void *command)
{
	const struct saved_error *saved = command;

	if (saved->legal_in_begin || !vgl_refuse_in_begin(ctx))
		vgl_error(ctx, saved->error);
}

void vgl_dispatch_error(struct vgl_context *ctx, GLenum error)
{
	struct saved_error saved = { VGL_COMMAND(run_error, saved), error, true };

	vgl_dispatch(ctx, &saved.command);
}

void vgl_reject(struct vgl_context *ctx, GLenum error)
{
	struct saved_error saved = { VGL_COMMAND(run_error, saved), error, false };

	vgl_dispatch(ctx, &saved.command);
}
