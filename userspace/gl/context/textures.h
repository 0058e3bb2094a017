/* SPDX-License-Identifier: MIT */
/* Texture objects, and those that a context has bound. */
#ifndef VGL_CONTEXT_TEXTURES_H
#define VGL_CONTEXT_TEXTURES_H

#include "base/names.h"
#include "context/modes.h"
#include "device/heap.h"

struct vgl_texture_params {
	GLenum min_filter;
	GLenum mag_filter;
	GLenum wrap[2];
	float border_color[4];
	float priority;
};

struct vgl_level {
	struct vgl_piece *piece;	/* NULL if it is a proxy or has no texels */
	uint64_t address;		/* only in what vgl_current_level() returns */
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

#endif
