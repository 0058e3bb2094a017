// SPDX-License-Identifier: MIT
/* Pins and charges: their limits, their release, and changes to the memory under them. */
#include <sys/stat.h>

#include "lib/two_clients.h"

#define CGROUP	"/sys/fs/cgroup/vgx-selftest"

static uint64_t used(struct client *client)
{
	return get_param(client, DRM_VGX_PARAM_MEMORY_USED);
}

TEST_F(clients, memlock_limit)
{
	uint8_t *memory = small_pages(8 * MIB + PAGE);
	struct pool first, more;
	pid_t child;

	drop_privileges();
	EXPECT_EQ(-ENOMEM, try_pool_lock(&self->a, memory, 8 * MIB + PAGE, 0, &first));
	first = pool_lock(&self->a, memory, 8 * MIB, 0);
	EXPECT_EQ(8 * 1024, pinned_kib());
	EXPECT_EQ(-ENOMEM, try_pool_lock(&self->b, memory, PAGE, 0, &more));

	child = spawn();
	if (!child)
		_exit(-try_pool_lock(&self->b, memory, PAGE, 0, &more));
	EXPECT_EQ(ENOMEM, reap(child));

	pool_close(&self->a, &first);
	EXPECT_EQ(0, pinned_kib());
	EXPECT_EQ(0, try_pool_lock(&self->b, memory, 8 * MIB, 0, &more));
}

TEST_F(clients, ranges_pass_the_memlock_limit)
{
	size_t size = 44 * MIB;
	uint8_t *memory = transparent_huge_pages(size);
	struct drm_vgx_range range;
	struct client client;
	struct pool pool;

	drop_privileges();
	client_open(&client, 0);
	pool = pool_lock(&client, transparent_huge_pages(8 * MIB), 8 * MIB, 0);
	range = range_of(&client, memory, size, 0, 0);

	pattern_fill(memory + size - pool.size, pool.size, 1);
	emit_copy(&client, pool.address, range.address + size - pool.size, pool.size);
	ASSERT_EQ(0, run_with_range(&client, range));
	EXPECT_TRUE(pattern_holds(pool.map, pool.size, 1));
	EXPECT_LT(used(&client), 9 * MIB);
}

TEST_F(clients, user_limit)
{
	uint8_t *memory = small_pages(4 * MIB), *map;
	int dma_buf = udmabuf_new(4 * MIB, &map);
	struct pool first, more;
	struct client other;

	file_set(PARAMETERS "/user_memory_mb", 8);
	EXPECT_EQ(8 * MIB, get_param(&self->a, DRM_VGX_PARAM_MEMORY_LIMIT));
	ASSERT_EQ(0, try_pool_new(&self->a, 5 * MIB, 0, &first));

	EXPECT_EQ(-ENOMEM, try_pool_new(&self->b, 4 * MIB, 0, &more));
	EXPECT_EQ(-ENOMEM, try_pool_lock(&self->b, memory, 4 * MIB, 0, &more));
	EXPECT_EQ(-ENOMEM, try_pool_import(&self->b, dma_buf, &more));

	drop_privileges();
	client_open(&other, 0);
	EXPECT_EQ(0, try_pool_new(&other, 4 * MIB, 0, &more));

	pool_close(&self->a, &first);
	EXPECT_EQ(0, try_pool_new(&self->b, 4 * MIB, 0, &more));
}

/* Each range needs a table of its own. They have 8 MiB beyond the quota. */
TEST_F(clients, page_tables_are_bounded)
{
	uint64_t before = used(&self->b), tables = 0;
	uint8_t *memory = small_pages(PAGE);
	struct drm_vgx_range ranges[64];
	int ret;

	file_set(PARAMETERS "/user_memory_mb", 1);
	do {
		for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
			ranges[i] = range_of(&self->a, memory, PAGE, tables++ * 2 * MIB, 0);
		ret = run(&self->a, WITH(.ranges = ARRAY_OF(ranges, ARRAY_SIZE(ranges))));
	} while (!ret && tables <= 9 * MIB / PAGE);
	EXPECT_EQ(-ENOMEM, ret);
	EXPECT_LT(8 * MIB / PAGE, tables);
	EXPECT_TRUE(client_works(&self->a));

	client_close(&self->a);
	WAIT_UNTIL(used(&self->b) < before);
	EXPECT_EQ(0, run_with_range(&self->b, range_of(&self->b, memory, PAGE, 0, 0)));
}

TEST_F(clients, memory_cgroup)
{
	struct pool pool, more;
	uint64_t before;

	ASSERT_EQ(0, file_write("/sys/fs/cgroup/cgroup.subtree_control", "+memory"));
	mkdir(CGROUP, 0755);
	file_set(CGROUP "/memory.max", 24 * MIB);
	file_set(CGROUP "/cgroup.procs", 0);

	before = file_value(CGROUP "/memory.current", "");
	ASSERT_EQ(0, try_pool_new(&self->a, 16 * MIB, 0, &pool));
	EXPECT_GT(file_value(CGROUP "/memory.current", ""), before + 15 * MIB);
	EXPECT_EQ(-ENOMEM, try_pool_new(&self->a, 16 * MIB, 0, &more));

	pool_close(&self->a, &pool);
	WAIT_UNTIL(file_value(CGROUP "/memory.current", "") < before + 4 * MIB);
}

/* Opens a client that holds 256 pins and some of everything else. */
static void hold_memory(struct client *client)
{
	struct pool pool;
	uint8_t *map;

	client_open(client, 0);
	must(try_pool_new(client, MIB, 0, &pool), "POOL_CREATE");
	must(try_pool_import(client, vgem_buffer_new(PAGE, &map), &pool), "import");
	pool_lock(client, small_pages(MIB), MIB, 0);
	must(run(client, NULL), "run");
}

TEST_F(clients, close_frees_everything)
{
	uint64_t before = used(&self->a);
	struct client client;

	hold_memory(&client);
	EXPECT_GT(used(&self->a), before + 2 * MIB);
	EXPECT_EQ(256, pinned_pages());

	client_close(&client);
	EXPECT_EQ(before, used(&self->a));
	EXPECT_EQ(0, pinned_pages());
	EXPECT_EQ(0, pinned_kib());
}

TEST_F(clients, exit_frees_everything)
{
	uint64_t before = used(&self->a);
	pid_t child = spawn();
	struct client client;

	if (!child) {
		hold_memory(&client);
		_exit(0);
	}

	EXPECT_EQ(0, reap(child));
	WAIT_UNTIL(used(&self->a) == before);
	EXPECT_EQ(0, pinned_pages());
}

/* The process dies at once, and its pages go when the device is done. */
TEST_F(clients, sigkill_inside_submit)
{
	uint64_t before = used(&self->a);
	pid_t child = spawn();
	struct client client;

	if (!child) {
		hold_memory(&client);
		hang_start(&client, 0);
		_exit(-run_with_range(&client, range_of(&client, small_pages(MIB), MIB, 0, 0)));
	}

	WAIT_UNTIL(counter(0, "pending") == 2);
	kill(child, SIGKILL);
	EXPECT_EQ(-SIGKILL, reap(child));
	EXPECT_EQ(512, pinned_pages());

	hang_end(0);
	WAIT_UNTIL(used(&self->a) == before);
	EXPECT_EQ(0, pinned_pages());
}

TEST_F(clients, fork_leaves_the_pages_with_the_parent)
{
	uint32_t *memory = (uint32_t *)small_pages(2 * PAGE);
	struct pool pool = pool_lock(&self->a, memory, 2 * PAGE, 0);
	struct gate gate = gate_new();
	pid_t child;

	memory[0] = 1;
	child = spawn();
	if (!child)
		_exit(fence_wait(gate.fence) || word_at(memory) != 1 || word_at(memory + 1));

	memory[0] = 2;
	emit_copy(&self->a, pool.address + 4, pool.address, 4);
	ASSERT_EQ(0, run(&self->a, NULL));
	EXPECT_EQ(2, word_at(memory + 1));

	gate_open(&gate);
	EXPECT_EQ(0, reap(child));
}

TEST_F(clients, munmap_and_mremap_under_a_user_pool)
{
	uint8_t *memory = small_pages(2 * PAGE), *moved = small_pages(PAGE);
	struct pool pool = pool_lock(&self->a, memory, 2 * PAGE, 0);

	pattern_fill(memory, PAGE, 1);
	ASSERT_EQ(moved, mremap(memory + PAGE, PAGE, PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, moved));
	munmap(memory, PAGE);
	ASSERT_EQ(memory, mmap(memory, 2 * PAGE, PROT_READ | PROT_WRITE,
			       MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0));

	emit_copy(&self->a, pool.address + PAGE, pool.address, PAGE);
	ASSERT_EQ(0, run(&self->a, NULL));
	EXPECT_TRUE(pattern_holds(moved, PAGE, 1));
	EXPECT_TRUE(is_zero(memory, 2 * PAGE));
	EXPECT_EQ(8, pinned_kib());
}

TEST_F(clients, fork_munmap_and_mremap_of_an_allocated_pool)
{
	struct pool pool = pool_new(&self->a, 40 * PAGE, 0);
	uint8_t *moved = small_pages(PAGE);
	pid_t child;

	for (uint32_t i = 0; i < 40; i++)
		emit_write(&self->a, pool.address + i * PAGE, i);
	ASSERT_EQ(0, run(&self->a, NULL));
	pool_close(&self->a, &pool);

	munmap(pool.map, 3 * PAGE);
	ASSERT_EQ(moved, mremap(pool.map + 20 * PAGE, PAGE, PAGE, MREMAP_MAYMOVE | MREMAP_FIXED,
				moved));

	child = spawn();
	if (!child)
		_exit(word_at(pool.map + 39 * PAGE));
	EXPECT_EQ(39, reap(child));

	for (uint32_t i = 3; i < 40; i++)
		EXPECT_EQ(i, word_at(i == 20 ? moved : pool.map + i * PAGE));
}

/* Until it is written, such memory is the shared page of zeroes. */
TEST_F(clients, read_only_pool_of_untouched_memory)
{
	uint8_t *memory = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
			       -1, 0);
	struct pool pool = pool_lock(&self->a, memory, PAGE, DRM_VGX_POOL_READ_ONLY);
	struct pool copy = pool_new(&self->a, PAGE, 0);

	pattern_fill(memory, PAGE, 1);
	emit_copy(&self->a, copy.address, pool.address, PAGE);
	ASSERT_EQ(0, run(&self->a, NULL));
	EXPECT_TRUE(pattern_holds(copy.map, PAGE, 1));
}

TEST_F(clients, range_of_untouched_memory)
{
	uint8_t *memory = mmap(NULL, MIB, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct drm_vgx_range range = range_of(&self->a, memory, MIB, 0, 0);
	struct pool copy = pool_new(&self->a, MIB, 0);

	pattern_fill(copy.map, MIB, 1);
	emit_copy(&self->a, copy.address, range.address, MIB);
	ASSERT_EQ(0, run_with_range(&self->a, range));
	EXPECT_TRUE(is_zero(copy.map, MIB));
	EXPECT_EQ(0, pinned_pages());
}

TEST_HARNESS_MAIN
