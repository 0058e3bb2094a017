/* SPDX-License-Identifier: MIT */
/* Pools of device memory. */
#ifndef VGL_DEVICE_BUFFER_H
#define VGL_DEVICE_BUFFER_H

#include "base/util.h"
#include "libdrm_vgx.h"

/* A pool that the CPU can reach. */
struct vgl_buffer {
	struct vgx_pool *pool;
	uint8_t *map;
	uint64_t address;
	size_t size;
};

/* Of at least one byte. NULL on failure. */
struct vgx_pool *vgl_pool_new(uint64_t size);
bool vgl_buffer_init(struct vgl_buffer *buffer, uint64_t size);
void vgl_buffer_fini(struct vgl_buffer *buffer);

#endif
