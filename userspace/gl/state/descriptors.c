// SPDX-License-Identifier: MIT
/* From the layout of arrays to their descriptors. */
#include "state/descriptors.h"
#include "stream/record.h"

#define WIDE_TYPES \
	(BIT(VGX_TYPE_SHORT) | BIT(VGX_TYPE_INT) | BIT(VGX_TYPE_FLOAT) | BIT(VGX_TYPE_DOUBLE))
#define ALL_TYPES (BIT(VGX_TYPE_BITMAP) - 1)

const struct vgl_array_info vgl_array_info[VGL_ARRAYS] = {
	[VGL_VERTEX] = { VGX_ATTRIB_POSITION, 2, 4, WIDE_TYPES, 0,
			 GL_VERTEX_ARRAY_POINTER, GL_VERTEX_ARRAY_PARALLEL_POINTERS_INTEL },
	[VGL_NORMAL] = { VGX_ATTRIB_NORMAL, 3, 3, WIDE_TYPES | BIT(VGX_TYPE_BYTE),
			 VGX_FORMAT_NORMALIZED,
			 GL_NORMAL_ARRAY_POINTER, GL_NORMAL_ARRAY_PARALLEL_POINTERS_INTEL },
	[VGL_COLOR] = { VGX_ATTRIB_COLOR, 3, 4, ALL_TYPES, VGX_FORMAT_NORMALIZED,
			GL_COLOR_ARRAY_POINTER, GL_COLOR_ARRAY_PARALLEL_POINTERS_INTEL },
	[VGL_INDEX] = { VGX_ATTRIB_INDEX, 1, 1, WIDE_TYPES | BIT(VGX_TYPE_UBYTE), 0,
			GL_INDEX_ARRAY_POINTER, 0 },
	[VGL_TEXCOORD] = { VGX_ATTRIB_TEXCOORD0, 1, 4, WIDE_TYPES, 0,
			   GL_TEXTURE_COORD_ARRAY_POINTER,
			   GL_TEXTURE_COORD_ARRAY_PARALLEL_POINTERS_INTEL },
	[VGL_EDGE_FLAG] = { VGX_ATTRIB_EDGE_FLAG, 1, 1, BIT(VGX_TYPE_UBYTE), 0,
			    GL_EDGE_FLAG_ARRAY_POINTER, 0 },
};

static void bind_array(struct vgl_context *ctx, uint32_t attrib,
		       const struct vgl_placement *placement, const struct vgl_block *blocks,
		       uint32_t first)
{
	struct vgx_array array = {
		.stride = blocks[placement->span[0]].stride,
		.first = first,
		.format = placement->format,
	};
	uint32_t rows = UINT32_MAX;

	for (int i = 0; i < VGX_FORMAT_SIZE(placement->format); i++) {
		const struct vgl_block *block = &blocks[placement->span[i]];

		array.address[i] = block->address + placement->offset[i];
		rows = MIN(rows, block->rows);
	}
	if (rows)
		array.limit = (uint64_t)(rows - 1) * array.stride +
			      vgx_type_size(VGX_FORMAT_TYPE(array.format));
	vgl_update(ctx, VGL_RECORD(arrays.array[attrib]), &array,
		   offsetof(struct vgx_array, conversion));
}

void vgl_bind_arrays(struct vgl_context *ctx, const struct vgl_layout *layout,
		     const struct vgl_block *blocks, uint32_t first)
{
	uint32_t enables = 0;

	for (unsigned int id = 0; id < VGL_ARRAYS; id++) {
		if (!(layout->enables & BIT(id)))
			continue;
		bind_array(ctx, vgl_array_info[id].attrib, &layout->array[id], blocks, first);
		enables |= BIT(vgl_array_info[id].attrib);
	}
	vgl_update(ctx, VGL_RECORD(arrays.enables), &enables, sizeof(enables));
	ctx->window.room = 0;
}
