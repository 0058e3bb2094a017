// SPDX-License-Identifier: MIT
#include "commands/flush.h"
#include "state/framebuffer.h"
#include "state/share.h"
#include "stream/jobs.h"
#include "stream/staging.h"

GLenum vgl_get_error(struct vgl_context *ctx)
{
	GLenum error;

	/* Only once, since programs read errors until there are none. */
	if (!ctx->lost && !ctx->error)
		vgl_check_stream(ctx, vgx_stream_error(ctx->stream));
	error = ctx->error;
	ctx->error = GL_NO_ERROR;
	return error;
}

void vgl_flush(struct vgl_context *ctx)
{
	vgl_present_front(ctx);
	vgl_kick(ctx);
	vgl_tidy(ctx);
}

void vgl_finish(struct vgl_context *ctx)
{
	vgl_present_front(ctx);
	vgl_wait(ctx);
	vgl_tidy(ctx);
	vgl_staging_trim(&ctx->staging);
}

GLuint64 vgl_get_counter(struct vgl_context *ctx, GLenum counter)
{
	struct drm_vgx_ctx_query query = {};
	const __u64 *const totals[] = {
		&query.jobs, &query.busy_ns, &query.vertices, &query.simd_vertices,
		&query.fetch_bytes, &query.primitives,
	};
	bool by_library = counter == GL_COPIED_BYTES_VGX || counter == GL_IN_PLACE_BYTES_VGX;

	if (!vgl_require(ctx, by_library || counter - GL_JOBS_VGX < ARRAY_SIZE(totals),
			 GL_INVALID_ENUM))
		return 0;
	vgl_wait(ctx);
	if (by_library)
		return counter == GL_COPIED_BYTES_VGX ? ctx->copied_bytes : ctx->in_place_bytes;
	vgl_check_stream(ctx, vgx_stream_query(ctx->stream, &query));
	return *totals[counter - GL_JOBS_VGX];
}
