/* SPDX-License-Identifier: MIT */
/* A small scene in a pool, for the tests of the datapipe's rules. */
#ifndef STAGE_H
#define STAGE_H

#include "pools.h"
#include "util.h"

#define STAGE_OFFSET(member) pool_offset(offsetof(struct stage, member))

struct stage {
	GLfloat square[4][2];		/* the window */
	GLubyte colors[3][4];		/* red, green, blue */
	GLubyte pixel[4];		/* zeros, to read into */
};

void stage_fill(struct stage *stage);
/* Connects a pool that starts with a stage to GL_DATAPIPE_0, for both classes. */
struct pool stage_use(enum pool_kind kind, GLbitfield flags);

/* These work on the current space's pool. */
void stage_draw(void);
void stage_set_color(uint32_t rgba);
void stage_read(void);

/* What stage_read() found. */
uint32_t stage_pixel(const struct stage *stage);
/* A pixel of the window, whatever the address space. */
uint32_t window_color(void);

#endif
