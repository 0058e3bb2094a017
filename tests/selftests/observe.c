// SPDX-License-Identifier: MIT
/* fdinfo, debugfs and the tracepoints tell the truth. */
#include "lib/two_clients.h"

#define TRACING	"/sys/kernel/tracing"

static unsigned long long fdinfo(struct client *client, const char *key)
{
	return file_value(format("/proc/self/fdinfo/%d", client->fd), key);
}

/* Newer kernels leave the line out while nothing is active. */
static unsigned long long active_memory(struct client *client)
{
	const char *key = "drm-active-memory:";
	const char *text = file_text(format("/proc/self/fdinfo/%d", client->fd));

	return strstr(text, key) ? fdinfo(client, key) : 0;
}

TEST_F(clients, engine_time)
{
	struct pool pool = pool_new(&self->a, 2 * MIB, 0);
	uint64_t jobs = counter(0, "jobs"), busy = counter(0, "busy_ns");
	struct drm_vgx_ctx_query query;

	for (int i = 0; i < 3; i++) {
		emit_copy(&self->a, pool.address, pool.address + MIB, MIB);
		ASSERT_EQ(0, run(&self->a, NULL));
	}

	query = ctx_query(&self->a);
	EXPECT_EQ(3, query.jobs);
	EXPECT_LT(0, query.busy_ns);
	EXPECT_EQ(jobs + 3, counter(0, "jobs"));
	EXPECT_EQ(busy + query.busy_ns, counter(0, "busy_ns"));

	ctx_destroy(&self->a, self->a.ctx);
	EXPECT_EQ(query.busy_ns, fdinfo(&self->a, "drm-engine-vgx:"));
	EXPECT_EQ(0, fdinfo(&self->b, "drm-engine-vgx:"));
}

/* In KiB, with the 64 of the client's commands. */
TEST_F(clients, memory)
{
	struct pool pool = pool_new(&self->a, 3 * PAGE, 0);
	struct drm_vgx_pool_ref ref = { pool.handle, 0 };
	int hang;

	pool_lock(&self->a, small_pages(2 * PAGE), 2 * PAGE, 0);
	ASSERT_LE(0, pool_export(&self->a, &pool));
	EXPECT_EQ(84, fdinfo(&self->a, "drm-total-memory:"));
	EXPECT_EQ(84, fdinfo(&self->a, "drm-resident-memory:"));
	EXPECT_EQ(12, fdinfo(&self->a, "drm-shared-memory:"));
	EXPECT_EQ(0, active_memory(&self->a));

	hang = hang_start(&self->b, 0);
	ASSERT_LE(0, submit(&self->a, WITH(.pools = ARRAY_OF(&ref, 1))));
	EXPECT_EQ(12, active_memory(&self->a));
	hang_end(0);
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));
}

TEST_F(clients, debugfs)
{
	struct pool pool = pool_lock(&self->a, small_pages(3 * PAGE), 3 * PAGE,
				     DRM_VGX_POOL_READ_ONLY);
	const char *place = "address=0x100011000 size=12288 access=r\n";
	const char *pools;

	ASSERT_EQ(0x100011000, pool.address);
	pools = file_text(debugfs(0, "pools"));
	EXPECT_TRUE(has_text(pools, "kind=user size=12288 access=r uid=0\n"));
	EXPECT_TRUE(has_text(pools, "kind=shmem size=65536 access=rw uid=0\n"));
	EXPECT_TRUE(has_text(file_text(debugfs(0, "mappings")), place));
	EXPECT_EQ(VGX_ID, file_value(debugfs(0, "registers"), "ID:"));

	pool_close(&self->a, &pool);
	EXPECT_EQ(NULL, strstr(file_text(debugfs(0, "pools")), "kind=user"));
	EXPECT_EQ(NULL, strstr(file_text(debugfs(0, "mappings")), place));
}

TEST_F(clients, tracepoints)
{
	static const char *const events[] = {
		"vgx_map: client=%llu pool=0 address=0x4000000000 size=4096\n",
		"vgx_job_submit: client=%llu ctx=1 job=1 stream=0x100000000 size=0 mappings=1\n",
		"vgx_job_run: client=%llu ctx=1 job=1 ",
		"vgx_job_end: client=%llu ctx=1 job=1 error=0\n",
		"vgx_unmap: client=%llu pool=0 address=0x4000000000 size=4096\n",
		"vgx_job_fault: client=%llu ctx=1 job=2 kind=1 address=0x40 packet=0x100000000\n",
		"vgx_job_end: client=%llu ctx=1 job=2 error=-5\n",
		"vgx_reset: client=%llu ctx=2 job=1 ",
		"vgx_job_end: client=%llu ctx=2 job=1 error=-110\n",
	};
	unsigned long long id = fdinfo(&self->a, "drm-client-id:");
	const char *trace, *rest;
	int hang;

	ASSERT_EQ(0, file_write(TRACING "/trace_clock", "global"));
	file_set(TRACING "/events/vgx/enable", 1);

	EXPECT_EQ(0, run_with_range(&self->a, range_of(&self->a, small_pages(PAGE), PAGE, 0, 0)));
	emit_write(&self->a, 0x40, 0);
	EXPECT_EQ(-EIO, run(&self->a, NULL));
	ctx_new(&self->a);
	hang = hang_start(&self->a, 0);
	hang_end(0);
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));

	file_set(TRACING "/events/vgx/enable", 0);
	trace = file_text(TRACING "/trace");
	EXPECT_TRUE(has_text(trace, "vgx_irq: dev="));

	rest = trace;
	for (size_t i = 0; i < ARRAY_SIZE(events); i++) {
		rest = strstr(rest, format(events[i], id));
		ASSERT_NE(NULL, rest) TH_LOG("no \"%s\" in its place in:\n%s", events[i], trace);
	}
}

TEST_HARNESS_MAIN
