// SPDX-License-Identifier: MIT
#include <err.h>
#include <stdlib.h>
#include <zlib.h>

#include "kms.h"

struct picture picture_new(uint32_t width, uint32_t height)
{
	uint32_t *pixels = calloc((size_t)width * height, sizeof(*pixels));

	if (!pixels)
		err(EXIT_FAILURE, "calloc");
	return (struct picture){ width, height, width, pixels };
}

static uint32_t *pixel_at(struct picture picture, size_t x, size_t y)
{
	return picture.pixels + y * picture.pitch + x;
}

struct picture picture_part(struct picture picture, uint32_t x, uint32_t y, uint32_t width,
			    uint32_t height)
{
	return (struct picture){ width, height, picture.pitch, pixel_at(picture, x, y) };
}

struct picture picture_noise(struct picture picture, uint32_t seed)
{
	for (uint32_t y = 0; y < picture.height; y++)
		for (uint32_t x = 0; x < picture.width; x++)
			*pixel_at(picture, x, y) = ((y << 12) + x) * 0x9e3779b1 +
						   seed * 0x85ebca6b;
	return picture;
}

/* Porter and Duff's operator, for a premultiplied source. */
static uint32_t over(uint32_t source, uint32_t target)
{
	double through = 1 - (source >> 24) / 255.0;
	uint32_t result = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		double sum = (source >> shift & 255) + (target >> shift & 255) * through + 0.5;

		result |= (uint32_t)(sum < 255 ? sum : 255) << shift;
	}
	return result;
}

struct picture picture_with(struct picture under, struct picture top, int x, int y, bool blend)
{
	struct picture result = picture_new(under.width, under.height);

	for (uint32_t row = 0; row < under.height; row++) {
		for (uint32_t column = 0; column < under.width; column++) {
			uint32_t pixel = *pixel_at(under, column, row);

			if (column - x < top.width && row - y < top.height) {
				uint32_t source = *pixel_at(top, column - x, row - y);

				pixel = blend ? over(source, pixel) : source;
			}
			*pixel_at(result, column, row) = pixel;
		}
	}
	return result;
}

uint32_t picture_crc(struct picture picture)
{
	static uint32_t row[4096];
	uint32_t crc = 0;

	for (uint32_t y = 0; y < picture.height; y++) {
		for (uint32_t x = 0; x < picture.width; x++)
			row[x] = *pixel_at(picture, x, y) & 0xffffff;
		crc = crc32(crc, (const uint8_t *)row, picture.width * sizeof(*row));
	}
	return crc;
}
