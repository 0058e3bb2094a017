// SPDX-License-Identifier: MIT
/* Merges the meshes of an Assimp scene into one pair of arrays. */
#include <err.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <assimp/cimport.h>

#include "view/load/load.h"

/* Levels, of 255. */
#define BLACK	12
#define GREY	150

static GLubyte to_byte(float value)
{
	return value > 0 ? (value < 1 ? value * 255 + 0.5f : 255) : 0;
}

static unsigned int corners_of(const struct aiMesh *source)
{
	return source->mNumFaces ? source->mFaces[0].mNumIndices : 1;
}

static size_t index_count_of(const struct aiMesh *source)
{
	return (size_t)corners_of(source) * (source->mNumFaces ?: source->mNumVertices);
}

static struct vertex make_vertex(const struct aiMesh *source, unsigned int i,
				 const struct paint *paint)
{
	struct aiVector3D position = source->mVertices[i], normal = { };
	GLfloat texcoord[2] = { };
	struct aiColor4D color = paint->color;

	if (source->mNormals && isfinite(aiVector3SquareLength(&source->mNormals[i])))
		normal = source->mNormals[i];
	for (int axis = 0; paint->texcoords && axis < 2; axis++) {
		const GLfloat *row = paint->texcoord_matrix[axis];

		texcoord[axis] = row[0] * paint->texcoords[i].x + row[1] * paint->texcoords[i].y +
				 row[2];
	}
	if (source->mColors[0]) {
		struct aiColor4D own = source->mColors[0][i];

		if (paint->tints)
			color = (struct aiColor4D){ own.r * color.r, own.g * color.g,
						    own.b * color.b, own.a * color.a };
		else
			color = (struct aiColor4D){ own.r, own.g, own.b, color.a };
	}

	return (struct vertex){
		{ position.x, position.y, position.z },
		{ normal.x, normal.y, normal.z },
		{ to_byte(color.r), to_byte(color.g), to_byte(color.b), to_byte(color.a) },
		{ texcoord[0], texcoord[1] },
	};
}

/*
 * Two-sided lighting goes by the winding, so a face that is wound against its normals, as in a
 * mirrored node, would be dark from both sides.
 */
static void wind_with_normals(const struct vertex *vertices, GLuint face[3])
{
	const struct vertex *a = &vertices[face[0]], *b = &vertices[face[1]];
	const struct vertex *c = &vertices[face[2]];
	GLfloat ab[3], ac[3], agreement = 0;

	for (int axis = 0; axis < 3; axis++) {
		ab[axis] = b->position[axis] - a->position[axis];
		ac[axis] = c->position[axis] - a->position[axis];
	}
	for (int axis = 0; axis < 3; axis++) {
		int u = (axis + 1) % 3, v = (axis + 2) % 3;

		agreement += (ab[u] * ac[v] - ab[v] * ac[u]) *
			     (a->normal[axis] + b->normal[axis] + c->normal[axis]);
	}
	if (agreement < 0) {
		GLuint first = face[0];

		face[0] = face[1];
		face[1] = first;
	}
}

/* Lengthens the last part if that is drawn alike, so that plain colours cost no draws. */
static void add_part(struct mesh *mesh, struct part part)
{
	if (mesh->part_count) {
		struct part *last = &mesh->parts[mesh->part_count - 1];

		if (last->mode == part.mode && last->look.texture == part.look.texture &&
		    last->look.lit == part.look.lit && last->look.alpha == part.look.alpha &&
		    last->look.cutoff == part.look.cutoff) {
			last->count += part.count;
			return;
		}
	}
	mesh->parts[mesh->part_count++] = part;
}

static void append(struct mesh *mesh, const struct aiMesh *source, const struct paint *paint)
{
	struct part part = {
		.first = mesh->index_count, .count = index_count_of(source), .look = paint->look,
	};
	unsigned int corners = corners_of(source);
	GLuint *indices = mesh->indices + part.first;
	GLuint base = mesh->vertex_count;

	for (unsigned int i = 0; i < source->mNumVertices; i++)
		mesh->vertices[mesh->vertex_count++] = make_vertex(source, i, paint);
	for (GLsizei i = 0; i < part.count; i++)
		indices[i] = base + (source->mNumFaces ?
				     source->mFaces[i / corners].mIndices[i % corners] : (GLuint)i);
	mesh->index_count += part.count;

	if (corners == 1) {
		part.mode = GL_POINTS;
		mesh->points += part.count;
	} else if (corners == 2) {
		part.mode = GL_LINES;
		mesh->lines += part.count / 2;
	} else {
		part.mode = GL_TRIANGLES;
		mesh->triangles += part.count / 3;
		for (GLsizei i = 0; i < part.count; i += 3)
			wind_with_normals(mesh->vertices, indices + i);
	}
	/* Colours on lines and points are data, or a scan's, which has its own light in it. */
	if (corners < 3 && (!source->mNormals || source->mColors[0]))
		part.look.lit = false;
	add_part(mesh, part);
}

/* Triangulation leaves a polygon as it is if it fails. */
static bool is_drawable(const struct aiMesh *source)
{
	return source->mNumVertices && corners_of(source) >= 1 && corners_of(source) <= 3;
}

static void merge(struct mesh *mesh, const struct aiScene *scene, const char *path)
{
	size_t vertices = 0, indices = 0;

	for (unsigned int i = 0; i < scene->mNumMeshes; i++) {
		if (is_drawable(scene->mMeshes[i])) {
			vertices += scene->mMeshes[i]->mNumVertices;
			indices += index_count_of(scene->mMeshes[i]);
		}
	}
	if (!indices)
		errx(EXIT_FAILURE, "%s: the file has no faces, lines or points", path);
	if (vertices > INT_MAX || indices > INT_MAX)
		errx(EXIT_FAILURE, "%s: more than %d vertices or indices", path, INT_MAX);

	mesh->vertices = app_calloc(vertices, sizeof(*mesh->vertices));
	mesh->indices = app_calloc(indices, sizeof(*mesh->indices));
	mesh->parts = app_calloc(scene->mNumMeshes, sizeof(*mesh->parts));
	mesh->textures = app_calloc(scene->mNumMaterials, sizeof(*mesh->textures));
	for (unsigned int i = 0; i < scene->mNumMeshes; i++) {
		if (is_drawable(scene->mMeshes[i])) {
			struct paint paint = material_paint(mesh, scene, scene->mMeshes[i], path);

			append(mesh, scene->mMeshes[i], &paint);
		}
	}
}

/* A model that is black all over would show no shape. Some importers mean no colour by it. */
static void lighten_if_black(struct mesh *mesh)
{
	for (GLsizei i = 0; i < mesh->vertex_count; i++) {
		const GLubyte *color = mesh->vertices[i].color;

		if (color[0] > BLACK || color[1] > BLACK || color[2] > BLACK)
			return;
	}
	for (GLsizei i = 0; i < mesh->vertex_count; i++)
		memset(mesh->vertices[i].color, GREY, 3);
}

void mesh_load(struct mesh *mesh, const char *path, enum axis up, bool verbose)
{
	const struct aiScene *scene;

	*mesh = (struct mesh){ };
	scene = import_scene(path, up, verbose, mesh->extent);
	merge(mesh, scene, path);
	aiReleaseImport(scene);
	lighten_if_black(mesh);
}

void mesh_free(struct mesh *mesh)
{
	for (GLsizei i = 0; i < mesh->texture_count; i++) {
		free(mesh->textures[i].name);
		image_free(&mesh->textures[i].image);
	}
	free(mesh->textures);
	free(mesh->parts);
	free(mesh->vertices);
	free(mesh->indices);
}
