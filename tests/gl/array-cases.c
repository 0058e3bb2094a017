// SPDX-License-Identifier: MIT
/*
 * Kinds of vertex array mistake that other implementations have shipped. Long
 * primitives are in primitives.c, and glInterleavedArrays is in array-matrix.c.
 */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/arrays.h"
#include "lib/feedback.h"
#include "lib/grid.h"
#include "lib/memory.h"

/* Draws of these many elements are copied, and fetched in place. */
static const int counts[] = { 9, GRID_LARGE };

GL_TEST(range_does_not_follow_from_count)
{
	static const GLushort indices[] = { 1, 5000, 0 };

	grid_use(5001);
	feedback_begin(3);
	glDrawElements(GL_POINTS, 3, GL_UNSIGNED_SHORT, indices);
	feedback_end();
	for (int i = 0; i < 3; i++)
		grid_check(indices[i], 1);
}

GL_TEST(no_limit_at_65535)
{
	static const GLuint indices[] = { 65535, 65536, 2, 199999 };

	grid_use(200000);
	grid_check_draw(70000, 5);
	grid_check_draw(1, 70000);

	feedback_begin(6);
	glDrawElements(GL_POINTS, 4, GL_UNSIGNED_INT, indices);
	/* No index restarts a primitive. */
	glDrawElements(GL_POINTS, 1, GL_UNSIGNED_SHORT, &(GLushort){ 65535 });
	glBegin(GL_POINTS);
	glArrayElement(131073);
	glEnd();
	feedback_end();
	for (int i = 0; i < 4; i++)
		grid_check((int)indices[i], 1);
	grid_check(65535, 1);
	grid_check(131073, 1);
}

GL_TEST(last_element_at_an_unmapped_page)
{
	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		int count = counts[i];
		size_t size = 3UL * count;
		GLubyte *colors = scratch(size);
		GLubyte *indices = scratch(3);
		int64_t lent = get_counter(GL_IN_PLACE_BYTES_VGX);

		grid_use(count);
		memset(colors, 255, size);
		use_array(ARRAY_COLOR, 3, GL_UNSIGNED_BYTE, 0, colors);
		grid_check_draw(0, count);
		check_equal(get_counter(GL_IN_PLACE_BYTES_VGX) > lent, count == GRID_LARGE);

		memset(indices, 8, 3);
		feedback_begin(3);
		glDrawElements(GL_POINTS, 3, GL_UNSIGNED_BYTE, indices);
		feedback_end();
		grid_check(8, 1);
	}
}

/* The stride of the last element reaches into the guard, though the element does not. */
GL_TEST(last_stride_in_an_unmapped_page)
{
	use_window_space();
	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		void *points = scratch((counts[i] - 1) * 64UL + GRID_ELEMENT_SIZE);

		grid_fill(points, counts[i], 64);
		use_array(ARRAY_VERTEX, 2, GL_FLOAT, 64, points);
		grid_check_draw(0, counts[i]);
	}
}

GL_TEST(elements_before_first_are_not_read)
{
	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		/* The first 512 elements fill a page. */
		int first = 512, total = (first + counts[i] + 511) / 512 * 512;
		void *points = grid_use(total);

		check(!mprotect(points, PAGE_SIZE, PROT_NONE), "mprotect: %m");
		grid_check_draw(first, counts[i]);

		feedback_begin(2);
		glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, (GLuint[]){ total - 1, first });
		feedback_end();
		grid_check(total - 1, 1);
		grid_check(first, 1);
	}
}

GL_TEST(read_only_data)
{
	static const GLfloat points[GRID_LARGE][2] = { { 1, 2 }, [GRID_LARGE - 1] = { 3, 4 } };

	use_window_space();
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, points);
	feedback_begin(GRID_LARGE + 1);
	glDrawArrays(GL_POINTS, 0, 1);
	glDrawArrays(GL_POINTS, 0, GRID_LARGE);
	feedback_end();
	feedback_check_point(1, 2);
	for (int i = 0; i < GRID_LARGE; i++)
		feedback_check_point(points[i][0], points[i][1]);
}

GL_TEST(stack)
{
	GLfloat points[GRID_LARGE][2];

	use_window_space();
	grid_fill(points, GRID_LARGE, GRID_ELEMENT_SIZE);
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, points);
	for (int i = 0; i < ARRAY_SIZE(counts); i++)
		grid_check_draw(0, counts[i]);
}

GL_TEST(mapped_file)
{
	static const int kinds[] = { MAP_SHARED, MAP_PRIVATE };
	size_t size = GRID_LARGE * GRID_ELEMENT_SIZE;
	int file = open("/tmp", O_TMPFILE | O_RDWR, 0600);

	check(write(file, grid_use(GRID_LARGE), size) == (ssize_t)size, "a file in /tmp: %m");
	for (int kind = 0; kind < ARRAY_SIZE(kinds); kind++) {
		for (int i = 0; i < ARRAY_SIZE(counts); i++) {
			/* No page of the mapping has been touched yet. */
			void *points = mmap(NULL, size, PROT_READ, kinds[kind], file, 0);

			check(points != MAP_FAILED, "mmap: %m");
			glVertexPointer(2, GL_FLOAT, 0, points);
			grid_check_draw(0, counts[i]);
			munmap(points, size);
		}
	}
	close(file);
}

static struct test_picture *draw_triangles(const GLfloat (*corners)[2], int count, size_t offset,
					   int stride)
{
	char *base = (char *)scratch((size_t)count * 16 + PAGE_SIZE) + offset;

	for (size_t i = 0; i < (size_t)count; i++) {
		memcpy(base + i * stride, corners[i % 9], 8);
		memcpy(base + i * stride + 8, &(uint32_t){ 0x9e3779b9 * (i % 9 + 1) }, 4);
	}
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, stride, base);
	use_array(ARRAY_COLOR, 4, GL_UNSIGNED_BYTE, stride, base + 8);
	clear_to(CLEAR);
	glDrawArrays(GL_TRIANGLES, 0, count);
	return test_context_read(harness_context);
}

GL_TEST(stride_13_and_odd_pointers)
{
	static const GLfloat corners[9][2] = {
		{ 2, 2 }, { 14, 3 }, { 5, 12 }, { 30, 30 }, { 41, 33 }, { 33, 44 },
		{ 50, 5 }, { 61, 9 }, { 52, 15 },
	};

	use_window_space();
	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		struct test_picture *aligned = draw_triangles(corners, counts[i], 0, 12);

		check(count_pixels(CLEAR) < WINDOW_SIZE * WINDOW_SIZE - 150, "little was drawn");
		for (int offset = 0; offset < 4; offset++) {
			struct test_picture *odd =
				draw_triangles(corners, counts[i], offset, offset == 3 ? 12 : 13);

			check_equal(test_picture_difference(odd, aligned, 0).worst, 0);
			free(odd);
		}
		free(aligned);
	}
}

GL_TEST(packed_arrays_have_their_own_strides)
{
	static const GLdouble points[][2] = { { 1, 2 }, { 3, 4 }, { 5, 6 } };
	static const GLubyte colors[][3] = { { 255, 0, 0 }, { 0, 255, 0 }, { 0, 0, 255 } };

	use_window_space();
	use_array(ARRAY_VERTEX, 2, GL_DOUBLE, 0, points);
	use_array(ARRAY_COLOR, 3, GL_UNSIGNED_BYTE, 0, colors);
	feedback_begin(3);
	glDrawArrays(GL_POINTS, 0, 3);
	feedback_end();
	for (int i = 0; i < 3; i++) {
		const struct vertex *vertex = feedback_point();

		check_near(vertex->position[1], points[i][1], 1e-4);
		check_floats(vertex->color, VEC(i == 0, i == 1, i == 2, 1), 4, 1e-6);
	}
}

GL_TEST(only_colors_and_normals_are_scaled)
{
	static const GLshort values[] = { 32767, -32768, 0, 13107 };
	const struct vertex *vertex;

	use_window_space();
	use_array(ARRAY_NORMAL, 3, GL_BYTE, 0, (GLbyte[]){ 127, -128, 0 });
	use_array(ARRAY_COLOR, 4, GL_SHORT, 0, values);
	use_array(ARRAY_INDEX, 1, GL_UNSIGNED_BYTE, 0, &(GLubyte){ 200 });
	use_array(ARRAY_TEXCOORD, 4, GL_SHORT, 0, values);
	glArrayElement(0);
	check_state(GL_CURRENT_NORMAL, 1, -1, 1 / 255.0f);
	check_state(GL_CURRENT_COLOR, 1, -1, 1 / 65535.0f, 26215 / 65535.0f);
	check_state(GL_CURRENT_INDEX, 200);
	check_state(GL_CURRENT_TEXTURE_COORDS, 32767, -32768, 0, 13107);

	use_array(ARRAY_VERTEX, 2, GL_SHORT, 0, (GLshort[]){ 20, 30 });
	feedback_begin(1);
	glDrawArrays(GL_POINTS, 0, 1);
	feedback_end();
	vertex = feedback_point();
	check_floats(vertex->position, VEC(20, 30, 0, 1), 4, 1e-4);
	check_floats(vertex->color, VEC(1, 0, 1 / 65535.0f, 26215 / 65535.0f), 4, 1e-6);
	check_floats(vertex->texcoord, VEC(32767, -32768, 0, 13107), 4, 0);
}

GL_TEST(list_outlives_its_arrays)
{
	use_window_space();
	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		int count = counts[i];
		void *points = guarded_new(count * GRID_ELEMENT_SIZE);
		GLuint *index = guarded_new(sizeof(*index));

		grid_fill(points, count, GRID_ELEMENT_SIZE);
		*index = count - 1;
		use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, points);
		glNewList(1, GL_COMPILE);
		glDrawArrays(GL_POINTS, 1, count - 1);
		glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, index);
		glBegin(GL_POINTS);
		glArrayElement(2);
		glEnd();
		glEndList();
		memset(points, 0, count * GRID_ELEMENT_SIZE);
		guarded_del(points);
		guarded_del(index);
		glDisableClientState(GL_VERTEX_ARRAY);

		feedback_begin(count + 1);
		glCallList(1);
		feedback_end();
		grid_check(1, count - 1);
		grid_check(count - 1, 1);
		grid_check(2, 1);
	}
}

/* Not in feedback mode, where a draw might wait for more than it otherwise does. */
GL_TEST(overwritten_right_after_the_draw)
{
	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		int count = counts[i];
		GLuint *indices = scratch(count * sizeof(*indices));

		for (int indexed = 0; indexed < 2; indexed++) {
			void *points = grid_use(count);

			for (int j = 0; j < count; j++)
				indices[j] = j;
			clear_to(CLEAR);
			if (indexed)
				glDrawElements(GL_POINTS, count, GL_UNSIGNED_INT, indices);
			else
				glDrawArrays(GL_POINTS, 0, count);
			memset(indices, 0, count * sizeof(*indices));
			memset(points, 0, count * GRID_ELEMENT_SIZE);
			check_equal(count_pixels(WHITE), count < GRID_PERIOD ? count : GRID_PERIOD);
		}
	}
}

GL_TEST(too_few_vertices)
{
	static const int fewest[] = {
		[GL_POINTS] = 1, [GL_LINES] = 2, [GL_LINE_LOOP] = 2, [GL_LINE_STRIP] = 2,
		[GL_TRIANGLES] = 3, [GL_TRIANGLE_STRIP] = 3, [GL_TRIANGLE_FAN] = 3,
		[GL_QUADS] = 4, [GL_QUAD_STRIP] = 4, [GL_POLYGON] = 3,
	};
	static const GLubyte indices[] = { 0, 9, 200, 100 };

	grid_use(256);
	feedback_begin(16);
	for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++) {
		for (int count = 0; count < fewest[mode]; count++) {
			glDrawArrays(mode, 60, count);
			glDrawElements(mode, count, GL_UNSIGNED_BYTE, indices);
			glDrawRangeElementsEXT(mode, 0, 200, count, GL_UNSIGNED_BYTE, indices);
		}
		glDrawElements(mode, 0, GL_UNSIGNED_INT, NULL);
	}
	check_equal(feedback_end(), 0);
}

GL_TEST(vertex_array_off)
{
	static const GLfloat values[][4] = { { 0 }, { 0.1f, 0.2f, 0.3f, 0.4f } };

	grid_use(2);
	glDisableClientState(GL_VERTEX_ARRAY);
	for (enum array array = ARRAY_NORMAL; array <= ARRAY_TEXCOORD; array++)
		use_array(array, 4, GL_FLOAT, sizeof(*values), values);
	use_array(ARRAY_EDGE_FLAG, 1, 0, 0, (GLboolean[]){ GL_TRUE, GL_FALSE });

	feedback_begin(8);
	glDrawArrays(GL_POINTS, 0, 2);
	glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, "");
	glBegin(GL_POINTS);
	glArrayElement(0);
	glArrayElement(1);
	glEnd();
	check_equal(feedback_end(), 0);

	check_state(GL_CURRENT_NORMAL, 0.1f, 0.2f, 0.3f);
	check_state(GL_CURRENT_COLOR, 0.1f, 0.2f, 0.3f, 0.4f);
	check_state(GL_CURRENT_INDEX, 0.1f);
	check_state(GL_CURRENT_TEXTURE_COORDS, 0.1f, 0.2f, 0.3f, 0.4f);
	check_state(GL_EDGE_FLAG, GL_FALSE);
}

GL_TEST(array_element_among_other_calls)
{
	static const GLfloat reds[][3] = { { 0.125f }, { 0.25f } };
	static const GLfloat expected[] = { 0.5f, 0.25f, 0.125f, 0.125f, 0.25f, 0.75f };

	/* Red comes out as the colour's red times the normal's z. */
	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, VEC(0));
	glEnable(GL_COLOR_MATERIAL);
	glEnable(GL_LIGHT0);
	glEnable(GL_LIGHTING);
	grid_use(2);

	feedback_begin(6);
	glBegin(GL_POINTS);
	glColor3f(0.5f, 0, 0);
	glArrayElement(0);
	glNormal3f(0, 0, 0.5f);
	glArrayElement(1);
	glColor3f(0.25f, 0, 0);
	glArrayElement(0);
	glEnd();

	use_array(ARRAY_COLOR, 3, GL_FLOAT, 0, reds);
	glBegin(GL_POINTS);
	glColor3f(1, 0, 0);
	glArrayElement(1);
	glNormal3f(0, 0, 1);
	glVertex2f(5, 5);
	glColor3f(0.75f, 0, 0);
	glVertex2f(5, 5);
	glEnd();
	feedback_end();

	for (int i = 0; i < ARRAY_SIZE(expected); i++)
		check_near(feedback_point()->color[0], expected[i], 1e-6);
}

GL_TEST(elements_past_count_are_read_at_draw_time)
{
	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		int count = counts[i], fixed = count - 4;
		char *points = grid_use(count);

		memset(points + fixed * GRID_ELEMENT_SIZE, 0, 4 * GRID_ELEMENT_SIZE);
		glVertexPointerEXT(2, GL_FLOAT, 0, fixed, points);
		grid_check_draw(0, fixed);
		feedback_begin(1);
		glDrawArraysEXT(GL_POINTS, fixed, 1);
		feedback_end();
		feedback_check_point(0, 0);

		grid_fill(points, count, GRID_ELEMENT_SIZE);
		grid_check_draw(0, count);
		feedback_begin(2);
		glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, (GLuint[]){ fixed, 1 });
		feedback_end();
		grid_check(fixed, 1);
		grid_check(1, 1);
	}
}

GL_TEST(respecifying_drops_the_cache)
{
	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		int count = counts[i];
		void *points = grid_use(count);

		for (int core = 0; core < 2; core++) {
			memset(points, 0, count * GRID_ELEMENT_SIZE);
			glVertexPointerEXT(2, GL_FLOAT, 0, count, points);
			glDrawArraysEXT(GL_POINTS, 0, count);

			grid_fill(points, count, GRID_ELEMENT_SIZE);
			if (core)
				glVertexPointer(2, GL_FLOAT, 0, points);
			else
				glVertexPointerEXT(2, GL_FLOAT, 0, count, points);
			grid_check_draw(0, count);
		}
	}
}

GL_TEST(enable_is_client_state_for_arrays)
{
	for (enum array array = 0; array < ARRAY_COUNT; array++) {
		GLenum cap = arrays[array].cap;

		describe("%s", arrays[array].name);
		glNewList(1, GL_COMPILE);
		glEnable(cap);
		glEndList();
		check_equal(glIsEnabled(cap), GL_TRUE);
		glDisableClientState(cap);
		glCallList(1);
		check_equal(glIsEnabled(cap), GL_FALSE);

		glEnableClientState(cap);
		glPushAttrib(GL_ALL_ATTRIB_BITS);
		glDisable(cap);
		glPopAttrib();
		check_equal(glIsEnabled(cap), GL_FALSE);
	}
}

GL_TEST(draws_beyond_a_locked_range)
{
	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		int count = counts[i];
		const GLuint indices[] = { 3, 0, count - 1 };
		void *points = grid_use(count);

		glLockArraysEXT(2, count - 4);
		grid_check_draw(2, count - 4);
		grid_check_draw(0, count);
		feedback_begin(3);
		glDrawElements(GL_POINTS, 3, GL_UNSIGNED_INT, indices);
		feedback_end();
		for (int j = 0; j < 3; j++)
			grid_check((int)indices[j], 1);
		glUnlockArraysEXT();
		grid_check_draw(0, count);

		memset(points, 0, count * GRID_ELEMENT_SIZE);
		glLockArraysEXT(0, count);
		glDrawArrays(GL_POINTS, 0, count);
		glUnlockArraysEXT();
		grid_fill(points, count, GRID_ELEMENT_SIZE);
		grid_check_draw(0, count);
	}
}

GL_TEST(short_parallel_tables)
{
	static const GLfloat values[] = { 10, 20, 0.5f };

	use_window_space();
	glEnable(GL_PARALLEL_ARRAYS_INTEL);
	glEnableClientState(GL_VERTEX_ARRAY);
	for (int size = 2; size <= 3; size++) {
		const void **table = scratch(size * sizeof(*table));

		for (int c = 0; c < size; c++)
			table[c] = &values[c];
		glVertexPointervINTEL(size, GL_FLOAT, table);

		feedback_begin(4);
		glDrawArrays(GL_POINTS, 0, 1);
		glBegin(GL_POINTS);
		glArrayElement(0);
		glEnd();
		feedback_end();
		for (int i = 0; i < 2; i++)
			check_floats(feedback_point()->position,
				     VEC(10, 20, size == 3 ? 0.5f : 0, 1), 4, 1e-4);
		feedback_check_empty();
		check_state(GL_CURRENT_NORMAL, 0, 0, 1);
	}
}

GL_TEST(parallel_arrays_on_and_off)
{
	static const GLfloat x[] = { 10, 20, 30 }, y[] = { 40, 41, 50 };

	grid_use(3);
	use_array(ARRAY_EDGE_FLAG, 1, 0, 2, (GLboolean[]){ 0, 1, 1, 0, 0 });
	use_array(ARRAY_INDEX, 1, GL_SHORT, 4, (GLshort[]){ 1, 2, 3, 4, 5 });
	glVertexPointervINTEL(2, GL_FLOAT, (const void *[]){ x, y });
	glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
	grid_check_draw(0, 3);

	glEnable(GL_PARALLEL_ARRAYS_INTEL);
	feedback_begin(4);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	glBegin(GL_POINTS);
	glArrayElement(2);
	glEnd();
	feedback_end();
	feedback_check_point(20, 41);
	feedback_check_point(30, 50);
	check_state(GL_CURRENT_INDEX, 5);

	glDisable(GL_PARALLEL_ARRAYS_INTEL);
	grid_check_draw(0, 3);
}
