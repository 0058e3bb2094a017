// SPDX-License-Identifier: MIT
/* The lives and the bindings of texture objects. */
#include <stdlib.h>

#include "state/textures.h"

static struct vgl_texture *new_texture(GLuint name, uint32_t dimensions)
{
	struct vgl_texture *texture = calloc(1, sizeof(*texture));

	if (!texture)
		return NULL;
	texture->object.name = name;
	texture->object.references = 1;
	texture->dimensions = dimensions;
	texture->params = (struct vgl_texture_params){
		.min_filter = GL_NEAREST_MIPMAP_LINEAR,
		.mag_filter = GL_LINEAR,
		.wrap = { GL_REPEAT, GL_REPEAT },
		.priority = 1,
	};
	return texture;
}

static void put_texture(struct vgl_share *share, struct vgl_texture *texture)
{
	if (!texture || atomic_fetch_sub(&texture->object.references, 1) > 1)
		return;
	for (unsigned int i = 0; i < VGX_MAX_LEVELS; i++)
		vgl_piece_retire(&share->heap, texture->level[i].piece);
	free(texture);
}

struct vgl_texture *vgl_add_texture(struct vgl_context *ctx, GLuint name)
{
	struct vgl_texture *texture = name ? new_texture(name, 0) : NULL;

	if (texture && vgl_names_add(&ctx->share->textures, &texture->object))
		return texture;
	free(texture);
	vgl_error(ctx, GL_OUT_OF_MEMORY);
	return NULL;
}

struct vgl_texture *vgl_find_texture(struct vgl_context *ctx, GLuint name)
{
	struct vgl_texture *texture = vgl_names_find(&ctx->share->textures, name);

	return texture && texture->dimensions ? texture : NULL;
}

void vgl_set_texture(struct vgl_context *ctx, uint32_t unit, uint32_t target,
		     struct vgl_texture *texture)
{
	struct vgl_texture **bound = &ctx->textures.bound[unit][target];

	ctx->state.unit[unit].binding[target] = texture->object.name;
	if (*bound == texture)
		return;
	atomic_fetch_add(&texture->object.references, 1);
	put_texture(ctx->share, *bound);
	*bound = texture;
	ctx->dirty |= VGL_DIRTY_TEXTURE;
}

void vgl_put_textures(struct vgl_share *share, struct vgl_object *chain)
{
	for (struct vgl_object *next; chain; chain = next) {
		next = chain->next;
		put_texture(share, (struct vgl_texture *)chain);
	}
}

bool vgl_textures_init(struct vgl_context *ctx)
{
	for (uint32_t target = 0; target < VGL_TEXTURE_TARGETS; target++) {
		struct vgl_texture *texture = new_texture(0, target + 1);

		if (!texture) {
			vgl_textures_fini(ctx);
			return false;
		}
		ctx->textures.unnamed[target] = texture;
		for (uint32_t unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++)
			vgl_set_texture(ctx, unit, target, texture);
	}
	return true;
}

void vgl_textures_fini(struct vgl_context *ctx)
{
	pthread_mutex_lock(&ctx->share->lock);
	for (uint32_t target = 0; target < VGL_TEXTURE_TARGETS; target++) {
		for (uint32_t unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++)
			put_texture(ctx->share, ctx->textures.bound[unit][target]);
		put_texture(ctx->share, ctx->textures.unnamed[target]);
	}
	pthread_mutex_unlock(&ctx->share->lock);
}

struct vgl_texture *vgl_bound_texture(struct vgl_context *ctx, uint32_t target)
{
	return ctx->textures.bound[vgl_active_unit(ctx)][target];
}

bool vgl_rebind_texture(struct vgl_context *ctx, uint32_t unit, uint32_t target, GLuint name)
{
	struct vgl_texture *texture = vgl_find_texture(ctx, name);
	bool exists = texture && texture->dimensions == target + 1;

	vgl_set_texture(ctx, unit, target, exists ? texture : ctx->textures.unnamed[target]);
	return exists || !name;
}

struct vgl_level vgl_current_level(struct vgl_context *ctx, uint32_t target, GLint level)
{
	struct vgl_level image;

	pthread_mutex_lock(&ctx->share->lock);
	image = vgl_bound_texture(ctx, target)->level[level];
	if (image.piece)
		image.address = vgl_piece_use(image.piece, ctx->user);
	pthread_mutex_unlock(&ctx->share->lock);
	return image;
}
