/* SPDX-License-Identifier: MIT */
/*
 * Writing jobs. Each command reserves its room first, so a job never ends in
 * the middle of one. Only then does it claim memory and write packets.
 */
#ifndef VGX_JOB_H
#define VGX_JOB_H

#include "vgx_context.h"

/* Enough for a few packets without data. */
#define VGX_PACKET_ROOM 256

#define vgx_emit(ctx, op, arg, payload) \
   vgx_stream_emit((ctx)->stream, op, arg, &(payload), sizeof(payload))

bool vgx_job_init(struct vgx_context *ctx);
void vgx_job_fini(struct vgx_context *ctx);

void vgx_job_reserve(struct vgx_context *ctx, size_t bytes);

/* Keeps the memory for this job, and puts the job after others that use it. */
void vgx_job_claim(struct vgx_context *ctx, struct vgx_bo *bo, bool write);

void vgx_job_flush(struct vgx_context *ctx);

/* Submits a job that has loans, and waits. If their pages cannot be pinned, it
 * goes back to the mark and returns false.
 */
bool vgx_job_flush_lent(struct vgx_context *ctx, const struct vgx_stream_mark *mark);
void vgx_job_rewind(struct vgx_context *ctx, const struct vgx_stream_mark *mark);

/* Notes about so many vertices or texels of work, and starts an idle device on enough of it. */
void vgx_job_pace(struct vgx_context *ctx, uint64_t work);

/* Before the CPU touches the memory. Returns false only if it may not block and would. */
bool vgx_job_wait_for(struct vgx_context *ctx, struct vgx_bo *bo, bool write, bool block);

#endif
