/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM vgx

#if !defined(VGX_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define VGX_TRACE_H

#include <linux/tracepoint.h>

#include <drm/drm_file.h>

#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_drv.h"
#include "vgx_job.h"
#include "vgx_mapping.h"
#include "vgx_pool.h"

/* A job is known by its client, its context, and its number in the context. */
#define VGX_JOB_FORMAT "client=%llu ctx=%u job=%llu"

#define vgx_trace_job(job_) do {					\
	const struct vgx_job *traced = (job_);				\
									\
	__entry->client = traced->ctx->client->id;			\
	__entry->ctx = traced->ctx->id;					\
	__entry->job = traced->base.s_fence->finished.seqno;		\
} while (0)

TRACE_EVENT(vgx_job_submit,
	    TP_PROTO(const struct vgx_job *job),
	    TP_ARGS(job),
	    TP_STRUCT__entry(__field(u64, client)
			     __field(u64, job)
			     __field(u32, ctx)
			     __field(u64, stream)
			     __field(u32, size)
			     __field(u32, mappings)),
	    TP_fast_assign(vgx_trace_job(job);
			   __entry->stream = job->stream;
			   __entry->size = job->stream_size;
			   __entry->mappings = job->use_count;),
	    TP_printk(VGX_JOB_FORMAT " stream=0x%llx size=%u mappings=%u", __entry->client,
		      __entry->ctx, __entry->job, __entry->stream, __entry->size, __entry->mappings)
);

DECLARE_EVENT_CLASS(vgx_job_on_ring,
		    TP_PROTO(const struct vgx_job *job),
		    TP_ARGS(job),
		    TP_STRUCT__entry(__field(u64, client)
				     __field(u64, job)
				     __field(u32, ctx)
				     __field(int, dev)
				     __field(u64, seqno)),
		    TP_fast_assign(vgx_trace_job(job);
				   __entry->dev = job->ctx->client->vgx->drm.render->index;
				   __entry->seqno = job->seqno;),
		    TP_printk(VGX_JOB_FORMAT " dev=%d seqno=%llu", __entry->client, __entry->ctx,
			      __entry->job, __entry->dev, __entry->seqno)
);

DEFINE_EVENT(vgx_job_on_ring, vgx_job_run, TP_PROTO(const struct vgx_job *job), TP_ARGS(job));
DEFINE_EVENT(vgx_job_on_ring, vgx_job_yield, TP_PROTO(const struct vgx_job *job), TP_ARGS(job));
DEFINE_EVENT(vgx_job_on_ring, vgx_reset, TP_PROTO(const struct vgx_job *job), TP_ARGS(job));

TRACE_EVENT(vgx_irq,
	    TP_PROTO(const struct vgx_device *vgx),
	    TP_ARGS(vgx),
	    TP_STRUCT__entry(__field(int, dev)
			     __field(u32, pending)),
	    TP_fast_assign(__entry->dev = vgx->drm.render->index;
			   __entry->pending = vgx_ring_count(&vgx->queue.ring);),
	    TP_printk("dev=%d pending=%u", __entry->dev, __entry->pending)
);

TRACE_EVENT(vgx_job_fault,
	    TP_PROTO(const struct vgx_job *job, const struct vgx_job_result *result),
	    TP_ARGS(job, result),
	    TP_STRUCT__entry(__field(u64, client)
			     __field(u64, job)
			     __field(u32, ctx)
			     __field(u32, kind)
			     __field(u64, address)
			     __field(u64, packet)),
	    TP_fast_assign(vgx_trace_job(job);
			   __entry->kind = le32_to_cpu(result->fault_kind);
			   __entry->address = le64_to_cpu(result->fault_address);
			   __entry->packet = le64_to_cpu(result->fault_packet);),
	    TP_printk(VGX_JOB_FORMAT " kind=%u address=0x%llx packet=0x%llx", __entry->client,
		      __entry->ctx, __entry->job, __entry->kind, __entry->address, __entry->packet)
);

TRACE_EVENT(vgx_job_end,
	    TP_PROTO(const struct vgx_job *job, int error),
	    TP_ARGS(job, error),
	    TP_STRUCT__entry(__field(u64, client)
			     __field(u64, job)
			     __field(u32, ctx)
			     __field(int, error)),
	    TP_fast_assign(vgx_trace_job(job);
			   __entry->error = error;),
	    TP_printk(VGX_JOB_FORMAT " error=%d", __entry->client, __entry->ctx, __entry->job,
		      __entry->error)
);

DECLARE_EVENT_CLASS(vgx_mapping,
		    TP_PROTO(const struct vgx_mapping *mapping),
		    TP_ARGS(mapping),
		    TP_STRUCT__entry(__field(u64, client)
				     __field(u32, pool)
				     __field(u64, address)
				     __field(u64, size)),
		    TP_fast_assign(__entry->client = mapping->client->id;
				   __entry->pool = mapping->pool ? mapping->pool->id : 0;
				   __entry->address = mapping->extent.node.start;
				   __entry->size = mapping->extent.size;),
		    TP_printk("client=%llu pool=%u address=0x%llx size=%llu", __entry->client,
			      __entry->pool, __entry->address, __entry->size)
);

DEFINE_EVENT(vgx_mapping, vgx_map, TP_PROTO(const struct vgx_mapping *mapping), TP_ARGS(mapping));
DEFINE_EVENT(vgx_mapping, vgx_unmap, TP_PROTO(const struct vgx_mapping *mapping), TP_ARGS(mapping));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE vgx_trace
#include <trace/define_trace.h>
