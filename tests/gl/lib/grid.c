// SPDX-License-Identifier: MIT
#include "arrays.h"
#include "feedback.h"
#include "grid.h"
#include "memory.h"

static const GLfloat *grid_point(int element)
{
	static GLfloat points[GRID_PERIOD][2];
	static bool ready;

	for (int i = 0; !ready && i < GRID_PERIOD; i++) {
		div_t pixel = div(i, WINDOW_SIZE);

		points[i][0] = (GLfloat)pixel.rem + 0.5f;
		points[i][1] = (GLfloat)pixel.quot + 0.5f;
	}
	ready = true;
	return points[element % GRID_PERIOD];
}

void grid_fill(void *points, int count, size_t stride)
{
	for (int i = 0; i < count; i++)
		memcpy((char *)points + i * stride, grid_point(i), GRID_ELEMENT_SIZE);
}

void *grid_use(int count)
{
	void *points = scratch(count * GRID_ELEMENT_SIZE);

	grid_fill(points, count, GRID_ELEMENT_SIZE);
	use_window_space();
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, points);
	return points;
}

void grid_check(int first, int count)
{
	for (int i = first; i < first + count; i++)
		feedback_check_point(grid_point(i)[0], grid_point(i)[1]);
}

void grid_check_draw(int first, int count)
{
	feedback_begin(count + 1);
	glDrawArrays(GL_POINTS, first, count);
	feedback_end();
	grid_check(first, count);
	feedback_check_empty();
}
