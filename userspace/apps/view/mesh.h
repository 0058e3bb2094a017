/* SPDX-License-Identifier: MIT */
/* A model as it is drawn. load/ makes it, and needs no GL context. */
#ifndef MESH_H
#define MESH_H

#include "common/app.h"

enum axis { AXIS_X, AXIS_Y, AXIS_Z, AXIS_MINUS_X, AXIS_MINUS_Y, AXIS_MINUS_Z };

struct vertex {
	GLfloat position[3];
	GLfloat normal[3];
	GLubyte color[4];
	GLfloat texcoord[2];
};

/* RGBA, with the bottom row first. */
struct image {
	int width;
	int height;
	GLubyte (*pixels)[4];
};

enum wrap { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR };

struct texture {
	char *name;		/* as the file has it */
	struct image image;	/* of any size; without pixels if it could not be read */
	enum wrap wrap[2];	/* along a mirrored axis, 0 to 1 spans the image and its mirror */
	bool blocky;		/* magnified without filtering */
	bool has_holes;		/* some texels, but not all, are nearer clear than opaque */
};

struct look {
	GLuint texture;		/* an index into the mesh's textures plus one, or zero */
	bool lit;
	enum { ALPHA_IGNORED, ALPHA_TESTED, ALPHA_BLENDED } alpha;
	GLfloat cutoff;		/* the least alpha that passes the test */
};

/* A run of indices that is drawn with one state. */
struct part {
	GLenum mode;		/* GL_POINTS, GL_LINES or GL_TRIANGLES */
	GLsizei first;
	GLsizei count;
	struct look look;
};

/* Turned so that y is up, and moved and scaled to just fit the unit sphere. */
struct mesh {
	struct vertex *vertices;
	GLuint *indices;
	struct part *parts;
	struct texture *textures;
	GLsizei vertex_count;
	GLsizei index_count;
	GLsizei part_count;
	GLsizei texture_count;
	GLsizei points;
	GLsizei lines;
	GLsizei triangles;
	GLfloat extent[3];	/* half the bounding box */
};

/* Exits with the cause if @path holds no usable mesh. @verbose prints Assimp's warnings. */
void mesh_load(struct mesh *mesh, const char *path, enum axis up, bool verbose);
void mesh_free(struct mesh *mesh);

#endif
