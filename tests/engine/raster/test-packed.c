// SPDX-License-Identifier: GPL-2.0-or-later
/* The packed pixel types, against tables 3.9 to 3.11 of OpenGL 1.2. */
#include "canvas.h"

/* Wider than the engine takes at once. */
#define WIDTH 300
#define HEIGHT 4
#define BYTES (HEIGHT * (4 * WIDTH + 4) + 4)

/* The component that each bit belongs to, the highest bit first. */
static const char *const layouts[] = {
	[VGX_TYPE_UBYTE_3_3_2] = "11122233",
	[VGX_TYPE_UBYTE_2_3_3_REV] = "33222111",
	[VGX_TYPE_USHORT_5_6_5] = "1111122222233333",
	[VGX_TYPE_USHORT_5_6_5_REV] = "3333322222211111",
	[VGX_TYPE_USHORT_4_4_4_4] = "1111222233334444",
	[VGX_TYPE_USHORT_4_4_4_4_REV] = "4444333322221111",
	[VGX_TYPE_USHORT_5_5_5_1] = "1111122222333334",
	[VGX_TYPE_USHORT_1_5_5_5_REV] = "4333332222211111",
	[VGX_TYPE_UINT_8_8_8_8] = "11111111222222223333333344444444",
	[VGX_TYPE_UINT_8_8_8_8_REV] = "44444444333333332222222211111111",
	[VGX_TYPE_UINT_10_10_10_2] = "11111111112222222222333333333344",
	[VGX_TYPE_UINT_2_10_10_10_REV] = "44333333333322222222221111111111",
};

/* Each type in both orders of channels and of bytes, aligned or not, scaled or not. */
#define CASES (12 * 16)

static uint8_t bytes[BYTES];
static uint64_t memory;
static float scale;

static size_t size_of(const struct vgx_image *image)
{
	return strlen(layouts[image->type]) / 8;
}

static struct vgx_image start_case(int n, uint32_t width)
{
	struct vgx_image image = {
		.address = memory + (n >> 2 & 1), .width = width, .height = HEIGHT,
		.type = VGX_TYPE_BITMAP + 1 + n / 16, .flags = n & 1 ? VGX_IMAGE_SWAP_BYTES : 0,
	};

	if (strchr(layouts[image.type], '4'))
		image.format = n & 2 ? VGX_IMAGE_BGRA : VGX_IMAGE_RGBA;
	else
		image.format = n & 2 ? VGX_IMAGE_BGR : VGX_IMAGE_RGB;
	image.stride = (int64_t)(width * size_of(&image) + 4);
	scale = n & 8 ? 0.75f : 1;
	SET(pixel.scale, scale, scale, scale, scale, 1);
	test_random_fill(&dice, bytes, BYTES);
	rig_write(rig, memory, bytes, BYTES);
	return image;
}

static size_t offset_of(const struct vgx_image *image, int x, int y)
{
	return image->address - memory + y * image->stride + x * size_of(image);
}

/* Channel @c of the pixel at @p. Returns the field's greatest value, or zero if it has none. */
static uint32_t decode(const struct vgx_image *image, const uint8_t *p, int c, uint32_t *value)
{
	bool bgr = image->format == VGX_IMAGE_BGR || image->format == VGX_IMAGE_BGRA;
	char name = (bgr ? "3214" : "1234")[c];
	size_t size = size_of(image);
	uint32_t max = 0;

	*value = 0;
	for (size_t bit = 0; bit < 8 * size; bit++) {
		uint8_t byte = p[image->flags ? bit / 8 : size - 1 - bit / 8];

		if (layouts[image->type][bit] == name) {
			*value = *value << 1 | (byte >> (7 - bit % 8) & 1);
			max = max << 1 | 1;
		}
	}
	return max;
}

static void check_unpacked(const struct vgx_image *image, uint64_t surface)
{
	for (int i = 0; i < (int)image->width * HEIGHT; i++) {
		int x = i / HEIGHT, y = i % HEIGHT;
		double want[4];

		for (int c = 0; c < 4; c++) {
			uint32_t value;
			uint32_t max = decode(image, bytes + offset_of(image, x, y), c, &value);

			want[c] = (max ? (double)value / max : 1) * scale;
		}
		check_color(*rig_pixel(rig, surface, image->width, x, y), want, 0.5001);
	}
}

static void check_packed(const struct vgx_image *image, uint64_t surface, double factor)
{
	uint8_t after[BYTES];

	rig_read(rig, memory, after, BYTES);
	for (int i = 0; i < WIDTH * HEIGHT; i++) {
		uint32_t pixel = *rig_pixel(rig, surface, WIDTH, i / HEIGHT, i % HEIGHT);
		size_t at = offset_of(image, i / HEIGHT, i % HEIGHT);

		for (int c = 0; c < 4; c++) {
			uint32_t value, max = decode(image, after + at, c, &value);

			assert_true(fabs(value - channel(pixel, c) * factor * max) <= 0.5001);
		}
		memcpy(after + at, bytes + at, size_of(image));
	}
	assert_memory_equal(after, bytes, BYTES);
}

static void the_helpers_know_every_type(void **state)
{
	for (uint32_t type = 0; type < 256; type++) {
		const char *layout = type < ARRAY_SIZE(layouts) ? layouts[type] : NULL;

		assert_int_equal(vgx_packed_bytes(type), layout ? strlen(layout) / 8 : 0);
		assert_int_equal(vgx_packed_components(type),
				 layout ? 3 + !!strchr(layout, '4') : 0);
	}
}

static void every_type_unpacks(void **state)
{
	uint64_t surface = random_surface(WIDTH, HEIGHT);

	memory = rig_alloc(rig, BYTES, 0);
	raster_position(0, 0);
	for (int n = 0; n < CASES; n++) {
		struct vgx_image image = start_case(n, WIDTH);

		PACKET(VGX_OP_TEX_IMAGE, 0, vgx_pkt_tex_image,
		       { surface, WIDTH, HEIGHT, 0, 0, VGX_BASE_RGBA, 0 }, image);
		run();
		check_unpacked(&image, surface);

		image = start_case(n, SIDE);
		rig_emit(rig, VGX_OP_DRAW_PIXELS, 0, &image, sizeof(image));
		run();
		check_unpacked(&image, rig->color);
	}
}

static void every_type_packs(void **state)
{
	uint64_t surface = random_surface(WIDTH, HEIGHT);

	memory = rig_alloc(rig, BYTES, 0);
	SET(framebuffer.read, WIDTH, HEIGHT, VGX_TARGET_ALPHA, .color[0] = surface);
	for (int n = 0; n < CASES; n++) {
		struct vgx_image image = start_case(n, WIDTH);

		PACKET(VGX_OP_READ_PIXELS, 0, vgx_pkt_read_pixels, image, 0, 0);
		run();
		check_packed(&image, surface, scale);

		image = start_case(n, WIDTH);
		PACKET(VGX_OP_READ_SURFACE, 0, vgx_pkt_tex_image,
		       { surface, WIDTH, HEIGHT, 0, 0, VGX_BASE_RGBA, 0 }, image);
		run();
		check_packed(&image, surface, 1);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_helpers_know_every_type),
		CANVAS_TEST(every_type_unpacks),
		CANVAS_TEST(every_type_packs),
	};

	return cmocka_run_group_tests_name("raster packed pixels", tests, NULL, NULL);
}
