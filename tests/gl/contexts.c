// SPDX-License-Identifier: MIT
/* Several contexts: what they share, and their use on several threads. */
#include <pthread.h>

#include "lib/arrays.h"
#include "lib/grid.h"
#include "lib/util.h"

#define THREADS 4
#define FRAMES	25

static uint32_t color_of_texture(GLuint texture)
{
	glBindTexture(GL_TEXTURE_2D, texture);
	glEnable(GL_TEXTURE_2D);
	set_color(WHITE);
	glRecti(-1, -1, 1, 1);
	glDisable(GL_TEXTURE_2D);
	return pixel_at(5, 5);
}

static void make_objects(GLuint name, uint32_t color)
{
	glBindTexture(GL_TEXTURE_2D, name);
	load_texel(color);
	glNewList(name, GL_COMPILE);
	set_color(color);
	glRecti(-1, -1, 1, 1);
	glEndList();
}

static uint32_t color_of_list(GLuint list)
{
	glCallList(list);
	return pixel_at(5, 5);
}

GL_TEST(contexts_are_separate)
{
	make_objects(1, RED);
	glLineWidth(3);
	clear_to(BLUE);
	glEnable(BAD_ENUM);

	another_context(NULL);
	check_error(GL_NO_ERROR);
	check(!glIsList(1) && !glIsTexture(1), "objects are shared");
	check_state(GL_LINE_WIDTH, 1);
	make_objects(1, GREEN);
	clear_to(WHITE);

	test_context_bind(harness_context);
	check_error(GL_INVALID_ENUM);
	check_equal(pixel_at(0, 0), BLUE);
	check_equal(color_of_texture(1), RED);
}

GL_TEST(lists_and_named_textures_are_shared)
{
	GLint width = -1;

	load_texel(BLUE);
	make_objects(1, RED);

	another_context(harness_context);
	glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
	check_equal(width, 0);
	check_equal(color_of_list(1), RED);
	check_equal(color_of_texture(1), RED);
	make_objects(1, GREEN);

	test_context_bind(harness_context);
	check_equal(color_of_list(1), GREEN);
	check_equal(color_of_texture(1), GREEN);
	check_equal(color_of_texture(0), BLUE);
}

GL_TEST(objects_outlive_the_context_that_made_them)
{
	struct test_context *maker = new_context(harness_context);

	make_objects(7, RED);
	test_context_del(maker);
	test_context_bind(harness_context);
	check_equal(color_of_list(7), RED);
	clear_to(CLEAR);
	check_equal(color_of_texture(7), RED);
}

GL_TEST(texture_deleted_while_bound_elsewhere)
{
	make_objects(1, RED);
	another_context(harness_context);
	glDeleteTextures(1, &(GLuint){ 1 });
	make_objects(2, GREEN);

	test_context_bind(harness_context);
	check_equal(glIsTexture(1), GL_FALSE);
	glEnable(GL_TEXTURE_2D);
	glRecti(-1, -1, 1, 1);
	check_equal(pixel_at(5, 5), RED);
}

GL_TEST(calls_without_a_context_do_nothing)
{
	test_context_unbind(harness_context);
	glLineWidth(3);
	glRecti(-1, -1, 1, 1);
	glFinish();
	test_context_bind(harness_context);
	check_state(GL_LINE_WIDTH, 1);
}

/* cmocka can only fail on the main thread, so a worker counts its wrong frames. */
struct worker {
	pthread_t thread;
	struct test_context *context;
	const void *grid;
	uint32_t color;
	int wrong_frames;
};

static void *work(void *data)
{
	struct worker *worker = data;

	test_context_bind(worker->context);
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, worker->grid);
	for (int frame = 0; frame < FRAMES; frame++) {
		uint32_t color = worker->color + (frame << 8);
		GLuint name = glGenLists(1);

		glMatrixMode(GL_PROJECTION);
		glLoadIdentity();
		make_objects(name, color);
		worker->wrong_frames += color_of_texture(name) != color;
		worker->wrong_frames += color_of_list(1) != RED;
		worker->wrong_frames += color_of_list(name) != color;
		glDeleteTextures(1, &name);
		glDeleteLists(name, 1);

		use_window_space();
		clear_to(CLEAR);
		glDrawArrays(GL_POINTS, 0, GRID_LARGE);
		worker->wrong_frames += count_pixels(color) != GRID_PERIOD;
	}
	worker->wrong_frames += glGetError() != GL_NO_ERROR;
	test_context_unbind(worker->context);
	return NULL;
}

GL_TEST(threads_draw_and_share_at_once)
{
	const void *grid = grid_use(GRID_LARGE);
	struct worker workers[THREADS];

	make_objects(1, RED);
	for (int i = 0; i < THREADS; i++)
		workers[i] = (struct worker){ .context = another_context(harness_context),
					      .grid = grid, .color = (i + 1) << 24 | 0xff };
	test_context_bind(harness_context);

	for (int i = 0; i < THREADS; i++)
		check_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
	for (int i = 0; i < THREADS; i++)
		pthread_join(workers[i].thread, NULL);
	for (int i = 0; i < THREADS; i++)
		check_equal(workers[i].wrong_frames, 0);
}

static void *draw_left_half(void *context)
{
	test_context_bind(context);
	glRecti(-1, -1, 0, 1);
	set_color(GREEN);
	test_context_unbind(context);
	return NULL;
}

GL_TEST(a_context_moves_between_threads)
{
	pthread_t thread;

	clear_to(CLEAR);
	set_color(RED);
	test_context_unbind(harness_context);
	check_equal(pthread_create(&thread, NULL, draw_left_half, harness_context), 0);
	pthread_join(thread, NULL);
	test_context_bind(harness_context);
	glRecti(0, -1, 1, 1);
	check_equal(count_pixels(RED), 2048);
	check_equal(count_pixels(GREEN), 2048);
}
