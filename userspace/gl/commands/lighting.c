// SPDX-License-Identifier: MIT
#include "commands/lighting.h"
#include "commands/transform.h"
#include "lists/compiler.h"
#include "mirror/query.h"
#include "mirror/values.h"
#include "state/derive.h"
#include "state/tokens.h"

/* From GL_AMBIENT on. */
static const uint8_t light_members[] = {
	offsetof(struct vgx_light, ambient),
	offsetof(struct vgx_light, diffuse),
	offsetof(struct vgx_light, specular),
	offsetof(struct vgx_light, position),
	offsetof(struct vgx_light, spot_direction),
	offsetof(struct vgx_light, spot_exponent),
	offsetof(struct vgx_light, spot_cutoff),
	offsetof(struct vgx_light, attenuation[0]),
	offsetof(struct vgx_light, attenuation[1]),
	offsetof(struct vgx_light, attenuation[2]),
};

/* Zero if @pname is no material parameter. */
static size_t material_offset(uint32_t face, GLenum pname)
{
	uint32_t colors = vgl_material_colors(pname);

	if (colors)
		return VGL_RECORD(lighting.material[face].color[__builtin_ctz(colors)]);
	if (pname == GL_SHININESS)
		return VGL_RECORD(lighting.material[face].shininess);
	return pname == GL_COLOR_INDEXES ? VGL_RECORD(lighting.material[face].indexes) : 0;
}

void vgl_material(struct vgl_context *ctx, GLenum face, GLenum pname, struct vgl_values values)
{
	uint32_t faces = vgl_faces(face);
	size_t count = vgl_count(pname);
	float value[8];

	if (!faces || !material_offset(0, pname)) {
		vgl_dispatch_error(ctx, GL_INVALID_ENUM);
		return;
	}
	vgl_floats(value, values, count, count == 4);
	if (pname == GL_SHININESS && !(value[0] >= 0 && value[0] <= 128)) {
		vgl_dispatch_error(ctx, GL_INVALID_VALUE);
		return;
	}
	if (pname == GL_AMBIENT_AND_DIFFUSE) {
		memcpy(value + 4, value, 4 * sizeof(*value));
		count = 8;
	}
	for (uint32_t i = 0; i < 2; i++) {
		if (faces & BIT(i))
			vgl_dispatch_packet(ctx, VGX_OP_SET_STATE, material_offset(i, pname) / 4,
					    value, count * sizeof(*value));
	}
}

void vgl_get_material(struct vgl_context *ctx, GLenum face, GLenum pname, struct vgl_result result)
{
	size_t offset = material_offset(face == GL_BACK, pname);
	unsigned int count = vgl_count(pname);

	if (vgl_require(ctx, (face == GL_FRONT || face == GL_BACK) && offset &&
			pname != GL_AMBIENT_AND_DIFFUSE, GL_INVALID_ENUM))
		vgl_put_floats(result, vgl_live_value(ctx, offset), count, count == 4);
}

/* Zero if either is no such token. */
static size_t light_offset(GLenum light, GLenum pname)
{
	if (light - GL_LIGHT0 >= VGX_MAX_LIGHTS || pname - GL_AMBIENT >= ARRAY_SIZE(light_members))
		return 0;
	return VGL_RECORD(lighting.light[light - GL_LIGHT0]) + light_members[pname - GL_AMBIENT];
}

/* The ranges of table 2.7. */
static bool light_value_is_valid(GLenum pname, float value)
{
	if (pname == GL_SPOT_EXPONENT)
		return value >= 0 && value <= 128;
	if (pname == GL_SPOT_CUTOFF)
		return (value >= 0 && value <= 90) || value == 180;
	return pname < GL_CONSTANT_ATTENUATION || value >= 0;
}

void vgl_light(struct vgl_context *ctx, GLenum light, GLenum pname, struct vgl_values values)
{
	size_t offset = light_offset(light, pname);
	unsigned int count = vgl_count(pname);
	float value[4];

	if (!vgl_require(ctx, offset && vgl_values_suit(values, pname), GL_INVALID_ENUM))
		return;
	if (pname == GL_POSITION || pname == GL_SPOT_DIRECTION) {
		vgl_set_eye(ctx, offset, pname == GL_POSITION ? VGX_EYE_POINT : VGX_EYE_DIRECTION,
			    values);
		return;
	}
	vgl_floats(value, values, count, pname <= GL_SPECULAR);
	if (vgl_require(ctx, light_value_is_valid(pname, value[0]), GL_INVALID_VALUE))
		vgl_set_live(ctx, offset, value, count * sizeof(*value));
}

void vgl_get_light(struct vgl_context *ctx, GLenum light, GLenum pname, struct vgl_result result)
{
	size_t offset = light_offset(light, pname);

	if (vgl_require(ctx, offset, GL_INVALID_ENUM))
		vgl_put_floats(result, vgl_live_value(ctx, offset), vgl_count(pname),
			       pname <= GL_SPECULAR);
}

void vgl_light_model(struct vgl_context *ctx, GLenum pname, struct vgl_values values)
{
	if (pname == GL_LIGHT_MODEL_AMBIENT)
		vgl_floats(ctx->state.scene_ambient, values, 4, true);
	else if (pname == GL_LIGHT_MODEL_LOCAL_VIEWER)
		ctx->state.local_viewer = vgl_bool(values);
	else if (pname == GL_LIGHT_MODEL_TWO_SIDE)
		ctx->state.two_side = vgl_bool(values);
	else
		vgl_error(ctx, GL_INVALID_ENUM);
	ctx->dirty |= VGL_DIRTY_LIGHTING;
}

void vgl_color_material(struct vgl_context *ctx, GLenum face, GLenum mode)
{
	if (!vgl_require(ctx, vgl_faces(face) && vgl_material_colors(mode), GL_INVALID_ENUM))
		return;
	ctx->state.color_material_face = face;
	ctx->state.color_material_mode = mode;
	vgl_derive_color_material(ctx);
}
