// SPDX-License-Identifier: MIT
/* Finds the image that a material names, in the model or near it, and decodes it with stb_image. */
#include <ctype.h>
#include <dirent.h>
#include <err.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <stb_image.h>

#include "view/load/load.h"

#define SEPARATORS "/\\"

static const char *last_component(const char *name)
{
	const char *last = name + strlen(name);

	while (last > name && !strchr(SEPARATORS, last[-1]))
		last--;
	return last;
}

/* A material names an embedded image as *INDEX, or by the file that it once was. */
static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *name)
{
	const struct aiTexture *namesake = NULL;

	if (*name == '*') {
		unsigned long index = strtoul(name + 1, NULL, 10);

		return index < scene->mNumTextures ? scene->mTextures[index] : NULL;
	}
	for (unsigned int i = 0; i < scene->mNumTextures; i++) {
		const char *own = scene->mTextures[i]->mFilename.data;

		if (!strcmp(own, name))
			return scene->mTextures[i];
		if (!namesake && !strcmp(last_component(own), last_component(name)))
			namesake = scene->mTextures[i];
	}
	return namesake;
}

/* Adds @name to @path, spelt as the directory has it: Windows and DOS ignore case. */
static bool descend(char path[PATH_MAX], const char *name, size_t length)
{
	size_t end = strlen(path);
	struct dirent *entry;
	DIR *directory;

	if (end + length + 2 > PATH_MAX)
		return false;
	snprintf(path + end, PATH_MAX - end, "/%.*s", (int)length, name);
	if (!access(path, F_OK))
		return true;

	path[end] = '\0';
	directory = opendir(path);
	if (!directory)
		return false;
	while (!path[end] && (entry = readdir(directory))) {
		if (strlen(entry->d_name) == length && !strncasecmp(entry->d_name, name, length))
			snprintf(path + end, PATH_MAX - end, "/%s", entry->d_name);
	}
	closedir(directory);
	return path[end];
}

static bool find_under(char found[PATH_MAX], const char *directory, const char *name)
{
	struct stat status;

	snprintf(found, PATH_MAX, "%s", directory);
	while (*(name += strspn(name, SEPARATORS))) {
		size_t length = strcspn(name, SEPARATORS);

		if (!descend(found, name, length))
			return false;
		name += length;
	}
	return !stat(found, &status) && S_ISREG(status.st_mode);
}

/* A name is often a path on its author's machine, so ever less of its start is used. */
static bool find_file(char found[PATH_MAX], const char *directory, const char *name)
{
	static const char *const usual[] = { "textures", "../textures" };
	char other[PATH_MAX];

	if (*name == '/' && find_under(found, "/", name))
		return true;
	for (const char *rest = name; rest; rest = strpbrk(rest + 1, SEPARATORS)) {
		if (find_under(found, directory, rest))
			return true;
	}
	for (size_t i = 0; i < ARRAY_SIZE(usual); i++) {
		snprintf(other, sizeof(other), "%s/%s", usual[i], last_component(name));
		if (find_under(found, directory, other))
			return true;
	}
	return false;
}

/* glTF's names are URIs, in which a space is %20. */
static void unescape(char *text)
{
	for (const char *in = text; *in; text++) {
		if (*in == '%' && isxdigit((unsigned char)in[1]) &&
		    isxdigit((unsigned char)in[2])) {
			*text = (char)strtol((char[]){ in[1], in[2], '\0' }, NULL, 16);
			in += 3;
		} else {
			*text = *in++;
		}
	}
	*text = '\0';
}

/* These return the cause of a failure, or NULL. */
static const char *read_external(struct image *image, const char *path, const char *name)
{
	char *copy = app_strdup(path), *plain = app_strdup(name), found[PATH_MAX];
	const char *directory = dirname(copy);
	bool exists;
	FILE *file;

	unescape(plain);
	exists = find_file(found, directory, name) ||
		 (*plain && find_file(found, directory, plain));
	free(plain);
	free(copy);
	if (!exists)
		return strerror(ENOENT);

	file = fopen(found, "re");
	if (!file)
		return strerror(errno);
	image->pixels = (void *)stbi_load_from_file(file, &image->width, &image->height, NULL, 4);
	fclose(file);
	return image->pixels ? NULL : stbi_failure_reason() ?: "damaged";
}

/* Without a height it is a whole image file, of as many bytes as its width says. */
static const char *read_embedded(struct image *image, const struct aiTexture *source)
{
	size_t width = source->mWidth, height = source->mHeight;

	if (!width || width > INT_MAX || height > INT_MAX)
		return "damaged";
	if (!height) {
		image->pixels = (void *)stbi_load_from_memory((const stbi_uc *)source->pcData,
							      (int)width, &image->width,
							      &image->height, NULL, 4);
		return image->pixels ? NULL : stbi_failure_reason() ?: "damaged";
	}

	*image = (struct image){ (int)width, (int)height, app_calloc(width * height, 4) };
	for (size_t y = 0; y < height; y++) {
		const struct aiTexel *texel = source->pcData + (height - 1 - y) * width;

		for (size_t x = 0; x < width; x++, texel++)
			memcpy(image->pixels[y * width + x],
			       (GLubyte[]){ texel->r, texel->g, texel->b, texel->a }, 4);
	}
	return NULL;
}

struct image image_load(const struct aiScene *scene, const char *path, const char *name)
{
	const struct aiTexture *embedded = find_embedded(scene, name);
	struct image image = { };
	const char *cause;

	/* Assimp's words for a texture that the file does not name. */
	if (!strncmp(name, "$texture", 8) || !strncmp(name, "Procedural,", 11))
		return image;

	stbi_set_flip_vertically_on_load(true);
	cause = embedded ? read_embedded(&image, embedded) : read_external(&image, path, name);
	if (!cause && (!image.width || !image.height)) {
		image_free(&image);
		cause = "it has no pixels";
	}
	if (!cause)
		return image;
	warnx("%s: warning: cannot read the texture \"%s\": %s", path, name, cause);
	return (struct image){ };
}

/* stb_image allocates with malloc(), too. */
void image_free(struct image *image)
{
	free(image->pixels);
}
