// SPDX-License-Identifier: GPL-2.0-or-later
/* Page tables and pools. */
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "simulator.h"
#include "uapi/vgx_regs.h"

#define MAX_POOLS 0x10000

static struct pool {
	uint64_t address, size;		/* no size if the handle is free */
} pools[MAX_POOLS];

static uint64_t root[VGX_TABLE_ENTRIES] __attribute__((aligned(VGX_PAGE_SIZE)));
static uint64_t tag = 1, used, next_address = VGX_PAGE_SIZE;
static uint8_t *memory;

int space_open(void)
{
	int fd = memfd_create("vgx-simulator", MFD_CLOEXEC);

	if (fd < 0 || ftruncate(fd, POOL_SPACE))
		err(EXIT_FAILURE, "simulator");
	memory = mmap(NULL, POOL_SPACE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_NORESERVE, fd, 0);
	if (memory == MAP_FAILED)
		err(EXIT_FAILURE, "simulator");
	return fd;
}

uint64_t space_root(void)
{
	return (uintptr_t)root;
}

uint64_t space_tag(void)
{
	return tag;
}

uint64_t space_used(void)
{
	return used;
}

static uint64_t *find_entry(uint64_t address)
{
	uint64_t *table = root;

	for (int level = VGX_TABLE_LEVELS - 1;; level--) {
		uint64_t index = address >> (VGX_PAGE_SHIFT + level * VGX_TABLE_SHIFT);
		uint64_t *entry = &table[index % VGX_TABLE_ENTRIES];

		if (!level)
			return entry;
		if (!*entry) {
			table = aligned_alloc(VGX_PAGE_SIZE, VGX_PAGE_SIZE);
			if (!table)
				err(EXIT_FAILURE, "simulator");
			*entry = (uintptr_t)memset(table, 0, VGX_PAGE_SIZE) | VGX_PTE_VALID;
		}
		table = (uint64_t *)(*entry & VGX_PTE_ADDRESS_MASK);
	}
}

void space_map(uint64_t address, void *pages, uint64_t size, bool write)
{
	for (uint64_t at = 0; at < size; at += VGX_PAGE_SIZE)
		*find_entry(address + at) = ((uintptr_t)pages + at) | VGX_PTE_VALID |
					    (write ? VGX_PTE_WRITE : 0);
}

void space_unmap(uint64_t address, uint64_t size)
{
	for (uint64_t at = 0; at < size; at += VGX_PAGE_SIZE)
		*find_entry(address + at) = 0;
	tag++;
}

/* Addresses are never used again and have gaps between them, so a stray access faults. */
int space_create_pool(struct drm_vgx_pool_create *create)
{
	uint64_t size = (create->size + VGX_PAGE_SIZE - 1) & VGX_PTE_ADDRESS_MASK;
	uint32_t handle = 1;

	while (handle < MAX_POOLS && pools[handle].size)
		handle++;
	if (!size)
		return -EINVAL;
	if (handle == MAX_POOLS || size >= POOL_SPACE - next_address)
		return -ENOMEM;

	pools[handle] = (struct pool) { next_address, size };
	space_map(next_address, memory + next_address, size,
		  !(create->flags & DRM_VGX_POOL_READ_ONLY));
	*create = (struct drm_vgx_pool_create) {
		size, create->flags, handle, next_address, next_address
	};
	next_address += size + VGX_PAGE_SIZE;
	used += size;
	return 0;
}

int space_close_pool(uint32_t handle)
{
	struct pool *pool = &pools[handle < MAX_POOLS ? handle : 0];

	if (!pool->size)
		return -ENOENT;
	space_unmap(pool->address, pool->size);
	madvise(memory + pool->address, pool->size, MADV_REMOVE);
	used -= pool->size;
	pool->size = 0;
	return 0;
}
