/* SPDX-License-Identifier: MIT */
/* The stages of mesh_load(). Where one cannot go on, it exits with the cause. */
#ifndef LOAD_H
#define LOAD_H

#include <stdio.h>

#include <assimp/scene.h>

#include "view/mesh.h"

struct aiFileIO;

/* ply.c */
struct ply_edits {
	long prefixes[3];	/* where the header has words that Assimp must not see */
	size_t count;
};

/* Checks the header, if @stream is a PLY file of @size bytes, and rewinds it. */
struct ply_edits ply_check(FILE *stream, size_t size, const char *path);
/* @buffer holds @size bytes of that file, from @start on. */
void ply_edit(const struct ply_edits *edits, char *buffer, long start, size_t size);

/* input.c: checks @path, and returns what Assimp is to read it and its companions with. */
struct aiFileIO *input_files(const char *path);

/* repair.c: removes what has nothing to draw. Returns whether any node then holds a mesh. */
bool repair_scene(struct aiScene *scene);

/* place.c: turns, moves and scales the vertices as struct mesh has them. */
void place_scene(const struct aiScene *scene, const char *path, enum axis up, GLfloat extent[3]);

/*
 * import.c: the scene is placed. Each of its meshes holds triangles with normals, lines or
 * points, or has no faces and is a point cloud. Release it with aiReleaseImport().
 */
const struct aiScene *import_scene(const char *path, enum axis up, bool verbose,
				   GLfloat extent[3]);

/* image.c: what the model @path calls @name. After a warning, it has no pixels. */
struct image image_load(const struct aiScene *scene, const char *path, const char *name);
void image_free(struct image *image);

/* material.c */
struct paint {
	struct look look;
	struct aiColor4D color;
	bool tints;				/* the colour multiplies those of the vertices */
	const struct aiVector3D *texcoords;	/* NULL without a texture */
	GLfloat texcoord_matrix[2][3];		/* to multiply (u, v, 1) by */
};

/* How to draw @source. Adds its texture to @mesh, which has room for one for each material. */
struct paint material_paint(struct mesh *mesh, const struct aiScene *scene,
			    const struct aiMesh *source, const char *path);

#endif
