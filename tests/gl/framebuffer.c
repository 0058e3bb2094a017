// SPDX-License-Identifier: MIT
/* The front, back and accumulation buffers (sections 4.2 and 4.3.2). */
#include "lib/util.h"

static uint32_t color_of(GLenum buffer)
{
	glReadBuffer(buffer);
	return pixel_at(5, 5);
}

GL_TEST(each_draw_buffer)
{
	static const struct {
		GLenum token;
		bool front, back;
	} cases[] = {
		{ GL_NONE, false, false },
		{ GL_FRONT, true, false }, { GL_FRONT_LEFT, true, false },
		{ GL_BACK, false, true }, { GL_BACK_LEFT, false, true },
		{ GL_LEFT, true, true }, { GL_FRONT_AND_BACK, true, true },
	};

	/* Each buffer is blended with its own contents. */
	glBlendFunc(GL_ONE, GL_ONE);
	glEnable(GL_BLEND);
	set_color(GREEN);
	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		describe("buffer %#x", cases[i].token);
		glDrawBuffer(GL_FRONT);
		clear_to(RED);
		glDrawBuffer(GL_BACK);
		clear_to(BLUE);

		glDrawBuffer(cases[i].token);
		glRecti(-1, -1, 1, 1);
		check_equal(color_of(GL_FRONT), RED | cases[i].front * GREEN);
		check_equal(color_of(GL_BACK), BLUE | cases[i].back * GREEN);
		check_equal(color_of(GL_LEFT), color_of(GL_FRONT_LEFT));
	}
}

GL_TEST(copies_come_from_the_read_buffer)
{
	glDrawBuffer(GL_FRONT);
	clear_to(RED);
	glDrawBuffer(GL_BACK);
	clear_to(BLUE);

	glReadBuffer(GL_FRONT);
	glCopyPixels(20, 20, 8, 8, GL_COLOR);
	glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 1, 1, 0);
	glEnable(GL_TEXTURE_2D);
	glRecti(0, 0, 1, 1);
	glReadBuffer(GL_BACK);
	check_equal(count_pixels(RED), 8 * 8 + 32 * 32);
}

static void check_returned(GLfloat scale, const GLfloat *expected)
{
	GLfloat color[4];

	glAccum(GL_RETURN, scale);
	glReadPixels(5, 5, 1, 1, GL_RGBA, GL_FLOAT, color);
	check_floats(color, expected, 4, 1.0 / 255);
}

GL_TEST(accumulation_operations)
{
	check_equal(get_integer(GL_ACCUM_RED_BITS), 16);
	glClearAccum(0.5f, -0.5f, 0.25f, 0.75f);
	glClear(GL_ACCUM_BUFFER_BIT);
	check_returned(1, VEC(0.5f, 0, 0.25f, 0.75f));
	check_returned(-1, VEC(0, 0.5f, 0, 0));
	check_returned(2, VEC(1, 0, 0.5f, 1));

	glAccum(GL_MULT, -0.5f);
	glAccum(GL_ADD, 0.5f);
	check_returned(1, VEC(0.25f, 0.75f, 0.375f, 0.125f));

	clear_to(RED);
	glAccum(GL_ACCUM, 0.25f);
	check_returned(1, VEC(0.5f, 0.75f, 0.375f, 0.375f));

	glDrawBuffer(GL_FRONT);
	clear_to(BLUE);
	glDrawBuffer(GL_BACK);
	glReadBuffer(GL_FRONT);
	glAccum(GL_LOAD, 0.5f);
	glReadBuffer(GL_BACK);
	check_returned(1, VEC(0, 0, 0.5f, 0.5f));
}

GL_TEST(accumulation_keeps_small_shares)
{
	clear_to(0x01408000);
	glClear(GL_ACCUM_BUFFER_BIT);
	for (int i = 0; i < 32; i++)
		glAccum(GL_ACCUM, 1.0f / 32);
	clear_to(CLEAR);
	glAccum(GL_RETURN, 1);
	check_equal(count_pixels(0x01408000), 4096);
}

/* Of the fragment operations, only the scissor box and the colour mask apply. */
GL_TEST(accumulation_and_the_fragment_state)
{
	glClearAccum(1, 1, 1, 1);
	glClear(GL_ACCUM_BUFFER_BIT);
	clear_to(CLEAR);

	glEnable(GL_SCISSOR_TEST);
	glScissor(0, 0, 4, 10);
	glAccum(GL_MULT, 0);
	glScissor(0, 0, 10, 10);
	glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_TRUE);
	glAlphaFunc(GL_NEVER, 0);
	glEnable(GL_ALPHA_TEST);
	glLogicOp(GL_CLEAR);
	glEnable(GL_COLOR_LOGIC_OP);
	glAccum(GL_RETURN, 1);
	check_equal(count_pixels(GREEN), 60);
	check_equal(count_pixels(CLEAR), 4096 - 60);
}
