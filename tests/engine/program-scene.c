// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdbool.h>
#include <string.h>

#include "program-scene.h"

#define BELOW(limit) test_random_below(s->random, limit)
#define BETWEEN(low, high) test_random_float(s->random, low, high)

/* Offsets from the base. */
enum {
	PROGRAMS = 0,
	TABLE = 0x3000,
	COUNTS = 0x3200,
	CURSORS = 0x3280,
	NUMBERS = 0x3300,
	NOISE = 0x3a00,
	CAPTURED = 0x4000, CAPTURE_BYTES = 0x800,
	TEXTURES = 0x5000, TEXTURE_BYTES = 0x8000,
	COLORS = TEXTURES + SCENE_TEXTURES * TEXTURE_BYTES, TARGET_BYTES = 0x9000,
	DEPTH = COLORS + 2 * TARGET_BYTES,
};

_Static_assert(DEPTH + TARGET_BYTES <= PROGRAM_SCENE_BYTES, "it fits");

/* Three bands of rows. */
#define WIDTH		30
#define HEIGHT		70
#define VERTICES	48
#define NOISE_BYTES	512

struct scene {
	struct test_random *random;
	uint64_t base;
	uint32_t *next;
	uint8_t restart;
};

/* Each bit is set one time in four. */
static uint32_t few_of(struct scene *s, uint32_t bits)
{
	return bits & test_random_u32(s->random) & test_random_u32(s->random);
}

static void emit(struct scene *s, enum vgx_opcode op, uint32_t arg, const void *payload,
		 size_t size)
{
	*s->next++ = VGX_HEADER(op, size / 4, arg);
	memcpy(s->next, payload, size);
	s->next += size / 4;
}

#define PACKET(op, arg, type, ...) \
	emit(s, op, arg, &(struct type){ __VA_ARGS__ }, sizeof(struct type))
#define MEMBER(member) __typeof__(((struct vgx_state *)0)->member)
#define SET(member, ...) \
	emit(s, VGX_OP_SET_STATE, VGX_STATE_WORD(member), &(MEMBER(member)) { __VA_ARGS__ }, \
	     sizeof(MEMBER(member)))

static uint64_t store(struct scene *s, uint32_t offset, const void *data, size_t size)
{
	uint32_t *header = s->next;

	PACKET(VGX_OP_WRITE, 0, vgx_pkt_address, s->base + offset);
	memcpy(s->next, data, size);
	s->next += size / 4;
	*header = VGX_HEADER(VGX_OP_WRITE, 2 + size / 4, 0);
	return s->base + offset;
}

enum use { SAMPLED, BLITTED, DRAWN };

static uint32_t any_format(struct scene *s, enum use use)
{
	const struct vgx_layout_info *info;
	uint32_t layout, number, swizzle[4], channels = 0;

	do {
		layout = BELOW(3) ?
			 BELOW(use == SAMPLED ? VGX_LAYOUT_SLOTS : VGX_LAYOUT_COMPRESSED) :
				    VGX_LAYOUT_8_8_8_8;
		info = vgx_layout_info(layout);
	} while (!info->name || (use == DRAWN && (info->bytes & (info->bytes - 1))));

	while (channels < 4 && info->bits[channels])
		channels++;
	for (uint32_t c = 0; c < 4; c++)
		swizzle[c] = c < channels && BELOW(8) ? c :
			     BELOW(2) ? BELOW(channels) : 4 + BELOW(2);

	if (layout == VGX_LAYOUT_11_11_10 || layout == VGX_LAYOUT_9_9_9_5)
		number = VGX_NUMBER_FLOAT;
	else if (layout >= VGX_LAYOUT_COMPRESSED)
		number = info->bits[0] == 16 && BELOW(2) ? VGX_NUMBER_SNORM : VGX_NUMBER_UNORM;
	else if (!BELOW(8))
		number = VGX_NUMBER_UINT + BELOW(2);
	else
		number = layout >= VGX_LAYOUT_4_4 || BELOW(2) ? VGX_NUMBER_UNORM :
			 !BELOW(3) ? VGX_NUMBER_SNORM :
			 info->bits[0] == 8 ? VGX_NUMBER_SRGB : VGX_NUMBER_FLOAT;
	return VGX_TEXEL_FORMAT(layout, number, swizzle[0], swizzle[1], swizzle[2], swizzle[3]);
}

static struct vgx_view any_view(struct scene *s, unsigned int slot, enum vgx_view_shape shape)
{
	uint32_t format = any_format(s, SAMPLED), width = BELOW(2) ? 8 : 1 + BELOW(12);
	uint32_t bytes = vgx_layout_info(VGX_TEXEL_LAYOUT(format))->bytes;
	struct vgx_plane plane = {
		s->base + TEXTURES + slot * TEXTURE_BYTES + !BELOW(8),
		(BELOW(8) ? 12 : BELOW(12)) * bytes, format
	};
	bool flat = shape == VGX_VIEW_1D || shape == VGX_VIEW_1D_ARRAY;
	bool square = shape == VGX_VIEW_CUBE || BELOW(2);
	uint32_t first_level = BELOW(4) ? 0 : 1;

	if (shape == VGX_VIEW_BUFFER)
		return (struct vgx_view) { plane, { 1, 1, 1 }, shape, .texels = 1 + BELOW(300) };
	return (struct vgx_view) {
		plane,
		{ width, flat ? 1 : square ? width : 1 + BELOW(12),
		  shape == VGX_VIEW_CUBE ? 6 : shape >= VGX_VIEW_3D ? 1 + BELOW(6) : 1 },
		shape, first_level, first_level + BELOW(4),
	};
}

static void fill_memory(struct scene *s)
{
	uint8_t noise[NOISE_BYTES];
	/* Close vertices make small triangles. */
	float numbers[VERTICES * 8], reach = BELOW(3) ? 1.2f : 0.2f;

	for (size_t i = 0; i < VERTICES * 8; i++)
		numbers[i] = i % 8 == 3 ? BETWEEN(0.7f, 1.5f) : BETWEEN(-reach, reach);
	store(s, NUMBERS, numbers, sizeof(numbers));
	test_random_fill(s->random, noise, sizeof(noise));
	/* As indices, these are in range, and one of them often restarts. */
	s->restart = BELOW(VERTICES);
	for (size_t i = 0; i < 100; i++)
		noise[i] = BELOW(8) ? noise[i] % VERTICES : s->restart;
	store(s, NOISE, noise, sizeof(noise));
	PACKET(VGX_OP_COPY_ROWS, 0, vgx_pkt_copy_rows, { s->base + TEXTURES, NOISE_BYTES - 4 },
	       { s->base + NOISE, 0 }, NOISE_BYTES - 4,
	       (DEPTH - TEXTURES) / NOISE_BYTES);
	PACKET(VGX_OP_FILL, 0, vgx_pkt_fill, { s->base + DEPTH + BELOW(2) * 4, 128 }, 124, HEIGHT,
	       { 0x80000001, 0xc0000002, 0xffffff03, 0xffffff00 },
	       { ~0U, ~0U, ~0U, BELOW(2) ? ~0U : 0xffffff00 });
}

static void set_textures(struct scene *s)
{
	struct vgx_texture table[SCENE_TEXTURES];

	for (unsigned int i = 0; i < SCENE_TEXTURES; i++)
		table[i] = (struct vgx_texture) {
			any_view(s, i, BELOW(3) ? BELOW(VGX_VIEW_BUFFER + 1) :
				       BELOW(3) ? VGX_VIEW_2D : VGX_VIEW_CUBE),
			{ BELOW(BELOW(3) ? 16 : 64) | BELOW(2) * VGX_SAMPLER_SEAMLESS,
			  { few_of(s, 7), few_of(s, 7), BELOW(8) },
			  BELOW(8), BETWEEN(-1, 1), BETWEEN(-2, 1), BETWEEN(0, 4),
			  BELOW(4) ? 0 : BELOW(VGX_MAX_ANISOTROPY + 1),
			  .border = { BETWEEN(0, 1), 0, 1, BETWEEN(-1, 2) } },
		};
	/* The usual kind of texture has paths of its own. */
	if (!BELOW(3)) {
		table[0].view = any_view(s, 0, VGX_VIEW_2D);
		table[0].view.plane = (struct vgx_plane) {
			s->base + TEXTURES, 48,
			VGX_TEXEL_FORMAT(VGX_LAYOUT_8_8_8_8, VGX_NUMBER_UNORM, 2, 1, 0, 3)
		};
		table[0].sampler = (struct vgx_sampler) {
			BELOW(16) | VGX_SAMPLER_MIN_LINEAR | VGX_SAMPLER_MAG_LINEAR,
			{ BELOW(2) * VGX_ADDRESS_CLAMP_TO_EDGE, VGX_ADDRESS_REPEAT }, .max_lod = 4,
		};
	}
	store(s, TABLE, table, sizeof(table));
}

static void set_stage(struct scene *s, enum vgx_stage stage)
{
	uint64_t code[512];
	size_t size = random_program(s->random, stage, code);

	store(s, PROGRAMS + stage * sizeof(code), code, size);
	SET(programs.stage[stage].program, s->base + PROGRAMS + stage * sizeof(code));
	SET(programs.stage[stage].textures, s->base + TABLE);
	SET(programs.stage[stage].texture_count, SCENE_TEXTURES);
	SET(programs.stage[stage].buffer[0], s->base + NUMBERS, 64);
}

static void set_arrays(struct scene *s)
{
	static const uint8_t kinds[][2] = {
		{ VGX_TYPE_INT, VGX_CONVERSION_FIXED }, { VGX_TYPE_USHORT, VGX_CONVERSION_HALF },
		{ VGX_TYPE_BYTE, VGX_CONVERSION_SNORM }, { VGX_TYPE_UBYTE | VGX_FORMAT_NORMALIZED },
		{ VGX_TYPE_SHORT, VGX_CONVERSION_INTEGER },
		{ VGX_TYPE_FLOAT, VGX_CONVERSION_PACKED },
	};
	const uint8_t *kind = kinds[BELOW(6)];
	uint32_t size = kind[1] == VGX_CONVERSION_PACKED ? 1 : 1 + BELOW(4);
	uint64_t at = s->base + NUMBERS, noise = s->base + NOISE;

	SET(arrays.enables, BELOW(8) ? 7 : 3);
	for (uint64_t i = 0; i < 2; i++, at += 16)
		SET(arrays.array[i], { at, at + 4, at + 8, at + 12 }, VERTICES * 32 - 28, 32, 0,
		    VGX_FORMAT(VGX_TYPE_FLOAT, 4));
	SET(arrays.array[2], { noise, noise + 4, noise + 8, noise + 12 }, 400, 8, 0,
	    VGX_FORMAT(kind[0], size), kind[1], few_of(s, 3),
	    VGX_TEXEL_FORMAT(VGX_LAYOUT_10_10_10_2, BELOW(2) ? VGX_NUMBER_SNORM : VGX_NUMBER_UINT,
			     2, 1, 0, 3));
}

static uint8_t any_factor(struct scene *s)
{
	return BELOW(4) ? BELOW(VGX_BLEND_SRC_ALPHA_SATURATE + 1) :
			  VGX_BLEND_CONSTANT_COLOR + BELOW(8);
}

static struct vgx_plane target_plane(struct scene *s, uint32_t offset, uint32_t format)
{
	return (struct vgx_plane) {
		s->base + offset, 32 * vgx_layout_info(VGX_TEXEL_LAYOUT(format))->bytes, format
	};
}

static void set_targets(struct scene *s)
{
	static const uint8_t depth_layouts[] = { VGX_LAYOUT_8_24, VGX_LAYOUT_32, VGX_LAYOUT_32_32 };
	uint32_t layers = BELOW(3) ? 1 : 2, samples = BELOW(3) ? 1 : VGX_SAMPLES;
	uint32_t height = HEIGHT / (layers * samples);
	struct vgx_plane plane = target_plane(s, DEPTH, depth_layouts[BELOW(2) * BELOW(3)]);

	SET(programs.output.flags, BELOW(16) | (samples > 1) * VGX_TARGETS_MULTISAMPLED |
	    few_of(s, VGX_TARGETS_ALPHA_TO_COVERAGE | VGX_TARGETS_ALPHA_TO_ONE));
	SET(programs.output.width, WIDTH);
	SET(programs.output.height, height);
	SET(programs.output.last_layer, layers - 1);
	SET(programs.output.samples_off, few_of(s, few_of(s, 0xf)));
	SET(programs.output.blend_color, BETWEEN(0, 1), 0.5f, 1, BETWEEN(0, 1));
	SET(programs.output.back, VGX_ALWAYS - BELOW(3), 1, 3, 0xff,
	    { BELOW(8), BELOW(8), BELOW(8) });
	SET(programs.output.depth_stencil, plane, .layer_pitch = height * plane.pitch);
	for (uint32_t i = 0; i < 2; i++) {
		plane = target_plane(s, COLORS + i * TARGET_BYTES, any_format(s, DRAWN));
		SET(programs.output.color[i], plane,
		    { BELOW(2), BELOW(3) ? 0xf : BELOW(16),
		      { BELOW(2) * BELOW(5), BELOW(2) * BELOW(5) },
		      { any_factor(s), any_factor(s) }, { any_factor(s), any_factor(s) } },
		    height * plane.pitch);
	}
}

static void set_rasterisation(struct scene *s)
{
	struct vgx_link link[SCENE_VARYINGS];

	for (unsigned int i = 0; i < SCENE_VARYINGS; i++)
		link[i] = (struct vgx_link) {
			BELOW(8) ? i : VGX_LINK_ZERO + BELOW(2), BELOW(SCENE_VARYINGS + 1),
			VGX_LINK_ZERO + BELOW(BELOW(16) ? 5 : 6), few_of(s, 3),
		};
	emit(s, VGX_OP_SET_STATE, VGX_STATE_WORD(programs.link), link, sizeof(link));
	SET(programs.window, BELOW(VGX_WINDOW_DISCARD) | !BELOW(16) * VGX_WINDOW_DISCARD,
	    few_of(s, few_of(s, 0xff)),
	    { WIDTH / 2.0f, HEIGHT / -2.0f, 0.5f },
	    { WIDTH / 2.0f, HEIGHT / 2.0f, 0.5f });
	SET(raster, few_of(s, 0xffe), { BELOW(4) ? VGX_POLYGON_FILL : BELOW(2), VGX_POLYGON_FILL },
	    1, 2, BETWEEN(1, 9), BETWEEN(1, 4), 0x3cf5, 2,
	    .polygon_stipple = { ~0U, 0xf0f0f0f0, 0x55555555 });
	SET(fragment, few_of(s, VGX_FRAGMENT_SCISSOR | VGX_FRAGMENT_LOGIC_OP) |
	    (BELOW(256) & (VGX_FRAGMENT_STENCIL_TEST | VGX_FRAGMENT_DEPTH_TEST |
			   VGX_FRAGMENT_DEPTH_WRITE)),
	    .scissor = { 3, 5, 20, 50 }, .stencil_func = VGX_ALWAYS - BELOW(3), .stencil_ref = 2,
	    .stencil_value_mask = 0xff, .stencil_write_mask = 0xff,
	    .stencil_op = { BELOW(8), BELOW(8), BELOW(8) }, .depth_func = 1 + BELOW(7),
	    .logic_op = BELOW(16));
}

static void set_primitives(struct scene *s)
{
	struct vgx_primitive_state state = { .flags = !BELOW(8) };
	uint32_t buffers = BELOW(3) ? 0 : 1 + BELOW(2);

	for (unsigned int i = 0; i < 4 + SCENE_VARYINGS; i++)
		state.input[i] = i < 4 ? i : BELOW(VGX_OUTPUT_VARYING + SCENE_VARYINGS + 1);
	for (uint64_t i = 0; i < buffers; i++)
		state.capture[i] = (struct vgx_capture_buffer) {
			s->base + CAPTURED + i * CAPTURE_BYTES, s->base + CURSORS + 4 * i,
			BELOW(CAPTURE_BYTES), 1 + BELOW(4), .output = { 0, 1, BELOW(4), 0xff },
		};
	emit(s, VGX_OP_SET_STATE, VGX_STATE_WORD(programs.primitives), &state,
	     offsetof(struct vgx_primitive_state, capture[buffers]));
}

static void draw(struct scene *s)
{
	uint32_t index_size = BELOW(3) ? 0 : 1 << BELOW(3);

	if (!BELOW(8))
		PACKET(VGX_OP_SKIP, BELOW(2), vgx_pkt_skip, s->base + NUMBERS,
		       4 + sizeof(struct vgx_pkt_draw_program));
	PACKET(VGX_OP_DRAW_PROGRAM, BELOW(VGX_TRIANGLE_STRIP_ADJACENCY + 1), vgx_pkt_draw_program,
	       s->base + NOISE, index_size ? 100 : 3 + BELOW(VERTICES), index_size, BELOW(4),
	       BELOW(2), s->restart, BELOW(4) ? 0 : BELOW(BELOW(8) ? 3 : 40), BELOW(3));
}

static void blit(struct scene *s)
{
	struct vgx_view from = any_view(s, 0, VGX_VIEW_2D + BELOW(2));
	bool scaled = BELOW(2), same = BELOW(2) &&
		      VGX_TEXEL_LAYOUT(from.plane.format) < VGX_LAYOUT_COMPRESSED;
	uint32_t flags = BELOW(from.size[2] >> from.first_level < VGX_SAMPLES ? 32 : 64);

	PACKET(VGX_OP_BLIT, flags | (BELOW(2) ? VGX_BLIT_CHANNELS : 0), vgx_pkt_blit,
	       target_plane(s, TEXTURES + TEXTURE_BYTES,
			    same ? from.plane.format : any_format(s, BLITTED)),
	       from, scaled ? 20 : from.size[0], 9,
	       { scaled ? BETWEEN(-2, 9) : 0, 0, BETWEEN(0, 3) },
	       { scaled ? BETWEEN(-2, 2) : 1, 1 });
}

size_t program_scene(struct test_random *random, uint64_t base, uint32_t *words)
{
	struct scene scene = { random, base, words }, *s = &scene;

	fill_memory(s);
	blit(s);
	set_textures(s);
	set_stage(s, VGX_STAGE_VERTEX);
	set_stage(s, VGX_STAGE_FRAGMENT);
	if (!BELOW(3))
		set_stage(s, VGX_STAGE_GEOMETRY);
	set_arrays(s);
	set_primitives(s);
	for (int i = 0; i < 2; i++) {
		set_targets(s);
		set_rasterisation(s);
		draw(s);
	}
	for (uint64_t i = 0; i <= VGX_COUNTER_TIME; i++)
		PACKET(VGX_OP_WRITE_COUNTER, i, vgx_pkt_address, base + COUNTS + 8 * i);
	return s->next - words;
}
