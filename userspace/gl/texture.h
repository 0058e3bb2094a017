/* SPDX-License-Identifier: MIT */
/* Texture objects. */
#ifndef VGL_TEXTURE_H
#define VGL_TEXTURE_H

#include "share.h"

struct vgl_texture_params {
	GLenum min_filter;
	GLenum mag_filter;
	GLenum wrap[2];
	float border_color[4];
	float priority;
};

struct vgl_level {
	struct vgx_pool *pool;		/* NULL if it is a proxy or has no texels */
	uint64_t address;
	GLint width;			/* both count the border */
	GLint height;
	GLint border;
	GLint internal_format;		/* zero if it was never specified */
	uint32_t base_format;
	bool refused;			/* a proxy that was too large */
};

struct vgl_texture {
	struct vgl_object object;
	uint32_t dimensions;		/* zero until it is first bound */
	struct vgl_texture_params params;
	struct vgl_level level[VGX_MAX_LEVELS];
};

struct vgl_textures {
	struct vgl_texture *bound[VGX_MAX_TEXTURE_UNITS][VGL_TEXTURE_TARGETS];
	struct vgl_texture *unnamed[VGL_TEXTURE_TARGETS];
	struct vgl_level proxy[VGL_TEXTURE_TARGETS][VGX_MAX_LEVELS];
};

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
/* One of its levels, as it is at this moment. */
struct vgl_level vgl_current_level(struct vgl_context *ctx, uint32_t target, GLint level);
/* With the lock held: binds @name, or if it is no longer such a texture, the default one. */
bool vgl_rebind_texture(struct vgl_context *ctx, uint32_t unit, uint32_t target, GLuint name);

/* The enum vgx_base_format of an internal format, or -1. */
int vgl_base_format(GLint internal_format);
/* Bits in the component that @pname names, or -1 if it names none. */
int vgl_component_bits(const struct vgl_level *level, GLenum pname);

#endif
