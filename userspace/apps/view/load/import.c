// SPDX-License-Identifier: MIT
/* Runs Assimp's importer and its steps, and tells the user what matters in its log. */
#include <err.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>

#include "view/load/load.h"

/* Faces that meet at more degrees keep their edge, as the sides of a hexagonal nut do. */
#define CREASE_ANGLE 55

/* Of Assimp's many warnings, these mean that the picture lacks something of the file's. */
static struct loss {
	const char *phrase;
	const char *meaning;
	bool seen;
} losses[] = {
	{ "Unable to parse property instance", "the data is damaged or cut short", false },
	{ "The number of faces in the header is incorrect", "faces are missing", false },
	{ "The number of verts in the header is incorrect", "vertices are missing", false },
	{ "out-of-range indices", "faces with an index out of range are left out", false },
	{ "Unable to locate material file", "its material file is missing", false },
};

/*
 * A step that fails says why in the log alone, in one of these ways, and Assimp 5.2 then
 * crashes. Other errors that the steps log are ones that they mend.
 */
static const char *const failures[] = {
	"Validation failed", "No output meshes", "No meshes remaining",
};

static const char *mesh_path;
static bool show_log;
static bool in_steps;

static void say(const char *text)
{
	if (write(STDERR_FILENO, text, strlen(text)) < 0)
		_exit(EXIT_FAILURE);
}

/* Some of Assimp's parsers crash on a damaged file, which would tell the user nothing. */
static void parser_crashed(int number)
{
	say("vgx-view: ");
	say(mesh_path);
	say(": Assimp crashed on the file, which is probably damaged or cut short\n");
	_exit(EXIT_FAILURE);
}

static void on_crash(void (*handler)(int))
{
	signal(SIGABRT, handler);
	signal(SIGFPE, handler);
	signal(SIGSEGV, handler);
}

/* A line is like "Warn,  T0: words". */
static void read_log(const char *line, char *unused)
{
	const char *words = strstr(line, ": ");
	int length;

	if (!words || (strncmp(line, "Error", 5) != 0 && strncmp(line, "Warn", 4) != 0))
		return;
	words += 2;
	length = (int)strcspn(words, "\n");

	for (size_t i = 0; in_steps && i < ARRAY_SIZE(failures); i++) {
		if (!strncmp(words, failures[i], strlen(failures[i]))) {
			warnx("%s: not a readable mesh: %.*s", mesh_path, length, words);
			_exit(EXIT_FAILURE);
		}
	}
	if (show_log)
		warnx("%s: Assimp: %.*s", mesh_path, length, words);
	for (size_t i = 0; i < ARRAY_SIZE(losses); i++)
		losses[i].seen |= strstr(words, losses[i].phrase) != NULL;
}

static const struct aiScene *read_file(const char *path)
{
	struct aiPropertyStore *properties = aiCreatePropertyStore();
	const struct aiScene *scene;

	aiSetImportPropertyFloat(properties, AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, CREASE_ANGLE);
	/* A mesh may take all of its colour from one texel of a palette. */
	aiSetImportPropertyInteger(properties, AI_CONFIG_PP_FID_IGNORE_TEXTURECOORDS, true);
	aiSetImportPropertyInteger(properties, AI_CONFIG_PP_RVC_FLAGS,
				   aiComponent_LIGHTS | aiComponent_CAMERAS |
				   aiComponent_ANIMATIONS | aiComponent_TANGENTS_AND_BITANGENTS);
	scene = aiImportFileExWithProperties(path, 0, input_files(path), properties);
	aiReleasePropertyStore(properties);
	if (!scene)
		errx(EXIT_FAILURE, "%s: not a readable mesh: %s", path, aiGetErrorString());
	return scene;
}

static void apply(const struct aiScene *scene, unsigned int steps)
{
	in_steps = true;
	if (!aiApplyPostProcessing(scene, steps))
		errx(EXIT_FAILURE, "%s: not a readable mesh", mesh_path);
	in_steps = false;
}

static bool has_faces(const struct aiScene *scene)
{
	for (unsigned int i = 0; i < scene->mNumMeshes; i++) {
		if (scene->mMeshes[i]->mNumFaces)
			return true;
	}
	return false;
}

static bool has_colors(const struct aiScene *scene)
{
	for (unsigned int i = 0; i < scene->mNumMeshes; i++) {
		if (scene->mMeshes[i]->mColors[0])
			return true;
	}
	return false;
}

static bool has_format(const struct aiScene *scene, const char *name)
{
	const struct aiMetadata *data = scene->mMetaData;

	for (unsigned int i = 0; data && i < data->mNumProperties; i++) {
		if (data->mValues[i].mType == AI_AISTRING &&
		    !strcmp(data->mKeys[i].data, "SourceAsset_Format"))
			return strstr(((struct aiString *)data->mValues[i].mData)->data, name);
	}
	return false;
}

/* Leaves triangles, lines and points, where the nodes put them. */
static void flatten(const struct aiScene *scene)
{
	unsigned int steps = aiProcess_ValidateDataStructure | aiProcess_GenUVCoords |
			     aiProcess_Triangulate;
	bool has_places = repair_scene((struct aiScene *)scene);

	/* Lights and cameras go first, so that a fault in one does not condemn the file. */
	apply(scene, aiProcess_RemoveComponent);

	if (has_places)
		steps |= aiProcess_PreTransformVertices;
	/* The step gets glTF's transforms wrong, so those are left to material_paint(). */
	if (!has_format(scene, "glTF"))
		steps |= aiProcess_TransformUVCoords;
	/* A .blend file has smooth normals even where its faces are flat. */
	if (has_format(scene, "Blender"))
		steps |= aiProcess_DropNormals;
	apply(scene, steps);
}

/*
 * Assimp's normals are right only if no two faces share a vertex, which in PLY, OFF and glTF
 * they do. Its sorting step gives each face its own, but only in a mesh of mixed primitives.
 */
static void sort_and_unshare(const struct aiScene *scene)
{
	for (unsigned int i = 0; i < scene->mNumMeshes; i++)
		scene->mMeshes[i]->mPrimitiveTypes |= aiPrimitiveType_POINT | aiPrimitiveType_LINE;
	apply(scene, aiProcess_SortByPType);
}

const struct aiScene *import_scene(const char *path, enum axis up, bool verbose,
				   GLfloat extent[3])
{
	struct aiLogStream log = { read_log, NULL };
	const struct aiScene *scene;

	mesh_path = path;
	show_log = verbose;
	aiAttachLogStream(&log);
	on_crash(parser_crashed);
	scene = read_file(path);

	/* The steps refuse a point cloud, which has no use for them. */
	if (has_faces(scene)) {
		flatten(scene);
		sort_and_unshare(scene);
	}
	/* The tolerances of the last steps suit a model of about this size. */
	place_scene(scene, path, up, extent);
	/* Assimp 5.2 would join vertices that differ in colour. */
	if (has_faces(scene))
		apply(scene, aiProcess_FindInvalidData | aiProcess_GenSmoothNormals |
		      (has_colors(scene) ? 0 : aiProcess_JoinIdenticalVertices));

	on_crash(SIG_DFL);
	aiDetachAllLogStreams();
	for (size_t i = 0; i < ARRAY_SIZE(losses); i++) {
		if (losses[i].seen)
			warnx("%s: warning: %s", path, losses[i].meaning);
	}
	return scene;
}
