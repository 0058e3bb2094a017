// SPDX-License-Identifier: MIT
/*
 * scenes vgx|llvmpipe DIRECTORY [FAMILY]...	draws the scenes into files
 * scenes compare DIRECTORY [FAMILY]...		compares the two sets, as TAP
 *
 * $VGX_TEST_SEED picks other scenes. A scene that differs leaves both pictures
 * and their difference in DIRECTORY.
 */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/context.h"
#include "common/random.h"
#include "scene.h"

#define PIXELS ((size_t)SCENE_WIDTH * SCENE_HEIGHT)

static const char *directory;

/* Colours below; above them depths in red and stencil values in green. */
static struct test_picture *new_picture(void)
{
	return test_picture_new(SCENE_WIDTH, 2 * SCENE_HEIGHT);
}

static void read_buffers(struct test_picture *picture)
{
	static GLushort depths[PIXELS];
	static GLubyte stencils[PIXELS];
	uint8_t *upper = picture->pixels + 4 * PIXELS;

	glPixelStorei(GL_PACK_ALIGNMENT, 1);
	glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, picture->pixels);
	glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
		     depths);
	glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencils);
	for (size_t i = 0; i < PIXELS; i++)
		memcpy(upper + 4 * i, (uint8_t[]){ depths[i] >> 8, stencils[i], 0, 255 }, 4);
}

static uint64_t seed_of(const struct family *family, int scene)
{
	uint64_t seed = test_random_seed(1);

	for (const char *c = family->name; *c; c++)
		seed = seed * 131 + *c;
	return seed * 1000 + scene;
}

static void reset_matrices(void)
{
	for (GLenum mode = GL_TEXTURE; mode >= GL_MODELVIEW; mode--) {
		glMatrixMode(mode);
		glLoadIdentity();
	}
}

static void draw_scene(const struct family *family, int scene, struct test_picture *picture)
{
	GLenum error;

	dice_seed(seed_of(family, scene));
	reset_matrices();
	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
	glClearColor(0.2f, 0.4f, 0.6f, 0.8f);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
	family->draw();
	glPopClientAttrib();
	glPopAttrib();
	read_buffers(picture);
	error = glGetError();
	if (error) {
		fprintf(stderr, "scenes: GL error %#x in %s %d\n", error, family->name, scene);
		exit(1);
	}
}

/* A family's file holds its pictures uncompressed, which spares an emulated CPU. */
static FILE *open_pictures(const struct family *family, const char *renderer, const char *mode)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s.%s", directory, family->name, renderer);
	file = fopen(path, mode);
	if (!file) {
		perror(path);
		exit(1);
	}
	return file;
}

static bool draw_family(const struct family *family, const char *renderer)
{
	FILE *file = open_pictures(family, renderer, "wb");
	struct test_picture *picture = new_picture();
	bool ok = true;

	for (int scene = 0; ok && scene < family->scenes; scene++) {
		draw_scene(family, scene, picture);
		ok = fwrite(picture->pixels, 8, PIXELS, file) == PIXELS;
	}
	free(picture);
	if (fclose(file) || !ok) {
		perror(directory);
		return false;
	}
	return true;
}

static bool compare_family(const struct family *family, int number)
{
	FILE *ours = open_pictures(family, "vgx", "rb");
	FILE *theirs = open_pictures(family, "llvmpipe", "rb");
	struct test_picture *actual = new_picture(), *expected = new_picture();
	struct test_tolerance tolerance = family->tolerance;
	char prefix[PATH_MAX];
	double worst = 0;
	bool ok = true;

	for (int scene = 0; scene < family->scenes; scene++) {
		struct test_difference difference;

		if (fread(actual->pixels, 8, PIXELS, ours) != PIXELS ||
		    fread(expected->pixels, 8, PIXELS, theirs) != PIXELS) {
			printf("# scene %d was not drawn\n", scene);
			ok = false;
			break;
		}
		snprintf(prefix, sizeof(prefix), "%s/%s-%d", directory, family->name, scene);
		ok &= test_picture_compare(actual, expected, tolerance, prefix);
		difference = test_picture_difference(actual, expected, tolerance.channel);
		if (difference.outliers > worst)
			worst = difference.outliers;
	}
	printf("%sok %d - %s: %d scenes, at most %.2f%% (of %.2f%% allowed) off by more than %d\n",
	       ok ? "" : "not ", number, family->name, family->scenes, 100 * worst,
	       100 * tolerance.outliers, tolerance.channel);
	free(actual);
	free(expected);
	fclose(ours);
	fclose(theirs);
	return ok;
}

static bool is_wanted(const struct family *family, char **names)
{
	for (char **name = names; *name; name++) {
		if (!strcmp(*name, family->name))
			return true;
	}
	return !*names;
}

int main(int argc, char **argv)
{
	struct test_context *context = NULL;
	bool ok = true;
	int count = 0;

	if (argc >= 3 && !strcmp(argv[1], "vgx")) {
		context = test_context_new(TEST_RENDERER_VGX, SCENE_WIDTH, SCENE_HEIGHT, NULL);
	} else if (argc >= 3 && !strcmp(argv[1], "llvmpipe")) {
		context = test_context_new(TEST_RENDERER_LLVMPIPE, SCENE_WIDTH, SCENE_HEIGHT, NULL);
	} else if (argc < 3 || strcmp(argv[1], "compare") != 0) {
		fprintf(stderr, "usage: scenes vgx|llvmpipe|compare DIRECTORY [FAMILY]...\n");
		return 2;
	}
	directory = argv[2];
	for (const struct family *family = families; family->name; family++) {
		if (!is_wanted(family, argv + 3))
			continue;
		count++;
		ok &= context ? draw_family(family, argv[1]) : compare_family(family, count);
	}
	if (context)
		test_context_del(context);
	else
		printf("1..%d\n", count);
	if (!count)
		fprintf(stderr, "scenes: no such family\n");
	return !(ok && count);
}
