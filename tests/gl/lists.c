// SPDX-License-Identifier: MIT
/* Display lists (section 5.4). */
#include "lib/arrays.h"
#include "lib/feedback.h"
#include "lib/grid.h"

static void make_marker_list(GLuint list, GLfloat marker)
{
	glNewList(list, GL_COMPILE);
	glPassThrough(marker);
	glEndList();
}

GL_TEST(names)
{
	GLuint first, second;

	make_marker_list(2, 0);
	check_equal(glGenLists(0), 0);
	first = glGenLists(3);
	second = glGenLists(2);
	check(first && (first > 2 || first + 3 <= 2), "lists from %u take in list 2", first);
	check(second >= first + 3 || second + 2 <= first, "the ranges overlap");

	glDeleteLists(first + 1, 1);
	glDeleteLists(first, 0);
	for (int i = 0; i < 3; i++)
		check_equal(glIsList(first + i), i != 1);

	make_marker_list(UINT32_MAX, 0);
	check(glGenLists(5), "no room is left after the last name was used");
	glDeleteLists(1, INT32_MAX);
	check(!glIsList(2) && !glIsList(0) && glIsList(UINT32_MAX), "wrong lists were deleted");
}

GL_TEST(a_list_is_replaced_at_its_end)
{
	make_marker_list(1, 10);
	feedback_begin(4);
	glNewList(1, GL_COMPILE_AND_EXECUTE);
	check_equal(get_integer(GL_LIST_INDEX), 1);
	check_equal(get_integer(GL_LIST_MODE), GL_COMPILE_AND_EXECUTE);
	glPassThrough(20);
	glCallList(2);
	glEndList();

	/* Callees are looked up when the caller runs. */
	glNewList(2, GL_COMPILE);
	check_equal(glIsList(2), GL_FALSE);
	glPassThrough(30);
	glEndList();
	glCallList(1);
	feedback_end();
	feedback_check_marker(20);
	feedback_check_marker(20);
	feedback_check_marker(30);
	feedback_check_empty();
}

GL_TEST(recursion_stops_at_the_nesting_limit)
{
	GLint limit = get_integer(GL_MAX_LIST_NESTING);

	glNewList(1, GL_COMPILE);
	glPassThrough(1);
	glCallList(1);
	glEndList();
	feedback_begin(limit);
	glCallList(1);
	check_equal(feedback_end(), 2LL * limit);
}

GL_TEST(call_lists_of_each_type)
{
	static const struct {
		GLenum type;
		GLint second;
		union {
			GLbyte bytes[2];
			GLubyte ubytes[8];
			GLshort shorts[2];
			GLushort ushorts[2];
			GLint ints[2];
			GLfloat floats[2];
		} offsets;
	} cases[] = {
		{ GL_BYTE, -5, { .bytes = { 1, -5 } } },
		{ GL_UNSIGNED_BYTE, 200, { .ubytes = { 1, 200 } } },
		{ GL_SHORT, -300, { .shorts = { 1, -300 } } },
		{ GL_UNSIGNED_SHORT, 40000, { .ushorts = { 1, 40000 } } },
		{ GL_INT, -400, { .ints = { 1, -400 } } },
		{ GL_UNSIGNED_INT, 70000, { .ints = { 1, 70000 } } },
		{ GL_FLOAT, 7, { .floats = { 1, 7.9f } } },
		{ GL_2_BYTES, 0x8203, { .ubytes = { 0, 1, 0x82, 3 } } },
		{ GL_3_BYTES, 0x20304, { .ubytes = { 0, 0, 1, 2, 3, 4 } } },
		{ GL_4_BYTES, 0x2030405, { .ubytes = { 0, 0, 0, 1, 2, 3, 4, 5 } } },
	};

	make_marker_list(1001, -1);
	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		describe("type %#x", cases[i].type);
		make_marker_list(1000 + cases[i].second, (GLfloat)i);
		/* The base applies when the list runs. */
		glListBase(0);
		glNewList(1, GL_COMPILE);
		glCallLists(2, cases[i].type, &cases[i].offsets);
		glEndList();
		glListBase(1000);

		feedback_begin(4);
		glCallLists(2, cases[i].type, &cases[i].offsets);
		glCallList(1);
		feedback_end();
		for (int j = 0; j < 4; j++)
			feedback_check_marker(j % 2 ? (GLfloat)i : -1);
	}
}

GL_TEST(errors_come_when_the_list_runs)
{
	glNewList(1, GL_COMPILE);
	glLineWidth(-1);
	glPointSize(3);
	glEndList();
	check_raises(GL_INVALID_VALUE, glCallList(1));
	check_state(GL_POINT_SIZE, 3);

	grid_use(4);
	glNewList(1, GL_COMPILE);
	glDrawArrays(GL_POINTS, 0, 4);
	glEndList();
	glBegin(GL_POINTS);
	glCallList(1);
	glEnd();
	check_error(GL_INVALID_OPERATION);
}

GL_TEST(a_primitive_spans_lists)
{
	use_window_space();
	glNewList(1, GL_COMPILE);
	glBegin(GL_QUADS);
	glVertex2i(0, 0);
	glEndList();
	glNewList(2, GL_COMPILE);
	glVertex2i(10, 0);
	glEndList();
	glNewList(3, GL_COMPILE);
	glVertex2i(0, 20);
	glEnd();
	glEndList();

	feedback_begin(8);
	glCallList(1);
	glCallList(2);
	glVertex2i(10, 20);
	glCallList(3);
	feedback_end();
	check_near(feedback_area(), 200, 1e-3);
}

GL_TEST(current_values_flow_in_and_out)
{
	use_window_space();
	glColor3f(1, 0, 0);
	glNewList(1, GL_COMPILE);
	glBegin(GL_POINTS);
	glVertex2i(1, 1);
	glColor3f(0, 0, 1);
	glVertex2i(2, 2);
	glTexCoord1f(9);
	glEnd();
	glEndList();
	check_state(GL_CURRENT_COLOR, 1, 0, 0, 1);

	glColor3f(0, 1, 0);
	glTranslatef(5, 0, 0);
	feedback_begin(2);
	glCallList(1);
	feedback_end();
	for (int i = 0; i < 2; i++) {
		const struct vertex *vertex = feedback_point();

		check_near(vertex->position[0], 6 + i, 1e-4);
		check_floats(vertex->color, VEC(0, i == 0, i == 1, 1), 4, 0);
		check_near(vertex->texcoord[0], 0, 0);
	}
	check_state(GL_CURRENT_COLOR, 0, 0, 1, 1);
	check_state(GL_CURRENT_TEXTURE_COORDS, 9, 0, 0, 1);
}

GL_TEST(array_draws_keep_the_enables_of_their_time)
{
	grid_use(1);
	glNewList(1, GL_COMPILE);
	glDrawArrays(GL_POINTS, 0, 1);
	use_array(ARRAY_COLOR, 3, GL_FLOAT, 0, VEC(0, 0, 1));
	glDrawArrays(GL_POINTS, 0, 1);
	glEndList();

	glColor3f(0, 1, 0);
	glColorPointer(3, GL_FLOAT, 0, VEC(1, 0, 0));
	feedback_begin(2);
	glCallList(1);
	feedback_end();
	check_floats(feedback_point()->color, VEC(0, 1, 0, 1), 4, 0);
	check_floats(feedback_point()->color, VEC(0, 0, 1, 1), 4, 0);
}

GL_TEST(pixel_store_applies_at_compile_time_and_transfer_later)
{
	GLubyte pixels[] = { 0, 0, 0, 255, 255, 0 };

	use_window_space();
	glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
	glNewList(1, GL_COMPILE);
	glDrawPixels(1, 1, GL_RGB, GL_UNSIGNED_BYTE, pixels);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, pixels);
	glEndList();
	memset(pixels, 0, sizeof(pixels));
	glPixelStorei(GL_UNPACK_SKIP_PIXELS, 7);

	clear_to(CLEAR);
	glPixelTransferf(GL_RED_SCALE, 0);
	glCallList(1);
	glPixelTransferf(GL_RED_SCALE, 1);
	glEnable(GL_TEXTURE_2D);
	glRecti(10, 10, 12, 12);
	check_equal(count_pixels(GREEN), 5);
}

GL_TEST(proxies_are_not_compiled)
{
	GLint width = 0;

	glNewList(1, GL_COMPILE);
	glTexImage1D(GL_PROXY_TEXTURE_1D, 0, GL_RGB, 8, 0, GL_RGB, GL_BYTE, NULL);
	glEndList();
	glGetTexLevelParameteriv(GL_PROXY_TEXTURE_1D, 0, GL_TEXTURE_WIDTH, &width);
	check_equal(width, 8);
}

GL_TEST(deleted_while_the_device_has_yet_to_draw_it)
{
	grid_use(GRID_LARGE);
	clear_to(CLEAR);
	glNewList(1, GL_COMPILE);
	glDrawArrays(GL_POINTS, 0, GRID_LARGE);
	glEndList();
	glCallList(1);
	glDeleteLists(1, 1);

	memset(get_pointer(GL_VERTEX_ARRAY_POINTER), 0x7f, GRID_LARGE * GRID_ELEMENT_SIZE);
	glNewList(1, GL_COMPILE);
	glDrawArrays(GL_POINTS, 0, GRID_LARGE);
	glEndList();
	check_equal(count_pixels(WHITE), GRID_PERIOD);
}
