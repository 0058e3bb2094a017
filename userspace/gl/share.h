/* SPDX-License-Identifier: MIT */
/* Display lists and textures, and the groups of contexts that share them. */
#ifndef VGL_SHARE_H
#define VGL_SHARE_H

#include <pthread.h>
#include <stdatomic.h>
#include <sys/queue.h>

#include "record.h"
#include "state.h"

/* The first member of a named object. */
struct vgl_object {
	GLuint name;
	atomic_uint references;
	struct vgl_object *next;
};

struct vgl_names {
	struct vgl_object **bucket;
	uint32_t buckets;		/* zero or a power of two */
	uint32_t count;
	GLuint greatest;
};

void *vgl_names_find(const struct vgl_names *names, GLuint name);
/* The name is not in use. */
bool vgl_names_add(struct vgl_names *names, struct vgl_object *object);
/* Returns the objects that are named from @first to @last, chained by their @next. */
struct vgl_object *vgl_names_remove(struct vgl_names *names, GLuint first, GLuint last);
/* The first of @count consecutive unused names, or zero. */
GLuint vgl_names_unused(const struct vgl_names *names, uint32_t count);

struct vgl_share {
	/* Guards the rest, the textures' contents, and each member's retired pools. */
	pthread_mutex_t lock;
	unsigned int contexts;
	LIST_HEAD(, vgl_context) current;	/* the members that are bound to a thread */
	struct vgl_names lists;
	struct vgl_names textures;
};

bool vgl_share_join(struct vgl_context *ctx, struct vgl_share *share);
void vgl_share_leave(struct vgl_context *ctx);
void vgl_share_set_current(struct vgl_context *ctx, bool current);
/* With the lock held: drops a reference once no member's work can need the pool. */
void vgl_retire_pool(struct vgl_share *share, struct vgx_pool *pool);
/* Hands the retired pools to the stream. No primitive is open. */
void vgl_reap_pools(struct vgl_context *ctx);

/* With the lock held: drops references to chains of objects. */
void vgl_put_lists(struct vgl_share *share, struct vgl_object *chain);
void vgl_put_textures(struct vgl_share *share, struct vgl_object *chain);

#endif
