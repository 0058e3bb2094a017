/* SPDX-License-Identifier: MIT */
/* The current attributes, and the materials, lights and planes. */
#ifndef VGL_MIRROR_VALUES_H
#define VGL_MIRROR_VALUES_H

#include "context/current.h"
#include "mirror/live.h"

/* Reads the packets that vgl_thread.latest points to. Without a context it drops them. */
void vgl_settle_attribs(void);
/* Also makes the materials that follow the colour do so. */
void vgl_settle_values(struct vgl_context *ctx);
void vgl_forget_attrib(struct vgl_context *ctx, uint32_t attrib);

/* Notes a VGX_OP_VALUE or VGX_OP_SET_STATE that has just been written to the stream. */
static inline void vgl_mirror_packet(struct vgl_context *ctx, const uint32_t *packet)
{
	size_t arg = VGX_HEADER_ARG(*packet), words = VGX_HEADER_WORDS(*packet);

	if (VGX_HEADER_OP(*packet) == VGX_OP_SET_STATE)
		vgl_copy(vgl_mirrored(ctx, arg * 4), packet + 1, words * 4);
	else if (VGX_HEADER_OP(*packet) == VGX_OP_VALUE && vgl_is_current(VGX_VALUE_TARGET(arg)))
		vgl_thread.latest[VGX_VALUE_TARGET(arg)] = packet;
}

/* Sets part of the live state, on the device and here. */
void vgl_set_live(struct vgl_context *ctx, size_t offset, const void *data, size_t size);
void vgl_mirror_eye(struct vgl_context *ctx, size_t offset, const struct vgx_pkt_set_eye *packet);

#endif
