// SPDX-License-Identifier: MIT
/* Devices come, go and sleep under running clients. Needs two devices and QEMU's monitor. */
#include "lib/long_job.h"
#include "lib/power.h"
#include "lib/selftest.h"

FIXTURE(lifecycle) {
	struct client first;
	struct client second;
	char address[16];
};

FIXTURE_SETUP(lifecycle)
{
	machine_settle();
	client_open(&self->first, 0);
	client_open(&self->second, 1);
	snprintf(self->address, sizeof(self->address), "%s", device_address(1));
}

FIXTURE_TEARDOWN(lifecycle) { }

/* Keeps the second device busy in another process, until a call fails. */
static pid_t start_busy_client(void)
{
	uint64_t jobs = counter(1, "jobs");
	pid_t child = spawn();
	struct drm_vgx_range range;
	struct client client;
	struct pool pool;
	uint8_t *memory;
	int ret = 0;

	if (child) {
		WAIT_UNTIL(counter(1, "jobs") > jobs + 2);
		return child;
	}

	client_open(&client, 1);
	memory = small_pages(16 * PAGE);
	range = range_of(&client, memory, 16 * PAGE, 0, DRM_VGX_ACCESS_WRITE);

	for (uint32_t i = 0; !ret; i++) {
		ret = try_pool_new(&client, 8 * PAGE, 0, &pool);
		if (ret)
			break;

		pattern_fill(memory, pool.size, i);
		emit_copy(&client, pool.address, range.address, pool.size);
		emit_copy(&client, range.address + pool.size, pool.address, pool.size);
		ret = run_with_range(&client, range);
		if (!ret && !pattern_holds(memory + pool.size, pool.size, i))
			_exit(EXIT_FAILURE);
		xioctl(client.fd, DRM_IOCTL_GEM_CLOSE, &(struct drm_gem_close){ pool.handle, 0 });
	}

	_exit(-ret);
}

static void wait_for_second_device(void)
{
	struct client client;
	int fd;

	WAIT_UNTIL(find_path(PCI_DRIVER "/0000:*/drm/renderD*", 1));
	WAIT_UNTIL((fd = device_open(1)) >= 0);
	close(fd);

	client_open(&client, 1);
	if (!client_works(&client))
		errx(EXIT_FAILURE, "the new device does not work");
	client_close(&client);
}

/* The second device is removed while it holds every kind of memory and job. */
static void check_removal(struct __test_metadata *_metadata, FIXTURE_DATA(lifecycle) * self,
			  void (*remove)(const char *address))
{
	struct client *client = &self->second;
	struct pool lent = pool_new(&self->first, PAGE, 0), own = pool_new(client, PAGE, 0);
	struct pool borrowed = pool_import(&self->first, pool_export(client, &own));
	struct gate gate = gate_new();
	struct drm_vgx_sync wait = { .handle = syncobj_import(client->fd, gate.fence) };
	int running, queued, gated;
	struct client idle;
	uint8_t *map;
	pid_t busy;

	client_open(&idle, 1);
	pool_lock(&idle, small_pages(MIB), MIB, 0);
	pool_import(client, pool_export(&self->first, &lent));
	pool_import(client, udmabuf_new(PAGE, &map));
	pool_import(client, vgem_buffer_new(PAGE, &map));
	pattern_fill(own.map, PAGE, 1);

	/* The busy client is stopped so that the hang goes to this one. */
	busy = start_busy_client();
	kill(busy, SIGSTOP);
	ASSERT_EQ(busy, waitpid(busy, NULL, WUNTRACED));
	running = hang_start(client, 1);
	kill(busy, SIGCONT);
	ctx_new(client);
	queued = submit(client, NULL);
	gated = submit(client, WITH(.waits = ARRAY_OF(&wait, 1)));
	WAIT_UNTIL(counter(1, "pending") == 3);

	remove(self->address);
	EXPECT_EQ(-ENODEV, fence_wait(running));
	EXPECT_EQ(-ENODEV, fence_wait(queued));
	EXPECT_EQ(ENODEV, reap(busy));
	EXPECT_EQ(-ENODEV, submit(client, NULL));
	gate_open(&gate);
	EXPECT_EQ(-ENODEV, fence_wait(gated));

	EXPECT_TRUE(pattern_holds(own.map, PAGE, 1));
	emit_copy(&self->first, lent.address, borrowed.address, PAGE);
	EXPECT_EQ(0, run(&self->first, NULL));
	EXPECT_TRUE(pattern_holds(lent.map, PAGE, 1));

	client_close(&idle);
	EXPECT_EQ(0, pinned_kib());
}

TEST_F(lifecycle, two_devices_share_a_pool)
{
	struct pool mine = pool_new(&self->first, PAGE, 0), copy = pool_new(&self->second, PAGE, 0);
	struct pool theirs = pool_import(&self->second, pool_export(&self->first, &mine));
	struct drm_vgx_pool_ref writes = { mine.handle, DRM_VGX_ACCESS_WRITE };
	struct drm_vgx_pool_ref reads = { theirs.handle, 0 };
	int hang = hang_start(&self->first, 0), reader;
	uint64_t resets = counter(1, "resets");

	ctx_new(&self->first);
	emit_write(&self->first, mine.address, 6);
	ASSERT_LE(0, submit(&self->first, WITH(.pools = ARRAY_OF(&writes, 1))));
	emit_copy(&self->second, copy.address, theirs.address, 4);
	reader = submit(&self->second, WITH(.pools = ARRAY_OF(&reads, 1)));

	ctx_new(&self->second);
	EXPECT_TRUE(client_works(&self->second));
	EXPECT_TRUE(fence_pending(reader));

	hang_end(0);
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));
	EXPECT_EQ(0, fence_wait(reader));
	EXPECT_EQ(6, word_at(copy.map));
	EXPECT_EQ(resets, counter(1, "resets"));
}

static void unbind(const char *address)
{
	must(file_write(PCI_DRIVER "/unbind", address), "unbind");
}

TEST_F(lifecycle, unbind)
{
	check_removal(_metadata, self, unbind);
	ASSERT_EQ(0, file_write(PCI_DRIVER "/bind", self->address));
	wait_for_second_device();
}

TEST_F(lifecycle, unbind_under_jobs_that_take_turns)
{
	struct long_job jobs[3];
	int later[3];

	for (int i = 0; i < 3; i++) {
		ctx_new(&self->second);
		jobs[i] = long_job_start(&self->second, NULL);
		for (int j = 0; j < 20; j++)
			later[i] = must(submit(&self->second, NULL), "submit");
	}

	unbind(self->address);
	for (int i = 0; i < 3; i++) {
		EXPECT_EQ(-ENODEV, fence_wait(jobs[i].fence));
		EXPECT_EQ(-ENODEV, fence_wait(later[i]));
	}
	ASSERT_EQ(0, file_write(PCI_DRIVER "/bind", self->address));
}

TEST_F(lifecycle, unbind_under_a_busy_client)
{
	for (int i = 0; i < 3; i++) {
		pid_t busy = start_busy_client();

		unbind(self->address);
		EXPECT_EQ(ENODEV, reap(busy));
		ASSERT_EQ(0, file_write(PCI_DRIVER "/bind", self->address));
	}
}

static void unplug(const char *address)
{
	qmp("\"device_del\", \"arguments\": {\"id\": \"vgx1\"}");
	WAIT_UNTIL(access(format("/sys/bus/pci/devices/%s", address), F_OK));
}

TEST_F(lifecycle, hot_unplug)
{
	check_removal(_metadata, self, unplug);
	qmp("\"device_add\", \"arguments\": {\"driver\": \"vgx\", \"bus\": \"port2\"}");
	wait_for_second_device();
}

/* A fence points into the module, so it must keep that loaded as a file does. */
TEST_F(lifecycle, module_reload)
{
	int fence = submit(&self->second, NULL);
	pid_t busy = start_busy_client();

	EXPECT_EQ(-EWOULDBLOCK, module_unload());
	EXPECT_TRUE(client_works(&self->second));

	unbind(self->address);
	EXPECT_EQ(ENODEV, reap(busy));
	client_close(&self->first);
	client_close(&self->second);
	WAIT_UNTIL(file_value("/sys/module/vgx/refcnt", "") <= 1);
	EXPECT_EQ(-EWOULDBLOCK, module_unload());
	EXPECT_EQ(0, fence_wait(fence));

	WAIT_UNTIL(!module_unload());
	module_load();
	wait_for_second_device();
}

TEST_F(lifecycle, suspend)
{
	struct pool pool = pool_new(&self->first, 2 * PAGE, 0);
	struct gate gate = gate_new();
	struct drm_vgx_sync wait = { .handle = syncobj_import(self->first.fd, gate.fence) };
	pid_t busy = start_busy_client();
	struct client stuck;
	struct long_job running;
	int gated, hang;
	uint64_t jobs;

	pattern_fill(pool.map, PAGE, 1);
	emit_copy(&self->first, pool.address + PAGE, pool.address, PAGE);
	gated = submit(&self->first, WITH(.waits = ARRAY_OF(&wait, 1)));

	/* A long job does not hold the suspend up, and goes on where it was. */
	ctx_new(&self->first);
	running = long_job_start(&self->first, NULL);
	suspend_to_ram();
	EXPECT_EQ(0, long_job_finish(&running));
	EXPECT_EQ(1, long_job_starts(&running));

	jobs = counter(1, "jobs");
	WAIT_UNTIL(counter(1, "jobs") > jobs + 2 || waitpid(busy, NULL, WNOHANG));
	kill(busy, SIGKILL);
	EXPECT_EQ(-SIGKILL, reap(busy));

	/* A hung job delays the next suspend only until it times out. */
	client_open(&stuck, 0);
	file_set(PARAMETERS "/job_timeout_ms", 2000);
	file_set(debugfs(0, "inject_hang"), 1);
	hang = submit(&stuck, NULL);
	WAIT_UNTIL(counter(0, "pending") || !fence_pending(hang));
	file_set(PARAMETERS "/job_timeout_ms", NO_TIMEOUT_MS);
	suspend_to_ram();
	EXPECT_FALSE(fence_pending(hang));
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));

	gate_open(&gate);
	EXPECT_EQ(0, fence_wait(gated));
	EXPECT_TRUE(pattern_holds(pool.map + PAGE, PAGE, 1));
}

TEST_HARNESS_MAIN
