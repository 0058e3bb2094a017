/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A machine for the engine to run in on the host: RAM, page tables and a
 * stream. Each page is its own allocation, so AddressSanitizer sees any access
 * that leaves one. Misuse ends the program.
 */
#ifndef RIG_H
#define RIG_H

#include "engine/engine.h"

#define RIG_READ_ONLY	0x1
/* Shuffled pages of one large allocation, as a guest's are. For benchmarks. */
#define RIG_ARENA	0x2

struct rig {
	VgxEngine *engine;
	VgxEngineConfig config;
	uint64_t root;
	uint64_t tag;
	/* The record that every job starts with, or zero. */
	uint64_t context;
	/* The last job, with its fault and its counters. */
	VgxJob job;
	/* How many translations the engine has asked for. */
	uint64_t pages_mapped;

	/* Set by rig_set_target(). */
	uint32_t width, height;
	uint64_t color, depth_stencil, accum[2];

	/* The memory behind the last RIG_ARENA allocation. */
	uint8_t *arena;

	uint8_t **pages;
	size_t page_count;
	void **blocks;
	size_t block_count;
	uint64_t next_address;
	uint32_t *words;
	size_t word_count, word_room;
	uint64_t stream;
	size_t stream_room;
};

/* With an empty context record. */
struct rig *rig_new(unsigned int threads, bool avx2);
void rig_free(struct rig *rig);
/* Starts on new page tables and a new record, with the same engine. */
void rig_clear_memory(struct rig *rig);

/* Zeroed whole pages, with an unmapped one on either side. */
uint64_t rig_alloc(struct rig *rig, size_t size, unsigned int flags);
/* A read-only copy of @data that ends where an unmapped page starts. */
uint64_t rig_upload(struct rig *rig, const void *data, size_t size);
void rig_write(struct rig *rig, uint64_t address, const void *data, size_t size);
void rig_read(struct rig *rig, uint64_t address, void *data, size_t size);
/* Good to the end of the page. */
uint8_t *rig_pointer(struct rig *rig, uint64_t address);
/* The entry for an address. Level 0 is the leaf. Change the tag after changing it. */
uint64_t *rig_entry(struct rig *rig, uint64_t address, int level);

void rig_word(struct rig *rig, uint32_t word);
/* The payload is padded to a whole word. */
void rig_emit(struct rig *rig, enum vgx_opcode op, uint32_t arg, const void *payload, size_t size);

/* Arguments are the initialiser: RIG_PACKET(rig, VGX_OP_DRAW, arg, vgx_pkt_draw, 0, 3). */
#define RIG_PACKET(rig, op, arg, type, ...) \
	rig_emit(rig, op, arg, &(struct type){ __VA_ARGS__ }, sizeof(struct type))

/* The same for a member of the record: RIG_SET(rig, transform.viewport, 0, 0, 8, 8). */
#define RIG_MEMBER(member) __typeof__(((struct vgx_state *)0)->member)
#define RIG_SET(rig, member, ...) \
	rig_emit(rig, VGX_OP_SET_STATE, VGX_STATE_WORD(member), \
		 &(RIG_MEMBER(member)) { __VA_ARGS__ }, sizeof(RIG_MEMBER(member)))

void rig_value(struct rig *rig, uint32_t target, float x, float y, float z, float w);
void rig_matrix(struct rig *rig, uint32_t word, enum vgx_matrix_op op, const float *operands,
		unsigned int count);
/* Components follow each other. The array has no limit. */
void rig_array(struct rig *rig, enum vgx_attrib attrib, uint32_t format, uint32_t stride,
	       uint64_t address);

/* Emits GL's initial state, with new surfaces of every kind and a viewport to match. */
void rig_set_target(struct rig *rig, uint32_t width, uint32_t height);
/* A pixel of a surface that is @width wide. */
uint32_t *rig_pixel(struct rig *rig, uint64_t surface, uint32_t width, uint32_t x, uint32_t y);
/* A hash of the colour, depth and stencil of the target. */
uint64_t rig_hash_target(struct rig *rig);

/* Moves what has been emitted to guest memory, as rig->job. */
void rig_submit(struct rig *rig);
/* Submits, runs, and returns the enum vgx_fault_kind. */
uint32_t rig_run(struct rig *rig);

#endif
