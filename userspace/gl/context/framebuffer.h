/* SPDX-License-Identifier: MIT */
/* Drawables, and what a context knows of its own. */
#ifndef VGL_CONTEXT_FRAMEBUFFER_H
#define VGL_CONTEXT_FRAMEBUFFER_H

#include "base/values.h"
#include "winsys.h"

/* A drawable's buffers at one moment. An address of zero means that there is none. */
struct vgl_surfaces {
	struct vgx_pool *pool;
	uint32_t width;
	uint32_t height;
	uint64_t front;
	uint64_t back;
	uint64_t depth_stencil;
	struct vgx_pool *accum;		/* made when it is first needed */
};

struct vgl_drawable {
	struct vgl_visual visual;
	struct vgl_drawable_hooks hooks;
	void *data;
	struct vgl_surfaces surfaces;	/* under a lock of surfaces.c */
	struct vgx_pool *pictures[VGL_PICTURES];
};

/* A drawable as one context sees it. It has references to the pools. */
struct vgl_attachment {
	struct vgl_drawable *drawable;	/* may be NULL */
	struct vgl_visual visual;
	struct vgl_surfaces surfaces;
};

struct vgl_framebuffer {
	struct vgl_attachment draw;
	struct vgl_attachment read;
	bool was_bound;			/* ever, to a drawable */
	bool front_changed;
	bool size_is_due;		/* at the next drawing */
	/* For queries. */
	GLint color_bits;
	GLint alpha_bits;
	GLint depth_bits;
	GLint stencil_bits;
	GLint accum_bits;
};

#endif
