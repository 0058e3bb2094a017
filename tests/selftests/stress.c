// SPDX-License-Identifier: MIT
/*
 * Failed allocations, first each in turn, then at random among clients that also
 * fault, hang and are killed. The kernel's checkers judge too: see reports.c.
 */
#include "common/random.h"
#include "lib/selftest.h"

#define CLIENTS		8
#define DEFAULT_KILLS	32
#define SIZE		(4 * PAGE)
#define TAINT_WARN	(1 << 9)

FIXTURE(stress) {
	struct client client;
	uint64_t used;
};

FIXTURE_SETUP(stress)
{
	machine_settle();
	fail_nth_setup();
	client_open(&self->client, 0);
	self->used = get_param(&self->client, DRM_VGX_PARAM_MEMORY_USED);
}

FIXTURE_TEARDOWN(stress)
{
	while (get_param(&self->client, DRM_VGX_PARAM_MEMORY_USED) != self->used) {
		file_write(debugfs(0, "end_hang"), "1");
		nap();
	}

	EXPECT_EQ(0, pinned_pages());
	EXPECT_TRUE(client_works(&self->client));
}

/* Each of these makes one call that may be spoilt, and returns its result. */

static int do_open(struct client *client)
{
	const char *node = find_path(format(PCI_DRIVER "/%s/drm/renderD*", device_address(0)), 0);
	const char *path = format("/dev/dri/%s", basename(node));
	int fd, ret;

	fail_nth_arm(client->fail_nth);
	fd = open(path, O_RDWR);
	ret = fd < 0 ? -errno : 0;
	client->did_fail = fail_nth_disarm();
	client->fail_nth = 0;

	close(fd);
	return ret;
}

static int do_context(struct client *client)
{
	struct drm_vgx_ctx_create args = {};
	int ret = call(client, DRM_IOCTL_VGX_CTX_CREATE, &args);

	if (!ret)
		ctx_destroy(client, args.id);
	return ret;
}

/* The pool is closed under a job that uses it, listed or not. */
static int use_and_close(struct client *client, const struct pool *pool, bool listed)
{
	struct drm_vgx_pool_ref ref = { pool->handle, DRM_VGX_ACCESS_WRITE };
	int fence, ret;

	emit_copy(client, pool->address, pool->address + SIZE / 2, SIZE / 2);
	fence = submit(client, WITH(.pools = ARRAY_OF(&ref, listed)));
	pool_close(client, pool);

	ret = fence_wait(fence);
	return ret == -EIO && !listed ? -ECANCELED : ret;
}

static int do_create(struct client *client)
{
	struct pool pool;

	return try_pool_new(client, SIZE, 0, &pool) ?: use_and_close(client, &pool, true);
}

static int do_lock(struct client *client)
{
	uint8_t *memory = small_pages(SIZE);
	struct pool pool;
	int ret = try_pool_lock(client, memory, SIZE, 0, &pool);

	munmap(memory, SIZE);
	return ret ?: use_and_close(client, &pool, false);
}

static int do_import(struct client *client)
{
	struct pool pool;
	uint8_t *map;
	int dma_buf = udmabuf_new(SIZE, &map);
	int ret = try_pool_import(client, dma_buf, &pool);

	munmap(map, SIZE);
	close(dma_buf);
	return ret ?: use_and_close(client, &pool, true);
}

/* A job with one of everything, which must copy correctly if it claims to. */
static int do_submit(struct client *client)
{
	static uint32_t seed;
	uint8_t *memory = small_pages(2 * SIZE);
	struct drm_vgx_range ranges[] = {
		range_of(client, memory, SIZE, 0, 0),
		range_of(client, memory + SIZE, SIZE, 1 << 30, DRM_VGX_ACCESS_WRITE),
	};
	struct drm_vgx_pool_ref ref = { client->commands.handle, 0 };
	struct drm_vgx_sync wait = { .handle = client->syncobj };
	struct drm_vgx_sync signal = { syncobj_new(client->fd), 0, 1 };
	int ret;

	pattern_fill(memory, SIZE, ++seed);
	emit_copy(client, ranges[1].address, ranges[0].address, SIZE);
	ret = run(client, WITH(.pools = ARRAY_OF(&ref, 1), .ranges = ARRAY_OF(ranges, 2),
			       .waits = ARRAY_OF(&wait, 1), .signals = ARRAY_OF(&signal, 1)));
	if (!ret && !pattern_holds(memory + SIZE, SIZE, seed))
		errx(EXIT_FAILURE, "a job copied wrongly");

	munmap(memory, 2 * SIZE);
	return ret;
}

static int (*const operations[])(struct client *client) = {
	do_open, do_context, do_create, do_lock, do_import, do_submit,
};

static bool is_injected(const struct client *client, int error)
{
	return client->did_fail && (error == -ENOMEM || error == -EFAULT);
}

TEST_F(stress, every_allocation_fails_once)
{
	for (size_t i = 0; i < ARRAY_SIZE(operations); i++) {
		unsigned int nth = 0, refused = 0;
		struct client client;

		do {
			int ret;

			/* A new client has to grow its tables again. */
			client_open(&client, 0);
			ASSERT_EQ(0, run(&client, NULL));
			client.fail_nth = ++nth;
			ret = operations[i](&client);
			if (ret && ret != -ECANCELED) {
				ASSERT_TRUE(is_injected(&client, ret))
					TH_LOG("operation %zu, failure %u: %d", i, nth, ret);
				ASSERT_TRUE(client_works(&client));
				refused++;
			}
			client_close(&client);
		} while (client.did_fail);

		TH_LOG("operation %zu: %u of %u failures were fatal to it", i, refused, nth - 1);
		EXPECT_LT(1, refused);
	}
}

/* The table of pools needs a new node at every 64th number. */
TEST_F(stress, no_memory_to_number_a_pool)
{
	uint8_t *memory = small_pages(64 * PAGE);
	struct client client;
	struct pool pool;
	int ret;

	/* DMA API debugging can count only seven mappings of one page. */
	client_open(&client, 0);
	for (; !strstr(file_text(debugfs(0, "pools")), "pool=63 "); memory += PAGE)
		pool_lock(&client, memory, PAGE, 0);

	fail_xarrays(true);
	ret = try_pool_lock(&client, memory, PAGE, 0, &pool);
	fail_xarrays(false);

	EXPECT_EQ(-ENOMEM, ret);
	EXPECT_EQ(0, try_pool_lock(&client, memory, PAGE, 0, &pool));
	EXPECT_TRUE(has_text(file_text(debugfs(0, "pools")), "pool=64 "));
	EXPECT_EQ(0, file_value("/proc/sys/kernel/tainted", "") & TAINT_WARN);
	client_close(&client);
}

/* One process closes the next handle while another is making it, in each of the ways. */
TEST_F(stress, handle_is_closed_as_it_is_made)
{
	uint32_t *closed = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
				-1, 0);
	uint8_t *memory;
	int dma_buf = udmabuf_new(PAGE, &memory);
	struct drm_gem_close next;
	struct client client;
	struct pool pool;
	uint64_t used;
	pid_t closer;

	client_open(&client, 0);
	used = get_param(&client, DRM_VGX_PARAM_MEMORY_USED);
	next = (struct drm_gem_close){ .handle = client.commands.handle + 1 };

	closer = spawn();
	if (!closer) {
		for (;;)
			*closed += !xioctl(client.fd, DRM_IOCTL_GEM_CLOSE, &next);
	}

	for (uint32_t i = 0; i < 90; i++) {
		struct drm_prime_handle prime = { .fd = dma_buf };
		int ret;

		if (i % 3 == 0)
			ret = try_pool_new(&client, PAGE, 0, &pool);
		else if (i % 3 == 1)
			ret = try_pool_lock(&client, memory, PAGE, 0, &pool);
		else
			ret = call(&client, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime);

		ASSERT_TRUE(!ret || ret == -ENOENT);
		WAIT_UNTIL(word_at(closed) > i);
	}

	kill(closer, SIGKILL);
	EXPECT_EQ(-SIGKILL, reap(closer));
	EXPECT_EQ(used, get_param(&client, DRM_VGX_PARAM_MEMORY_USED));
	EXPECT_EQ(0, file_value("/proc/sys/kernel/tainted", "") & TAINT_WARN);
	client_close(&client);

	/* udmabuf pins its page too. */
	close(dma_buf);
	WAIT_UNTIL(!pinned_pages());
}

struct tally {
	unsigned int steps[CLIENTS];
	unsigned int injected;
	unsigned int passed;
};

static int do_fault(struct client *client)
{
	int ret;

	emit_write(client, 0x40, 0);
	ret = run(client, NULL);
	if (!ret)
		errx(EXIT_FAILURE, "a bad job succeeded");
	return ret == -EIO ? -ECANCELED : ret;
}

/* Jobs on the pool that all clients share, which nobody waits for. */
static int do_burst(struct client *client, const struct pool *shared, uint32_t access)
{
	struct drm_vgx_pool_ref ref = { shared->handle, access };
	int fence = 0;

	for (int i = 0; i < 6 && fence >= 0; i++) {
		emit_copy(client, shared->address, shared->address + MIB / 2, MIB / 2);
		fence = submit(client, WITH(.pools = ARRAY_OF(&ref, 1)));
		close(fence);
	}

	return fence < 0 ? fence : 0;
}

static void worker(struct tally *tally, unsigned int index, int dma_buf, uint64_t seed)
{
	struct test_random random = { seed };
	struct client client;
	struct pool shared;

	client_open(&client, 0);
	shared = pool_import(&client, dma_buf);
	must(submit(&client, NULL), "submit");

	for (;; __atomic_add_fetch(&tally->steps[index], 1, __ATOMIC_RELAXED)) {
		uint32_t choice = test_random_below(&random, ARRAY_SIZE(operations) + 3);
		int ret;

		client.did_fail = false;
		client.fail_nth = test_random_below(&random, 3) ? 0 :
				  1 + test_random_below(&random, 16);

		if (choice < ARRAY_SIZE(operations))
			ret = operations[choice](&client);
		else if (choice == ARRAY_SIZE(operations))
			ret = do_fault(&client);
		else
			ret = do_burst(&client, &shared, choice % 2);

		if (!ret) {
			__atomic_add_fetch(&tally->passed, 1, __ATOMIC_RELAXED);
		} else if ((ret == -ECANCELED || ret == -ETIMEDOUT) && ctx_query(&client).status) {
			ctx_destroy(&client, client.ctx);
			ctx_new(&client);
		} else if (is_injected(&client, ret)) {
			__atomic_add_fetch(&tally->injected, 1, __ATOMIC_RELAXED);
		} else {
			errx(EXIT_FAILURE, "operation %u: %s", choice, strerror(-ret));
		}
	}
}

TEST_F_TIMEOUT(stress, eight_clients, 24 * 3600)
{
	struct tally *tally = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
				   -1, 0);
	unsigned long kills = strtoul(getenv("VGX_STRESS_KILLS") ?: "0", NULL, 0) ?: DEFAULT_KILLS;
	struct test_random random = { test_random_seed(1) };
	uint64_t faults = counter(0, "faults"), resets = counter(0, "resets");
	unsigned int lifetimes[CLIENTS], alive = 0;
	pid_t workers[CLIENTS] = {};
	struct client owner;
	struct pool shared;
	int dma_buf;

	TH_LOG("seed %llu, %lu kills", (unsigned long long)random.state, kills);
	client_open(&owner, 0);
	ASSERT_EQ(0, try_pool_new(&owner, MIB, 0, &shared));
	dma_buf = pool_export(&owner, &shared);
	client_close(&owner);

	do {
		for (unsigned int i = 0; i < CLIENTS; i++) {
			if (!workers[i] && kills) {
				const char *mishap = kills % 4 ? "inject_lost_irq" : "inject_hang";
				uint32_t seed = test_random_u32(&random);

				file_set(debugfs(0, mishap), 1);
				lifetimes[i] = 1 + test_random_below(&random, 30);
				tally->steps[i] = 0;
				workers[i] = spawn();
				if (!workers[i])
					worker(tally, i, dma_buf, seed);
				kills--;
				alive++;
			} else if (workers[i] && word_at(&tally->steps[i]) >= lifetimes[i]) {
				kill(workers[i], SIGKILL);
				ASSERT_EQ(-SIGKILL, reap(workers[i]));
				workers[i] = 0;
				alive--;
			}
		}

		ASSERT_GE(0, waitpid(-1, NULL, WNOHANG));
		file_write(debugfs(0, "end_hang"), "1");
		usleep(test_random_below(&random, 100000));
	} while (alive || kills);

	close(dma_buf);
	file_set(debugfs(0, "inject_hang"), 0);
	file_set(debugfs(0, "inject_lost_irq"), 0);

	faults = counter(0, "faults") - faults;
	resets = counter(0, "resets") - resets;
	TH_LOG("%u operations passed, %u were refused memory; %u faults, %u resets",
	       tally->passed, tally->injected, (unsigned int)faults, (unsigned int)resets);
	EXPECT_LT(0, tally->passed);
	EXPECT_LT(0, tally->injected);
	EXPECT_LT(0, faults);
	EXPECT_LT(0, resets);
}

TEST_HARNESS_MAIN
