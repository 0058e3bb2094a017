/* SPDX-License-Identifier: MIT */
/* A vertex array of two floats an element, in which a point's place tells its number. */
#ifndef GRID_H
#define GRID_H

#include <stddef.h>

#define GRID_ELEMENT_SIZE	(2 * sizeof(float))
/* Elements lie at the centres of distinct pixels, and repeat after so many. */
#define GRID_PERIOD		4093
/* So many elements are worth fetching in place. */
#define GRID_LARGE		40000

void grid_fill(void *points, int count, size_t stride);
/* Makes a grid the vertex array, in window space. It ends at an inaccessible page. */
void *grid_use(int count);

/* Reads these elements from the feedback, as points. */
void grid_check(int first, int count);
/* Checks that glDrawArrays gives them. */
void grid_check_draw(int first, int count);

#endif
