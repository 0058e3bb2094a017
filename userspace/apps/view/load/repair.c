// SPDX-License-Identifier: MIT
/* Mends the faults of importers for which Assimp's validation would refuse a sound file. */
#include <limits.h>
#include <stdlib.h>

#include "view/load/load.h"

#define DROPPED UINT_MAX

/* An index past @count stays as it is, for the validation to find. */
static bool repair_node(struct aiNode *node, const unsigned int *new_index, unsigned int count)
{
	unsigned int meshes = 0, children = 0;
	bool has_mesh = false;

	for (unsigned int i = 0; i < node->mNumMeshes; i++) {
		unsigned int index = node->mMeshes[i];

		if (index >= count || new_index[index] != DROPPED)
			node->mMeshes[meshes++] = index < count ? new_index[index] : index;
	}
	node->mNumMeshes = meshes;

	for (unsigned int i = 0; i < node->mNumChildren; i++) {
		if (!node->mChildren[i])
			continue;
		has_mesh |= repair_node(node->mChildren[i], new_index, count);
		node->mChildren[children++] = node->mChildren[i];
	}
	node->mNumChildren = children;
	return has_mesh || meshes;
}

/* The C interface cannot free a mesh, so an empty one is only forgotten. */
bool repair_scene(struct aiScene *scene)
{
	unsigned int count = scene->mNumMeshes;
	unsigned int *new_index = app_calloc(count, sizeof(*new_index));
	bool has_mesh;

	scene->mNumMeshes = 0;
	for (unsigned int i = 0; i < count; i++) {
		new_index[i] = scene->mMeshes[i]->mNumFaces ? scene->mNumMeshes : DROPPED;
		if (new_index[i] != DROPPED)
			scene->mMeshes[scene->mNumMeshes++] = scene->mMeshes[i];
	}
	has_mesh = scene->mRootNode && repair_node(scene->mRootNode, new_index, count);
	free(new_index);
	return has_mesh;
}
