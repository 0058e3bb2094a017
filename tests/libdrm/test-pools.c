// SPDX-License-Identifier: MIT
/* Devices and pools. */
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fixture.h"

static dev_t node_of(const struct vgx_device *device)
{
	struct stat status;

	assert_int_equal(fstat(vgx_device_fd(device), &status), 0);
	return status.st_rdev;
}

static void opening_names_the_cause(void **state)
{
	struct vgx_device *device = NULL;

	assert_int_equal(vgx_device_new("/dev/null", &device), -ENODEV);
	assert_int_equal(vgx_device_new("/dev/dri/none", &device), -ENOENT);
	assert_null(device);
	vgx_device_del(NULL);
	vgx_pool_del(NULL);
	vgx_stream_del(NULL);
}

static void environment_picks_the_device(void **state)
{
	struct fixture *f = *state;
	struct vgx_device *second;

	setenv("VGX_DEVICE", "/dev/dri/renderD129", 1);
	assert_int_equal(vgx_device_new(NULL, &second), 0);
	unsetenv("VGX_DEVICE");
	assert_int_equal(node_of(second), node_of(f->device) + 1);
	vgx_device_del(second);
}

static void parameters(void **state)
{
	struct fixture *f = *state;
	uint64_t value = 7;

	assert_int_equal(param(f->device, DRM_VGX_PARAM_VERSION) >> 16, 1);
	assert_int_equal(vgx_device_param(f->device, (enum drm_vgx_param)1000, &value), -EINVAL);
	assert_int_equal(value, 7);
}

static void allocated_pool(void **state)
{
	struct fixture *f = *state;
	struct vgx_pool *pool;
	uint32_t *words;

	assert_int_equal(vgx_pool_new(f->device, 0, 0, &pool), -EINVAL);
	assert_int_equal(vgx_pool_new(f->device, PAGE, 0x80, &pool), -EINVAL);
	assert_int_equal(vgx_pool_new(f->device, PAGE + 1, DRM_VGX_POOL_READ_ONLY, &pool), 0);
	assert_int_equal(vgx_pool_size(pool), 2 * PAGE);
	assert_int_equal(vgx_pool_flags(pool), DRM_VGX_POOL_READ_ONLY);
	words = vgx_pool_map(pool);
	assert_non_null(words);
	assert_ptr_equal(vgx_pool_map(pool), words);

	words[PAGE / 2 - 1] = 0x600d;
	emit_copy(f->stream, f->address, vgx_pool_address(pool) + 2 * PAGE - 4, 4);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_int_equal(f->words[0], 0x600d);

	vgx_pool_del(vgx_pool_ref(pool));
	assert_int_equal(msync(words, PAGE, MS_ASYNC), 0);
	vgx_pool_del(pool);
	assert_int_equal(msync(words, PAGE, MS_ASYNC), -1);
}

static void locked_pool_of_any_alignment(void **state)
{
	struct fixture *f = *state;
	char *pages = aligned_alloc(PAGE, 2 * PAGE), *memory = pages + PAGE - 3;
	struct vgx_pool *pool;

	memset(pages, '.', 2 * PAGE);
	assert_int_equal(vgx_pool_lock(f->device, memory, 0, 0, &pool), -EINVAL);
	assert_int_equal(vgx_pool_lock(f->device, memory, SIZE_MAX, 0, &pool), -EINVAL);
	assert_int_equal(vgx_pool_lock(f->device, (void *)8, 4, 0, &pool), -EFAULT);
	assert_int_equal(vgx_pool_lock(f->device, memory, 4, 0, &pool), 0);
	assert_ptr_equal(vgx_pool_map(pool), memory);
	assert_int_equal(vgx_pool_size(pool), 4);
	assert_int_equal(vgx_pool_flags(pool), DRM_VGX_POOL_USER);
	assert_true(vgx_pool_export(pool) < 0);

	emit_write(f->stream, vgx_pool_address(pool), 0x64636261);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	vgx_pool_del(pool);
	assert_memory_equal(memory - 1, ".abcd.", 6);
	free(pages);
}

static void importing_again_keeps_the_handle(void **state)
{
	struct fixture *f = *state;
	int dma_buf = vgx_pool_export(f->target);
	struct vgx_pool *again;

	assert_int_equal(vgx_pool_import(f->device, -1, &again), -EBADF);
	assert_int_equal(vgx_pool_import(f->device, dma_buf, &again), 0);
	assert_int_equal(vgx_pool_address(again), f->address);
	vgx_pool_del(again);
	assert_int_equal(close(dma_buf), 0);

	emit_write(f->stream, f->address, 1);
	assert_int_equal(vgx_stream_finish(f->stream), 0);
	assert_int_equal(f->words[0], 1);
}

static void import_from_another_device(void **state)
{
	struct fixture *f = *state;
	int dma_buf = vgx_pool_export(f->target);
	struct vgx_device *second;
	struct vgx_stream *stream;
	struct vgx_pool *pool;
	uint32_t *words;

	assert_int_equal(vgx_device_new("/dev/dri/renderD129", &second), 0);
	assert_int_equal(vgx_stream_new(second, 0, &stream), 0);
	assert_int_equal(vgx_pool_import(second, dma_buf, &pool), 0);
	close(dma_buf);
	vgx_device_del(second);
	assert_int_equal(vgx_pool_flags(pool), DRM_VGX_POOL_IMPORTED);
	assert_int_equal(vgx_pool_size(pool), vgx_pool_size(f->target));

	words = vgx_pool_map(pool);
	assert_non_null(words);
	words[0] = 5;
	emit_copy(stream, vgx_pool_address(pool) + 4, vgx_pool_address(pool), 4);
	assert_int_equal(vgx_stream_finish(stream), 0);
	assert_int_equal(f->words[1], 5);
	vgx_stream_del(stream);
	vgx_pool_del(pool);
}

static void implicit_fences(void **state)
{
	struct fixture *f = *state;
	int dma_buf = vgx_pool_export(f->target);
	struct gate gate;

	gate_close(&gate, dma_buf);
	close(dma_buf);
	assert_int_equal(vgx_pool_wait(f->target, 0, 0), -ETIME);
	assert_int_equal(vgx_pool_wait(f->target, 0, 1000000), -ETIME);

	vgx_stream_use_pool(f->stream, f->target, 0);
	vgx_stream_use_pool(f->stream, f->target, DRM_VGX_ACCESS_WRITE);
	emit_write(f->stream, f->address, 1);
	assert_int_equal(vgx_stream_wait(f->stream, 1, 50000000), -ETIME);
	gate_open(&gate);
	assert_int_equal(vgx_pool_wait(f->target, 0, -1), 0);
	assert_int_equal(f->words[0], 1);
}

struct importer {
	struct vgx_device *device;
	int dma_buf;
};

static void *import_repeatedly(void *data)
{
	const struct importer *importer = data;

	for (int i = 0; i < 300; i++) {
		struct vgx_pool *pool;

		if (vgx_pool_import(importer->device, importer->dma_buf, &pool))
			return data;
		sched_yield();
		/* This fails if another thread has closed the handle. */
		if (vgx_pool_wait(pool, 0, 0))
			return data;
		vgx_pool_del(pool);
	}
	return NULL;
}

static void threads_import_and_drop_one_buffer(void **state)
{
	struct fixture *f = *state;
	struct importer importer = { .dma_buf = vgx_pool_export(f->target) };
	pthread_t threads[4];

	assert_int_equal(vgx_device_new(NULL, &importer.device), 0);
	for (int i = 0; i < 4; i++)
		pthread_create(&threads[i], NULL, import_repeatedly, &importer);
	for (int i = 0; i < 4; i++) {
		void *failure;

		pthread_join(threads[i], &failure);
		assert_null(failure);
	}
	close(importer.dma_buf);
	vgx_device_del(importer.device);
}

static void every_fault_has_a_name(void **state)
{
	for (uint32_t kind = 0; kind <= VGX_FAULT_BUDGET; kind++)
		assert_string_not_equal(vgx_fault_name(kind), "unknown fault");
	assert_string_equal(vgx_fault_name(UINT32_MAX), "unknown fault");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(opening_names_the_cause),
		FIXTURE_TEST(environment_picks_the_device),
		FIXTURE_TEST(parameters),
		FIXTURE_TEST(allocated_pool),
		FIXTURE_TEST(locked_pool_of_any_alignment),
		FIXTURE_TEST(importing_again_keeps_the_handle),
		FIXTURE_TEST(import_from_another_device),
		FIXTURE_TEST(implicit_fences),
		FIXTURE_TEST(threads_import_and_drop_one_buffer),
		cmocka_unit_test(every_fault_has_a_name),
	};

	return cmocka_run_group_tests_name("pools", tests, NULL, NULL) != 0;
}
