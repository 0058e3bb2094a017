// SPDX-License-Identifier: GPL-2.0-or-later
/* The rig's shorthands for drawing. */
#include <string.h>

#include "rig.h"

void rig_value(struct rig *rig, uint32_t target, float x, float y, float z, float w)
{
	const float value[] = { x, y, z, w };

	rig_emit(rig, VGX_OP_VALUE, VGX_VALUE(target, VGX_FORMAT(VGX_TYPE_FLOAT, 4)), value,
		 sizeof(value));
}

void rig_matrix(struct rig *rig, uint32_t word, enum vgx_matrix_op op, const float *operands,
		unsigned int count)
{
	struct {
		struct vgx_pkt_matrix head;
		float operand[16];
	} packet = { .head = { .op = op, .type = VGX_TYPE_FLOAT } };

	for (unsigned int i = 0; i < count; i++)
		packet.operand[i] = operands[i];
	rig_emit(rig, VGX_OP_MATRIX, word, &packet, sizeof(packet.head) + count * sizeof(float));
}

void rig_array(struct rig *rig, enum vgx_attrib attrib, uint32_t format, uint32_t stride,
	       uint64_t address)
{
	uint64_t step = vgx_type_size(VGX_FORMAT_TYPE(format));

	RIG_SET(rig, arrays.array[attrib],
		.address = { address, address + step, address + 2 * step, address + 3 * step },
		.limit = UINT64_MAX, .stride = stride, .format = format);
}

static void set_lighting(struct rig *rig)
{
	RIG_SET(rig, lighting.ambient, 0.2f, 0.2f, 0.2f, 1);
	for (int face = 0; face < 2; face++)
		RIG_SET(rig, lighting.material[face], .color = {
			{ 0.2f, 0.2f, 0.2f, 1 }, { 0.8f, 0.8f, 0.8f, 1 },
			{ 0, 0, 0, 1 }, { 0, 0, 0, 1 },
		});
	for (int i = 0; i < VGX_MAX_LIGHTS; i++) {
		float level = i ? 0 : 1;

		RIG_SET(rig, lighting.light[i], .ambient[3] = 1,
			.diffuse = { level, level, level, 1 },
			.specular = { level, level, level, 1 }, .position[2] = 1,
			.spot_direction[2] = -1, .spot_cutoff = 180, .attenuation[0] = 1);
	}
}

void rig_set_target(struct rig *rig, uint32_t width, uint32_t height)
{
	size_t bytes = vgx_surface_bytes(width, height);
	struct vgx_target target = {
		.width = width,
		.height = height,
		.flags = VGX_TARGET_ALPHA | VGX_TARGET_DEPTH | VGX_TARGET_STENCIL,
	};

	rig->width = width;
	rig->height = height;
	rig->color = rig_alloc(rig, bytes, 0);
	rig->depth_stencil = rig_alloc(rig, bytes, 0);
	target.color[0] = rig->color;
	target.depth_stencil = rig->depth_stencil;
	for (int i = 0; i < 2; i++) {
		rig->accum[i] = rig_alloc(rig, bytes, 0);
		target.accum[i] = rig->accum[i];
	}
	RIG_SET(rig, framebuffer, target, target);

	rig_matrix(rig, VGX_STATE_WORD(transform.modelview), VGX_MATRIX_IDENTITY, NULL, 0);
	rig_matrix(rig, VGX_STATE_WORD(transform.projection), VGX_MATRIX_IDENTITY, NULL, 0);
	rig_matrix(rig, VGX_STATE_WORD(texcoord[0].matrix), VGX_MATRIX_IDENTITY, NULL, 0);
	RIG_SET(rig, transform.viewport, 0, 0, (int32_t)width, (int32_t)height);
	RIG_SET(rig, transform.depth_range, 0, 1);
	set_lighting(rig);

	rig_value(rig, VGX_ATTRIB_NORMAL, 0, 0, 1, 1);
	rig_value(rig, VGX_ATTRIB_COLOR, 1, 1, 1, 1);
	rig_value(rig, VGX_ATTRIB_EDGE_FLAG, 1, 0, 0, 1);
	rig_value(rig, VGX_ATTRIB_TEXCOORD0, 0, 0, 0, 1);
	RIG_SET(rig, current.raster, .window[3] = 1, .color = { 1, 1, 1, 1 }, .valid = 1,
		.texcoord[0][3] = 1);

	RIG_SET(rig, raster, .polygon_mode = { VGX_POLYGON_FILL, VGX_POLYGON_FILL },
		.point_size = 1, .line_width = 1, .line_stipple = 0xffff, .line_repeat = 1);
	RIG_SET(rig, fragment, .flags = VGX_FRAGMENT_DEPTH_WRITE, .fog_density = 1, .fog_end = 1,
		.scissor = { 0, 0, (int32_t)width, (int32_t)height }, .alpha_func = VGX_ALWAYS,
		.stencil_func = VGX_ALWAYS, .stencil_value_mask = 0xff, .stencil_write_mask = 0xff,
		.depth_func = VGX_LESS, .blend_src = VGX_BLEND_ONE, .logic_op = 3,
		.color_mask = 0xf);
	RIG_SET(rig, pixel, .scale = { 1, 1, 1, 1, 1 }, .zoom = { 1, 1 });
}

uint32_t *rig_pixel(struct rig *rig, uint64_t surface, uint32_t width, uint32_t x, uint32_t y)
{
	uint64_t tile = y / VGX_TILE_SIZE * vgx_tiles(width) + x / VGX_TILE_SIZE;
	uint32_t *pixels = (uint32_t *)rig_pointer(rig, surface + tile * VGX_PAGE_SIZE);

	return &pixels[y % VGX_TILE_SIZE * VGX_TILE_SIZE + x % VGX_TILE_SIZE];
}

uint64_t rig_hash_target(struct rig *rig)
{
	uint64_t hash = 0;

	for (uint32_t y = 0; y < rig->height; y++) {
		for (uint32_t x = 0; x < rig->width; x++) {
			hash ^= *rig_pixel(rig, rig->color, rig->width, x, y);
			hash *= 0x100000001b3ULL;
			hash ^= *rig_pixel(rig, rig->depth_stencil, rig->width, x, y);
			hash *= 0x100000001b3ULL;
		}
	}
	return hash;
}
