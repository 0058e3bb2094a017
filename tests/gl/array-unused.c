// SPDX-License-Identifier: MIT
/* Arrays that are enabled and not needed, and elements that no index names. */
#include <sys/mman.h>

#include "lib/arrays.h"
#include "lib/memory.h"
#include "lib/pools.h"
#include "lib/util.h"

#define ALL_PIXELS	(WINDOW_SIZE * WINDOW_SIZE)
/* So many elements are fetched in place, and so many indices are scanned by the device. */
#define LARGE		60000

static const GLfloat cover[3][3] = { { -1, -1, 0 }, { 3, -1, 0 }, { -1, 3, 0 } };

enum way { BY_ARRAYS, BY_ELEMENTS, BY_LIST, WAYS };

/* A triangle that covers the window, and then empty ones. */
static void use_cover(int count)
{
	void *vertices = scratch(count * sizeof(*cover));

	memcpy(vertices, cover, sizeof(cover));
	use_array(ARRAY_VERTEX, 3, GL_FLOAT, 0, vertices);
}

static void check_draws(enum way way, int count, uint32_t expected)
{
	static GLuint indices[LARGE] = { 0, 1, 2 };

	clear_to(CLEAR);
	if (way == BY_LIST)
		glNewList(1, GL_COMPILE);
	if (way == BY_ELEMENTS)
		glDrawElements(GL_TRIANGLES, count, GL_UNSIGNED_INT, indices);
	else
		glDrawArrays(GL_TRIANGLES, 0, count);
	if (way == BY_LIST) {
		glEndList();
		glCallList(1);
	}
	check_error(GL_NO_ERROR);
	check_equal(count_pixels(expected), ALL_PIXELS);
}

static void use_all_but_color(const void *pointer)
{
	for (enum array array = ARRAY_NORMAL; array < ARRAY_COUNT; array++) {
		struct format format = format_at(array, 0);

		if (array != ARRAY_COLOR)
			use_array(array, format.size, format.type, 0, pointer);
	}
}

/* scratch(0) is the start of a page that cannot be read. */
GL_TEST(null_and_stale_arrays_are_not_read)
{
	set_color(GREEN);
	for (int i = 0; i < 4 * WAYS; i++) {
		int count = i & 1 ? LARGE : 3;

		describe("way %d, %d elements, %s", i / 4, count, i & 2 ? "stale" : "NULL");
		use_cover(count);
		use_all_but_color(i & 2 ? scratch(0) : NULL);
		check_draws(i / 4, count, GREEN);
	}
}

GL_TEST(an_array_that_is_too_short_is_not_read)
{
	set_color(GREEN);
	use_cover(LARGE);
	use_array(ARRAY_TEXCOORD, 2, GL_FLOAT, 0, scratch(4 * sizeof(GLfloat[2])));
	/* An incomplete texture is as good as none. */
	glEnable(GL_TEXTURE_2D);
	check_draws(BY_ARRAYS, 6, GREEN);
	check_draws(BY_ARRAYS, LARGE, GREEN);
}

GL_TEST(lighting_needs_no_colors)
{
	use_cover(3);
	use_array(ARRAY_COLOR, 4, GL_FLOAT, 0, scratch(0));
	glEnable(GL_LIGHTING);
	glMaterialfv(GL_FRONT, GL_AMBIENT, VEC(0, 0, 0, 1));
	glMaterialfv(GL_FRONT, GL_EMISSION, VEC(0, 0, 1, 1));
	for (enum way way = 0; way < WAYS; way++)
		check_draws(way, 3, BLUE);
}

GL_TEST(array_element_skips_null_arrays)
{
	use_cover(3);
	use_all_but_color(NULL);
	set_color(GREEN);
	glBegin(GL_TRIANGLES);
	for (int i = 0; i < 3; i++)
		glArrayElement(i);
	glEnd();
	check_equal(count_pixels(GREEN), ALL_PIXELS);
}

GL_TEST(an_array_is_read_once_it_is_needed)
{
	static const GLfloat texcoords[3] = { 0.75F, 0.75F, 0.75F };
	static const GLubyte texels[2][4] = { { 255, 0, 0, 255 }, { 0, 0, 255, 255 } };

	use_cover(3);
	use_array(ARRAY_TEXCOORD, 1, GL_FLOAT, 0, texcoords);
	check_draws(BY_LIST, 3, WHITE);
	glEnable(GL_TEXTURE_1D);
	glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
	glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
	check_draws(BY_ARRAYS, 3, WHITE);
	glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	check_draws(BY_ARRAYS, 3, BLUE);
	clear_to(CLEAR);
	glCallList(1);
	check_equal(count_pixels(BLUE), ALL_PIXELS);

	glTexCoordPointer(1, GL_FLOAT, 0, NULL);
	check_raises(GL_INVALID_OPERATION, glDrawArrays(GL_TRIANGLES, 0, 3));
}

/* The kernel does not count such a mapping as ordinary memory. */
GL_TEST(a_list_keeps_an_array_in_a_pools_mapping)
{
	GLubyte (*colors)[3] = pool_use(POOL_ALLOCATED, GL_DATAPIPE_0, 0, PAGE_SIZE, 0).memory;

	for (int i = 0; i < 3; i++)
		colors[i][0] = 255;
	use_cover(3);
	use_array(ARRAY_COLOR, 3, GL_UNSIGNED_BYTE, 0, colors);
	check_draws(BY_LIST, 3, RED);
}

static void draw_around_hole(int vertices, int count, bool listed)
{
	GLfloat (*points)[3] = scratch(vertices * sizeof(*points));
	GLuint *indices = scratch(count * sizeof(*indices));
	char *middle = (char *)points[vertices / 2];

	memcpy(points, cover, 2 * sizeof(*cover));
	memcpy(points[vertices - 1], cover[2], sizeof(*cover));
	check(!mprotect(middle - (uintptr_t)middle % PAGE_SIZE, PAGE_SIZE, PROT_NONE), "%m");
	indices[count - 2] = 1;
	indices[count - 1] = vertices - 1;
	use_array(ARRAY_VERTEX, 3, GL_FLOAT, 0, points);

	clear_to(CLEAR);
	if (listed)
		glNewList(1, GL_COMPILE_AND_EXECUTE);
	glDrawElements(GL_TRIANGLES, count, GL_UNSIGNED_INT, indices);
	if (listed)
		glEndList();
	check_error(GL_NO_ERROR);
	check_equal(count_pixels(WHITE), ALL_PIXELS);
}

/* Section 2.8: DrawElements reads the elements that are named, and no others. */
GL_TEST(indices_on_both_sides_of_a_hole)
{
	static const int sizes[][2] = {
		{ 1024, 3 }, { 1024, 300 }, { 1024, 3000 }, { 1024, LARGE }, { 8192, 9000 },
		{ LARGE, 3 }, { LARGE, 3000 }, { LARGE, LARGE },
	};

	for (int i = 0; i < 2 * ARRAY_SIZE(sizes); i++) {
		describe("%d vertices, %d indices, list %d", sizes[i / 2][0], sizes[i / 2][1],
			 i % 2);
		draw_around_hole(sizes[i / 2][0], sizes[i / 2][1], i % 2);
	}
}
