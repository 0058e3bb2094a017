// SPDX-License-Identifier: MIT
/* The packed pixel types, by tables 3.8 to 3.11 of OpenGL 1.2. */
#include <byteswap.h>

#include "lib/util.h"

#define PIXELS 8

/* The widths are those of the type's name, from the most significant bits down. */
static const struct packed_type {
	GLenum token;
	int bytes;
	int width[4];
	bool reversed;		/* the first component has the least significant bits */
} types[] = {
	{ GL_UNSIGNED_BYTE_3_3_2, 1, { 3, 3, 2 }, false },
	{ GL_UNSIGNED_BYTE_2_3_3_REV, 1, { 2, 3, 3 }, true },
	{ GL_UNSIGNED_SHORT_5_6_5, 2, { 5, 6, 5 }, false },
	{ GL_UNSIGNED_SHORT_5_6_5_REV, 2, { 5, 6, 5 }, true },
	{ GL_UNSIGNED_SHORT_4_4_4_4, 2, { 4, 4, 4, 4 }, false },
	{ GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, { 4, 4, 4, 4 }, true },
	{ GL_UNSIGNED_SHORT_5_5_5_1, 2, { 5, 5, 5, 1 }, false },
	{ GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, { 1, 5, 5, 5 }, true },
	{ GL_UNSIGNED_INT_8_8_8_8, 4, { 8, 8, 8, 8 }, false },
	{ GL_UNSIGNED_INT_8_8_8_8_REV, 4, { 8, 8, 8, 8 }, true },
	{ GL_UNSIGNED_INT_10_10_10_2, 4, { 10, 10, 10, 2 }, false },
	{ GL_UNSIGNED_INT_2_10_10_10_REV, 4, { 2, 10, 10, 10 }, true },
};

struct packing {
	const struct packed_type *type;
	GLenum format;
	bool swap;
};

static void unpack(struct packing packing, const GLubyte *bytes, GLfloat rgba[4])
{
	const struct packed_type *type = packing.type;
	int fields = type->width[3] ? 4 : 3, shift = 8 * type->bytes;
	uint32_t word = 0;

	memcpy(&word, bytes, type->bytes);
	if (packing.swap)
		word = bswap_32(word) >> (32 - shift);
	rgba[3] = 1;
	for (int field = 0; field < fields; field++) {
		int component = type->reversed ? fields - 1 - field : field;
		uint32_t most = (1U << type->width[field]) - 1;

		if (packing.format == GL_BGRA && component < 3)
			component = 2 - component;
		shift -= type->width[field];
		rgba[component] = (GLfloat)(word >> shift & most) / (GLfloat)most;
	}
}

/* Eight bits a component are kept, so a field of ten may be off by half of such a step. */
static void check_same_colors(struct packing packing, const GLubyte *packed, GLfloat (*colors)[4])
{
	for (size_t i = 0; i < PIXELS; i++) {
		GLfloat expected[4];

		unpack(packing, packed + i * packing.type->bytes, expected);
		check_floats(colors[i], expected, 4, 0.7 / 255);
	}
}

static void try_each_packing(void (*run)(struct packing packing, const GLubyte *pixels))
{
	for (int i = 0; i < 4 * ARRAY_SIZE(types); i++) {
		struct packing packing = { &types[i / 4], i & 1 ? GL_BGRA : GL_RGBA, i & 2 };
		GLuint pixels[PIXELS];

		if (!packing.type->width[3])
			packing.format = GL_RGB;
		describe("type %#x, format %#x, swap %d", packing.type->token, packing.format,
			 packing.swap);
		test_random_fill(&rng, pixels, sizeof(pixels));
		run(packing, (const GLubyte *)pixels);
		check_error(GL_NO_ERROR);
	}
}

static void draw_and_read(struct packing packing, const GLubyte *pixels)
{
	GLfloat colors[PIXELS][4];
	GLuint back[PIXELS];

	glPixelStorei(GL_UNPACK_SWAP_BYTES, packing.swap);
	glDrawPixels(PIXELS, 1, packing.format, packing.type->token, pixels);
	glPixelStorei(GL_PACK_SWAP_BYTES, false);
	glReadPixels(0, 0, PIXELS, 1, GL_RGBA, GL_FLOAT, colors);
	check_same_colors(packing, pixels, colors);

	glPixelStorei(GL_PACK_SWAP_BYTES, packing.swap);
	glReadPixels(0, 0, PIXELS, 1, packing.format, packing.type->token, back);
	check_same_colors(packing, (const GLubyte *)back, colors);
}

GL_TEST(drawn_and_read)
{
	try_each_packing(draw_and_read);
}

static void load_and_get(struct packing packing, const GLubyte *pixels)
{
	GLenum format = packing.format, type = packing.type->token;
	GLfloat colors[PIXELS][4];
	GLuint back[PIXELS];

	/* The second half comes from the second row of a narrow image, by way of a list. */
	glPixelStorei(GL_UNPACK_SWAP_BYTES, packing.swap);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, PIXELS, 1, 0, format, type, NULL);
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, PIXELS / 2, 1, format, type, pixels);
	glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
	glNewList(1, GL_COMPILE);
	glTexSubImage2D(GL_TEXTURE_2D, 0, PIXELS / 2, 0, PIXELS / 2, 1, format, type, pixels);
	glEndList();
	glPixelStorei(GL_UNPACK_SKIP_ROWS, 0);
	glCallList(1);
	glPixelStorei(GL_PACK_SWAP_BYTES, false);
	glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, colors);
	check_same_colors(packing, pixels, colors);

	glPixelStorei(GL_PACK_SWAP_BYTES, packing.swap);
	glGetTexImage(GL_TEXTURE_2D, 0, format, type, back);
	check_same_colors(packing, (const GLubyte *)back, colors);
}

GL_TEST(in_textures)
{
	try_each_packing(load_and_get);
}

GL_TEST(the_format_must_have_as_many_components)
{
	static const GLenum formats[] = {
		GL_RGB, GL_RGBA, GL_BGRA, GL_BGR, GL_RED, GL_LUMINANCE_ALPHA, GL_DEPTH_COMPONENT,
	};
	GLuint pixel = 0;

	for (int i = 0; i < ARRAY_SIZE(types) * ARRAY_SIZE(formats); i++) {
		const struct packed_type *type = &types[i / ARRAY_SIZE(formats)];
		GLenum format = formats[i % ARRAY_SIZE(formats)];
		bool suits = type->width[3] ? format == GL_RGBA || format == GL_BGRA :
					      format == GL_RGB;
		GLenum error = suits ? GL_NO_ERROR : GL_INVALID_OPERATION;

		describe("type %#x, format %#x", type->token, format);
		check_raises(error, glDrawPixels(1, 1, format, type->token, &pixel));
		check_raises(error, glReadPixels(0, 0, 1, 1, format, type->token, &pixel));
	}
}

GL_TEST(the_extensions_are_offered)
{
	const char *extensions = (const char *)glGetString(GL_EXTENSIONS);

	check(strstr(extensions, "GL_EXT_packed_pixels "), "%s", extensions);
	check(strstr(extensions, "GL_APPLE_packed_pixels "), "%s", extensions);
}
