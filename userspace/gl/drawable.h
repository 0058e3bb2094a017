/* SPDX-License-Identifier: MIT */
/* What a context knows of its drawables. */
#ifndef VGL_DRAWABLE_H
#define VGL_DRAWABLE_H

#include "libdrm_vgx.h"
#include "values.h"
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
	struct vgl_surfaces surfaces;	/* under a lock of drawable.c */
};

/* A drawable as one context sees it. It has references to the pools. */
struct vgl_attachment {
	struct vgl_drawable *drawable;	/* may be NULL */
	struct vgl_visual visual;
	struct vgl_surfaces surfaces;
};

/* Catches up with a resize or a swap. Earlier packets may still use the old buffers. */
void vgl_attachment_refresh(struct vgl_context *ctx, struct vgl_attachment *attachment);
/* False, with OUT_OF_MEMORY raised, if the accumulation buffer cannot be made. */
bool vgl_attachment_need_accum(struct vgl_context *ctx, struct vgl_attachment *attachment);

struct vgl_framebuffer {
	struct vgl_attachment draw;
	struct vgl_attachment read;
	bool was_bound;			/* ever, to a drawable */
	bool front_changed;
	/* For queries. */
	GLint color_bits;
	GLint alpha_bits;
	GLint depth_bits;
	GLint stencil_bits;
	GLint accum_bits;
};

void vgl_bind_drawables(struct vgl_context *ctx, struct vgl_drawable *draw,
			struct vgl_drawable *read);
/* Tells the window system if the front buffer has been drawn to. */
void vgl_present_front(struct vgl_context *ctx);

#endif
