// SPDX-License-Identifier: MIT
/* What fork() does to devices, pools and streams. */
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "fixture.h"
#include "common/child.h"

#define BIG	((size_t)16 << 20)
#define WORKERS	3

static bool writes(struct fixture *f, struct vgx_stream *stream, size_t word, uint32_t value)
{
	emit_write(stream, f->address + word * 4, value);
	return !vgx_stream_finish(stream) && f->words[word] == value;
}

/* Those of render nodes and of ledgers. */
static int count_mappings(void)
{
	FILE *maps = fopen("/proc/self/maps", "r");
	char line[512];
	int count = 0;

	while (fgets(line, sizeof(line), maps))
		count += strstr(line, "/dev/dri/") || strstr(line, "vgx-ledger");
	fclose(maps);
	return count;
}

static void write_on_inherited_stream(struct fixture *f)
{
	assert_true(writes(f, f->stream, 1, 22));
	assert_true(writes(f, f->stream, 1, 23));
}

static void pending_packets_are_the_parents(void **state)
{
	struct fixture *f = *state;

	assert_true(writes(f, f->stream, 2, 5));
	emit_write(f->stream, f->address, 11);
	child_run(write_on_inherited_stream(f));
	assert_int_equal(f->words[0], 0);
	assert_false(vgx_stream_passed(f->stream, 2));

	f->words[1] = 0;
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_int_equal(f->words[0], 11);
	assert_int_equal(f->words[1], 0);
}

static void delete_all(struct fixture *f)
{
	int fd = vgx_device_fd(f->device);

	vgx_stream_del(f->stream);
	vgx_pool_del(f->target);
	vgx_device_del(f->device);
	assert_true(fcntl(fd, F_GETFD) < 0 && count_mappings() == 0);
}

static void deleting_spares_the_parent(void **state)
{
	struct fixture *f = *state;

	vgx_stream_use_pool(f->stream, f->target, 0);
	emit_write(f->stream, f->address + 4, 6);
	child_run(delete_all(f));
	assert_true(writes(f, f->stream, 0, 7));
	assert_int_equal(f->words[1], 6);
}

static void fill_target(struct fixture *f)
{
	f->words[3] = 33;
}

static void mappings_stay_shared(void **state)
{
	struct fixture *f = *state;

	child_run(fill_target(f));
	assert_int_equal(f->words[3], 33);
}

static void lend_often(struct fixture *f)
{
	static uint32_t memory[16 * PAGE];
	struct vgx_stream *stream;
	struct vgx_pool *pool;

	assert_false(vgx_stream_new(f->device, 0, &stream));
	assert_false(vgx_pool_new(f->device, 4, 0, &pool));
	for (uint32_t i = 0; i < 200; i++) {
		struct vgx_stream_mark mark = { stream->next, stream->end };
		uint64_t address;

		memory[0] = (uint32_t)getpid() << 8 | i;
		assert_true(!vgx_stream_lend(stream, memory, sizeof(memory), 0, &address));
		emit_copy(stream, vgx_pool_address(pool), address, 4);
		assert_false(vgx_stream_flush_lent(stream, &mark));
		assert_true(*(uint32_t *)vgx_pool_map(pool) == memory[0]);
	}
}

static void workers_lend_at_once(void **state)
{
	for (int i = 0; i < WORKERS; i++)
		child_start(lend_often(*state));
	for (int i = 0; i < WORKERS; i++)
		child_passes(-1);
}

static void allocate_and_die(struct fixture *f)
{
	struct vgx_stream *stream;
	struct vgx_pool *pool;

	assert_false(vgx_pool_new(f->device, BIG, 0, &pool));
	for (int i = 0; i < 4; i++)
		assert_false(vgx_stream_new(f->device, 0, &stream));
	raise(SIGKILL);
}

/* Their streams are more than the contexts that a file may have. */
static void dead_workers_are_reaped(void **state)
{
	struct fixture *f = *state;
	uint64_t before = param(f->device, DRM_VGX_PARAM_MEMORY_USED);

	for (uint64_t i = 0; i <= param(f->device, DRM_VGX_PARAM_MAX_CONTEXTS) / 4; i++)
		assert_int_equal(child_status(child_start(allocate_and_die(f))), SIGKILL);
	assert_in_range(param(f->device, DRM_VGX_PARAM_MEMORY_USED), before, before + BIG / 8);
	assert_true(writes(f, f->stream, 0, 1));
}

/* The count is the user's, so it can be read through a device that frees nothing. */
static void unused_device_is_opened_again(void **state)
{
	struct fixture *f = *state, bare = { 0 };
	uint64_t before = param(f->device, DRM_VGX_PARAM_MEMORY_USED);

	assert_int_equal(vgx_device_new(NULL, &bare.device), 0);
	assert_int_equal(child_status(child_start(allocate_and_die(&bare))), SIGKILL);
	assert_in_range(param(f->device, DRM_VGX_PARAM_MEMORY_USED), before, before + BIG / 8);
	vgx_device_del(bare.device);
}

static int dma_buf;

static void import_and_delete(struct fixture *f)
{
	struct vgx_pool *pool;

	dma_buf = vgx_pool_export(f->target);
	assert_true(!vgx_pool_import(f->device, dma_buf, &pool) && pool == f->target);
	vgx_pool_del(pool);
	vgx_pool_del(pool);
	assert_false(vgx_pool_import(f->device, dma_buf, &pool));
	assert_true(vgx_pool_address(pool) == f->address);
	vgx_pool_del(pool);
}

static void importing_spares_the_parents_handle(void **state)
{
	struct fixture *f = *state;

	child_run(import_and_delete(f));
	assert_true(writes(f, f->stream, 0, 9));
}

static void close_all_and_start_again(struct fixture *f)
{
	struct fixture old = *f;

	closefrom(3);
	assert_false(vgx_device_new(NULL, &f->device));
	assert_false(vgx_stream_new(f->device, 0, &f->stream));
	assert_false(vgx_pool_new(f->device, PAGE, 0, &f->target));
	f->words = vgx_pool_map(f->target);
	f->address = vgx_pool_address(f->target);

	vgx_stream_del(old.stream);
	vgx_pool_del(old.target);
	vgx_device_del(old.device);
	assert_true(writes(f, f->stream, 0, 1));
}

static void descriptors_that_were_reused_stay_open(void **state)
{
	child_run(close_all_and_start_again(*state));
}

static atomic_bool stop;

static void *churn(void *data)
{
	struct fixture *f = data;

	while (!stop) {
		struct vgx_pool *pool;

		if (vgx_pool_new(f->device, BIG / 16, 0, &pool))
			return f;
		emit_write(f->stream, vgx_pool_address(pool), 1);
		vgx_stream_hold_pool(f->stream, pool);
		vgx_pool_del(pool);
		vgx_stream_finish(f->stream);
	}
	return NULL;
}

static void use_and_delete(struct fixture *f)
{
	struct vgx_stream *stream;

	assert_false(vgx_stream_new(f->device, 0, &stream));
	assert_true(writes(f, stream, 0, (uint32_t)getpid()));
	vgx_stream_del(f->stream);
}

static void other_threads_may_be_anywhere(void **state)
{
	struct fixture *f = *state;
	pthread_t thread;
	void *failed;

	assert_int_equal(pthread_create(&thread, NULL, churn, f), 0);
	for (int i = 0; i < 30; i++)
		child_run(use_and_delete(f));
	stop = true;
	pthread_join(thread, &failed);
	assert_null(failed);
	assert_true(writes(f, f->stream, 0, 1));
}

static void open_own(struct fixture *f)
{
	assert_false(vgx_device_new(NULL, &f->device));
	assert_false(vgx_stream_new(f->device, 0, &f->stream));
	assert_false(vgx_pool_new(f->device, BIG, 0, &f->target));
	f->words = vgx_pool_map(f->target);
	f->address = vgx_pool_address(f->target);
}

static void go_on_as_daemon(struct fixture *f)
{
	uint64_t before;

	open_own(f);
	emit_write(f->stream, f->address, 1);
	assert_false(daemon(1, 1));
	alarm(CHILD_SECONDS);
	assert_true(writes(f, f->stream, 1, 2) && f->words[0] == 1);

	before = param(f->device, DRM_VGX_PARAM_MEMORY_USED);
	vgx_pool_del(f->target);
	assert_true(param(f->device, DRM_VGX_PARAM_MEMORY_USED) <= before - BIG);
}

static void daemon_inherits_everything(void **state)
{
	child_start(go_on_as_daemon(*state));
	child_passes(-1);
	child_passes(-1);
}

static void outlive_a_busy_parent(struct fixture *f)
{
	uint64_t before = param(f->device, DRM_VGX_PARAM_MEMORY_USED);
	struct fixture own;
	pid_t parent = getpid();

	open_own(&own);
	if (fork()) {
		assert_true(writes(&own, own.stream, 0, 1));
		return;
	}
	while (getppid() == parent)
		usleep(1000);
	assert_true(vgx_device_inherit(own.device) == -EBUSY);
	assert_true(param(f->device, DRM_VGX_PARAM_MEMORY_USED) >= before + BIG);
	vgx_device_abandon(own.device);
	assert_true(param(f->device, DRM_VGX_PARAM_MEMORY_USED) < before + BIG / 8);
}

static void abandoning_frees_a_dead_parents_memory(void **state)
{
	child_start(outlive_a_busy_parent(*state));
	child_passes(-1);
	child_passes(-1);
}

static void abandon_but_keep(struct fixture *f)
{
	assert_true(vgx_device_inherit(f->device) == -EBUSY);
	vgx_pool_keep_mapped(f->target);
	vgx_device_abandon(f->device);
	assert_true(count_mappings() == 1);
	f->words[0] = 8;
}

static void kept_mapping_outlasts_abandoning(void **state)
{
	struct fixture *f = *state;

	child_run(abandon_but_keep(f));
	assert_int_equal(f->words[0], 8);
}

/* They run no fork handler, so no ledger is made. */
static void spawning_costs_nothing(void **state)
{
	int before = count_mappings();

	/* NOLINTNEXTLINE(cert-env33-c) */
	assert_int_equal(system("! ls -l /proc/$$/fd | grep -e /dev/dri -e vgx-ledger"), 0);
	assert_int_equal(count_mappings(), before);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(pending_packets_are_the_parents),
		FIXTURE_TEST(deleting_spares_the_parent),
		FIXTURE_TEST(mappings_stay_shared),
		FIXTURE_TEST(workers_lend_at_once),
		FIXTURE_TEST(dead_workers_are_reaped),
		FIXTURE_TEST(unused_device_is_opened_again),
		FIXTURE_TEST(importing_spares_the_parents_handle),
		FIXTURE_TEST(descriptors_that_were_reused_stay_open),
		FIXTURE_TEST(daemon_inherits_everything),
		FIXTURE_TEST(abandoning_frees_a_dead_parents_memory),
		FIXTURE_TEST(kept_mapping_outlasts_abandoning),
		FIXTURE_TEST(spawning_costs_nothing),
		FIXTURE_TEST(other_threads_may_be_anywhere),
	};

	/* Orphans become our children. */
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	setvbuf(stdout, NULL, _IOLBF, 0);
	return cmocka_run_group_tests_name("fork", tests, NULL, NULL) != 0;
}
