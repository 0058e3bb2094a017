/* SPDX-License-Identifier: MIT */
/* The calling thread's context. */
#ifndef VGL_CONTEXT_CURRENT_H
#define VGL_CONTEXT_CURRENT_H

#include <stdatomic.h>

#include "base/values.h"

/*
 * Immediate-mode commands write where these cursors point: the stream, the open
 * display list, or, to make them take their slow paths, one that has no room.
 */
struct vgl_thread {
	struct vgx_stream *scalars;
	struct vgx_stream *vectors;
	struct vgl_context *context;
	/* The last packet for each current attribute, unless the mirror has read it. */
	const uint32_t *latest[VGX_ATTRIB_TEXCOORD0 + VGX_MAX_TEXTURE_UNITS];
};

/* Whether a VGX_VALUE_TARGET() is one that programs can query. */
static inline bool vgl_is_current(uint32_t target)
{
	return target != VGX_ATTRIB_POSITION &&
	       target < VGX_ATTRIB_TEXCOORD0 + VGX_MAX_TEXTURE_UNITS;
}

extern __thread struct vgl_thread vgl_thread __attribute__((tls_model("initial-exec")));

/* After a change of the current context, its list mode or its address space. */
void vgl_aim_cursors(void);

/* Counts changes to textures and drawables, which other contexts may be using. */
extern atomic_uint vgl_epoch;

#endif
