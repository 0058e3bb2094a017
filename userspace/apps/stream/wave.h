/* SPDX-License-Identifier: MIT */
/* The mesh that vgx-stream animates, and how it looks. */
#ifndef WAVE_H
#define WAVE_H

#include <stdint.h>

#include <GL/gl.h>

#define WAVE_SIDE	96
#define WAVE_INDICES	((WAVE_SIDE - 1) * (WAVE_SIDE - 1) * 6)

struct wave_vertex {
	GLfloat position[3];
	GLfloat normal[3];
	GLubyte color[4];
};

/* The contents of one pool. */
struct wave {
	struct wave_vertex vertices[WAVE_SIDE][WAVE_SIDE];
	GLushort indices[WAVE_INDICES];
};

/* These two need no GL context. */
void wave_init(struct wave *wave);
void wave_animate(struct wave *wave, uint32_t frame);

void wave_set_scene(int width, int height);
/* @base is the address of a struct wave, or its offset in the current address space. */
void wave_draw(uintptr_t base);

#endif
