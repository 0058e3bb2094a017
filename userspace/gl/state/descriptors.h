/* SPDX-License-Identifier: MIT */
/* The arrays that there are, and their descriptors in the context record. */
#ifndef VGL_STATE_DESCRIPTORS_H
#define VGL_STATE_DESCRIPTORS_H

#include "context/context.h"

/* What section 2.8 says of one array. */
struct vgl_array_info {
	uint8_t attrib;			/* enum vgx_attrib */
	uint8_t min_size;
	uint8_t max_size;
	uint8_t types;			/* a bit for each enum vgx_type */
	uint8_t format_flags;
	GLenum pointer_pname;
	GLenum parallel_pname;		/* zero if it is never parallel */
};

extern const struct vgl_array_info vgl_array_info[VGL_ARRAYS];

/* Writes the descriptors of arrays whose spans, from element @first on, are @blocks. */
void vgl_bind_arrays(struct vgl_context *ctx, const struct vgl_layout *layout,
		     const struct vgl_block *blocks, uint32_t first);

#endif
