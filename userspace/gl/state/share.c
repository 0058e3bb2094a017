// SPDX-License-Identifier: MIT
/* The members of a share group, and how they keep its heap small. */
#include <stdlib.h>

#include "state/share.h"
#include "stream/jobs.h"

/* Retired memory that a context may hold before it waits for its work, to free it. */
#define MAX_BACKLOG	((uint64_t)4 * 1024 * 1024)

bool vgl_share_join(struct vgl_context *ctx, struct vgl_share *share)
{
	struct vgl_share *own = NULL;

	if (!share) {
		own = calloc(1, sizeof(*own));
		if (!own)
			return false;
		pthread_mutex_init(&own->lock, NULL);
	}
	ctx->share = share ?: own;
	pthread_mutex_lock(&ctx->share->lock);
	ctx->user = vgl_heap_join(&ctx->share->heap,
				  &((struct vgl_private *)ctx->buffer.map)->finished_session);
	ctx->share->contexts += ctx->user != NULL;
	pthread_mutex_unlock(&ctx->share->lock);
	if (own && !ctx->user)
		vgl_share_del(own);
	return ctx->user;
}

bool vgl_share_leave(struct vgl_context *ctx)
{
	struct vgl_share *share = ctx->share;
	bool last;

	pthread_mutex_lock(&share->lock);
	vgl_heap_leave(&share->heap, ctx->user);
	last = !--share->contexts;
	pthread_mutex_unlock(&share->lock);
	return last;
}

void vgl_share_del(struct vgl_share *share)
{
	pthread_mutex_destroy(&share->lock);
	vgl_heap_fini(&share->heap);
	free(share->lists.bucket);
	free(share->textures.bucket);
	free(share);
}

void vgl_collect(struct vgl_context *ctx)
{
	pthread_mutex_lock(&ctx->share->lock);
	vgl_heap_collect(&ctx->share->heap);
	pthread_mutex_unlock(&ctx->share->lock);
}

/* With the lock held, which it drops meanwhile. */
static void wait_and_collect(struct vgl_context *ctx)
{
	pthread_mutex_unlock(&ctx->share->lock);
	vgl_try_wait(ctx);
	pthread_mutex_lock(&ctx->share->lock);
	vgl_heap_collect(&ctx->share->heap);
}

void vgl_tidy(struct vgl_context *ctx)
{
	struct vgl_heap *heap = &ctx->share->heap;

	pthread_mutex_lock(&ctx->share->lock);
	vgl_heap_collect(heap);
	if (ctx->user->retired_bytes > MAX_BACKLOG)
		wait_and_collect(ctx);
	if (vgl_heap_wants_compacting(heap)) {
		wait_and_collect(ctx);
		vgl_heap_compact(heap);
	}
	pthread_mutex_unlock(&ctx->share->lock);
}

struct vgl_piece *vgl_allocate(struct vgl_context *ctx, struct vgl_shape shape, bool *zeroed)
{
	struct vgl_heap *heap = &ctx->share->heap;
	struct vgl_piece *piece;

	pthread_mutex_lock(&ctx->share->lock);
	vgl_heap_collect(heap);
	if (ctx->user->retired_bytes > MAX_BACKLOG)
		wait_and_collect(ctx);
	piece = vgl_piece_new(heap, shape, zeroed);
	if (!piece) {
		wait_and_collect(ctx);
		vgl_heap_compact(heap);
		vgl_slabs_trim(&heap->slabs);
		piece = vgl_piece_new(heap, shape, zeroed);
	}
	pthread_mutex_unlock(&ctx->share->lock);
	return piece;
}

void vgl_release(struct vgl_context *ctx, struct vgl_piece *piece)
{
	pthread_mutex_lock(&ctx->share->lock);
	vgl_piece_use(piece, ctx->user);
	vgl_piece_retire(&ctx->share->heap, piece);
	pthread_mutex_unlock(&ctx->share->lock);
}
