/* SPDX-License-Identifier: MIT */
/* GL contexts and their binding to threads. An int result is a negative errno on failure. */
#ifndef WSI_CONTEXT_H
#define WSI_CONTEXT_H

#include "wsi/surface.h"

struct wsi_context {
	struct wsi_object base;
	struct wsi_config config;
	struct vgl_context *gl;
	atomic_bool claimed;
	atomic_int color_buffers;	/* of the surface that it draws to, or zero */

	/* References, which only the thread that it is current to may touch. */
	struct wsi_surface *draw;
	struct wsi_surface *read;
};

/* Whether the program is ours and the device opens. Says why it does not, unless there is none. */
bool wsi_serves_program(void);

/* Whether a context that is asked for with this version of OpenGL can be had. */
static inline bool wsi_offers_version(int major, int minor)
{
	return major == 1 && (minor == 0 || minor == 1);
}

/* The context is published under its own address. @share may be NULL. -EOWNERDEAD: it is lost. */
int wsi_context_new(const void *display, const struct wsi_config *config,
		    struct wsi_context *share, struct wsi_context **context);
/* -EBUSY: @dst is current to a thread. -EOWNERDEAD: one of them is lost. */
int wsi_context_copy(struct wsi_context *dst, struct wsi_context *src, uint32_t attrib_mask);

/*
 * Binds a context, or none, to the calling thread. -EBUSY: the context, or if
 * @exclusive a surface, is another thread's. The old binding then stands.
 * None of the three is lost.
 */
int wsi_make_current(struct wsi_context *context, struct wsi_surface *draw,
		     struct wsi_surface *read, bool exclusive);
/* The calling thread's context, unless that is lost, or NULL. It takes no reference. */
struct wsi_context *wsi_current(void);

/* glFlush and glFinish, if a context is current. The second waits for the X server too. */
void wsi_flush(void);
void wsi_finish(void);

#endif
