// SPDX-License-Identifier: MIT
/* Sections 3.8.3 to 3.8.9 and 6.1.3: texture parameters, completeness and the environment. */
#include "commands.h"

/* By enum vgx_filter, enum vgx_wrap and enum vgx_env_mode. */
static const GLenum filters[] = {
	GL_NEAREST, GL_LINEAR, GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST,
	GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR,
};

static const GLenum wraps[] = { GL_CLAMP, GL_REPEAT, GL_CLAMP_TO_EDGE_SGIS };
static const GLenum env_modes[] = { GL_MODULATE, GL_DECAL, GL_BLEND, GL_REPLACE };

static int filter(GLenum token)
{
	return vgl_find_token(filters, ARRAY_SIZE(filters), token);
}

static int wrap(GLenum token)
{
	return vgl_find_token(wraps, ARRAY_SIZE(wraps), token);
}

static int env_mode(GLenum token)
{
	return vgl_find_token(env_modes, ARRAY_SIZE(env_modes), token);
}

/* Fills in the levels that the filter needs, and returns how many, or zero if one is amiss. */
static uint32_t derive_levels(const struct vgl_texture *texture, struct vgx_texture_state *state)
{
	const struct vgl_level *base = &texture->level[0];
	GLint border_x = 2 * base->border, border_y = texture->dimensions > 1 ? border_x : 0;
	GLint width = base->width - border_x, height = base->height - border_y;
	uint32_t count = 1;

	if (!width || !height)
		return 0;
	state->size_log2[0] = __builtin_ctz(width);
	state->size_log2[1] = __builtin_ctz(height);
	if (state->min_filter > VGX_LINEAR)
		count += MAX(state->size_log2[0], state->size_log2[1]);

	for (uint32_t i = 0; i < count; i++) {
		const struct vgl_level *level = &texture->level[i];

		if (level->internal_format != base->internal_format ||
		    level->border != base->border ||
		    level->width != MAX(width >> i, 1) + border_x ||
		    level->height != MAX(height >> i, 1) + border_y)
			return 0;
		state->level[i] = level->address;
	}
	return count;
}

static uint32_t derive_object(const struct vgl_texture *texture, struct vgx_texture_state *state)
{
	const struct vgl_texture_params *params = &texture->params;

	state->target = texture->dimensions == 1 ? VGX_TEXTURE_1D : VGX_TEXTURE_2D;
	state->base_format = texture->level[0].base_format;
	state->size_log2[2] = 0;
	state->border = texture->level[0].border;
	state->min_filter = filter(params->min_filter);
	state->mag_filter = filter(params->mag_filter);
	state->wrap[0] = wrap(params->wrap[0]);
	state->wrap[1] = wrap(params->wrap[1]);
	state->wrap[2] = 0;
	memcpy(state->border_color, params->border_color, sizeof(state->border_color));
	return derive_levels(texture, state);
}

static void derive_unit(struct vgl_context *ctx, uint32_t i)
{
	const struct vgl_unit *unit = &ctx->state.unit[i];
	struct vgx_texture_state state;
	uint32_t levels = 0;

	if (unit->enabled[0] || unit->enabled[1]) {
		pthread_mutex_lock(&ctx->share->lock);
		levels = derive_object(ctx->textures.bound[i][unit->enabled[1]], &state);
		pthread_mutex_unlock(&ctx->share->lock);
	}
	if (!levels) {
		state.target = VGX_TEXTURE_OFF;
		vgl_update(ctx, VGL_RECORD(texture[i].target), &state.target, sizeof(state.target));
		return;
	}
	state.env_mode = env_mode(unit->env_mode);
	memcpy(state.env_color, unit->env_color, sizeof(state.env_color));
	vgl_update(ctx, VGL_RECORD(texture[i]), &state,
		   offsetof(struct vgx_texture_state, reserved));
	vgl_update(ctx, VGL_RECORD(texture[i].level), state.level, levels * sizeof(*state.level));
}

void vgl_derive_texture(struct vgl_context *ctx)
{
	for (uint32_t i = 0; i < VGX_MAX_TEXTURE_UNITS; i++)
		derive_unit(ctx, i);
}

/* Programs set a later version's parameter to its initial value, which is how vgx behaves. */
static bool is_later_default(GLenum pname, struct vgl_values values, GLenum later, float initial)
{
	return pname == later && vgl_float(values, 0) == initial;
}

static bool set_parameter(struct vgl_texture_params *params, GLenum pname, struct vgl_values values)
{
	GLenum token = vgl_int(values);

	if (pname == GL_TEXTURE_MIN_FILTER && filter(token) >= 0)
		params->min_filter = token;
	else if (pname == GL_TEXTURE_MAG_FILTER && (token == GL_NEAREST || token == GL_LINEAR))
		params->mag_filter = token;
	else if ((pname == GL_TEXTURE_WRAP_S || pname == GL_TEXTURE_WRAP_T) && wrap(token) >= 0)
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
	if (pname == GL_TEXTURE_ENV_MODE && env_mode(vgl_int(values)) >= 0)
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
