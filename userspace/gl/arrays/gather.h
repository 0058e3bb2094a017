/* SPDX-License-Identifier: MIT */
/* Indexed draws that keep only the elements that their indices name. */
#ifndef VGL_ARRAYS_GATHER_H
#define VGL_ARRAYS_GATHER_H

#include "arrays/indices.h"
#include "lists/transfer.h"

/* Draws, or compiles, a copy of the plan's client elements in the order of the indices. */
void vgl_draw_gathered(struct vgl_context *ctx, GLenum mode, const struct vgl_indices *indices);
/* The compile_less() of an indexed draw whose arrays reach to the end of their pool. */
bool vgl_compile_named_elements(struct vgl_context *ctx, const struct vgl_transfer *transfer);

/* Whether a list had better hold a copy for each index than all @elements between them. */
static inline bool vgl_list_gathers(uint32_t indices, uint64_t elements)
{
	return elements > 2 * (uint64_t)indices;
}

#endif
