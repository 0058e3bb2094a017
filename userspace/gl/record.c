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

struct packet_run {
	struct vgl_command command;
	uint64_t address;		/* zero if the packets follow */
	uint32_t words;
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
	const struct packet_run *run = command;
	struct vgx_pkt_range range = { .address = run->address, .size = run->words * 4 };

	if (run->begins && !ctx->in_begin)
		vgl_validate(ctx);
	if (run->address) {
		vgx_stream_emit(ctx->stream, VGX_OP_CALL, 0, &range, sizeof(range));
	} else {
		vgx_stream_reserve(ctx->stream, range.size);
		vgl_copy(ctx->stream->next, run->packets, range.size);
		ctx->stream->next += run->words;
	}
	if (run->nesting != VGL_UNKNOWN)
		ctx->in_begin = run->nesting == VGL_INSIDE;
	ctx->work += run->words / 8;
}

/* Turns the gathered packets into a command. */
static void close_run(struct vgl_context *ctx)
{
	struct vgl_compiler *list = &ctx->list;
	size_t words = list->cursor.next - list->packets;
	struct vgl_block block = {
		.client = (uint8_t *)list->packets, .row_size = words * 4, .rows = 1,
	};
	struct packet_run run;

	if (!words)
		return;
	run = (struct packet_run){
		.command = { run_packets, offsetof(struct packet_run, packets) },
		.words = words, .begins = list->begins, .nesting = list->nesting,
	};
	list->cursor.next = list->packets;
	list->begins = false;

	if (words <= INLINE_WORDS) {
		vgl_copy(run.packets, list->packets, words * 4);
		run.command.size += words * 4;
	} else if (vgl_compile_block(ctx, &block)) {
		run.address = block.address;
	}
	if (!vgl_record(&list->commands, &run.command))
		vgl_compile_failed(ctx);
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

	if (ctx->list.nesting == (begin ? VGL_OUTSIDE : VGL_INSIDE)) {
		compile_packet(ctx, header);
		ctx->list.begins |= begin;
	} else {
		vgl_compile_command(ctx, command);
	}
	ctx->list.nesting = begin ? VGL_INSIDE : VGL_OUTSIDE;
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
