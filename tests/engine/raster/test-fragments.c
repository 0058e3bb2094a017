// SPDX-License-Identifier: GPL-2.0-or-later
/* Interpolation, fog and the per-fragment operations, against their equations. */
#include "canvas.h"

#define DEPTH_MAX 0xffffff
/* The pixel that most tests look at. */
#define X 37
#define Y 70

/* The engine has a separate path for each of these. */
enum source { LARGE_TRIANGLE, TINY_TRIANGLE, PIXEL_RECTANGLE, SOURCES };

static void draw_fragment(int source, uint32_t pixel, float z)
{
	color(pixel);
	if (source == LARGE_TRIANGLE) {
		rectangle(X - 5, Y - 4, 12, 11, z);
	} else if (source == TINY_TRIANGLE) {
		rectangle(X, Y, 1, 1, z);
	} else {
		uint64_t address = rig_upload(rig, &pixel, sizeof(pixel));

		SET(current.raster.window, X, Y, z, 1);
		PACKET(VGX_OP_DRAW_PIXELS, 0, vgx_image, address, 0, 1, 1, VGX_IMAGE_RGBA,
		       VGX_TYPE_UBYTE, 0, 0, 0);
	}
	run();
}

static bool holds(int func, int64_t a, int64_t b)
{
	const bool results[] = { false, a < b, a == b, a <= b, a > b, a != b, a >= b, true };

	return results[func];
}

/* Equation 3.4 for colours, and its linear form for depth. */
static int check_triangle(const double x[3], const double y[3], const double z[3],
			  const double w[3], const uint32_t colors[3])
{
	double area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
	int fragments = 0;

	for (int n = 0; n < SIDE * SIDE; n++) {
		int column = n % SIDE, row = n / SIDE;
		double px = column + 0.5, py = row + 0.5, depth = 0, sum = 0, want[4] = { 0 };

		if (!(*depth_stencil_at(column, row) & 0xff))
			continue;
		for (int i = 0; i < 3; i++) {
			int j = (i + 1) % 3, k = (i + 2) % 3;
			double a = ((x[j] - px) * (y[k] - py) - (x[k] - px) * (y[j] - py)) / area;

			depth += a * z[i];
			sum += a / w[i];
			for (int c = 0; c < 4; c++)
				want[c] += a * channel(colors[i], c) / w[i];
		}
		for (int c = 0; c < 4; c++)
			want[c] /= sum;
		check_color(*color_at(column, row), want, 0.55);
		assert_float_equal((*depth_stencil_at(column, row) >> 8) / (double)DEPTH_MAX, depth,
				   1e-5);
		fragments++;
	}
	return fragments;
}

static void values_are_perspective_correct(void **state)
{
	int fragments[2] = { 0 };

	count_fragments();
	SET(fragment.flags,
	    VGX_FRAGMENT_STENCIL_TEST | VGX_FRAGMENT_DEPTH_TEST | VGX_FRAGMENT_DEPTH_WRITE);
	for (int n = 0; n < 60; n++) {
		int reach = (n % 2 ? 2 : 60) * SUBPIXELS;
		double x[3], y[3], z[3], w[3];
		uint32_t colors[3];

		clear(0, 1, 0);
		begin(VGX_TRIANGLES);
		for (int i = 0; i < 3; i++) {
			x[i] = 64 + (double)roll(-reach, reach) / SUBPIXELS;
			y[i] = 64 + (double)roll(-reach, reach) / SUBPIXELS;
			z[i] = uniform(0.1f, 0.9f);
			w[i] = 1 << roll(0, 4);
			colors[i] = test_random_u32(&dice);
			color(colors[i]);
			vertex(x[i], y[i], z[i], w[i]);
		}
		end();
		run();
		fragments[n % 2] += check_triangle(x, y, z, w, colors);
	}
	assert_true(fragments[0] > 1000 && fragments[1] > 10);
}

static void lines_interpolate_by_projection(void **state)
{
	begin(VGX_LINES);
	color(0);
	vertex(0.5, 0.5, 0.5, 1);
	color(~0U);
	vertex(100.5, 100.5, 0.5, 4);
	end();
	run();
	for (int i = 0; i < 100; i++) {
		double t = i / 100.0, f = t / 4 / (1 - t + t / 4);

		check_color(*color_at(i, i), (double[]){ f, f, f, f }, 0.55);
	}
}

static void offset_adds_slope_and_units(void **state)
{
	SET(fragment.flags, VGX_FRAGMENT_DEPTH_TEST | VGX_FRAGMENT_DEPTH_WRITE);
	SET(raster.flags, VGX_RASTER_OFFSET_FILL);
	SET(raster.offset_factor, 3);
	SET(raster.offset_units, 1024);
	for (int size = 2; size <= 32; size *= 16) {
		clear(0, 1, 0);
		begin(VGX_TRIANGLES);
		vertex(X, Y, 0.25, 1);
		vertex(X + size, Y, 0.25 + size / 128.0, 1);
		vertex(X, Y + size, 0.25, 1);
		end();
		run();
		assert_float_equal((*depth_stencil_at(X, Y) >> 8) / (double)DEPTH_MAX,
				   0.25 + 3.5 / 128 + 1024.0 / (1 << 23), 1e-6);
	}
}

static void fog_follows_its_three_equations(void **state)
{
	const double factors[] = {
		exp(-1.5 * 0.5), exp(-pow(1.5 * 0.5, 2)), (2 - 0.5) / (2 - 0.1),
	};

	SET(fragment.flags, VGX_FRAGMENT_FOG);
	SET(fragment.fog_density, 1.5f);
	SET(fragment.fog_start, 0.1f);
	SET(fragment.fog_end, 2);
	SET(fragment.fog_color, 0, 1, 0.5f, 0);
	SET(current.raster.distance, 0.5f);
	for (int n = 0; n < 3 * SOURCES; n++) {
		double f = factors[n % 3];

		SET(fragment.fog_mode, n % 3);
		draw_fragment(n / 3, 0x330000ff, 0.25f);
		check_color(*color_at(X, Y), (double[]){ f, 1 - f, (1 - f) / 2, 0.2 }, 1);
	}
}

static void alpha_and_depth_tests_compare(void **state)
{
	for (int n = 0; n < 8 * 3 * SOURCES; n++) {
		int func = n % 8, step = n / 8 % 3 - 1, source = n / 24;
		uint32_t pixel = (uint32_t)(100 + step) << 24;
		bool passes = holds(func, step, 0), writes = roll(0, 1);

		SET(fragment.flags, VGX_FRAGMENT_ALPHA_TEST | VGX_FRAGMENT_DEPTH_WRITE);
		SET(fragment.alpha_func, func);
		SET(fragment.alpha_ref, 100.0f / 255);
		clear(1, 0.25f, 7);
		draw_fragment(source, pixel, 0.5f);
		assert_int_equal(*color_at(X, Y), passes ? pixel : 1);

		clear(1, 0.25f, 7);
		SET(fragment.flags, VGX_FRAGMENT_DEPTH_TEST | writes * VGX_FRAGMENT_DEPTH_WRITE);
		SET(fragment.depth_func, func);
		draw_fragment(source, pixel, 0.25f + (float)step / (1 << 22));
		assert_int_equal(*color_at(X, Y), passes ? pixel : 1);
		assert_int_equal(*depth_stencil_at(X, Y),
				 ((1 << 22) + (passes && writes ? 4 * step : 0)) << 8 | 7);
	}
}

static void stencil_operations_follow_both_tests(void **state)
{
	SET(fragment.flags, VGX_FRAGMENT_STENCIL_TEST | VGX_FRAGMENT_DEPTH_TEST);
	for (int n = 0; n < 600; n++) {
		int old = n % 4 ? roll(0, 255) : 255 * roll(0, 1), ref = roll(0, 255);
		int compared = roll(0, 255), written = n % 5 ? 255 : roll(0, 255);
		int func = roll(0, 7);
		const int results[] = { old, ref, old + (old < 255), old - (old > 0), 0, ~old };
		bool visible = roll(0, 1);
		int outcome = holds(func, ref & compared, old & compared) ? 1 + visible : 0, op[3];

		for (int i = 0; i < 3; i++) {
			op[i] = roll(0, 5);
			SET(fragment.stencil_op[i], op[i]);
		}
		SET(fragment.stencil_func, func);
		SET(fragment.stencil_ref, ref);
		SET(fragment.stencil_value_mask, compared);
		SET(fragment.stencil_write_mask, written);
		*color_at(X, Y) = 0;
		*depth_stencil_at(X, Y) = 0x80000000 | old;
		draw_fragment(n % SOURCES, 1, visible ? 0.25f : 0.75f);
		assert_int_equal(*color_at(X, Y), outcome == 2);
		assert_int_equal(*depth_stencil_at(X, Y),
				 0x80000000 | (old & ~written) | (results[op[outcome]] & written));
	}
}

static double blend_factor(int factor, uint32_t src, uint32_t dst, int c)
{
	double s = channel(src, c), sa = channel(src, 3), d = channel(dst, c), da = channel(dst, 3);
	const double factors[] = {
		0, 1, s, 1 - s, sa, 1 - sa, da, 1 - da, d, 1 - d, c == 3 ? 1 : fmin(sa, 1 - da),
	};

	return factors[factor];
}

static void blending_weighs_by_every_pair_of_factors(void **state)
{
	SET(fragment.flags, VGX_FRAGMENT_BLEND);
	for (int n = 0; n < 11 * 11 * SOURCES; n++) {
		uint32_t src = test_random_u32(&dice), dst = test_random_u32(&dice);
		bool has_alpha = roll(0, 3);
		double want[4];

		SET(framebuffer.draw.flags, has_alpha ? VGX_TARGET_ALPHA : 0);
		SET(fragment.blend_src, n % 11);
		SET(fragment.blend_dst, n / 11 % 11);
		*color_at(X, Y) = dst;
		dst |= has_alpha ? 0 : 0xff000000;
		draw_fragment(n / 121, src, 0.5f);
		for (int c = 0; c < 4; c++)
			want[c] = channel(src, c) * blend_factor(n % 11, src, dst, c) +
				  channel(dst, c) * blend_factor(n / 11 % 11, src, dst, c);
		check_color(*color_at(X, Y), want, 1);
	}
}

static void alpha_has_its_own_factors_under_the_flag(void **state)
{
	for (int n = 0; n < 11 * 11 * SOURCES * 2; n++) {
		uint32_t src = test_random_u32(&dice), dst = test_random_u32(&dice);
		/* The commonest colour factors have paths of their own. */
		bool over = n >= 11 * 11 * SOURCES, separate = over || roll(0, 7);
		const int factor[2][2] = {
			{ over ? VGX_BLEND_SRC_ALPHA : roll(0, 10),
			  over ? VGX_BLEND_ONE_MINUS_SRC_ALPHA : roll(0, 10) },
			{ n % 11, n / 11 % 11 },
		};
		double want[4];

		SET(fragment.flags, VGX_FRAGMENT_BLEND | separate * VGX_FRAGMENT_BLEND_SEPARATE);
		SET(fragment.blend_src, factor[0][0]);
		SET(fragment.blend_dst, factor[0][1]);
		SET(fragment.blend_src_alpha, factor[1][0]);
		SET(fragment.blend_dst_alpha, factor[1][1]);
		*color_at(X, Y) = dst;
		draw_fragment(n / 121 % SOURCES, src, 0.5f);
		for (int c = 0; c < 4; c++) {
			const int *pair = factor[separate && c == 3];

			want[c] = channel(src, c) * blend_factor(pair[0], src, dst, c) +
				  channel(dst, c) * blend_factor(pair[1], src, dst, c);
		}
		check_color(*color_at(X, Y), want, 1);
	}
}

static void logic_ops_and_masks_apply_to_every_draw_buffer(void **state)
{
	uint64_t second = random_surface(SIDE, SIDE);
	uint32_t *pixels[] = { color_at(X, Y), rig_pixel(rig, second, SIDE, X, Y) };

	SET(framebuffer.draw.color[2], second);
	SET(fragment.flags, VGX_FRAGMENT_LOGIC_OP | VGX_FRAGMENT_BLEND);
	for (int n = 0; n < 16 * SOURCES; n++) {
		uint32_t s = test_random_u32(&dice), want[2];
		int masked = roll(0, 4);

		for (int i = 0; i < 2; i++) {
			uint32_t d = *pixels[i] = test_random_u32(&dice);
			uint32_t kept = (uint32_t)(0xffULL << 8 * masked);
			const uint32_t results[] = {
				0, s & d, s & ~d, s, ~s & d, d, s ^ d, s | d, ~(s | d), ~(s ^ d),
				~d, s | ~d, ~s, ~s | d, ~(s & d), ~0U,
			};

			want[i] = (results[n % 16] & ~kept) | (d & kept);
		}
		SET(fragment.logic_op, n % 16);
		SET(fragment.color_mask, 0xf & ~(1 << masked));
		draw_fragment(n / 16, s, 0.5f);
		assert_int_equal(*pixels[0], want[0]);
		assert_int_equal(*pixels[1], want[1]);
	}
}

static void primitives_of_mixed_sizes_keep_their_order(void **state)
{
	static uint32_t want[SIDE][SIDE];

	for (uint32_t n = 1; n <= 3000; n++) {
		int size = n % 5 ? roll(1, 4) : roll(5, 30), x = roll(20, 50), y = roll(20, 50);

		color(n);
		rectangle(x, y, size, size, 0.5);
		for (int i = 0; i < size * size; i++)
			want[y + i / size][x + i % size] = n;
		if (n % 100)
			continue;
		run();
		for (int i = 0; i < SIDE * SIDE; i++)
			assert_int_equal(*color_at(i % SIDE, i / SIDE), want[i / SIDE][i % SIDE]);
	}
}

static void the_scissor_cuts_drawing_and_clears(void **state)
{
	SET(fragment.flags, VGX_FRAGMENT_SCISSOR | VGX_FRAGMENT_DEPTH_WRITE);
	SET(fragment.scissor, 13, -7, 77, 50);
	SET(fragment.stencil_write_mask, 0x0f);
	SET(fragment.color_mask, 0x6);
	clear(~0U, 1, 0x155);
	SET(fragment.color_mask, 0x1);
	rectangle(0, 0, 64, SIDE, 0.5);
	for (int y = 0; y < SIDE; y += 2)
		rectangle(89, y, 2, 2, 0.5);
	run();
	for (int i = 0; i < SIDE * SIDE; i++) {
		int x = i % SIDE, y = i / SIDE;
		bool inside = x >= 13 && x < 90 && y < 43;

		assert_int_equal(*color_at(x, y),
				 inside * (x < 64 || x == 89 ? 0xffffff : 0xffff00));
		assert_int_equal(*depth_stencil_at(x, y), inside * 0xffffff05);
	}
}

static void accumulate(enum vgx_accum_op op, float value)
{
	rig_emit(rig, VGX_OP_ACCUM, op, &value, sizeof(value));
}

static void accumulation_keeps_signed_sums(void **state)
{
	const uint32_t first = 0x10c08040, second = 0xf0207799;
	double want[4];

	PACKET(VGX_OP_CLEAR, VGX_CLEAR_ACCUM, vgx_pkt_clear, .accum = { -0.5f, 0.1f, 0.2f, 0.3f });
	clear(first, 1, 0);
	accumulate(VGX_ACCUM_ACCUM, 0.5f);
	SET(fragment.flags, VGX_FRAGMENT_SCISSOR);
	SET(fragment.scissor, 0, 0, X, SIDE);
	clear(second, 1, 0);
	accumulate(VGX_ACCUM_LOAD, -0.75f);
	SET(fragment.flags, 0);
	accumulate(VGX_ACCUM_MULT, -0.5f);
	accumulate(VGX_ACCUM_ADD, 0.25f);
	SET(fragment.color_mask, 0xb);
	accumulate(VGX_ACCUM_RETURN, 1.5f);
	run();

	for (int c = 0; c < 4; c++)
		want[c] = (((c ? c / 10.0 : -0.5) + channel(first, c) / 2) * -0.5 + 0.25) * 1.5;
	want[2] = channel(first, 2);
	check_color(*color_at(X, Y), want, 0.55);
	for (int c = 0; c < 4; c++)
		want[c] = (channel(second, c) * 0.375 + 0.25) * 1.5;
	want[2] = channel(second, 2);
	check_color(*color_at(X - 1, Y), want, 0.55);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CANVAS_TEST(values_are_perspective_correct),
		CANVAS_TEST(lines_interpolate_by_projection),
		CANVAS_TEST(offset_adds_slope_and_units),
		CANVAS_TEST(fog_follows_its_three_equations),
		CANVAS_TEST(alpha_and_depth_tests_compare),
		CANVAS_TEST(stencil_operations_follow_both_tests),
		CANVAS_TEST(blending_weighs_by_every_pair_of_factors),
		CANVAS_TEST(alpha_has_its_own_factors_under_the_flag),
		CANVAS_TEST(logic_ops_and_masks_apply_to_every_draw_buffer),
		CANVAS_TEST(primitives_of_mixed_sizes_keep_their_order),
		CANVAS_TEST(the_scissor_cuts_drawing_and_clears),
		CANVAS_TEST(accumulation_keeps_signed_sums),
	};

	return cmocka_run_group_tests_name("raster fragments", tests, NULL, NULL);
}
