// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How much a job does between a request to pause and the pause, with the device's own steps.
 * The work is counted in memory and in the counters, never timed.
 */
#include "check.h"
#include "disturb.h"
#include "heavy.h"

#define SIDE_LOG2 10
/* At 50 ns for a fragment in the costliest state, this is 15 ms. Each job has three times more. */
#define MOST_PIXELS 300000
/* One chunk. */
#define MOST_PRIMITIVES 6144

struct watch {
	struct heavy heavy;
	uint32_t *copy[HEAVY_SURFACES];
	uint64_t primitives;
	uint64_t most_pixels, most_primitives, all_pixels;
};

/* Brings the copy up to date. The stencil tells how often a pixel was drawn. */
static uint64_t count_changes(struct watch *w, int surface)
{
	uint32_t *copy = w->copy[surface];
	uint64_t changes = 0;

	for (uint64_t at = 0; at < heavy_bytes(&w->heavy, surface); at += VGX_PAGE_SIZE) {
		const uint32_t *page = (uint32_t *)rig_pointer(w->heavy.rig,
							       w->heavy.surface[surface] + at);
		uint32_t *old = copy + at / 4;

		if (!memcmp(page, old, VGX_PAGE_SIZE))
			continue;
		for (size_t i = 0; i < VGX_PAGE_SIZE / 4; i++)
			changes += surface == HEAVY_DEPTH_STENCIL ? (uint8_t)(page[i] - old[i]) :
								    page[i] != old[i];
		memcpy(old, page, VGX_PAGE_SIZE);
	}
	return surface == HEAVY_IMAGE ? changes / 4 : changes;
}

static void measure_turn(void *opaque)
{
	struct watch *w = opaque;
	uint64_t primitives = w->heavy.rig->job.counters.primitives, pixels = 0;

	for (int i = 0; i < HEAVY_SURFACES; i++) {
		/* The other colour buffers change with the first. */
		uint64_t changes = i && i < VGX_MAX_DRAW_BUFFERS ? 0 : count_changes(w, i);

		pixels = MAX(pixels, changes);
	}
	w->all_pixels += pixels;
	w->most_pixels = MAX(w->most_pixels, pixels);
	w->most_primitives = MAX(w->most_primitives, primitives - w->primitives);
	w->primitives = primitives;
}

static void check_kind(void **state)
{
	const struct heavy_kind *kind = *state;
	struct rig *rig = rig_new(1, true);
	struct watch w = { 0 };

	heavy_set_up(&w.heavy, rig, SIDE_LOG2);
	rig_run(rig);
	for (int i = 0; i < HEAVY_SURFACES; i++) {
		w.copy[i] = malloc(heavy_bytes(&w.heavy, i));
		rig_read(rig, w.heavy.surface[i], w.copy[i], heavy_bytes(&w.heavy, i));
	}
	kind->emit(&w.heavy);
	run_disturbed(rig, &(struct disturbance){ .after_turn = measure_turn, .opaque = &w });
	assert_in_range(w.most_pixels, 1, MOST_PIXELS);
	assert_in_range(w.most_primitives, 0, MOST_PRIMITIVES);
	assert_true(w.all_pixels > 3 * MOST_PIXELS || w.primitives > 3 * MOST_PRIMITIVES);
	for (int i = 0; i < HEAVY_SURFACES; i++)
		free(w.copy[i]);
	rig_free(rig);
}

static uint32_t run_stranger(struct rig *rig, uint64_t root, uint64_t tag)
{
	VgxJob job = { .root = root, .tlb_tag = tag, .stream[0] = rig->job.stream[0] };

	assert_int_equal(vgx_engine_run(rig->engine, &job), VGX_JOB_FINISHED);
	return job.fault.kind;
}

static void a_paused_job_keeps_its_translations_to_itself(void **state)
{
	struct rig *rig = rig_new(2, true);
	uint64_t empty_root = rig->root, before;
	struct heavy heavy;

	rig_clear_memory(rig);
	heavy_set_up(&heavy, rig, SIDE_LOG2);
	rig_run(rig);
	heavy_kinds[0].emit(&heavy);
	rig_submit(rig);
	vgx_engine_request(rig->engine, VGX_REQUEST_PAUSE);
	for (int turn = 0; turn < 10; turn++) {
		before = rig->pages_mapped;
		assert_int_equal(vgx_engine_run(rig->engine, &rig->job), VGX_JOB_PAUSED);
		if (turn > 6)
			assert_int_equal(rig->pages_mapped, before);
		assert_int_equal(run_stranger(rig, empty_root, 1), VGX_FAULT_UNMAPPED);
	}

	/* They last no longer than the tag, nor past a request to forget. */
	for (int forget = 0; forget < 2; forget++) {
		if (forget)
			vgx_engine_forget(rig->engine);
		else
			rig->job.tlb_tag++;
		before = rig->pages_mapped;
		assert_int_equal(vgx_engine_run(rig->engine, &rig->job), VGX_JOB_PAUSED);
		assert_true(rig->pages_mapped - before >
			    5 * heavy_bytes(&heavy, 0) / VGX_PAGE_SIZE);
		run_stranger(rig, empty_root, 1);
	}
	rig_free(rig);
}

int main(void)
{
	struct CMUnitTest tests[64] = {
		cmocka_unit_test(a_paused_job_keeps_its_translations_to_itself),
	};

	for (size_t i = 0; i < heavy_kind_count && i + 1 < VGX_COUNT(tests); i++)
		tests[i + 1] = (struct CMUnitTest){
			.name = heavy_kinds[i].name, .test_func = check_kind,
			.initial_state = (void *)&heavy_kinds[i],
		};
	return cmocka_run_group_tests_name("engine pause bounds", tests, NULL, NULL);
}
