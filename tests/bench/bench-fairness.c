// SPDX-License-Identifier: MIT
/*
 * bench-fairness SECONDS
 *
 * Measures how OpenGL programs share the device, for SECONDS in each case, and
 * prints a line "CASE KEY=VALUE..." for each. Times are in seconds.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include <GL/gl.h>

#include "common/clock.h"
#include "common/context.h"
#include "neighbour.h"

#define HEAVY_KINDS	4
#define FRAME_GAP_US	16000
#define MAX_SECONDS	60
#define MAX_FRAMES	(MAX_SECONDS * 1000000 / FRAME_GAP_US + 1)
/* For the neighbours to fill their queues. */
#define WARM_UP_US	500000

static double time_small_frame(void)
{
	double start = test_seconds(CLOCK_MONOTONIC);

	glClear(GL_COLOR_BUFFER_BIT);
	glRectf(-1, -1, 1, 1);
	glFinish();
	return test_seconds(CLOCK_MONOTONIC) - start;
}

static int compare_doubles(const void *left, const void *right)
{
	const double *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

static void draw_small_frames(const char *name, double seconds)
{
	static double times[MAX_FRAMES];
	GLubyte pixel[4] = { 0 };
	int count = 0;
	double end;

	test_context_new(TEST_RENDERER_VGX, 256, 256, NULL);
	glColor3f(0, 1, 0);
	time_small_frame();

	end = test_seconds(CLOCK_MONOTONIC) + seconds;
	do {
		usleep(FRAME_GAP_US);
		times[count++] = time_small_frame();
	} while (test_seconds(CLOCK_MONOTONIC) < end && count < MAX_FRAMES);

	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
	if (glGetError() || pixel[0] || pixel[1] != 255)
		errx(EXIT_FAILURE, "the small frame was not drawn");

	qsort(times, count, sizeof(times[0]), compare_doubles);
	printf("%s frames=%d median=%g high=%g worst=%g\n", name, count, times[count / 2],
	       times[count * 95 / 100], times[count - 1]);
}

/* In a process of its own, so that this one can still fork neighbours. */
static void measure_small_frames(const char *name, double seconds)
{
	pid_t pid = fork();
	int status;

	if (!pid) {
		draw_small_frames(name, seconds);
		exit(EXIT_SUCCESS);
	}
	if (pid < 0 || waitpid(pid, &status, 0) != pid || status)
		errx(EXIT_FAILURE, "the program with small frames failed");
}

static void measure_latency(double seconds)
{
	pid_t heavy[HEAVY_KINDS];

	measure_small_frames("alone", seconds / 4);

	for (int i = 0; i < HEAVY_KINDS; i++)
		heavy[i] = neighbour_start(NEIGHBOUR_SLICES + i, 1);
	usleep(WARM_UP_US);
	measure_small_frames("beside", seconds);

	for (int i = 0; i < HEAVY_KINDS; i++)
		neighbour_kill(heavy[i]);
	measure_small_frames("after", seconds / 4);

	for (int i = 0; i < HEAVY_KINDS; i++)
		heavy[i] = neighbour_start(NEIGHBOUR_FRAGMENTS + i % 2, 1);
	usleep(WARM_UP_US);
	measure_small_frames("shaders", seconds);
	for (int i = 0; i < HEAVY_KINDS; i++)
		neighbour_kill(heavy[i]);
}

static void measure_shares(const char *name, pid_t first, pid_t second, double seconds)
{
	double start, a, b;

	usleep(WARM_UP_US);
	start = test_seconds(CLOCK_MONOTONIC);
	a = neighbour_device_time(first);
	b = neighbour_device_time(second);
	usleep(seconds * 1e6);
	a = neighbour_device_time(first) - a;
	b = neighbour_device_time(second) - b;
	printf("%s first=%g second=%g elapsed=%g\n", name, a, b,
	       test_seconds(CLOCK_MONOTONIC) - start);

	neighbour_kill(first);
	neighbour_kill(second);
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		enum neighbour_kind first, second;
		int first_contexts;
	} pairs[] = {
		{ "heavy", NEIGHBOUR_ONE_DRAW, NEIGHBOUR_ONE_DRAW, 1 },
		{ "games", NEIGHBOUR_GAME, NEIGHBOUR_GAME, 1 },
		{ "contexts", NEIGHBOUR_ONE_DRAW, NEIGHBOUR_ONE_DRAW, 4 },
		{ "mixed", NEIGHBOUR_GAME, NEIGHBOUR_ONE_DRAW, 1 },
	};
	double seconds = argc == 2 ? strtod(argv[1], NULL) : 0;

	if (!(seconds > 0 && seconds <= MAX_SECONDS))
		errx(EXIT_FAILURE, "usage: bench-fairness SECONDS (at most %d)", MAX_SECONDS);

	setenv("VGX_GL", "native", 1);
	setvbuf(stdout, NULL, _IOLBF, 0);
	measure_latency(seconds);
	for (size_t i = 0; i < sizeof(pairs) / sizeof(pairs[0]); i++) {
		pid_t first = neighbour_start(pairs[i].first, pairs[i].first_contexts);

		measure_shares(pairs[i].name, first, neighbour_start(pairs[i].second, 1), seconds);
	}
	return 0;
}
