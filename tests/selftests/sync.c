// SPDX-License-Identifier: MIT
/* Sharing, and the order that fences impose. */
#include <linux/dma-buf.h>

#include "lib/two_clients.h"

/* Submits a job that stays queued until the gate opens. */
static int submit_behind(struct client *client, const struct gate *gate, struct drm_vgx_submit args)
{
	struct drm_vgx_sync wait = { .handle = syncobj_import(client->fd, gate->fence) };

	args.waits = (struct drm_vgx_array)ARRAY_OF(&wait, 1);
	return submit(client, &args);
}

/* A job that was ready would be on the ring before a newer client has got that far. */
static bool is_held_back(int fence)
{
	struct client later;
	bool works;

	client_open(&later, 0);
	works = client_works(&later);
	client_close(&later);
	return works && fence_pending(fence);
}

TEST_F(clients, prime_shares_the_pages)
{
	struct pool mine = pool_new(&self->a, 2 * PAGE, 0), theirs;
	int dma_buf = pool_export(&self->a, &mine);
	uint8_t *map = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, dma_buf, PAGE);

	ASSERT_NE(MAP_FAILED, map);
	theirs = pool_import(&self->b, dma_buf);
	EXPECT_EQ(theirs.handle, pool_import(&self->b, dma_buf).handle);
	EXPECT_EQ(mine.address, pool_import(&self->a, dma_buf).address);

	pattern_fill(mine.map, PAGE, 1);
	pool_close(&self->a, &mine);
	emit_copy(&self->b, theirs.address + PAGE, theirs.address, PAGE);
	ASSERT_EQ(0, run(&self->b, NULL));
	EXPECT_TRUE(pattern_holds(map, PAGE, 1));
}

TEST_F(clients, imported_pool_is_exported_again)
{
	uint8_t *map;
	struct pool first = pool_import(&self->a, vgem_buffer_new(PAGE, &map));
	struct pool second = pool_import(&self->b, pool_export(&self->a, &first));

	emit_write(&self->b, second.address, 7);
	ASSERT_EQ(0, run(&self->b, NULL));
	EXPECT_EQ(7, word_at(map));
	EXPECT_EQ(7, word_at(first.map));
}

TEST_F(clients, vgem_imports_a_pool)
{
	struct pool pool = pool_new(&self->a, PAGE, 0);
	struct drm_prime_handle prime = { .fd = pool_export(&self->a, &pool) };
	int vgem = node_open(VGEM, "card");

	EXPECT_EQ(0, xioctl(vgem, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime));
}

TEST_F(clients, reader_follows_writer)
{
	struct pool mine = pool_new(&self->a, PAGE, 0), copy = pool_new(&self->b, PAGE, 0);
	struct pool theirs = pool_import(&self->b, pool_export(&self->a, &mine));
	struct drm_vgx_pool_ref writes = { mine.handle, DRM_VGX_ACCESS_WRITE };
	struct drm_vgx_pool_ref reads = { theirs.handle, 0 };
	struct gate gate = gate_new();
	int reader;

	emit_write(&self->a, mine.address, 5);
	ASSERT_LE(0, submit_behind(&self->a, &gate, *WITH(.pools = ARRAY_OF(&writes, 1))));
	emit_copy(&self->b, copy.address, theirs.address, 4);
	reader = submit(&self->b, WITH(.pools = ARRAY_OF(&reads, 1)));

	EXPECT_TRUE(is_held_back(reader));
	EXPECT_EQ(-ETIME, pool_wait(&self->b, &theirs, 0, 0));
	gate_open(&gate);
	EXPECT_EQ(0, pool_wait(&self->b, &theirs, 0, INT64_MAX));
	EXPECT_EQ(0, fence_wait(reader));
	EXPECT_EQ(5, word_at(copy.map));
}

TEST_F(clients, only_writers_follow_readers)
{
	struct pool mine = pool_new(&self->a, PAGE, 0);
	struct pool theirs = pool_import(&self->b, pool_export(&self->a, &mine));
	struct drm_vgx_pool_ref reads = { mine.handle, 0 };
	struct drm_vgx_pool_ref refs[] = {
		{ theirs.handle, 0 }, { theirs.handle, DRM_VGX_ACCESS_WRITE }, { theirs.handle, 0 },
	};
	struct gate gate = gate_new();
	int writer;

	ASSERT_LE(0, submit_behind(&self->a, &gate, *WITH(.pools = ARRAY_OF(&reads, 1))));
	EXPECT_EQ(0, run(&self->b, WITH(.pools = ARRAY_OF(refs, 1))));
	EXPECT_EQ(0, pool_wait(&self->b, &theirs, 0, 0));
	EXPECT_EQ(-ETIME, pool_wait(&self->b, &theirs, DRM_VGX_ACCESS_WRITE, 0));

	writer = submit(&self->b, WITH(.pools = ARRAY_OF(refs, 3)));
	EXPECT_TRUE(is_held_back(writer));
	gate_open(&gate);
	EXPECT_EQ(0, fence_wait(writer));
}

TEST_F(clients, fences_of_a_foreign_dma_buf)
{
	uint8_t *map;
	int dma_buf = udmabuf_new(PAGE, &map), job;
	struct pool pool = pool_import(&self->a, dma_buf);
	struct drm_vgx_pool_ref writes = { pool.handle, DRM_VGX_ACCESS_WRITE };
	struct gate gate = gate_new();
	struct dma_buf_import_sync_file in = { DMA_BUF_SYNC_READ, gate.fence };
	struct dma_buf_export_sync_file out = { DMA_BUF_SYNC_READ, -1 };

	ASSERT_EQ(0, xioctl(dma_buf, DMA_BUF_IOCTL_IMPORT_SYNC_FILE, &in));
	emit_write(&self->a, pool.address, 9);
	job = submit(&self->a, WITH(.pools = ARRAY_OF(&writes, 1)));
	EXPECT_TRUE(is_held_back(job));

	ASSERT_EQ(0, xioctl(dma_buf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &out));
	EXPECT_TRUE(fence_pending(out.fd));
	gate_open(&gate);
	EXPECT_EQ(0, fence_wait(out.fd));
	EXPECT_EQ(9, word_at(map));
}

TEST_F(clients, sync_file_between_clients)
{
	struct gate gate = gate_new();
	int first = submit_behind(&self->a, &gate, *WITH()), second;
	struct drm_vgx_sync wait = { .handle = syncobj_import(self->b.fd, first) };

	second = submit(&self->b, WITH(.waits = ARRAY_OF(&wait, 1)));
	EXPECT_TRUE(is_held_back(second));
	gate_open(&gate);
	EXPECT_EQ(0, fence_wait(second));
	EXPECT_FALSE(fence_pending(first));
}

/* The two points differ only above bit 31. */
TEST_F(clients, timeline)
{
	uint32_t timeline = syncobj_new(self->a.fd);
	struct drm_vgx_sync early = { timeline, 0, 5 }, late = { timeline, 0, (1ULL << 32) + 5 };
	uint64_t point;
	struct drm_syncobj_timeline_array query = { (uintptr_t)&timeline, (uintptr_t)&point, 1, 0 };
	struct gate gate = gate_new();
	int waiter;

	ASSERT_EQ(0, run(&self->a, WITH(.signals = ARRAY_OF(&early, 1))));
	EXPECT_EQ(-EINVAL, run(&self->a, WITH(.waits = ARRAY_OF(&late, 1))));
	ASSERT_LE(0, submit_behind(&self->a, &gate, *WITH(.signals = ARRAY_OF(&late, 1))));

	ctx_new(&self->a);
	EXPECT_EQ(0, run(&self->a, WITH(.waits = ARRAY_OF(&early, 1))));
	waiter = submit(&self->a, WITH(.waits = ARRAY_OF(&late, 1)));
	EXPECT_TRUE(is_held_back(waiter));
	ASSERT_EQ(0, call(&self->a, DRM_IOCTL_SYNCOBJ_QUERY, &query));
	EXPECT_EQ(early.point, point);

	gate_open(&gate);
	EXPECT_EQ(0, fence_wait(waiter));
	ASSERT_EQ(0, call(&self->a, DRM_IOCTL_SYNCOBJ_QUERY, &query));
	EXPECT_EQ(late.point, point);
}

TEST_F(clients, full_context_waits_and_keeps_order)
{
	struct pool pool = pool_new(&self->a, PAGE, 0);
	struct gate gate = gate_new();
	pid_t child;

	emit_write(&self->a, pool.address, 77);
	ASSERT_LE(0, submit_behind(&self->a, &gate, *WITH()));
	for (uint32_t i = 1; i < 64; i++) {
		emit_copy(&self->a, pool.address + i * 4, pool.address + (i - 1) * 4, 4);
		ASSERT_LE(0, submit(&self->a, NULL));
	}

	child = spawn();
	if (!child)
		_exit(-run(&self->a, NULL));
	WAIT_UNTIL(is_in_ioctl(child));

	gate_open(&gate);
	EXPECT_EQ(0, reap(child));
	EXPECT_EQ(77, word_at(pool.map + 63 * 4));
}

TEST_F(clients, listed_pool_outlives_its_handle)
{
	struct pool pool = pool_lock(&self->a, small_pages(PAGE), PAGE, 0);
	struct drm_vgx_pool_ref ref = { pool.handle, DRM_VGX_ACCESS_WRITE };
	struct gate gate = gate_new();
	int job;

	emit_write(&self->a, pool.address, 3);
	job = submit_behind(&self->a, &gate, *WITH(.pools = ARRAY_OF(&ref, 1)));
	pool_close(&self->a, &pool);

	gate_open(&gate);
	EXPECT_EQ(0, fence_wait(job));
	EXPECT_EQ(3, word_at(pool.map));
	WAIT_UNTIL(!pinned_kib());
}

TEST_F(clients, jobs_outlive_their_file)
{
	struct pool pool = pool_lock(&self->a, small_pages(PAGE), PAGE, 0);
	struct gate gate = gate_new();
	int job;

	emit_write(&self->a, pool.address, 3);
	job = submit_behind(&self->a, &gate, *WITH());
	client_close(&self->a);

	gate_open(&gate);
	EXPECT_EQ(0, fence_wait(job));
	EXPECT_EQ(3, word_at(pool.map));
}

TEST_F(clients, destroyed_context_cancels)
{
	struct pool pool = pool_new(&self->a, PAGE, 0);
	struct gate gate = gate_new();
	int job;

	emit_write(&self->a, pool.address, 3);
	job = submit_behind(&self->a, &gate, *WITH());
	ctx_destroy(&self->a, self->a.ctx);

	gate_open(&gate);
	EXPECT_EQ(-ECANCELED, fence_wait(job));
	EXPECT_EQ(0, word_at(pool.map));
}

TEST_F(clients, killed_producer_releases_its_consumer)
{
	struct pool pool = pool_new(&self->a, PAGE, 0);
	int dma_buf = pool_export(&self->a, &pool);
	struct gate gate = gate_new();
	pid_t child = spawn();

	if (!child) {
		struct drm_vgx_pool_ref ref = { .flags = DRM_VGX_ACCESS_WRITE };
		struct client producer;

		client_open(&producer, 0);
		pool = pool_import(&producer, dma_buf);
		ref.handle = pool.handle;
		emit_write(&producer, pool.address, 3);
		submit_behind(&producer, &gate, *WITH(.pools = ARRAY_OF(&ref, 1)));
		raise(SIGKILL);
	}

	EXPECT_EQ(-SIGKILL, reap(child));
	EXPECT_EQ(-ETIME, pool_wait(&self->a, &pool, 0, 0));
	gate_open(&gate);
	EXPECT_EQ(0, pool_wait(&self->a, &pool, 0, INT64_MAX));
	EXPECT_EQ(0, word_at(pool.map));
}

static void ignore_signal(int signal)
{
}

TEST_F(clients, signal_does_not_end_a_job_with_ranges)
{
	struct sigaction action = { .sa_handler = ignore_signal };
	int hang = hang_start(&self->b, 0);
	pid_t child;

	sigaction(SIGUSR1, &action, NULL);
	child = spawn();
	if (!child) {
		uint8_t *memory = small_pages(PAGE);
		struct drm_vgx_range range = range_of(&self->a, memory, PAGE, 0,
						      DRM_VGX_ACCESS_WRITE);

		emit_write(&self->a, range.address, 8);
		must(submit(&self->a, WITH(.ranges = ARRAY_OF(&range, 1))), "submit");
		_exit(word_at(memory));
	}

	WAIT_UNTIL(counter(0, "pending") == 2);
	kill(child, SIGUSR1);
	WAIT_UNTIL(is_in_ioctl(child));
	hang_end(0);
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));
	EXPECT_EQ(8, reap(child));
}

TEST_HARNESS_MAIN
