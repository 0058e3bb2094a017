/* SPDX-License-Identifier: MIT */
/* A context's own device memory. */
#ifndef VGL_CONTEXT_MEMORY_H
#define VGL_CONTEXT_MEMORY_H

#include "context/modes.h"
#include "device/buffer.h"

#define VGL_RECORD(member)	offsetof(struct vgx_state, member)

/* The stretch of the record in which all that PushAttrib saves of it lies. */
#define VGL_SAVED_FROM		VGL_RECORD(current)
#define VGL_SAVED_TO		VGL_RECORD(texcoord[VGX_MAX_TEXTURE_UNITS])

#define VGL_MATRIX_STACKS	(2 + VGX_MAX_TEXTURE_UNITS)

/* The layout of a context's own pool. */
struct vgl_private {
	struct vgx_state record;
	uint32_t index_range[2];
	uint32_t finished_session;
	uint32_t zeros[VGX_MAX_SURFACE_SIZE + 2];	/* a row of a texture */
	float matrix_stack[VGL_MATRIX_STACKS][VGL_MATRIX_STACK_DEPTH][16];
	uint8_t attrib_stack[VGL_ATTRIB_STACK_DEPTH][VGL_SAVED_TO - VGL_SAVED_FROM];
	float pixel_map[VGX_PIXEL_MAPS][VGX_MAX_PIXEL_MAP];
	float map1[VGX_MAP_TARGETS][VGX_MAX_EVAL_ORDER * 4];
	float map2[VGX_MAP_TARGETS][VGX_MAX_EVAL_ORDER * VGX_MAX_EVAL_ORDER * 4];
};

#define VGL_STAGING_CHUNKS	4
#define VGL_STAGING_CHUNK_SIZE	((size_t)512 * 1024)

struct vgl_staging {
	struct vgl_buffer chunk[VGL_STAGING_CHUNKS];
	uint64_t last_job[VGL_STAGING_CHUNKS];
	unsigned int current;
	size_t used;
	struct vgl_buffer large;	/* for what no chunk can hold */
};

#endif
