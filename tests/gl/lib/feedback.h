/* SPDX-License-Identifier: MIT */
/* Reading what was drawn back through feedback mode (section 5.3). */
#ifndef FEEDBACK_H
#define FEEDBACK_H

#include "util.h"

/* As GL_4D_COLOR_TEXTURE has it. */
struct vertex {
	GLfloat position[4];
	GLfloat color[4];
	GLfloat texcoord[4];
};

struct primitive {
	GLenum token;
	int count;
	const struct vertex *vertices;
};

/* Enters feedback mode, with room for so many vertices. */
void feedback_begin(int vertices);
/* Leaves it, and returns how many values it wrote. The calls below then read them in order. */
int feedback_end(void);
const GLfloat *feedback_values(void);

bool feedback_is_empty(void);
/* These fail the test if the feedback holds something else. */
struct primitive feedback_next(void);
const struct vertex *feedback_point(void);
void feedback_check_point(GLfloat x, GLfloat y);
void feedback_check_marker(GLfloat marker);
void feedback_check_empty(void);

/* Reads all the rest, which are polygons, and sums their signed areas in pixels. */
double feedback_area(void);

/* The vertex that a point at these object coordinates becomes. */
struct vertex transform_point(GLfloat x, GLfloat y, GLfloat z);

#endif
