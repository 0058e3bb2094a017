// SPDX-License-Identifier: MIT
/* The initial values of chapter 6. All others are zero. */
#include "context/initial.h"

const struct vgl_state vgl_initial_state = {
	.depth_range = { 0, 1 },
	.matrix_mode = GL_MODELVIEW,

	.color_material_face = GL_FRONT_AND_BACK,
	.color_material_mode = GL_AMBIENT_AND_DIFFUSE,
	.scene_ambient = { 0.2F, 0.2F, 0.2F, 1 },
	.shade_model = GL_SMOOTH,

	.point_size = 1,
	.line_width = 1,
	.line_pattern = UINT16_MAX,
	.line_repeat = 1,
	.cull_face_mode = GL_BACK,
	.front_face = GL_CCW,
	.polygon_mode = { GL_FILL, GL_FILL },
	.polygon_pattern = { [0 ... 31] = UINT32_MAX },

	.unit = {
		[0 ... VGX_MAX_TEXTURE_UNITS - 1] = {
			.gen_mode = { [0 ... 3] = GL_EYE_LINEAR },
			.env_mode = GL_MODULATE,
		},
	},

	.fog_mode = GL_EXP,
	.fog_density = 1,
	.fog_end = 1,

	.dither = true,
	.alpha_func = GL_ALWAYS,
	.stencil_func = GL_ALWAYS,
	.stencil_value_mask = UINT32_MAX,
	.stencil_op = { GL_KEEP, GL_KEEP, GL_KEEP },
	.depth_func = GL_LESS,
	.blend_src = GL_ONE,
	.blend_dst = GL_ZERO,
	.blend_src_alpha = GL_ONE,
	.blend_dst_alpha = GL_ZERO,
	.logic_op = GL_COPY,

	.color_mask = { true, true, true, true },
	.depth_mask = true,
	.index_mask = UINT32_MAX,
	.stencil_mask = UINT32_MAX,
	.clear_depth = 1,

	.pixel_scale = { 1, 1, 1, 1, 1 },
	.zoom = { 1, 1 },

	.grid1_segments = 1,
	.grid2_segments = { 1, 1 },
	.grid1_domain = { 0, 1 },
	.grid2_domain = { 0, 1, 0, 1 },

	.hint = { [0 ... 4] = GL_DONT_CARE },
};

static const struct vgx_current_state initial_current = {
	.attrib = {
		[VGX_ATTRIB_POSITION] = { 0, 0, 0, 1 },
		[VGX_ATTRIB_NORMAL] = { 0, 0, 1, 1 },
		[VGX_ATTRIB_COLOR] = { 1, 1, 1, 1 },
		[VGX_ATTRIB_INDEX] = { 1, 0, 0, 1 },
		[VGX_ATTRIB_EDGE_FLAG] = { 1, 0, 0, 1 },
		[VGX_ATTRIB_TEXCOORD0] = { 0, 0, 0, 1 },
	},
	.raster = {
		.window = { 0, 0, 0, 1 },
		.color = { 1, 1, 1, 1 },
		.index = 1,
		.valid = 1,
		.texcoord = { { 0, 0, 0, 1 } },
	},
};

static const struct vgx_material initial_material = {
	.color = {
		[VGX_MATERIAL_AMBIENT] = { 0.2F, 0.2F, 0.2F, 1 },
		[VGX_MATERIAL_DIFFUSE] = { 0.8F, 0.8F, 0.8F, 1 },
		[VGX_MATERIAL_SPECULAR] = { 0, 0, 0, 1 },
		[VGX_MATERIAL_EMISSION] = { 0, 0, 0, 1 },
	},
	.indexes = { 0, 1, 1 },
};

static const struct vgx_light initial_light = {
	.ambient = { 0, 0, 0, 1 },
	.diffuse = { 0, 0, 0, 1 },
	.specular = { 0, 0, 0, 1 },
	.position = { 0, 0, 1, 0 },
	.spot_direction = { 0, 0, -1, 0 },
	.spot_cutoff = 180,
	.attenuation = { 1, 0, 0 },
};

static const struct vgx_texcoord_state initial_texcoord = {
	.matrix = { [0] = 1, [5] = 1, [10] = 1, [15] = 1 },
	.object_plane = { { 1, 0, 0, 0 }, { 0, 1, 0, 0 } },
	.eye_plane = { { 1, 0, 0, 0 }, { 0, 1, 0, 0 } },
};

/* Only what the record alone holds: the first draw derives the rest. */
void vgl_init_record(struct vgx_state *record)
{
	struct vgx_lighting_state *lighting = &record->lighting;

	record->current = initial_current;
	for (unsigned int i = 0; i < 16; i += 5) {
		record->transform.modelview[i] = 1;
		record->transform.projection[i] = 1;
	}
	lighting->material[0] = initial_material;
	lighting->material[1] = initial_material;
	for (unsigned int i = 0; i < VGX_MAX_LIGHTS; i++)
		lighting->light[i] = initial_light;
	for (unsigned int i = 0; i < 3; i++) {
		lighting->light[0].diffuse[i] = 1;
		lighting->light[0].specular[i] = 1;
	}
	for (unsigned int i = 0; i < VGX_MAX_TEXTURE_UNITS; i++)
		record->texcoord[i] = initial_texcoord;
}
