// SPDX-License-Identifier: MIT
/* Copies of blocks by the CPU. */
#include <errno.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "device/block.h"

static void copy_rows(const struct vgl_block *block, uint8_t *dst, size_t dst_stride,
		      const uint8_t *src, size_t src_stride)
{
	for (size_t row = 0; row < block->rows; row++)
		vgl_copy(dst + row * dst_stride, src + row * src_stride, block->row_size);
}

void vgl_block_copy_in(const struct vgl_block *block, uint8_t *dst, uint64_t stride,
		       uint64_t *copied)
{
	uint64_t size = block->rows ? (block->rows - 1) * stride + block->row_size : 0;

	if (stride == block->stride)
		vgl_copy(dst, block->client, size);
	else
		copy_rows(block, dst, stride, block->client, block->stride);
	if (block->counted)
		*copied += size;
}

void vgl_block_copy_out(const struct vgl_block *block, const uint8_t *src, uint64_t *copied)
{
	copy_rows(block, block->client, block->stride, src,
		  vgl_copy_stride(block->stride, block->row_size));
	*copied += block->rows * block->row_size;
}

void vgl_block_moved(struct vgl_block *block, uint64_t address, uint64_t stride)
{
	block->client = NULL;
	block->address = address;
	block->stride = stride;
}

/* The kernel reads the signal set before it finds that there is no such operation. */
static bool is_readable(uintptr_t page)
{
	const size_t set_size = sizeof(uint64_t);

	return syscall(SYS_rt_sigprocmask, -1, page + set_size, NULL, set_size) && errno != EFAULT;
}

bool vgl_block_is_mapped(const struct vgl_block *block)
{
	uintptr_t page = (uintptr_t)block->client / VGL_PAGE_SIZE * VGL_PAGE_SIZE;
	uintptr_t end = (uintptr_t)block->client + vgl_block_extent(block);

	if (!madvise((void *)page, end - page, MADV_POPULATE_READ))
		return true;
	/* That also refuses the mappings of devices, pools among them. */
	while (page < end && is_readable(page))
		page += VGL_PAGE_SIZE;
	return page >= end;
}
