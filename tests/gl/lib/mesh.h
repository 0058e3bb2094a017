/* SPDX-License-Identifier: MIT */
/* Random vertex arrays in any format and layout, and what the specification makes of them. */
#ifndef MESH_H
#define MESH_H

#include "arrays.h"
#include "feedback.h"

/*
 * Elements repeat after so many, which spares the emulated CPU most of the
 * floating-point work. It is a prime, so no batch or page size hides in it.
 */
#define MESH_PERIOD 251

enum layout {
	LAYOUT_SEPARATE,	/* a packed array each */
	LAYOUT_INTERLEAVED,	/* an aligned structure of T, C, N, V, index and edge flag */
	LAYOUT_UNALIGNED,	/* the same at an odd address, with an odd stride */
	LAYOUT_PARALLEL,	/* a packed array for each component */
	LAYOUT_COUNT
};

enum storage {
	STORAGE_CLIENT,		/* every array ends at an inaccessible page */
	STORAGE_STATIC,		/* the same, given with the count of EXT_vertex_array */
	STORAGE_LOCKED,		/* the same, under glLockArraysEXT */
	STORAGE_POOL,		/* a direct pool, in which every array straddles pages */
	STORAGE_COUNT
};

/* How feedback is made to show an attribute. */
enum view {
	VIEW_PLAIN,		/* points, with position, colour and texture coordinates */
	VIEW_NORMALS,		/* points, lit so that the colour tells the normal */
	VIEW_EDGES,		/* triangles, of which the flagged vertices come back as points */
	VIEW_COUNT
};

struct mesh_spec {
	struct format formats[ARRAY_COUNT];
	enum layout layout;
	enum storage storage;
	int count;
};

struct mesh;

/* Builds the arrays and makes them the context's, the others being off. */
struct mesh *mesh_new(const struct mesh_spec *spec);
void mesh_del(struct mesh *mesh);

const char *mesh_name(const struct mesh *mesh);
/* For STORAGE_POOL, the pool, whose first half page the mesh leaves alone. Otherwise NULL. */
char *mesh_pool(const struct mesh *mesh);
/* Where the first element starts, for LAYOUT_INTERLEAVED. */
const void *mesh_start(const struct mesh *mesh);
/* The value that an element gives to the current state. Component defaults are filled in. */
const GLfloat *mesh_value(const struct mesh *mesh, enum array array, int element);

/* Sets the state that @view needs, and returns the mode to draw in. */
GLenum mesh_show(struct mesh *mesh, enum view view);
/* Reads from the feedback what a draw of @elements must have given in that view. */
void mesh_check(struct mesh *mesh, const GLuint *elements, int count);

#endif
