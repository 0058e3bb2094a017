/* SPDX-License-Identifier: MIT */
/* The indices of DrawElements. */
#ifndef VGL_ARRAYS_INDICES_H
#define VGL_ARRAYS_INDICES_H

#include "context/context.h"

struct vgl_indices {
	const void *data;
	uint32_t type;			/* enum vgx_type */
	uint32_t count;			/* not zero */
};

static inline uint32_t vgl_index_at(const struct vgl_indices *indices, size_t i)
{
	if (indices->type == VGX_TYPE_UINT)
		return ((const GLuint *)indices->data)[i];
	if (indices->type == VGX_TYPE_USHORT)
		return ((const GLushort *)indices->data)[i];
	return ((const GLubyte *)indices->data)[i];
}

/* Finds the least and the greatest. */
void vgl_scan_indices(const struct vgl_indices *indices, uint32_t range[2]);
/* Narrows the caller's promise of the least and the greatest index, if that is worth it. */
bool vgl_index_range(struct vgl_context *ctx, const struct vgl_indices *indices, uint32_t range[2]);
/* Section 2.8 promises only the elements that are named. Whether those between are there too. */
bool vgl_range_is_mapped(const struct vgl_plan *plan, const struct vgl_indices *indices,
			 uint32_t first, uint32_t elements);

#endif
