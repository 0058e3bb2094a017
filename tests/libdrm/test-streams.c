// SPDX-License-Identifier: MIT
/* Streams and their fences. */
#include <linux/sync_file.h>
#include <poll.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "fixture.h"

static unsigned int ioctls;

/* Takes the place of libc's, for libdrm too. */
int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;

	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	ioctls++;
	return (int)syscall(SYS_ioctl, fd, request, argument);
}

/* Waits for a sync_file and closes it. Returns 1, or the fence's error. */
static int fence_status(int sync_file)
{
	struct pollfd fence = { .fd = sync_file, .events = POLLIN };
	struct sync_file_info info = { 0 };

	assert_true(sync_file >= 0);
	assert_int_equal(poll(&fence, 1, -1), 1);
	assert_int_equal(ioctl(sync_file, SYNC_IOC_FILE_INFO, &info), 0);
	close(sync_file);
	return info.status;
}

static void points_count_jobs(void **state)
{
	struct fixture *f = *state;

	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_int_equal(vgx_stream_point(f->stream), 0);
	assert_true(vgx_stream_passed(f->stream, 0));
	for (uint32_t job = 1; job <= 3; job++) {
		emit_write(f->stream, f->address, job);
		assert_int_equal(vgx_stream_point(f->stream), job);
		assert_false(vgx_stream_passed(f->stream, job));
		assert_int_equal(vgx_stream_flush(f->stream), 0);
		assert_int_equal(vgx_stream_flush(f->stream), 0);
		assert_int_equal(vgx_stream_point(f->stream), job);
		while (!vgx_stream_passed(f->stream, job))
			sched_yield();
		assert_int_equal(f->words[0], job);
	}
	assert_int_equal(vgx_stream_wait(f->stream, 1000, -1), 0);
}

static void a_job_takes_two_ioctls(void **state)
{
	struct fixture *f = *state;

	ioctls = 0;
	emit_write(f->stream, f->address, 1);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_true(vgx_stream_passed(f->stream, 1));
	assert_int_equal(ioctls, 2);
}

static void thousands_of_small_jobs(void **state)
{
	struct fixture *f = *state;

	f->words[0] = 0x5eed;
	for (uint64_t job = 0; job < 2500; job++) {
		emit_copy(f->stream, f->address + job * 4 + 4, f->address + job * 4, 4);
		assert_int_equal(vgx_stream_flush(f->stream), 0);
	}
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_true(vgx_stream_passed(f->stream, 2500));
	assert_int_equal(f->words[2500], 0x5eed);
}

/* Each piece of data has its number at both ends, which the device copies out. */
static void emit_pieces(struct fixture *f, uint32_t from, uint32_t to)
{
	for (uint32_t piece = from; piece < to; piece++) {
		size_t size = piece % 100 ? 8 + piece * 37 % 5000 : VGX_STREAM_MAX_RESERVE - 63;
		uint64_t address;
		char *data;

		vgx_stream_reserve(f->stream, size + 7 + 56);
		data = vgx_stream_data(f->stream, size, &address);
		assert_int_equal((address | (uintptr_t)data) % 8, 0);
		memset(data, 0xff, size);
		memcpy(data, &piece, 4);
		memcpy(data + size - 4, &piece, 4);
		emit_copy(f->stream, f->address + piece * 8, address, 4);
		emit_copy(f->stream, f->address + piece * 8 + 4, address + size - 4, 4);
		if (piece % 61 == 0)
			vgx_stream_flush(f->stream);
	}
}

static void check_pieces(struct fixture *f, uint32_t count)
{
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	for (uint32_t i = 0; i < count * 2; i++)
		assert_int_equal(f->words[i], i / 2);
}

static void buffers_are_reused(void **state)
{
	struct fixture *f = *state;
	uint64_t before = param(f->device, DRM_VGX_PARAM_MEMORY_USED);

	emit_pieces(f, 0, 4000);
	check_pieces(f, 4000);
	assert_true(param(f->device, DRM_VGX_PARAM_MEMORY_USED) < before + (4 << 20));
}

static void busy_buffers_are_not_reused(void **state)
{
	struct fixture *f = *state;
	struct gate gate;

	gate_close(&gate, -1);
	assert_int_equal(vgx_stream_wait_sync_file(f->stream, gate.sync_file), 0);
	emit_pieces(f, 0, 250);
	gate_open(&gate);
	check_pieces(f, 250);
}

/* A job that fills a buffer to its last word leaves no room for the next one's start. */
static void full_buffers_keep_the_context(void **state)
{
	struct fixture *f = *state;
	const uint32_t word = VGX_STATE_WORD(raster.line_stipple);
	struct vgx_pkt_range store = { f->address, 4, 0 };
	struct vgx_stream *stream;
	struct vgx_pool *record;

	assert_int_equal(vgx_pool_new(f->device, VGX_STATE_SIZE, 0, &record), 0);
	assert_int_equal(vgx_stream_new(f->device, vgx_pool_address(record), &stream), 0);
	for (uint32_t spare = 0; spare < 12; spare++) {
		uint64_t address;
		uint32_t *data;

		vgx_stream_emit(stream, VGX_OP_SET_STATE, word, &spare, 4);
		data = vgx_stream_data(stream, 8, &address);
		*data = 0x600d;
		for (size_t left; (left = stream->end - stream->next) > spare;)
			vgx_stream_packet(stream, VGX_OP_NOP, 0, (left - spare - 1) % 4096);
		assert_int_equal(vgx_stream_finish(stream), 0);
		assert_int_equal(*data, 0x600d);
		assert_int_equal(((uint32_t *)vgx_pool_map(record))[word], spare);

		vgx_stream_emit(stream, VGX_OP_STORE_STATE, word, &store, sizeof(store));
		assert_int_equal(vgx_stream_finish(stream), 0);
		assert_int_equal(f->words[0], spare);
	}
	vgx_stream_del(stream);
	vgx_pool_del(record);
}

static void sync_files_hold_work_back(void **state)
{
	struct fixture *f = *state;
	int done = vgx_stream_export_sync_file(f->stream), after;
	struct gate gate;

	gate_close(&gate, -1);
	assert_true(vgx_stream_wait_sync_file(f->stream, -1) < 0);
	emit_write(f->stream, f->address, 1);
	assert_int_equal(vgx_stream_wait_sync_file(f->stream, gate.sync_file), 0);
	/* A second fence must not take the place of the first. */
	assert_int_equal(vgx_stream_wait_sync_file(f->stream, done), 0);
	emit_write(f->stream, f->address, 2);
	after = vgx_stream_export_sync_file(f->stream);

	assert_int_equal(vgx_stream_wait(f->stream, 1, -1), 0);
	assert_int_equal(vgx_stream_wait(f->stream, 2, 0), -ETIME);
	assert_int_equal(vgx_stream_wait(f->stream, 2, 50000000), -ETIME);
	assert_int_equal(vgx_stream_error(f->stream), 0);
	assert_false(is_signalled(after));
	assert_int_equal(f->words[0], 1);

	gate_open(&gate);
	assert_int_equal(fence_status(after), 1);
	assert_int_equal(fence_status(done), 1);
	assert_int_equal(f->words[0], 2);
}

static void held_pool_lasts_as_long_as_the_job(void **state)
{
	struct fixture *f = *state;
	struct vgx_pool *pool;
	struct gate gate;
	uint32_t *words;

	assert_int_equal(vgx_pool_new(f->device, PAGE, 0, &pool), 0);
	words = vgx_pool_map(pool);
	words[0] = 9;
	gate_close(&gate, -1);
	vgx_stream_wait_sync_file(f->stream, gate.sync_file);
	emit_copy(f->stream, f->address, vgx_pool_address(pool), 4);
	vgx_stream_hold_pool(f->stream, pool);
	vgx_pool_del(pool);
	vgx_stream_flush(f->stream);
	assert_int_equal(msync(words, PAGE, MS_ASYNC), 0);

	gate_open(&gate);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_int_equal(f->words[0], 9);
	assert_int_equal(msync(words, PAGE, MS_ASYNC), -1);
}

static void fault_ends_the_stream(void **state)
{
	struct fixture *f = *state;
	struct drm_vgx_ctx_query query;
	struct gate gate;
	int failed;

	/* The gate gets both jobs queued, so the second may run after the fault. */
	gate_close(&gate, -1);
	vgx_stream_wait_sync_file(f->stream, gate.sync_file);
	emit_copy(f->stream, f->address, f->address + 4096, 4096);
	emit_write(f->stream, 0x44, 1);
	failed = vgx_stream_export_sync_file(f->stream);
	emit_write(f->stream, f->address + 4, 1);
	assert_int_equal(vgx_stream_flush(f->stream), 0);
	gate_open(&gate);

	assert_int_equal(vgx_stream_finish(f->stream), -ECANCELED);
	assert_int_equal(fence_status(failed), -EIO);
	assert_false(vgx_stream_passed(f->stream, 1));
	assert_int_equal(vgx_stream_query(f->stream, &query), 0);
	assert_int_equal(query.status, DRM_VGX_CTX_FAULTED);
	assert_int_equal(query.fault_kind, VGX_FAULT_UNMAPPED);
	assert_int_equal(query.fault_address, 0x44);

	emit_pieces(f, 10, 500);
	assert_int_equal(vgx_stream_flush(f->stream), -ECANCELED);
	assert_int_equal(vgx_stream_export_sync_file(f->stream), -ECANCELED);
	assert_int_equal(vgx_stream_error(f->stream), -ECANCELED);
	assert_int_equal(f->words[20], 0);
}

static void reserving_too_much_is_an_error(void **state)
{
	struct fixture *f = *state;
	uint64_t address;

	memset(vgx_stream_data(f->stream, 3 << 20, &address), 1, 3 << 20);
	assert_int_equal(vgx_stream_finish(f->stream), -E2BIG);
}

static void deleting_waits_and_drops_the_rest(void **state)
{
	struct fixture *f = *state;

	emit_write(f->stream, f->address, 1);
	vgx_stream_flush(f->stream);
	emit_write(f->stream, f->address, 2);
	vgx_stream_use_pool(f->stream, f->target, 0);
	vgx_stream_hold_pool(f->stream, f->target);
	vgx_stream_del(f->stream);
	f->stream = NULL;
	assert_int_equal(f->words[0], 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(points_count_jobs),
		FIXTURE_TEST(a_job_takes_two_ioctls),
		FIXTURE_TEST(thousands_of_small_jobs),
		FIXTURE_TEST(buffers_are_reused),
		FIXTURE_TEST(busy_buffers_are_not_reused),
		FIXTURE_TEST(full_buffers_keep_the_context),
		FIXTURE_TEST(sync_files_hold_work_back),
		FIXTURE_TEST(held_pool_lasts_as_long_as_the_job),
		FIXTURE_TEST(fault_ends_the_stream),
		FIXTURE_TEST(reserving_too_much_is_an_error),
		FIXTURE_TEST(deleting_waits_and_drops_the_rest),
	};

	return cmocka_run_group_tests_name("streams", tests, NULL, NULL) != 0;
}
