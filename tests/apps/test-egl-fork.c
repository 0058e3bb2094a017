// SPDX-License-Identifier: MIT
/* A child of fork() gets a working library of its own, and leaves its parent's alone. */
#include <glob.h>
#include <limits.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <sys/prctl.h>

#include <cmocka.h>
#include <EGL/egl.h>
#include <GL/gl.h>

#include "common/child.h"
#include "common/context.h"
#include "libdrm_vgx.h"

#define SIDE		16
#define WORKERS		3
/* Enough to be lent to the device, and not copied. */
#define VERTICES	30000
#define BIG_SIDE	2048
#define BIG		((uint64_t)BIG_SIDE * BIG_SIDE * 4)

static struct test_context *first;

static int set_up(void **state)
{
	first = test_context_new(TEST_RENDERER_VGX, SIDE, SIDE, NULL);
	return 0;
}

static void shut_down(void)
{
	assert_true(eglReleaseThread());
	assert_true(eglTerminate(first->display));
}

static int tear_down(void **state)
{
	shut_down();
	free(first);
	return 0;
}

static void start_again(void)
{
	free(first);
	set_up(NULL);
}

static int count_render_nodes(void)
{
	char target[PATH_MAX];
	int count = 0;
	glob_t found;

	assert_false(glob("/proc/self/fd/*", 0, NULL, &found));
	for (size_t i = 0; i < found.gl_pathc; i++)
		count += readlink(found.gl_pathv[i], target, sizeof(target)) > 9 &&
			 !memcmp(target, "/dev/dri/", 9);
	globfree(&found);
	return count;
}

/* By all of this user's processes. */
static uint64_t memory_used(void)
{
	struct vgx_device *device;
	uint64_t used = 0;

	assert_false(vgx_device_new(NULL, &device));
	assert_false(vgx_device_param(device, DRM_VGX_PARAM_MEMORY_USED, &used));
	vgx_device_del(device);
	return used;
}

static void assert_red(int expected)
{
	GLubyte pixel[4] = { 77 };

	glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
	assert_int_equal(glGetError(), GL_NO_ERROR);
	assert_int_equal(pixel[0], expected);
}

/* It adds to the picture, so drawing that is submitted twice shows. */
static void add_red(GLubyte red)
{
	glEnable(GL_BLEND);
	glBlendFunc(GL_ONE, GL_ONE);
	glColor3ub(red, 0, 0);
	glBegin(GL_TRIANGLES);
	glVertex2f(-1, -1);
	glVertex2f(3, -1);
	glVertex2f(-1, 3);
	glEnd();
}

static void draw_frames(int frames)
{
	static GLfloat vertices[VERTICES][2] = { { -1, -1 }, { 3, -1 }, { -1, 3 } };

	glEnableClientState(GL_VERTEX_ARRAY);
	glVertexPointer(2, GL_FLOAT, 0, vertices);
	while (frames--) {
		GLubyte red = getpid() * 16 + frames;

		glColor3ub(red, 0, 0);
		glDrawArrays(GL_TRIANGLES, 0, VERTICES);
		assert_red(red);
	}
}

static void work(int frames)
{
	start_again();
	draw_frames(frames);
}

static void start_workers(void)
{
	for (int i = 0; i < WORKERS; i++)
		child_start(work(30));
}

static void workers_draw_beside_their_parent(void **state)
{
	start_workers();
	draw_frames(30);
	for (int i = 0; i < WORKERS; i++)
		child_passes(-1);
}

static void workers_draw_after_terminate(void **state)
{
	shut_down();
	start_workers();
	for (int i = 0; i < WORKERS; i++)
		child_passes(-1);
}

static void draw_with_no_context(void)
{
	add_red(100);
	glFinish();
}

static void use_what_was_inherited(void)
{
	static const EGLint size[] = { EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE };

	assert_false(eglMakeCurrent(first->display, first->surface, first->surface,
				    first->context));
	assert_int_equal(eglGetError(), EGL_CONTEXT_LOST);
	assert_null(eglCreateContext(first->display, first->config, first->context, NULL));
	assert_int_equal(eglGetError(), EGL_CONTEXT_LOST);

	/* The display, its configurations and the choice of API are still good. */
	first->surface = eglCreatePbufferSurface(first->display, first->config, size);
	assert_true(eglMakeCurrent(first->display, first->surface, first->surface,
				   eglCreateContext(first->display, first->config, NULL, NULL)));
	draw_frames(1);
}

/* As a program's exit handlers do. */
static void clean_up(void)
{
	GLuint texture = 1;

	glDeleteTextures(1, &texture);
	test_context_del(first);
	first = test_context_new(TEST_RENDERER_VGX, SIDE, SIDE, NULL);
	shut_down();
	assert_int_equal(count_render_nodes(), 0);
}

static void children_leave_their_parent_alone(void **state)
{
	static const GLubyte texel[4] = { 12, 34, 56, 78 };
	GLubyte kept[4] = { 0 };

	glBindTexture(GL_TEXTURE_2D, 1);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
	glClear(GL_COLOR_BUFFER_BIT);
	glFinish();
	add_red(10);

	child_run(draw_with_no_context());
	child_run(use_what_was_inherited());
	child_run(clean_up());

	assert_red(10);
	glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, kept);
	assert_memory_equal(kept, texel, sizeof(texel));
}

static void fill_and_die(uint64_t before)
{
	work(1);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, BIG_SIDE, BIG_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE,
		     NULL);
	glFinish();
	assert_true(memory_used() >= before + BIG);
	raise(SIGKILL);
}

static void a_dead_workers_memory_goes(void **state)
{
	uint64_t before = memory_used();

	assert_int_equal(child_status(child_start(fill_and_die(before))), SIGKILL);
	/* The kernel may free a last job a little later. */
	for (int i = 0; i < 1000 && memory_used() > before + BIG / 8; i++)
		usleep(10000);
	assert_in_range(memory_used(), 0, before + BIG / 8);
}

static void the_device_closes_with_its_last_user(void **state)
{
	assert_true(eglTerminate(first->display));
	assert_int_equal(count_render_nodes(), 1);
	draw_frames(1);
	assert_true(eglReleaseThread());
	assert_int_equal(count_render_nodes(), 0);
}

static void close_all_and_work(void)
{
	closefrom(3);
	/* The old numbers now belong to something else. */
	for (int fd = 3; fd < 16; fd++)
		assert_int_equal(dup(STDERR_FILENO), fd);
	work(1);
	for (int fd = 3; fd < 16; fd++)
		assert_false(close(fd));
}

static void a_child_may_close_every_descriptor(void **state)
{
	child_run(close_all_and_work());
}

static void go_on_as_daemon(void)
{
	start_again();
	glClear(GL_COLOR_BUFFER_BIT);
	add_red(10);
	assert_false(daemon(1, 1));
	alarm(CHILD_SECONDS);
	add_red(20);
	assert_red(30);
	test_context_bind(first);
	assert_red(30);
}

static void a_daemon_keeps_its_context(void **state)
{
	child_start(go_on_as_daemon());
	child_passes(-1);
	child_passes(-1);
}

static atomic_bool stop;

static void *churn(void *unused)
{
	while (!stop) {
		struct test_context *own = test_context_new(TEST_RENDERER_VGX, SIDE, SIDE, first);

		add_red(1);
		test_context_del(own);
	}
	return NULL;
}

static void other_threads_may_be_drawing(void **state)
{
	pthread_t thread;
	int failed = 0;

	assert_false(pthread_create(&thread, NULL, churn, NULL));
	for (int i = 0; i < 10; i++)
		failed += child_status(child_start(work(1))) != 0;
	stop = true;
	pthread_join(thread, NULL);
	assert_int_equal(failed, 0);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	static const struct CMUnitTest egl_fork[] = {
		TEST(workers_draw_beside_their_parent),
		TEST(workers_draw_after_terminate),
		TEST(children_leave_their_parent_alone),
		TEST(a_dead_workers_memory_goes),
		TEST(the_device_closes_with_its_last_user),
		TEST(a_child_may_close_every_descriptor),
		TEST(a_daemon_keeps_its_context),
		TEST(other_threads_may_be_drawing),
	};

	/* Orphans become our children. */
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	return cmocka_run_group_tests(egl_fork, NULL, NULL);
}
