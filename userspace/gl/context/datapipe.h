/* SPDX-License-Identifier: MIT */
/* A context's address spaces: SGIX_datapipe. */
#ifndef VGL_CONTEXT_DATAPIPE_H
#define VGL_CONTEXT_DATAPIPE_H

#include <sys/queue.h>

#include "context/arrays.h"
#include "context/lists.h"

#define VGL_MAX_QUEUED		(1U << 18)

struct vgl_head {
	struct vgx_pool *pool;
	uint64_t address;
	uint64_t size;
	GLbitfield flags;
	bool used;			/* the device has been given work on the pool */
	struct vgl_recording queue;
	uint32_t queued;
};

struct vgl_datapipe {
	GLenum space;
	GLbitfield classes;
	bool was_used;			/* so jobs may wait for fences from outside */
	GLint first_handle;
	struct vgl_head head[VGL_HEADS];

	LIST_ENTRY(vgl_context) link;	/* among all that have handles */
};

#endif
