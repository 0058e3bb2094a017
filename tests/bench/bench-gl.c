// SPDX-License-Identifier: MIT
/*
 * bench-gl vgx|llvmpipe [SCALE]
 *
 * Prints its renderer, then answers each line "WORKLOAD SECONDS [PNG]" of its
 * input with a line of measurements. It stays alive in between so that
 * tests/bench/run can alternate renderers within seconds.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <GL/gl.h>

#include "common/context.h"
#include "workloads.h"

#define MAX_SCALE 40

struct sample {
	int frames;
	double seconds;
	double cpu_seconds;
	double issue_seconds;
};

static double read_clock(clockid_t clock)
{
	struct timespec time;

	clock_gettime(clock, &time);
	return time.tv_sec + time.tv_nsec * 1e-9;
}

/* At least one frame. */
static struct sample measure(const struct workload *workload, double seconds)
{
	double cpu_start = read_clock(CLOCK_PROCESS_CPUTIME_ID);
	double start = read_clock(CLOCK_MONOTONIC);
	struct sample sample = { };

	do {
		if (workload->split_cpu_time) {
			double before = read_clock(CLOCK_THREAD_CPUTIME_ID);

			workload->draw();
			glFlush();
			sample.issue_seconds += read_clock(CLOCK_THREAD_CPUTIME_ID) - before;
		} else {
			workload->draw();
		}
		glFinish();
		sample.frames++;
		sample.seconds = read_clock(CLOCK_MONOTONIC) - start;
	} while (sample.seconds < seconds);

	sample.cpu_seconds = read_clock(CLOCK_PROCESS_CPUTIME_ID) - cpu_start;
	return sample;
}

/* Two empty pictures would agree, so a tenth of this one has to differ from its corner. */
static void save_picture(const struct test_context *context, const char *path)
{
	struct test_picture *picture = test_context_read(context);
	int drawn = 0;

	for (int i = 0; i < FRAME_WIDTH * FRAME_HEIGHT; i++)
		drawn += memcmp(&picture->pixels[i * 4], picture->pixels, 3) != 0;
	if (!test_picture_save(picture, path))
		exit(EXIT_FAILURE);
	if (drawn < FRAME_WIDTH * FRAME_HEIGHT / 10)
		errx(EXIT_FAILURE, "%s is all but empty", path);
	free(picture);
}

static void serve(const struct test_context *context, char *line)
{
	const char *name = strtok(line, "\n ");
	const char *seconds = strtok(NULL, "\n ");
	const char *path = strtok(NULL, "\n");
	const struct workload *workload;
	struct sample sample;
	GLenum error;
	double units;

	if (!name || !seconds)
		errx(EXIT_FAILURE, "a request is \"WORKLOAD SECONDS [PNG]\"");

	workload = workload_find(name);
	units = workload->begin();
	glFinish();
	sample = measure(workload, strtod(seconds, NULL));
	workload_end();

	error = glGetError();
	if (error)
		errx(EXIT_FAILURE, "%s raised GL error %#x", name, error);
	if (path)
		save_picture(context, path);

	printf("units=%.0f frames=%d seconds=%.9f cpu_seconds=%.9f issue_seconds=%.9f\n", units,
	       sample.frames, sample.seconds, sample.cpu_seconds, sample.issue_seconds);
}

int main(int argc, char **argv)
{
	long scale = argc > 2 ? strtol(argv[2], NULL, 10) : 1;
	bool vgx = argc > 1 && !strcmp(argv[1], "vgx");
	struct test_context *context;
	char line[4096];

	if (argc < 2 || argc > 3 || (!vgx && strcmp(argv[1], "llvmpipe")) || scale < 1 ||
	    scale > MAX_SCALE)
		errx(EXIT_FAILURE, "usage: bench-gl vgx|llvmpipe [SCALE, up to %d]", MAX_SCALE);

	workloads_set_scale(scale);
	context = test_context_new(vgx ? TEST_RENDERER_VGX : TEST_RENDERER_LLVMPIPE, FRAME_WIDTH,
				   FRAME_HEIGHT, NULL);
	setlinebuf(stdout);
	puts((const char *)glGetString(GL_RENDERER));

	while (fgets(line, sizeof(line), stdin))
		serve(context, line);

	test_context_del(context);
	return EXIT_SUCCESS;
}
