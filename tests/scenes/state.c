// SPDX-License-Identifier: MIT
/* Random state, but for textures and pixel transfer. */
#include "scene.h"

void vary_view(void)
{
	glMatrixMode(GL_PROJECTION);
	glLoadIdentity();
	if (chance(70))
		glFrustum(-0.5, 0.5, -0.4, 0.4, uniform(0.8f, 1.5f), uniform(3.5f, 9));
	else
		glOrtho(-1.2, 1.2, -1, 1, 1.7, 4.5);
	glMatrixMode(GL_MODELVIEW);
	glLoadIdentity();
	glTranslatef(uniform(-0.3f, 0.3f), uniform(-0.3f, 0.3f), uniform(-3, -2));
	glRotatef(uniform(0, 360), uniform(-1, 1), uniform(-1, 1), uniform(0.5f, 1));
	glScalef(uniform(0.7f, 1.4f), uniform(0.7f, 1.4f), uniform(0.7f, 1.4f));
	if (chance(25))
		glViewport(roll(-20, 20), roll(-20, 20), roll(100, 180), roll(80, 140));
	if (chance(25))
		glDepthRange(uniform(0, 0.4f), uniform(0.5f, 1));
	glShadeModel(chance(25) ? GL_FLAT : GL_SMOOTH);
	maybe_enable(GL_DEPTH_TEST, 70);
}

void vary_clip_planes(void)
{
	for (int i = 0; i < 6; i++) {
		GLdouble plane[4];

		for (int c = 0; c < 3; c++)
			plane[c] = uniform(-1, 1);
		plane[3] = uniform(0.1f, 0.8f);
		glClipPlane(GL_CLIP_PLANE0 + i, plane);
		maybe_enable(GL_CLIP_PLANE0 + i, 40);
	}
}

static void vary_light(GLenum light)
{
	GLfloat position[4] = { 0, 0, 0, 0 };
	GLfloat direction[3];

	for (int i = 0; i < 3; i++) {
		position[i] = uniform(-3, 3);
		direction[i] = uniform(-0.5f, 0.5f) - position[i];
	}
	position[3] = chance(60);
	glLightfv(light, GL_POSITION, position);
	glLightfv(light, GL_AMBIENT, uniform4(0, 0.1f));
	glLightfv(light, GL_DIFFUSE, uniform4(0, 0.8f));
	glLightfv(light, GL_SPECULAR, uniform4(0, 0.8f));
	glLightfv(light, GL_SPOT_DIRECTION, direction);
	glLightf(light, GL_SPOT_CUTOFF, position[3] && chance(40) ? uniform(15, 80) : 180);
	glLightf(light, GL_SPOT_EXPONENT, uniform(0, 10));
	glLightf(light, GL_CONSTANT_ATTENUATION, uniform(0.5f, 1));
	glLightf(light, GL_LINEAR_ATTENUATION, uniform(0, 0.2f));
	glLightf(light, GL_QUADRATIC_ATTENUATION, uniform(0, 0.05f));
	maybe_enable(light, light == GL_LIGHT0 ? 100 : 30);
}

/*
 * When the colour sets a reflectance of back faces, Mesa 22.3 works out only the red of its
 * product with a light, and takes green and blue from a register. That holds the right values
 * only if the front has just used it for the same product.
 */
static void vary_color_material(bool two_sided)
{
	GLenum term = PICK(GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION,
			   GL_AMBIENT_AND_DIFFUSE);
	GLenum face = PICK(GL_FRONT, GL_BACK, GL_FRONT_AND_BACK);

	if (two_sided && face == GL_BACK && term != GL_EMISSION)
		face = GL_FRONT_AND_BACK;
	glColorMaterial(face, term);
	maybe_enable(GL_COLOR_MATERIAL, 50);
}

void vary_lighting(void)
{
	bool two_sided;

	glEnable(GL_LIGHTING);
	glDisable(GL_COLOR_MATERIAL);
	for (GLenum light = GL_LIGHT0; light <= GL_LIGHT7; light++)
		vary_light(light);
	for (GLenum face = GL_FRONT; face <= GL_BACK; face++) {
		glMaterialfv(face, GL_AMBIENT, uniform4(0, 1));
		glMaterialfv(face, GL_DIFFUSE, uniform4(0, 1));
		glMaterialfv(face, GL_SPECULAR, uniform4(0, 1));
		glMaterialfv(face, GL_EMISSION, uniform4(0, 0.2f));
		glMaterialf(face, GL_SHININESS, uniform(1, 60));
	}
	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, uniform4(0, 0.4f));
	glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, chance(50));
	two_sided = chance(50);
	glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, two_sided);
	vary_color_material(two_sided);
	maybe_enable(GL_NORMALIZE, 60);
}

void vary_polygons(void)
{
	GLubyte stipple[128];

	for (size_t i = 0; i < sizeof(stipple); i++)
		stipple[i] = roll(0, 255);
	glPolygonStipple(stipple);
	maybe_enable(GL_POLYGON_STIPPLE, 20);
	glFrontFace(PICK(GL_CW, GL_CCW));
	glCullFace(PICK(GL_FRONT, GL_BACK));
	maybe_enable(GL_CULL_FACE, 30);
	glPolygonOffset(uniform(-3, 3), uniform(-1000, 1000));
	maybe_enable(GL_POLYGON_OFFSET_FILL, 30);
}

void vary_lines_and_points(void)
{
	glLineWidth(chance(50) ? 1 : (float)roll(2, 7));
	glPointSize(chance(30) ? 1 : (float)roll(2, 12));
}

void vary_fog(void)
{
	glEnable(GL_FOG);
	glFogi(GL_FOG_MODE, (GLint)PICK(GL_LINEAR, GL_EXP, GL_EXP2));
	glFogf(GL_FOG_DENSITY, uniform(0.05f, 0.7f));
	glFogf(GL_FOG_START, uniform(0, 2.2f));
	glFogf(GL_FOG_END, uniform(2.8f, 6));
	glFogfv(GL_FOG_COLOR, uniform4(0, 1));
}

static GLenum any_function(void)
{
	return chance(3) ? GL_NEVER : roll(GL_LESS, GL_ALWAYS);
}

static GLenum any_stencil_op(void)
{
	return PICK(GL_KEEP, GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR, GL_INVERT);
}

void vary_tests(void)
{
	/* Interpolated values are equal only by the luck of rounding. */
	glAlphaFunc(PICK(GL_LESS, GL_LEQUAL, GL_GREATER, GL_GEQUAL, GL_ALWAYS),
		    uniform(0.2f, 0.8f));
	maybe_enable(GL_ALPHA_TEST, 30);
	glDepthFunc(any_function());
	glDepthMask(chance(80));
	maybe_enable(GL_DEPTH_TEST, 60);
	glStencilFunc(any_function(), roll(0, 255), chance(50) ? 255 : roll(0, 255));
	glStencilOp(any_stencil_op(), any_stencil_op(), any_stencil_op());
	maybe_enable(GL_STENCIL_TEST, 60);
}

void vary_blending(void)
{
	GLenum source = PICK(GL_ZERO, GL_ONE, GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_SRC_ALPHA,
			     GL_ONE_MINUS_SRC_ALPHA, GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA,
			     GL_SRC_ALPHA_SATURATE);
	GLenum destination = PICK(GL_ZERO, GL_ONE, GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR,
				  GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_DST_ALPHA,
				  GL_ONE_MINUS_DST_ALPHA);

	if (chance(25))
		glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
	else
		glBlendFunc(source, destination);
	glEnable(GL_BLEND);
}

void vary_scissor_and_masks(void)
{
	glScissor(roll(-10, 50), roll(-10, 40), roll(50, 150), roll(40, 110));
	maybe_enable(GL_SCISSOR_TEST, 30);
	glColorMask(chance(90), chance(90), chance(90), chance(90));
	glStencilMask(chance(60) ? 255 : roll(0, 255));
}
