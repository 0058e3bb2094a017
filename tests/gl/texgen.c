// SPDX-License-Identifier: MIT
/* Generated and transformed texture coordinates (section 2.10.4). */
#include "lib/feedback.h"

static void generate(GLenum coordinate, GLenum mode)
{
	glTexGeni(coordinate, GL_TEXTURE_GEN_MODE, (GLint)mode);
	glEnable(GL_TEXTURE_GEN_S + coordinate - GL_S);
}

GL_TEST(each_coordinate_by_itself)
{
	glTexCoord4i(5, 6, 7, 8);
	glTranslatef(0.25f, 0, 0);
	for (int c = 0; c < 4; c++) {
		GLfloat expected[] = { 5, 6, 7, 8 };

		describe("coordinate %d", c);
		glTexGenfv(GL_S + c, GL_OBJECT_PLANE, VEC(8, 16, 32, (GLfloat)c));
		generate(GL_S + c, GL_OBJECT_LINEAR);
		expected[c] = 4 + 4 - 16 + (GLfloat)c;
		check_floats(transform_point(0.5f, 0.25f, -0.5f).texcoord, expected, 4, 1e-5);
		glDisable(GL_TEXTURE_GEN_S + c);
	}
	check_state(GL_CURRENT_TEXTURE_COORDS, 5, 6, 7, 8);
}

GL_TEST(eye_plane_takes_the_modelview_of_its_time)
{
	GLfloat plane[4];

	glTranslatef(0, 1, 0);
	glScalef(1, 2, 1);
	glTexGeniv(GL_R, GL_EYE_PLANE, (GLint[]){ 1, 4, 0, 3 });
	glGetTexGenfv(GL_R, GL_EYE_PLANE, plane);
	check_floats(plane, VEC(1, 2, 0, 1), 4, 1e-6);

	glLoadIdentity();
	glTranslatef(0.5f, 0, 0);
	generate(GL_R, GL_EYE_LINEAR);
	check_floats(transform_point(0.25f, 0.5f, 0).texcoord, VEC(0, 0, 2.75f, 1), 4, 1e-5);
}

GL_TEST(sphere_map)
{
	generate(GL_S, GL_SPHERE_MAP);
	generate(GL_T, GL_SPHERE_MAP);
	glEnable(GL_NORMALIZE);
	glRotatef(180, 0, 1, 0);

	for (int round = 0; round < 20; round++) {
		float u[3], n[3], r[3], along = 0, m;
		struct vertex vertex;

		for (int c = 0; c < 3; c++) {
			u[c] = test_random_float(&rng, -0.9f, 0.9f);
			n[c] = test_random_float(&rng, -2, 2);
		}
		glNormal3f(-n[0], n[1], -n[2]);
		vertex = transform_point(-u[0], u[1], -u[2]);

		for (int c = 0; c < 3; c++)
			along += u[c] * n[c] / (n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
		for (int c = 0; c < 3; c++)
			r[c] = (u[c] - 2 * along * n[c]) / hypotf(hypotf(u[0], u[1]), u[2]);
		m = 2 * hypotf(hypotf(r[0], r[1]), r[2] + 1);
		check_floats(vertex.texcoord, VEC(r[0] / m + 0.5f, r[1] / m + 0.5f, 0, 1), 4, 1e-3);
	}
}

GL_TEST(texture_matrix_comes_last)
{
	generate(GL_S, GL_OBJECT_LINEAR);
	glMatrixMode(GL_TEXTURE);
	glLoadMatrixf((GLfloat[]){ 1, 2, 3, 4, 5, 6, 7, 8, 0, 0, 0, 0, 1, 1, 1, 1 });
	glTexCoord2f(9, 2);
	check_floats(transform_point(0.5f, 0, 0).texcoord, VEC(11.5f, 14, 16.5f, 19), 4, 1e-5);
	glRasterPos2f(0.5f, 0);
	check_state(GL_CURRENT_RASTER_TEXTURE_COORDS, 11.5f, 14, 16.5f, 19);
}
