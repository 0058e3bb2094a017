// SPDX-License-Identifier: MIT
/* Reads a file with Assimp. */
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include "view/view.h"

#define STEPS (aiProcess_ValidateDataStructure | aiProcess_Triangulate | aiProcess_SortByPType | \
	       aiProcess_PreTransformVertices | aiProcess_GenSmoothNormals | \
	       aiProcess_JoinIdenticalVertices)

const struct aiScene *import_scene(const char *path)
{
	const struct aiScene *scene;
	struct stat status;

	if (stat(path, &status) || access(path, R_OK))
		err(EXIT_FAILURE, "%s", path);
	if (!S_ISREG(status.st_mode))
		errx(EXIT_FAILURE, "%s: not a regular file", path);
	if (!status.st_size)
		errx(EXIT_FAILURE, "%s: the file is empty", path);

	scene = aiImportFile(path, STEPS);
	if (!scene)
		errx(EXIT_FAILURE, "%s: %s", path, aiGetErrorString());
	return scene;
}
