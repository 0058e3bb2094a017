/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_TEST_H
#define VGX_TEST_H

#include <kunit/test.h>

#include "vgx_account.h"
#include "vgx_dma.h"

/**
 * struct vgx_test - What page tables need, on a device that does not exist
 * @set: DMA mappings, whose bus addresses are physical.
 * @account: An empty account.
 */
struct vgx_test {
	struct vgx_dma_set set;
	struct vgx_account *account;
};

int vgx_test_init(struct kunit *test);
u64 vgx_test_charged(struct kunit *test);
void vgx_test_leave_room(struct kunit *test, u64 bytes);
struct sg_table *vgx_test_sgt(struct kunit *test, const u64 segments[][2], unsigned int count);
u64 vgx_test_walk(struct kunit *test, dma_addr_t root, u64 address);

#endif
