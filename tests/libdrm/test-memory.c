// SPDX-License-Identifier: MIT
/* Streams outlive a want of memory. */
#include <stdio.h>
#include <sys/ioctl.h>
#include <xf86drm.h>

#include "fixture.h"

#define LIMIT_PATH	"/sys/module/vgx/parameters/user_memory_mb"
#define LIMIT_MIB	8
#define MAX_POOLS	(LIMIT_MIB << 8)
#define JOBS		100

static unsigned long refused_request;
static unsigned int refusals;
static struct gate *gate_to_open;

/*
 * Takes the place of libdrm's, since the kernel's small allocations fail only
 * when the whole machine is in trouble.
 */
int drmIoctl(int fd, unsigned long request, void *arg)
{
	int ret;

	if (request == refused_request && refusals) {
		if (!--refusals && gate_to_open)
			gate_open(gate_to_open);
		errno = ENOMEM;
		return -1;
	}
	do
		ret = ioctl(fd, request, arg);
	while (ret && (errno == EINTR || errno == EAGAIN));
	return ret;
}

static void refuse(unsigned long request, unsigned int times, struct gate *then_open)
{
	refused_request = request;
	refusals = times;
	gate_to_open = then_open;
}

static void set_limit(int mib)
{
	FILE *file = fopen(LIMIT_PATH, "w");

	assert_non_null(file);
	fprintf(file, "%d\n", mib);
	assert_false(fclose(file));
}

static int lift_limit(void **state)
{
	set_limit(0);
	return fixture_tear_down(state);
}

/* The jobs fill the stream's one buffer several times over. */
static void jobs_run_with_no_memory_left(void **state)
{
	static struct vgx_pool *pools[MAX_POOLS];
	struct fixture *f = *state;
	struct vgx_stream *other;
	int count = 0, ret = 0;

	set_limit(LIMIT_MIB);
	for (size_t size = 256 * PAGE; size >= PAGE; size /= 4) {
		while (count < MAX_POOLS &&
		       !(ret = vgx_pool_new(f->device, size, 0, pools + count)))
			count++;
		assert_int_equal(ret, -ENOMEM);
	}
	assert_int_equal(vgx_stream_new(f->device, 0, &other), -ENOMEM);

	for (uint32_t job = 0; job < JOBS; job++) {
		vgx_stream_packet(f->stream, VGX_OP_NOP, 0, 4000);
		emit_write(f->stream, f->address + 4UL * job, job + 1);
		assert_int_equal(vgx_stream_flush(f->stream), 0);
	}
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	for (uint32_t job = 0; job < JOBS; job++)
		assert_int_equal(f->words[job], job + 1);
	while (count)
		vgx_pool_del(pools[--count]);
}

static void refused_calls_are_tried_again(void **state)
{
	static const unsigned long requests[] = {
		DRM_IOCTL_VGX_SUBMIT, DRM_IOCTL_SYNCOBJ_TIMELINE_WAIT,
	};
	struct fixture *f = *state;

	for (uint32_t i = 0; i < 2; i++) {
		refuse(requests[i], 3, NULL);
		emit_write(f->stream, f->address, i + 1);
		assert_int_equal(vgx_stream_finish(f->stream), 0);
		assert_int_equal(refusals, 0);
		assert_int_equal(f->words[0], i + 1);
	}
}

/* The earlier job cannot end before the last refusal, so a wait with no limit would hang. */
static void a_refused_job_keeps_its_place(void **state)
{
	struct fixture *f = *state;
	struct gate gate;

	gate_close(&gate, -1);
	assert_int_equal(vgx_stream_wait_sync_file(f->stream, gate.sync_file), 0);
	emit_write(f->stream, f->address, 7);
	assert_int_equal(vgx_stream_flush(f->stream), 0);

	refuse(DRM_IOCTL_VGX_SUBMIT, 3, &gate);
	emit_copy(f->stream, f->address + 4, f->address, 4);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_int_equal(f->words[1], 7);
}

static void a_refused_loan_is_handed_back(void **state)
{
	struct fixture *f = *state;
	struct vgx_stream_mark mark;
	uint32_t word = 9;
	uint64_t address;

	emit_write(f->stream, f->address, 5);
	mark = (struct vgx_stream_mark) { f->stream->next, f->stream->end };
	assert_int_equal(vgx_stream_lend(f->stream, &word, 4, 0, &address), 0);
	emit_copy(f->stream, f->address, address, 4);
	refuse(DRM_IOCTL_VGX_SUBMIT, 1, NULL);
	assert_int_equal(vgx_stream_flush_lent(f->stream, &mark), -ENOMEM);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_int_equal(f->words[0], 5);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(jobs_run_with_no_memory_left, fixture_set_up,
						lift_limit),
		FIXTURE_TEST(refused_calls_are_tried_again),
		FIXTURE_TEST(a_refused_job_keeps_its_place),
		FIXTURE_TEST(a_refused_loan_is_handed_back),
	};

	return cmocka_run_group_tests_name("memory", tests, NULL, NULL) != 0;
}
