// SPDX-License-Identifier: MIT
/* Sections 3.8.5 to 3.8.9: completeness, and the texture units of the context record. */
#include "state/sampling.h"
#include "state/share.h"
#include "state/tokens.h"
#include "stream/record.h"

/* Fills in the levels that the filter needs, and returns how many, or zero if one is amiss. */
static uint32_t derive_levels(const struct vgl_texture *texture, struct vgl_user *user,
			      struct vgx_texture_state *state)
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
		state->level[i] = vgl_piece_use(level->piece, user);
	}
	return count;
}

static uint32_t derive_object(const struct vgl_texture *texture, struct vgl_user *user,
			      struct vgx_texture_state *state)
{
	const struct vgl_texture_params *params = &texture->params;

	state->target = texture->dimensions == 1 ? VGX_TEXTURE_1D : VGX_TEXTURE_2D;
	state->base_format = texture->level[0].base_format;
	state->size_log2[2] = 0;
	state->border = texture->level[0].border;
	state->min_filter = vgl_find_filter(params->min_filter);
	state->mag_filter = vgl_find_filter(params->mag_filter);
	state->wrap[0] = vgl_find_wrap(params->wrap[0]);
	state->wrap[1] = vgl_find_wrap(params->wrap[1]);
	state->wrap[2] = 0;
	memcpy(state->border_color, params->border_color, sizeof(state->border_color));
	return derive_levels(texture, user, state);
}

static void derive_unit(struct vgl_context *ctx, uint32_t i)
{
	const struct vgl_unit *unit = &ctx->state.unit[i];
	struct vgx_texture_state state;
	uint32_t levels = 0;

	if (unit->enabled[0] || unit->enabled[1]) {
		pthread_mutex_lock(&ctx->share->lock);
		levels = derive_object(ctx->textures.bound[i][unit->enabled[1]], ctx->user, &state);
		pthread_mutex_unlock(&ctx->share->lock);
	}
	if (!levels) {
		state.target = VGX_TEXTURE_OFF;
		vgl_update(ctx, VGL_RECORD(texture[i].target), &state.target, sizeof(state.target));
		return;
	}
	state.env_mode = vgl_find_env_mode(unit->env_mode);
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
