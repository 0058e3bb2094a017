/* SPDX-License-Identifier: MIT */
/* Textures and lists of a chosen size, whose data is one colour by which to know them again. */
#ifndef SWATCHES_H
#define SWATCHES_H

#include "harness.h"

#define SWATCH_MAX_SIDE		512
#define SWATCH_MAX_VERTICES	20000
#define SWATCH_VERTEX_BYTES	16

/* An opaque colour that differs from those of nearby numbers. */
uint32_t swatch_color(uint32_t number);

/* Binds the texture, and returns the bytes of its texels. */
int64_t swatch_texture(GLuint name, int side, bool mipmapped, uint32_t rgba);
/* Returns the bytes of its vertices, of which it has at least three. */
int64_t swatch_list(GLuint name, int vertices, uint32_t rgba);

/* These fill the window with the colour. */
void swatch_draw_texture(GLuint name);
void swatch_check_texture(GLuint name, uint32_t rgba);
void swatch_check_list(GLuint name, uint32_t rgba);

#endif
