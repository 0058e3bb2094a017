// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <string.h>

#include "lib.h"

static void expect_no_link(const char *source, const char *cause)
{
	char log[512];
	bool linked;

	glGetProgramInfoLog(use_fragment_shader(source, &linked), sizeof(log), NULL, log);
	assert_false(linked);
	if (!strstr(log, cause))
		fail_msg("the log says \"%s\"", log);
}

static void an_array_past_the_limit_fails_to_link(void **state)
{
	expect_no_link("varying vec2 place; void main() { vec4 a[1025];"
		       "a[int(place.x)] = place.xyxy; gl_FragColor = a[int(place.y)]; }",
		       "vgx: the fragment shader indexes arrays of 4100 values, and the limit is 4096");
}

static void nesting_past_the_limit_fails_to_link(void **state)
{
	char source[8192], *end = source;

	end += sprintf(end, "varying vec2 place; void main() { vec2 v = place;");
	for (int i = 0; i < 80; i++)
		end += sprintf(end, "if (v.x < %d.0) { v = sin(v.yx);", i);
	for (int i = 0; i < 80; i++)
		end += sprintf(end, "v = cos(v); }");
	sprintf(end, "gl_FragColor = v.xyxy; }");
	expect_no_link(source, "nests control flow more than 64 deep");
}

static void an_endless_shader_loses_only_its_own_context(void **state)
{
	static const EGLint robust[] = {
		EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET, EGL_NONE
	};
	struct test_context *bystander = *state, guilty = *bystander;
	bool linked;

	clear_to(GREEN);
	guilty.context = eglCreateContext(guilty.display, guilty.config, EGL_NO_CONTEXT, robust);
	guilty.surface = EGL_NO_SURFACE;
	test_context_bind(&guilty);
	draw_to(new_texture(SIDE, SIDE, NULL), SIDE, SIDE);
	use_fragment_shader("varying vec2 place; void main() { float x = place.x;"
			    "while (x < 2.0) x = sin(x); gl_FragColor = vec4(x); }", &linked);
	assert_true(linked);
	assert_int_equal(glGetGraphicsResetStatusARB(), GL_NO_ERROR);
	draw_everywhere();
	glFinish();
	assert_int_equal(glGetGraphicsResetStatusARB(), GL_GUILTY_CONTEXT_RESET);

	test_context_bind(bystander);
	eglDestroyContext(guilty.display, guilty.context);
	assert_int_equal(pixel_at(0, 0), GREEN);
	clear_to(BLUE);
	assert_int_equal(pixel_at(0, 0), BLUE);
}

static void the_largest_target_is_drawn_to_its_corner(void **state)
{
	draw_to(new_texture(8192, 8192, NULL), 8192, 8192);
	clear_to(RED);
	glColor3f(0, 1, 0);
	glRectf(1 - 2.0f / 8192, 1 - 2.0f / 8192, 1, 1);
	assert_int_equal(pixel_at(8191, 8191), GREEN);
	assert_int_equal(pixel_at(8190, 8191), RED);
	assert_int_equal(pixel_at(8191, 8190), RED);
}

int run_limit_tests(void)
{
	const struct CMUnitTest tests[] = {
		GL_TEST(an_array_past_the_limit_fails_to_link),
		GL_TEST(nesting_past_the_limit_fails_to_link),
		GL_TEST(an_endless_shader_loses_only_its_own_context),
		GL_TEST(the_largest_target_is_drawn_to_its_corner),
	};

	return cmocka_run_group_tests_name("limits", tests, NULL, NULL);
}
