// SPDX-License-Identifier: GPL-2.0-or-later
/* Pixel rectangles and bitmaps, against sections 3.6, 3.7 and 4.3. */
#include "canvas.h"

/* Wider than the engine takes at once. */
#define WIDTH 300
#define HEIGHT 3
#define BYTES (HEIGHT * (16 * WIDTH + 8))

static const char *const elements[] = {
	[VGX_IMAGE_RED] = "r", [VGX_IMAGE_GREEN] = "g", [VGX_IMAGE_BLUE] = "b",
	[VGX_IMAGE_ALPHA] = "a", [VGX_IMAGE_RGB] = "rgb", [VGX_IMAGE_RGBA] = "rgba",
	[VGX_IMAGE_LUMINANCE] = "l", [VGX_IMAGE_LUMINANCE_ALPHA] = "la",
	[VGX_IMAGE_BGR] = "bgr", [VGX_IMAGE_BGRA] = "bgra",
};

static uint8_t bytes[BYTES];
static uint64_t memory;
static uint32_t before[SIDE][SIDE];

/* An image in @memory, with a gap between rows that run up or down. */
static struct vgx_image place_image(int format, int type)
{
	int64_t row = WIDTH * (int64_t)strlen(elements[format]) * vgx_type_size(type);
	int64_t stride = row + (roll(0, 3) ? 4 : 1);
	struct vgx_image image = {
		memory, stride, WIDTH, HEIGHT, format, type,
		roll(0, 1) * VGX_IMAGE_SWAP_BYTES, 0, 0,
	};

	if (roll(0, 1)) {
		image.address += (HEIGHT - 1) * stride;
		image.stride = -stride;
	}
	return image;
}

static uint8_t *element_at(const struct vgx_image *image, int pixel, size_t e)
{
	size_t index = pixel % WIDTH * strlen(elements[image->format]) + e;

	return bytes + (image->address - memory + pixel / WIDTH * image->stride) +
	       index * vgx_type_size(image->type);
}

static double range_of(int type)
{
	return type == VGX_TYPE_FLOAT ? 1 << 23 : ldexp(1, 8 * (int)vgx_type_size(type)) - 1;
}

/* Table 2.6. */
static double component(const struct vgx_image *image, const uint8_t *p)
{
	uint32_t size = vgx_type_size(image->type), bits = 0;
	double range = range_of(image->type);
	float single;

	for (uint32_t i = 0; i < size; i++)
		bits |= (uint32_t)p[image->flags ? size - 1 - i : i] << 8 * i;
	memcpy(&single, &bits, sizeof(single));
	if (image->type == VGX_TYPE_FLOAT)
		return single;
	if (image->type % 2)
		return bits / range;
	return (2 * (bits > range / 2 ? bits - range - 1 : bits) + 1) / range;
}

static void every_format_and_type_unpacks(void **state)
{
	uint64_t surface = random_surface(WIDTH + 9, HEIGHT + 40);

	memory = rig_alloc(rig, BYTES, 0);
	for (int n = 0; n < 10 * 7 * 2; n++) {
		struct vgx_image image = place_image(VGX_IMAGE_RED + n % 10, n / 10 % 7);
		const char *names = elements[image.format];
		float scale = n < 70 ? 1 : -0.75f, bias = n < 70 ? 0 : 0.625f;

		test_random_fill(&dice, bytes, BYTES);
		rig_write(rig, memory, bytes, BYTES);
		SET(pixel.scale, scale, scale, scale, scale, 1);
		SET(pixel.bias, bias, bias, bias, bias, 0);
		PACKET(VGX_OP_TEX_IMAGE, 0, vgx_pkt_tex_image,
		       { surface, WIDTH + 9, HEIGHT + 40, 5, 30, VGX_BASE_RGBA, 0 }, image);
		run();
		for (int i = 0; i < WIDTH * HEIGHT; i++) {
			double want[4] = { 0, 0, 0, 1 };

			for (int c = 0; c < 4; c++) {
				const char *at = strchr(names, c < 3 && *names == 'l' ? 'l' :
											"rgba"[c]);

				if (at)
					want[c] = component(&image,
							    element_at(&image, i, at - names));
				want[c] = want[c] * scale + bias;
			}
			check_color(*rig_pixel(rig, surface, WIDTH + 9, 5 + i % WIDTH,
					       30 + i / WIDTH), want, 0.51);
		}
	}
}

/* Checks one pixel of an image, and then erases it. */
static void check_packed(const struct vgx_image *image, int i, uint32_t pixel, double scale)
{
	const char *names = elements[image->format];

	for (size_t e = 0; names[e]; e++) {
		uint8_t *p = element_at(image, i, e);
		double want = 0;

		for (int c = 0; c < 4; c++) {
			if (names[e] == "rgba"[c] || (names[e] == 'l' && c < 3))
				want += channel(pixel, c) * scale;
		}
		assert_true(fabs(component(image, p) - clamp01(want)) <=
			    (image->type % 2 ? 0.501 : 1.001) / range_of(image->type));
		memset(p, 0xa5, vgx_type_size(image->type));
	}
}

static void every_format_and_type_packs(void **state)
{
	uint64_t surface = random_surface(WIDTH - 10, 40);

	memory = rig_alloc(rig, BYTES, 0);
	for (int n = 0; n < 10 * 7 * 2; n++) {
		struct vgx_image image = place_image(VGX_IMAGE_RED + n % 10, n / 10 % 7);
		float scale = n < 70 ? 1 : 0.375f;
		bool has_alpha = roll(0, 1);

		memset(bytes, 0xa5, BYTES);
		rig_write(rig, memory, bytes, BYTES);
		SET(framebuffer.read, WIDTH - 10, 40, has_alpha, .color[0] = surface);
		SET(pixel.scale, scale, scale, scale, scale, 1);
		/* The image sticks out on the left, on the right and at the top. */
		PACKET(VGX_OP_READ_PIXELS, 0, vgx_pkt_read_pixels, image, -3, 38);
		run();
		rig_read(rig, memory, bytes, BYTES);
		for (int i = 0; i < 2 * WIDTH; i++) {
			int x = i % WIDTH - 3, y = 38 + i / WIDTH;

			if (x >= 0 && x < WIDTH - 10)
				check_packed(&image, i, (has_alpha ? 0 : 0xff000000) |
					     *rig_pixel(rig, surface, WIDTH - 10, x, y), scale);
		}
		for (int i = 0; i < BYTES; i++)
			assert_int_equal(bytes[i], 0xa5);
	}
}

static struct vgx_image row_of(uint64_t address, uint32_t width, int format, int type)
{
	return (struct vgx_image){ address, 0, width, 1, format, type, 0, 0, 0 };
}

static uint32_t word_at(uint64_t address)
{
	uint32_t word;

	rig_read(rig, address, &word, sizeof(word));
	return word;
}

static void textures_read_back_by_base_format(void **state)
{
	static const uint32_t want[] = {
		0x44000000, 0xff332211, 0x44332211, 0xff000011, 0x44000011, 0xff000011,
	};
	uint64_t surface = random_surface(8, 8), out = rig_alloc(rig, 12, 0);

	*color_at(9, 40) = 0x44332211;
	for (uint32_t base = 0; base < ARRAY_SIZE(want); base++) {
		struct vgx_surface_at at = { surface, 8, 8, 3, 2, base, 0 };

		PACKET(VGX_OP_COPY_TEX_IMAGE, 0, vgx_pkt_copy_tex_image,
		       { surface, 8, 8, 1, 1, base, 0 }, { 7, 39, 4, 4 });
		PACKET(VGX_OP_READ_SURFACE, 0, vgx_pkt_tex_image, at,
		       row_of(out, 1, VGX_IMAGE_RGBA, VGX_TYPE_UBYTE));
		PACKET(VGX_OP_READ_SURFACE, 0, vgx_pkt_tex_image, at,
		       row_of(out + 4, 1, VGX_IMAGE_BGRA, VGX_TYPE_UBYTE));
		PACKET(VGX_OP_READ_SURFACE, 0, vgx_pkt_tex_image, at,
		       row_of(out + 8, 1, VGX_IMAGE_LUMINANCE, VGX_TYPE_UBYTE));
		run();
		assert_int_equal(word_at(out), want[base]);
		assert_int_equal(word_at(out + 4),
				 __builtin_bswap32(want[base]) >> 8 | (want[base] & 0xff000000));
		assert_int_equal(word_at(out + 8), want[base] & 0xff);
	}
}

static void set_maps(void)
{
	static float maps[VGX_PIXEL_MAPS][VGX_MAX_PIXEL_MAP];

	for (int map = 0; map < VGX_PIXEL_MAPS; map++) {
		for (int i = 0; i < VGX_MAX_PIXEL_MAP; i++)
			maps[map][i] = (float)(16 * map + i) / (map > 1 ? 255 : 1);
	}
	SET(pixel.maps, rig_upload(rig, maps, sizeof(maps)));
	SET(pixel.map_size, 1, 16, 2, 4, 8, 0, 3, 5, 6, 11);
}

static void draw_row(const void *data, size_t size, uint32_t width, int format, int type)
{
	struct vgx_image image = row_of(rig_upload(rig, data, size), width, format, type);

	rig_emit(rig, VGX_OP_DRAW_PIXELS, 0, &image, sizeof(image));
	run();
}

static void indices_and_colors_pass_through_the_maps(void **state)
{
	set_maps();
	SET(pixel.index_shift, -1);
	SET(pixel.index_offset, 3);
	/* 13 becomes 9, and -7 becomes -1. */
	draw_row((int16_t[]){ 13, -7 }, 4, 2, VGX_IMAGE_COLOR_INDEX, VGX_TYPE_SHORT);
	assert_int_equal(*color_at(0, 0), 0x00413121);
	assert_int_equal(*color_at(1, 0), 0x00473321);
	SET(pixel.index_shift, 2);
	draw_row((uint8_t[]){ 0x40 }, 1, 2, VGX_IMAGE_COLOR_INDEX, VGX_TYPE_BITMAP);
	assert_int_equal(*color_at(0, 0), 0x00433321);
	assert_int_equal(*color_at(1, 0), 0x00473321);

	SET(pixel.flags, VGX_PIXEL_MAP_COLOR | VGX_PIXEL_MAP_STENCIL);
	draw_row((float[]){ 0.3f, 0.6f, 7, 0.44f }, 16, 1, VGX_IMAGE_RGBA, VGX_TYPE_FLOAT);
	assert_int_equal(*color_at(0, 0), 0x94857261);

	SET(fragment.stencil_write_mask, 0x1e);
	*depth_stencil_at(0, 0) = 0x123456e0;
	draw_row((float[]){ 5.25f }, 4, 1, VGX_IMAGE_STENCIL, VGX_TYPE_FLOAT);
	assert_int_equal(*depth_stencil_at(0, 0), 0x123456e0 | (16 + (21 + 3) % 16));
}

static void copies_pass_through_the_transfer(void **state)
{
	uint64_t surface = random_surface(40, 40);

	SET(pixel, .flags = VGX_PIXEL_MAP_STENCIL, .index_shift = 1, .index_offset = 1,
	    .scale = { 2, 1, 0, 0.5f, 0.5f }, .bias = { 0, 0, 1, 0, 0.25f }, .zoom = { 1, 1 });
	set_maps();
	SET(fragment.flags, VGX_FRAGMENT_DEPTH_TEST | VGX_FRAGMENT_DEPTH_WRITE);
	SET(fragment.depth_func, VGX_ALWAYS);
	*color_at(60, 70) = 0x40302010;
	*depth_stencil_at(60, 70) = 0x00000003;
	PACKET(VGX_OP_COPY_TEX_IMAGE, 0, vgx_pkt_copy_tex_image,
	       { surface, 40, 40, 0, 0, VGX_BASE_RGBA, 0 }, { 25, 33, 40, 40 });
	PACKET(VGX_OP_COPY_PIXELS, VGX_IMAGE_DEPTH, vgx_rect, 60, 70, 1, 1);
	PACKET(VGX_OP_COPY_PIXELS, VGX_IMAGE_STENCIL, vgx_rect, 60, 70, 1, 1);
	raster_position(1, 0);
	PACKET(VGX_OP_COPY_PIXELS, VGX_IMAGE_RGBA, vgx_rect, 60, 70, 1, 1);
	run();
	assert_int_equal(*rig_pixel(rig, surface, 40, 35, 37), 0x20ff2020);
	assert_int_equal(*color_at(1, 0), 0x20ff2020);
	assert_int_equal(*depth_stencil_at(0, 0), 0x40000000 | (16 + 3 * 2 + 1));
}

static void stencil_values_are_masked_by_type(void **state)
{
	static const int types[] = { VGX_TYPE_BYTE, VGX_TYPE_USHORT, VGX_TYPE_FLOAT };
	uint64_t out = rig_alloc(rig, 16, 0);
	struct vgx_image bits = row_of(out + 12, 2, VGX_IMAGE_STENCIL, VGX_TYPE_BITMAP);

	*depth_stencil_at(0, 0) = 0xabcdefc8;
	*depth_stencil_at(1, 0) = 0xabcdefc9;
	rig_write(rig, out + 12, &(uint32_t){ 0x7ffe }, 4);
	SET(pixel.index_offset, 0x101);
	for (int i = 0; i < 3; i++)
		PACKET(VGX_OP_READ_PIXELS, 0, vgx_pkt_read_pixels,
		       row_of(out + 4ULL * i, 1, VGX_IMAGE_STENCIL, types[i]), 0, 0);
	bits.first_bit = 7;
	PACKET(VGX_OP_READ_PIXELS, 0, vgx_pkt_read_pixels, bits, 0, 0);
	run();
	assert_int_equal(word_at(out), 0x49);
	assert_int_equal(word_at(out + 4), 0x1c9);
	assert_int_equal(word_at(out + 8), 0x43e48000);	/* 457.0f */
	assert_int_equal(word_at(out + 12), 0x7fff);
}

static void depths_survive_a_round_trip(void **state)
{
	uint64_t out = rig_alloc(rig, sizeof(before[0]), 0);

	SET(fragment.flags, VGX_FRAGMENT_DEPTH_TEST | VGX_FRAGMENT_DEPTH_WRITE);
	SET(fragment.depth_func, VGX_ALWAYS);
	for (int type = VGX_TYPE_UINT; type <= VGX_TYPE_FLOAT; type++) {
		struct vgx_image image = row_of(out, SIDE, VGX_IMAGE_DEPTH, type);

		for (int x = 0; x < SIDE; x++)
			*depth_stencil_at(x, 9) = test_random_u32(&dice) << 8;
		PACKET(VGX_OP_READ_PIXELS, 0, vgx_pkt_read_pixels, image, 0, 9);
		rig_emit(rig, VGX_OP_DRAW_PIXELS, 0, &image, sizeof(image));
		run();
		for (int x = 0; x < SIDE; x++) {
			assert_int_equal(*depth_stencil_at(x, 0), *depth_stencil_at(x, 9));
			assert_int_equal(*color_at(x, 0), ~0U);
		}
	}
}

/* The group whose rectangle holds a pixel's centre, or -1 (section 3.6.3). */
static int group_at(int pixel, double origin, double zoom, int count)
{
	for (int n = 0; n < count; n++) {
		double a = origin + zoom * n, b = origin + zoom * (n + 1);

		if (pixel + 0.5 >= fmin(a, b) && pixel + 0.5 < fmax(a, b))
			return n;
	}
	return -1;
}

static void copies_zoom_and_may_overlap(void **state)
{
	static const float zooms[] = { 1, 1, -1, 2, -2.5f, 0.5f, -0.25f, 0.125f, 0, 40 };

	for (int n = 0; n < 80; n++) {
		struct vgx_rect from = { roll(-9, 60), roll(-9, 60), roll(1, 90), roll(1, 90) };
		float at[2], zoom[2];
		int group[2][SIDE];

		for (int axis = 0; axis < 2; axis++) {
			int start = axis ? from.y : from.x, count = axis ? from.height : from.width;

			at[axis] = (float)roll(-20, 200) / 2;
			zoom[axis] = zooms[roll(0, ARRAY_SIZE(zooms) - 1)];
			for (int i = 0; i < SIDE; i++) {
				int found = group_at(i, at[axis], zoom[axis], count);

				group[axis][i] = found < 0 || start + found >= SIDE ? -1 :
										      start + found;
			}
		}
		test_random_fill(&dice, before, sizeof(before));
		for (int i = 0; i < SIDE * SIDE; i++)
			*color_at(i % SIDE, i / SIDE) = before[i / SIDE][i % SIDE];
		/* The default factors change nothing, but take the long way. */
		SET(fragment.flags, n % 2 ? VGX_FRAGMENT_BLEND : 0);
		SET(pixel.zoom, zoom[0], zoom[1]);
		raster_position(at[0], at[1]);
		rig_emit(rig, VGX_OP_COPY_PIXELS, VGX_IMAGE_RGBA, &from, sizeof(from));
		run();
		for (int i = 0; i < SIDE * SIDE; i++) {
			int x = i % SIDE, y = i / SIDE, u = group[0][x], v = group[1][y];

			assert_int_equal(*color_at(x, y),
					 u < 0 || v < 0 ? before[y][x] : before[v][u]);
		}
	}
}

static void a_huge_image_costs_only_what_shows(void **state)
{
	uint64_t row = rig_alloc(rig, VGX_MAX_IMAGE_SIZE, 0);

	/* These are the columns at the centres of the first and the last pixel. */
	*rig_pointer(rig, row + 4096) = 1;
	*rig_pointer(rig, row + VGX_MAX_IMAGE_SIZE - 4096) = 2;
	SET(pixel.zoom, 1.0f / 8192, 1.0f / 8192);
	PACKET(VGX_OP_DRAW_PIXELS, 0, vgx_image, row, 0, VGX_MAX_IMAGE_SIZE, VGX_MAX_IMAGE_SIZE,
	       VGX_IMAGE_RED, VGX_TYPE_UBYTE, 0, 0, 0);
	run();
	assert_int_equal(*color_at(0, 0), 0xff000001);
	assert_int_equal(*color_at(SIDE - 1, SIDE - 1), 0xff000002);
}

static void bitmaps_draw_their_set_bits(void **state)
{
	enum { STRIDE = 24, ROWS = 50, COLUMNS = 170 };

	for (int n = 0; n < 16; n++) {
		int left = roll(-60, 60), bottom = roll(-20, 100), skip = n / 2, lsb_first = n % 2;

		test_random_fill(&dice, bytes, (size_t)STRIDE * ROWS);
		clear(0, 1, 0);
		raster_position((float)left + 2.75f, (float)bottom - 1);
		PACKET(VGX_OP_BITMAP, 0, vgx_pkt_bitmap,
		       { rig_upload(rig, bytes, (size_t)STRIDE * ROWS), STRIDE, COLUMNS, ROWS,
			 VGX_IMAGE_COLOR_INDEX, VGX_TYPE_BITMAP, lsb_first * VGX_IMAGE_LSB_FIRST,
			 skip, 0 }, { 2, -1 }, { 0, 0 });
		run();
		for (int i = 0; i < SIDE * SIDE; i++) {
			int x = i % SIDE - left, y = i / SIDE - bottom, bit = x + skip;
			bool set = x >= 0 && x < COLUMNS && y >= 0 && y < ROWS &&
				   (bytes[y * STRIDE + bit / 8] &
				    (lsb_first ? 1 << bit % 8 : 0x80 >> bit % 8));

			assert_int_equal(*color_at(i % SIDE, i / SIDE), set ? ~0U : 0);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CANVAS_TEST(every_format_and_type_unpacks),
		CANVAS_TEST(every_format_and_type_packs),
		CANVAS_TEST(textures_read_back_by_base_format),
		CANVAS_TEST(indices_and_colors_pass_through_the_maps),
		CANVAS_TEST(copies_pass_through_the_transfer),
		CANVAS_TEST(stencil_values_are_masked_by_type),
		CANVAS_TEST(depths_survive_a_round_trip),
		CANVAS_TEST(copies_zoom_and_may_overlap),
		CANVAS_TEST(a_huge_image_costs_only_what_shows),
		CANVAS_TEST(bitmaps_draw_their_set_bits),
	};

	return cmocka_run_group_tests_name("raster pixels", tests, NULL, NULL);
}
