// SPDX-License-Identifier: MIT
/* What a program sees when a job of its context faults or hangs, by the driver's injection. */
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include "lib/commands.h"
#include "lib/feedback.h"
#include "lib/grid.h"
#include "lib/process.h"
#include "lib/stage.h"

/* Whether the driver took a 1 in that file. */
static bool write_one(const char *pattern)
{
	bool taken = false;
	glob_t files;

	if (!glob(pattern, 0, NULL, &files)) {
		int file = open(files.gl_pathv[0], O_WRONLY);

		taken = write(file, "1", 1) == 1;
		close(file);
		globfree(&files);
	}
	return taken;
}

static void inject(const char *pattern)
{
	glFinish();
	capture_stderr();
	check(write_one(pattern), "%s: %m", pattern);
}

static void inject_fault(void)
{
	inject("/sys/kernel/debug/dri/*/inject_fault");
}

static void check_reported(const char *cause)
{
	const char *text = captured_stderr();

	check(*text && strchr(text, '\n') == text + strlen(text) - 1, "not one line: \"%s\"", text);
	check(strstr(text, "vgx") && strstr(text, cause), "no \"%s\" in: %s", cause, text);

	renew_context();
	clear_to(GREEN);
	check_equal(count_pixels(GREEN), 4096);
}

/* Every kind of wait, and enough work to go round any ring of buffers. */
static void carry_on(void)
{
	grid_use(GRID_LARGE);
	for (int round = 0; round < 40; round++) {
		glDrawArrays(GL_POINTS, 0, GRID_LARGE);
		for (int i = 0; i < 100; i++)
			glDrawArrays(GL_POINTS, 0, 500);
		load_texel(RED);
		count_pixels(RED);
		glRasterPos2i(1, 1);
		get_float(GL_CURRENT_RASTER_POSITION);
	}
	feedback_begin(4);
	draw_point(1, 1, 0);
	glRenderMode(GL_RENDER);
	glFinish();
}

GL_TEST(a_fault_is_reported_once)
{
	inject_fault();
	clear_to(RED);
	glFinish();
	check_error(GL_OUT_OF_MEMORY);
	carry_on();
	check_reported("fault");
}

GL_TEST(every_command_returns_afterwards)
{
	inject_fault();
	clear_to(RED);
	glFinish();
	for (const struct command *c = commands; c < commands + command_count; c++) {
		if (!command_matches(c, "gl@(Begin|NewList)"))
			c->call(NO_ARGUMENT);
	}
	check_reported("fault");
}

GL_TEST(during_a_draw_in_place)
{
	grid_use(GRID_LARGE);
	inject_fault();
	glDrawArrays(GL_POINTS, 0, GRID_LARGE);
	glFinish();
	check_error(GL_OUT_OF_MEMORY);
	check_reported("fault");
}

GL_TEST(during_a_read)
{
	inject_fault();
	pixel_at(0, 0);
	check_error(GL_OUT_OF_MEMORY);
	check_reported("fault");
}

GL_TEST(during_feedback)
{
	inject_fault();
	feedback_begin(4);
	draw_point(0, 0, 0);
	check(glRenderMode(GL_RENDER) <= 0, "values came from a lost job");
	check_error(GL_OUT_OF_MEMORY);
	check_reported("fault");
}

GL_TEST(during_a_transfer)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);

	stage_draw();
	inject_fault();
	for (int i = 0; i < 3; i++) {
		struct pollfd fence = { .fd = -1, .events = POLLIN };

		glDataPipeTransferVGX(pool.head, GL_DATAPIPE_KEEP_BIT_VGX, -1, &fence.fd);
		if (fence.fd >= 0)
			check_equal(poll(&fence, 1, -1), 1);
		close(fence.fd);
	}
	glDataPipeReleaseVGX(pool.head);
	glFinish();
	check_error(GL_OUT_OF_MEMORY);
	check_reported("fault");
}

GL_TEST(a_context_that_shares_with_it_lives)
{
	struct test_context *other = another_context(harness_context);

	glBindTexture(GL_TEXTURE_2D, 1);
	load_texel(BLUE);
	test_context_bind(harness_context);
	glBindTexture(GL_TEXTURE_2D, 1);
	glEnable(GL_TEXTURE_2D);
	inject_fault();
	glRecti(-1, -1, 1, 1);
	glFinish();
	check_error(GL_OUT_OF_MEMORY);

	test_context_bind(other);
	glEnable(GL_TEXTURE_2D);
	glRecti(-1, -1, 1, 1);
	check_equal(pixel_at(0, 0), BLUE);
	check_error(GL_NO_ERROR);
	check_reported("fault");
}

static void *end_hang(void *unused)
{
	while (!write_one("/sys/kernel/debug/dri/*/end_hang"))
		usleep(10000);
	return NULL;
}

GL_TEST(a_hang_is_reported_once)
{
	pthread_t thread;

	inject("/sys/kernel/debug/dri/*/inject_hang");
	check_equal(pthread_create(&thread, NULL, end_hang, NULL), 0);
	clear_to(RED);
	glFinish();
	pthread_cancel(thread);
	pthread_join(thread, NULL);
	check_error(GL_OUT_OF_MEMORY);
	carry_on();
	check_reported("too long");
}
