/* SPDX-License-Identifier: MIT */
/* What a context keeps, beside its shadow record, to answer queries of live state. */
#ifndef VGL_CONTEXT_MIRROR_H
#define VGL_CONTEXT_MIRROR_H

#include "context/memory.h"

#define VGL_MATRIX_LOG_WORDS	2048

/* A level is its matrix, followed by the operations in the log from @done on. */
struct vgl_matrix_level {
	uint32_t start;			/* the length of the log when it was pushed */
	uint32_t done;
	bool own;			/* otherwise @matrix is yet to be copied from below */
	float matrix[16];
};

struct vgl_matrix_stack {
	uint32_t used;
	struct vgl_matrix_level level[VGL_MATRIX_STACK_DEPTH];
	uint32_t log[VGL_MATRIX_LOG_WORDS];	/* payloads of VGX_OP_MATRIX */
};

/* The sums that cannot be put off until a query comes. */
enum vgl_sum {
	VGL_SUM_LOG,
	VGL_SUM_EYE,
	VGL_SUM_RASTER,
	VGL_SUMS,
};

struct vgl_mirror {
	struct {
		uint32_t unread;	/* done since the last query of their kind */
		uint32_t misses;	/* queries that came after they had been given up */
	} sums[VGL_SUMS];
	struct vgl_matrix_stack stack[VGL_MATRIX_STACKS];
};

#endif
