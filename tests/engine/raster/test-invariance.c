// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Random state gives one picture whatever the threads and the instruction set,
 * and no value or aliasing of surfaces upsets the sanitizers.
 */
#include <float.h>

#include "canvas.h"

/* Not whole tiles, and enough pixels for the threads to share a clear. */
#define WIDTH 390
#define HEIGHT 270
#define IMAGE_BYTES 0x10000

#ifdef __SANITIZE_THREAD__
#define SCENES 4
#else
#define SCENES 20
#endif

static bool hostile;
static uint64_t levels[VGX_MAX_LEVELS], image_memory;

static float any(float low, float high)
{
	static const float extremes[] = {
		NAN, INFINITY, -INFINITY, FLT_MAX, -FLT_MAX, FLT_MIN, 1e-42f, 0, 3e9f, -3e9f, 1e20f,
	};

	if (hostile && !roll(0, 9))
		return extremes[roll(0, ARRAY_SIZE(extremes) - 1)];
	return uniform(low, high);
}

static int32_t any_int(int low, int high)
{
	if (hostile && !roll(0, 9))
		return roll(0, 1) ? INT32_MAX : INT32_MIN;
	return roll(low, high);
}

static uint32_t some_bits(uint32_t of)
{
	uint32_t bits = test_random_u32(&dice);

	return bits & test_random_u32(&dice) & of;
}

#define ANY4(low, high) { any(low, high), any(low, high), any(low, high), any(low, high) }

static void any_color(float high)
{
	const float rgba[] = ANY4(0, high);

	rig_value(rig, VGX_ATTRIB_COLOR, rgba[0], rgba[1], rgba[2], rgba[3]);
}

static void vary_fragments(void)
{
	SET(raster, .flags = some_bits(0xfff & ~(VGX_RASTER_CULL_FRONT | VGX_RASTER_CULL_BACK)),
	    .polygon_mode = { VGX_POLYGON_FILL, roll(0, 2) }, .offset_factor = any(-2, 2),
	    .offset_units = any(-99, 99), .point_size = any(0, 9), .line_width = any(0, 9),
	    .line_stipple = any_int(0, 0xffff), .line_repeat = any_int(0, 4),
	    .polygon_stipple = { some_bits(~0U), ~0U, some_bits(~0U), ~0U, [31] = ~0U });
	SET(fragment, .flags = some_bits(0x7f) | VGX_FRAGMENT_DEPTH_WRITE, .fog_mode = roll(0, 2),
	    .fog_density = any(0, 2), .fog_start = any(0, 1), .fog_end = any(0, 1),
	    .fog_color = ANY4(0, 1),
	    .scissor = { any_int(-9, 99), any_int(-9, 99), any_int(99, 400), any_int(99, 400) },
	    .alpha_func = roll(1, 7), .alpha_ref = any(0, 1), .stencil_func = roll(1, 7),
	    .stencil_ref = any_int(0, 255), .stencil_value_mask = any_int(0, 255),
	    .stencil_write_mask = any_int(0, 255),
	    .stencil_op = { roll(0, 5), roll(0, 5), roll(0, 5) }, .depth_func = roll(1, 7),
	    .blend_src = roll(0, 10), .blend_dst = roll(0, 10), .logic_op = roll(0, 15),
	    .color_mask = roll(0, 3) ? 0xf : roll(0, 0xf));
}

static void vary_texture(void)
{
	uint32_t target = roll(0, 2);

	SET(texture[0], .target = target, .base_format = roll(0, 5),
	    .size_log2 = { roll(0, 7), target == VGX_TEXTURE_2D ? roll(0, 7) : 0 },
	    .border = roll(0, 1), .min_filter = roll(0, 5), .mag_filter = roll(0, 1),
	    .wrap = { roll(0, 2), roll(0, 2) }, .env_mode = roll(0, 3),
	    .border_color = ANY4(0, 1), .env_color = ANY4(0, 1));
	rig_emit(rig, VGX_OP_SET_STATE, VGX_STATE_WORD(texture[0].level), levels, sizeof(levels));
}

static void draw_primitives(void)
{
	bool small = roll(0, 1);
	float reach = small ? 0.012f : 1.1f, x = 0, y = 0;
	int count = small ? 1500 : 9;

	begin(roll(0, 2) ? VGX_TRIANGLES : roll(VGX_POINTS, VGX_QUADS));
	for (int i = 0; i < count; i++) {
		float w = any(1, 3);

		if (small && i % 12 == 0) {
			x = uniform(-1, 1);
			y = uniform(-1, 1);
		}
		any_color(1);
		rig_value(rig, VGX_ATTRIB_TEXCOORD0, any(-1, 2), any(-1, 2), 0, any(0.5f, 2));
		rig_value(rig, VGX_ATTRIB_POSITION, (x + any(-reach, reach)) * w,
			  (y + any(-reach, reach)) * w, any(-1, 1), w);
	}
	end();
}

static void draw_pixels(void)
{
	struct vgx_image image = {
		image_memory + roll(0, 4), roll(0, 999), roll(0, 60), roll(0, 60),
		roll(0, VGX_IMAGE_BGRA), roll(0, VGX_TYPE_FLOAT), roll(0, 3), 0, 0,
	};
	struct vgx_rect rect = { any_int(-20, 300), any_int(-20, 200), roll(0, 70), roll(0, 70) };
	float value = any(-1, 1);

	SET(pixel, .flags = some_bits(3), .index_shift = any_int(-3, 3),
	    .index_offset = any_int(-9, 9), .scale = { any(0, 2), 1, any(0, 2), 1, any(0, 2) },
	    .bias = { 0, any(-1, 1), 0, any(-1, 1), any(-1, 1) },
	    .zoom = { any(-2, 2), any(-2, 2) },
	    .maps = image_memory, .map_size = { 0, 8, 256, 1, 2, 4, 256, 0, 3, 77 });
	SET(current.raster, .window = { any(0, WIDTH), any(0, HEIGHT), any(0, 1), 1 },
	    .color = ANY4(0, 1), .distance = any(0, 1), .valid = 1,
	    .texcoord[0] = ANY4(0, 1));
	rig_emit(rig, VGX_OP_DRAW_PIXELS, 0, &image, sizeof(image));
	rig_emit(rig, VGX_OP_COPY_PIXELS, roll(0, 1) ? VGX_IMAGE_RGBA : roll(1, 2), &rect,
		 sizeof(rect));
	PACKET(VGX_OP_COPY_TEX_IMAGE, 0, vgx_pkt_copy_tex_image,
	       { levels[0], 130, 130, roll(0, 60), roll(0, 60), roll(0, 5), 0 }, rect);
	if (image.format != VGX_IMAGE_COLOR_INDEX)
		PACKET(VGX_OP_READ_PIXELS, 0, vgx_pkt_read_pixels, image, rect.x, rect.y);
	image.format = VGX_IMAGE_COLOR_INDEX;
	image.type = VGX_TYPE_BITMAP;
	PACKET(VGX_OP_BITMAP, 0, vgx_pkt_bitmap, image, { any(-9, 9), any(-9, 9) }, { 0, 0 });
	if (!roll(0, 9))
		rig_emit(rig, VGX_OP_ACCUM, roll(0, 4), &value, sizeof(value));
}

static void open_scene(uint64_t seed, unsigned int threads, bool avx2)
{
	dice.state = seed;
	canvas_open(threads, avx2);
	rig_set_target(rig, WIDTH, HEIGHT);
	for (int i = 0; i < 8; i++)
		levels[i] = random_surface((128 >> i) + 2, (128 >> i) + 2);
	image_memory = random_surface(IMAGE_BYTES / 128, 32);
	run();
}

/* A hash of every step, since a later one may hide what an earlier one drew. */
static uint64_t draw_scene(void)
{
	uint64_t hash = 0;

	PACKET(VGX_OP_CLEAR, 0xf, vgx_pkt_clear, ANY4(0, 1), ANY4(-1, 1), any(0.5f, 1), 99);
	for (int step = 0; step < 6; step++) {
		vary_fragments();
		vary_texture();
		draw_primitives();
		if (step % 3 == 2)
			draw_pixels();
		run();
		for (uint64_t at = 0; at < vgx_surface_bytes(WIDTH, HEIGHT); at += VGX_PAGE_SIZE) {
			const uint64_t *colors = (void *)rig_pointer(rig, rig->color + at);
			const uint64_t *depths = (void *)rig_pointer(rig, rig->depth_stencil + at);

			for (size_t i = 0; i < VGX_PAGE_SIZE / sizeof(*colors); i++)
				hash = (hash ^ hash >> 32) * 0x100000001b3 +
				       colors[i] * 3 + depths[i];
		}
	}
	return hash;
}

static void check_invariance(void)
{
	uint64_t seed = test_random_seed(1) * 1000, last = 0;

	for (int scene = 0; scene < SCENES; scene++) {
		uint64_t hash;

		open_scene(seed + scene, 1, false);
		hash = draw_scene();
		assert_int_not_equal(hash, last);
		open_scene(seed + scene, 2 + scene % 4, true);
		if (draw_scene() != hash)
			fail_msg("scene %d differs", scene);
		last = hash;
	}
}

static void threads_and_instruction_sets_agree(void **state)
{
	hostile = false;
	check_invariance();
}

static void they_agree_on_extreme_values(void **state)
{
	hostile = true;
	check_invariance();
}

static void alias(uint64_t address, uint64_t other)
{
	*rig_entry(rig, address, 0) = *rig_entry(rig, other, 0);
	rig->tag++;
}

/* A blended, textured picture on surfaces that share pages across bands. */
static uint64_t draw_aliased(int kind, unsigned int threads)
{
	uint64_t row = vgx_surface_bytes(WIDTH, 1);

	open_scene(kind, threads, true);
	for (uint64_t at = 0; at < 8 * row && kind < 2; at += VGX_PAGE_SIZE)
		alias((kind ? rig->depth_stencil : rig->color) + row + at, rig->color + at % row);
	SET(texture[0], .target = VGX_TEXTURE_2D, .base_format = VGX_BASE_RGBA,
	    .size_log2 = { 7, 7 }, .level[0] = kind == 2 ? rig->color : levels[0]);
	SET(fragment.flags,
	    VGX_FRAGMENT_BLEND | VGX_FRAGMENT_DEPTH_TEST | VGX_FRAGMENT_DEPTH_WRITE);
	SET(fragment.depth_func, VGX_NOTEQUAL);
	SET(fragment.blend_dst, VGX_BLEND_SRC_ALPHA);
	clear(0x40506070, 1, 0);
	begin(VGX_TRIANGLES);
	for (int i = 0; i < 30; i++) {
		any_color(0.5f);
		rig_value(rig, VGX_ATTRIB_TEXCOORD0, any(0, 1), any(0, 1), 0, 1);
		rig_value(rig, VGX_ATTRIB_POSITION, any(-1, 1), any(-1, 1), any(-1, 1), 1);
	}
	end();
	run();
	return rig_hash_target(rig);
}

static void aliased_surfaces_cause_no_race(void **state)
{
	hostile = false;
	for (int kind = 0; kind < 3; kind++) {
		uint64_t alone = draw_aliased(kind, 1);

		assert_int_equal(draw_aliased(kind, 4), alone);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(threads_and_instruction_sets_agree),
		cmocka_unit_test(they_agree_on_extreme_values),
		cmocka_unit_test(aliased_surfaces_cause_no_race),
	};

	return cmocka_run_group_tests_name("raster invariance", tests, NULL, canvas_teardown);
}
