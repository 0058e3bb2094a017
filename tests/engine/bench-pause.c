// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * bench-pause [--portable] [KIND]
 *
 * A heavy job of each kind on 4096x4096 surfaces, on one thread. It is asked to pause at random
 * moments, and another address space runs in each pause. Times are CPU time in milliseconds:
 * the longest to pause and to abort, and the mean of a turn that is asked to pause from its start.
 */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "heavy.h"

#define SIDE_LOG2 12
#define TRIALS 24
#define LONGEST_TURN_NS 20000000

static VgxEngine *engine;
static volatile sig_atomic_t request;
static volatile double asked_at;
static timer_t timer;

static double cpu_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void ask(int signal)
{
	asked_at = cpu_ms();
	/* NOLINTNEXTLINE(bugprone-signal-handler): it is one atomic store */
	vgx_engine_request(engine, request);
}

/* Returns the time from the request to the end of the turn. A job that ends starts again. */
static double take_turn(struct rig *rig, VgxJob *job, VgxRequest kind, long delay_ns)
{
	VgxJob other = { .root = rig->root + VGX_PAGE_SIZE, .tlb_tag = 2 };
	VgxOutcome outcome;
	double waited;

	vgx_engine_request(engine, VGX_REQUEST_NONE);
	vgx_engine_run(engine, &other);
	request = kind;
	asked_at = INFINITY;
	if (delay_ns)
		timer_settime(timer, 0, &(struct itimerspec){ .it_value.tv_nsec = delay_ns }, NULL);
	else
		ask(0);
	outcome = vgx_engine_run(engine, job);
	waited = cpu_ms() - asked_at;
	timer_settime(timer, 0, &(struct itimerspec){ 0 }, NULL);
	if (outcome == VGX_JOB_FINISHED && job->fault.kind) {
		fprintf(stderr, "bench-pause: fault %u\n", job->fault.kind);
		exit(1);
	}
	return waited;
}

static void measure(const struct heavy *heavy, const struct heavy_kind *kind)
{
	static struct vgx_state initial;
	double pause = 0, cancel = 0, turns = 0;
	struct rig *rig = heavy->rig;
	VgxJob job = { 0 };

	rig_read(rig, rig->context, &initial, sizeof(initial));
	kind->emit(heavy);
	rig_submit(rig);
	for (int i = 0; i < 3 * TRIALS; i++) {
		long delay = 1 + lrand48() % LONGEST_TURN_NS;

		if (!job.stream[0].remaining || i >= 2 * TRIALS) {
			rig_write(rig, rig->context, &initial, sizeof(initial));
			job = rig->job;
		}
		if (i < TRIALS)
			pause = fmax(pause, take_turn(rig, &job, VGX_REQUEST_PAUSE, delay));
		else if (i < 2 * TRIALS)
			turns += take_turn(rig, &job, VGX_REQUEST_PAUSE, 0);
		else
			cancel = fmax(cancel, take_turn(rig, &job, VGX_REQUEST_ABORT, delay));
	}
	rig_write(rig, rig->context, &initial, sizeof(initial));
	printf("%-20s %9.1f %9.1f %11.1f\n", kind->name, pause, cancel, turns / TRIALS);
	fflush(stdout);
}

int main(int argc, char **argv)
{
	bool portable = argc > 1 && !strcmp(argv[1], "--portable");
	struct rig *rig = rig_new(1, !portable && vgx_host_has_avx2());
	const char *only = argv[1 + portable];
	struct heavy heavy;

	engine = rig->engine;
	if (signal(SIGALRM, ask) == SIG_ERR || timer_create(CLOCK_MONOTONIC, NULL, &timer)) {
		perror("bench-pause: timer");
		return 1;
	}
	heavy_set_up(&heavy, rig, SIDE_LOG2);
	rig_run(rig);
	printf("%-20s %9s %9s %11s\n", "job", "pause ms", "abort ms", "least turn");
	for (size_t i = 0; i < heavy_kind_count; i++) {
		if (!only || !strcmp(only, heavy_kinds[i].name))
			measure(&heavy, &heavy_kinds[i]);
	}
	rig_free(rig);
	return 0;
}
