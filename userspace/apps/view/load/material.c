// SPDX-License-Identifier: MIT
/* Takes the colour, the texture and the opacity from one of Assimp's materials. */
#include <math.h>
#include <string.h>

#include <assimp/GltfMaterial.h>
#include <assimp/material.h>

#include "view/load/load.h"

/* For a file that names no colour. */
static const struct aiColor4D clay = { 0.93f, 0.72f, 0.52f, 1 };
static const struct aiColor4D white = { 1, 1, 1, 1 };

/* A key is three arguments. */
static int get_integer(const struct aiMaterial *material, const char *key, unsigned int type,
		       unsigned int index, int otherwise)
{
	aiGetMaterialIntegerArray(material, key, type, index, &otherwise, NULL);
	return otherwise;
}

static float get_float(const struct aiMaterial *material, const char *key, unsigned int type,
		       unsigned int index, float otherwise)
{
	aiGetMaterialFloatArray(material, key, type, index, &otherwise, NULL);
	return otherwise;
}

static bool is_grey(struct aiColor4D color, float level)
{
	return color.r == level && color.g == level && color.b == level;
}

/*
 * Where a file has no material, Assimp makes one up, white or grey, with a name of its own or
 * none. For glTF, in which white is the usual colour of a real one, it comes last.
 */
static bool is_made_up(const struct aiScene *scene, unsigned int index, struct aiColor4D color,
		       bool is_gltf)
{
	struct aiString name = { };

	aiGetMaterialString(scene->mMaterials[index], AI_MATKEY_NAME, &name);
	if (name.length)
		return !strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) &&
		       is_grey(color, color.r);
	if (is_gltf)
		return index == scene->mNumMaterials - 1 && is_grey(color, 1);
	return is_grey(color, 1) || is_grey(color, 0.6f);
}

static enum wrap to_wrap(int mode)
{
	if (mode == aiTextureMapMode_Mirror)
		return WRAP_MIRROR;
	return mode == aiTextureMapMode_Clamp || mode == aiTextureMapMode_Decal ? WRAP_CLAMP :
										  WRAP_REPEAT;
}

/* Some programs write an alpha of zero throughout, and mean nothing by it. */
static bool has_holes(const struct image *image)
{
	size_t count = (size_t)image->width * image->height, clear = 0;

	for (size_t i = 0; i < count; i++)
		clear += image->pixels[i][3] < 128;
	return clear && clear < count;
}

/* Materials that use an image alike share it, and one that is missing is sought once. */
static const struct texture *find_texture(struct mesh *mesh, const struct aiScene *scene,
					  const struct aiMaterial *material, const char *path)
{
	struct texture wanted = {
		.wrap = {
			to_wrap(get_integer(material, AI_MATKEY_MAPPINGMODE_U_DIFFUSE(0), 0)),
			to_wrap(get_integer(material, AI_MATKEY_MAPPINGMODE_V_DIFFUSE(0), 0)),
		},
		.blocky = get_integer(material,
				      AI_MATKEY_GLTF_MAPPINGFILTER_MAG(aiTextureType_DIFFUSE, 0),
				      GL_LINEAR) == GL_NEAREST,
	};
	struct aiString name;

	if (aiGetMaterialString(material, AI_MATKEY_TEXTURE_DIFFUSE(0), &name) != AI_SUCCESS ||
	    !name.length)
		return NULL;

	for (GLsizei i = 0; i < mesh->texture_count; i++) {
		const struct texture *known = &mesh->textures[i];

		if (!strcmp(known->name, name.data) &&
		    (!known->image.pixels ||
		     (known->wrap[0] == wanted.wrap[0] && known->wrap[1] == wanted.wrap[1] &&
		      known->blocky == wanted.blocky)))
			return known;
	}

	wanted.name = app_strdup(name.data);
	wanted.image = image_load(scene, path, name.data);
	wanted.has_holes = has_holes(&wanted.image);
	mesh->textures[mesh->texture_count] = wanted;
	return &mesh->textures[mesh->texture_count++];
}

static const struct aiVector3D *find_texcoords(const struct aiMaterial *material,
					       const struct aiMesh *source)
{
	unsigned int channel = get_integer(material, AI_MATKEY_UVWSRC_DIFFUSE(0), 0);

	if (source->mNumFaces && channel < AI_MAX_NUMBER_OF_TEXTURECOORDS &&
	    source->mTextureCoords[channel])
		return source->mTextureCoords[channel];
	return source->mTextureCoords[0];
}

/*
 * KHR_texture_transform scales, turns and then moves, with v pointing down from the top. Assimp
 * has v point up, negates the angle, and adds a shift of its own to the offset.
 */
static void get_gltf_transform(const struct aiMaterial *material, GLfloat matrix[2][3])
{
	float values[5], sine, cosine, x, y, width, height;
	unsigned int count = ARRAY_SIZE(values);

	if (aiGetMaterialFloatArray(material, AI_MATKEY_UVTRANSFORM_DIFFUSE(0), values,
				    &count) != AI_SUCCESS || count != ARRAY_SIZE(values))
		return;
	width = values[2];
	height = values[3];
	sincosf(-values[4], &sine, &cosine);
	x = values[0] - width * (1 + sine - cosine) / 2;
	y = 1 - values[1] + height * (sine + cosine - 3) / 2;

	matrix[0][0] = width * cosine;
	matrix[0][1] = -height * sine;
	matrix[0][2] = x + height * sine;
	matrix[1][0] = width * sine;
	matrix[1][1] = height * cosine;
	matrix[1][2] = 1 - y - height * cosine;
}

/* glTF says what alpha means, and multiplies the colours of material, vertex and texel. */
static void follow_gltf(struct paint *paint, const struct aiMaterial *material,
			const char *alpha_mode)
{
	paint->tints = true;
	paint->look.lit = get_integer(material, AI_MATKEY_SHADING_MODEL, 0) != aiShadingMode_Unlit;
	paint->look.cutoff = get_float(material, AI_MATKEY_GLTF_ALPHACUTOFF, 0.5f);
	if (!strcmp(alpha_mode, "MASK"))
		paint->look.alpha = ALPHA_TESTED;
	else if (!strcmp(alpha_mode, "BLEND"))
		paint->look.alpha = ALPHA_BLENDED;
}

/*
 * Elsewhere a texture takes the colour's place, as it does in the programs that write such files.
 * They disagree on whether 0 is clear or opaque, but nobody models what cannot be seen.
 */
static void follow_custom(struct paint *paint, const struct aiMaterial *material,
			  const struct texture *texture)
{
	float opacity = get_float(material, AI_MATKEY_OPACITY, 1);

	if (texture)
		paint->color = white;
	paint->color.a = 1;
	if (opacity > 0 && opacity < 1) {
		paint->color.a = opacity;
		paint->look.alpha = ALPHA_BLENDED;
	} else if (texture && texture->has_holes) {
		paint->look.alpha = ALPHA_TESTED;
	}
}

struct paint material_paint(struct mesh *mesh, const struct aiScene *scene,
			    const struct aiMesh *source, const char *path)
{
	struct paint paint = {
		.color = clay,
		.look = { .lit = true, .cutoff = 0.5f },
		.texcoord_matrix = { { 1, 0, 0 }, { 0, 1, 0 } },
	};
	const struct texture *texture = NULL;
	const struct aiMaterial *material;
	struct aiString alpha_mode;
	struct aiColor4D color;
	bool is_gltf;

	/* A point cloud has not been validated. */
	if (source->mMaterialIndex >= scene->mNumMaterials)
		return paint;
	material = scene->mMaterials[source->mMaterialIndex];
	is_gltf = aiGetMaterialString(material, AI_MATKEY_GLTF_ALPHAMODE, &alpha_mode) ==
		  AI_SUCCESS;

	if (find_texcoords(material, source))
		texture = find_texture(mesh, scene, material, path);
	if (texture && !texture->image.pixels)
		texture = NULL;
	if (texture) {
		paint.look.texture = texture - mesh->textures + 1;
		paint.texcoords = find_texcoords(material, source);
		if (is_gltf)
			get_gltf_transform(material, paint.texcoord_matrix);
		for (int axis = 0; axis < 2; axis++) {
			for (int i = 0; texture->wrap[axis] == WRAP_MIRROR && i < 3; i++)
				paint.texcoord_matrix[axis][i] /= 2;
		}
	}

	if (aiGetMaterialColor(material, AI_MATKEY_COLOR_DIFFUSE, &color) == AI_SUCCESS &&
	    (texture || source->mColors[0] ||
	     !is_made_up(scene, source->mMaterialIndex, color, is_gltf)))
		paint.color = color;

	if (is_gltf)
		follow_gltf(&paint, material, alpha_mode.data);
	else
		follow_custom(&paint, material, texture);
	return paint;
}
