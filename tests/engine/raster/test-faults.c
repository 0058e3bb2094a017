// SPDX-License-Identifier: GPL-2.0-or-later
/* Bad state and bad arguments end in the fault that names them. */
#include "canvas.h"

#define BAD(member, value) { offsetof(struct vgx_state, member), value }

static void bad_state_is_named(void **state)
{
	static const struct {
		uint32_t offset, value;
	} cases[] = {
		BAD(raster.flags, 0x1000),
		BAD(fragment.flags, 0x200),
		BAD(fragment.fog_mode, 3),
		BAD(fragment.alpha_func, 8),
		BAD(fragment.stencil_func, 8),
		BAD(fragment.stencil_op[2], 6),
		BAD(fragment.depth_func, ~0U),
		BAD(fragment.blend_src, 11),
		BAD(fragment.blend_dst, 11),
		BAD(fragment.blend_src_alpha, 11),
		BAD(fragment.blend_dst_alpha, 11),
		BAD(fragment.logic_op, 16),
		BAD(fragment.color_mask, 16),
		BAD(framebuffer.draw.width, VGX_MAX_SURFACE_SIZE + 1),
		BAD(framebuffer.draw.height, 0x80000000),
		BAD(framebuffer.draw.flags, 8),
		BAD(framebuffer.draw.color[3], 4),
		BAD(framebuffer.draw.depth_stencil, 2048),
		BAD(framebuffer.draw.accum[1], 1),
		BAD(framebuffer.read.width, VGX_MAX_SURFACE_SIZE + 1),
		BAD(framebuffer.read.color[0], 0),
		BAD(texture[0].target, 3),
		BAD(texture[0].base_format, 6),
		BAD(texture[0].size_log2[0], VGX_MAX_LEVELS),
		BAD(texture[0].size_log2[1], 1),
		BAD(texture[0].size_log2[2], 1),
		BAD(texture[0].border, 2),
		BAD(texture[0].min_filter, 6),
		BAD(texture[0].mag_filter, 2),
		BAD(texture[0].wrap[1], 3),
		BAD(texture[0].env_mode, 4),
		BAD(texture[0].level[0], 66),
		BAD(pixel.flags, 4),
		BAD(pixel.map_size[VGX_PIXEL_MAP_A_TO_A], VGX_MAX_PIXEL_MAP + 1),
	};

	SET(texture[0], .target = VGX_TEXTURE_1D, .level[0] = random_surface(1, 1));
	SET(pixel.flags, VGX_PIXEL_MAP_COLOR);
	SET(fragment.flags, VGX_FRAGMENT_BLEND_SEPARATE);
	run();
	/* A job that faults leaves the record as it was. */
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		rig_emit(rig, VGX_OP_SET_STATE, cases[i].offset / 4, &cases[i].value, 4);
		rectangle(0, 0, 9, 9, 0.5);
		PACKET(VGX_OP_COPY_PIXELS, VGX_IMAGE_RGBA, vgx_rect, 0, 0, 1, 1);
		assert_int_equal(rig_run(rig), VGX_FAULT_STATE);
		assert_int_equal(rig->job.fault.address, cases[i].offset);
	}
	rectangle(0, 0, 9, 9, 0.5);
	run();
}

static void check_fault(enum vgx_fault_kind kind)
{
	assert_int_equal(rig_run(rig), kind);
}

static void bad_images_are_refused(void **state)
{
	static const struct vgx_image images[] = {
		{ .format = VGX_IMAGE_RED, .width = VGX_MAX_IMAGE_SIZE + 1 },
		{ .format = VGX_IMAGE_RED, .height = ~0U },
		{ .format = VGX_IMAGE_BGRA + 1 },
		{ .format = VGX_IMAGE_RED, .type = VGX_TYPE_DOUBLE },
		{ .format = VGX_IMAGE_RED, .type = VGX_TYPE_BITMAP },
		{ .format = VGX_IMAGE_RED, .type = VGX_TYPE_UBYTE_3_3_2 },
		{ .format = VGX_IMAGE_RGBA, .type = VGX_TYPE_USHORT_5_6_5 },
		{ .format = VGX_IMAGE_RGB, .type = VGX_TYPE_UINT_8_8_8_8_REV },
		{ .format = VGX_IMAGE_RGBA, .type = VGX_TYPE_UINT_2_10_10_10_REV + 1 },
		{ .format = VGX_IMAGE_RED, .flags = 4 },
		{ .format = VGX_IMAGE_RED, .first_bit = 1 },
		{ .format = VGX_IMAGE_RED, .reserved = 1 },
		{ .type = VGX_TYPE_BITMAP, .first_bit = 8 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(images); i++) {
		rig_emit(rig, VGX_OP_DRAW_PIXELS, 0, &images[i], sizeof(images[i]));
		check_fault(VGX_FAULT_ARGUMENT);
		PACKET(VGX_OP_BITMAP, 0, vgx_pkt_bitmap, .image = images[i]);
		check_fault(VGX_FAULT_ARGUMENT);
		PACKET(VGX_OP_READ_PIXELS, 0, vgx_pkt_read_pixels, .image = images[i]);
		check_fault(VGX_FAULT_ARGUMENT);
		PACKET(VGX_OP_TEX_IMAGE, 0, vgx_pkt_tex_image, .image = images[i]);
		check_fault(VGX_FAULT_ARGUMENT);
		PACKET(VGX_OP_READ_SURFACE, 0, vgx_pkt_tex_image, .image = images[i]);
		check_fault(VGX_FAULT_ARGUMENT);
	}
}

static void bad_surfaces_are_refused(void **state)
{
	const struct vgx_image image = { rig->color, 0, 2, 2, VGX_IMAGE_RED, 0, 0, 0, 0 };
	const struct vgx_surface_at surfaces[] = {
		{ rig->color + 2, 8, 8, 0, 0, 0, 0 },
		{ rig->color + vgx_tile_offset(25, 0), 8, 8, 0, 0, 0, 0 },
		{ rig->color + vgx_tile_offset(0, 25), 8, 8, 0, 0, 0, 0 },
		{ rig->color, VGX_MAX_SURFACE_SIZE + 3, 8, 0, 0, 0, 0 },
		{ rig->color, 8, VGX_MAX_SURFACE_SIZE + 3, 0, 0, 0, 0 },
		{ rig->color, 8, 8, 7, 0, 0, 0 },
		{ rig->color, 8, 8, 0, ~0U, 0, 0 },
		{ rig->color, 8, 8, 0, 0, VGX_BASE_INTENSITY + 1, 0 },
		{ rig->color, 8, 8, 0, 0, 0, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(surfaces); i++) {
		PACKET(VGX_OP_TEX_IMAGE, 0, vgx_pkt_tex_image, surfaces[i], image);
		check_fault(VGX_FAULT_ARGUMENT);
		PACKET(VGX_OP_READ_SURFACE, 0, vgx_pkt_tex_image, surfaces[i], image);
		check_fault(VGX_FAULT_ARGUMENT);
		PACKET(VGX_OP_COPY_TEX_IMAGE, 0, vgx_pkt_copy_tex_image, surfaces[i],
		       { 0, 0, 2, 2 });
		check_fault(VGX_FAULT_ARGUMENT);
	}
}

static void unknown_operations_and_missing_buffers_fault(void **state)
{
	const float one = 1;

	PACKET(VGX_OP_CLEAR, 0x10, vgx_pkt_clear, .depth = 1);
	check_fault(VGX_FAULT_ARGUMENT);
	rig_emit(rig, VGX_OP_ACCUM, VGX_ACCUM_ADD + 1, &one, sizeof(one));
	check_fault(VGX_FAULT_ARGUMENT);
	PACKET(VGX_OP_COPY_PIXELS, VGX_IMAGE_RGB, vgx_rect, 0, 0, 1, 1);
	check_fault(VGX_FAULT_ARGUMENT);
	PACKET(VGX_OP_COPY_PIXELS, VGX_IMAGE_RGBA, vgx_rect, 0, 0, ~0U, 1);
	check_fault(VGX_FAULT_ARGUMENT);

	SET(framebuffer.draw.accum[1], 0);
	rig_emit(rig, VGX_OP_ACCUM, VGX_ACCUM_ADD, &one, sizeof(one));
	check_fault(VGX_FAULT_STATE);
	SET(framebuffer.read.flags, VGX_TARGET_STENCIL);
	PACKET(VGX_OP_COPY_PIXELS, VGX_IMAGE_DEPTH, vgx_rect, 0, 0, 1, 1);
	check_fault(VGX_FAULT_STATE);
	SET(framebuffer.draw.depth_stencil, 0);
	PACKET(VGX_OP_COPY_PIXELS, VGX_IMAGE_STENCIL, vgx_rect, 0, 0, 1, 1);
	check_fault(VGX_FAULT_STATE);
}

static void memory_is_protected(void **state)
{
	uint64_t read_only = rig_alloc(rig, vgx_surface_bytes(SIDE, SIDE), RIG_READ_ONLY);
	uint64_t page = rig_alloc(rig, VGX_PAGE_SIZE, 0);

	/* Having read a surface as a texture gives no right to draw on it. */
	SET(texture[0], .target = VGX_TEXTURE_2D, .size_log2 = { 7, 7 }, .level[0] = read_only);
	rectangle(0, 0, 9, 9, 0.5);
	SET(framebuffer.draw.color[0], read_only);
	rectangle(0, 0, 9, 9, 0.5);
	check_fault(VGX_FAULT_READ_ONLY);

	/* Nor does a small texture vouch for a larger one at its address. */
	SET(texture[0], .target = VGX_TEXTURE_2D, .level[0] = page);
	rectangle(0, 0, 9, 9, 0.5);
	SET(texture[0].size_log2[0], 6);
	rectangle(0, 0, 9, 9, 0.5);
	check_fault(VGX_FAULT_UNMAPPED);
	assert_int_equal(rig->job.fault.address, page + VGX_PAGE_SIZE);

	PACKET(VGX_OP_READ_PIXELS, 0, vgx_pkt_read_pixels,
	       { page, INT64_MIN, 1, 2, VGX_IMAGE_RGBA, VGX_TYPE_UBYTE, 0, 0, 0 }, 0, 0);
	check_fault(VGX_FAULT_UNMAPPED);

	rectangle(0, 0, 9, 9, 0.5);
	run();
	*rig_entry(rig, rig->color, 0) = 0;
	rig->tag++;
	rectangle(0, 0, 9, 9, 0.5);
	check_fault(VGX_FAULT_UNMAPPED);
}

static void many_large_textures_fit_in_the_cache(void **state)
{
	enum { TEXTURES = 80 };
	uint64_t memory = rig_alloc(rig, vgx_surface_bytes(4096, 1024 + 32), 0);

	/* Each starts one page later, and so needs a table of its own. */
	SET(texture[0], .target = VGX_TEXTURE_2D, .base_format = VGX_BASE_RGBA,
	    .size_log2 = { 12, 10 }, .env_mode = VGX_ENV_REPLACE);
	for (int i = 0; i < TEXTURES; i++) {
		uint64_t level = memory + (uint64_t)i * VGX_PAGE_SIZE;

		*rig_pixel(rig, level, 4096, 0, 0) = i + 1;
		SET(texture[0].level[0], level);
		rectangle(i, 0, 1, 9, 0.5);
	}
	run();
	for (int i = 0; i < TEXTURES; i++)
		assert_int_equal(*color_at(i, 4), i + 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CANVAS_TEST(bad_state_is_named),
		CANVAS_TEST(bad_images_are_refused),
		CANVAS_TEST(bad_surfaces_are_refused),
		CANVAS_TEST(unknown_operations_and_missing_buffers_fault),
		CANVAS_TEST(memory_is_protected),
		CANVAS_TEST(many_large_textures_fit_in_the_cache),
	};

	return cmocka_run_group_tests_name("raster faults", tests, NULL, NULL);
}
