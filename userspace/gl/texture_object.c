// SPDX-License-Identifier: MIT
/* Section 3.8.8: texture objects and their names. */
#include <stdlib.h>

#include "commands.h"

struct saved_priority {
	struct vgl_command command;
	GLuint name;
	float priority;
};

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

/* This and the next three need the share group's lock. */
static void put_texture(struct vgl_share *share, struct vgl_texture *texture)
{
	if (!texture || atomic_fetch_sub(&texture->object.references, 1) > 1)
		return;
	for (unsigned int i = 0; i < VGX_MAX_LEVELS; i++)
		vgl_retire_pool(share, texture->level[i].pool);
	free(texture);
}

static struct vgl_texture *add_texture(struct vgl_context *ctx, GLuint name)
{
	struct vgl_texture *texture = name ? new_texture(name, 0) : NULL;

	if (texture && vgl_names_add(&ctx->share->textures, &texture->object))
		return texture;
	free(texture);
	vgl_error(ctx, GL_OUT_OF_MEMORY);
	return NULL;
}

/* A name that was generated but never bound is no texture yet. */
static struct vgl_texture *find_texture(struct vgl_context *ctx, GLuint name)
{
	struct vgl_texture *texture = vgl_names_find(&ctx->share->textures, name);

	return texture && texture->dimensions ? texture : NULL;
}

static void bind(struct vgl_context *ctx, uint32_t unit, uint32_t target,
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
			bind(ctx, unit, target, texture);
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
	struct vgl_texture *texture = find_texture(ctx, name);
	bool exists = texture && texture->dimensions == target + 1;

	bind(ctx, unit, target, exists ? texture : ctx->textures.unnamed[target]);
	return exists || !name;
}

void vgl_bind_texture(struct vgl_context *ctx, GLenum target, GLuint name)
{
	uint32_t i = vgl_target(target);
	struct vgl_texture *texture;

	if (!vgl_require(ctx, i < VGL_TEXTURE_TARGETS, GL_INVALID_ENUM))
		return;
	pthread_mutex_lock(&ctx->share->lock);
	texture = name ? vgl_names_find(&ctx->share->textures, name) : ctx->textures.unnamed[i];
	if (!texture)
		texture = add_texture(ctx, name);
	if (texture && !texture->dimensions)
		texture->dimensions = i + 1;
	if (texture && vgl_require(ctx, texture->dimensions == i + 1, GL_INVALID_OPERATION))
		bind(ctx, vgl_active_unit(ctx), i, texture);
	pthread_mutex_unlock(&ctx->share->lock);
}

void vgl_gen_textures(struct vgl_context *ctx, GLsizei n, GLuint *names)
{
	if (!vgl_require(ctx, n >= 0, GL_INVALID_VALUE))
		return;
	pthread_mutex_lock(&ctx->share->lock);
	for (GLsizei i = 0; i < n; i++) {
		names[i] = vgl_names_unused(&ctx->share->textures, 1);
		if (!add_texture(ctx, names[i]))
			break;
	}
	pthread_mutex_unlock(&ctx->share->lock);
}

/* Other contexts keep a deleted texture for as long as they have it bound. */
static void unbind(struct vgl_context *ctx, const struct vgl_object *object)
{
	for (uint32_t unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++) {
		for (uint32_t target = 0; target < VGL_TEXTURE_TARGETS; target++) {
			if (&ctx->textures.bound[unit][target]->object == object)
				bind(ctx, unit, target, ctx->textures.unnamed[target]);
		}
	}
}

void vgl_delete_textures(struct vgl_context *ctx, GLsizei n, const GLuint *names)
{
	struct vgl_share *share = ctx->share;

	if (!vgl_require(ctx, n >= 0, GL_INVALID_VALUE))
		return;
	pthread_mutex_lock(&share->lock);
	for (GLsizei i = 0; i < n; i++) {
		struct vgl_object *object = vgl_names_remove(&share->textures, names[i], names[i]);

		unbind(ctx, object);
		vgl_put_textures(share, object);
	}
	pthread_mutex_unlock(&share->lock);
	vgl_reap_pools(ctx);
	vgl_pace(ctx);
}

GLboolean vgl_is_texture(struct vgl_context *ctx, GLuint name)
{
	bool found;

	pthread_mutex_lock(&ctx->share->lock);
	found = find_texture(ctx, name);
	pthread_mutex_unlock(&ctx->share->lock);
	return found;
}

/* Every texture is in locked memory, and then @residences is left as it is. */
GLboolean vgl_are_textures_resident(struct vgl_context *ctx, GLsizei n, const GLuint *names,
				    const GLboolean *residences)
{
	bool valid = n >= 0;

	for (GLsizei i = 0; valid && i < n; i++)
		valid = vgl_is_texture(ctx, names[i]);
	return vgl_require(ctx, valid, GL_INVALID_VALUE);
}

static void run_priority(struct vgl_context *ctx, const void *command)
{
	const struct saved_priority *saved = command;
	struct vgl_texture *texture;

	if (vgl_refuse_in_begin(ctx))
		return;
	pthread_mutex_lock(&ctx->share->lock);
	texture = find_texture(ctx, saved->name);
	if (texture)
		texture->params.priority = vgl_clamp(saved->priority, 0, 1);
	pthread_mutex_unlock(&ctx->share->lock);
}

void vgl_prioritize_textures(struct vgl_context *ctx, GLsizei n, const GLuint *names,
			     const float *priorities)
{
	if (n < 0)
		vgl_reject(ctx, GL_INVALID_VALUE);
	else if (!n)
		vgl_dispatch_nothing(ctx);
	for (GLsizei i = 0; i < n; i++) {
		struct saved_priority saved = {
			VGL_COMMAND(run_priority, saved), names[i], priorities[i],
		};

		vgl_dispatch(ctx, &saved.command);
	}
}
