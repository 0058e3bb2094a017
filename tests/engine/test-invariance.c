// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A picture depends on the vertices and the state alone: not on how they are
 * sent, on the kernels or the threads, or on where the job pauses. This is
 * also built with ThreadSanitizer.
 */
#include <pthread.h>
#include <time.h>

#include "check.h"
#include "scene.h"

#define SCENES 6
/* Enough for several chunks of an indexed draw. */
#define LARGE 14000
#define SMALL 150

static uint64_t finish(struct rig *rig)
{
	uint64_t hash = rig_hash_target(rig);
	uint32_t lit = 0;

	assert_int_equal(rig->job.fault.kind, VGX_FAULT_NONE);
	for (uint32_t x = 0; x < rig->width; x++)
		lit |= *rig_pixel(rig, rig->color, rig->width, x, rig->height / 2);
	assert_int_not_equal(lit, 0);
	hash ^= rig->job.counters.primitives;
	rig_free(rig);
	return hash;
}

static uint64_t draw(uint64_t seed, uint32_t vertices, enum scene_style style,
		     unsigned int threads, bool avx2)
{
	struct rig *rig = rig_new(threads, avx2);

	scene_emit(rig, seed, vertices, style);
	rig_run(rig);
	return finish(rig);
}

static void every_style_draws_the_same(void **state)
{
	for (uint64_t i = 0; i < 5 * SCENES; i++) {
		uint64_t seed = test_random_seed(100) + i;
		uint32_t vertices = i < 2 ? LARGE : SMALL;
		uint64_t hash = draw(seed, vertices, SCENE_ARRAYS, 1, true);

		for (int style = SCENE_INDEXED; style < SCENE_STYLES; style++) {
			if (draw(seed, vertices, style, 2, true) != hash)
				fail_msg("seed %lu differs in style %d", seed, style);
		}
	}
}

static void kernels_and_threads_draw_the_same(void **state)
{
	for (uint64_t i = 0; i < SCENES; i++) {
		uint64_t seed = test_random_seed(200) + i;

		assert_int_equal(draw(seed, LARGE / 2, i % 2, 1, false),
				 draw(seed, LARGE / 2, i % 2, 2 + i, true));
	}
}

/* Each step runs on another engine than the last, as after a migration. */
static void run_in_steps(struct rig *rig)
{
	struct VgxEngine *engines[] = { rig->engine, vgx_engine_new(&rig->config) };
	unsigned int steps = 0;

	rig_submit(rig);
	for (int i = 0; i < 2; i++)
		vgx_engine_request(engines[i], VGX_REQUEST_PAUSE);
	while (vgx_engine_run(engines[steps % 2], &rig->job) == VGX_JOB_PAUSED)
		vgx_engine_forget(engines[steps++ % 2]);
	assert_true(steps > 10);
	vgx_engine_free(engines[1]);
}

static void a_paused_job_draws_the_same(void **state)
{
	for (uint64_t i = 0; i < SCENE_STYLES; i++) {
		uint64_t seed = test_random_seed(300) + i;
		uint32_t vertices = i < SCENE_ELEMENTS ? LARGE / 2 : SMALL / 3;
		struct rig *rig = rig_new(3, true);

		scene_emit(rig, seed, vertices, i);
		run_in_steps(rig);
		assert_int_equal(finish(rig), draw(seed, vertices, i, 1, true));
	}
}

/* Each triangle covers the target and adds one to the stencil. */
static void heavy_draws_are_split_and_lose_nothing(void **state)
{
	const float corners[3][2] = { { -1, -1 }, { 3, -1 }, { -1, 3 } };
	static uint8_t indices[3 * 150];
	struct rig *rig = rig_new(3, true);

	for (size_t i = 0; i < VGX_COUNT(indices); i++)
		indices[i] = i % 3;
	rig_set_target(rig, 256, 256);
	RIG_SET(rig, fragment.flags, VGX_FRAGMENT_STENCIL_TEST);
	RIG_SET(rig, fragment.stencil_op[2], VGX_STENCIL_INCR);
	RIG_SET(rig, fragment.color_mask, 0);
	RIG_SET(rig, arrays.enables, 1);
	rig_array(rig, VGX_ATTRIB_POSITION, FLOATS(2), 8,
		  rig_upload(rig, corners, sizeof(corners)));
	RIG_PACKET(rig, VGX_OP_DRAW_INDEXED, VGX_TRIANGLES | WHOLE_DRAW, vgx_pkt_draw_indexed,
		   .indices = rig_upload(rig, indices, sizeof(indices)),
		   .count = VGX_COUNT(indices), .type = VGX_TYPE_UBYTE);
	run_in_steps(rig);
	assert_int_equal(rig->job.fault.kind, VGX_FAULT_NONE);
	assert_int_equal(rig->job.counters.primitives, 150);
	for (uint32_t i = 0; i < 256; i++)
		assert_int_equal(*rig_pixel(rig, rig->depth_stencil, 256, i, i), 150);
	rig_free(rig);
}

/* The outlines of a long strip are more primitives than one bin may take. */
static void crowded_bins_are_split_and_lose_nothing(void **state)
{
	const float corners[3][2] = { { -0.75f, -0.75f }, { 0.25f, -0.75f }, { -0.75f, 0.25f } };
	static uint8_t indices[6002];
	struct rig *rig = rig_new(2, true);

	for (size_t i = 0; i < VGX_COUNT(indices); i++)
		indices[i] = i < VGX_COUNT(indices) - 1 ? i % 3 : 3;
	rig_set_target(rig, 4, 4);
	RIG_SET(rig, raster.polygon_mode, VGX_POLYGON_POINT, VGX_POLYGON_POINT);
	RIG_SET(rig, arrays.enables, 1);
	rig_array(rig, VGX_ATTRIB_POSITION, FLOATS(2), 8,
		  rig_upload(rig, corners, sizeof(corners)));
	/* Only the last index is past the limit, and so at the origin. */
	RIG_SET(rig, arrays.array[0].limit, sizeof(corners) - 4);
	RIG_PACKET(rig, VGX_OP_DRAW_INDEXED, VGX_TRIANGLE_STRIP | WHOLE_DRAW, vgx_pkt_draw_indexed,
		   .indices = rig_upload(rig, indices, sizeof(indices)),
		   .count = VGX_COUNT(indices), .type = VGX_TYPE_UBYTE);
	assert_int_equal(rig_run(rig), VGX_FAULT_NONE);
	assert_int_equal(rig->job.counters.primitives, VGX_COUNT(indices) - 2);
	assert_int_equal(*rig_pixel(rig, rig->color, 4, 2, 2), UINT32_MAX);
	rig_free(rig);
}

static void *abort_soon(void *engine)
{
	const struct timespec delay = { .tv_nsec = 20000000 };

	nanosleep(&delay, NULL);
	vgx_engine_request(engine, VGX_REQUEST_ABORT);
	return NULL;
}

static void an_aborted_job_leaves_nothing_behind(void **state)
{
	struct rig *rig = rig_new(3, true);
	pthread_t thread;

	/* Four thousand million wide points, all from one element. */
	rig_set_target(rig, 64, 64);
	RIG_SET(rig, raster.point_size, 64);
	RIG_SET(rig, arrays.enables, 1);
	rig_array(rig, VGX_ATTRIB_POSITION, FLOATS(2), 0, rig_alloc(rig, 8, 0));
	RIG_PACKET(rig, VGX_OP_DRAW, VGX_POINTS | WHOLE_DRAW, vgx_pkt_draw, 0, UINT32_MAX);
	rig_submit(rig);
	assert_int_equal(pthread_create(&thread, NULL, abort_soon, rig->engine), 0);
	assert_int_equal(vgx_engine_run(rig->engine, &rig->job), VGX_JOB_ABORTED);
	pthread_join(thread, NULL);

	vgx_engine_request(rig->engine, VGX_REQUEST_NONE);
	scene_emit(rig, 7, LARGE / 4, SCENE_ARRAYS);
	rig_run(rig);
	assert_int_equal(finish(rig), draw(7, LARGE / 4, SCENE_ARRAYS, 1, true));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_style_draws_the_same),
		cmocka_unit_test(kernels_and_threads_draw_the_same),
		cmocka_unit_test(a_paused_job_draws_the_same),
		cmocka_unit_test(heavy_draws_are_split_and_lose_nothing),
		cmocka_unit_test(crowded_bins_are_split_and_lose_nothing),
		cmocka_unit_test(an_aborted_job_leaves_nothing_behind),
	};

	return cmocka_run_group_tests_name("engine invariance", tests, NULL, NULL);
}
