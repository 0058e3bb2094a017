// SPDX-License-Identifier: MIT
/* Selection and feedback (sections 5.2 and 5.3). */
#include "lib/feedback.h"
#include "lib/grid.h"
#include "lib/memory.h"

static GLuint *begin_selection(int size)
{
	GLuint *buffer = scratch(size * sizeof(*buffer));

	use_window_space();
	glSelectBuffer(size, buffer);
	check_equal(glRenderMode(GL_SELECT), 0);
	check(get_pointer(GL_SELECTION_BUFFER_POINTER) == buffer, "wrong buffer pointer");
	return buffer;
}

/* Returns the next record. Its names are the decimal digits of @names. */
static const GLuint *check_hit(const GLuint *record, double near, double far, int names)
{
	int actual = 0;

	check_near(record[1] / (double)UINT32_MAX, near, 1e-6);
	check_near(record[2] / (double)UINT32_MAX, far, 1e-6);
	for (GLuint i = 0; i < record[0]; i++)
		actual = 10 * actual + (int)record[3 + i];
	check_equal(actual, names);
	return record + 3 + record[0];
}

static void draw_line(GLfloat from_z, GLfloat to_z)
{
	glBegin(GL_LINES);
	glVertex3f(1, 1, from_z);
	glVertex3f(9, 9, to_z);
	glEnd();
}

GL_TEST(hit_records)
{
	const GLuint *record = begin_selection(32);

	draw_point(5, 5, 0.5f);
	glPushName(1);
	draw_point(-5, 5, 0.5f);
	glPushName(2);
	draw_line(0.75f, 0.5f);
	draw_point(5, 5, 0.25f);
	glLoadName(3);
	draw_line(0.5f, 3);
	glPopName();
	glRasterPos3f(5, 5, 0.125f);
	glInitNames();
	glPushName(4);
	glRecti(-99, -99, 99, 99);
	check_equal(glRenderMode(GL_RENDER), 5);
	check_equal(get_integer(GL_NAME_STACK_DEPTH), 0);

	record = check_hit(record, 0.5, 0.5, 0);
	record = check_hit(record, 0.25, 0.75, 12);
	check_equal(record[2], UINT32_MAX);
	record = check_hit(record, 0.5, 1, 13);
	record = check_hit(record, 0.125, 0.125, 1);
	check_hit(record, 0, 0, 4);
}

GL_TEST(selection_culls_but_ignores_polygon_mode_and_offset)
{
	const GLuint *record = begin_selection(16);

	glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
	glPolygonOffset(0, 100000);
	glEnable(GL_POLYGON_OFFSET_POINT);
	glEnable(GL_CULL_FACE);
	glTranslatef(0, 0, 0.5f);
	glPushName(1);
	glRecti(9, 0, 0, 9);
	glLoadName(2);
	glEdgeFlag(GL_FALSE);
	glRecti(-99, -99, 99, 99);
	glLoadName(3);
	glRasterPos2i(-1, 0);
	check_equal(glRenderMode(GL_RENDER), 1);
	check_hit(record, 0.5, 0.5, 2);
}

GL_TEST(selection_overflow)
{
	const GLuint *buffer = begin_selection(6);

	for (int name = 1; name <= 2; name++) {
		glPushName(name);
		draw_point(1, 1, 0);
	}
	check_equal(glRenderMode(GL_SELECT), -1);
	check_equal(*check_hit(buffer, 0, 0, 1), 2);

	draw_point(1, 1, 1);
	check_equal(glRenderMode(GL_RENDER), 1);
	check_hit(buffer, 1, 1, 0);
}

GL_TEST(many_hits_from_lists_and_arrays)
{
	enum { HITS = 3000 };
	const GLuint *record = begin_selection(4 * HITS);

	grid_use(GRID_LARGE);
	glNewList(1, GL_COMPILE);
	glPushName(0);
	for (int i = 0; i < HITS - 1; i++) {
		glLoadName(i);
		glDrawArrays(GL_POINTS, i, 1);
	}
	glEndList();
	glCallList(1);
	glLoadName(HITS - 1);
	glDrawArrays(GL_POINTS, 0, GRID_LARGE);
	check_equal(glRenderMode(GL_RENDER), HITS);
	for (int i = 0; i < HITS; i++)
		record = check_hit(record, 0, 0, i);
}

GL_TEST(names_and_markers_do_nothing_while_rendering)
{
	glPopName();
	glLoadName(1);
	glPushName(2);
	glPassThrough(3);
	check_equal(get_integer(GL_NAME_STACK_DEPTH), 0);
	feedback_begin(1);
	check_equal(feedback_end(), 0);
}

GL_TEST(neither_mode_writes_fragments)
{
	static const GLubyte ones[4] = { 255, 255, 255, 255 };

	clear_to(BLUE);
	begin_selection(16);
	for (int mode = 0; mode < 2; mode++) {
		glRecti(0, 0, 9, 9);
		glBitmap(1, 1, 0, 0, 0, 0, ones);
		glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, ones);
		clear_to(RED);
		glRenderMode(GL_RENDER);
		check_equal(count_pixels(BLUE), 4096);
		feedback_begin(16);
	}
}

GL_TEST(feedback_types)
{
	static const struct {
		GLenum type;
		int count;
		GLfloat values[13];
	} cases[] = {
		{ GL_2D, 3, { GL_POINT_TOKEN, 5, 6 } },
		{ GL_3D, 4, { GL_POINT_TOKEN, 5, 6, 0.5f } },
		{ GL_3D_COLOR, 8, { GL_POINT_TOKEN, 5, 6, 0.5f, 1, 0, 0.25f, 1 } },
		{ GL_3D_COLOR_TEXTURE, 12,
		  { GL_POINT_TOKEN, 5, 6, 0.5f, 1, 0, 0.25f, 1, 7, 8, 9, 4 } },
		{ GL_4D_COLOR_TEXTURE, 13,
		  { GL_POINT_TOKEN, 5, 6, 0.5f, 2, 1, 0, 0.25f, 1, 7, 8, 9, 4 } },
	};

	use_window_space();
	glColor3f(3, -1, 0.25f);
	glTexCoord4i(7, 8, 9, 4);
	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		/* First with one value too few, which still fills the buffer. */
		for (int size = cases[i].count - 1; size <= cases[i].count; size++) {
			GLfloat *buffer = scratch(size * sizeof(*buffer));
			bool fits = size == cases[i].count;

			describe("type %#x, size %d", cases[i].type, size);
			glFeedbackBuffer(size, cases[i].type, buffer);
			check(get_pointer(GL_FEEDBACK_BUFFER_POINTER) == buffer, "wrong pointer");
			glRenderMode(GL_FEEDBACK);
			glBegin(GL_POINTS);
			glVertex4i(10, 12, 1, 2);
			glEnd();
			check_equal(glRenderMode(GL_RENDER), fits ? size : -1);
			check_floats(buffer, cases[i].values, size, 1e-4);
		}
	}
}

static void draw_pixel_commands(void)
{
	static const GLubyte zeros[4];

	glBitmap(1, 1, 0, 0, 10, 0, zeros);
	glPassThrough(1.5f);
	glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, zeros);
	glCopyPixels(0, 0, 1, 1, GL_COLOR);
}

static void check_pixel_token(GLenum token, GLfloat x)
{
	struct primitive primitive = feedback_next();

	check_equal(primitive.token, token);
	check_floats(primitive.vertices->position, VEC(x, 4, 0.5f, 1), 4, 1e-4);
	check_floats(primitive.vertices->color, VEC(0, 1, 0, 1), 4, 0);
}

GL_TEST(feedback_of_pixel_commands)
{
	use_window_space();
	set_color(GREEN);
	feedback_begin(8);
	glRasterPos3f(3, 4, 0.5f);
	set_color(RED);
	draw_pixel_commands();
	glRasterPos2i(-1, -1);
	draw_pixel_commands();
	feedback_end();

	check_pixel_token(GL_BITMAP_TOKEN, 3);
	feedback_check_marker(1.5f);
	check_pixel_token(GL_DRAW_PIXEL_TOKEN, 13);
	check_pixel_token(GL_COPY_PIXEL_TOKEN, 13);
	feedback_check_marker(1.5f);
	feedback_check_empty();
}

GL_TEST(feedback_ignores_polygon_offset)
{
	glPolygonOffset(1, 100000);
	glEnable(GL_POLYGON_OFFSET_FILL);
	feedback_begin(8);
	glRectf(0, 0, 0.5f, 0.5f);
	feedback_end();
	check_near(feedback_next().vertices->position[2], 0.5, 1e-6);
}
