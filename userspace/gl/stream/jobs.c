// SPDX-License-Identifier: MIT
/* Flushes, waits, and the loss of a context. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#include "stream/jobs.h"

#define PATIENCE_NS INT64_C(1000000000)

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

/* An open primitive and a running list go on using the addresses that they took. */
static bool end_session(struct vgl_context *ctx, uint32_t *session)
{
	if (!ctx->user->busy || ctx->in_begin || ctx->list_depth)
		return false;
	*session = atomic_fetch_add(&ctx->user->session, 1);
	ctx->user->busy = false;
	ctx->dirty |= VGL_DIRTY_TEXTURE;
	return true;
}

void vgl_note_idle(struct vgl_context *ctx)
{
	uint32_t session;

	ctx->work = 0;
	if (end_session(ctx, &session))
		__atomic_store_n(&ctx->private->finished_session, session, __ATOMIC_RELEASE);
}

void vgl_kick(struct vgl_context *ctx)
{
	uint64_t address = vgl_private_address(ctx, &ctx->private->finished_session);
	uint32_t write[3] = { address, address >> 32 };

	if (ctx->lost)
		vgl_note_idle(ctx);
	if (end_session(ctx, &write[2]))
		vgx_stream_emit(ctx->stream, VGX_OP_WRITE, 0, write, sizeof(write));
	ctx->work = 0;
	vgl_check_stream(ctx, vgx_stream_flush(ctx->stream));
}

bool vgl_wait(struct vgl_context *ctx)
{
	int ret = vgx_stream_finish(ctx->stream);

	vgl_note_idle(ctx);
	return vgl_check_stream(ctx, ret);
}

bool vgl_try_wait(struct vgl_context *ctx)
{
	uint64_t job = vgx_stream_point(ctx->stream);

	if (!vgx_stream_passed(ctx->stream, ctx->stalled_job))
		return false;
	if (ctx->pipe.was_used && vgx_stream_wait(ctx->stream, job, PATIENCE_NS) == -ETIME) {
		ctx->stalled_job = job;
		return false;
	}
	return vgl_wait(ctx);
}
