/* SPDX-License-Identifier: MIT */
/* A real job that runs until the test lets it finish. */
#ifndef SELFTEST_LONG_JOB_H
#define SELFTEST_LONG_JOB_H

#include "client.h"

struct long_job {
	struct pool pool;
	int fence;
};

/*
 * Submits the job to the client's context, with the arrays of @args if any. What
 * was emitted before runs first, and @epilogue, if any, emits what runs last.
 */
struct long_job long_job_submit(struct client *client, const struct drm_vgx_submit *args,
				void (*epilogue)(struct client *client));
/* The same, and waits until the device has begun it. */
struct long_job long_job_start(struct client *client, const struct drm_vgx_submit *args);
/* How often the job has begun, which can only be right as 0 or 1. */
unsigned int long_job_starts(const struct long_job *job);
/* Lets it run to its end, and returns the error of its fence. */
int long_job_finish(struct long_job *job);

/* The device time of the client's ring entries that have ended. */
uint64_t engine_ns(const struct client *client);

#endif
