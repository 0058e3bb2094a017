/* SPDX-License-Identifier: MIT */
/* Vertex arrays: their client state, and the forms that it takes on its way to a draw. */
#ifndef VGL_CONTEXT_ARRAYS_H
#define VGL_CONTEXT_ARRAYS_H

#include "base/values.h"
#include "device/block.h"
#include "device/heap.h"

#define VGL_HEADS	4
/* Client memory comes first, and then the heads. */
#define VGL_SPACES	(1 + VGL_HEADS)

/* In the order of the tokens from GL_VERTEX_ARRAY on. */
enum vgl_array_id {
	VGL_VERTEX,
	VGL_NORMAL,
	VGL_COLOR,
	VGL_INDEX,
	VGL_TEXCOORD,
	VGL_EDGE_FLAG,
	VGL_ARRAYS,
};

struct vgl_array {
	GLint size;
	GLenum type;
	GLsizei stride;
	GLsizei count;			/* of EXT_vertex_array */
	bool count_is_static;		/* it came with a pointer to client memory */
	bool has_parallel[VGL_SPACES];
	const void *pointer[VGL_SPACES];
	const void *parallel[VGL_SPACES][4];
};

struct vgl_arrays {
	struct vgl_array array[VGL_ARRAYS];
	bool enabled[VGL_ARRAYS];
	bool parallel;
	GLint lock_first;
	GLsizei lock_count;
	uint32_t locked;		/* a bit for each array that the lock still covers */
};

/* A span is what one copy can move: an array, a component, or several interleaved. */
#define VGL_MAX_SPANS	(4 * VGL_ARRAYS)

/* Where each array lies in the spans' elements. It has no padding to hinder comparison. */
struct vgl_layout {
	uint8_t enables;		/* a bit for each enum vgl_array_id */
	uint8_t spans;
	struct vgl_placement {
		uint8_t format;
		uint8_t span[4];	/* of each component */
		uint8_t offset[4];
	} array[VGL_ARRAYS];
};

struct vgl_span {
	uintptr_t base;			/* a pointer, or an offset in a pool */
	uint32_t stride;
	uint32_t size;			/* of the part of an element that is used */
	uint32_t arrays;		/* a bit for each one that lies in it */
	uint32_t static_first;
	uint32_t static_count;
};

#define VGL_ALL_ARRAYS	(BIT(VGL_ARRAYS) - 1)

/* Those of some arrays that are enabled, in the current address space. */
struct vgl_plan {
	bool valid;
	uint8_t wanted;			/* a bit for each enum vgl_array_id, as in the next */
	uint8_t null;			/* left out, because a pointer to client memory is NULL */
	bool has_static;
	uint64_t element_size;		/* in a copy of all the spans */
	struct vgl_layout layout;
	struct vgl_span span[VGL_MAX_SPANS];
};

/* Staging memory that the descriptors point to, and that small draws fill one after another. */
struct vgl_window {
	struct vgl_layout layout;
	struct vgl_lane {
		uint8_t *map;
		uint32_t client_stride;
		uint32_t stride;
		uint32_t size;
	} lane[VGL_MAX_SPANS];
	bool fits_plan;			/* known to have the current plan's shape */
	uint32_t used;			/* both in elements */
	uint32_t room;
};

/* Copies of static and locked elements. */
struct vgl_array_cache {
	unsigned int count;
	struct vgl_cached_span {
		struct vgl_span span;
		struct vgl_block block;
		struct vgl_piece *piece;
	} entry[VGL_MAX_SPANS];
};

#endif
