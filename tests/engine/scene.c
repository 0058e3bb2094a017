// SPDX-License-Identifier: GPL-2.0-or-later
#include "check.h"
#include "scene.h"

struct vertex {
	float position[4], normal[4], color[4], texcoord[4], edge_flag[4];
};

static const int attribs[] = {
	VGX_ATTRIB_POSITION, VGX_ATTRIB_NORMAL, VGX_ATTRIB_COLOR, VGX_ATTRIB_TEXCOORD0,
	VGX_ATTRIB_EDGE_FLAG,
};

#define BELOW(limit)		test_random_below(random, limit)
#define BETWEEN(low, high)	test_random_float(random, low, high)
#define SOMETIMES(bits)		(BELOW(4) ? 0 : (bits))

static void fill(struct test_random *random, float *values, size_t count, float low, float high)
{
	for (size_t i = 0; i < count; i++)
		values[i] = BETWEEN(low, high);
}

#define FILL(array, low, high) fill(random, (float *)(array), sizeof(array) / 4, low, high)

static void set_lighting(struct rig *rig, struct test_random *random)
{
	struct vgx_lighting_state l = { .flags = BELOW(8) };

	l.light_enables = BELOW(8);
	l.color_material = BELOW(256);
	FILL(l.ambient, 0, 0.3f);
	for (int i = 0; i < 2; i++) {
		FILL(l.material[i].color, 0, 0.5f);
		l.material[i].shininess = BELOW(4) * 20;
	}
	for (int i = 0; i < 3; i++) {
		FILL(l.light[i].diffuse, 0, 1);
		FILL(l.light[i].specular, 0, 1);
		FILL(l.light[i].position, -3, 3);
		FILL(l.light[i].spot_direction, -1, 1);
		FILL(l.light[i].attenuation, 0.1f, 0.5f);
		l.light[i].position[3] = BELOW(2);
		l.light[i].spot_cutoff = BELOW(2) ? 180 : 80;
		l.light[i].spot_exponent = BELOW(3);
	}
	rig_emit(rig, VGX_OP_SET_STATE, VGX_STATE_WORD(lighting), &l, sizeof(l));
}

static void set_texture(struct rig *rig, struct test_random *random)
{
	uint32_t texels[VGX_TILE_SIZE * VGX_TILE_SIZE];
	float planes[8][4];

	test_random_fill(random, texels, sizeof(texels));
	RIG_SET(rig, texture[0], .target = SOMETIMES(VGX_TEXTURE_2D), .base_format = VGX_BASE_RGB,
		.size_log2 = { VGX_TILE_SHIFT, VGX_TILE_SHIFT }, .min_filter = VGX_LINEAR,
		.mag_filter = VGX_LINEAR, .wrap = { VGX_WRAP_REPEAT, VGX_WRAP_REPEAT },
		.level[0] = rig_upload(rig, texels, sizeof(texels)));
	FILL(planes, -1, 1);
	rig_emit(rig, VGX_OP_SET_STATE, VGX_STATE_WORD(texcoord[0].object_plane), planes,
		 sizeof(planes));
	RIG_SET(rig, texcoord[0].gen_enables, BELOW(8));
	for (int i = 0; i < 3; i++)
		RIG_SET(rig, texcoord[0].gen_mode[i], BELOW(i < 2 ? 3 : 2));
}

static void set_state(struct rig *rig, struct test_random *random)
{
	/* Blending makes the order of primitives show, and any that is drawn twice. */
	uint32_t fragment = VGX_FRAGMENT_DEPTH_WRITE | VGX_FRAGMENT_BLEND;
	uint32_t raster = BELOW(8);
	float rotation[4], plane[4];

	FILL(rotation, -40, 40);
	rig_matrix(rig, MODELVIEW, VGX_MATRIX_IDENTITY, NULL, 0);
	MATRIX(rig, MODELVIEW, VGX_MATRIX_TRANSLATE, 0, 0, -2.2f);
	rig_matrix(rig, MODELVIEW, VGX_MATRIX_ROTATE, rotation, 4);
	FILL(plane, -1, 1);
	RIG_PACKET(rig, VGX_OP_SET_EYE, VGX_STATE_WORD(transform.clip_plane[0]), vgx_pkt_set_eye,
		   VGX_EYE_PLANE, { plane[0], plane[1], plane[2], 0.5f });
	RIG_SET(rig, transform.clip_enables, SOMETIMES(1));
	RIG_SET(rig, transform.flags, BELOW(2));
	set_lighting(rig, random);
	set_texture(rig, random);

	raster |= SOMETIMES(VGX_RASTER_LINE_STIPPLE);
	raster |= SOMETIMES(VGX_RASTER_OFFSET_LINE | VGX_RASTER_OFFSET_POINT);
	RIG_SET(rig, raster.flags, raster);
	RIG_SET(rig, raster.offset_factor, 1);
	RIG_SET(rig, raster.line_stipple, 0x3c55);
	for (int face = 0; face < 2; face++)
		RIG_SET(rig, raster.polygon_mode[face], BELOW(4) ? VGX_POLYGON_FILL : BELOW(2));
	fragment |= SOMETIMES(VGX_FRAGMENT_FOG);
	fragment |= SOMETIMES(VGX_FRAGMENT_DEPTH_TEST);
	RIG_SET(rig, fragment.flags, fragment);
	RIG_SET(rig, fragment.blend_src, VGX_BLEND_SRC_ALPHA);
	RIG_SET(rig, fragment.blend_dst, VGX_BLEND_ONE_MINUS_SRC_ALPHA);
}

/* A random walk that leaves the view now and then, by a little or by a lot. */
static void walk(struct test_random *random, struct vertex *vertices, uint32_t count)
{
	float at[3] = { 0 };

	for (uint32_t i = 0; i < count; i++) {
		struct vertex *v = &vertices[i];
		float scale = BELOW(400) ? 1 : 1000;

		FILL(v->normal, -1, 1);
		FILL(v->color, 0, 0.7f);
		FILL(v->texcoord, 0.5f, 2);
		v->edge_flag[0] = BELOW(4);
		for (int c = 0; c < 3; c++) {
			at[c] = at[c] * 0.995f + BETWEEN(-0.1f, 0.1f);
			v->position[c] = at[c] * scale;
		}
		v->position[3] = BELOW(1000) ? 1 : NAN;
	}
}

static void set_arrays(struct rig *rig, const struct vertex *vertices, uint32_t count)
{
	uint64_t address = rig_upload(rig, vertices, count * sizeof(*vertices));
	uint32_t enables = 0;

	for (size_t i = 0; i < VGX_COUNT(attribs); i++) {
		rig_array(rig, attribs[i], FLOATS(4), sizeof(*vertices), address + 16 * i);
		enables |= 1u << attribs[i];
	}
	RIG_SET(rig, arrays.enables, enables);
}

/* Stores the vertices in another order, near or far, and draws them in the first. */
static void draw_indexed(struct rig *rig, struct test_random *random, uint32_t mode,
			 const struct vertex *vertices, uint32_t count)
{
	struct vertex *shuffled = calloc(count, sizeof(*shuffled));
	uint32_t *indices = calloc(count, sizeof(*indices));
	bool far = BELOW(2);

	for (uint32_t i = 0; i < count; i++) {
		uint32_t other = i - BELOW(far ? i + 1 : i % 2 + 1);

		indices[i] = indices[other];
		indices[other] = i;
	}
	for (uint32_t i = 0; i < count; i++)
		shuffled[indices[i]] = vertices[i];
	set_arrays(rig, shuffled, count);
	RIG_PACKET(rig, VGX_OP_DRAW_INDEXED, mode | WHOLE_DRAW, vgx_pkt_draw_indexed,
		   .indices = rig_upload(rig, indices, count * sizeof(*indices)), .count = count,
		   .type = VGX_TYPE_UINT);
	free(indices);
	free(shuffled);
}

static void draw(struct rig *rig, struct test_random *random, enum scene_style style,
		 uint32_t mode, const struct vertex *vertices, uint32_t count)
{
	if (style == SCENE_INDEXED) {
		draw_indexed(rig, random, mode, vertices, count);
		return;
	}
	set_arrays(rig, vertices, count);
	if (style == SCENE_ARRAYS) {
		RIG_PACKET(rig, VGX_OP_DRAW, mode | WHOLE_DRAW, vgx_pkt_draw, 0, count);
		return;
	}
	rig_emit(rig, VGX_OP_BEGIN, mode, NULL, 0);
	for (uint32_t i = 0, part = 1; i < count; i += part) {
		if (style == SCENE_SPLIT) {
			part = BELOW(BELOW(8) ? 6 : 2000);
			part = MIN(part, count - i);
			RIG_PACKET(rig, VGX_OP_DRAW, 0, vgx_pkt_draw, i, part);
		} else if (style == SCENE_ELEMENTS) {
			rig_emit(rig, VGX_OP_ELEMENT, 0, &i, sizeof(i));
		}
		for (int a = VGX_COUNT(attribs) - 1; style == SCENE_IMMEDIATE && a >= 0; a--)
			rig_emit(rig, VGX_OP_VALUE, VGX_VALUE(attribs[a], FLOATS(4)),
				 (const float *)&vertices[i] + 4 * a, 16);
	}
	rig_emit(rig, VGX_OP_END, 0, NULL, 0);
}

void scene_emit(struct rig *rig, uint64_t seed, uint32_t vertices, enum scene_style style)
{
	struct test_random scene = { seed }, details = { ~seed };
	struct vertex *data = calloc(vertices, sizeof(*data));

	rig_set_target(rig, 70, 67);
	MATRIX(rig, PROJECTION, VGX_MATRIX_FRUSTUM, -0.5f, 0.5f, -0.5f, 0.5f, 1, 3.5f);
	RIG_PACKET(rig, VGX_OP_CLEAR, VGX_CLEAR_DEPTH, vgx_pkt_clear, .depth = 1);
	for (uint32_t i = 0; i <= VGX_POLYGON; i++) {
		uint32_t count = 1 + test_random_below(&scene, vertices);

		set_state(rig, &scene);
		walk(&scene, data, count);
		draw(rig, &details, style, (seed + i) % (VGX_POLYGON + 1), data, count);
	}
	free(data);
}
