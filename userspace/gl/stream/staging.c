// SPDX-License-Identifier: MIT
/* A ring of pools for data that the device needs once. */
#include "stream/jobs.h"
#include "stream/staging.h"

/* A large buffer is kept for the next frame, up to this size. */
#define MAX_KEPT_SIZE ((size_t)64 * 1024 * 1024)

/* Such data would have been lent if it could, so waiting here is no loss. */
static struct vgl_buffer *large_buffer(struct vgl_context *ctx, uint64_t size)
{
	struct vgl_buffer *buffer = &ctx->staging.large;

	if (buffer->pool)
		vgl_wait(ctx);
	if (buffer->size >= size)
		return buffer;
	vgl_buffer_fini(buffer);
	return vgl_buffer_init(buffer, size) ? buffer : NULL;
}

static bool next_chunk(struct vgl_context *ctx)
{
	struct vgl_staging *staging = &ctx->staging;
	unsigned int next = (staging->current + 1) % VGL_STAGING_CHUNKS;
	uint64_t last_job;

	/* Short of memory, the ring makes do with the chunks that it has. */
	if (!staging->chunk[next].pool &&
	    !vgl_buffer_init(&staging->chunk[next], VGL_STAGING_CHUNK_SIZE))
		next = 1;	/* the first to be made */
	if (!staging->chunk[next].pool)
		return false;
	staging->last_job[staging->current] = vgx_stream_point(ctx->stream);
	last_job = staging->last_job[next];
	if (!vgx_stream_passed(ctx->stream, last_job))
		vgl_check_stream(ctx, vgx_stream_wait(ctx->stream, last_job, -1));
	staging->current = next;
	staging->used = 0;
	ctx->window.room = 0;
	return true;
}

uint8_t *vgl_stage(struct vgl_context *ctx, uint64_t size, uint64_t *address)
{
	struct vgl_staging *staging = &ctx->staging;
	struct vgl_buffer *buffer = NULL;
	size_t offset = 0;

	size = vgl_align(MAX(size, 1), 64);
	if (size > VGL_STAGING_CHUNK_SIZE) {
		buffer = large_buffer(ctx, size);
	} else if (staging->used + size <= staging->chunk[staging->current].size ||
		   next_chunk(ctx)) {
		buffer = &staging->chunk[staging->current];
		offset = staging->used;
		staging->used += size;
	}
	if (!buffer)
		return NULL;
	*address = buffer->address + offset;
	return buffer->map + offset;
}

void vgl_staging_trim(struct vgl_staging *staging)
{
	if (staging->large.size > MAX_KEPT_SIZE)
		vgl_buffer_fini(&staging->large);
}

void vgl_staging_fini(struct vgl_staging *staging)
{
	for (unsigned int i = 0; i < VGL_STAGING_CHUNKS; i++)
		vgl_buffer_fini(&staging->chunk[i]);
	vgl_buffer_fini(&staging->large);
}
