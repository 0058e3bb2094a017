// SPDX-License-Identifier: MIT
#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include <png.h>

#include "common/picture.h"

static size_t pixel_count(const struct test_picture *picture)
{
	return (size_t)picture->width * picture->height;
}

struct test_picture *test_picture_new(int width, int height)
{
	struct test_picture *picture = calloc(1, sizeof(*picture) + (size_t)width * height * 4);

	if (!picture)
		err(EXIT_FAILURE, "a picture of %dx%d", width, height);
	picture->width = width;
	picture->height = height;
	return picture;
}

struct test_picture *test_picture_load(const char *path)
{
	png_image png = { .version = PNG_IMAGE_VERSION };

	if (png_image_begin_read_from_file(&png, path)) {
		struct test_picture *picture = test_picture_new((int)png.width, (int)png.height);

		png.format = PNG_FORMAT_RGBA;
		/* A negative stride puts the bottom row first. */
		if (png_image_finish_read(&png, NULL, picture->pixels, -4 * picture->width, NULL))
			return picture;
		free(picture);
	}
	warnx("cannot read %s: %s", path, png.message);
	return NULL;
}

bool test_picture_save(const struct test_picture *picture, const char *path)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION,
		.width = picture->width,
		.height = picture->height,
		.format = PNG_FORMAT_RGBA,
		.flags = PNG_IMAGE_FLAG_FAST,
	};

	if (png_image_write_to_file(&png, path, 0, picture->pixels, -4 * picture->width, NULL))
		return true;
	warnx("cannot write %s: %s", path, png.message);
	return false;
}

static int pixel_distance(const struct test_picture *a, const struct test_picture *b, size_t pixel)
{
	int worst = 0;

	for (size_t i = 4 * pixel; i < 4 * pixel + 4; i++) {
		int distance = abs(a->pixels[i] - b->pixels[i]);

		if (distance > worst)
			worst = distance;
	}
	return worst;
}

struct test_difference test_picture_difference(const struct test_picture *actual,
					       const struct test_picture *expected, int channel)
{
	struct test_difference difference = { 0 };
	size_t outliers = 0;

	for (size_t i = 0; i < pixel_count(actual); i++) {
		int distance = pixel_distance(actual, expected, i);

		outliers += distance > channel;
		if (distance > difference.worst)
			difference.worst = distance;
	}
	if (outliers)
		difference.outliers = (double)outliers / (double)pixel_count(actual);
	return difference;
}

static void save_as(const struct test_picture *picture, const char *prefix, const char *role)
{
	char path[PATH_MAX];

	if (!prefix)
		return;
	if (snprintf(path, sizeof(path), "%s-%s.png", prefix, role) >= (int)sizeof(path))
		warnx("the prefix %s is too long", prefix);
	else if (test_picture_save(picture, path))
		warnx("wrote %s", path);
}

static void save_difference(const struct test_picture *actual, const struct test_picture *expected,
			    int channel, const char *prefix)
{
	struct test_picture *map = test_picture_new(actual->width, actual->height);

	for (size_t i = 0; i < pixel_count(map); i++) {
		int distance = pixel_distance(actual, expected, i);
		uint8_t *pixel = &map->pixels[4 * i];

		if (distance > channel) {
			pixel[0] = 255;
		} else if (distance) {
			for (int c = 0; c < 3; c++)
				pixel[c] = 160 * distance / channel;
		}
		pixel[3] = 255;
	}
	save_as(map, prefix, "difference");
	free(map);
}

bool test_picture_compare(const struct test_picture *actual, const struct test_picture *expected,
			  struct test_tolerance tolerance, const char *prefix)
{
	if (actual->width == expected->width && actual->height == expected->height) {
		struct test_difference difference =
			test_picture_difference(actual, expected, tolerance.channel);

		if (difference.outliers <= tolerance.outliers)
			return true;
		warnx("%.3f%% of the pixels are off by more than %d (up to %d); %.3f%% may be",
		      100 * difference.outliers, tolerance.channel, difference.worst,
		      100 * tolerance.outliers);
		save_difference(actual, expected, tolerance.channel, prefix);
	} else {
		warnx("the picture is %dx%d, not %dx%d", actual->width, actual->height,
		      expected->width, expected->height);
	}
	save_as(actual, prefix, "actual");
	save_as(expected, prefix, "expected");
	return false;
}
