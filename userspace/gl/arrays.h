/* SPDX-License-Identifier: MIT */
/* Vertex arrays: their client state, and the forms that it takes on its way to a draw. */
#ifndef VGL_ARRAYS_H
#define VGL_ARRAYS_H

#include "memory.h"
#include "values.h"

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

/* What section 2.8 says of one array. */
struct vgl_array_info {
	uint8_t attrib;			/* enum vgx_attrib */
	uint8_t min_size;
	uint8_t max_size;
	uint8_t types;			/* a bit for each enum vgx_type */
	uint8_t format_flags;
	GLenum pointer_pname;
	GLenum parallel_pname;		/* zero if it is never parallel */
};

extern const struct vgl_array_info vgl_array_info[VGL_ARRAYS];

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

/* The enabled arrays of the current address space. */
struct vgl_plan {
	bool valid;
	bool has_null;			/* a pointer to client memory is NULL */
	bool has_static;
	uint64_t element_size;		/* in a copy of all the spans */
	struct vgl_layout layout;
	struct vgl_span span[VGL_MAX_SPANS];
};

void vgl_make_plan(struct vgl_context *ctx);
/* Writes the descriptors of arrays whose spans, from element @first on, are @blocks. */
void vgl_bind_arrays(struct vgl_context *ctx, const struct vgl_layout *layout,
		     const struct vgl_block *blocks, uint32_t first);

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

/* Copies elements of the plan's arrays, and gives the number that the first now has. */
bool vgl_window_fill(struct vgl_context *ctx, uint32_t first, uint32_t count, uint32_t *slot);

/* Copies of static and locked elements. */
struct vgl_array_cache {
	unsigned int count;
	struct vgl_cached_span {
		struct vgl_span span;
		struct vgl_block block;
		struct vgx_pool *pool;
	} entry[VGL_MAX_SPANS];
};

static inline bool vgl_span_is_static(const struct vgl_span *span, uint32_t first, uint64_t count)
{
	return first >= span->static_first &&
	       first - span->static_first + count <= span->static_count;
}

/* Finds or makes the copy of a span's static elements. NULL on failure. */
const struct vgl_block *vgl_cached_span(struct vgl_context *ctx, const struct vgl_span *span);
/* @arrays has a bit for each enum vgl_array_id. */
void vgl_drop_cached(struct vgl_context *ctx, uint32_t arrays);

struct vgl_indices {
	const void *data;
	uint32_t type;			/* enum vgx_type */
	uint32_t count;			/* not zero */
};

static inline uint32_t vgl_index_at(const struct vgl_indices *indices, size_t i)
{
	if (indices->type == VGX_TYPE_UINT)
		return ((const GLuint *)indices->data)[i];
	if (indices->type == VGX_TYPE_USHORT)
		return ((const GLushort *)indices->data)[i];
	return ((const GLubyte *)indices->data)[i];
}

/* Narrows the caller's promise of the least and the greatest index, if that is worth it. */
bool vgl_index_range(struct vgl_context *ctx, const struct vgl_indices *indices, uint32_t range[2]);

#endif
