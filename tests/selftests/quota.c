// SPDX-License-Identifier: MIT
/* Who pays for memory, and that running out of it fails allocations and nothing else. */
#include "lib/long_job.h"
#include "lib/two_clients.h"

static uint64_t used(struct client *client)
{
	return get_param(client, DRM_VGX_PARAM_MEMORY_USED);
}

/* A job with as many pools and waits as there can be. */
static int submit_largest(struct client *client)
{
	static struct drm_vgx_pool_ref refs[4096];
	static struct drm_vgx_sync waits[256];

	if (get_param(client, DRM_VGX_PARAM_MAX_POOL_REFS) != ARRAY_SIZE(refs) ||
	    get_param(client, DRM_VGX_PARAM_MAX_SYNCS) != ARRAY_SIZE(waits))
		errx(EXIT_FAILURE, "the limits have changed");

	for (size_t i = 0; i < ARRAY_SIZE(refs); i++)
		refs[i].handle = client->commands.handle;
	for (size_t i = 0; i < ARRAY_SIZE(waits); i++)
		waits[i].handle = client->syncobj;

	return submit(client, WITH(.pools = ARRAY_OF(refs, ARRAY_SIZE(refs)),
				   .waits = ARRAY_OF(waits, ARRAY_SIZE(waits))));
}

/* The limit falls below what is held, so that not a byte is left. */
static void use_up_the_quota(struct client *client)
{
	pool_new(client, MIB, 0);
	file_set(PARAMETERS "/user_memory_mb", 1);
}

TEST_F(clients, jobs_need_no_quota)
{
	struct long_job first = long_job_start(&self->a, NULL);
	struct drm_vgx_ctx_create ctx = {};
	struct pool pool;

	use_up_the_quota(&self->b);
	EXPECT_EQ(-ENOMEM, try_pool_new(&self->a, PAGE, 0, &pool));
	EXPECT_EQ(-ENOMEM, call(&self->a, DRM_IOCTL_VGX_CTX_CREATE, &ctx));

	for (int i = 1; i < 64; i++)
		ASSERT_LE(0, submit(&self->a, NULL));
	EXPECT_EQ(0, long_job_finish(&first));

	EXPECT_TRUE(client_works(&self->a));
	EXPECT_TRUE(client_works(&self->b));
	EXPECT_EQ(0, fence_wait(submit_largest(&self->a)));
}

/* Nothing was lent before, so the ranges need new page tables as well. */
TEST_F(clients, ranges_need_no_quota)
{
	const size_t size = 16 * MIB;
	uint8_t *from = transparent_huge_pages(size), *to = transparent_huge_pages(size);
	struct drm_vgx_range ranges[] = {
		range_of(&self->a, from, size, 0, 0),
		range_of(&self->a, to, size, 4096 * MIB, DRM_VGX_ACCESS_WRITE),
	};
	uint64_t before;

	use_up_the_quota(&self->b);
	before = used(&self->a);
	pattern_fill(from + size - PAGE, PAGE, 1);
	emit_copy(&self->a, ranges[1].address, ranges[0].address, size);
	ASSERT_EQ(0, run(&self->a, WITH(.ranges = ARRAY_OF(ranges, ARRAY_SIZE(ranges)))));
	EXPECT_TRUE(pattern_holds(to + size - PAGE, PAGE, 1));
	EXPECT_EQ(before, used(&self->a));
}

TEST_F(clients, ranges_beyond_the_quota_have_a_quarter_of_ram)
{
	size_t size = file_value("/proc/meminfo", "MemTotal:") * 1024 / 4 / PAGE * PAGE + PAGE;
	void *untouched = mmap(NULL, size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	ASSERT_LE(size, get_param(&self->a, DRM_VGX_PARAM_MAX_RANGE_BYTES));
	use_up_the_quota(&self->b);
	EXPECT_EQ(-ENOMEM, run_with_range(&self->a, range_of(&self->a, untouched, size, 0, 0)));
	EXPECT_TRUE(client_works(&self->a));
}

TEST_F(clients, large_jobs_wait_only_without_quota)
{
	uint64_t before;
	struct long_job first = long_job_start(&self->a, NULL);
	pid_t child;

	use_up_the_quota(&self->b);
	file_set(PARAMETERS "/user_memory_mb", 0);
	before = used(&self->a);
	for (int i = 0; i < 3; i++)
		ASSERT_LE(0, submit_largest(&self->a));
	EXPECT_LT(before, used(&self->a));

	file_set(PARAMETERS "/user_memory_mb", 1);
	child = spawn();
	if (!child)
		_exit(-fence_wait(submit_largest(&self->a)));
	WAIT_UNTIL(is_in_ioctl(child));

	EXPECT_EQ(0, long_job_finish(&first));
	EXPECT_EQ(0, reap(child));
	EXPECT_EQ(before, used(&self->a));
}

TEST_F(clients, importer_pays_for_another_users_pool)
{
	struct pool pool = pool_new(&self->a, 2 * MIB, 0), large = pool_new(&self->a, 4 * MIB, 0);
	int dma_buf = pool_export(&self->a, &pool), large_buf = pool_export(&self->a, &large);
	uint64_t creator = used(&self->a), importer;
	struct client other;

	/* The creator's own import is paid for already. */
	pool_import(&self->b, dma_buf);
	EXPECT_LT(used(&self->a), creator + MIB);
	creator = used(&self->a);

	file_set(PARAMETERS "/user_memory_mb", 4);
	drop_privileges();
	client_open(&other, 0);
	importer = used(&other);
	ASSERT_EQ(0, try_pool_import(&other, dma_buf, &pool));
	EXPECT_LE(importer + 2 * MIB, used(&other));
	EXPECT_EQ(-ENOMEM, try_pool_import(&other, large_buf, &large));
	EXPECT_EQ(creator, used(&self->a));

	pool_close(&other, &pool);
	EXPECT_LT(used(&other), importer + MIB);
}

TEST_HARNESS_MAIN
