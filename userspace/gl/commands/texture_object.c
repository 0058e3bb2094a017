// SPDX-License-Identifier: MIT
#include "commands/texture_object.h"
#include "lists/compiler.h"
#include "lists/recording.h"
#include "state/share.h"
#include "state/textures.h"

struct saved_priority {
	struct vgl_command command;
	GLuint name;
	float priority;
};

void vgl_bind_texture(struct vgl_context *ctx, GLenum target, GLuint name)
{
	uint32_t i = vgl_target(target);
	struct vgl_texture *texture;

	if (!vgl_require(ctx, i < VGL_TEXTURE_TARGETS, GL_INVALID_ENUM))
		return;
	pthread_mutex_lock(&ctx->share->lock);
	texture = name ? vgl_names_find(&ctx->share->textures, name) : ctx->textures.unnamed[i];
	if (!texture)
		texture = vgl_add_texture(ctx, name);
	if (texture && !texture->dimensions)
		texture->dimensions = i + 1;
	if (texture && vgl_require(ctx, texture->dimensions == i + 1, GL_INVALID_OPERATION))
		vgl_set_texture(ctx, vgl_active_unit(ctx), i, texture);
	pthread_mutex_unlock(&ctx->share->lock);
}

void vgl_gen_textures(struct vgl_context *ctx, GLsizei n, GLuint *names)
{
	if (!vgl_require(ctx, n >= 0, GL_INVALID_VALUE))
		return;
	pthread_mutex_lock(&ctx->share->lock);
	for (GLsizei i = 0; i < n; i++) {
		names[i] = vgl_names_unused(&ctx->share->textures, 1);
		if (!vgl_add_texture(ctx, names[i]))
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
				vgl_set_texture(ctx, unit, target, ctx->textures.unnamed[target]);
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
	vgl_tidy(ctx);
}

GLboolean vgl_is_texture(struct vgl_context *ctx, GLuint name)
{
	bool found;

	pthread_mutex_lock(&ctx->share->lock);
	found = vgl_find_texture(ctx, name);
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
	texture = vgl_find_texture(ctx, saved->name);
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
