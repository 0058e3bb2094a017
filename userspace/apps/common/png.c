// SPDX-License-Identifier: MIT
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <png.h>

#include "common/app.h"

/* Returns NULL, or the cause of a failure. */
static const char *encode(FILE *file, const unsigned char *rgba, int width, int height)
{
	static png_image image;
	unsigned char *rgb = app_calloc((size_t)width * height, 3);
	const char *problem = NULL;

	for (size_t i = 0; i < (size_t)width * height; i++)
		memcpy(&rgb[i * 3], &rgba[i * 4], 3);

	image = (png_image){
		.version = PNG_IMAGE_VERSION,
		.width = width,
		.height = height,
		.format = PNG_FORMAT_RGB,
	};
	/* A negative stride puts the bottom row first. */
	if (!png_image_write_to_stdio(&image, file, false, rgb, -width * 3, NULL))
		problem = ferror(file) ? strerror(errno) : image.message;
	if (fclose(file) && !problem)
		problem = strerror(errno);
	free(rgb);
	return problem;
}

void app_write_png(const char *path, const void *rgba, int width, int height)
{
	char *temporary = NULL;
	const char *problem;
	struct stat status;
	FILE *file;

	/* A device, a pipe or a link is written through, and not replaced. */
	if ((lstat(path, &status) || S_ISREG(status.st_mode)) &&
	    asprintf(&temporary, "%s.%d~", path, getpid()) < 0)
		err(EXIT_FAILURE, "cannot write %s", path);

	file = fopen(temporary ? temporary : path, "we");
	if (!file)
		err(EXIT_FAILURE, "cannot write %s", path);

	problem = encode(file, rgba, width, height);
	if (!problem && temporary && rename(temporary, path))
		problem = strerror(errno);
	if (problem && temporary)
		unlink(temporary);
	if (problem)
		errx(EXIT_FAILURE, "cannot write %s: %s", path, problem);
	free(temporary);
}
