// SPDX-License-Identifier: MIT
/* Where the pixel storage modes put an image (sections 3.6.3 and 4.3.2), small or large. */
#include "lib/arrays.h"
#include "lib/memory.h"
#include "lib/util.h"

#define UNTOUCHED 0xa5

struct layout {
	int width, height, components;
	GLenum format, type;
	GLint swap_bytes, lsb_first, row_length, skip_rows, skip_pixels, alignment;
};

static int below(int limit)
{
	return (int)test_random_below(&rng, limit);
}

static struct layout random_layout(int width, int height, bool bitmap)
{
	static const GLenum types[] = { GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT };
	struct layout layout = { .width = width, .height = height, .components = 3 + below(2) };

	layout.format = bitmap ? GL_STENCIL_INDEX : layout.components == 3 ? GL_RGB : GL_RGBA;
	layout.type = bitmap ? GL_BITMAP : types[below(3)];
	layout.swap_bytes = below(2);
	layout.lsb_first = below(2);
	layout.row_length = below(2) ? 0 : width + 12 + below(below(4) ? 9 : 999);
	layout.skip_rows = below(3);
	layout.skip_pixels = layout.row_length ? below(12) : 0;
	layout.alignment = 1 << below(4);
	return layout;
}

/* @first is GL_PACK_SWAP_BYTES or GL_UNPACK_SWAP_BYTES, which the other five follow. */
static void set_store(GLenum first, const struct layout *l)
{
	const GLint values[] = {
		l->swap_bytes, l->lsb_first, l->row_length, l->skip_rows, l->skip_pixels,
		l->alignment,
	};

	for (int i = 0; i < ARRAY_SIZE(values); i++)
		glPixelStorei(first + i, values[i]);
}

static size_t bit_offset(const struct layout *l, int x, int y)
{
	size_t bits = l->type == GL_BITMAP ? 1 : 8UL * l->components * type_size(l->type);
	size_t row = bits * (l->row_length ? l->row_length : l->width), unit = 8UL * l->alignment;

	return (l->skip_rows + y) * ((row + unit - 1) / unit * unit) + (l->skip_pixels + x) * bits;
}

static size_t image_size(const struct layout *l)
{
	return (bit_offset(l, l->width, l->height - 1) + 7) / 8;
}

static GLubyte *blank_image(const struct layout *l)
{
	return memset(guarded_new(image_size(l)), UNTOUCHED, image_size(l));
}

static GLubyte level_at(int x, int y, int component)
{
	return 7 * x + 31 * y + 90 * component + x / 5 + 1;
}

/* Wider types repeat the byte, which keeps its value. swapped_bytes() tests their order. */
static GLubyte *make_image(const struct layout *l)
{
	GLubyte *image = blank_image(l);

	for (int i = 0; i < l->width * l->height; i++) {
		int x = i % l->width, y = i / l->width;
		size_t bit = bit_offset(l, x, y);
		GLubyte *at = image + bit / 8, mask = l->lsb_first ? 1 << bit % 8 : 128 >> bit % 8;

		if (l->type == GL_BITMAP) {
			*at = level_at(x, y, 0) & 1 ? *at | mask : *at & ~mask;
			continue;
		}
		for (int j = 0, size = type_size(l->type); j < l->components * size; j++)
			at[j] = j / size == 3 ? 255 : level_at(x, y, j / size);
	}
	return image;
}

static void check_round_trip(int width, int height, bool bitmap, bool texture)
{
	struct layout in = random_layout(width, height, bitmap);
	struct layout out = random_layout(width, height, bitmap);
	GLubyte *source, *expected, *actual;

	/* Single precision does not hold all the bits of an unsigned int. */
	if (out.type == GL_UNSIGNED_INT)
		out.type = GL_UNSIGNED_SHORT;
	source = make_image(&in);
	expected = make_image(&out);
	actual = blank_image(&out);
	set_store(GL_UNPACK_SWAP_BYTES, &in);
	set_store(GL_PACK_SWAP_BYTES, &out);

	if (texture) {
		glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, in.format, in.type,
			     source);
		guarded_del(source);
		glGetTexImage(GL_TEXTURE_2D, 0, out.format, out.type, actual);
	} else {
		clear_to(CLEAR);
		glDrawPixels(width, height, in.format, in.type, source);
		guarded_del(source);
		glReadPixels(0, 0, width, height, out.format, out.type, actual);
	}

	for (size_t i = 0, size = image_size(&out); i < size; i++)
		check(actual[i] == expected[i], "byte %zu is %#x, not %#x", i, actual[i],
		      expected[i]);
	guarded_del(expected);
	guarded_del(actual);
}

GL_TEST(through_the_window)
{
	for (int round = 0; round < 60; round++) {
		int width = 1 + below(40);

		describe("round %d", round);
		check_round_trip(width, 1 + below(20), round % 2, false);
	}
}

GL_TEST(through_a_texture)
{
	for (int round = 0; round < 40; round++) {
		int width = round % 8 ? 1 << below(5) : 256;

		describe("round %d", round);
		check_round_trip(width, round % 8 ? 4 : 256, false, true);
	}
	check(get_counter(GL_IN_PLACE_BYTES_VGX) > 0, "no large image was moved in place");
}

GL_TEST(swapped_bytes)
{
	GLushort pixel[] = { 0x00ff, 0x0000, 0x0080, 0xffff };

	glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
	glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_SHORT, pixel);
	check_equal(pixel_at(0, 0), 0xfe0080ff);

	glPixelStorei(GL_PACK_SWAP_BYTES, GL_TRUE);
	glReadPixels(0, 0, 1, 1, GL_ALPHA, GL_FLOAT, pixel);
	check(pixel[0] == 0x803f && pixel[1] == 0, "1.0 is %#x %#x", pixel[0], pixel[1]);
}

GL_TEST(a_read_that_leaves_the_window)
{
	GLubyte (*pixels)[80] = scratch(80UL * 80);

	clear_to(RED);
	glReadPixels(-8, -3, 80, 80, GL_RED, GL_UNSIGNED_BYTE, pixels);
	for (int y = 3; y < 3 + WINDOW_SIZE; y++)
		check(pixels[y][8] == 255 && pixels[y][7 + WINDOW_SIZE] == 255, "row %d", y);
}

GL_TEST(bitmaps_and_the_stipple_follow_the_storage_modes)
{
	use_window_space();
	for (int round = 0; round < 20; round++) {
		struct layout in = random_layout(32, 32, true), out = random_layout(32, 32, true);
		GLubyte *source = make_image(&in), *expected = make_image(&out);
		GLubyte *actual = blank_image(&out);

		describe("round %d", round);
		set_store(GL_UNPACK_SWAP_BYTES, &in);
		set_store(GL_PACK_SWAP_BYTES, &out);
		glPolygonStipple(source);
		glGetPolygonStipple(actual);
		check(!memcmp(actual, expected, image_size(&out)), "the stipple changed");

		/* The stippled square covers exactly what the bitmap drew. */
		set_store(GL_PACK_SWAP_BYTES, &(struct layout){ .alignment = 1 });
		clear_to(CLEAR);
		glBitmap(32, 32, 0, 0, 0, 0, source);
		check_equal(pixel_at(0, 0), WHITE);
		check_equal(pixel_at(1, 0), CLEAR);
		glPushAttrib(GL_ALL_ATTRIB_BITS);
		glEnable(GL_POLYGON_STIPPLE);
		glEnable(GL_COLOR_LOGIC_OP);
		glLogicOp(GL_XOR);
		glRecti(0, 0, 32, 32);
		glPopAttrib();
		check_equal(count_pixels(CLEAR), 4096);

		guarded_del(source);
		guarded_del(expected);
		guarded_del(actual);
	}
}

GL_TEST(pixel_maps_convert_between_types)
{
	GLushort shorts[2];
	GLfloat floats[2];
	GLuint ints[2];

	glPixelMapusv(GL_PIXEL_MAP_I_TO_I, 2, (GLushort[]){ 65535, 3 });
	glGetPixelMapfv(GL_PIXEL_MAP_I_TO_I, floats);
	check_floats(floats, VEC(65535, 3), 2, 0);

	glPixelMapuiv(GL_PIXEL_MAP_I_TO_R, 2, (GLuint[]){ UINT32_MAX, UINT32_MAX / 5 });
	glGetPixelMapusv(GL_PIXEL_MAP_I_TO_R, shorts);
	check(shorts[0] == 65535 && shorts[1] == 13107, "%u and %u", shorts[0], shorts[1]);

	glPixelMapfv(GL_PIXEL_MAP_A_TO_A, 2, VEC(-1, 2));
	glGetPixelMapuiv(GL_PIXEL_MAP_A_TO_A, ints);
	check(ints[0] == 0 && ints[1] == UINT32_MAX, "%u and %u", ints[0], ints[1]);
}
