// SPDX-License-Identifier: MIT
/*
 * bench-gl vgx|gallium|llvmpipe [SCALE]
 *
 * Prints its renderer, then answers each line "WORKLOAD SECONDS [PNG]" of its
 * input with a line of measurements. It stays alive in between so that
 * tests/bench/run can alternate renderers within seconds.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <GL/gl.h>

#include "common/clock.h"
#include "common/context.h"
#include "workloads.h"

#define MAX_SCALE	40
#define CPU_FRAMES	15

/* Seconds a frame. The CPU times are zero unless the workload has a prelude. */
struct sample {
	double time;
	double cpu;	/* until glFinish returns */
	double issue;	/* until glFlush returns */
};

/* The mean of at least one frame. */
static struct sample measure_speed(const struct workload *workload, double seconds)
{
	double start = test_seconds(CLOCK_MONOTONIC), elapsed;
	int frames = 0;

	do {
		workload->draw();
		glFinish();
		frames++;
		elapsed = test_seconds(CLOCK_MONOTONIC) - start;
	} while (elapsed < seconds);

	return (struct sample){ .time = elapsed / frames };
}

static int compare_doubles(const void *left, const void *right)
{
	const double *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

static double median(double values[CPU_FRAMES])
{
	qsort(values, CPU_FRAMES, sizeof(*values), compare_doubles);
	return values[CPU_FRAMES / 2];
}

/* Medians, since a guest's CPU clock runs on while the host preempts the guest. */
static struct sample measure_cpu(const struct workload *workload)
{
	double time[CPU_FRAMES], cpu[CPU_FRAMES], issue[CPU_FRAMES];

	for (int i = 0; i < CPU_FRAMES; i++) {
		double start, cpu_start;

		workload->prelude();
		glFinish();

		start = test_seconds(CLOCK_MONOTONIC);
		cpu_start = test_seconds(CLOCK_PROCESS_CPUTIME_ID);
		workload->draw();
		glFlush();
		issue[i] = test_seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu_start;
		glFinish();
		cpu[i] = test_seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu_start;
		time[i] = test_seconds(CLOCK_MONOTONIC) - start;
	}
	return (struct sample){ median(time), median(cpu), median(issue) };
}

/* Two empty pictures would agree, so a tenth of this one has to differ from its corner. */
static void save_picture(const struct test_context *context, const char *path)
{
	struct test_picture *picture = test_context_read(context);
	int drawn = 0, pixels = context->width * context->height;

	for (int i = 0; i < pixels; i++)
		drawn += memcmp(&picture->pixels[i * 4], picture->pixels, 3) != 0;
	if (!test_picture_save(picture, path))
		exit(EXIT_FAILURE);
	if (drawn < pixels / 10)
		errx(EXIT_FAILURE, "%s is all but empty", path);
	free(picture);
}

/* @frames is one context with its two surfaces. */
static void serve(const struct test_context frames[2], char *line)
{
	const char *name = strtok(line, "\n ");
	const char *seconds = strtok(NULL, "\n ");
	const char *path = strtok(NULL, "\n");
	const struct test_context *context;
	const struct workload *workload;
	struct sample sample;
	GLenum error;
	double units;

	if (!name || !seconds)
		errx(EXIT_FAILURE, "a request is \"WORKLOAD SECONDS [PNG]\"");

	workload = workload_find(name);
	context = &frames[workload->large];
	test_context_bind(context);
	glViewport(0, 0, context->width, context->height);
	units = workload->begin();
	glFinish();
	if (workload->prelude)
		sample = measure_cpu(workload);
	else
		sample = measure_speed(workload, strtod(seconds, NULL));
	workload_end();

	error = glGetError();
	if (error)
		errx(EXIT_FAILURE, "%s raised GL error %#x", name, error);
	if (path)
		save_picture(context, path);

	printf("units=%.0f time=%.9f cpu=%.9f issue=%.9f\n", units, sample.time, sample.cpu,
	       sample.issue);
}

static struct test_context with_large_surface(struct test_context context)
{
	static const EGLint size[] = { EGL_WIDTH, LARGE_WIDTH, EGL_HEIGHT, LARGE_HEIGHT, EGL_NONE };

	context.surface = eglCreatePbufferSurface(context.display, context.config, size);
	if (!context.surface)
		errx(EXIT_FAILURE, "eglCreatePbufferSurface failed with %#x", eglGetError());
	context.width = LARGE_WIDTH;
	context.height = LARGE_HEIGHT;
	return context;
}

int main(int argc, char **argv)
{
	static const char *const renderers[] = {
		[TEST_RENDERER_VGX] = "vgx",
		[TEST_RENDERER_GALLIUM] = "gallium",
		[TEST_RENDERER_LLVMPIPE] = "llvmpipe",
	};
	long scale = argc > 2 ? strtol(argv[2], NULL, 10) : 1;
	int renderer = argc > 1 ? TEST_RENDERER_LLVMPIPE : -1;
	struct test_context *context, frames[2];
	char line[4096];

	while (renderer >= 0 && strcmp(argv[1], renderers[renderer]) != 0)
		renderer--;
	if (renderer < 0 || argc > 3 || scale < 1 || scale > MAX_SCALE)
		errx(EXIT_FAILURE, "usage: bench-gl vgx|gallium|llvmpipe [SCALE, up to %d]",
		     MAX_SCALE);

	workloads_set_scale(scale);
	context = test_context_new(renderer, FRAME_WIDTH, FRAME_HEIGHT, NULL);
	frames[0] = *context;
	frames[1] = with_large_surface(*context);
	setlinebuf(stdout);
	puts((const char *)glGetString(GL_RENDERER));

	while (fgets(line, sizeof(line), stdin))
		serve(frames, line);

	test_context_del(context);
	return EXIT_SUCCESS;
}
