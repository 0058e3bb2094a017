// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdlib.h>

#include "heavy.h"

#define FLOATS(size)	VGX_FORMAT(VGX_TYPE_FLOAT, size)
#define WHOLE_DRAW	(VGX_DRAW_BEGIN | VGX_DRAW_END)
#define SMOOTH		(VGX_RASTER_POINT_SMOOTH | VGX_RASTER_LINE_SMOOTH | \
			 VGX_RASTER_POLYGON_SMOOTH)
#define STIPPLE		(VGX_RASTER_LINE_STIPPLE | VGX_RASTER_POLYGON_STIPPLE)
#define LARGEST_SIDE	VGX_MAX_SURFACE_SIZE

/* Each triangle covers the view. Texture coordinates are the position, scaled. */
static const float huge[3][4] = { { -3, -2, 0, 1 }, { 6, -4, 1, 2 }, { 0, 12, -1, 3 } };

static uint64_t fill_with_noise(struct rig *rig, uint64_t address, uint64_t bytes)
{
	uint64_t seed = address;

	for (uint64_t at = 0; at < bytes; at += VGX_PAGE_SIZE) {
		uint32_t *page = (uint32_t *)rig_pointer(rig, address + at);

		for (size_t i = 0; i < VGX_PAGE_SIZE / 4; i++) {
			seed = seed * 6364136223846793005ULL + 1442695040888963407ULL;
			page[i] = seed >> 32;
		}
	}
	return address;
}

static uint64_t noise(struct rig *rig, uint64_t bytes)
{
	return fill_with_noise(rig, rig_alloc(rig, bytes, 0), bytes);
}

uint64_t heavy_bytes(const struct heavy *h, int surface)
{
	return vgx_surface_bytes(h->side, h->side) * (surface == HEAVY_IMAGE ? 4 : 1);
}

static void set_texture(const struct heavy *h, uint32_t side_log2)
{
	struct rig *rig = h->rig;

	RIG_SET(rig, texture[0], .target = VGX_TEXTURE_2D, .base_format = VGX_BASE_RGBA,
		.size_log2 = { side_log2, side_log2 }, .min_filter = VGX_LINEAR_MIPMAP_LINEAR,
		.mag_filter = VGX_LINEAR, .wrap = { VGX_WRAP_REPEAT, VGX_WRAP_CLAMP },
		.env_mode = VGX_ENV_BLEND, .level[0] = h->surface[HEAVY_TEXTURE]);
	for (uint32_t i = 1; i <= side_log2; i++)
		RIG_SET(rig, texture[0].level[i],
			noise(rig, vgx_surface_bytes(h->side >> i, h->side >> i)));
	RIG_SET(rig, texcoord[0].gen_enables, 3);
	RIG_SET(rig, texcoord[0].gen_mode, VGX_TEXGEN_OBJECT_LINEAR, VGX_TEXGEN_OBJECT_LINEAR);
	RIG_SET(rig, texcoord[0].object_plane, { 0.1f, 0.6f, 0, 0 }, { 0.3f, 0, 0, 0.4f });
}

void heavy_set_up(struct heavy *h, struct rig *rig, uint32_t side_log2)
{
	*h = (struct heavy){ .rig = rig, .side = 1U << side_log2 };
	rig_set_target(rig, h->side, h->side);
	h->surface[0] = fill_with_noise(rig, rig->color, heavy_bytes(h, 0));
	h->surface[HEAVY_DEPTH_STENCIL] = rig->depth_stencil;
	for (int i = 0; i < 2; i++)
		h->surface[HEAVY_ACCUM + i] =
			fill_with_noise(rig, rig->accum[i], heavy_bytes(h, 0));
	for (int i = 0; i < HEAVY_SURFACES; i++) {
		if (!h->surface[i])
			h->surface[i] = noise(rig, heavy_bytes(h, i));
	}
	RIG_SET(rig, framebuffer.draw.color, h->surface[0], h->surface[1], h->surface[2],
		h->surface[3]);
	set_texture(h, side_log2);
	RIG_SET(rig, raster.flags, SMOOTH | STIPPLE);
	RIG_SET(rig, raster.point_size, VGX_MAX_POINT_SIZE);
	RIG_SET(rig, raster.line_width, VGX_MAX_POINT_SIZE);
	for (int y = 0; y < 32; y++)
		RIG_SET(rig, raster.polygon_stipple[y], ~(1U << y));
	RIG_SET(rig, raster.line_stipple, 0xff7e);
	RIG_SET(rig, fragment, .flags = 2 * VGX_FRAGMENT_BLEND_SEPARATE - 1 - VGX_FRAGMENT_LOGIC_OP,
		.fog_mode = VGX_FOG_EXP2, .fog_density = 0.5f,
		.scissor = { 1, 3, (int32_t)h->side, (int32_t)h->side - 4 },
		.alpha_func = VGX_GEQUAL, .stencil_func = VGX_ALWAYS, .stencil_write_mask = 0xff,
		.stencil_op[2] = VGX_STENCIL_INCR, .depth_func = VGX_ALWAYS,
		.blend_src = VGX_BLEND_SRC_ALPHA_SATURATE,
		.blend_dst = VGX_BLEND_ONE_MINUS_SRC_COLOR,
		.blend_src_alpha = VGX_BLEND_DST_COLOR, .blend_dst_alpha = VGX_BLEND_SRC_ALPHA,
		.color_mask = 0xf);
	RIG_SET(rig, pixel.scale, 0.9f, 0.8f, 0.7f, 0.6f, 0.5f);
	rig_value(rig, VGX_ATTRIB_COLOR, 0.3f, 0.5f, 0.7f, 0.4f);
}

static void set_positions(struct rig *rig, const void *positions, size_t count)
{
	rig_array(rig, VGX_ATTRIB_POSITION, FLOATS(4), 16, rig_upload(rig, positions, 16 * count));
	RIG_SET(rig, arrays.enables, 1 << VGX_ATTRIB_POSITION);
}

/* Draws @count vertices that go round the first @distinct of the array. */
static void draw_cycle(struct rig *rig, uint32_t mode, uint32_t distinct, uint32_t count)
{
	uint16_t *indices = calloc(count, sizeof(*indices));

	if (!indices)
		abort();
	for (uint32_t i = 0; i < count; i++)
		indices[i] = i % distinct;
	RIG_PACKET(rig, VGX_OP_DRAW_INDEXED, mode | WHOLE_DRAW, vgx_pkt_draw_indexed,
		   .indices = rig_upload(rig, indices, count * sizeof(*indices)), .count = count,
		   .type = VGX_TYPE_USHORT);
	free(indices);
}

static void short_draw(const struct heavy *h)
{
	set_positions(h->rig, huge, 3);
	draw_cycle(h->rig, VGX_TRIANGLE_STRIP, 3, 5);
}

/* A huge triangle now and then, in several chunks of empty ones. */
static void long_draw(const struct heavy *h)
{
	static float positions[1500][4];

	for (int i = 0; i < 12; i++)
		positions[900 + i / 4][i % 4] = huge[i / 4][i % 4];
	set_positions(h->rig, positions, 1500);
	draw_cycle(h->rig, VGX_TRIANGLES, 1500, 7200);
}

static void give_vertices(struct rig *rig, uint32_t mode, int count)
{
	rig_emit(rig, VGX_OP_BEGIN, mode, NULL, 0);
	for (int i = 0; i < count; i++) {
		const float *v = huge[i % 3];

		rig_value(rig, VGX_ATTRIB_POSITION, v[0], v[1], v[2], v[3]);
		rig_value(rig, VGX_ATTRIB_COLOR, 1 / (float)(i + 2), 0.2f * (float)i, 0.5f, 0.6f);
	}
	rig_emit(rig, VGX_OP_END, 0, NULL, 0);
}

static void immediate(const struct heavy *h)
{
	give_vertices(h->rig, VGX_TRIANGLE_STRIP, 5);
}

/* The primitive stays open, so that the vertices still wait when the job ends. */
static void elements(const struct heavy *h)
{
	set_positions(h->rig, huge, 3);
	rig_emit(h->rig, VGX_OP_BEGIN, VGX_TRIANGLES, NULL, 0);
	for (uint32_t i = 0; i < 6; i++)
		rig_emit(h->rig, VGX_OP_ELEMENT, 0, &(uint32_t){ i % 3 }, 4);
}

static void set_clip_planes(struct rig *rig, float distance)
{
	for (int i = 0; i < VGX_MAX_CLIP_PLANES; i++)
		RIG_SET(rig, transform.clip_plane[i], cosf((float)i), sinf((float)i), 0, distance);
	RIG_SET(rig, transform.clip_enables, (1 << VGX_MAX_CLIP_PLANES) - 1);
}

static void clipped(const struct heavy *h)
{
	set_clip_planes(h->rig, 1.1f);
	give_vertices(h->rig, VGX_POLYGON, 3);
	give_vertices(h->rig, VGX_TRIANGLE_FAN, 3);
}

static void rects(const struct heavy *h)
{
	uint64_t corners = rig_upload(h->rig, (float[]){ -1, -1, 1, 1 }, 16);

	for (int i = 0; i < 2; i++)
		RIG_PACKET(h->rig, VGX_OP_RECT, VGX_TYPE_FLOAT, vgx_pkt_rect,
			   { corners, corners + 8 });
}

/* Points on a circle, each far from the one before. */
static void set_star(struct rig *rig, float radius)
{
	float positions[256][4];

	for (int i = 0; i < 256; i++) {
		positions[i][0] = radius * cosf(2.4f * (float)i);
		positions[i][1] = radius * sinf(2.4f * (float)i);
		positions[i][2] = 0;
		positions[i][3] = 1;
	}
	set_positions(rig, positions, 256);
}

static void wide_lines(const struct heavy *h)
{
	set_star(h->rig, 1.2f);
	draw_cycle(h->rig, VGX_LINE_LOOP, 256, 4 + h->side / 16);
}

static void wide_points(const struct heavy *h)
{
	set_star(h->rig, 0.9f);
	draw_cycle(h->rig, VGX_POINTS, 256, 4 + h->side * h->side / 2048);
}

static void outlines(const struct heavy *h)
{
	set_star(h->rig, 1.3f);
	set_clip_planes(h->rig, 0.9f);
	RIG_SET(h->rig, raster.polygon_mode, VGX_POLYGON_LINE, VGX_POLYGON_LINE);
	draw_cycle(h->rig, VGX_POLYGON, 256, 4 + h->side / 16);
}

/* Level triangles with no area to speak of, which antialiasing gives a row of fragments. */
static void slivers(const struct heavy *h)
{
	static float positions[64][3][4];

	for (int i = 0; i < 64 * 3; i++) {
		float *v = positions[i / 3][i % 3];
		int triangle = i / 3;

		v[0] = i % 3 ? 1 : -1;
		v[1] = (float)triangle / 33 - 0.95f + (i % 3 == 2 ? 0.1f / (float)h->side : 0);
		v[3] = 1;
	}
	set_positions(h->rig, positions, 64 * 3);
	draw_cycle(h->rig, VGX_TRIANGLES, 64 * 3, 6 * h->side);
}

/* Each triangle is lit at great cost and cut by every plane, and little of it is left. */
static void costly_vertices(const struct heavy *h)
{
	struct rig *rig = h->rig;

	set_star(rig, 40);
	set_clip_planes(rig, 2.0f / (float)h->side);
	RIG_SET(rig, raster.flags, 0);
	RIG_SET(rig, lighting.flags, 2 * VGX_LIGHTING_TWO_SIDE - 1);
	RIG_SET(rig, lighting.light_enables, 0xff);
	for (int i = 0; i < VGX_MAX_LIGHTS; i++)
		RIG_SET(rig, lighting.light[i], .diffuse[0] = 1, .position = { 0, 0, 50, 1 },
			.spot_direction[2] = -1, .spot_cutoff = 80, .spot_exponent = 2,
			.attenuation = { 1, 0.001f, 0 });
	draw_cycle(rig, VGX_TRIANGLE_STRIP, 256, h->side * 64);
}

/* A grid over the view, in strips that each cross all of it. */
static void mesh(const struct heavy *h)
{
	const float corners[] = { -1, -1, 0, -1, 1, 0, 1, -1, 0, 1, 1, 0 };
	struct rig *rig = h->rig;

	RIG_SET(rig, eval.enables[1], 1 << VGX_MAP_VERTEX_3);
	RIG_SET(rig, eval.map[1][VGX_MAP_VERTEX_3], rig_upload(rig, corners, sizeof(corners)),
		{ 2, 2 }, { { 0, 1 }, { 0, 1 } });
	for (int32_t columns = 1; columns < 100; columns += 59) {
		RIG_SET(rig, eval.grid2, { columns, 0, 1 }, { 2, 0, 1 });
		RIG_PACKET(rig, VGX_OP_EVAL_MESH, 2, vgx_pkt_eval_mesh, VGX_POLYGON_FILL, { 0, 0 },
			   { columns, 2 });
	}
}

static void clear(const struct heavy *h)
{
	RIG_SET(h->rig, fragment.color_mask, 7);
	RIG_PACKET(h->rig, VGX_OP_CLEAR, 2 * VGX_CLEAR_ACCUM - 1, vgx_pkt_clear,
		   { 0.1f, 0.2f, 0.3f, 0.4f }, { 0.5f, -0.5f, 0, 1 }, 0.5f, 1);
}

static void accumulate(const struct heavy *h)
{
	RIG_SET(h->rig, fragment.color_mask, 7);
	for (int op = VGX_ACCUM_ADD; op >= 0; op--) {
		if (op != VGX_ACCUM_LOAD)
			rig_emit(h->rig, VGX_OP_ACCUM, op, &(float){ 0.3f }, 4);
	}
}

static struct vgx_image image_of(const struct heavy *h, uint8_t format, uint8_t type)
{
	return (struct vgx_image){
		.address = h->surface[HEAVY_IMAGE], .stride = 16LL * h->side, .width = h->side,
		.height = h->side, .format = format, .type = type, .flags = VGX_IMAGE_SWAP_BYTES,
	};
}

static void bitmaps(const struct heavy *h)
{
	for (int i = 0; i < 2; i++)
		RIG_PACKET(h->rig, VGX_OP_BITMAP, 0, vgx_pkt_bitmap,
			   image_of(h, VGX_IMAGE_COLOR_INDEX, VGX_TYPE_BITMAP), { 0, 0 }, { 3, 5 });
}

static void draw_zoomed(const struct heavy *h, uint32_t size)
{
	struct vgx_image image = image_of(h, VGX_IMAGE_RGBA, VGX_TYPE_UINT);
	float zoom = (float)h->side / (float)size;

	image.width = image.height = size;
	image.stride = 4;
	RIG_SET(h->rig, pixel.zoom, zoom, zoom);
	rig_emit(h->rig, VGX_OP_DRAW_PIXELS, 0, &image, sizeof(image));
}

static void magnified_pixels(const struct heavy *h)
{
	draw_zoomed(h, 3);
}

static void shrunken_pixels(const struct heavy *h)
{
	draw_zoomed(h, h->side * (h->side == LARGEST_SIDE ? 256 : 6));
}

static void copy_zoomed(const struct heavy *h, float x, float y, float zoom)
{
	RIG_SET(h->rig, current.raster.window, x, y, 0, 1);
	RIG_SET(h->rig, pixel.zoom, zoom, zoom);
	RIG_PACKET(h->rig, VGX_OP_COPY_PIXELS, VGX_IMAGE_RGBA, vgx_rect, 0, 0, h->side, h->side);
}

static void copies(const struct heavy *h)
{
	copy_zoomed(h, 1, 1, 1);
	copy_zoomed(h, (float)h->side, (float)h->side, -1);
	copy_zoomed(h, -20, -20, 1.5f);
}

static void read_pixels(const struct heavy *h)
{
	RIG_PACKET(h->rig, VGX_OP_READ_PIXELS, 0, vgx_pkt_read_pixels,
		   image_of(h, VGX_IMAGE_RGBA, VGX_TYPE_UINT), 0, -1);
}

static struct vgx_surface_at whole_texture(const struct heavy *h)
{
	return (struct vgx_surface_at){
		h->surface[HEAVY_TEXTURE], h->side, h->side, 0, 0, VGX_BASE_LUMINANCE_ALPHA, 0,
	};
}

static void tex_image(const struct heavy *h)
{
	RIG_PACKET(h->rig, VGX_OP_TEX_IMAGE, 0, vgx_pkt_tex_image, whole_texture(h),
		   image_of(h, VGX_IMAGE_RGBA, VGX_TYPE_UINT));
}

static void copy_tex_image(const struct heavy *h)
{
	RIG_PACKET(h->rig, VGX_OP_COPY_TEX_IMAGE, 0, vgx_pkt_copy_tex_image, whole_texture(h),
		   { 0, -1, h->side, h->side });
}

static void read_surface(const struct heavy *h)
{
	RIG_PACKET(h->rig, VGX_OP_READ_SURFACE, 0, vgx_pkt_tex_image, whole_texture(h),
		   image_of(h, VGX_IMAGE_RGBA, VGX_TYPE_UINT));
}

const struct heavy_kind heavy_kinds[] = {
	{ "short-draw", short_draw },
	{ "long-draw", long_draw },
	{ "immediate", immediate },
	{ "elements", elements },
	{ "clipped", clipped },
	{ "rects", rects },
	{ "wide-lines", wide_lines },
	{ "wide-points", wide_points },
	{ "outlines", outlines },
	{ "slivers", slivers },
	{ "costly-vertices", costly_vertices },
	{ "mesh", mesh },
	{ "clear", clear },
	{ "accumulate", accumulate },
	{ "bitmaps", bitmaps },
	{ "magnified-pixels", magnified_pixels },
	{ "shrunken-pixels", shrunken_pixels },
	{ "overlapping-copies", copies },
	{ "read-pixels", read_pixels },
	{ "tex-image", tex_image },
	{ "copy-tex-image", copy_tex_image },
	{ "read-surface", read_surface },
};

const size_t heavy_kind_count = sizeof(heavy_kinds) / sizeof(heavy_kinds[0]);
