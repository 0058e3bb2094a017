// SPDX-License-Identifier: MIT
#include <endian.h>

#include "swatches.h"
#include "util.h"

uint32_t swatch_color(uint32_t number)
{
	return number * 0x9e3779b1 | 0xff;
}

int64_t swatch_texture(GLuint name, int side, bool mipmapped, uint32_t rgba)
{
	static uint32_t texels[SWATCH_MAX_SIDE * SWATCH_MAX_SIDE];
	int64_t bytes = 0;

	for (int i = 0; i < side * side; i++)
		texels[i] = htobe32(rgba);
	glBindTexture(GL_TEXTURE_2D, name);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
			mipmapped ? GL_NEAREST_MIPMAP_NEAREST : GL_NEAREST);
	for (int level = 0; side && (mipmapped || !level); level++, side /= 2) {
		glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, side, side, 0, GL_RGBA,
			     GL_UNSIGNED_BYTE, texels);
		bytes += (int64_t)side * side * 4;
	}
	return bytes;
}

int64_t swatch_list(GLuint name, int vertices, uint32_t rgba)
{
	static struct {
		uint32_t color;
		GLfloat position[3];
	} data[SWATCH_MAX_VERTICES] = {
		{ 0, { -1, -1, 0 } }, { 0, { 3, -1, 0 } }, { 0, { -1, 3, 0 } },
	};

	for (int i = 0; i < 3; i++)
		data[i].color = htobe32(rgba);
	glInterleavedArrays(GL_C4UB_V3F, 0, data);
	glNewList(name, GL_COMPILE);
	glDrawArrays(GL_TRIANGLES, 0, vertices);
	glEndList();
	return (int64_t)vertices * SWATCH_VERTEX_BYTES;
}

/* Texture coordinates follow the window's, so that all of a small texture shows. */
void swatch_draw_texture(GLuint name)
{
	glBindTexture(GL_TEXTURE_2D, name);
	glEnable(GL_TEXTURE_2D);
	set_color(WHITE);
	glBegin(GL_QUADS);
	for (int i = 0; i < 4; i++) {
		int x = i == 1 || i == 2, y = i / 2;

		glTexCoord2i(x, y);
		glVertex2i(2 * x - 1, 2 * y - 1);
	}
	glEnd();
	glDisable(GL_TEXTURE_2D);
}

void swatch_check_texture(GLuint name, uint32_t rgba)
{
	swatch_draw_texture(name);
	check_equal(count_pixels(rgba), WINDOW_SIZE * WINDOW_SIZE);
}

void swatch_check_list(GLuint name, uint32_t rgba)
{
	glCallList(name);
	check_equal(pixel_at(5, 5), rgba);
}
