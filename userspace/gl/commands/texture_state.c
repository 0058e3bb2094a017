// SPDX-License-Identifier: MIT
#include "commands/texture_state.h"
#include "context/current.h"
#include "state/share.h"
#include "state/texture_format.h"
#include "state/textures.h"
#include "state/tokens.h"

/* Programs set a later version's parameter to its initial value, which is how vgx behaves. */
static bool is_later_default(GLenum pname, struct vgl_values values, GLenum later, float initial)
{
	return pname == later && vgl_float(values, 0) == initial;
}

static bool set_parameter(struct vgl_texture_params *params, GLenum pname, struct vgl_values values)
{
	GLenum token = vgl_int(values);

	if (pname == GL_TEXTURE_MIN_FILTER && vgl_find_filter(token) >= 0)
		params->min_filter = token;
	else if (pname == GL_TEXTURE_MAG_FILTER && (token == GL_NEAREST || token == GL_LINEAR))
		params->mag_filter = token;
	else if ((pname == GL_TEXTURE_WRAP_S || pname == GL_TEXTURE_WRAP_T) &&
		 vgl_find_wrap(token) >= 0)
		params->wrap[pname - GL_TEXTURE_WRAP_S] = token;
	else if (pname == GL_TEXTURE_BORDER_COLOR)
		vgl_clamped_color(params->border_color, values);
	else if (pname == GL_TEXTURE_PRIORITY)
		params->priority = vgl_clamp(vgl_float(values, 0), 0, 1);
	else
		return is_later_default(pname, values, GL_GENERATE_MIPMAP, GL_FALSE);
	return true;
}

void vgl_tex_parameter(struct vgl_context *ctx, GLenum target, GLenum pname,
		       struct vgl_values values)
{
	uint32_t i = vgl_target(target);

	if (!vgl_require(ctx, i < VGL_TEXTURE_TARGETS, GL_INVALID_ENUM))
		return;
	pthread_mutex_lock(&ctx->share->lock);
	if (!set_parameter(&vgl_bound_texture(ctx, i)->params, pname, values))
		vgl_error(ctx, GL_INVALID_ENUM);
	/* Alone in its group, a context can spare itself what an epoch costs. */
	if (ctx->share->contexts > 1)
		atomic_fetch_add(&vgl_epoch, 1);
	pthread_mutex_unlock(&ctx->share->lock);
	ctx->dirty |= VGL_DIRTY_TEXTURE;
}

void vgl_get_tex_parameter(struct vgl_context *ctx, GLenum target, GLenum pname,
			   struct vgl_result result)
{
	uint32_t i = vgl_target(target);
	struct vgl_texture_params params;

	if (!vgl_require(ctx, i < VGL_TEXTURE_TARGETS, GL_INVALID_ENUM))
		return;
	pthread_mutex_lock(&ctx->share->lock);
	params = vgl_bound_texture(ctx, i)->params;
	pthread_mutex_unlock(&ctx->share->lock);

	if (pname == GL_TEXTURE_MIN_FILTER)
		vgl_put_int(result, 0, (GLint)params.min_filter);
	else if (pname == GL_TEXTURE_MAG_FILTER)
		vgl_put_int(result, 0, (GLint)params.mag_filter);
	else if (pname == GL_TEXTURE_WRAP_S || pname == GL_TEXTURE_WRAP_T)
		vgl_put_int(result, 0, (GLint)params.wrap[pname - GL_TEXTURE_WRAP_S]);
	else if (pname == GL_TEXTURE_BORDER_COLOR)
		vgl_put_floats(result, params.border_color, 4, true);
	else if (pname == GL_TEXTURE_PRIORITY)
		vgl_put_floats(result, &params.priority, 1, false);
	else if (pname == GL_TEXTURE_RESIDENT)
		vgl_put_int(result, 0, GL_TRUE);
	else
		vgl_error(ctx, GL_INVALID_ENUM);
}

void vgl_get_tex_level_parameter(struct vgl_context *ctx, GLenum target, GLint level, GLenum pname,
				 struct vgl_result result)
{
	bool proxy = vgl_proxy_target(target) < VGL_TEXTURE_TARGETS;
	uint32_t i = proxy ? vgl_proxy_target(target) : vgl_target(target);
	struct vgl_level image;
	GLint value;

	if (!vgl_require(ctx, i < VGL_TEXTURE_TARGETS, GL_INVALID_ENUM) ||
	    !vgl_require(ctx, level >= 0 && level < VGX_MAX_LEVELS, GL_INVALID_VALUE))
		return;
	image = proxy ? ctx->textures.proxy[i][level] : vgl_current_level(ctx, i, level);

	if (pname == GL_TEXTURE_WIDTH)
		value = image.width;
	else if (pname == GL_TEXTURE_HEIGHT)
		value = image.height;
	else if (pname == GL_TEXTURE_BORDER)
		value = image.border;
	else if (pname == GL_TEXTURE_INTERNAL_FORMAT)
		value = image.internal_format ?: !image.refused;
	else
		value = vgl_component_bits(&image, pname);
	if (vgl_require(ctx, value >= 0, GL_INVALID_ENUM))
		vgl_put_int(result, 0, value);
}

void vgl_tex_env(struct vgl_context *ctx, GLenum target, GLenum pname, struct vgl_values values)
{
	struct vgl_unit *unit = &ctx->state.unit[vgl_active_unit(ctx)];

	if (!vgl_require(ctx, target == GL_TEXTURE_ENV, GL_INVALID_ENUM))
		return;
	if (pname == GL_TEXTURE_ENV_MODE && vgl_find_env_mode(vgl_int(values)) >= 0)
		unit->env_mode = vgl_int(values);
	else if (pname == GL_TEXTURE_ENV_COLOR && vgl_values_suit(values, pname))
		vgl_clamped_color(unit->env_color, values);
	else if (!is_later_default(pname, values, GL_ALPHA_SCALE, 1) &&
		 !is_later_default(pname, values, GL_RGB_SCALE, 1))
		vgl_error(ctx, GL_INVALID_ENUM);
	ctx->dirty |= VGL_DIRTY_TEXTURE;
}

void vgl_get_tex_env(struct vgl_context *ctx, GLenum target, GLenum pname,
		     struct vgl_result result)
{
	const struct vgl_unit *unit = &ctx->state.unit[vgl_active_unit(ctx)];

	if (target == GL_TEXTURE_ENV && pname == GL_TEXTURE_ENV_MODE)
		vgl_put_int(result, 0, (GLint)unit->env_mode);
	else if (target == GL_TEXTURE_ENV && pname == GL_TEXTURE_ENV_COLOR)
		vgl_put_floats(result, unit->env_color, 4, true);
	else
		vgl_error(ctx, GL_INVALID_ENUM);
}
