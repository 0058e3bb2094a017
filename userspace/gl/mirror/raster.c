// SPDX-License-Identifier: MIT
/* Section 2.12, with each sum in the device's order. Lighting and texgen are left to the device. */
#include "mirror/matrices.h"
#include "mirror/raster.h"
#include "mirror/values.h"
#include "vgx_math.h"

static void transform(float out[4], const float m[16], const float v[4])
{
	for (int i = 0; i < 4; i++)
		out[i] = v[0] * m[i] + v[1] * m[4 + i] + v[2] * m[8 + i] + v[3] * m[12 + i];
}

static bool knows_planes(const struct vgx_transform_state *state)
{
	for (uint32_t left = state->clip_enables; left; left &= left - 1) {
		if (!vgl_is_known(state->clip_plane[__builtin_ctz(left)]))
			return false;
	}
	return true;
}

static bool is_inside(const struct vgx_transform_state *state, const float clip[4],
		      const float eye[4])
{
	if (!(fabsf(clip[0]) + fabsf(clip[1]) + fabsf(clip[2]) + fabsf(clip[3]) < INFINITY))
		return false;
	for (int i = 0; i < 3; i++) {
		if (clip[i] < -clip[3] || clip[i] > clip[3])
			return false;
	}
	for (uint32_t left = state->clip_enables; left; left &= left - 1) {
		const float *p = state->clip_plane[__builtin_ctz(left)];

		if (eye[0] * p[0] + eye[1] * p[1] + eye[2] * p[2] + eye[3] * p[3] < 0)
			return false;
	}
	return true;
}

static void forget_associated(struct vgx_raster_pos *pos)
{
	vgl_forget(pos->color);
	for (unsigned int unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++)
		vgl_forget(pos->texcoord[unit]);
}

static void associate(struct vgl_context *ctx)
{
	struct vgx_current_state *current = &ctx->shadow.current;
	const float *color = current->attrib[VGX_ATTRIB_COLOR];

	vgl_settle_attribs();
	forget_associated(&current->raster);
	if (!(ctx->shadow.lighting.flags & VGX_LIGHTING_ENABLE) && vgl_is_known(color)) {
		for (int i = 0; i < 4; i++)
			current->raster.color[i] = vgl_clamp(color[i], 0, 1);
	}
	for (unsigned int unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++) {
		const float *matrix = vgl_top_matrix(ctx, VGL_TEXTURE_STACK + unit);
		const float *given = current->attrib[VGX_ATTRIB_TEXCOORD0 + unit];

		if (!ctx->shadow.texcoord[unit].gen_enables && vgl_is_known(matrix) &&
		    vgl_is_known(given))
			transform(current->raster.texcoord[unit], matrix, given);
	}
}

static bool place(struct vgl_context *ctx, uint32_t format, const void *components)
{
	const float *modelview = vgl_top_matrix(ctx, VGL_MODELVIEW_STACK);
	const float *projection = vgl_top_matrix(ctx, VGL_PROJECTION_STACK);
	const struct vgx_transform_state *state = &ctx->shadow.transform;
	struct vgx_raster_pos *pos = &ctx->shadow.current.raster;
	float object[4], eye[4], clip[4], both[16], scale[3], offset[3];

	if (!vgl_is_known(modelview) || !vgl_is_known(projection) || !knows_planes(state))
		return false;
	vgx_decode_value(format, components, object);
	vgx_matrix_product(both, projection, modelview);
	transform(clip, both, object);
	transform(eye, modelview, object);
	pos->valid = is_inside(state, clip, eye);
	if (!pos->valid)
		return true;
	vgx_viewport_map(state, scale, offset);
	vgx_to_window(pos->window, clip, scale, offset);
	pos->distance = sqrtf(eye[0] * eye[0] + eye[1] * eye[1] + eye[2] * eye[2]);
	associate(ctx);
	return true;
}

void vgl_mirror_raster_pos(struct vgl_context *ctx, uint32_t format, const void *components)
{
	struct vgx_raster_pos *pos = &ctx->shadow.current.raster;

	if (components && vgl_afford(ctx, VGL_SUM_RASTER, 1) && place(ctx, format, components))
		return;
	vgl_forget(&pos->valid);
	vgl_forget(pos->window);
	vgl_forget(&pos->distance);
	forget_associated(pos);
}

void vgl_mirror_bitmap(struct vgl_context *ctx, const float move[2])
{
	struct vgx_raster_pos *pos = &ctx->shadow.current.raster;

	/* Where the validity is not known, neither is the position. */
	if (pos->valid && vgl_is_known(pos->window)) {
		pos->window[0] += move[0];
		pos->window[1] += move[1];
	}
}
