// SPDX-License-Identifier: MIT
/* Copies, in device memory, of EXT_vertex_array's static elements and of locked ones. */
#include "arrays/cache.h"
#include "lists/store.h"
#include "state/share.h"

static void drop(struct vgl_context *ctx, unsigned int i)
{
	struct vgl_array_cache *cache = &ctx->cache;

	vgl_release(ctx, cache->entry[i].piece);
	cache->entry[i] = cache->entry[--cache->count];
}

void vgl_drop_cached(struct vgl_context *ctx, uint32_t arrays)
{
	for (unsigned int i = ctx->cache.count; i--;) {
		if (ctx->cache.entry[i].span.arrays & arrays)
			drop(ctx, i);
	}
}

const struct vgl_block *vgl_cached_span(struct vgl_context *ctx, const struct vgl_span *span)
{
	struct vgl_array_cache *cache = &ctx->cache;
	struct vgl_cached_span *entry;

	/* Other changes drop an entry, but enabling an interleaved array only alters its span. */
	for (unsigned int i = cache->count; i--;) {
		const struct vgl_span *cached = &cache->entry[i].span;

		if (cached->arrays == span->arrays && cached->base == span->base)
			return &cache->entry[i].block;
		if (cached->arrays != span->arrays && cached->arrays & span->arrays)
			drop(ctx, i);
	}
	if (cache->count == ARRAY_SIZE(cache->entry))
		return NULL;

	entry = &cache->entry[cache->count];
	entry->span = *span;
	entry->block = (struct vgl_block){
		.client = (uint8_t *)span->base + (size_t)span->static_first * span->stride,
		.stride = span->stride,
		.row_size = span->size,
		.rows = span->static_count,
		.counted = true,
	};
	if (!vgl_block_is_mapped(&entry->block))
		return NULL;
	entry->piece = vgl_store(ctx, NULL, &entry->block);
	if (!entry->piece)
		return NULL;
	cache->count++;
	return &entry->block;
}
