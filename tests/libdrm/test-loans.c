// SPDX-License-Identifier: MIT
/* Ordinary memory that is lent to one job. */
#include <stdlib.h>
#include <sys/mman.h>

#include "fixture.h"

static struct vgx_stream_mark mark(struct vgx_stream *stream)
{
	vgx_stream_reserve(stream, 256);
	return (struct vgx_stream_mark) { stream->next, stream->end };
}

static uint64_t lend(struct vgx_stream *stream, const void *memory, size_t size, uint32_t access)
{
	uint64_t address = 0;

	assert_int_equal(vgx_stream_lend(stream, memory, size, access, &address), 0);
	return address;
}

static void both_directions_at_odd_addresses(void **state)
{
	static const char constant[] = "read-only data";
	struct fixture *f = *state;
	char *pages = aligned_alloc(PAGE, 2 * PAGE), *target = pages + PAGE - 5;
	struct vgx_stream_mark start = mark(f->stream);
	uint64_t readable;

	memset(pages, '.', 2 * PAGE);
	readable = lend(f->stream, pages, 2 * PAGE, 0);
	assert_int_equal(lend(f->stream, target, 9, 0), readable + PAGE - 5);
	emit_copy(f->stream, lend(f->stream, target, 9, DRM_VGX_ACCESS_WRITE),
		  lend(f->stream, constant, 9, 0), 9);
	assert_int_equal(vgx_stream_flush_lent(f->stream, &start), 0);
	assert_memory_equal(target - 1, ".read-only.", 11);
	assert_true(vgx_stream_passed(f->stream, 1));
	free(pages);
}

static void memory_that_cannot_be_pinned(void **state)
{
	struct fixture *f = *state;
	struct vgx_stream_mark start;

	emit_write(f->stream, f->address, 1);
	start = mark(f->stream);
	emit_write(f->stream, f->address + 4, 2);
	emit_copy(f->stream, f->address + 8, lend(f->stream, (void *)PAGE, 4, 0), 4);
	assert_int_equal(vgx_stream_flush_lent(f->stream, &start), -EFAULT);

	emit_write(f->stream, f->address + 8, 3);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_memory_equal((void *)f->words, ((uint32_t []) { 1, 0, 3 }), 12);
}

static void rewinding_drops_packets_data_and_loans(void **state)
{
	struct fixture *f = *state;
	struct vgx_stream_mark start;
	uint64_t address;

	emit_write(f->stream, f->address, 1);
	start = mark(f->stream);
	lend(f->stream, (void *)PAGE, 4, 0);
	vgx_stream_data(f->stream, 100, &address);
	emit_write(f->stream, f->address, 2);
	vgx_stream_rewind(f->stream, &start);
	assert_ptr_equal(f->stream->end, start.end);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_int_equal(f->words[0], 1);
}

static void limits(void **state)
{
	struct fixture *f = *state;
	uint64_t ranges = param(f->device, DRM_VGX_PARAM_MAX_RANGES), address;
	uint64_t bytes = param(f->device, DRM_VGX_PARAM_MAX_RANGE_BYTES);
	char *pages = aligned_alloc(PAGE, (ranges + 1) * PAGE);
	struct vgx_stream_mark start = mark(f->stream);

	assert_int_equal(vgx_stream_lend(f->stream, pages, 0, 0, &address), -EINVAL);
	assert_int_equal(vgx_stream_lend(f->stream, pages, SIZE_MAX, 0, &address), -EINVAL);
	assert_int_equal(vgx_stream_lend(f->stream, pages, 4, 2, &address), -EINVAL);
	assert_int_equal(vgx_stream_lend(f->stream, pages, bytes + 1, 0, &address), -E2BIG);
	for (uint32_t i = 0; i < ranges; i++) {
		memcpy(pages + i * PAGE, &i, 4);
		address = lend(f->stream, pages + i * PAGE, 4, 0);
		emit_copy(f->stream, f->address + i * 4, address, 4);
	}
	assert_int_equal(vgx_stream_lend(f->stream, pages + ranges * PAGE, 4, 0, &address), -E2BIG);
	assert_int_equal(vgx_stream_flush_lent(f->stream, &start), 0);
	for (uint32_t i = 0; i < ranges; i++)
		assert_int_equal(f->words[i], i);
	free(pages);
}

static void streams_share_the_window(void **state)
{
	struct fixture *f = *state;
	struct vgx_stream *streams[64];
	uint64_t addresses[64], address;
	uint32_t value = 0;

	for (int i = 0; i < 64; i++) {
		assert_int_equal(vgx_stream_new(f->device, 0, &streams[i]), 0);
		addresses[i] = lend(streams[i], &value, 4, 0);
		for (int j = 0; j < i; j++)
			assert_int_not_equal(addresses[i], addresses[j]);
	}
	assert_int_equal(vgx_stream_lend(f->stream, &value, 4, 0, &address), -EBUSY);
	for (int i = 0; i < 64; i++) {
		struct vgx_stream_mark start = mark(streams[i]);

		value = i + 1;
		emit_copy(streams[i], f->address, addresses[i], 4);
		assert_int_equal(vgx_stream_flush_lent(streams[i], &start), 0);
		assert_int_equal(f->words[0], value);
		lend(f->stream, &value, 4, 0);
		vgx_stream_del(streams[i]);
	}
}

static void fault_in_a_job_with_loans(void **state)
{
	struct fixture *f = *state;
	struct vgx_stream_mark start = mark(f->stream);
	uint32_t value = 7;
	uint64_t address;

	emit_write(f->stream, lend(f->stream, &value, 4, 0), 1);
	assert_int_equal(vgx_stream_flush_lent(f->stream, &start), -ECANCELED);
	assert_int_equal(value, 7);
	assert_int_equal(vgx_stream_lend(f->stream, &value, 4, 0, &address), -ECANCELED);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(both_directions_at_odd_addresses),
		FIXTURE_TEST(memory_that_cannot_be_pinned),
		FIXTURE_TEST(rewinding_drops_packets_data_and_loans),
		FIXTURE_TEST(limits),
		FIXTURE_TEST(streams_share_the_window),
		FIXTURE_TEST(fault_in_a_job_with_loans),
	};

	return cmocka_run_group_tests_name("loans", tests, NULL, NULL) != 0;
}
