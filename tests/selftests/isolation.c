// SPDX-License-Identifier: MIT
/* What a job must not reach. */
#include "lib/two_clients.h"

TEST_F(clients, other_clients_pool)
{
	struct pool mine = pool_new(&self->b, PAGE, 0);
	struct pool secret = pool_new(&self->a, 16 * PAGE, 0);
	uint64_t address = secret.address + 8 * PAGE;

	pattern_fill(secret.map, secret.size, 1);

	/* Each time, the device has just used the translation for its owner. */
	emit_copy(&self->a, address, address, 4);
	ASSERT_EQ(0, run(&self->a, NULL));
	emit_copy(&self->b, mine.address, address, PAGE);
	EXPECT_TRUE(faults(&self->b, NULL, VGX_FAULT_UNMAPPED, address));

	emit_copy(&self->a, address, address, 4);
	ASSERT_EQ(0, run(&self->a, NULL));
	emit_write(&self->b, address, 0);
	EXPECT_TRUE(faults(&self->b, NULL, VGX_FAULT_UNMAPPED, address));

	EXPECT_TRUE(is_zero(mine.map, PAGE));
	EXPECT_TRUE(pattern_holds(secret.map, secret.size, 1));
}

TEST_F(clients, same_address_in_two_clients)
{
	struct pool a = pool_new(&self->a, PAGE, 0), b = pool_new(&self->b, PAGE, 0);

	ASSERT_EQ(a.address, b.address);
	for (uint32_t i = 1; i < 4; i++) {
		emit_write(&self->a, a.address, i);
		ASSERT_EQ(0, run(&self->a, NULL));
		emit_write(&self->b, b.address, 100 + i);
		ASSERT_EQ(0, run(&self->b, NULL));
		EXPECT_EQ(i, word_at(a.map));
		EXPECT_EQ(100 + i, word_at(b.map));
	}
}

TEST_F(clients, other_clients_mmap_offset)
{
	struct pool secret = pool_new(&self->a, PAGE, 0);

	EXPECT_EQ(MAP_FAILED, mmap(NULL, PAGE, PROT_READ, MAP_SHARED, self->b.fd,
				   secret.mmap_offset));
	EXPECT_EQ(EACCES, errno);
}

TEST_F(clients, past_the_end_of_a_pool)
{
	struct pool first = pool_new(&self->a, PAGE, 0), next = pool_new(&self->a, PAGE, 0);

	emit_copy(&self->a, first.address, self->a.commands.address, PAGE + 1);
	EXPECT_TRUE(faults(&self->a, NULL, VGX_FAULT_UNMAPPED, first.address + PAGE));
	EXPECT_TRUE(is_zero(next.map, PAGE));
}

TEST_F(clients, freed_pools)
{
	uint8_t *map;
	int dma_buf = udmabuf_new(PAGE, &map);
	struct pool pools[] = {
		pool_new(&self->a, PAGE, 0),
		pool_lock(&self->a, small_pages(PAGE), PAGE, 0),
		pool_import(&self->a, dma_buf),
	};

	for (size_t i = 0; i < ARRAY_SIZE(pools); i++) {
		emit_write(&self->a, pools[i].address, 1);
		ASSERT_EQ(0, run(&self->a, NULL));

		pool_close(&self->a, &pools[i]);
		emit_write(&self->a, pools[i].address, 2);
		EXPECT_TRUE(faults(&self->a, NULL, VGX_FAULT_UNMAPPED, pools[i].address));
		EXPECT_EQ(1, word_at(pools[i].map));
	}
}

TEST_F(clients, range_after_its_job)
{
	uint8_t *memory = small_pages(PAGE);
	struct drm_vgx_range range = range_of(&self->a, memory, PAGE, 0, DRM_VGX_ACCESS_WRITE);

	emit_write(&self->a, range.address, 1);
	ASSERT_EQ(0, run_with_range(&self->a, range));
	emit_write(&self->a, range.address, 2);
	EXPECT_TRUE(faults(&self->a, NULL, VGX_FAULT_UNMAPPED, range.address));
	EXPECT_EQ(1, word_at(memory));
}

/* The job lists no pool, but might have the pages in its TLB. */
TEST_F(clients, pages_outlive_a_running_job)
{
	struct pool pool = pool_lock(&self->a, small_pages(MIB), MIB, 0);
	int hang = hang_start(&self->a, 0);

	pool_close(&self->a, &pool);
	EXPECT_EQ(1024, pinned_kib());

	hang_end(0);
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));
	WAIT_UNTIL(!pinned_kib());
}

TEST_F(clients, new_pools_are_zeroed)
{
	struct pool copy = pool_new(&self->b, MIB, 0);

	for (uint32_t i = 0; i < 4; i++) {
		struct pool pool = pool_new(&self->a, MIB, 0);

		pattern_fill(pool.map, MIB, i);
		pool_close(&self->a, &pool);
		munmap(pool.map, MIB);

		pool = pool_new(&self->b, MIB, 0);
		pattern_fill(copy.map, MIB, i);
		emit_copy(&self->b, copy.address, pool.address, MIB);
		ASSERT_EQ(0, run(&self->b, NULL));
		EXPECT_TRUE(is_zero(copy.map, MIB));
		EXPECT_TRUE(is_zero(pool.map, MIB));
	}
}

TEST_F(clients, read_only_pools)
{
	struct pool copy = pool_new(&self->a, PAGE, 0);
	struct pool theirs = pool_new(&self->b, PAGE, DRM_VGX_POOL_READ_ONLY);
	struct pool pools[] = {
		pool_new(&self->a, PAGE, DRM_VGX_POOL_READ_ONLY),
		pool_lock(&self->a, small_pages(PAGE), PAGE, DRM_VGX_POOL_READ_ONLY),
		pool_import(&self->a, pool_export(&self->b, &theirs)),
	};

	for (size_t i = 0; i < ARRAY_SIZE(pools); i++) {
		pattern_fill(pools[i].map, PAGE, i);
		emit_copy(&self->a, copy.address, pools[i].address, PAGE);
		emit_write(&self->a, pools[i].address + 8, 0);
		EXPECT_TRUE(faults(&self->a, NULL, VGX_FAULT_READ_ONLY, pools[i].address + 8));
		EXPECT_TRUE(pattern_holds(copy.map, PAGE, i));
		EXPECT_TRUE(pattern_holds(pools[i].map, PAGE, i));
	}
}

TEST_F(clients, read_only_range)
{
	uint8_t *memory = small_pages(PAGE);
	struct drm_vgx_range range = range_of(&self->a, memory, PAGE, 0, 0);

	emit_write(&self->a, range.address, 1);
	EXPECT_TRUE(faults(&self->a, WITH(.ranges = ARRAY_OF(&range, 1)), VGX_FAULT_READ_ONLY,
			   range.address));
	EXPECT_EQ(0, word_at(memory));
}

TEST_F(clients, read_only_memory_needs_a_read_only_pin)
{
	struct pool copy = pool_new(&self->a, PAGE, 0), pool;
	uint8_t *memory = small_pages(PAGE);
	struct drm_vgx_range range = range_of(&self->a, memory, PAGE, 0, DRM_VGX_ACCESS_WRITE);

	pattern_fill(memory, PAGE, 1);
	ASSERT_EQ(0, mprotect(memory, PAGE, PROT_READ));
	EXPECT_EQ(-EFAULT, try_pool_lock(&self->a, memory, PAGE, 0, &pool));
	EXPECT_EQ(-EFAULT, run_with_range(&self->a, range));

	pool = pool_lock(&self->a, memory, PAGE, DRM_VGX_POOL_READ_ONLY);
	range.flags = 0;
	emit_copy(&self->a, copy.address, pool.address, PAGE / 2);
	emit_copy(&self->a, copy.address + PAGE / 2, range.address + PAGE / 2, PAGE / 2);
	ASSERT_EQ(0, run_with_range(&self->a, range));
	EXPECT_TRUE(pattern_holds(copy.map, PAGE, 1));
}

TEST_F(clients, user_pools_stay_private)
{
	struct pool pool = pool_lock(&self->a, small_pages(PAGE), PAGE, 0);
	struct drm_vgx_pool_info info = { .handle = pool.handle };

	EXPECT_EQ(-EPERM, pool_export(&self->a, &pool));
	ASSERT_EQ(0, call(&self->a, DRM_IOCTL_VGX_POOL_INFO, &info));
	EXPECT_EQ(0, info.mmap_offset);
}

TEST_HARNESS_MAIN
