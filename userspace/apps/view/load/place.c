// SPDX-License-Identifier: MIT
/* Stands a model up in the unit sphere. In doubles, since it may have any size and place. */
#include <err.h>
#include <math.h>
#include <stdlib.h>

#include "view/load/load.h"

static bool is_finite(struct aiVector3D v)
{
	return isfinite(v.x) && isfinite(v.y) && isfinite(v.z);
}

/* Each is a rotation, so nothing is mirrored. With z up, -y is the front. */
static struct aiVector3D turn(struct aiVector3D v, enum axis up)
{
	switch (up) {
	case AXIS_X:
		return (struct aiVector3D){ -v.y, v.x, v.z };
	case AXIS_Z:
		return (struct aiVector3D){ v.x, v.z, -v.y };
	case AXIS_MINUS_X:
		return (struct aiVector3D){ v.y, -v.x, v.z };
	case AXIS_MINUS_Y:
		return (struct aiVector3D){ v.x, -v.y, -v.z };
	case AXIS_MINUS_Z:
		return (struct aiVector3D){ v.x, -v.z, v.y };
	default:
		return v;
	}
}

/* A depth camera marks the points that it missed as not a number. */
static void drop_missed_points(struct aiMesh *cloud)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; cloud->mVertices && i < cloud->mNumVertices; i++) {
		if (!is_finite(cloud->mVertices[i]))
			continue;
		if (cloud->mNormals)
			cloud->mNormals[kept] = cloud->mNormals[i];
		if (cloud->mColors[0])
			cloud->mColors[0][kept] = cloud->mColors[0][i];
		if (cloud->mTextureCoords[0])
			cloud->mTextureCoords[0][kept] = cloud->mTextureCoords[0][i];
		cloud->mVertices[kept++] = cloud->mVertices[i];
	}
	cloud->mNumVertices = kept;
}

static void turn_and_bound(struct aiMesh *source, const char *path, enum axis up, double low[3],
			   double high[3])
{
	for (unsigned int i = 0; i < source->mNumVertices; i++) {
		struct aiVector3D v = turn(source->mVertices[i], up);
		const double position[3] = { v.x, v.y, v.z };

		if (!is_finite(v))
			errx(EXIT_FAILURE, "%s: a coordinate is infinite or not a number", path);
		source->mVertices[i] = v;
		if (source->mNormals)
			source->mNormals[i] = turn(source->mNormals[i], up);
		for (int axis = 0; axis < 3; axis++) {
			if (position[axis] < low[axis])
				low[axis] = position[axis];
			if (position[axis] > high[axis])
				high[axis] = position[axis];
		}
	}
}

static double find_radius(const struct aiScene *scene, const double centre[3])
{
	double square = 0;

	for (unsigned int m = 0; m < scene->mNumMeshes; m++) {
		for (unsigned int i = 0; i < scene->mMeshes[m]->mNumVertices; i++) {
			struct aiVector3D v = scene->mMeshes[m]->mVertices[i];
			double x = v.x - centre[0], y = v.y - centre[1], z = v.z - centre[2];

			square = fmax(square, x * x + y * y + z * z);
		}
	}
	return sqrt(square);
}

void place_scene(const struct aiScene *scene, const char *path, enum axis up, GLfloat extent[3])
{
	double low[3] = { INFINITY, INFINITY, INFINITY };
	double high[3] = { -INFINITY, -INFINITY, -INFINITY };
	double centre[3], radius;

	for (unsigned int m = 0; m < scene->mNumMeshes; m++) {
		if (!scene->mMeshes[m]->mNumFaces)
			drop_missed_points(scene->mMeshes[m]);
		turn_and_bound(scene->mMeshes[m], path, up, low, high);
	}
	if (low[0] > high[0])
		errx(EXIT_FAILURE, "%s: the file has no faces, lines or points", path);

	for (int axis = 0; axis < 3; axis++)
		centre[axis] = (low[axis] + high[axis]) / 2;
	radius = find_radius(scene, centre);
	if (radius == 0)
		errx(EXIT_FAILURE, "%s: all vertices lie at one point", path);

	for (int axis = 0; axis < 3; axis++)
		extent[axis] = (high[axis] - centre[axis]) / radius;
	for (unsigned int m = 0; m < scene->mNumMeshes; m++) {
		for (unsigned int i = 0; i < scene->mMeshes[m]->mNumVertices; i++) {
			struct aiVector3D *v = &scene->mMeshes[m]->mVertices[i];

			v->x = (v->x - centre[0]) / radius;
			v->y = (v->y - centre[1]) / radius;
			v->z = (v->z - centre[2]) / radius;
		}
	}
}
