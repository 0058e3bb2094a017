// SPDX-License-Identifier: MIT
/* Random pixel rectangles and bitmaps, placed in window coordinates. */
#include <string.h>

#include "scene.h"

#define MAX_SIDE 48
#define MAX_SKIP 5
#define MAX_ROW (MAX_SIDE + 2 * MAX_SKIP)

static union {
	GLubyte bytes[MAX_ROW * MAX_ROW * 16];
	GLfloat floats[MAX_ROW * MAX_ROW * 4];
} image;

static void fill_image(GLenum type)
{
	GLuint bits = roll(1, 1 << 30);

	for (size_t i = 0; i < ARRAY_SIZE(image.floats); i++) {
		bits = bits * 1664525 + 1013904223;
		if (type == GL_FLOAT)
			image.floats[i] = (float)(bits >> 22) / 1024;
		else
			memcpy(&image.bytes[4 * i], &bits, sizeof(bits));
	}
}

/* Packing and unpacking get the same layout. */
static void vary_layout(GLenum type, int width)
{
	/* llvmpipe swaps the wrong bytes when it also skips some. */
	bool swap = type != GL_FLOAT && chance(25), skip = !swap && chance(70);
	GLint lsb_first = chance(50), rows = roll(0, MAX_SKIP), pixels = roll(0, MAX_SKIP);
	const GLint values[] = {
		swap, lsb_first, skip * (width + MAX_SKIP), skip * rows, skip * pixels,
		swap ? 1 : 1 << roll(0, 3),
	};

	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		glPixelStorei(GL_UNPACK_SWAP_BYTES + i, values[i]);
		glPixelStorei(GL_PACK_SWAP_BYTES + i, values[i]);
	}
}

/* It may lie outside the window. It is whole, since llvmpipe rounds it before zooming. */
static void vary_position(void)
{
	GLboolean swap;

	glGetBooleanv(GL_UNPACK_SWAP_BYTES, &swap);
	glColor4fv(uniform4(0, 1));
	glRasterPos3f(SCENE_WIDTH / 2.0f, SCENE_HEIGHT / 2.0f, uniform(-1, 1));
	/* To llvmpipe, clipping on the left or at the bottom is skipping. */
	glBitmap(0, 0, 0, 0, (float)roll(swap ? -25 : -90, 55), (float)roll(swap ? -15 : -70, 35),
		 NULL);
}

/* None of these puts a pixel centre on the border between two groups. */
static float any_zoom(void)
{
	static const float zooms[] = { 1, 1, 1, -1, 2, -2, 2.0f / 3, 4.0f / 3, 3 };

	return zooms[roll(0, ARRAY_SIZE(zooms) - 1)];
}

static GLenum any_color_format(void)
{
	return roll(GL_RED, GL_LUMINANCE_ALPHA);
}

static GLenum any_type(void)
{
	return roll(GL_BYTE, GL_FLOAT);
}

/* The maps are smooth, so that an entry more or less is within the tolerance. */
void vary_color_maps(void)
{
	GLfloat ramp[256];

	for (GLenum map = GL_PIXEL_MAP_R_TO_R; map <= GL_PIXEL_MAP_A_TO_A; map++) {
		float from = uniform(0, 1), to = uniform(0, 1);

		for (int i = 0; i < 256; i++)
			ramp[i] = from + (to - from) * (float)i / 255;
		glPixelMapfv(map, 256, ramp);
	}
	glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
}

void vary_scale_and_bias(void)
{
	static const GLenum scales[] = {
		GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE, GL_DEPTH_SCALE,
	};

	for (size_t i = 0; i < ARRAY_SIZE(scales); i++) {
		glPixelTransferf(scales[i], uniform(0.3f, 1));
		/* The token of each bias follows that of its scale. */
		glPixelTransferf(scales[i] + 1, uniform(0, 0.3f));
	}
}

static void draw(GLenum format, GLenum type)
{
	int width = roll(1, MAX_SIDE), height = roll(1, MAX_SIDE);

	fill_image(type);
	vary_layout(type, width);
	vary_position();
	glPixelZoom(any_zoom(), any_zoom());
	glDrawPixels(width, height, format, type, image.bytes);
}

void draw_image(void)
{
	draw(any_color_format(), any_type());
}

void draw_depth_or_stencil(void)
{
	if (chance(50))
		draw(GL_DEPTH_COMPONENT, PICK(GL_UNSIGNED_SHORT, GL_UNSIGNED_INT, GL_FLOAT));
	else
		draw(GL_STENCIL_INDEX, PICK(GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_INT));
}

void draw_bitmap(void)
{
	int width = roll(1, MAX_SIDE), height = roll(1, MAX_SIDE);

	fill_image(GL_BITMAP);
	vary_layout(GL_BITMAP, width);
	vary_position();
	for (int i = 0; i < 2; i++) {
		glBitmap(width, height, (float)roll(-4, 4) / 2, (float)roll(-4, 4) / 2,
			 (float)width, (float)roll(-9, 9), image.bytes);
		/* llvmpipe would merge small bitmaps, and draw large ones ahead of them. */
		glFlush();
	}
}

void copy_pixels(void)
{
	/* llvmpipe does not scale the depths that it copies. */
	glPixelTransferf(GL_DEPTH_SCALE, 1);
	glPixelTransferf(GL_DEPTH_BIAS, 0);
	vary_position();
	glPixelZoom(any_zoom(), any_zoom());
	glCopyPixels(roll(0, 60), roll(0, 40), roll(20, 90), roll(20, 70),
		     chance(70) ? GL_COLOR : GL_DEPTH);
}

/*
 * What a read stores shows when it is drawn again. Only the read is mapped:
 * llvmpipe draws and copies pixels without the maps for blue and alpha.
 */
void read_and_draw(void)
{
	int width = roll(1, MAX_SIDE), height = roll(1, MAX_SIDE);
	GLenum format = any_color_format(), type = any_type();

	/* llvmpipe lets a sum of luminance overflow the wider integers. */
	if (format >= GL_LUMINANCE && type > GL_UNSIGNED_BYTE)
		type = GL_FLOAT;
	vary_layout(type, width);
	if (chance(30))
		vary_color_maps();
	glReadPixels(roll(0, SCENE_WIDTH - width), roll(0, SCENE_HEIGHT - height), width, height,
		     format, type, image.bytes);
	glPixelTransferi(GL_MAP_COLOR, GL_FALSE);
	vary_position();
	glDrawPixels(width, height, format, type, image.bytes);
}
