// SPDX-License-Identifier: MIT
/* Coordinate transformations, clipping and the raster position (sections 2.10 to 2.12). */
#include "lib/feedback.h"

static void check_matrix(const GLfloat *expected)
{
	GLfloat actual[16];

	glGetFloatv(GL_MODELVIEW_MATRIX, actual);
	check_floats(actual, expected, 16, 1e-5);
	glLoadIdentity();
}

GL_TEST(matrix_commands)
{
	glTranslatef(1, 2, 3);
	glScaled(4, 5, 6);
	check_matrix((GLfloat[]){ 4, 0, 0, 0, 0, 5, 0, 0, 0, 0, 6, 0, 1, 2, 3, 1 });

	glScalef(4, 5, 6);
	glTranslated(1, 2, 3);
	check_matrix((GLfloat[]){ 4, 0, 0, 0, 0, 5, 0, 0, 0, 0, 6, 0, 4, 10, 18, 1 });

	/* A third of a turn about the diagonal takes each axis to the next. */
	glRotatef(120, 2, 2, 2);
	check_matrix((GLfloat[]){ 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1 });
	glRotated(90, 0, 0, -1);
	check_matrix((GLfloat[]){ 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1 });

	glFrustum(1, 3, 2, 6, 1, 5);
	check_matrix((GLfloat[]){ 1, 0, 0, 0, 0, 0.5f, 0, 0, 2, 2, -1.5f, -1, 0, 0, -2.5f, 0 });
	glOrtho(1, 3, 2, 6, 1, 5);
	check_matrix((GLfloat[]){ 1, 0, 0, 0, 0, 0.5f, 0, 0, 0, 0, -0.5f, 0, -2, -2, -1.5f, 1 });

	glLoadMatrixd((GLdouble[]){ 2, [5] = 3, [10] = 4, [15] = 1 });
	glMultMatrixf((GLfloat[]){ [1] = 1, [4] = 1, [10] = 1, [12] = 7, [15] = 1 });
	check_matrix((GLfloat[]){ 0, 3, 0, 0, 2, 0, 0, 0, 0, 0, 4, 0, 14, 0, 0, 1 });
}

GL_TEST(viewport_and_depth_range)
{
	glMatrixMode(GL_PROJECTION);
	glFrustum(-1, 1, -1, 1, 1, 3);
	glViewport(-10, 20, 40, 8);
	glDepthRange(0.75, 0.25);
	/* Normalised, this is (0.5, -0.5, 0.5). */
	check_floats(transform_point(1, -1, -2).position, VEC(20, 22, 0.375f, 2), 4, 1e-5);
}

GL_TEST(points_against_the_view_volume)
{
	feedback_begin(16);
	glBegin(GL_POINTS);
	for (int i = 0; i < 12; i++) {
		GLfloat point[4] = { 0, 0, 0, 2 };

		/* The first six lie on a plane, which counts as inside. */
		point[i % 3] = (i % 2 ? -1.0f : 1.0f) * (i < 6 ? 2 : 2.001f);
		glVertex4fv(point);
	}
	glVertex4f(0, 0, 0, -1);
	glEnd();
	feedback_end();
	for (int i = 0; i < 6; i++)
		feedback_point();
	feedback_check_empty();
}

GL_TEST(lines_against_each_plane)
{
	for (int i = 0; i < 12; i++) {
		GLfloat outside[3] = { 0 }, sign = i % 2 ? -1 : 1, size = i % 3 < 2 ? 64 : 1;
		const struct vertex *cut;
		bool leaves = i < 6;

		outside[i % 3] = 4 * sign;
		feedback_begin(2);
		glBegin(GL_LINES);
		for (int end = 0; end < 2; end++) {
			GLfloat out = end == leaves ? 1 : 0;

			glColor4f(out, 1 - out, 0, 1);
			glTexCoord2f(8 * out, 3);
			glVertex3fv(end == leaves ? outside : VEC(0));
		}
		glEnd();
		feedback_end();

		describe("case %d", i);
		cut = &feedback_next().vertices[leaves];
		check_near(cut->position[i % 3], size * (sign + 1) / 2, 1e-4);
		check_floats(cut->color, VEC(0.25f, 0.75f, 0, 1), 4, 1e-5);
		check_floats(cut->texcoord, VEC(2, 3, 0, 1), 4, 1e-5);
	}
}

static void draw_triangle(const GLfloat *a, const GLfloat *b, const GLfloat *c)
{
	const GLfloat *corners[] = { a, b, c };

	glBegin(GL_TRIANGLES);
	for (int i = 0; i < 3; i++) {
		glColor3f(i == 0, i == 1, i == 2);
		glTexCoord3fv(corners[i]);
		glVertex3fv(corners[i]);
	}
	glEnd();
}

static double clipped_area(const GLfloat *a, const GLfloat *b, const GLfloat *c)
{
	feedback_begin(64);
	draw_triangle(a, b, c);
	feedback_end();
	return feedback_area();
}

GL_TEST(polygons_against_the_view_volume)
{
	use_window_space();
	check_near(clipped_area(VEC(-99, -99), VEC(999, -99), VEC(-99, 999)), 4096, 0.05);
	check_near(clipped_area(VEC(54, 0), VEC(74, 0), VEC(54, 20)), 150, 0.01);
	/* Outside, though no one plane has all three corners beyond it. */
	check_near(clipped_area(VEC(-20, 10), VEC(10, -20), VEC(-20, -20)), 0, 0);
	/* The near and far planes leave the band from y = 10 to 20. */
	check_near(clipped_area(VEC(0, 0, -1), VEC(30, 0, -1), VEC(0, 30, 2)), 150, 0.01);
}

/* Attributes are interpolated in clip coordinates, so these still equal the object's. */
GL_TEST(attributes_of_a_polygon_that_passes_the_eye)
{
	int count = 0;

	glMatrixMode(GL_PROJECTION);
	glFrustum(-1, 1, -1, 1, 1, 9);
	feedback_begin(64);
	draw_triangle(VEC(-9, -1, -12), VEC(9, 0, -5), VEC(0, 0.5f, 2));
	feedback_end();

	while (!feedback_is_empty()) {
		struct primitive piece = feedback_next();

		for (const struct vertex *v = piece.vertices; piece.count--; v++, count++) {
			const GLfloat *object = v->texcoord;

			check_near(v->position[3], -object[2], 1e-4);
			check_near(v->position[0], 32 - 32 * object[0] / object[2], 1e-3);
			check_near(v->position[1], 32 - 32 * object[1] / object[2], 1e-3);
			check_near(9 * (v->color[1] - v->color[0]), object[0], 1e-4);
			check_near(v->position[2], 0.5, 0.5001);
		}
	}
	check(count > 3, "the triangle was not clipped");
}

GL_TEST(flat_color_survives_clipping)
{
	glShadeModel(GL_FLAT);
	use_window_space();
	clear_to(CLEAR);
	draw_triangle(VEC(0, 0), VEC(300, 0), VEC(0, 300, 1.5f));
	check_equal(count_pixels(BLUE), 4096);
}

GL_TEST(six_user_planes)
{
	static const GLdouble planes[6][4] = {
		{ 1, 0, 0, -10 }, { -1, 0, 0, 50 }, { 0, 1, 0, -10 }, { 0, -2, 0, 100 },
		{ 1, 1, 0, -30 }, { -1, -1, 0, 90 },
	};
	static const double areas[6] = { 54 * 64, 40 * 64, 40 * 54, 1600, 1550, 1500 };

	use_window_space();
	for (int i = 0; i < 6; i++) {
		glClipPlane(GL_CLIP_PLANE0 + i, planes[i]);
		glEnable(GL_CLIP_PLANE0 + i);
		check_near(clipped_area(VEC(0, 0), VEC(200, 0), VEC(0, 200)), areas[i], 0.05);
	}

	feedback_begin(4);
	draw_point(12, 12, 0);
	draw_point(30, 30, 0);
	feedback_end();
	feedback_check_point(30, 30);
	feedback_check_empty();
}

GL_TEST(user_plane_takes_the_modelview_of_its_time)
{
	GLdouble plane[4];

	use_window_space();
	glTranslatef(20, 0, 0);
	glScalef(2, 1, 1);
	glClipPlane(GL_CLIP_PLANE3, (GLdouble[]){ 1, 0, 0, -5 });
	glEnable(GL_CLIP_PLANE3);
	glLoadIdentity();

	glGetClipPlane(GL_CLIP_PLANE3, plane);
	check_near(plane[0], 0.5, 1e-6);
	check_near(plane[3], -15, 1e-5);
	clear_to(CLEAR);
	glRecti(0, 0, 64, 1);
	check_equal(count_pixels(WHITE), 34);
}

GL_TEST(raster_position)
{
	glMatrixMode(GL_TEXTURE);
	glScalef(2, 2, 2);
	glMatrixMode(GL_PROJECTION);
	glFrustum(-1, 1, -1, 1, 1, 3);
	glMatrixMode(GL_MODELVIEW);
	glTranslatef(0, 0, -2);
	glColor4f(2, 0.5f, -1, 0.25f);
	glTexCoord3f(1, 2, 3);
	glIndexi(9);

	glRasterPos2f(0, 0);
	check_state(GL_CURRENT_RASTER_DISTANCE, 2);
	glRasterPos2f(1, -1);
	check_state(GL_CURRENT_RASTER_POSITION, 48, 16, 0.75f, 2);
	check_state(GL_CURRENT_RASTER_COLOR, 1, 0.5f, 0, 0.25f);
	check_state(GL_CURRENT_RASTER_TEXTURE_COORDS, 2, 4, 6, 1);
	check_state(GL_CURRENT_RASTER_INDEX, 1);

	glBitmap(0, 0, 0, 0, 100, -3.5f, NULL);
	check_state(GL_CURRENT_RASTER_POSITION, 148, 12.5f, 0.75f, 2);
	check_state(GL_CURRENT_RASTER_POSITION_VALID, GL_TRUE);

	glRasterPos2f(3, 0);
	check_state(GL_CURRENT_RASTER_POSITION_VALID, GL_FALSE);
	glRasterPos2f(1, 0);
	check_state(GL_CURRENT_RASTER_POSITION_VALID, GL_TRUE);
	glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){ -1, 0, 0, 0 });
	glEnable(GL_CLIP_PLANE0);
	glRasterPos2f(1, 0);
	check_state(GL_CURRENT_RASTER_POSITION_VALID, GL_FALSE);
}
