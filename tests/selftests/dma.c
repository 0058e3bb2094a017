// SPDX-License-Identifier: MIT
/* DMA is right byte for byte, for every kind of memory and in both directions. */
#include "lib/two_clients.h"

#define SIZE		(4 * MIB)
#define SHMEM_HUGE	"/sys/kernel/mm/transparent_hugepage/shmem_enabled"

enum route { ALLOCATED, LOCKED, RANGE, IMPORTED };

FIXTURE(dma) {
	struct client client;
	struct pool subject;
	struct pool other;
	struct drm_vgx_range range;
	struct drm_vgx_submit args;
};

FIXTURE_VARIANT(dma) {
	enum route route;
	uint8_t *(*pages)(size_t size);
	int (*dma_buf)(size_t size, uint8_t **map);
};

FIXTURE_VARIANT_ADD(dma, allocated) { .route = ALLOCATED };
FIXTURE_VARIANT_ADD(dma, locked_scattered) { LOCKED, .pages = scattered_pages };
FIXTURE_VARIANT_ADD(dma, locked_huge) { LOCKED, .pages = transparent_huge_pages };
FIXTURE_VARIANT_ADD(dma, locked_hugetlb) { LOCKED, .pages = hugetlb_pages };
FIXTURE_VARIANT_ADD(dma, range_scattered) { RANGE, .pages = scattered_pages };
FIXTURE_VARIANT_ADD(dma, range_huge) { RANGE, .pages = transparent_huge_pages };
FIXTURE_VARIANT_ADD(dma, range_shuffled_huge) { RANGE, .pages = shuffled_huge_pages };
FIXTURE_VARIANT_ADD(dma, udmabuf) { IMPORTED, .dma_buf = udmabuf_new };
FIXTURE_VARIANT_ADD(dma, vgem) { IMPORTED, .dma_buf = vgem_buffer_new };

FIXTURE_SETUP(dma)
{
	struct client *client = &self->client;
	uint8_t *map;

	machine_settle();
	client_open(client, 0);
	self->other = pool_new(client, SIZE, 0);

	switch (variant->route) {
	case ALLOCATED:
		self->subject = pool_new(client, SIZE, 0);
		break;
	case LOCKED:
		self->subject = pool_lock(client, variant->pages(SIZE), SIZE, 0);
		break;
	case RANGE:
		/* Its huge pages then straddle the device's page tables. */
		self->subject.map = variant->pages(SIZE);
		self->range = range_of(client, self->subject.map, SIZE, 5 * PAGE,
				       DRM_VGX_ACCESS_WRITE);
		self->subject.address = self->range.address;
		self->args.ranges = (struct drm_vgx_array)ARRAY_OF(&self->range, 1);
		break;
	case IMPORTED:
		self->subject = pool_import(client, variant->dma_buf(SIZE, &map));
		self->subject.map = map;
	}
}

FIXTURE_TEARDOWN(dma) { }

/* Single bytes, and spans that start, end and cross at the edges of pages and tables. */
static const struct {
	size_t dst, src, size;
} copies[] = {
	{ 0, SIZE - 1, 1 },
	{ 3, 1, 2 },
	{ PAGE - 1, 2 * PAGE - 3, 7 },
	{ 2 * PAGE + 1, PAGE, PAGE - 1 },
	{ 4 * PAGE, 11, PAGE + 1 },
	{ 6 * PAGE + 17, 5, SIZE - 8 * PAGE - 333 },
	{ SIZE - PAGE - 9, 0, PAGE + 9 },
};

static bool copies_match(FIXTURE_DATA(dma) * self, struct pool *dst, struct pool *src)
{
	uint8_t *expected = small_pages(SIZE);

	pattern_fill(src->map, SIZE, 1);
	pattern_fill(dst->map, SIZE, 2);
	pattern_fill(expected, SIZE, 2);

	for (size_t i = 0; i < ARRAY_SIZE(copies); i++) {
		emit_copy(&self->client, dst->address + copies[i].dst, src->address + copies[i].src,
			  copies[i].size);
		memcpy(expected + copies[i].dst, src->map + copies[i].src, copies[i].size);
	}

	must(run(&self->client, &self->args), "copy");
	return !memcmp(dst->map, expected, SIZE) && pattern_holds(src->map, SIZE, 1);
}

TEST_F(dma, odd_offsets_both_ways)
{
	EXPECT_TRUE(copies_match(self, &self->other, &self->subject));
	EXPECT_TRUE(copies_match(self, &self->subject, &self->other));
}

TEST_F(clients, above_4_gib)
{
	struct pool low = pool_new(&self->a, SIZE, 0), high;
	uint8_t *memory = transparent_huge_pages(SIZE);

	ASSERT_GE(physical_address(memory), 1ULL << 32);
	high = pool_lock(&self->a, memory, SIZE, 0);

	pattern_fill(memory, SIZE / 2, 3);
	emit_copy(&self->a, low.address, high.address, SIZE / 2);
	emit_copy(&self->a, high.address + SIZE / 2, low.address, SIZE / 2);
	ASSERT_EQ(0, run(&self->a, NULL));
	EXPECT_TRUE(pattern_holds(low.map, SIZE / 2, 3));
	EXPECT_TRUE(pattern_holds(memory + SIZE / 2, SIZE / 2, 3));
}

/*
 * The device reads and writes every byte of both pools. The debug kernel would
 * take minutes to allocate and map so many small pages, so they are huge, and
 * the CPU touches only the ends of the allocated pool.
 */
TEST_F(clients, pools_of_512_mib)
{
	size_t size = 512 * MIB, half = size / 2;
	struct pool locked = pool_lock(&self->a, transparent_huge_pages(size), size, 0);
	struct pool allocated;

	ASSERT_EQ(0, file_write(SHMEM_HUGE, "always"));
	ASSERT_EQ(0, try_pool_new(&self->a, size, 0, &allocated));
	ASSERT_EQ(0, file_write(SHMEM_HUGE, "never"));
	pool_map(&self->a, &allocated);
	pattern_fill(locked.map, half, 4);
	pattern_fill(locked.map + half, half, 5);

	emit_copy(&self->a, allocated.address, locked.address, size);
	emit_copy(&self->a, locked.address, allocated.address + half, half);
	emit_copy(&self->a, locked.address + half, allocated.address, half);
	ASSERT_EQ(0, run(&self->a, NULL));

	EXPECT_TRUE(pattern_holds(allocated.map, MIB, 4));
	EXPECT_EQ(0, memcmp(allocated.map + size - MIB, locked.map + half - MIB, MIB));
	EXPECT_TRUE(pattern_holds(locked.map, half, 5));
	EXPECT_TRUE(pattern_holds(locked.map + half, half, 4));
}

TEST_F(clients, most_ranges_in_one_job)
{
	struct pool pool = pool_new(&self->a, 64 * PAGE, 0);
	uint8_t *memory = small_pages(64 * PAGE);
	struct drm_vgx_range ranges[64];

	for (size_t i = 0; i < 64; i++) {
		pattern_fill(memory + i * PAGE, PAGE, i);
		ranges[i] = range_of(&self->a, memory + i * PAGE, PAGE, (63 - i) * PAGE, 0);
	}

	emit_copy(&self->a, pool.address, ranges[63].address, 64 * PAGE);
	ASSERT_EQ(0, run(&self->a, WITH(.ranges = ARRAY_OF(ranges, 64))));
	for (size_t i = 0; i < 64; i++)
		EXPECT_TRUE(pattern_holds(pool.map + (63 - i) * PAGE, PAGE, i));
}

/* The ring wraps, and no job may use the translations of the one before. */
TEST_F(clients, one_address_for_many_ranges)
{
	uint8_t *memory = small_pages(50 * PAGE);

	for (uint32_t i = 0; i < 50; i++) {
		struct drm_vgx_range range = range_of(&self->a, memory + i * PAGE, PAGE, 0,
						      DRM_VGX_ACCESS_WRITE);

		emit_write(&self->a, range.address, i + 1);
		ASSERT_EQ(0, run_with_range(&self->a, range));
	}

	for (uint32_t i = 0; i < 50; i++)
		EXPECT_EQ(i + 1, word_at(memory + i * PAGE));
}

TEST_HARNESS_MAIN
