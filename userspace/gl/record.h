/* SPDX-License-Identifier: MIT */
/* Commands as data: what display lists and datapipe queues are made of. */
#ifndef VGL_RECORD_H
#define VGL_RECORD_H

#include "arrays.h"

/* The first member of every recorded command. Running one never records another. */
struct vgl_command {
	void (*run)(struct vgl_context *ctx, const void *command);
	size_t size;
};

#define VGL_COMMAND(function, whole) { .run = (function), .size = sizeof(whole) }

struct vgl_recording {
	uint8_t *data;
	size_t size;
	size_t capacity;
};

bool vgl_record(struct vgl_recording *recording, const struct vgl_command *command);

/* The command after @command, or the first after NULL. NULL at the end. */
static inline const struct vgl_command *vgl_next_command(const struct vgl_recording *recording,
							 const struct vgl_command *command)
{
	size_t at = 0;

	if (command)
		at = (const uint8_t *)command - recording->data + vgl_align(command->size, 8);
	return at < recording->size ? (const void *)(recording->data + at) : NULL;
}

/* Whether a primitive is open when a list has run up to some point. */
enum vgl_nesting {
	VGL_UNKNOWN,
	VGL_OUTSIDE,
	VGL_INSIDE,
};

/* The display list that is being compiled. */
struct vgl_compiler {
	GLenum mode;			/* zero if there is none */
	GLuint name;
	bool failed;
	struct vgl_recording commands;
	struct vgl_pools pools;
	enum vgl_nesting nesting;
	/* Packets that need nothing of the library gather here, to become one command. */
	uint32_t *packets;
	struct vgx_stream cursor;
	enum vgl_nesting first_nesting;	/* before them */
	bool begins;			/* a VGX_OP_BEGIN is among them */
};

/* After a compiled command that opens or closes a primitive, or may. */
static inline void vgl_set_nesting(struct vgl_compiler *list, enum vgl_nesting nesting)
{
	list->nesting = nesting;
	list->first_nesting = nesting;
}

/* Gathered packets, and the array that they draw from, if it has any elements. */
struct vgl_run {
	struct vgl_block packets;
	struct vgl_block elements;
	struct vgl_layout layout;
};

/*
 * Moves a run's vertices into an array, if that pays, and then returns the
 * memory that its blocks are in, to be freed. @open: it starts inside a primitive.
 */
void *vgl_make_list_arrays(struct vgl_run *run, bool open);

bool vgl_compiler_start(struct vgl_context *ctx, GLuint name, GLenum mode);
/* Leaves the commands and the pools to the caller. */
void vgl_compiler_stop(struct vgl_context *ctx);
/* Raises OUT_OF_MEMORY and spoils the list. */
void vgl_compile_failed(struct vgl_context *ctx);
/* vgl_store() for the open list. */
bool vgl_compile_block(struct vgl_context *ctx, struct vgl_block *block);
void vgl_compile_command(struct vgl_context *ctx, const struct vgl_command *command);
/* Begin or End, as a packet if it is known that it will be legal. */
void vgl_compile_nesting(struct vgl_context *ctx, const struct vgl_command *command,
			 uint32_t header);

/* These compile, execute or both, as the list mode says. */
void vgl_dispatch(struct vgl_context *ctx, const struct vgl_command *command);
/* A packet that is legal at any time. @size is padded to a word. */
void vgl_dispatch_packet(struct vgl_context *ctx, enum vgx_opcode op, uint32_t arg,
			 const void *payload, size_t size);
/* The error of a command that is legal between Begin and End. */
void vgl_dispatch_error(struct vgl_context *ctx, GLenum error);
/* The error of a command that is not. */
void vgl_reject(struct vgl_context *ctx, GLenum error);

/* For such a command when it has nothing to do, since it is an error there all the same. */
static inline void vgl_dispatch_nothing(struct vgl_context *ctx)
{
	vgl_reject(ctx, GL_NO_ERROR);
}

#endif
