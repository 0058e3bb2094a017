// SPDX-License-Identifier: MIT
/* NaN, infinite and huge numbers may draw anything, but must leave the context working. */
#include <float.h>

#include "lib/feedback.h"

static const GLfloat extremes[] = {
	NAN, INFINITY, -INFINITY, FLT_MAX, -FLT_MAX, 1e20f, -3e9f, 70000, FLT_MIN, FLT_TRUE_MIN, 0,
};

/* An extreme number, one time in four. */
static GLfloat wild(void)
{
	if (test_random_below(&rng, 4))
		return test_random_float(&rng, -1.5f, 1.5f);
	return extremes[test_random_below(&rng, ARRAY_SIZE(extremes))];
}

static const GLfloat *wild_values(void)
{
	static GLfloat values[16];

	for (int i = 0; i < ARRAY_SIZE(values); i++)
		values[i] = wild();
	return values;
}

static void draw_wild_primitives(void)
{
	for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++) {
		glBegin(mode);
		for (int i = 0; i < 12; i++) {
			const GLfloat *values = wild_values();

			glColor4fv(values);
			glNormal3fv(values + 4);
			glTexCoord4fv(values + 8);
			(i % 2 ? glVertex4fv : glVertex2fv)(values + 12);
		}
		glEnd();
	}
}

/* Wild draws are scissored to the left half, and must leave the right half blue. */
static void begin_wild_draws(void)
{
	clear_to(BLUE);
	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glScissor(0, 0, WINDOW_SIZE / 2, WINDOW_SIZE);
	glEnable(GL_SCISSOR_TEST);
}

static void end_wild_draws(void)
{
	GLenum error = glGetError();

	check(error == GL_NO_ERROR || error == GL_INVALID_VALUE, "GL error %#x", error);
	glPopAttrib();
	for (int i = 2; i >= 0; i--) {
		glMatrixMode(GL_MODELVIEW + i);
		glLoadIdentity();
	}
	set_color(GREEN);
	glRecti(-1, -1, 0, 1);
	check_equal(count_pixels(GREEN), 2048);
	check_equal(count_pixels(BLUE), 2048);
	check_error(GL_NO_ERROR);
}

static void enable_at_random(void)
{
	static const GLenum caps[] = {
		GL_LIGHTING, GL_LIGHT0, GL_NORMALIZE, GL_COLOR_MATERIAL, GL_TEXTURE_2D, GL_FOG,
		GL_TEXTURE_GEN_S, GL_DEPTH_TEST, GL_BLEND, GL_CULL_FACE, GL_CLIP_PLANE0,
		GL_POINT_SMOOTH, GL_LINE_SMOOTH, GL_POLYGON_SMOOTH, GL_LINE_STIPPLE,
		GL_POLYGON_OFFSET_FILL, GL_POLYGON_OFFSET_LINE,
	};

	for (int i = 0; i < ARRAY_SIZE(caps); i++) {
		if (!test_random_below(&rng, 3))
			glEnable(caps[i]);
	}
	glPolygonMode(GL_BACK, GL_POINT + test_random_below(&rng, 3));
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S,
			test_random_below(&rng, 2) ? GL_CLAMP : GL_REPEAT);
}

static void load_mipmaps(void)
{
	static const GLubyte texels[4 * 4 * 4] = { 1, 2, 3, 4 };

	for (int level = 0; level < 3; level++)
		glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA, 4 >> level, 4 >> level, 0, GL_RGBA,
			     GL_UNSIGNED_BYTE, texels);
}

GL_TEST(vertices)
{
	load_mipmaps();
	for (int round = 0; round < 60; round++) {
		describe("round %d", round);
		begin_wild_draws();
		enable_at_random();
		draw_wild_primitives();
		end_wild_draws();
	}
}

static void set_wild_state(void)
{
	const GLfloat *v = wild_values();

	glPointSize(v[0]);
	glLineWidth(v[1]);
	glPolygonOffset(v[2], v[3]);
	glDepthRange(v[4], v[5]);
	glFogf(GL_FOG_DENSITY, v[6]);
	glMaterialf(GL_FRONT, GL_SHININESS, v[7]);
	glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, v[8]);
	glAlphaFunc(GL_LESS, v[9]);
	glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){ v[10], v[11], v[12], v[13] });
	glLightfv(GL_LIGHT0, GL_POSITION, wild_values());
	glTexGenfv(GL_S, GL_EYE_PLANE, wild_values());
	glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, wild_values());
	glMatrixMode(GL_MODELVIEW + test_random_below(&rng, 3));
	glMultMatrixf(wild_values());
}

GL_TEST(state)
{
	load_mipmaps();
	for (int round = 0; round < 60; round++) {
		describe("round %d", round);
		begin_wild_draws();
		enable_at_random();
		set_wild_state();
		draw_wild_primitives();
		end_wild_draws();
	}
}

GL_TEST(pixel_commands)
{
	static const GLubyte bits[16] = { 0xff, [4] = 0xff };

	for (int round = 0; round < 60; round++) {
		const GLfloat *v = wild_values();

		describe("round %d", round);
		begin_wild_draws();
		glRasterPos2f(-0.5f, v[0]);
		glPixelZoom(v[1], v[2]);
		glPixelTransferf(GL_RED_SCALE, v[3]);
		glPixelTransferf(GL_INDEX_SHIFT, v[4]);
		glPixelTransferf(GL_DEPTH_BIAS, v[5]);
		glBitmap(4, 4, v[6], v[7], v[8], v[9], bits);
		glDrawPixels(2, 2, GL_RGBA, GL_FLOAT, wild_values());
		glDrawPixels(2, 2, GL_COLOR_INDEX, GL_FLOAT, wild_values());
		glDrawPixels(2, 2, GL_DEPTH_COMPONENT, GL_FLOAT, wild_values());
		glCopyPixels(round % 2 ? INT32_MAX : -2, round % 3 ? 3 : INT32_MIN, 8, 8, GL_COLOR);
		end_wild_draws();
	}
}

GL_TEST(viewports_and_scissor_boxes)
{
	static const GLint origins[] = { INT32_MIN, -100000, -4000, 0, 100000, INT32_MAX };

	for (int i = 0; i < ARRAY_SIZE(origins); i++) {
		bool covers = origins[i] != INT32_MIN && origins[i] <= 0;
		GLint viewport[4];

		describe("origin %d", origins[i]);
		begin_wild_draws();
		glViewport(origins[i], origins[i], INT32_MAX, INT32_MAX);
		glGetIntegerv(GL_VIEWPORT, viewport);
		check_equal(viewport[2], get_integer(GL_MAX_VIEWPORT_DIMS));
		draw_wild_primitives();
		end_wild_draws();

		glScissor(origins[i], origins[i], INT32_MAX, INT32_MAX);
		glEnable(GL_SCISSOR_TEST);
		clear_to(RED);
		glDisable(GL_SCISSOR_TEST);
		check_equal(count_pixels(RED), covers ? 4096 : 0);
	}
}

/* Large but finite coordinates still have one right picture. */
GL_TEST(huge_polygons_cover_the_window)
{
	for (int power = 1; power <= 6; power++) {
		GLfloat size = powf(10, (GLfloat)power);

		describe("size %g", size);
		clear_to(CLEAR);
		glRectf(-size, -size, size, size);
		check_equal(count_pixels(WHITE), 4096);
		clear_to(CLEAR);
		glRectf(0, -size, size, size);
		check_equal(count_pixels(WHITE), 2048);
	}
}

GL_TEST(a_bad_vertex_spares_its_neighbours)
{
	use_window_space();
	clear_to(CLEAR);
	glBegin(GL_TRIANGLES);
	for (int i = 0; i < 3; i++) {
		set_color(RED);
		glVertex2f(extremes[i], 70);
		glVertex2f(5, 70);
		glVertex2f(9, 80);
		set_color(GREEN);
		glVertex2i(20 * i, 0);
		glVertex2i(20 * i + 20, 0);
		glVertex2i(20 * i, 20);
	}
	glEnd();
	for (int i = 0; i < 3; i++)
		check_equal(pixel_at(20 * i + 2, 2), GREEN);
}
