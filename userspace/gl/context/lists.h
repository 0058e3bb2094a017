/* SPDX-License-Identifier: MIT */
/* The display list that a context is compiling. */
#ifndef VGL_CONTEXT_LISTS_H
#define VGL_CONTEXT_LISTS_H

#include "base/values.h"
#include "device/heap.h"

struct vgl_recording {
	uint8_t *data;
	size_t size;
	size_t capacity;
};

/* The addresses in a recording that lie in pieces of the heap, which it owns. */
struct vgl_links {
	struct vgl_link {
		struct vgl_piece *piece;	/* the links to one piece are consecutive */
		size_t place;			/* in the recording */
		uint64_t offset;		/* in the piece */
	} *link;
	size_t count;
	size_t capacity;
};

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
	struct vgl_links links;
	enum vgl_nesting nesting;
	/* Packets that need nothing of the library gather here, to become one command. */
	uint32_t *packets;
	struct vgx_stream cursor;
	enum vgl_nesting first_nesting;	/* before them */
	bool begins;			/* a VGX_OP_BEGIN is among them */
};

#endif
