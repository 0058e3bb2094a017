// SPDX-License-Identifier: MIT
#include <errno.h>

#include "device/buffer.h"
#include "device/device.h"

struct vgx_pool *vgl_pool_new(uint64_t size)
{
	struct vgx_pool *pool = NULL;
	int ret = -ENOMEM;

	if (size <= vgl_device.max_pool_size)
		ret = vgx_pool_new(vgl_device.handle, MAX(size, 1), 0, &pool);
	if (ret) {
		errno = -ret;
		return NULL;
	}
	return pool;
}

bool vgl_buffer_init(struct vgl_buffer *buffer, uint64_t size)
{
	struct vgx_pool *pool = vgl_pool_new(size);
	uint8_t *map = pool ? vgx_pool_map(pool) : NULL;

	if (!map) {
		vgx_pool_del(pool);
		return false;
	}
	*buffer = (struct vgl_buffer){
		.pool = pool, .map = map, .address = vgx_pool_address(pool), .size = size,
	};
	return true;
}

void vgl_buffer_fini(struct vgl_buffer *buffer)
{
	vgx_pool_del(buffer->pool);
	*buffer = (struct vgl_buffer){};
}
