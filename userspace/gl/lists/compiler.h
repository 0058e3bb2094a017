/* SPDX-License-Identifier: MIT */
/* Compiling commands into the open display list. */
#ifndef VGL_LISTS_COMPILER_H
#define VGL_LISTS_COMPILER_H

#include "lists/recording.h"

/* After a compiled command that opens or closes a primitive, or may. */
static inline void vgl_set_nesting(struct vgl_compiler *list, enum vgl_nesting nesting)
{
	list->nesting = nesting;
	list->first_nesting = nesting;
}

bool vgl_compiler_start(struct vgl_context *ctx, GLuint name, GLenum mode);
/* Leaves the commands and the links to the caller. */
void vgl_compiler_stop(struct vgl_context *ctx);
/* Raises OUT_OF_MEMORY and spoils the list. */
void vgl_compile_failed(struct vgl_context *ctx);
/* Turns the gathered packets into a command. */
void vgl_close_run(struct vgl_context *ctx);
/* vgl_store() for the open list, which owns the piece once it has one of @links to it. */
struct vgl_piece *vgl_compile_data(struct vgl_context *ctx, struct vgl_head *head,
				   struct vgl_block *block, size_t links);
/* @block is part of @command, which is the next to be recorded, and lies in @piece. */
void vgl_compile_link(struct vgl_context *ctx, struct vgl_piece *piece,
		      const struct vgl_command *command, const struct vgl_block *block);
/* Both of those, for a block that has a piece to itself. */
bool vgl_compile_block(struct vgl_context *ctx, struct vgl_head *head,
		       const struct vgl_command *command, struct vgl_block *block);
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
