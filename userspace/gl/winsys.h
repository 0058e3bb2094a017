/* SPDX-License-Identifier: MIT */
/*
 * What the GL library offers to its EGL and GLX vendors. It is private: the
 * three are built and installed together. A function that returns int gives a
 * negative errno on failure.
 */
#ifndef VGL_WINSYS_H
#define VGL_WINSYS_H

#include <pthread.h>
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

/*
 * The process's device is open from each of the first until its second, and
 * while there is a context or a drawable. -ENODEV: there is none.
 */
int vgl_open_device(void);
void vgl_close_device(void);

/*
 * Changes in a child of fork(), unless the parent has ended and left it its
 * place. Older contexts and drawables are then lost: they may not be passed to
 * any function here, even to be deleted.
 */
unsigned int vgl_generation(void);

/*
 * Defines a mutex that fork() waits for. Its holder may take those of a lower
 * library, and no other of its own library.
 */
#define VGL_PROCESS_LOCK(name)							\
	static pthread_mutex_t name;						\
	static void name##_take(void) { pthread_mutex_lock(&(name)); }		\
	static void name##_give(void) { pthread_mutex_unlock(&(name)); }	\
	static __attribute__((constructor)) void name##_watch(void)		\
	{									\
		pthread_atfork(name##_take, name##_give, name##_give);		\
	}									\
	static pthread_mutex_t name = PTHREAD_MUTEX_INITIALIZER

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
	/*
	 * The time to call vgl_drawable_resize(): a clear, or the first drawing
	 * after a swap, a bind or one of the other hooks. False if that failed.
	 */
	bool (*check_size)(void *data);
	/* The size is zero unless it starts at the origin. False if the size needs no check. */
	bool (*viewport_changed)(void *data, uint32_t width, uint32_t height);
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

/*
 * The back buffer becomes the front buffer. The drawable need not be current. Without
 * @flush, the frame goes in one job with the next copy of the front buffer.
 */
void vgl_drawable_swap(struct vgl_drawable *drawable, bool flush);

/*
 * Has the device write the front buffer to @pixels as rows of B, G, R, A
 * bytes, top row first, and waits for it. The drawable need not be current.
 */
int vgl_drawable_read_front(struct vgl_drawable *drawable, void *pixels, size_t stride);

/* Each drawable can have so many, and a resize drops them. */
#define VGL_PICTURES 3

struct vgl_picture {
	int dma_buf;	/* the caller's if the picture is new, and otherwise -1 */
	uint32_t width;
	uint32_t height;
	uint32_t stride;
};

/*
 * The same, to a picture in device memory. It waits only for those who still read
 * that picture, and leaves a fence on it. Not during a resize.
 */
int vgl_drawable_share_front(struct vgl_drawable *drawable, unsigned int number,
			     struct vgl_picture *picture);

#endif
