/* SPDX-License-Identifier: MIT */
/* Internal formats. */
#ifndef VGL_STATE_TEXTURE_FORMAT_H
#define VGL_STATE_TEXTURE_FORMAT_H

#include "context/textures.h"

/* The enum vgx_base_format of an internal format, or -1. */
int vgl_base_format(GLint internal_format);
/* Bits in the component that @pname names, or -1 if it names none. */
int vgl_component_bits(const struct vgl_level *level, GLenum pname);

#endif
