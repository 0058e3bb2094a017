/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A preloaded library that answers vgx's ioctls inside the process, with the
 * real engine. It runs thousands of tests in the time that a guest needs for a
 * hundred. It is never installed, and proves nothing about the kernel or QEMU.
 *
 * The "device" is a memory file, in which a pool's offset is its device address.
 * A bus address is a pointer. A job has run when its ioctl returns.
 */
#ifndef SIMULATOR_H
#define SIMULATOR_H

#include <stdbool.h>
#include <stdint.h>

#include "uapi/vgx_drm.h"

#define POOL_SPACE	(1ULL << 38)
#define WINDOW_START	POOL_SPACE
#define WINDOW_SIZE	(1ULL << 36)

/* Returns the memory file. */
int space_open(void);
uint64_t space_root(void);
uint64_t space_tag(void);
void space_map(uint64_t address, void *memory, uint64_t size, bool write);
void space_unmap(uint64_t address, uint64_t size);

int space_create_pool(struct drm_vgx_pool_create *create);
int space_close_pool(uint32_t handle);
uint64_t space_used(void);

#endif
