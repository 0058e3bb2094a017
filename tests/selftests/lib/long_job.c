// SPDX-License-Identifier: MIT
/*
 * A stream cannot loop, so the job calls a list of calls of a list of copies,
 * hours' worth in all. Turning the calls into NOPs lets it finish.
 */
#include <string.h>

#include "fence.h"
#include "long_job.h"
#include "machine.h"

#define OUTER_CALLS	64
#define INNER_CALLS	8192
#define COPIES		256
#define COPY_SIZE	(MIB / 4)

struct call {
	uint32_t header;
	struct vgx_pkt_range range;
} __attribute__((packed, aligned(4)));

struct copy {
	uint32_t header;
	struct vgx_pkt_copy copy;
} __attribute__((packed, aligned(4)));

struct layout {
	/* Each start moves the ones up by a word. */
	uint32_t starts[3];
	struct call calls[INNER_CALLS];
	struct copy copies[COPIES];
	uint8_t data[2][COPY_SIZE];
};

#define HEADER(op, type)	VGX_HEADER(VGX_OP_##op, sizeof(struct vgx_pkt_##type) / 4, 0)
#define ADDRESS(job, field)	((job).pool.address + offsetof(struct layout, field))

struct long_job long_job_submit(struct client *client, const struct drm_vgx_submit *args,
				void (*epilogue)(struct client *client))
{
	struct long_job job = { .pool = pool_new(client, sizeof(struct layout), 0) };
	struct layout *layout = (struct layout *)job.pool.map;
	struct vgx_pkt_range calls = { ADDRESS(job, calls), sizeof(layout->calls), 0 };
	struct vgx_pkt_range copies = { ADDRESS(job, copies), sizeof(layout->copies), 0 };
	struct vgx_pkt_copy copy = { ADDRESS(job, data[0]), ADDRESS(job, data[1]), COPY_SIZE };

	for (int i = 0; i < COPIES; i++)
		layout->copies[i] = (struct copy){ HEADER(COPY, copy), copy };
	for (int i = 0; i < INNER_CALLS; i++)
		layout->calls[i] = (struct call){ HEADER(CALL, range), copies };

	layout->starts[0] = 1;
	emit_copy(client, ADDRESS(job, starts[2]), ADDRESS(job, starts[1]), 4);
	emit_copy(client, ADDRESS(job, starts[1]), ADDRESS(job, starts[0]), 4);
	for (int i = 0; i < OUTER_CALLS; i++)
		emit(client, HEADER(CALL, range), &calls);
	if (epilogue)
		epilogue(client);

	job.fence = must(submit(client, args), "submit a long job");
	return job;
}

struct long_job long_job_start(struct client *client, const struct drm_vgx_submit *args)
{
	struct long_job job = long_job_submit(client, args, NULL);

	WAIT_UNTIL(long_job_starts(&job));
	return job;
}

unsigned int long_job_starts(const struct long_job *job)
{
	const struct layout *layout = (const struct layout *)job->pool.map;

	return word_at(&layout->starts[1]) + word_at(&layout->starts[2]);
}

int long_job_finish(struct long_job *job)
{
	struct layout *layout = (struct layout *)job->pool.map;

	for (int i = INNER_CALLS - 1; i >= 0; i--)
		*(volatile uint32_t *)&layout->calls[i].header = HEADER(NOP, range);
	return fence_wait(job->fence);
}

uint64_t engine_ns(const struct client *client)
{
	return file_value(format("/proc/self/fdinfo/%d", client->fd), "drm-engine-vgx:");
}
