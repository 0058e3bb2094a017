// SPDX-License-Identifier: MIT
#include <endian.h>

#include "arrays.h"
#include "stage.h"

void stage_fill(struct stage *stage)
{
	*stage = (struct stage){
		.square = { { -1, -1 }, { 1, -1 }, { 1, 1 }, { -1, 1 } },
		.colors = { { 255, 0, 0, 255 }, { 0, 255, 0, 255 }, { 0, 0, 255, 255 } },
	};
}

struct pool stage_use(enum pool_kind kind, GLbitfield flags)
{
	struct pool pool = pool_use(kind, GL_DATAPIPE_0, ALL_CLASSES, PAGE_SIZE, flags);

	stage_fill(pool.memory);
	clear_to(CLEAR);
	return pool;
}

void stage_draw(void)
{
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, STAGE_OFFSET(square));
	glDrawArrays(GL_QUADS, 0, 4);
}

void stage_set_color(uint32_t rgba)
{
	glColor4ubv(rgba == RED ? STAGE_OFFSET(colors[0]) :
		    rgba == GREEN ? STAGE_OFFSET(colors[1]) : STAGE_OFFSET(colors[2]));
}

void stage_read(void)
{
	glReadPixels(5, 5, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, STAGE_OFFSET(pixel));
}

uint32_t stage_pixel(const struct stage *stage)
{
	uint32_t bytes;

	memcpy(&bytes, stage->pixel, sizeof(bytes));
	return be32toh(bytes);
}

uint32_t window_color(void)
{
	GLint space = get_integer(GL_ADDRESS_SPACE), classes = get_integer(GL_ADDRESS_CLASSES);
	uint32_t color;

	glAddressSpace(GL_MEMORY, 0);
	color = pixel_at(5, 5);
	glAddressSpace(space, classes);
	return color;
}
