/* SPDX-License-Identifier: MIT */
/*
 * What the GL library offers to its EGL and GLX vendors. It is private: the
 * three are built and installed together. A function that returns int gives a
 * negative errno on failure.
 */
#ifndef VGL_WINSYS_H
#define VGL_WINSYS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct vgl_context;
struct vgl_drawable;

/* Colour has 8 bits a channel, depth 24, stencil 8 and accumulation 16. */
struct vgl_visual {
	bool double_buffer;
	bool alpha;
	bool depth;
	bool stencil;
	bool accum;
};

#define VGL_MAX_DRAWABLE_SIZE 4096

/* Opens the process's device if it is not open yet. -ENODEV: there is none. */
int vgl_open_device(void);

/* The entry point of a GL command, or NULL. It needs no device. */
void *vgl_get_proc_address(const char *name);

/* @share may be NULL. Drawables of any visual can be bound to any context. */
int vgl_context_new(struct vgl_context *share, struct vgl_context **context);
/* The context is current to no thread. */
void vgl_context_del(struct vgl_context *context);
/* As glXCopyContext. @dst is current to no thread. */
int vgl_context_copy(struct vgl_context *dst, struct vgl_context *src, uint32_t attrib_mask);

/* All hooks are optional, and run on the thread of a context that is bound to it. */
struct vgl_drawable_hooks {
	/* The time to call vgl_drawable_resize(): glViewport was called. */
	void (*check_size)(void *data);
	/* glFlush, glFinish or an unbind followed drawing to the front buffer. */
	void (*front_changed)(void *data);
};

/* Sizes may be zero. */
int vgl_drawable_new(const struct vgl_visual *visual, uint32_t width, uint32_t height,
		     const struct vgl_drawable_hooks *hooks, void *data,
		     struct vgl_drawable **drawable);
/* The drawable is bound to no context. */
void vgl_drawable_del(struct vgl_drawable *drawable);
/* The contents become undefined. On failure the old buffers stay. */
int vgl_drawable_resize(struct vgl_drawable *drawable, uint32_t width, uint32_t height);

/*
 * Binds a context, or none, to the calling thread, after finishing the old
 * one's work. Both drawables may be NULL.
 */
void vgl_make_current(struct vgl_context *context, struct vgl_drawable *draw,
		      struct vgl_drawable *read);

/* The back buffer becomes the front buffer. The drawable need not be current. */
void vgl_drawable_swap(struct vgl_drawable *drawable);

/*
 * Has the device write the front buffer to @pixels as rows of B, G, R, A
 * bytes, top row first, and waits for it. The drawable need not be current.
 */
int vgl_drawable_read_front(struct vgl_drawable *drawable, void *pixels, size_t stride);

#endif
