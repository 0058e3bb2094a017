// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A job that pauses leaves the same memory, state and counters as one that does not. The steps
 * are made short, so that small jobs pause everywhere. This is also built with ThreadSanitizer.
 */
#include "check.h"
#include "disturb.h"
#include "heavy.h"
#include "scene.h"

#define SIDE_LOG2 7
#define SHORT_STEP_NS 40000

struct result {
	uint64_t hash;
	VgxCounters counters;
	struct vgx_current_state current;
	uint32_t open;
};

static uint64_t hash_memory(struct rig *rig, uint64_t hash, uint64_t address, uint64_t bytes)
{
	for (uint64_t at = 0; at < bytes; at += VGX_PAGE_SIZE) {
		const uint64_t *page = (uint64_t *)rig_pointer(rig, address + at);

		for (size_t i = 0; i < VGX_PAGE_SIZE / 8; i++)
			hash = ((hash ^ hash >> 29) + page[i]) * 0x100000001b3ULL;
	}
	return hash;
}

static struct result finish(struct rig *rig, uint64_t hash)
{
	struct result result = { .hash = hash, .counters = rig->job.counters };
	static struct vgx_state record;

	assert_int_equal(rig->job.fault.kind, VGX_FAULT_NONE);
	rig_read(rig, rig->context, &record, sizeof(record));
	assert_int_equal(record.assembly.resume.primitive, 0);
	result.current = record.current;
	result.open = record.assembly.open;
	rig_free(rig);
	return result;
}

/* Only simd_vertices may differ, since it counts what one instruction set did. */
static void compare(const struct result *a, const struct result *b, const char *what)
{
	if (a->hash != b->hash)
		fail_msg("%s: the pictures differ", what);
	assert_int_equal(a->counters.vertices, b->counters.vertices);
	assert_int_equal(a->counters.fetch_bytes, b->counters.fetch_bytes);
	assert_int_equal(a->counters.primitives, b->counters.primitives);
	assert_memory_equal(&a->current, &b->current, sizeof(a->current));
	assert_int_equal(a->open, b->open);
}

static struct result run_kind(const struct heavy_kind *kind, const struct disturbance *how)
{
	struct rig *rig = rig_new(1, true);
	struct heavy heavy;
	uint64_t hash = 0;

	heavy_set_up(&heavy, rig, SIDE_LOG2);
	rig_run(rig);
	kind->emit(&heavy);
	if (how)
		assert_true(run_disturbed(rig, how) > 0);
	else
		rig_run(rig);
	for (int i = 0; i < HEAVY_SURFACES; i++)
		hash = hash_memory(rig, hash, heavy.surface[i], heavy_bytes(&heavy, i));
	return finish(rig, hash);
}

static void every_kind_of_job_resumes(void **state)
{
	for (size_t i = 0; i < heavy_kind_count; i++) {
		struct result whole = run_kind(&heavy_kinds[i], NULL);

		for (uint32_t writes = 0; writes <= 4; writes += 4) {
			struct result paused = run_kind(&heavy_kinds[i], &(struct disturbance){
				.step_ns = SHORT_STEP_NS, .writes = writes,
			});

			compare(&whole, &paused, heavy_kinds[i].name);
		}
	}
}

static void random_scenes_resume(void **state)
{
	for (uint64_t i = 0; i < 4 * SCENE_STYLES; i++) {
		enum scene_style style = i % SCENE_STYLES;
		bool standing = i < SCENE_STYLES;
		uint32_t vertices = style < SCENE_ELEMENTS ? 7000 : standing ? 50 : 500;
		uint64_t seed = test_random_seed(400) + i;
		struct result results[2];

		for (int paused = 0; paused < 2; paused++) {
			struct rig *rig = rig_new(2, true);

			scene_emit(rig, seed, i < 2 * SCENE_STYLES ? vertices : 200, style);
			if (paused)
				assert_true(run_disturbed(rig, &(struct disturbance){
					.step_ns = vertices > 500 && i < 2 * SCENE_STYLES ?
						   600000 : 6000,
					.writes = standing ? 0 : 8,
				}) > 3);
			else
				rig_run(rig);
			results[paused] = finish(rig, rig_hash_target(rig));
		}
		compare(&results[0], &results[1], "a scene");
	}
}

/* Three vertices of a huge triangle, with the colour changed after each. */
static void give_triangle(struct rig *rig, int first, int end)
{
	for (int i = first; i < end; i++) {
		rig_value(rig, VGX_ATTRIB_POSITION, i == 1 ? 3 : -1, i == 2 ? 3 : -1, 0, 1);
		rig_value(rig, VGX_ATTRIB_COLOR, i == 0, i == 1, i == 2, 0.5f);
	}
}

/* The vertices wait while a stream returns, and a later packet writes over one of them. */
static void a_job_goes_back_across_calls_and_not_across_writes(void **state)
{
	struct result results[2];

	for (int paused = 0; paused < 2; paused++) {
		struct rig *rig = rig_new(1, true);
		uint64_t inner, corner;
		struct heavy heavy;
		uint32_t size;

		heavy_set_up(&heavy, rig, SIDE_LOG2);
		rig_run(rig);
		give_triangle(rig, 0, 2);
		size = rig->word_count * 4;
		inner = rig_upload(rig, rig->words, size);
		rig->word_count = 0;
		corner = rig_alloc(rig, 8, 0);
		rig_write(rig, corner, (float[]){ -1, 3 }, 8);

		rig_emit(rig, VGX_OP_BEGIN, VGX_TRIANGLES, NULL, 0);
		RIG_PACKET(rig, VGX_OP_CALL, 0, vgx_pkt_range, inner, size, 0);
		RIG_PACKET(rig, VGX_OP_VALUE_AT, VGX_VALUE(VGX_ATTRIB_POSITION, FLOATS(2)),
			   vgx_pkt_address, corner);
		RIG_PACKET(rig, VGX_OP_INDEX_RANGE, 0, vgx_pkt_index_range, corner, inner, 1,
			   VGX_TYPE_UBYTE);
		rig_emit(rig, VGX_OP_END, 0, NULL, 0);
		if (paused)
			assert_true(run_disturbed(rig, &(struct disturbance){
				.step_ns = SHORT_STEP_NS, .writes = 2,
			}) > 4);
		else
			rig_run(rig);
		results[paused] = finish(rig, rig_hash_target(rig));
	}
	compare(&results[0], &results[1], "a triangle");
}

/* The first release paused a draw after any multiple of three elements, which were all drawn. */
static void progress_in_a_draw_counts_finished_elements(void **state)
{
	static const uint32_t stops[] = { 0, 3, 24, 99, 1539, 3996 };
	static float positions[4000][2];
	struct test_random random = { 5 };
	uint64_t whole = 0;

	for (size_t i = 0; i < 2 * VGX_COUNT(positions); i++)
		positions[i / 2][i % 2] = test_random_float(&random, -1, 1);
	for (size_t i = 0; i < VGX_COUNT(stops); i++) {
		struct rig *rig = rig_new(2, true);

		rig_set_target(rig, 32, 32);
		RIG_SET(rig, fragment.flags, VGX_FRAGMENT_LOGIC_OP);
		RIG_SET(rig, fragment.logic_op, 6);
		RIG_SET(rig, arrays.enables, 1);
		rig_array(rig, VGX_ATTRIB_POSITION, FLOATS(2), 8,
			  rig_upload(rig, positions, sizeof(positions)));
		if (stops[i])
			RIG_PACKET(rig, VGX_OP_DRAW, VGX_TRIANGLE_STRIP | VGX_DRAW_BEGIN,
				   vgx_pkt_draw, 0, stops[i]);
		assert_int_equal(rig_run(rig), VGX_FAULT_NONE);

		RIG_PACKET(rig, VGX_OP_DRAW, VGX_TRIANGLE_STRIP | WHOLE_DRAW, vgx_pkt_draw, 0,
			   VGX_COUNT(positions));
		rig_submit(rig);
		vgx_engine_request(rig->engine, VGX_REQUEST_PAUSE);
		assert_int_equal(vgx_engine_run(rig->engine, &rig->job), VGX_JOB_PAUSED);
		rig->job.progress = stops[i];
		vgx_engine_request(rig->engine, VGX_REQUEST_NONE);
		assert_int_equal(vgx_engine_run(rig->engine, &rig->job), VGX_JOB_FINISHED);
		if (!i)
			whole = rig_hash_target(rig);
		assert_int_equal(finish(rig, rig_hash_target(rig)).hash, whole);
	}
}

static void a_dropped_job_hides_nothing_from_the_next(void **state)
{
	const struct vgx_resume_point left = { 5, 20 };
	struct rig *rig = rig_new(1, true);

	rig_set_target(rig, 32, 32);
	rig_run(rig);
	rig_write(rig, rig->context + offsetof(struct vgx_state, assembly.resume), &left,
		  sizeof(left));
	rig_emit(rig, VGX_OP_BEGIN, VGX_TRIANGLES, NULL, 0);
	give_triangle(rig, 0, 3);
	rig_emit(rig, VGX_OP_END, 0, NULL, 0);
	rig_run(rig);
	assert_int_not_equal(*rig_pixel(rig, rig->color, 32, 1, 1), 0);
	finish(rig, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_kind_of_job_resumes),
		cmocka_unit_test(random_scenes_resume),
		cmocka_unit_test(a_job_goes_back_across_calls_and_not_across_writes),
		cmocka_unit_test(progress_in_a_draw_counts_finished_elements),
		cmocka_unit_test(a_dropped_job_hides_nothing_from_the_next),
	};

	return cmocka_run_group_tests_name("engine pause results", tests, NULL, NULL);
}
