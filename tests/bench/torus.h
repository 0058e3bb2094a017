/* SPDX-License-Identifier: MIT */
#ifndef BENCH_TORUS_H
#define BENCH_TORUS_H

#include <stddef.h>

#include <GL/gl.h>

/* 28 bytes, so the benchmark's mesh is 44 MB without indices. No workload enables texcoord. */
struct vertex {
	GLfloat position[3];
	GLshort normal[4];
	GLubyte color[4];
	GLshort texcoord[2];
};

struct torus {
	struct vertex *vertices;
	GLuint *indices;	/* GL_TRIANGLES, ring by ring */
	GLsizei vertex_count;
	GLsizei index_count;
};

/* It has rings * sides vertices and twice as many triangles. */
struct torus torus_new(int rings, int sides);
/* One vertex for each index. */
struct vertex *torus_expand(const struct torus *torus);

/* Exits when memory runs out. */
void *allocate(size_t count, size_t size);

#endif
