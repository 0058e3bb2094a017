// SPDX-License-Identifier: GPL-2.0-or-later
/* Texture filters and environments, against section 3.8 in floating point. */
#include "canvas.h"

static struct vgx_texture_state texture;

static int size_of(int axis, int level)
{
	int size = 1 << texture.size_log2[axis] >> level;

	return size ? size : 1;
}

static int border_of(int axis)
{
	return axis && texture.target == VGX_TEXTURE_1D ? 0 : (int)texture.border;
}

static int last_level(void)
{
	return (int)fmax(texture.size_log2[0], texture.size_log2[1]);
}

static void set_texture(void)
{
	rig_emit(rig, VGX_OP_SET_STATE, VGX_STATE_WORD(texture[0]), &texture, sizeof(texture));
}

static void add_texel(double sum[4], double weight, int level, const int at[2])
{
	bool outside = false;
	uint32_t texel;

	for (int axis = 0; axis < 2; axis++)
		outside |= at[axis] < -border_of(axis) ||
			   at[axis] >= size_of(axis, level) + border_of(axis);
	texel = outside ? 0 : *rig_pixel(rig, texture.level[level],
					 size_of(0, level) + 2 * border_of(0),
					 at[0] + border_of(0), at[1] + border_of(1));
	for (int c = 0; c < 4; c++)
		sum[c] += weight * (outside ? texture.border_color[c] : channel(texel, c));
}

/* Equations 3.13 to 3.15. Returns false if rounding could choose another texel. */
static bool add_level(double sum[4], double weight, int level, bool linear, const double st[2])
{
	int at[2][2] = { 0 };
	double fraction[2] = { 0 };

	for (int axis = 0; axis < (int)texture.target; axis++) {
		int size = size_of(axis, level);
		bool repeat = texture.wrap[axis] == VGX_WRAP_REPEAT;
		double u = size * (repeat ? st[axis] - floor(st[axis]) : clamp01(st[axis]));

		if (!linear) {
			if (fabs(st[axis] * size - round(st[axis] * size)) < 0.002)
				return false;
			at[axis][0] = (int)fmin(u, size - 1);
			continue;
		}
		if (texture.wrap[axis] == VGX_WRAP_CLAMP_TO_EDGE)
			u = fmin(fmax(u, 0.5), size - 0.5);
		fraction[axis] = u - 0.5 - floor(u - 0.5);
		for (int i = 0; i < 2; i++) {
			at[axis][i] = (int)floor(u - 0.5) + i;
			if (repeat)
				at[axis][i] = (at[axis][i] + size) % size;
		}
	}
	for (int i = 0; i < 4; i++)
		add_texel(sum, weight * (i % 2 ? fraction[0] : 1 - fraction[0]) *
			  (i / 2 ? fraction[1] : 1 - fraction[1]), level,
			  (int[]){ at[0][i % 2], at[1][i / 2] });
	return true;
}

static bool sample(double out[4], const double st[2], double lambda)
{
	uint32_t min = texture.min_filter;
	bool sharp = min == VGX_NEAREST_MIPMAP_NEAREST || min == VGX_NEAREST_MIPMAP_LINEAR;
	bool linear = !sharp && min != VGX_NEAREST;
	double lod = fmin(lambda, last_level()), part = lod - floor(lod);

	if (fabs(2 * lambda - round(2 * lambda)) < 0.01)
		return false;
	if (lambda <= (sharp && texture.mag_filter == VGX_LINEAR ? 0.5 : 0))
		return add_level(out, 1, 0, texture.mag_filter == VGX_LINEAR, st);
	if (min <= VGX_LINEAR)
		return add_level(out, 1, 0, linear, st);
	if (min <= VGX_LINEAR_MIPMAP_NEAREST)
		return add_level(out, 1, (int)round(lod), linear, st);
	return add_level(out, 1 - part, (int)lod, linear, st) &&
	       add_level(out, part, (int)ceil(lod), linear, st);
}

/* s, t and q, each over w, and 1 / w are linear on the screen. */
static double planes[4][3];

static double plane(int i, double x, double y)
{
	return planes[i][0] + planes[i][1] * x + planes[i][2] * y;
}

static double coordinate(int axis, double x, double y)
{
	return plane(axis, x, y) / plane(2, x, y);
}

/* Equation 3.11, by finite differences. */
static double level_of_detail(double x, double y)
{
	const double h = 1e-4;
	double along_x = 0, along_y = 0;

	for (int axis = 0; axis < (int)texture.target; axis++) {
		double here = coordinate(axis, x, y), scale = size_of(axis, 0) / h;

		along_x = hypot(along_x, (coordinate(axis, x + h, y) - here) * scale);
		along_y = hypot(along_y, (coordinate(axis, x, y + h) - here) * scale);
	}
	return log2(fmax(along_x, along_y));
}

static void draw_cell(int left, int bottom, int size)
{
	begin(VGX_TRIANGLE_STRIP);
	for (int i = 0; i < 4; i++) {
		int x = left + i % 2 * size, y = bottom + i / 2 * size;
		double w = 1 / plane(3, x, y);

		rig_value(rig, VGX_ATTRIB_TEXCOORD0, (float)(plane(0, x, y) * w),
			  (float)(plane(1, x, y) * w), 0, (float)(plane(2, x, y) * w));
		vertex(x, y, 0.5, w);
	}
	end();
}

static void pick_texture(int n)
{
	texture = (struct vgx_texture_state){
		.target = n % 5 ? VGX_TEXTURE_2D : VGX_TEXTURE_1D,
		.base_format = VGX_BASE_RGBA,
		.min_filter = n % 6,
		.mag_filter = n / 6 % 2,
		.border = n / 12 % 2,
		.env_mode = VGX_ENV_REPLACE,
		.border_color = { 0.2f, 1, 0, 0.6f },
	};
	for (int axis = 0; axis < (int)texture.target; axis++) {
		texture.size_log2[axis] = roll(0, 6);
		texture.wrap[axis] = n % 7 < 2 ? VGX_WRAP_REPEAT : roll(0, 2);
	}
	for (int level = 0; level <= last_level(); level++)
		texture.level[level] = random_surface(size_of(0, level) + 2 * border_of(0),
						      size_of(1, level) + 2 * border_of(1));
	set_texture();
}

static void pick_planes(void)
{
	float step = roll(0, 1) ? 0.03f : 0.2f;
	bool perspective = roll(0, 1), projective = roll(0, 1);

	for (int i = 0; i < 3; i++) {
		planes[0][i] = i ? uniform(-step, step) : uniform(0, 1);
		planes[1][i] = i ? uniform(-step, step) : uniform(0, 1);
		planes[3][i] = i ? perspective * uniform(-0.02f, 0.1f) : 1;
		planes[2][i] = projective && i ? uniform(-0.02f, 0.1f) : planes[3][i];
	}
}

static void filters_wraps_and_borders_pick_the_right_texels(void **state)
{
	enum { SIZE = 16, ROUNDS = 360 };
	int checked = 0;

	for (int n = 0; n < ROUNDS; n++) {
		/* Cells of two pixels are tiny triangles. */
		int cell = n / 24 % 3 ? SIZE : 2, across = SIZE / cell;

		pick_texture(n);
		pick_planes();
		for (int i = 0; i < across * across; i++)
			draw_cell(i % across * cell, i / across * cell, cell);
		run();
		for (int i = 0; i < SIZE * SIZE; i++) {
			int column = i % SIZE, row = i / SIZE;
			double x = column + 0.5, y = row + 0.5, want[4] = { 0 };
			const double st[2] = { coordinate(0, x, y), coordinate(1, x, y) };

			if (sample(want, st, level_of_detail(x, y))) {
				check_color(*color_at(column, row), want, 2.5);
				checked++;
			}
		}
	}
	assert_true(checked > ROUNDS * SIZE * SIZE * 9 / 10);
}

/* Tables 3.10 and 3.11, for one channel. The texel is RGBA, before table 3.7. */
static double environment(uint32_t fragment, uint32_t texel, int c)
{
	uint32_t base = texture.base_format;
	bool rgb = base == VGX_BASE_RGB || base == VGX_BASE_RGBA;
	bool intensity = base == VGX_BASE_INTENSITY;
	double f = channel(fragment, c), t = channel(texel, (c < 3 ? rgb : !intensity) ? c : 0);
	double alpha = base == VGX_BASE_RGBA ? channel(texel, 3) : 1;

	if (c < 3 ? base == VGX_BASE_ALPHA : base == VGX_BASE_RGB || base == VGX_BASE_LUMINANCE)
		return f;
	switch (texture.env_mode) {
	case VGX_ENV_REPLACE:
		return t;
	case VGX_ENV_DECAL:
		return c == 3 ? f : f * (1 - alpha) + t * alpha;
	case VGX_ENV_BLEND:
		return c == 3 && !intensity ? f * t : f * (1 - t) + texture.env_color[c] * t;
	default:
		return f * t;
	}
}

static void environments_combine_every_base_format(void **state)
{
	uint64_t surface = random_surface(1, 1);

	for (int n = 0; n < 6 * 4 * 4; n++) {
		uint32_t fragment = test_random_u32(&dice), texel = test_random_u32(&dice);
		double want[4];

		texture = (struct vgx_texture_state){
			.target = VGX_TEXTURE_2D, .base_format = n % 6, .env_mode = n / 6 % 4,
			.wrap = { VGX_WRAP_REPEAT, VGX_WRAP_REPEAT },
			.env_color = { 0.2f, 1, 0.6f, 0.4f }, .level[0] = surface,
		};
		if (texture.env_mode == VGX_ENV_DECAL && texture.base_format != VGX_BASE_RGB)
			texture.base_format = VGX_BASE_RGBA;
		PACKET(VGX_OP_TEX_IMAGE, 0, vgx_pkt_tex_image,
		       { surface, 1, 1, 0, 0, texture.base_format, 0 },
		       { rig_upload(rig, &texel, 4), 0, 1, 1, VGX_IMAGE_RGBA, VGX_TYPE_UBYTE, 0, 0,
			 0 });
		set_texture();
		color(fragment);
		rectangle(0, 0, 8, 8, 0.5);
		run();
		for (int c = 0; c < 4; c++)
			want[c] = environment(fragment, texel, c);
		check_color(*color_at(3, 2), want, 0.55);
	}
}

/* So many fragments get the host's copy of the texture, which must not outlive it. */
static void a_texture_is_read_anew_once_it_is_written(void **state)
{
	const uint32_t texels[3] = { 0x11223344, 0x55667788, 0x99aabbcc };
	uint64_t surface = random_surface(1, 1);

	texture = (struct vgx_texture_state){
		.target = VGX_TEXTURE_2D, .base_format = VGX_BASE_RGBA, .env_mode = VGX_ENV_REPLACE,
		.min_filter = VGX_LINEAR, .mag_filter = VGX_LINEAR,
		.wrap = { VGX_WRAP_REPEAT, VGX_WRAP_REPEAT }, .level[0] = surface,
	};
	set_texture();
	for (int i = 0; i < 3; i++) {
		PACKET(VGX_OP_TEX_IMAGE, 0, vgx_pkt_tex_image,
		       { surface, 1, 1, 0, 0, VGX_BASE_RGBA, 0 },
		       { rig_upload(rig, &texels[i], 4), 0, 1, 1, VGX_IMAGE_RGBA, VGX_TYPE_UBYTE, 0,
			 0, 0 });
		rectangle(32 * i, 0, 32, SIDE, 0.5);
	}
	run();
	for (int i = 0; i < 3; i++)
		assert_int_equal(*color_at(32 * i, 5), texels[i]);
}

static void the_largest_texture_is_reached_to_its_end(void **state)
{
	uint32_t size = VGX_MAX_SURFACE_SIZE + 2;

	texture = (struct vgx_texture_state){
		.target = VGX_TEXTURE_2D, .base_format = VGX_BASE_RGBA, .border = 1,
		.size_log2 = { VGX_MAX_LEVELS - 1, VGX_MAX_LEVELS - 1 },
		.min_filter = VGX_LINEAR, .mag_filter = VGX_LINEAR, .env_mode = VGX_ENV_REPLACE,
		.level[0] = rig_alloc(rig, vgx_surface_bytes(size, size), 0),
	};
	*rig_pixel(rig, texture.level[0], size, size - 1, size - 1) = 0x4080c0fc;
	set_texture();
	rig_value(rig, VGX_ATTRIB_TEXCOORD0, 7, 7, 0, 1);
	rectangle(0, 0, 8, 8, 0.5);
	run();
	assert_int_equal(*color_at(3, 2), 0x1020303f);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CANVAS_TEST(filters_wraps_and_borders_pick_the_right_texels),
		CANVAS_TEST(environments_combine_every_base_format),
		CANVAS_TEST(a_texture_is_read_anew_once_it_is_written),
		CANVAS_TEST(the_largest_texture_is_reached_to_its_end),
	};

	return cmocka_run_group_tests_name("raster textures", tests, NULL, NULL);
}
