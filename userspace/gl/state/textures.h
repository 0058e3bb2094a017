/* SPDX-License-Identifier: MIT */
/* Texture objects. */
#ifndef VGL_STATE_TEXTURES_H
#define VGL_STATE_TEXTURES_H

#include "state/share.h"

/* The index of a target that is no proxy, or VGL_TEXTURE_TARGETS or more. */
static inline uint32_t vgl_target(GLenum target)
{
	return target - GL_TEXTURE_1D;
}

static inline uint32_t vgl_proxy_target(GLenum target)
{
	return target - GL_PROXY_TEXTURE_1D;
}

bool vgl_textures_init(struct vgl_context *ctx);
void vgl_textures_fini(struct vgl_context *ctx);
/* The texture of a target's index on the active unit. */
struct vgl_texture *vgl_bound_texture(struct vgl_context *ctx, uint32_t target);
/* One of its levels, as it is at this moment. The address holds until a flush or a wait. */
struct vgl_level vgl_current_level(struct vgl_context *ctx, uint32_t target, GLint level);

/* The rest need the share group's lock. */

/* NULL, with OUT_OF_MEMORY raised, on failure. */
struct vgl_texture *vgl_add_texture(struct vgl_context *ctx, GLuint name);
/* A name that was generated but never bound is no texture yet. */
struct vgl_texture *vgl_find_texture(struct vgl_context *ctx, GLuint name);
/* Drops references to a chain of textures. */
void vgl_put_textures(struct vgl_share *share, struct vgl_object *chain);
void vgl_set_texture(struct vgl_context *ctx, uint32_t unit, uint32_t target,
		     struct vgl_texture *texture);
/* Binds @name, or if it is no longer such a texture, the default one. */
bool vgl_rebind_texture(struct vgl_context *ctx, uint32_t unit, uint32_t target, GLuint name);

#endif
