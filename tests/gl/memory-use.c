// SPDX-License-Identifier: MIT
/* Memory follows live data, by the bound that gl-library.rst states. */
#include <pthread.h>

#include "lib/arrays.h"
#include "lib/pools.h"
#include "lib/swatches.h"
#include "lib/usage.h"
#include "lib/util.h"

/* What a share group and one context may hold with nothing alive. */
#define CONSTANT	(20 * MIB)
#define PER_OBJECT	KIB

static const GLfloat cover[3][3] = { { -1, -1, 0 }, { 3, -1, 0 }, { -1, 3, 0 } };

static void check_growth(int64_t before, int64_t live_bytes, int64_t objects)
{
	int64_t growth = memory_in_use() - before;

	check_error(GL_NO_ERROR);
	check(growth <= 3 * live_bytes + objects * PER_OBJECT + CONSTANT,
	      "%lld KiB more are in use for %lld KiB of data", (long long)(growth / KIB),
	      (long long)(live_bytes / KIB));
}

struct sleeper {
	struct test_context *context;
	pthread_barrier_t barrier;
	uint32_t seen;
};

/* Its draw stays in its stream until it wakes. */
static void *draw_and_sleep(void *data)
{
	struct sleeper *sleeper = data;

	test_context_bind(sleeper->context);
	swatch_draw_texture(1);
	pthread_barrier_wait(&sleeper->barrier);
	pthread_barrier_wait(&sleeper->barrier);
	sleeper->seen = pixel_at(5, 5);
	test_context_unbind(sleeper->context);
	return NULL;
}

GL_TEST(an_idle_context_holds_only_what_it_drew_with)
{
	struct sleeper sleeper = { .context = another_context(harness_context) };
	int64_t before, after;
	pthread_t thread;

	test_context_bind(harness_context);
	swatch_texture(1, 256, false, GREEN);
	glFinish();
	pthread_barrier_init(&sleeper.barrier, NULL, 2);
	pthread_create(&thread, NULL, draw_and_sleep, &sleeper);
	pthread_barrier_wait(&sleeper.barrier);

	before = memory_in_use();
	swatch_texture(1, 1, false, RED);
	for (GLuint name = 2; name < 200; name++) {
		swatch_texture(name, 256, false, RED);
		glDeleteTextures(1, &name);
	}
	after = memory_in_use();
	pthread_barrier_wait(&sleeper.barrier);
	pthread_join(thread, NULL);
	check(after - before <= CONSTANT, "%lld KiB", (long long)((after - before) / KIB));
	check_equal(sleeper.seen, GREEN);
}

GL_TEST(deleting_needs_no_flush)
{
	int64_t before = memory_in_use();

	for (GLuint name = 1; name < 8000; name++) {
		swatch_texture(name, 32, false, RED);
		swatch_list(name, 256, RED);
		glDeleteTextures(1, &name);
		glDeleteLists(name, 1);
	}
	check_growth(before, 0, 0);
}

GL_TEST(small_levels_share_pages)
{
	int64_t before = memory_in_use(), live = 0;
	const GLuint count = 4000;

	for (GLuint name = 1; name <= count; name++)
		live += swatch_texture(name, 8, true, swatch_color(name));
	check_growth(before, live, count);
	for (GLuint name = 1; name <= count; name += 97)
		swatch_check_texture(name, swatch_color(name));
}

GL_TEST(kept_objects_do_not_pin_their_deleted_neighbours)
{
	int64_t before = memory_in_use(), live = 0;
	const GLuint count = 2400, step = 16;

	for (GLuint name = 1; name <= count; name++) {
		int64_t bytes = swatch_list(name, 1000, swatch_color(name)) +
				swatch_texture(name, 64, false, swatch_color(name));

		live += name % step ? 0 : bytes;
	}
	for (GLuint name = 1; name <= count; name++) {
		if (name % (2 * step) == 0)
			continue;
		glDeleteLists(name, 1);
		glDeleteTextures(1, &name);
	}
	glFinish();
	check_growth(before, live / 2, count / step);
	for (GLuint name = 2 * step; name <= count; name += 2 * step) {
		swatch_check_list(name, swatch_color(name));
		swatch_check_texture(name, swatch_color(name));
	}
}

GL_TEST(reused_memory_is_black)
{
	for (int side = 1; side <= SWATCH_MAX_SIDE; side *= 8) {
		describe("side %d", side);
		swatch_texture(1, side, false, RED);
		glDeleteTextures(1, (const GLuint[]){ 1 });
		glFinish();
		glBindTexture(GL_TEXTURE_2D, 1);
		glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
		glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_BYTE, NULL);
		swatch_check_texture(1, CLEAR);
	}
}

enum { MESH_VERTICES = 100000, MESH_LISTS = 60 };

/* @indices is a pointer argument, and @writable the same memory. */
static void compile_parts(GLfloat (*mesh)[3], GLuint *writable, const void *indices, GLuint gap)
{
	int64_t before = memory_in_use();

	for (GLuint list = 1; list <= MESH_LISTS; list++) {
		for (GLuint i = 0; i < 3; i++) {
			writable[i] = 3 * list + i * gap;
			memcpy(mesh[writable[i]], cover[i], sizeof(*cover));
		}
		glNewList(list, GL_COMPILE);
		glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, indices);
		glEndList();
		glFinish();
	}
	check_growth(before, MESH_LISTS * sizeof(cover), MESH_LISTS);
	memset(mesh, 0, MESH_VERTICES * sizeof(*mesh));
	glAddressSpace(GL_MEMORY, 0);
	for (GLuint list = 1; list <= MESH_LISTS; list += 7) {
		set_color(swatch_color(list));
		swatch_check_list(list, swatch_color(list));
	}
}

GL_TEST(a_list_holds_the_elements_that_it_names)
{
	static GLfloat mesh[MESH_VERTICES][3];
	GLuint indices[3];

	use_array(ARRAY_VERTEX, 3, GL_FLOAT, 0, mesh);
	compile_parts(mesh, indices, indices, MESH_VERTICES / 3);
}

GL_TEST(a_list_does_not_hold_the_rest_of_a_pool)
{
	for (int scattered = 0; scattered < 2; scattered++) {
		GLuint *memory = pool_use(POOL_ALLOCATED, GL_DATAPIPE_0, GL_GEOMETRY_BIT,
					  (MESH_VERTICES + 1) * sizeof(*cover),
					  GL_DATAPIPE_DIRECT_BIT_VGX).memory;

		describe("scattered %d", scattered);
		use_array(ARRAY_VERTEX, 3, GL_FLOAT, 0, pool_offset(sizeof(*cover)));
		compile_parts((void *)(memory + 3), memory, pool_offset(0),
			      scattered ? MESH_VERTICES / 3 : 1);
	}
}
