/* SPDX-License-Identifier: MIT */
/*
 * Linear images, for VGX_FEATURE_PROGRAMS: their formats, their layout in
 * memory, and how they are sampled. Row 0 comes first, and is at window y = 0.
 */
#ifndef VGX_IMAGES_H
#define VGX_IMAGES_H

#include <linux/types.h>

#define VGX_MAX_IMAGE_SIDE		8192
#define VGX_MAX_IMAGE_DEPTH		2048
#define VGX_MAX_BUFFER_TEXELS		0x4000000
#define VGX_MAX_IMAGE_LEVELS		14
#define VGX_MAX_IMAGE_BYTES		0x7fffffff
/* Of all the targets and textures of a draw together. */
#define VGX_MAX_DRAW_BYTES		0x80000000ULL

/*
 * Each layout: its number, its name, the bytes of a texel, and the bits of its
 * channels from the least significant on. A compressed one has the bytes of a
 * block of 4x4 texels, and the bits that those are decoded to.
 */
#define VGX_LAYOUTS(X) \
	X(0x01, 8,		1,  8,  0,  0,  0) \
	X(0x02, 8_8,		2,  8,  8,  0,  0) \
	X(0x03, 8_8_8,		3,  8,  8,  8,  0) \
	X(0x04, 8_8_8_8,	4,  8,  8,  8,  8) \
	X(0x05, 16,		2,  16, 0,  0,  0) \
	X(0x06, 16_16,		4,  16, 16, 0,  0) \
	X(0x07, 16_16_16,	6,  16, 16, 16, 0) \
	X(0x08, 16_16_16_16,	8,  16, 16, 16, 16) \
	X(0x09, 32,		4,  32, 0,  0,  0) \
	X(0x0a, 32_32,		8,  32, 32, 0,  0) \
	X(0x0b, 32_32_32,	12, 32, 32, 32, 0) \
	X(0x0c, 32_32_32_32,	16, 32, 32, 32, 32) \
	X(0x10, 4_4,		1,  4,  4,  0,  0) \
	X(0x11, 3_3_2,		1,  3,  3,  2,  0) \
	X(0x12, 2_3_3,		1,  2,  3,  3,  0) \
	X(0x13, 5_6_5,		2,  5,  6,  5,  0) \
	X(0x14, 4_4_4_4,	2,  4,  4,  4,  4) \
	X(0x15, 5_5_5_1,	2,  5,  5,  5,  1) \
	X(0x16, 1_5_5_5,	2,  1,  5,  5,  5) \
	X(0x17, 10_10_10_2,	4,  10, 10, 10, 2) \
	X(0x18, 2_10_10_10,	4,  2,  10, 10, 10) \
	X(0x19, 8_24,		4,  8,  24, 0,  0) \
	X(0x1a, 24_8,		4,  24, 8,  0,  0) \
	X(0x1b, 11_11_10,	4,  11, 11, 10, 0) \
	X(0x1c, 9_9_9_5,	4,  9,  9,  9,  5) \
	X(0x20, DXT1,		8,  8,  8,  8,  8) \
	X(0x21, DXT3,		16, 8,  8,  8,  8) \
	X(0x22, DXT5,		16, 8,  8,  8,  8) \
	X(0x23, RGTC1,		8,  16, 0,  0,  0) \
	X(0x24, RGTC2,		16, 16, 16, 0,  0) \
	X(0x25, ETC2,		8,  8,  8,  8,  8) \
	X(0x26, ETC2_PUNCHED,	8,  8,  8,  8,  8) \
	X(0x27, ETC2_EAC,	16, 8,  8,  8,  8) \
	X(0x28, EAC1,		8,  16, 0,  0,  0) \
	X(0x29, EAC2,		16, 16, 16, 0,  0)

#define VGX_LAYOUT_NUMBER(number, name, ...) VGX_LAYOUT_##name = (number),

enum vgx_layout {
	VGX_LAYOUTS(VGX_LAYOUT_NUMBER)
	VGX_LAYOUT_COMPRESSED = 0x20,	/* from here on */
	VGX_LAYOUT_SLOTS = 0x40
};

struct vgx_layout_info {
	const char *name;		/* NULL if there is no such layout */
	__u8 bytes;
	__u8 bits[4];
};

/* What the bits of every channel mean. */
enum vgx_number {
	VGX_NUMBER_UNORM,		/* 0 to 1 */
	VGX_NUMBER_SNORM,		/* -1 to 1; the least value is -1 too */
	VGX_NUMBER_FLOAT,		/* of 16 or 32 bits, 11_11_10 and 9_9_9_5 */
	VGX_NUMBER_SRGB,		/* of 8 bits; the last of two or four is UNORM */
	VGX_NUMBER_UINT,		/* components are integers, and clamped to fit */
	VGX_NUMBER_SINT,
};

/* Where a component comes from. Below these are the channels' numbers. */
#define VGX_SWIZZLE_ZERO		4
#define VGX_SWIZZLE_ONE			5

/*
 * When a texel is written, each channel takes the first component that names it,
 * or one if there is none.
 */
#define VGX_TEXEL_FORMAT(layout, number, red, green, blue, alpha) \
	((__u32)(layout) | (number) << 8 | (red) << 16 | (green) << 20 | (blue) << 24 | \
	 (__u32)(alpha) << 28)
#define VGX_TEXEL_LAYOUT(format)	((format) & 0xff)
#define VGX_TEXEL_NUMBER(format)	((format) >> 8 & 0xff)
#define VGX_TEXEL_SWIZZLE(format, component) ((format) >> (16 + 4 * (component)) & 0xf)

/* One level of one layer, whose size is given beside it. */
struct vgx_plane {
	__u64 address;
	__u32 pitch;			/* bytes from one row to the next */
	__u32 format;			/* VGX_TEXEL_FORMAT() */
};

enum vgx_view_shape {
	VGX_VIEW_NONE,			/* every texel is (0, 0, 0, 1) */
	VGX_VIEW_1D,
	VGX_VIEW_2D,
	VGX_VIEW_3D,
	VGX_VIEW_CUBE,			/* six square layers, in the order of GL's faces */
	VGX_VIEW_1D_ARRAY,		/* in both, the third coordinate is the layer */
	VGX_VIEW_2D_ARRAY,
	VGX_VIEW_BUFFER,		/* one row, of one level */
};

/*
 * A multisampled image has a layer for each sample: sample s of layer n is layer
 * VGX_SAMPLES * n + s. A sample lies at these eighths of its pixel.
 */
#define VGX_SAMPLES			4
#define VGX_SAMPLE_X(s)			(0x5173 >> 4 * (s) & 7)
#define VGX_SAMPLE_Y(s)			(2 * (s) + 1)

/**
 * struct vgx_view - A whole image, and the levels of it that are sampled
 * @plane: Of level 0. Any alignment works, but a multiple of a texel is fast.
 * @size: Width, height and depth of level 0. Those that @shape lacks are 1.
 * @shape: An enum vgx_view_shape.
 * @first_level: The base level.
 * @last_level: No later one is read.
 * @reserved: Zero.
 * @texels: The width of a buffer, in place of @size. Zero for other shapes.
 */
struct vgx_view {
	struct vgx_plane plane;
	__u16 size[3];
	__u8 shape;
	__u8 first_level;
	__u8 last_level;
	__u8 reserved[3];
	__u32 texels;
};

#define VGX_LEVEL_ALIGNMENT		64

/* Where one level lies. Its layers follow one another. */
struct vgx_level {
	__u64 offset;			/* from the start of level 0 */
	__u64 layer_pitch;
	__u32 pitch;
	__u32 row_bytes;
	__u32 rows;			/* of texels or of blocks */
	__u32 size[3];
};

/* C++ has no designators for arrays. */
#ifndef __cplusplus

#define VGX_LAYOUT_INFO(number, name, bytes, ...) [number] = { #name, bytes, { __VA_ARGS__ } },

static inline const struct vgx_layout_info *vgx_layout_info(unsigned int layout)
{
	static const struct vgx_layout_info table[VGX_LAYOUT_SLOTS] = {
		VGX_LAYOUTS(VGX_LAYOUT_INFO)
	};

	return &table[layout < VGX_LAYOUT_SLOTS ? layout : 0];
}

/* Moves @level on to level @number of a view with a valid format. Start with 0. */
static inline void vgx_next_level(const struct vgx_view *view, unsigned int number,
				  struct vgx_level *level)
{
	__u32 layout = VGX_TEXEL_LAYOUT(view->plane.format);
	__u32 side = layout >= VGX_LAYOUT_COMPRESSED ? 4 : 1;
	__u32 bytes = vgx_layout_info(layout)->bytes;
	__u64 end = number ? level->offset + level->layer_pitch * level->size[2] : 0;

	for (int i = 0; i < 3; i++) {
		level->size[i] =
			view->size[i] >> (i < 2 || view->shape == VGX_VIEW_3D ? number : 0);
		level->size[i] += !level->size[i];
	}
	if (view->shape == VGX_VIEW_BUFFER)
		level->size[0] = view->texels;
	level->offset = (end + VGX_LEVEL_ALIGNMENT - 1) & ~(VGX_LEVEL_ALIGNMENT - 1ULL);
	level->row_bytes = (level->size[0] + side - 1) / side * bytes;
	level->rows = (level->size[1] + side - 1) / side;
	/* Four texels to a step, as a render target needs. */
	level->pitch = number ? (level->size[0] + 3) / 4 * 4 / side * bytes : view->plane.pitch;
	level->layer_pitch = (__u64)level->pitch * level->rows;
}

#endif /* __cplusplus */

enum vgx_address_mode {
	VGX_ADDRESS_REPEAT,
	VGX_ADDRESS_CLAMP,		/* OpenGL's: half a texel of the border shows */
	VGX_ADDRESS_CLAMP_TO_EDGE,
	VGX_ADDRESS_CLAMP_TO_BORDER,
	VGX_ADDRESS_MIRROR = 4,		/* added to any of these */
};

#define VGX_SAMPLER_MAG_LINEAR		0x01
#define VGX_SAMPLER_MIN_LINEAR		0x02
#define VGX_SAMPLER_MIPMAP		0x04
#define VGX_SAMPLER_MIPMAP_LINEAR	0x08
#define VGX_SAMPLER_IN_TEXELS		0x10	/* coordinates are; nothing repeats then */
/* Red is compared with the reference, and the result stands in every channel. */
#define VGX_SAMPLER_COMPARE		0x20
/* A cube is filtered across its edges, whatever the address modes. */
#define VGX_SAMPLER_SEAMLESS		0x40

#define VGX_MAX_ANISOTROPY		16

struct vgx_sampler {
	__u32 flags;
	__u8 address_mode[3];
	__u8 compare;			/* an enum vgx_compare, as "reference OP texel" */
	float lod_bias;
	float min_lod;
	float max_lod;
	__u32 anisotropy;		/* the most samples for a lookup; 0 means 1 */
	__u32 reserved[2];
	float border[4];		/* unswizzled components, or the bits of integers */
};

/* An entry of a stage's table of textures. */
struct vgx_texture {
	struct vgx_view view;
	struct vgx_sampler sampler;
};

#endif
