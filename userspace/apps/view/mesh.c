// SPDX-License-Identifier: MIT
/* Merges the triangles of an Assimp scene into one pair of arrays. */
#include <err.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <assimp/cimport.h>
#include <assimp/material.h>
#include <assimp/scene.h>

#include "view/view.h"

/* For a file that names no colour. */
static const struct aiColor4D clay = { 0.93f, 0.72f, 0.52f, 1 };

static struct aiColor4D material_color(const struct aiMaterial *material)
{
	struct aiColor4D color;
	struct aiString name;

	if (aiGetMaterialString(material, AI_MATKEY_NAME, &name) != AI_SUCCESS || !name.length ||
	    !strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) ||
	    aiGetMaterialColor(material, AI_MATKEY_COLOR_DIFFUSE, &color) != AI_SUCCESS)
		return clay;
	return color;
}

static GLubyte to_byte(float value)
{
	return value > 0 ? (value < 1 ? value * 255 + 0.5f : 255) : 0;
}

static void append(struct mesh *mesh, const struct aiMesh *part, struct aiColor4D part_color)
{
	GLuint base = mesh->vertex_count;

	for (unsigned int i = 0; i < part->mNumVertices; i++) {
		struct aiColor4D color = part->mColors[0] ? part->mColors[0][i] : part_color;
		struct aiVector3D position = part->mVertices[i], normal = { };

		if (part->mNormals && isfinite(aiVector3SquareLength(&part->mNormals[i])))
			normal = part->mNormals[i];

		mesh->vertices[mesh->vertex_count++] = (struct vertex){
			{ position.x, position.y, position.z },
			{ normal.x, normal.y, normal.z },
			{ to_byte(color.r), to_byte(color.g), to_byte(color.b), 255 },
		};
	}
	for (unsigned int i = 0; i < part->mNumFaces; i++) {
		for (int k = 0; k < 3; k++)
			mesh->indices[mesh->index_count++] = base + part->mFaces[i].mIndices[k];
	}
}

static bool has_triangles(const struct aiMesh *part)
{
	for (unsigned int i = 0; i < part->mNumFaces; i++) {
		if (part->mFaces[i].mNumIndices != 3)
			return false;
	}
	return part->mNumFaces;
}

static void merge(struct mesh *mesh, const struct aiScene *scene, const char *path)
{
	size_t vertices = 0, indices = 0;

	for (unsigned int i = 0; i < scene->mNumMeshes; i++) {
		if (has_triangles(scene->mMeshes[i])) {
			vertices += scene->mMeshes[i]->mNumVertices;
			indices += (size_t)scene->mMeshes[i]->mNumFaces * 3;
		}
	}
	if (!indices)
		errx(EXIT_FAILURE, "%s: the file has no faces", path);
	if (vertices > INT_MAX || indices > INT_MAX)
		errx(EXIT_FAILURE, "%s: more than %d vertices or indices", path, INT_MAX);

	*mesh = (struct mesh){
		.vertices = app_calloc(vertices, sizeof(*mesh->vertices)),
		.indices = app_calloc(indices, sizeof(*mesh->indices)),
	};
	for (unsigned int i = 0; i < scene->mNumMeshes; i++) {
		const struct aiMesh *part = scene->mMeshes[i];

		if (has_triangles(part))
			append(mesh, part, material_color(scene->mMaterials[part->mMaterialIndex]));
	}
}

/* In doubles, since a model may be of any size and lie anywhere. */
static void fit(struct mesh *mesh, const char *path)
{
	double low[3] = { INFINITY, INFINITY, INFINITY };
	double high[3] = { -INFINITY, -INFINITY, -INFINITY };
	struct vertex *end = mesh->vertices + mesh->vertex_count;
	double centre[3], radius = 0;

	for (int axis = 0; axis < 3; axis++) {
		for (const struct vertex *vertex = mesh->vertices; vertex < end; vertex++) {
			if (!isfinite(vertex->position[axis]))
				errx(EXIT_FAILURE, "%s: a coordinate is infinite or not a number",
				     path);
			low[axis] = fmin(low[axis], vertex->position[axis]);
			high[axis] = fmax(high[axis], vertex->position[axis]);
		}
		centre[axis] = (low[axis] + high[axis]) / 2;
	}

	for (const struct vertex *vertex = mesh->vertices; vertex < end; vertex++) {
		double x = vertex->position[0] - centre[0], y = vertex->position[1] - centre[1];
		double z = vertex->position[2] - centre[2];

		radius = fmax(radius, x * x + y * y + z * z);
	}
	radius = sqrt(radius);
	if (radius == 0)
		errx(EXIT_FAILURE, "%s: all vertices lie at one point", path);

	for (int axis = 0; axis < 3; axis++) {
		mesh->extent[axis] = (high[axis] - centre[axis]) / radius;
		for (struct vertex *vertex = mesh->vertices; vertex < end; vertex++)
			vertex->position[axis] = (vertex->position[axis] - centre[axis]) / radius;
	}
}

/* Its length is twice the triangle's area. */
static void face_normal(const struct mesh *mesh, const GLuint *face, GLfloat normal[3])
{
	const GLfloat *a = mesh->vertices[face[0]].position, *b = mesh->vertices[face[1]].position;
	const GLfloat *c = mesh->vertices[face[2]].position;

	for (int axis = 0; axis < 3; axis++) {
		int u = (axis + 1) % 3, v = (axis + 2) % 3;

		normal[axis] = (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
	}
}

/*
 * A vertex without a normal gets the mean of its faces'. Assimp's own step
 * takes only one face where the file shares vertices, as PLY does.
 */
static void add_missing_normals(struct mesh *mesh)
{
	GLfloat (*sums)[3] = app_calloc(mesh->vertex_count, sizeof(*sums));

	for (GLsizei i = 0; i < mesh->index_count; i += 3) {
		GLfloat normal[3];

		face_normal(mesh, &mesh->indices[i], normal);
		for (int k = 0; k < 3; k++) {
			for (int axis = 0; axis < 3; axis++)
				sums[mesh->indices[i + k]][axis] += normal[axis];
		}
	}
	for (GLsizei i = 0; i < mesh->vertex_count; i++) {
		GLfloat *normal = mesh->vertices[i].normal, *sum = sums[i];
		float length = hypotf(hypotf(sum[0], sum[1]), sum[2]);

		if (normal[0] || normal[1] || normal[2] || !length)
			continue;
		for (int axis = 0; axis < 3; axis++)
			normal[axis] = sum[axis] / length;
	}
	free(sums);
}

void mesh_load(struct mesh *mesh, const char *path)
{
	const struct aiScene *scene = import_scene(path);

	merge(mesh, scene, path);
	aiReleaseImport(scene);
	fit(mesh, path);
	add_missing_normals(mesh);
}

void mesh_free(struct mesh *mesh)
{
	free(mesh->vertices);
	free(mesh->indices);
}
