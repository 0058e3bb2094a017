// SPDX-License-Identifier: MIT
/* Sections 2.5 and 5.5: errors, Flush and Finish. Also VGX_counters and context loss. */
#include <inttypes.h>
#include <stdio.h>

#include "commands.h"

static void report_loss(struct vgl_context *ctx, int error)
{
	struct drm_vgx_ctx_query query = {};
	char reason[128];

	if (vgx_stream_query(ctx->stream, &query) || query.status == DRM_VGX_CTX_OK)
		snprintf(reason, sizeof(reason), "%s", strerror(-error));
	else if (query.status == DRM_VGX_CTX_FAULTED)
		snprintf(reason, sizeof(reason), "device fault (%s at %#" PRIx64 ", packet %#x)",
			 vgx_fault_name(query.fault_kind), (uint64_t)query.fault_address,
			 query.fault_header);
	else if (query.status == DRM_VGX_CTX_TIMED_OUT)
		snprintf(reason, sizeof(reason), "a job ran too long");
	else
		snprintf(reason, sizeof(reason), "the device failed");
	fprintf(stderr, "vgx: GL context lost: %s\n", reason);
}

bool vgl_check_stream(struct vgl_context *ctx, int result)
{
	if (result >= 0)
		return true;
	if (!ctx->lost)
		report_loss(ctx, result);
	ctx->lost = true;
	vgl_error(ctx, GL_OUT_OF_MEMORY);
	return false;
}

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

void vgl_kick(struct vgl_context *ctx)
{
	ctx->work = 0;
	vgl_check_stream(ctx, vgx_stream_flush(ctx->stream));
}

bool vgl_wait(struct vgl_context *ctx)
{
	ctx->work = 0;
	return vgl_check_stream(ctx, vgx_stream_finish(ctx->stream));
}

void vgl_flush(struct vgl_context *ctx)
{
	vgl_reap_pools(ctx);
	vgl_present_front(ctx);
	vgl_kick(ctx);
}

void vgl_finish(struct vgl_context *ctx)
{
	vgl_reap_pools(ctx);
	vgl_present_front(ctx);
	vgl_wait(ctx);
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
