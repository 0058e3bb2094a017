// SPDX-License-Identifier: MIT
/* Texture objects and the lives of their images (section 3.8). tests/scenes has the sampling. */
#include "lib/util.h"

static GLint level_parameter(GLenum target, GLint level, GLenum pname)
{
	GLint value = -1;

	glGetTexLevelParameteriv(target, level, pname, &value);
	return value;
}

/* Untextured, it is white. */
static uint32_t drawn_color(void)
{
	glRecti(-1, -1, 1, 1);
	return pixel_at(5, 5);
}

GL_TEST(names)
{
	GLuint names[3];

	glBindTexture(GL_TEXTURE_2D, 2);
	glGenTextures(3, names);
	for (int i = 0; i < 3; i++) {
		check(names[i] && names[i] != 2 && names[i] != names[(i + 1) % 3], "%u", names[i]);
		check_equal(glIsTexture(names[i]), GL_FALSE);
	}

	glBindTexture(GL_TEXTURE_2D, names[1]);
	load_texel(RED);
	check_equal(glIsTexture(names[1]), GL_TRUE);
	glDeleteTextures(3, (GLuint[]){ 0, 999, names[1] });
	check_equal(get_integer(GL_TEXTURE_BINDING_2D), 0);
	check_equal(glIsTexture(names[1]), GL_FALSE);

	glBindTexture(GL_TEXTURE_1D, names[1]);
	check_equal(level_parameter(GL_TEXTURE_1D, 0, GL_TEXTURE_WIDTH), 0);
}

GL_TEST(priorities_and_residence)
{
	static const GLuint names[] = { 0, 1, 2 };
	GLboolean residences[] = { 7, 7 };
	GLfloat priority;

	for (int i = 1; i < 3; i++) {
		glBindTexture(GL_TEXTURE_2D, i);
		load_texel(RED);
	}
	glPrioritizeTextures(3, names, VEC(0.5f, -3, 0.25f));
	for (int i = 0; i < 3; i++) {
		glBindTexture(GL_TEXTURE_2D, i);
		glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_PRIORITY, &priority);
		check_near(priority, VEC(1, 0, 0.25f)[i], 0);
	}
	check_equal(glAreTexturesResident(2, names + 1, residences), GL_TRUE);
	check(residences[0] == 7 && residences[1] == 7, "the residences were written");
}

static void load_level(GLint level, GLenum format, GLsizei width, GLsizei height, GLint border)
{
	static const GLubyte black[6 * 4][4];

	glTexImage2D(GL_TEXTURE_2D, level, (GLint)format, width + 2 * border, height + 2 * border,
		     border, GL_RGBA, GL_UNSIGNED_BYTE, black);
}

GL_TEST(incomplete_textures_are_off)
{
	glEnable(GL_TEXTURE_2D);
	check_equal(drawn_color(), WHITE);
	load_level(0, GL_RGBA, 4, 2, 0);
	load_level(1, GL_RGBA, 2, 1, 0);
	check_equal(drawn_color(), WHITE);
	load_level(2, GL_RGBA, 1, 1, 0);
	check_equal(drawn_color(), CLEAR);

	load_level(1, GL_RGBA, 2, 2, 0);
	check_equal(drawn_color(), WHITE);
	load_level(1, GL_RGBA8, 2, 1, 0);
	check_equal(drawn_color(), WHITE);
	load_level(1, GL_RGBA, 2, 1, 1);
	check_equal(drawn_color(), WHITE);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	check_equal(drawn_color(), CLEAR);
	load_level(0, GL_RGBA, 0, 0, 0);
	check_equal(drawn_color(), WHITE);
}

GL_TEST(two_dimensions_win_over_one)
{
	glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 1, 0, GL_RGB, GL_FLOAT, VEC(0, 0, 1));
	load_texel(RED);
	glEnable(GL_TEXTURE_1D);
	check_equal(drawn_color(), BLUE);
	glEnable(GL_TEXTURE_2D);
	check_equal(drawn_color(), RED);
}

/* No query comes between the draws, so the device runs well behind these changes. */
GL_TEST(each_draw_has_the_image_of_its_time)
{
	use_window_space();
	glEnable(GL_TEXTURE_2D);
	for (int x = 0; x < WINDOW_SIZE; x++) {
		GLubyte texels[4][4] = { { x, 0, 0, 255 } };

		if (x % 4 == 0) {
			glDeleteTextures(1, &(GLuint){ 1 });
			glBindTexture(GL_TEXTURE_2D, 1);
			glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
			glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
		}
		if (x % 4 == 3)
			glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
					texels);
		else
			glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, x % 4 ? 2 : 1, 2, 0, GL_RGBA,
				     GL_UNSIGNED_BYTE, texels);
		glRecti(x, 0, x + 1, 8);
	}
	for (int x = 0; x < WINDOW_SIZE; x++)
		check_equal(pixel_at(x, 4), x << 24 | 0xff);
}

GL_TEST(a_pop_after_the_texture_was_deleted)
{
	glBindTexture(GL_TEXTURE_2D, 1);
	load_texel(RED);
	glEnable(GL_TEXTURE_2D);
	glPushAttrib(GL_TEXTURE_BIT);
	glDeleteTextures(1, &(GLuint){ 1 });
	glPopAttrib();
	check_equal(drawn_color(), WHITE);
}

/* Table 3.8: each internal format has the components of its base format, and no others. */
GL_TEST(internal_formats)
{
	static const struct {
		GLenum first, last;
		const char *components;
	} formats[] = {
		{ 1, 1, "L" }, { 2, 2, "LA" }, { 3, 3, "RGB" }, { 4, 4, "RGBA" },
		{ GL_ALPHA, GL_ALPHA, "A" }, { GL_ALPHA4, GL_ALPHA16, "A" },
		{ GL_LUMINANCE, GL_LUMINANCE, "L" }, { GL_LUMINANCE4, GL_LUMINANCE16, "L" },
		{ GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, "LA" },
		{ GL_LUMINANCE4_ALPHA4, GL_LUMINANCE16_ALPHA16, "LA" },
		{ GL_INTENSITY, GL_INTENSITY16, "I" },
		{ GL_RGB, GL_RGB, "RGB" }, { GL_R3_G3_B2, GL_R3_G3_B2, "RGB" },
		{ GL_RGB4, GL_RGB16, "RGB" },
		{ GL_RGBA, GL_RGBA, "RGBA" }, { GL_RGBA2, GL_RGBA16, "RGBA" },
	};

	for (int i = 0; i < 2 * ARRAY_SIZE(formats); i++) {
		GLenum target = i % 2 ? GL_PROXY_TEXTURE_2D : GL_TEXTURE_2D;

		for (GLint f = (GLint)formats[i / 2].first; f <= (GLint)formats[i / 2].last; f++) {
			describe("format %#x of %#x", f, target);
			glTexImage2D(target, 1, f, 2, 1, 0, GL_RGBA, GL_BYTE, NULL);
			check_equal(level_parameter(target, 1, GL_TEXTURE_INTERNAL_FORMAT), f);
			for (int c = 0; c < 6; c++)
				check_equal(level_parameter(target, 1, GL_TEXTURE_RED_SIZE + c) > 0,
					    !!strchr(formats[i / 2].components, "RGBALI"[c]));
		}
	}
}

GL_TEST(the_largest_texture)
{
	GLint size = get_integer(GL_MAX_TEXTURE_SIZE);

	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, size + 2, size + 2, 1, GL_RGBA, GL_BYTE, NULL);
	glTexSubImage2D(GL_TEXTURE_2D, 0, size - 1, size - 1, 1, 1, GL_RGB, GL_FLOAT, VEC(1, 0, 0));
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
	glEnable(GL_TEXTURE_2D);
	glTexCoord2f(1 - 0.5f / (GLfloat)size, 1 - 0.5f / (GLfloat)size);
	check_equal(drawn_color(), RED);
}

/* The extensions that became part of OpenGL 1.1, under their old names. */
GL_TEST(extension_names)
{
	static const GLubyte bgra[] = { 0, 0, 255, 255 };
	GLboolean resident;
	GLfloat priority;
	GLuint name = 0;

	glGenTexturesEXT(1, &name);
	glBindTextureEXT(GL_TEXTURE_1D, name);
	glPrioritizeTexturesEXT(1, &name, VEC(0.5f));
	glGetTexParameterfv(GL_TEXTURE_1D, GL_TEXTURE_PRIORITY, &priority);
	check(glIsTextureEXT(name) && priority == 0.5f, "no texture of priority 0.5");

	glEnable(GL_TEXTURE_1D);
	clear_to(GREEN);
	glCopyTexImage1DEXT(GL_TEXTURE_1D, 0, GL_RGB, 0, 0, 1, 0);
	check_equal(drawn_color(), GREEN);
	clear_to(BLUE);
	glCopyTexSubImage1DEXT(GL_TEXTURE_1D, 0, 0, 0, 0, 1);
	check_equal(drawn_color(), BLUE);
	glTexSubImage1DEXT(GL_TEXTURE_1D, 0, 0, 1, GL_BGRA_EXT, GL_UNSIGNED_BYTE, bgra);
	check_equal(drawn_color(), RED);
	check(glAreTexturesResidentEXT(1, &name, &resident), "not resident");
	glDeleteTexturesEXT(1, &name);
	check_equal(drawn_color(), WHITE);

	glEnable(GL_TEXTURE_2D);
	clear_to(GREEN);
	glCopyTexImage2DEXT(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 1, 1, 0);
	check_equal(drawn_color(), GREEN);
	clear_to(BLUE);
	glCopyTexSubImage2DEXT(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1);
	check_equal(drawn_color(), BLUE);
	glTexSubImage2DEXT(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_BGR_EXT, GL_UNSIGNED_BYTE, bgra);
	check_equal(drawn_color(), RED);

	/* At the corner, GL_CLAMP would mix in the border colour. */
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE_SGIS);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE_SGIS);
	check_equal(drawn_color(), RED);
}
