// SPDX-License-Identifier: MIT
/* OpenGL 1.1 takes only powers of two, makes no mipmaps, and cannot mirror or clamp to an edge. */
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <stb_image_resize.h>

#include "view/view.h"

static struct image new_image(int width, int height)
{
	return (struct image){ width, height, app_calloc((size_t)width * height, 4) };
}

static GLubyte *texel(const struct image *image, int x, int y)
{
	return image->pixels[(size_t)y * image->width + x];
}

static void replace(struct image *image, struct image next)
{
	free(image->pixels);
	*image = next;
}

/* Rounds up, so as to lose no detail, unless @size is only just over. */
static int power_of_two(int size, int limit)
{
	int power = 1;

	while (power + power / 8 < size && power < limit)
		power *= 2;
	return power;
}

static struct image resize(const struct texture *texture, int width, int height)
{
	const struct image *from = &texture->image;
	struct image to = new_image(width, height);
	stbir_edge edges[2];

	if (width == from->width && height == from->height) {
		memcpy(to.pixels, from->pixels, (size_t)width * height * 4);
		return to;
	}
	for (int axis = 0; axis < 2; axis++)
		edges[axis] = texture->wrap[axis] == WRAP_REPEAT ? STBIR_EDGE_WRAP :
								   STBIR_EDGE_CLAMP;
	/* Without an alpha channel named, colour survives where alpha is zero and ignored. */
	if (!stbir_resize(from->pixels, from->width, from->height, 0, to.pixels, width, height, 0,
			  STBIR_TYPE_UINT8, 4, STBIR_ALPHA_CHANNEL_NONE, 0, edges[0], edges[1],
			  STBIR_FILTER_BOX, STBIR_FILTER_BOX, STBIR_COLORSPACE_LINEAR, NULL))
		errx(EXIT_FAILURE, "out of memory");
	return to;
}

/* Sets the mirror image beside it, above it or both, as the larger size has room. */
static struct image mirror(const struct image *from, int width, int height)
{
	struct image to = new_image(width, height);

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++)
			memcpy(texel(&to, x, y), texel(from, MIN(x, 2 * from->width - 1 - x),
						       MIN(y, 2 * from->height - 1 - y)), 4);
	}
	return to;
}

/* In integers: stb's filters use floating point, at which an emulated CPU is very slow. */
static struct image halve(const struct image *from)
{
	struct image to = new_image(MAX(from->width / 2, 1), MAX(from->height / 2, 1));
	int right = from->width > 1 ? 4 : 0;

	for (int y = 0; y < to.height; y++) {
		const GLubyte *low = texel(from, 0, 2 * y);
		const GLubyte *high = texel(from, 0, 2 * y + (from->height > 1));

		for (int x = 0; x < to.width; x++, low += 8, high += 8) {
			for (int c = 0; c < 4; c++)
				texel(&to, x, y)[c] = (low[c] + low[right + c] + high[c] +
						       high[right + c] + 2) / 4;
		}
	}
	return to;
}

/* GL_CLAMP filters with the border, so one that repeats the edge clamps to the edge. */
static struct image add_border(const struct image *from)
{
	struct image to = new_image(from->width + 2, from->height + 2);

	for (int y = 0; y < to.height; y++) {
		int row = MIN(MAX(y - 1, 0), from->height - 1);

		memcpy(texel(&to, 0, y), texel(from, 0, row), 4);
		memcpy(texel(&to, 1, y), texel(from, 0, row), (size_t)from->width * 4);
		memcpy(texel(&to, to.width - 1, y), texel(from, from->width - 1, row), 4);
	}
	return to;
}

static void upload_level(const struct image *image, int level, bool border)
{
	struct image sent = border ? add_border(image) : *image;

	glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, sent.width, sent.height, border, GL_RGBA,
		     GL_UNSIGNED_BYTE, sent.pixels);
	if (border)
		free(sent.pixels);
}

static void upload(const struct texture *texture, int limit, GLint clamp)
{
	int across = texture->wrap[0] == WRAP_MIRROR ? 2 : 1;
	int upward = texture->wrap[1] == WRAP_MIRROR ? 2 : 1;
	struct image image = resize(texture, power_of_two(texture->image.width, limit / across),
				    power_of_two(texture->image.height, limit / upward));
	GLint s = texture->wrap[0] == WRAP_CLAMP ? clamp : GL_REPEAT;
	GLint t = texture->wrap[1] == WRAP_CLAMP ? clamp : GL_REPEAT;

	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, s);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, t);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER,
			texture->blocky ? GL_NEAREST : GL_LINEAR);

	if (across > 1 || upward > 1)
		replace(&image, mirror(&image, image.width * across, image.height * upward));
	for (int level = 0; ; level++) {
		upload_level(&image, level, s == GL_CLAMP || t == GL_CLAMP);
		if (image.width == 1 && image.height == 1)
			break;
		replace(&image, halve(&image));
	}
	free(image.pixels);
}

void textures_upload(const struct mesh *mesh)
{
	/* Later versions have GL_CLAMP_TO_EDGE, and Mesa throws borders away. */
	bool is_1_1 = !strncmp((const char *)glGetString(GL_VERSION), "1.1", 3);
	GLint limit;

	glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
	for (GLsizei i = 0; i < mesh->texture_count; i++) {
		if (!mesh->textures[i].image.pixels)
			continue;
		glBindTexture(GL_TEXTURE_2D, i + 1);
		upload(&mesh->textures[i], limit, is_1_1 ? GL_CLAMP : GL_CLAMP_TO_EDGE);
	}
	app_check_gl("load the textures");
}
