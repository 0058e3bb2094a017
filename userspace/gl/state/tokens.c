// SPDX-License-Identifier: MIT
/* From GL's tokens to the device's enumerants. */
#include "state/tokens.h"

/* By enum vgx_stencil_op and enum vgx_fog_mode. */
static const GLenum stencil_ops[] = { GL_KEEP, GL_REPLACE, GL_INCR, GL_DECR, GL_ZERO, GL_INVERT };
static const GLenum fog_modes[] = { GL_EXP, GL_EXP2, GL_LINEAR };

/* By enum vgx_filter, enum vgx_wrap and enum vgx_env_mode. */
static const GLenum filters[] = {
	GL_NEAREST, GL_LINEAR, GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST,
	GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR,
};

static const GLenum wraps[] = { GL_CLAMP, GL_REPEAT, GL_CLAMP_TO_EDGE_SGIS };
static const GLenum env_modes[] = { GL_MODULATE, GL_DECAL, GL_BLEND, GL_REPLACE };

/* Table 4.4, from GL_FRONT_LEFT on. There are no right buffers. */
static const uint8_t named_buffers[] = {
	VGL_FRONT, 0, VGL_BACK, 0, VGL_FRONT, VGL_BACK,
	VGL_FRONT | VGL_BACK, 0, VGL_FRONT | VGL_BACK,
};

int vgl_find_stencil_op(GLenum op)
{
	return vgl_find_token(stencil_ops, ARRAY_SIZE(stencil_ops), op);
}

int vgl_find_fog_mode(GLenum mode)
{
	return vgl_find_token(fog_modes, ARRAY_SIZE(fog_modes), mode);
}

int vgl_find_filter(GLenum token)
{
	return vgl_find_token(filters, ARRAY_SIZE(filters), token);
}

int vgl_find_wrap(GLenum token)
{
	return vgl_find_token(wraps, ARRAY_SIZE(wraps), token);
}

int vgl_find_env_mode(GLenum token)
{
	return vgl_find_token(env_modes, ARRAY_SIZE(env_modes), token);
}

uint32_t vgl_material_colors(GLenum pname)
{
	if (pname >= GL_AMBIENT && pname <= GL_SPECULAR)
		return BIT(pname - GL_AMBIENT);
	if (pname == GL_AMBIENT_AND_DIFFUSE)
		return BIT(VGX_MATERIAL_AMBIENT) | BIT(VGX_MATERIAL_DIFFUSE);
	return vgl_flag(pname == GL_EMISSION, BIT(VGX_MATERIAL_EMISSION));
}

uint32_t vgl_buffers_of(GLenum token)
{
	GLenum i = token - GL_FRONT_LEFT;

	return i < ARRAY_SIZE(named_buffers) ? named_buffers[i] : 0;
}
