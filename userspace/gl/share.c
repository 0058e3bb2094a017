// SPDX-License-Identifier: MIT
/*
 * Share groups. The pool of a deleted list or texture may be named by packets
 * in any member's stream, and only a stream's own thread may touch it. So each
 * current member is left a reference, which it hands to its stream later.
 * Members that are not current have no unfinished work.
 */
#include <stdlib.h>

#include "context.h"

bool vgl_share_join(struct vgl_context *ctx, struct vgl_share *share)
{
	if (!share) {
		share = calloc(1, sizeof(*share));
		if (!share)
			return false;
		pthread_mutex_init(&share->lock, NULL);
	}
	pthread_mutex_lock(&share->lock);
	share->contexts++;
	pthread_mutex_unlock(&share->lock);
	ctx->share = share;
	return true;
}

void vgl_share_leave(struct vgl_context *ctx)
{
	struct vgl_share *share = ctx->share;
	bool last;

	pthread_mutex_lock(&share->lock);
	last = !--share->contexts;
	if (last) {
		vgl_put_lists(share, vgl_names_remove(&share->lists, 0, UINT32_MAX));
		vgl_put_textures(share, vgl_names_remove(&share->textures, 0, UINT32_MAX));
	}
	pthread_mutex_unlock(&share->lock);
	if (!last)
		return;
	pthread_mutex_destroy(&share->lock);
	free(share->lists.bucket);
	free(share->textures.bucket);
	free(share);
}

void vgl_share_set_current(struct vgl_context *ctx, bool current)
{
	pthread_mutex_lock(&ctx->share->lock);
	if (current)
		LIST_INSERT_HEAD(&ctx->share->current, ctx, share_link);
	else
		LIST_REMOVE(ctx, share_link);
	pthread_mutex_unlock(&ctx->share->lock);
	if (!current)
		vgl_reap_pools(ctx);
}

void vgl_retire_pool(struct vgl_share *share, struct vgx_pool *pool)
{
	if (!pool)
		return;
	/* Where there is no memory to note a reference, leaking it is the safe way out. */
	for (struct vgl_context *ctx = LIST_FIRST(&share->current); ctx;
	     ctx = LIST_NEXT(ctx, share_link))
		vgl_pools_add(&ctx->retired, vgx_pool_ref(pool));
	vgx_pool_del(pool);
	atomic_fetch_add(&vgl_epoch, 1);
}

void vgl_reap_pools(struct vgl_context *ctx)
{
	struct vgl_pools retired;

	pthread_mutex_lock(&ctx->share->lock);
	retired = ctx->retired;
	ctx->retired = (struct vgl_pools){};
	pthread_mutex_unlock(&ctx->share->lock);

	for (size_t i = 0; i < retired.count; i++) {
		/* Only a flush lets the memory go, so there must be one before long. */
		ctx->work += vgx_pool_size(retired.pool[i]) / 256;
		vgx_stream_hold_pool(ctx->stream, retired.pool[i]);
		vgx_pool_del(retired.pool[i]);
	}
	free(retired.pool);
}
