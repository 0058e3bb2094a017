// SPDX-License-Identifier: GPL-2.0-or-later
#include "check.h"
#include "disturb.h"

/* A job that needs more has stopped making progress. */
#define MAX_TURNS 200000

static VgxEngine *running;
static atomic_int writes_left;

static void count_write(void *opaque, uint8_t *const *host, size_t count)
{
	if (atomic_fetch_sub(&writes_left, 1) == 1)
		vgx_engine_request(running, VGX_REQUEST_PAUSE);
}

unsigned int run_disturbed(struct rig *rig, const struct disturbance *how)
{
	struct test_random random = { test_random_seed(how->writes) };
	VgxEngineConfig config = rig->config;
	VgxOutcome outcome = VGX_JOB_PAUSED;
	VgxEngine *engines[3];
	unsigned int turns;

	config.host.writing = count_write;
	config.step_ns = how->step_ns;
	for (size_t i = 0; i < VGX_COUNT(engines); i++) {
		config.threads = 1 + i;
		config.avx2 = i != 1;
		engines[i] = vgx_engine_new(&config);
		vgx_engine_report(engines[i], how->writes);
	}
	rig_submit(rig);
	for (turns = 0; outcome == VGX_JOB_PAUSED; turns++) {
		uint64_t progress;

		assert_true(turns < MAX_TURNS);
		running = engines[turns % VGX_COUNT(engines)];
		progress = vgx_engine_progress(running);
		writes_left = how->writes ? 1 + (int)test_random_below(&random, how->writes) : 0;
		vgx_engine_request(running, how->writes ? VGX_REQUEST_NONE : VGX_REQUEST_PAUSE);
		outcome = vgx_engine_run(running, &rig->job);
		assert_true(vgx_engine_progress(running) > progress);
		if (how->after_turn)
			how->after_turn(how->opaque);
	}
	assert_int_equal(outcome, VGX_JOB_FINISHED);
	assert_int_equal(rig->job.fault.kind, VGX_FAULT_NONE);
	for (size_t i = 0; i < VGX_COUNT(engines); i++)
		vgx_engine_free(engines[i]);
	return turns - 1;
}
