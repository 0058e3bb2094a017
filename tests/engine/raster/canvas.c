// SPDX-License-Identifier: GPL-2.0-or-later
#include "canvas.h"

struct rig *rig;
struct test_random dice;

void canvas_open(unsigned int threads, bool avx2)
{
	canvas_teardown(NULL);
	rig = rig_new(threads, avx2 && vgx_host_has_avx2());
	rig_set_target(rig, SIDE, SIDE);
	run();
}

int canvas_setup(void **state)
{
	dice.state = test_random_seed(1);
	canvas_open(2, true);
	return 0;
}

int canvas_teardown(void **state)
{
	if (rig)
		rig_free(rig);
	rig = NULL;
	return 0;
}

int roll(int low, int high)
{
	return low + (int)test_random_below(&dice, high - low + 1);
}

float uniform(float low, float high)
{
	return test_random_float(&dice, low, high);
}

void run(void)
{
	assert_int_equal(rig_run(rig), VGX_FAULT_NONE);
}

void begin(enum vgx_primitive mode)
{
	rig_word(rig, VGX_HEADER(VGX_OP_BEGIN, 0, mode));
}

void end(void)
{
	rig_word(rig, VGX_HEADER(VGX_OP_END, 0, 0));
}

void vertex(double x, double y, double z, double w)
{
	rig_value(rig, VGX_ATTRIB_POSITION, (float)((2 * x / SIDE - 1) * w),
		  (float)((2 * y / SIDE - 1) * w), (float)((2 * z - 1) * w), (float)w);
}

void color(uint32_t pixel)
{
	rig_emit(rig, VGX_OP_VALUE,
		 VGX_VALUE(VGX_ATTRIB_COLOR, VGX_FORMAT(VGX_TYPE_UBYTE, 4) | VGX_FORMAT_NORMALIZED),
		 &pixel, sizeof(pixel));
}

void rectangle(double x, double y, double width, double height, double z)
{
	begin(VGX_QUADS);
	vertex(x, y, z, 1);
	vertex(x + width, y, z, 1);
	vertex(x + width, y + height, z, 1);
	vertex(x, y + height, z, 1);
	end();
}

void clear(uint32_t pixel, float depth, uint32_t stencil)
{
	struct vgx_pkt_clear packet = { .depth = depth, .stencil = stencil };

	for (int c = 0; c < 4; c++)
		packet.color[c] = (float)channel(pixel, c);
	rig_emit(rig, VGX_OP_CLEAR, VGX_CLEAR_COLOR | VGX_CLEAR_DEPTH | VGX_CLEAR_STENCIL, &packet,
		 sizeof(packet));
}

void count_fragments(void)
{
	SET(fragment.flags, VGX_FRAGMENT_STENCIL_TEST | VGX_FRAGMENT_DEPTH_WRITE);
	SET(fragment.stencil_op[2], VGX_STENCIL_INCR);
}

void raster_position(float x, float y)
{
	SET(current.raster.window, x, y, 0.5f, 1);
}

uint32_t *color_at(int x, int y)
{
	return rig_pixel(rig, rig->color, rig->width, x, y);
}

uint32_t *depth_stencil_at(int x, int y)
{
	return rig_pixel(rig, rig->depth_stencil, rig->width, x, y);
}

double channel(uint32_t pixel, int c)
{
	return (pixel >> 8 * c & 0xff) / 255.0;
}

double clamp01(double value)
{
	return fmin(fmax(value, 0), 1);
}

void check_color(uint32_t pixel, const double expected[4], double levels)
{
	for (int c = 0; c < 4; c++) {
		if (!(fabs(channel(pixel, c) - clamp01(expected[c])) * 255 <= levels))
			fail_msg("channel %d of %08x should be %.2f", c, pixel, expected[c] * 255);
	}
}

uint64_t random_surface(uint32_t width, uint32_t height)
{
	uint64_t size = vgx_surface_bytes(width, height), surface = rig_alloc(rig, size, 0);

	for (uint64_t at = 0; at < size; at += VGX_PAGE_SIZE)
		test_random_fill(&dice, rig_pointer(rig, surface + at), VGX_PAGE_SIZE);
	return surface;
}
