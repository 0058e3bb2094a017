// SPDX-License-Identifier: MIT
#include <glob.h>
#include <poll.h>
#include <unistd.h>

#include "fixture.h"

#define SECOND_DEVICE	"/dev/dri/renderD129"
#define INNER_CALLS	1024
#define OUTER_CALLS	8192
#define CALL_BYTES	20

static struct fixture fixture;
static size_t descriptors_before;

static size_t count_descriptors(void)
{
	glob_t found;
	size_t count;

	assert_int_equal(glob("/proc/self/fd/*", 0, NULL, &found), 0);
	count = found.gl_pathc;
	globfree(&found);
	return count;
}

int fixture_set_up(void **state)
{
	struct fixture *f = &fixture;

	descriptors_before = count_descriptors();
	assert_int_equal(vgx_device_new(NULL, &f->device), 0);
	assert_int_equal(vgx_stream_new(f->device, 0, &f->stream), 0);
	assert_int_equal(vgx_pool_new(f->device, (size_t)TARGET_WORDS * 4, 0, &f->target), 0);
	f->words = vgx_pool_map(f->target);
	assert_non_null(f->words);
	f->address = vgx_pool_address(f->target);
	*state = f;
	return 0;
}

/* A pool or a stream that was not freed would keep its device's descriptor open. */
int fixture_tear_down(void **state)
{
	struct fixture *f = *state;

	vgx_device_del(f->device);
	vgx_stream_del(f->stream);
	vgx_pool_del(f->target);
	assert_int_equal(count_descriptors(), descriptors_before);
	return 0;
}

void emit_write(struct vgx_stream *stream, uint64_t address, uint32_t value)
{
	uint32_t *payload = vgx_stream_packet(stream, VGX_OP_WRITE, 0, 3);

	memcpy(payload, &address, sizeof(address));
	payload[2] = value;
}

void emit_copy(struct vgx_stream *stream, uint64_t dst, uint64_t src, uint64_t size)
{
	struct vgx_pkt_copy copy = { dst, src, size };

	vgx_stream_emit(stream, VGX_OP_COPY, 0, &copy, sizeof(copy));
}

uint64_t param(struct vgx_device *device, enum drm_vgx_param which)
{
	uint64_t value = 0;

	assert_int_equal(vgx_device_param(device, which, &value), 0);
	return value;
}

bool is_signalled(int sync_file)
{
	struct pollfd fence = { .fd = sync_file, .events = POLLIN };

	return poll(&fence, 1, 0) == 1;
}

/*
 * The job calls a stream that calls a long copy, both thousands of times.
 * Opening the gate turns the inner calls into one NOP after another.
 */
void gate_close(struct gate *gate, int dma_buf)
{
	const size_t calls_size = (size_t)INNER_CALLS * CALL_BYTES, size = 4 << 20;
	struct vgx_pkt_range leaf = { 0, 4 + sizeof(struct vgx_pkt_copy), 0 }, inner = { 0 };
	struct vgx_pkt_copy copy = { .size = size / 4 };
	struct vgx_pool *shared = NULL;
	uint32_t *words;

	assert_int_equal(vgx_device_new(SECOND_DEVICE, &gate->device), 0);
	assert_int_equal(vgx_stream_new(gate->device, 0, &gate->stream), 0);
	assert_int_equal(vgx_pool_new(gate->device, size, 0, &gate->pool), 0);
	words = vgx_pool_map(gate->pool);
	assert_non_null(words);

	inner.address = vgx_pool_address(gate->pool);
	inner.size = calls_size;
	leaf.address = inner.address + calls_size;
	copy.src = inner.address + size / 4;
	copy.dst = inner.address + size / 2;
	for (size_t i = 0; i < INNER_CALLS; i++, words += CALL_BYTES / 4) {
		words[0] = VGX_HEADER(VGX_OP_CALL, 4, 0);
		memcpy(words + 1, &leaf, sizeof(leaf));
	}
	words[0] = VGX_HEADER(VGX_OP_COPY, 6, 0);
	memcpy(words + 1, &copy, sizeof(copy));

	if (dma_buf >= 0) {
		assert_int_equal(vgx_pool_import(gate->device, dma_buf, &shared), 0);
		vgx_stream_use_pool(gate->stream, shared, DRM_VGX_ACCESS_WRITE);
		vgx_pool_del(shared);
	}
	for (int i = 0; i < OUTER_CALLS; i++)
		vgx_stream_emit(gate->stream, VGX_OP_CALL, 0, &inner, sizeof(inner));
	gate->sync_file = vgx_stream_export_sync_file(gate->stream);
	assert_true(gate->sync_file >= 0);
}

void gate_open(struct gate *gate)
{
	uint32_t *words = vgx_pool_map(gate->pool);

	assert_false(is_signalled(gate->sync_file));
	for (; VGX_HEADER_OP(*words) == VGX_OP_CALL; words += CALL_BYTES / 4)
		*words = VGX_HEADER(VGX_OP_NOP, 4, 0);
	assert_int_equal(vgx_stream_finish(gate->stream), 0);
	close(gate->sync_file);
	vgx_stream_del(gate->stream);
	vgx_pool_del(gate->pool);
	vgx_device_del(gate->device);
}
