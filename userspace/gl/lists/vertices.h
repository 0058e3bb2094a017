/* SPDX-License-Identifier: MIT */
/* Rewriting a list's vertices as arrays. */
#ifndef VGL_LISTS_VERTICES_H
#define VGL_LISTS_VERTICES_H

#include "context/arrays.h"

/* Gathered packets, and the array that they draw from, if it has any elements. */
struct vgl_run {
	struct vgl_block packets;
	struct vgl_block elements;
	struct vgl_layout layout;
};

/*
 * Moves a run's vertices into an array, if that pays, and then returns the
 * memory that its blocks are in, to be freed. @open: it starts inside a primitive.
 */
void *vgl_make_list_arrays(struct vgl_run *run, bool open);

#endif
