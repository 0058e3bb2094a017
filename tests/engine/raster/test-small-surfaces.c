// SPDX-License-Identifier: GPL-2.0-or-later
/* Textures that start inside a tile. AddressSanitizer guards their neighbours. */
#include <sanitizer/asan_interface.h>

#include "canvas.h"

#define TILE VGX_TILE_SIZE
#define LEVELS 7

struct small {
	uint64_t page, address;
	int x, y, width, height;
};

static int place_axis(int size)
{
	if (size >= TILE)
		return 0;
	return roll(0, 2) ? roll(0, TILE - size) : TILE - size;
}

/* At a random place in pages of noise, and often against their far sides. */
static struct small place(int width, int height)
{
	struct small s = {
		.page = random_surface(width, height), .width = width, .height = height,
	};

	s.x = place_axis(width);
	s.y = place_axis(height);
	s.address = s.page + 128ULL * s.y + 4ULL * s.x;
	return s;
}

static uint32_t *texel(const struct small *s, int x, int y)
{
	return rig_pixel(rig, s->page, s->width, s->x + x, s->y + y);
}

/* Poison goes by eight bytes, so a texel just left of a row may escape it. */
static void guard(const struct small *s)
{
	for (uint64_t at = 0; at < vgx_surface_bytes(s->width, s->height); at += VGX_PAGE_SIZE)
		ASAN_POISON_MEMORY_REGION(rig_pointer(rig, s->page + at), VGX_PAGE_SIZE);
	for (int i = 0; i < s->width * s->height; i++)
		ASAN_UNPOISON_MEMORY_REGION(texel(s, i % s->width, i / s->width), 4);
}

static void unguard(const struct small *s)
{
	for (uint64_t at = 0; at < vgx_surface_bytes(s->width, s->height); at += VGX_PAGE_SIZE)
		ASAN_UNPOISON_MEMORY_REGION(rig_pointer(rig, s->page + at), VGX_PAGE_SIZE);
}

static void transfers_touch_only_the_surface(void **state)
{
	static uint32_t source[SIDE][SIDE], want[SIDE * TILE], got[SIDE * TILE];
	uint64_t in, out = rig_alloc(rig, sizeof(source), 0);

	test_random_fill(&dice, source, sizeof(source));
	in = rig_upload(rig, source, sizeof(source));
	for (int i = 0; i < SIDE * SIDE; i++)
		*color_at(i % SIDE, i / SIDE) = source[i / SIDE][i % SIDE];
	for (int n = 0; n < 300; n++) {
		int width = roll(1, n % 3 == 1 ? SIDE : TILE);
		struct small s = place(width, roll(1, n % 3 == 2 ? SIDE : TILE));
		uint32_t x = roll(0, s.width - 1) / 2, y = roll(0, s.height - 1) / 2;
		struct vgx_surface_at at = { s.address, s.width, s.height, x, y, VGX_BASE_RGBA, 0 };
		struct vgx_image image = {
			in, 4LL * SIDE, s.width - x, s.height - y, VGX_IMAGE_RGBA, VGX_TYPE_UBYTE,
			0, 0, 0,
		};
		size_t bytes = vgx_surface_bytes(s.width, s.height);

		rig_read(rig, s.page, want, bytes);
		for (uint32_t i = 0; i < image.width * image.height; i++) {
			uint32_t column = s.x + x + i % image.width;
			uint32_t row = s.y + y + i / image.width;

			want[(row / TILE + column / TILE) * TILE * TILE + row % TILE * TILE +
			     column % TILE] = source[i / image.width][i % image.width];
		}
		if (n % 2)
			PACKET(VGX_OP_TEX_IMAGE, 0, vgx_pkt_tex_image, at, image);
		else
			PACKET(VGX_OP_COPY_TEX_IMAGE, 0, vgx_pkt_copy_tex_image, at,
			       { 0, 0, image.width, image.height });
		image.address = out;
		PACKET(VGX_OP_READ_SURFACE, 0, vgx_pkt_tex_image, at, image);
		guard(&s);
		run();
		unguard(&s);
		rig_read(rig, s.page, got, bytes);
		assert_memory_equal(got, want, bytes);
		for (size_t row = 0; row < image.height; row++)
			assert_memory_equal(rig_pointer(rig, out + 4 * row * SIDE), source[row],
					    4UL * image.width);
	}
}

/* In perspective, so that every level shows, and well past the texture's edges. */
static uint64_t draw_with(const struct vgx_texture_state *texture)
{
	rig_emit(rig, VGX_OP_SET_STATE, VGX_STATE_WORD(texture[0]), texture, sizeof(*texture));
	begin(VGX_TRIANGLE_STRIP);
	for (int i = 0; i < 4; i++) {
		rig_value(rig, VGX_ATTRIB_TEXCOORD0, i & 1 ? 9 : -1, i & 2 ? 40 : -1, 0, 1);
		vertex((i & 1) * SIDE, (i >> 1) * SIDE, 0.5, i & 2 ? 30 : 1);
	}
	end();
	run();
	return rig_hash_target(rig);
}

static void sampling_matches_levels_on_their_own_pages(void **state)
{
	for (int n = 0; n < 6 * 3 * 2 * 2; n++) {
		struct vgx_texture_state whole = {
			.target = VGX_TEXTURE_2D, .base_format = VGX_BASE_RGBA,
			.size_log2 = { roll(0, 6), roll(0, 6) }, .border = n / 18 % 2,
			.min_filter = n % 6, .mag_filter = roll(0, 1),
			.wrap = { n / 6 % 3, roll(0, 2) }, .env_mode = VGX_ENV_REPLACE,
		}, shared = whole;
		struct small levels[LEVELS];
		uint64_t hash;

		if (n == 36)
			canvas_open(1, false);
		for (int i = 0; i < LEVELS; i++) {
			struct small *s = &levels[i];
			int size[2];

			for (int axis = 0; axis < 2; axis++)
				size[axis] = (int)fmax(1 << whole.size_log2[axis] >> i, 1) +
					     2 * (int)whole.border;
			*s = place(size[0], size[1]);
			shared.level[i] = s->address;
			whole.level[i] = random_surface(size[0], size[1]);
			for (int k = 0; k < size[0] * size[1]; k++)
				*rig_pixel(rig, whole.level[i], size[0], k % size[0], k / size[0]) =
					*texel(s, k % size[0], k / size[0]);
			guard(s);
		}
		hash = draw_with(&shared);
		for (int i = 0; i < LEVELS; i++)
			unguard(&levels[i]);
		assert_int_equal(hash, draw_with(&whole));
	}
}

static void a_place_is_reused_in_stream_order(void **state)
{
	struct small s = place(1, 1);
	uint32_t colors[SIDE];
	uint64_t memory;

	test_random_fill(&dice, colors, sizeof(colors));
	memory = rig_upload(rig, colors, sizeof(colors));
	SET(texture[0], .target = VGX_TEXTURE_2D, .base_format = VGX_BASE_RGBA,
	    .env_mode = VGX_ENV_REPLACE, .level[0] = s.address);
	for (int i = 0; i < SIDE; i++) {
		PACKET(VGX_OP_TEX_IMAGE, 0, vgx_pkt_tex_image,
		       { s.address, 1, 1, 0, 0, VGX_BASE_RGBA, 0 },
		       { memory + 4ULL * i, 4, 1, 1, VGX_IMAGE_RGBA, VGX_TYPE_UBYTE, 0, 0, 0 });
		rectangle(i, 0, 1, 20, 0.5);
	}
	run();
	for (int i = 0; i < SIDE; i++)
		assert_int_equal(*color_at(i, 9), colors[i]);
}

static void a_level_must_fit_in_its_tile(void **state)
{
	uint64_t page = random_surface(1, 1);

	for (int n = 0; n < 4; n++) {
		SET(texture[0], .target = VGX_TEXTURE_2D, .size_log2 = { 3, 2 }, .border = 1,
		    .level[0] = page + vgx_tile_offset(22 + n % 2, 26 + n / 2));
		rectangle(0, 0, 9, 9, 0.5);
		assert_int_equal(rig_run(rig), n ? VGX_FAULT_STATE : VGX_FAULT_NONE);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CANVAS_TEST(transfers_touch_only_the_surface),
		CANVAS_TEST(sampling_matches_levels_on_their_own_pages),
		CANVAS_TEST(a_place_is_reused_in_stream_order),
		CANVAS_TEST(a_level_must_fit_in_its_tile),
	};

	return cmocka_run_group_tests_name("raster small surfaces", tests, NULL, NULL);
}
