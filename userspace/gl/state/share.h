/* SPDX-License-Identifier: MIT */
/* Display lists and textures, and the groups of contexts that share them. */
#ifndef VGL_STATE_SHARE_H
#define VGL_STATE_SHARE_H

#include <pthread.h>
#include <sys/queue.h>

#include "context/context.h"
#include "device/heap.h"

struct vgl_share {
	/* Guards the rest, and the textures' contents. */
	pthread_mutex_t lock;
	unsigned int contexts;
	struct vgl_names lists;
	struct vgl_names textures;
	struct vgl_heap heap;
};

/* The context has its private pool, and keeps it until it has left. */
bool vgl_share_join(struct vgl_context *ctx, struct vgl_share *share);
/* Returns whether that was the last member, who then empties the group and deletes it. */
bool vgl_share_leave(struct vgl_context *ctx);
void vgl_share_del(struct vgl_share *share);

/* Frees what the device has finished with. It never flushes. */
void vgl_collect(struct vgl_context *ctx);
/* The same, and closes the gaps if they have grown large. It may flush and wait. */
void vgl_tidy(struct vgl_context *ctx);
/* A piece of the group's heap, or NULL. It may flush and wait. */
struct vgl_piece *vgl_allocate(struct vgl_context *ctx, struct vgl_shape shape, bool *zeroed);
/* Gives up a piece that the context's packets may name, and that nobody else has seen. */
void vgl_release(struct vgl_context *ctx, struct vgl_piece *piece);

#endif
