// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A guest that rewrites its streams, indices, vertices, surfaces and page
 * tables while a job runs. Any result is allowed, but the sanitizers must stay
 * quiet and the engine must work afterwards.
 */
#include <pthread.h>
#include <time.h>

#include "check.h"
#include "scene.h"

#define ROUNDS 60
#define WRITES 400

struct vandal {
	struct rig *rig;
	struct test_random random;
	/* The pages to aim at. */
	uint32_t *pages[4096];
	size_t count;
	atomic_bool job_over;
};

static void *vandalise(void *opaque)
{
	const struct timespec pause = { .tv_nsec = 20000 };
	struct vandal *v = opaque;

	for (int i = 0; i < WRITES && !atomic_load(&v->job_over); i++) {
		for (int k = 0; k < 8; k++) {
			uint32_t *page = v->pages[test_random_below(&v->random, v->count)];
			uint32_t *word = &page[test_random_below(&v->random, VGX_PAGE_SIZE / 4)];

			/* One bit, or sometimes the whole word. */
			__atomic_fetch_xor(word, k ? 1u << test_random_below(&v->random, 32) :
					   test_random_u32(&v->random), __ATOMIC_RELAXED);
		}
		nanosleep(&pause, NULL);
	}
	/* The damage may have made the job endless. */
	vgx_engine_request(v->rig->engine, VGX_REQUEST_ABORT);
	return NULL;
}

enum aim { AIM_STREAM, AIM_TABLES, AIM_EVERYTHING };

static void take_aim(struct vandal *v, enum aim aim)
{
	struct rig *rig = v->rig;
	const VgxStreamPos *stream = &rig->job.stream[0];

	v->count = 0;
	for (uint64_t at = stream->address & ~VGX_PAGE_MASK;
	     aim == AIM_STREAM && at < stream->address + stream->remaining; at += VGX_PAGE_SIZE)
		v->pages[v->count++] = (uint32_t *)rig_pointer(rig, at);
	for (uint64_t at = rig->context; aim == AIM_TABLES && at < rig->next_address;
	     at += 64 * VGX_PAGE_SIZE)
		v->pages[v->count++] = (uint32_t *)((uintptr_t)rig_entry(rig, at, 0) &
						    ~VGX_PAGE_MASK);
	while (aim == AIM_EVERYTHING && v->count < MIN(rig->page_count, VGX_COUNT(v->pages))) {
		v->pages[v->count] = (uint32_t *)rig->pages[v->count];
		v->count++;
	}
}

static uint64_t draw_reference(struct rig *rig)
{
	scene_emit(rig, 1, 100, SCENE_INDEXED);
	assert_int_equal(rig_run(rig), VGX_FAULT_NONE);
	return rig_hash_target(rig);
}

static void attack(enum aim aim)
{
	static struct vandal v;
	struct rig *clean = rig_new(1, true);
	uint64_t reference = draw_reference(clean);
	unsigned int faults = 0;

	v.random.state = test_random_seed(aim);
	for (int round = 0; round < ROUNDS; round++) {
		pthread_t thread;

		v.rig = rig_new(1 + round % 3, round % 4);
		scene_emit(v.rig, test_random_u32(&v.random), 1500, round % SCENE_ELEMENTS);
		rig_submit(v.rig);
		take_aim(&v, aim);
		atomic_store(&v.job_over, false);
		assert_int_equal(pthread_create(&thread, NULL, vandalise, &v), 0);
		/* Again and again, so that each packet is seen before and after a change. */
		for (VgxJob job = v.rig->job; vgx_engine_run(v.rig->engine, &job) ==
		     VGX_JOB_FINISHED; job = v.rig->job) {
			if (job.fault.kind) {
				faults++;
				break;
			}
			vgx_engine_forget(v.rig->engine);
		}
		atomic_store(&v.job_over, true);
		pthread_join(thread, NULL);

		/* The same engine, on undamaged memory. */
		vgx_engine_request(v.rig->engine, VGX_REQUEST_NONE);
		vgx_engine_forget(v.rig->engine);
		rig_clear_memory(v.rig);
		assert_int_equal(draw_reference(v.rig), reference);
		rig_free(v.rig);
	}
	assert_int_not_equal(faults, 0);
	rig_free(clean);
}

static void streams_change_under_the_job(void **state)
{
	attack(AIM_STREAM);
}

static void page_tables_change_under_the_job(void **state)
{
	attack(AIM_TABLES);
}

static void everything_changes_under_the_job(void **state)
{
	attack(AIM_EVERYTHING);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(streams_change_under_the_job),
		cmocka_unit_test(page_tables_change_under_the_job),
		cmocka_unit_test(everything_changes_under_the_job),
	};

	return cmocka_run_group_tests_name("engine hostile guest", tests, NULL, NULL);
}
