// SPDX-License-Identifier: GPL-2.0-or-later
/* Which pixels primitives cover, against the definitions of sections 3.3 to 3.5. */
#include <stdlib.h>

#include "canvas.h"

/* In subpixels. */
struct point {
	int64_t x, y;
};

static uint8_t expected[SIDE][SIDE];

static void start(void)
{
	memset(expected, 0, sizeof(expected));
	count_fragments();
	clear(0, 1, 0);
}

static void check_counts(void)
{
	run();
	for (int y = 0; y < SIDE; y++) {
		for (int x = 0; x < SIDE; x++) {
			uint8_t count = *depth_stencil_at(x, y);

			if (count != expected[y][x])
				fail_msg("%d fragments at (%d, %d), not %d", count, x, y,
					 expected[y][x]);
		}
	}
}

static void draw(enum vgx_primitive mode, const struct point *p, int count)
{
	begin(mode);
	for (int i = 0; i < count; i++)
		vertex((double)p[i].x / SUBPIXELS, (double)p[i].y / SUBPIXELS, 0.5, 1);
	end();
}

static struct point centre(int64_t x, int64_t y)
{
	return (struct point){ x * SUBPIXELS + SUBPIXELS / 2, y * SUBPIXELS + SUBPIXELS / 2 };
}

/* Multiples of @grain, which makes ties as common as is wanted. */
static struct point near(struct point p, int reach, int grain)
{
	int steps = reach * SUBPIXELS / grain;
	int64_t dx = roll(-steps, steps), dy = roll(-steps, steps);

	return (struct point){ p.x + dx * grain, p.y + dy * grain };
}

static int64_t turn(struct point a, struct point b, struct point c)
{
	return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* A centre on an edge counts as lying a little to the right, and far less up. */
static bool in_triangle(const struct point t[3], struct point p)
{
	int64_t area = turn(t[0], t[1], t[2]);

	for (int i = 0; i < 3; i++) {
		struct point a = t[i], b = t[(i + 1) % 3];
		int64_t side = turn(a, b, p);

		if (!side)
			side = a.y != b.y ? a.y - b.y : b.x - a.x;
		if ((side > 0) != (area > 0))
			return false;
	}
	return area != 0;
}

static void expect_triangle(const struct point t[3], const uint32_t *stipple)
{
	for (int y = 0; y < SIDE; y++) {
		int64_t row = centre(0, y).y;

		if ((row < t[0].y && row < t[1].y && row < t[2].y) ||
		    (row > t[0].y && row > t[1].y && row > t[2].y))
			continue;
		for (int x = 0; x < SIDE; x++)
			expected[y][x] += in_triangle(t, centre(x, y)) &&
					  (!stipple || stipple[y % 32] >> x % 32 & 1);
	}
}

static void draw_random_triangles(int count, int reach, int grain, const uint32_t *stipple)
{
	struct point t[3 * 200];

	start();
	for (struct point *next = t; count--; next += 3) {
		struct point middle = near(centre(SIDE / 2, SIDE / 2), SIDE / 2 + 2, SUBPIXELS);

		for (int i = 0; i < 3; i++)
			next[i] = near(middle, reach, grain);
		expect_triangle(next, stipple);
		if (!count)
			draw(VGX_TRIANGLES, t, (int)(next + 3 - t));
	}
	check_counts();
}

static void triangles_cover_the_centres_inside(void **state)
{
	static const int reaches[] = { 1, 2, 3, 10, 100, 2000 };

	for (size_t i = 0; i < ARRAY_SIZE(reaches); i++) {
		for (int grain = 1; grain <= SUBPIXELS; grain *= 16)
			draw_random_triangles(reaches[i] > 10 ? 20 : 200, reaches[i], grain, NULL);
	}
}

static void polygon_stipple_masks_by_window_position(void **state)
{
	uint32_t stipple[32];

	test_random_fill(&dice, stipple, sizeof(stipple));
	rig_emit(rig, VGX_OP_SET_STATE, VGX_STATE_WORD(raster.polygon_stipple), stipple,
		 sizeof(stipple));
	SET(raster.flags, VGX_RASTER_POLYGON_STIPPLE);
	draw_random_triangles(200, 2, 1, stipple);
	draw_random_triangles(20, 60, 1, stipple);
}

/* Strips of shaken cells, which reach past the target on all sides. */
static void draw_mesh(int cell, int grain)
{
	static struct point rows[2][SIDE + 5];
	struct point strip[2 * (SIDE + 5)];
	int count = SIDE / cell + 5, shake = cell * SUBPIXELS / 4 / grain;

	for (int y = 0; y < count; y++) {
		for (int x = 0; x < count; x++) {
			struct point p = centre((int64_t)(x - 2) * cell, (int64_t)(y - 2) * cell);

			p.x += (int64_t)roll(1 - shake, shake - 1) * grain;
			p.y += (int64_t)roll(1 - shake, shake - 1) * grain;
			rows[y % 2][x] = p;
		}
		for (int i = 0; y && i < 2 * count; i++)
			strip[i] = rows[(y + i) % 2][i / 2];
		if (y)
			draw(VGX_TRIANGLE_STRIP, strip, 2 * count);
	}
}

static void meshes_are_watertight(void **state)
{
	static const int cells[][2] = { { 1, 1 }, { 2, 64 }, { 4, 1 }, { 4, 128 }, { 40, 256 } };

	for (size_t i = 0; i < ARRAY_SIZE(cells); i++) {
		start();
		draw_mesh(cells[i][0], cells[i][1]);
		memset(expected, 1, sizeof(expected));
		check_counts();
	}
}

/* Section 3.4.1 in integers, where a subpixel is 2^44 and epsilon 2^22. */
static bool exits_diamond(struct point a, struct point b, struct point c)
{
	const __int128 unit = 1LL << 44, half = unit * SUBPIXELS / 2;
	__int128 dx = b.x - a.x, dy = b.y - a.y;
	__int128 x = (a.x - c.x) * unit - (1 << 22), y = (a.y - c.y) * unit - 1;
	__int128 from[2] = { x + y, x - y };
	__int128 to[2] = { from[0] + (dx + dy) * unit, from[1] + (dx - dy) * unit };
	__int128 miss = x * dy - y * dx;
	int64_t major = llabs(b.x - a.x) > llabs(b.y - a.y) ? llabs(b.x - a.x) : llabs(b.y - a.y);
	bool ends_inside = true;

	for (int i = 0; i < 2; i++) {
		if ((from[i] >= half && to[i] >= half) || (from[i] <= -half && to[i] <= -half))
			return false;
		ends_inside &= to[i] > -half && to[i] < half;
	}
	return !ends_inside && miss < major * half && -miss < major * half;
}

struct pen {
	int width, repeat, counter;
	uint16_t pattern;
};

static void expect_line(struct point a, struct point b, struct pen *pen)
{
	bool steep = llabs(b.y - a.y) > llabs(b.x - a.x);
	bool backwards = steep ? b.y < a.y : b.x < a.x;
	int64_t shift = (int64_t)(pen->width - 1) * SUBPIXELS / 2;

	*(steep ? &a.x : &a.y) -= shift;
	*(steep ? &b.x : &b.y) -= shift;
	for (int i = 0; i < SIDE * SIDE; i++) {
		int major = backwards ? SIDE - 1 - i / SIDE : i / SIDE, minor = i % SIDE;

		if (!exits_diamond(a, b, steep ? centre(minor, major) : centre(major, minor)))
			continue;
		if (!(pen->pattern >> pen->counter++ / pen->repeat % 16 & 1))
			continue;
		for (int n = minor; n < minor + pen->width; n++)
			expected[steep ? major : n][steep ? n : major]++;
	}
}

static void draw_random_strip(struct pen pen, int reach, int grain)
{
	struct point middle = near(centre(SIDE / 2, SIDE / 2), 50 - reach, SUBPIXELS), p[6];

	for (size_t i = 0; i < ARRAY_SIZE(p); i++) {
		p[i] = near(middle, reach, grain);
		if (i)
			expect_line(p[i - 1], p[i], &pen);
	}
	SET(raster.line_width, (float)pen.width + uniform(-0.4f, 0.4f));
	SET(raster.line_stipple, pen.pattern);
	SET(raster.line_repeat, pen.repeat);
	draw(VGX_LINE_STRIP, p, ARRAY_SIZE(p));
}

static void lines_follow_the_diamond_exit_rule(void **state)
{
	for (int grain = 1; grain <= SUBPIXELS / 2; grain = grain == 1 ? 64 : 2 * grain) {
		start();
		for (int i = 0; i < 30; i++)
			draw_random_strip((struct pen){ 1, 1, 0, 0xffff }, i % 3 ? 2 : 40, grain);
		check_counts();
	}
}

static void wide_lines_and_stipples_repeat_fragments(void **state)
{
	SET(raster.flags, VGX_RASTER_LINE_STIPPLE);
	start();
	for (int i = 0; i < 40; i++) {
		struct pen pen = { 1 + i % 7, 1 + i % 3, 0, roll(0, 0xffff) };

		draw_random_strip(pen, 30, i % 2 ? 1 : 128);
	}
	check_counts();
}

static void points_are_squares(void **state)
{
	start();
	for (int i = 0; i < 200; i++) {
		struct point p = near(centre(SIDE / 2, SIDE / 2), 50, i % 2 ? 1 : 128);
		int size = roll(1, 20), nudge = size % 2 ? 0 : SUBPIXELS / 2;
		int64_t left = (p.x + nudge) / SUBPIXELS - size / 2;
		int64_t bottom = (p.y + nudge) / SUBPIXELS - size / 2;

		SET(raster.point_size, (float)size + uniform(-0.4f, 0.4f));
		draw(VGX_POINTS, &p, 1);
		for (int n = 0; n < size * size; n++)
			expected[bottom + n / size][left + n % size]++;
	}
	check_counts();
}

static void check_area(double area, double error)
{
	double sum = 0;

	run();
	for (int i = 0; i < SIDE * SIDE; i++)
		sum += channel(*color_at(i % SIDE, i / SIDE), 3);
	assert_float_equal(sum, area, error * area + 0.05);
	clear(0, 1, 0);
}

static void coverage_adds_up_to_the_area(void **state)
{
	SET(raster.flags, VGX_RASTER_POINT_SMOOTH | VGX_RASTER_LINE_SMOOTH |
	    VGX_RASTER_POLYGON_SMOOTH | VGX_RASTER_LINE_STIPPLE);
	for (int i = 0; i < 20; i++) {
		float size = uniform(1, i % 2 ? 3 : 20);
		double length, dashes;
		struct point p[3];

		for (int n = 0; n < 3; n++)
			p[n] = near(centre(SIDE / 2, SIDE / 2), 40, 1);
		length = hypot((double)(p[1].x - p[0].x), (double)(p[1].y - p[0].y)) / SUBPIXELS;
		dashes = floor(length / 16) * 8 + fmin(fmod(length, 16), 8);
		SET(raster.point_size, size);
		SET(raster.line_width, size);
		SET(raster.line_stipple, i % 4 ? 0xffff : 0x00ff);

		draw(VGX_POINTS, p, 1);
		check_area(M_PI * size * size / 4, 0.02);
		draw(VGX_LINES, p, 2);
		check_area((i % 4 ? length : dashes) * size, 0.04);
		draw(VGX_TRIANGLES, p, 3);
		check_area(fabs((double)turn(p[0], p[1], p[2])) / 2 / SUBPIXELS / SUBPIXELS, 0.002);
	}
}

static void smooth_triangles_leave_no_seams(void **state)
{
	SET(raster.flags, VGX_RASTER_POLYGON_SMOOTH);
	SET(fragment.flags, VGX_FRAGMENT_BLEND);
	SET(fragment.blend_dst, VGX_BLEND_ONE);
	color(0x80000000);
	draw_mesh(9, 1);
	run();
	for (int i = 0; i < SIDE * SIDE; i++)
		assert_in_range(*color_at(i % SIDE, i / SIDE) >> 24, 0x80 - 3, 0x80 + 3);
}

/*
 * Appendix A. A triangle of about 16 pixels is set up as a small one or not by what the scissor
 * box leaves of it, and passes that differ in that box must still agree.
 */
static void the_scissor_box_changes_no_fragment(void **state)
{
	const uint32_t flags = VGX_FRAGMENT_DEPTH_TEST | VGX_FRAGMENT_DEPTH_WRITE;
	int drawn = 0;

	SET(raster.flags, VGX_RASTER_OFFSET_FILL);
	SET(raster.offset_factor, 0.25f);
	for (int n = 0; n < 300; n++) {
		uint64_t seed = test_random_u32(&dice);
		uint64_t whole[20][20];

		for (int pass = 0; pass < 2; pass++) {
			SET(fragment.flags, flags);
			clear(0, 1, 0);
			SET(fragment.flags, flags | pass * VGX_FRAGMENT_SCISSOR);
			SET(fragment.scissor, 5, 4, 9, 11);
			dice.state = seed;
			begin(VGX_TRIANGLES);
			for (int i = 0; i < 3; i++) {
				double x = i < 2 ? 3 + 14 * i + uniform(0, 1) : uniform(3, 18);
				double y = uniform(2, 19), z = uniform(0.1f, 0.8f);

				color(test_random_u32(&dice));
				vertex(x, y, z, uniform(1, 3));
			}
			end();
			run();
			for (int i = 0; i < 9 * 11; i++) {
				int x = 5 + i % 9, y = 4 + i / 9;
				uint64_t pixel = (uint64_t)*depth_stencil_at(x, y) << 32 |
						 *color_at(x, y);

				if (!pass)
					whole[y][x] = pixel;
				assert_int_equal(pixel, whole[y][x]);
				drawn += *color_at(x, y) != 0;
			}
		}
	}
	assert_true(drawn > 3000);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CANVAS_TEST(triangles_cover_the_centres_inside),
		CANVAS_TEST(polygon_stipple_masks_by_window_position),
		CANVAS_TEST(meshes_are_watertight),
		CANVAS_TEST(the_scissor_box_changes_no_fragment),
		CANVAS_TEST(lines_follow_the_diamond_exit_rule),
		CANVAS_TEST(wide_lines_and_stipples_repeat_fragments),
		CANVAS_TEST(points_are_squares),
		CANVAS_TEST(coverage_adds_up_to_the_area),
		CANVAS_TEST(smooth_triangles_leave_no_seams),
	};

	return cmocka_run_group_tests_name("raster coverage", tests, NULL, NULL);
}
