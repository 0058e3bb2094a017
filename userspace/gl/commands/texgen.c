// SPDX-License-Identifier: MIT
#include "commands/texgen.h"
#include "commands/transform.h"
#include "mirror/query.h"
#include "mirror/values.h"

static bool is_valid(GLenum coord, GLenum pname)
{
	return coord >= GL_S && coord <= GL_Q && pname >= GL_TEXTURE_GEN_MODE &&
	       pname <= GL_EYE_PLANE;
}

static size_t plane_offset(const struct vgl_context *ctx, GLenum coord, GLenum pname)
{
	uint32_t unit = vgl_active_unit(ctx);

	if (pname == GL_EYE_PLANE)
		return VGL_RECORD(texcoord[unit].eye_plane[coord - GL_S]);
	return VGL_RECORD(texcoord[unit].object_plane[coord - GL_S]);
}

static void set_mode(struct vgl_context *ctx, GLenum coord, GLenum mode)
{
	GLenum last = coord <= GL_T ? GL_SPHERE_MAP : GL_OBJECT_LINEAR;

	if (!vgl_require(ctx, mode >= GL_EYE_LINEAR && mode <= last, GL_INVALID_ENUM))
		return;
	ctx->state.unit[vgl_active_unit(ctx)].gen_mode[coord - GL_S] = mode;
	ctx->dirty |= VGL_DIRTY_TEXGEN;
}

void vgl_tex_gen(struct vgl_context *ctx, GLenum coord, GLenum pname, struct vgl_values values)
{
	float plane[4];

	if (!is_valid(coord, pname)) {
		vgl_error(ctx, GL_INVALID_ENUM);
	} else if (pname == GL_TEXTURE_GEN_MODE) {
		set_mode(ctx, coord, vgl_int(values));
	} else if (pname == GL_EYE_PLANE) {
		vgl_set_eye(ctx, plane_offset(ctx, coord, pname), VGX_EYE_PLANE, values);
	} else {
		vgl_floats(plane, values, 4, false);
		vgl_set_live(ctx, plane_offset(ctx, coord, pname), plane, sizeof(plane));
	}
}

void vgl_get_tex_gen(struct vgl_context *ctx, GLenum coord, GLenum pname, struct vgl_result result)
{
	const struct vgl_unit *unit = &ctx->state.unit[vgl_active_unit(ctx)];

	if (!is_valid(coord, pname))
		vgl_error(ctx, GL_INVALID_ENUM);
	else if (pname == GL_TEXTURE_GEN_MODE)
		vgl_put_int(result, 0, (GLint)unit->gen_mode[coord - GL_S]);
	else
		vgl_put_floats(result, vgl_live_value(ctx, plane_offset(ctx, coord, pname)), 4,
			       false);
}
