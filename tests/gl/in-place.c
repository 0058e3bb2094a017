// SPDX-License-Identifier: MIT
/* When client arrays are lent to the device, and when they are copied. */
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/arrays.h"
#include "lib/feedback.h"
#include "lib/grid.h"
#include "lib/memory.h"
#include "lib/pools.h"
#include "lib/process.h"

#define MEMLOCK_LIMIT	(8 << 20)
#define WIDE_STRIDE	256
/* At that stride, three times the limit. */
#define WIDE_COUNT	(3 * MEMLOCK_LIMIT / WIDE_STRIDE)

struct traffic {
	int64_t copied, lent;
};

/* Draws the whole grid, and returns the bytes that the draw alone took each way. */
static struct traffic draw_grid(int count, const GLuint *indices)
{
	struct traffic traffic = { -get_counter(GL_COPIED_BYTES_VGX),
				   -get_counter(GL_IN_PLACE_BYTES_VGX) };

	clear_to(CLEAR);
	if (indices)
		glDrawElements(GL_POINTS, count, GL_UNSIGNED_INT, indices);
	else
		glDrawArrays(GL_POINTS, 0, count);
	traffic.copied += get_counter(GL_COPIED_BYTES_VGX);
	traffic.lent += get_counter(GL_IN_PLACE_BYTES_VGX);
	check_equal(count_pixels(WHITE), count < GRID_PERIOD ? count : GRID_PERIOD);
	return traffic;
}

static void check_in_place(int count, const GLuint *indices, size_t stride)
{
	struct traffic traffic = draw_grid(count, indices);

	check_equal(traffic.copied, 0);
	check(traffic.lent >= (count - 1) * (int64_t)stride, "%jd bytes were lent",
	      (intmax_t)traffic.lent);
}

static void check_copied(int count, const GLuint *indices)
{
	struct traffic traffic = draw_grid(count, indices);

	check(traffic.copied >= count * (int64_t)GRID_ELEMENT_SIZE, "%jd bytes were copied",
	      (intmax_t)traffic.copied);
}

static GLuint *count_down(int count)
{
	GLuint *indices = scratch(count * sizeof(*indices));

	for (int i = 0; i < count; i++)
		indices[i] = count - 1 - i;
	return indices;
}

GL_TEST(small_arrays_are_copied)
{
	grid_use(36);
	check_copied(36, NULL);
	check_copied(36, count_down(36));
	check_equal(get_counter(GL_IN_PLACE_BYTES_VGX), 0);
}

GL_HELPER(draw_as_an_ordinary_user)
{
	void *points = scratch((size_t)WIDE_COUNT * WIDE_STRIDE);

	drop_privileges(MEMLOCK_LIMIT);
	check(mlock(points, (size_t)WIDE_COUNT * WIDE_STRIDE), "the limit is not in force");
	grid_fill(points, WIDE_COUNT, WIDE_STRIDE);
	use_window_space();
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, WIDE_STRIDE, points);
	check_in_place(WIDE_COUNT, NULL, WIDE_STRIDE);
	check_in_place(WIDE_COUNT, count_down(WIDE_COUNT), WIDE_STRIDE);
}

GL_TEST(large_arrays_past_rlimit_memlock)
{
	helper_finish(helper_start("in-place/draw_as_an_ordinary_user"));
}

/* The kernel refuses to pin the mapping of a GEM object. */
static void *unpinnable(size_t size)
{
	return pool_use(POOL_ALLOCATED, GL_DATAPIPE_0, 0, (GLsizeiptr)size, 0).memory;
}

GL_TEST(arrays_that_cannot_be_pinned_are_copied)
{
	/* More than a staging buffer is likely to hold. */
	const int count = 500000;
	void *points = unpinnable(count * GRID_ELEMENT_SIZE);

	grid_fill(points, count, GRID_ELEMENT_SIZE);
	use_window_space();
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, points);
	check_copied(count, NULL);
	check_copied(count, count_down(count));

	grid_use(GRID_LARGE);
	check_in_place(GRID_LARGE, NULL, GRID_ELEMENT_SIZE);
}

GL_TEST(indices_that_cannot_be_pinned_are_copied)
{
	GLuint *indices = unpinnable(GRID_LARGE * sizeof(*indices));

	memcpy(indices, count_down(GRID_LARGE), GRID_LARGE * sizeof(*indices));
	grid_use(GRID_LARGE);
	check(draw_grid(GRID_LARGE, indices).copied >= GRID_LARGE * (int64_t)sizeof(*indices),
	      "the indices were not copied");
}

/* The library cannot pin so much at once. The fan's first vertex has to reach the last piece. */
GL_TEST(a_draw_of_a_hundred_megabytes)
{
	const int count = 4 << 20;
	GLdouble (*points)[3] = scratch(count * sizeof(*points));

	/* The rest are at the origin, and their triangles have no area. */
	points[0][1] = 10;
	points[count - 1][0] = 20;
	use_window_space();
	use_array(ARRAY_VERTEX, 3, GL_DOUBLE, 0, points);
	glEnable(GL_CULL_FACE);
	feedback_begin(8);
	glDrawArrays(GL_TRIANGLE_FAN, 0, count);
	feedback_end();
	check_near(feedback_area(), 100, 1e-3);
	check_equal(get_counter(GL_COPIED_BYTES_VGX), 0);
}

GL_TEST(new_pages_at_the_same_address)
{
	size_t size = 100UL * PAGE_SIZE;
	int count = (int)(size / GRID_ELEMENT_SIZE);
	void *points = grid_use(count);

	memset(points, 0, size);
	glDrawArrays(GL_POINTS, 0, count);
	check(mmap(points, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED,
		   -1, 0) == points, "mmap: %m");
	grid_fill(points, count, GRID_ELEMENT_SIZE);
	check_in_place(count, NULL, GRID_ELEMENT_SIZE);
}

/* After a fork, the parent's next write moves the array to new pages. */
GL_TEST(copy_on_write_after_a_fork)
{
	void *points = grid_use(GRID_LARGE);
	int pipes[2];
	pid_t child;

	memset(points, 0, GRID_LARGE * GRID_ELEMENT_SIZE);
	glDrawArrays(GL_POINTS, 0, GRID_LARGE);
	check(!pipe(pipes), "pipe: %m");
	child = fork();
	if (!child) {
		close(pipes[1]);
		_exit((int)read(pipes[0], points, 1));
	}
	grid_fill(points, GRID_LARGE, GRID_ELEMENT_SIZE);
	close(pipes[0]);
	close(pipes[1]);
	check(waitpid(child, NULL, 0) == child, "waitpid: %m");
	check_in_place(GRID_LARGE, NULL, GRID_ELEMENT_SIZE);
}

GL_TEST(static_and_locked_arrays_are_sent_once)
{
	for (int locked = 0; locked < 2; locked++) {
		void *points = grid_use(GRID_LARGE);
		struct traffic again;

		if (locked)
			glLockArraysEXT(0, GRID_LARGE);
		else
			glVertexPointerEXT(2, GL_FLOAT, 0, GRID_LARGE, points);
		draw_grid(GRID_LARGE, NULL);
		draw_grid(GRID_LARGE, NULL);
		again = draw_grid(GRID_LARGE, NULL);
		check_equal(again.copied + again.lent, 0);
	}
}
