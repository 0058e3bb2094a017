// SPDX-License-Identifier: MIT
/*
 * Compiling commands into the open display list. Most are replayed by the CPU,
 * since they change state that the library keeps. Vertices and materials do
 * not, so they are stored as packets that the device calls.
 */
#include <stdlib.h>

#include "context/current.h"
#include "lists/compiler.h"
#include "lists/links.h"
#include "lists/store.h"
#include "lists/vertices.h"
#include "mirror/effects.h"
#include "mirror/values.h"
#include "state/descriptors.h"
#include "state/validate.h"

#define PACKET_WORDS	((size_t)64 * 1024)
/* A run of packets this short is quicker to copy than to call. */
#define INLINE_WORDS	32

struct saved_run {
	struct vgl_command command;
	struct vgl_run run;
	bool begins;
	uint8_t nesting;		/* enum vgl_nesting, after it */
	uint8_t effects;
	/* As many as there are. If the run has no address, its packets follow them. */
	struct vgl_effect effect[VGL_MAX_EFFECTS];
	uint32_t room[INLINE_WORDS];
};

struct saved_error {
	struct vgl_command command;
	GLenum error;
	bool legal_in_begin;
};

void vgl_compile_failed(struct vgl_context *ctx)
{
	ctx->list.failed = true;
	vgl_error(ctx, GL_OUT_OF_MEMORY);
}

struct vgl_piece *vgl_compile_data(struct vgl_context *ctx, struct vgl_head *head,
				   struct vgl_block *block, size_t links)
{
	struct vgl_piece *piece = NULL;

	if (vgl_links_reserve(&ctx->list.links, links))
		piece = vgl_store(ctx, head, block);
	if (!piece)
		vgl_compile_failed(ctx);
	return piece;
}

void vgl_compile_link(struct vgl_context *ctx, struct vgl_piece *piece,
		      const struct vgl_command *command, const struct vgl_block *block)
{
	size_t place = (const uint8_t *)&block->address - (const uint8_t *)command;

	vgl_links_add(&ctx->list.links, piece, ctx->list.commands.size + place, block->address);
}

bool vgl_compile_block(struct vgl_context *ctx, struct vgl_head *head,
		       const struct vgl_command *command, struct vgl_block *block)
{
	struct vgl_piece *piece = vgl_compile_data(ctx, head, block, 1);

	if (piece)
		vgl_compile_link(ctx, piece, command, block);
	return piece;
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
		vgl_copy(ctx->stream->next, saved->effect + saved->effects, range.size);
		ctx->stream->next += range.size / 4;
	}
	vgl_mirror_effects(ctx, saved->effect, saved->effects);
	if (saved->nesting != VGL_UNKNOWN)
		ctx->in_begin = saved->nesting == VGL_INSIDE;
	ctx->work += run->elements.rows + range.size / 32;
}

static void record_run(struct vgl_context *ctx, struct saved_run *saved)
{
	struct vgl_run *run = &saved->run;

	if (run->elements.rows && !vgl_compile_block(ctx, NULL, &saved->command, &run->elements))
		return;
	if (run->packets.row_size <= sizeof(saved->room)) {
		vgl_copy((uint8_t *)saved + saved->command.size, run->packets.client,
			 run->packets.row_size);
		saved->command.size += run->packets.row_size;
	} else if (!vgl_compile_block(ctx, NULL, &saved->command, &run->packets)) {
		return;
	}
	if (!vgl_record(&ctx->list.commands, &saved->command))
		vgl_compile_failed(ctx);
}

void vgl_close_run(struct vgl_context *ctx)
{
	struct vgl_compiler *list = &ctx->list;
	size_t words = list->cursor.next - list->packets;
	struct saved_run saved;
	void *memory;

	if (!words)
		return;
	saved.run = (struct vgl_run){
		.packets = { .client = (uint8_t *)list->packets, .row_size = words * 4, .rows = 1 },
	};
	saved.begins = list->begins;
	saved.nesting = list->nesting;
	saved.effects = vgl_find_effects(saved.effect, list->packets, words);
	saved.command.run = run_packets;
	saved.command.size = offsetof(struct saved_run, effect[saved.effects]);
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
		vgl_close_run(ctx);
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
	vgl_settle_attribs();
	ctx->list = (struct vgl_compiler){
		.mode = mode, .name = name, .packets = packets,
		.cursor = { packets, packets + PACKET_WORDS },
	};
	vgl_aim_cursors();
	return true;
}

void vgl_compiler_stop(struct vgl_context *ctx)
{
	vgl_close_run(ctx);
	vgl_settle_attribs();
	ctx->list.mode = 0;
	ctx->list.name = 0;
	vgl_aim_cursors();
}

void vgl_compile_command(struct vgl_context *ctx, const struct vgl_command *command)
{
	vgl_close_run(ctx);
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
	uint32_t words = (size + 3) / 4, *written;

	if (ctx->list.mode)
		fill_payload(compile_packet(ctx, VGX_HEADER(op, words, arg)), payload, size);
	if (ctx->list.mode == GL_COMPILE)
		return;
	written = vgx_stream_packet(ctx->stream, op, arg, words);
	fill_payload(written, payload, size);
	vgl_mirror_packet(ctx, written - 1);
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
