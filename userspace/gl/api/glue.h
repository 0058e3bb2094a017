/* SPDX-License-Identifier: MIT */
/* What the generated entry points are written with. */
#ifndef VGL_API_GLUE_H
#define VGL_API_GLUE_H

#include "arrays/draw.h"
#include "arrays/elements.h"
#include "arrays/interleaved.h"
#include "arrays/pointers.h"
#include "commands/attrib.h"
#include "commands/buffers.h"
#include "commands/clear.h"
#include "commands/datapipe.h"
#include "commands/enable.h"
#include "commands/eval.h"
#include "commands/feedback.h"
#include "commands/flush.h"
#include "commands/fragment.h"
#include "commands/get.h"
#include "commands/immediate.h"
#include "commands/lighting.h"
#include "commands/list.h"
#include "commands/pixel_store.h"
#include "commands/pixel_transfer.h"
#include "commands/pixels.h"
#include "commands/raster.h"
#include "commands/texgen.h"
#include "commands/texture_image.h"
#include "commands/texture_object.h"
#include "commands/texture_state.h"
#include "commands/transform.h"
#include "context/fork.h"
#include "lists/compiler.h"

struct vgl_entry_point {
	const char *name;
	void *function;
};

/* Sorted by name. */
extern const struct vgl_entry_point vgl_entry_points[];
extern const size_t vgl_entry_point_count;

#define VGL_VECTOR(pointer)	((struct vgl_values){ (pointer), VGL_TYPE(*(pointer)), 0 })
#define VGL_RESULT(pointer)	((struct vgl_result){ (pointer), VGL_TYPE(*(pointer)) })
#define VGL_ARRAY(first, ...)	((const __typeof__(first)[]){ first, ##__VA_ARGS__ })
#define VGL_SCALARS(first, ...)								\
	((struct vgl_values){ VGL_ARRAY(first, ##__VA_ARGS__), VGL_TYPE(first),		\
			      ARRAY_SIZE(VGL_ARRAY(first, ##__VA_ARGS__)) })

#define VGL_VALUE_ARG(ctype, size, target, flags) \
	VGX_VALUE(target, vgl_format(VGL_TYPE((ctype)0), size, flags))

/* Writes all of a VGX_OP_VALUE but its components, if there is room. */
static inline bool vgl_start_value(struct vgx_stream *cursor, uint32_t arg)
{
	uint32_t size = vgl_format_bytes(arg);
	uint32_t words = (size + 3) / 4;
	uint32_t *packet = cursor->next;

	if (packet + words >= cursor->end)
		return false;
	cursor->next = packet + words + 1;
	packet[0] = VGX_HEADER(VGX_OP_VALUE, words, arg);
	if (size % 4)
		packet[words] = 0;
	if (vgl_is_current(VGX_VALUE_TARGET(arg)))
		vgl_thread.latest[VGX_VALUE_TARGET(arg)] = packet;
	return true;
}

#endif
