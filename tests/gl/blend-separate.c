// SPDX-License-Identifier: MIT
/* EXT_blend_func_separate. */
#include "lib/util.h"

static const GLfloat source[4] = { 0.8F, 0.4F, 0.2F, 0.6F };
static const GLfloat destination[4] = { 0.2F, 0.6F, 0.4F, 0.8F };

/* The last is for the source alone. */
static const GLenum factors[] = {
	GL_ZERO, GL_ONE, GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA,
	GL_ONE_MINUS_SRC_ALPHA, GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA, GL_DST_COLOR,
	GL_ONE_MINUS_DST_COLOR, GL_SRC_ALPHA_SATURATE,
};

static GLfloat weight(int factor, int c)
{
	const GLfloat even[] = {
		0, source[c], source[3], destination[3], destination[c],
		c == 3 ? 1 : fminf(source[3], 1 - destination[3]),
	};

	return factor % 2 ? 1 - even[factor / 2] : even[factor / 2];
}

static void check_blended(const int chosen[4])
{
	GLfloat actual[4], expected[4];

	glClearColor(destination[0], destination[1], destination[2], destination[3]);
	glClear(GL_COLOR_BUFFER_BIT);
	glColor4fv(source);
	glRectf(-1, -1, 1, 1);
	glReadPixels(9, 9, 1, 1, GL_RGBA, GL_FLOAT, actual);
	for (int c = 0; c < 4; c++) {
		const int *pair = c < 3 ? chosen : chosen + 2;

		expected[c] = fminf(1, source[c] * weight(pair[0], c) +
				       destination[c] * weight(pair[1], c));
	}
	check_floats(actual, expected, 4, 1.5 / 255);
}

GL_TEST(alpha_has_factors_of_its_own)
{
	glEnable(GL_BLEND);
	for (int round = 0; round < 150; round++) {
		int f[4];

		for (int i = 0; i < 4; i++)
			f[i] = (int)test_random_below(&rng, ARRAY_SIZE(factors) - i % 2);
		describe("factors %d, %d, %d and %d", f[0], f[1], f[2], f[3]);
		glBlendFuncSeparate(factors[f[0]], factors[f[1]], factors[f[2]], factors[f[3]]);
		check_blended(f);
	}
	glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
	check_blended((const int[]){ 4, 5, 4, 5 });
}

static void check_factors(GLenum src, GLenum dst, GLenum src_alpha, GLenum dst_alpha)
{
	check_equal(get_integer(GL_BLEND_SRC), src);
	check_equal(get_integer(GL_BLEND_SRC_RGB_EXT), src);
	check_equal(get_integer(GL_BLEND_DST_RGB_EXT), dst);
	check_equal(get_integer(GL_BLEND_SRC_ALPHA_EXT), src_alpha);
	check_equal(get_integer(GL_BLEND_DST_ALPHA_EXT), dst_alpha);
}

GL_TEST(the_factors_are_state)
{
	PFNGLBLENDFUNCSEPARATEEXTPROC set = (void *)eglGetProcAddress("glBlendFuncSeparateEXT");

	check(strstr((const char *)glGetString(GL_EXTENSIONS), "GL_EXT_blend_func_separate "),
	      "it is not offered");
	glNewList(1, GL_COMPILE);
	set(GL_DST_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA, GL_DST_ALPHA);
	glEndList();
	check_factors(GL_ONE, GL_ZERO, GL_ONE, GL_ZERO);

	glPushAttrib(GL_COLOR_BUFFER_BIT);
	glCallList(1);
	check_raises(GL_INVALID_ENUM, set(GL_ONE, GL_ONE, BAD_ENUM, GL_ONE));
	check_raises(GL_INVALID_ENUM, set(GL_ONE, GL_ONE, GL_ONE, GL_SRC_ALPHA_SATURATE));
	check_factors(GL_DST_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA, GL_DST_ALPHA);
	glPopAttrib();
	check_factors(GL_ONE, GL_ZERO, GL_ONE, GL_ZERO);
}
