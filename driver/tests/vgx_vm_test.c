// SPDX-License-Identifier: GPL-2.0 OR MIT

#include <linux/prandom.h>

#include "vgx_limits.h"
#include "vgx_test.h"
#include "vgx_vm.h"

#define BUS	0x4200000000ULL

static const u64 memory[][2] = { { BUS, SZ_2G } };

static void vm_free(void *data)
{
	struct drm_mm_node *node, *next;
	struct vgx_vm *vm = data;

	drm_mm_for_each_node_safe(node, next, &vm->mm)
		drm_mm_remove_node(node);
	vgx_vm_put(vm);
}

/* Also makes @count extents, which have to outlive it. */
static struct vgx_vm *vm_new(struct kunit *test, struct vgx_extent **extents, unsigned int count,
			     u64 size)
{
	struct sg_table *sgt = vgx_test_sgt(test, memory, 1);
	struct vgx_test *priv = test->priv;
	struct vgx_vm *vm;

	*extents = kunit_kcalloc(test, count, sizeof(**extents), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, *extents);
	while (count--)
		(*extents)[count] = (struct vgx_extent){ .sgt = sgt, .size = size };

	vm = vgx_vm_new(&priv->set, priv->account);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, vm);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, vm_free, vm), 0);
	return vm;
}

static void vm_remove(struct vgx_vm *vm, struct vgx_extent *extent)
{
	vgx_vm_unmap(vm, extent);
	vgx_vm_free_addresses(vm, extent);
}

static void lowest_hole_is_used(struct kunit *test)
{
	struct vgx_extent *extents;
	struct vgx_vm *vm = vm_new(test, &extents, 4, 2 * PAGE_SIZE);

	KUNIT_ASSERT_EQ(test, vgx_vm_map(vm, &extents[0]), 0);
	KUNIT_ASSERT_EQ(test, vgx_vm_map(vm, &extents[1]), 0);
	KUNIT_EXPECT_EQ(test, extents[0].node.start, SZ_4G);
	KUNIT_EXPECT_EQ(test, extents[1].node.start, SZ_4G + 3 * PAGE_SIZE);

	vm_remove(vm, &extents[0]);
	extents[2].size = 3 * PAGE_SIZE;
	KUNIT_ASSERT_EQ(test, vgx_vm_map(vm, &extents[2]), 0);
	KUNIT_ASSERT_EQ(test, vgx_vm_map(vm, &extents[3]), 0);
	KUNIT_EXPECT_EQ(test, extents[2].node.start, SZ_4G + 6 * PAGE_SIZE);
	KUNIT_EXPECT_EQ(test, extents[3].node.start, SZ_4G);
}

static void random_pools_stay_apart(struct kunit *test)
{
	struct vgx_extent *extents, *extent;
	struct vgx_vm *vm = vm_new(test, &extents, 32, 0);
	dma_addr_t root = vm->pgtable.root;
	struct rnd_state random;
	unsigned int i;

	prandom_seed_state(&random, 1);
	for (i = 0; i < 500; i++) {
		extent = &extents[prandom_u32_state(&random) % 32];
		if (extent->size)
			vm_remove(vm, extent);
		extent->size = (1 + prandom_u32_state(&random) % 700) * PAGE_SIZE;
		KUNIT_ASSERT_EQ(test, vgx_vm_map(vm, extent), 0);
	}

	for (extent = extents; extent < extents + 32; extent++) {
		u64 start = extent->node.start, offset;

		for (offset = 0; offset < extent->size; offset += SZ_4K)
			KUNIT_ASSERT_EQ(test, vgx_test_walk(test, root, start + offset),
					(BUS + offset) | VGX_PTE_VALID);
		KUNIT_EXPECT_EQ(test, vgx_test_walk(test, root, start - SZ_4K), 0);
		KUNIT_EXPECT_EQ(test, vgx_test_walk(test, root, start + extent->size), 0);
	}
}

static void pools_stay_out_of_the_window(struct kunit *test)
{
	struct vgx_extent *extents;
	struct vgx_vm *vm = vm_new(test, &extents, 3, PAGE_SIZE);

	extents[0].node.start = VGX_POOLS_START;
	extents[0].node.size = VGX_WINDOW_START - VGX_POOLS_START - 3 * PAGE_SIZE;
	KUNIT_ASSERT_EQ(test, drm_mm_reserve_node(&vm->mm, &extents[0].node), 0);

	KUNIT_EXPECT_EQ(test, vgx_vm_map(vm, &extents[1]), 0);
	KUNIT_EXPECT_EQ(test, vgx_vm_map(vm, &extents[2]), -ENOSPC);
}

static void ranges_may_touch_but_not_overlap(struct kunit *test)
{
	struct vgx_extent *extents;
	struct vgx_vm *vm = vm_new(test, &extents, 4, 2 * PAGE_SIZE);
	u64 address = VGX_WINDOW_START + 2 * PAGE_SIZE;

	KUNIT_ASSERT_EQ(test, vgx_vm_map_at(vm, &extents[0], address), 0);
	KUNIT_EXPECT_EQ(test, vgx_vm_map_at(vm, &extents[1], address - PAGE_SIZE), -EBUSY);
	KUNIT_EXPECT_EQ(test, vgx_vm_map_at(vm, &extents[1], address + PAGE_SIZE), -EBUSY);
	KUNIT_EXPECT_EQ(test, vgx_vm_map_at(vm, &extents[1], address - 2 * PAGE_SIZE), 0);
	KUNIT_EXPECT_EQ(test, vgx_vm_map_at(vm, &extents[2], VGX_ADDRESS_END - 2 * PAGE_SIZE), 0);

	vgx_vm_unmap(vm, &extents[0]);
	KUNIT_EXPECT_EQ(test, vgx_vm_map_at(vm, &extents[3], address), -EBUSY);
	vgx_vm_free_addresses(vm, &extents[0]);
	KUNIT_EXPECT_EQ(test, vgx_vm_map_at(vm, &extents[3], address), 0);
}

static void failure_frees_the_addresses(struct kunit *test)
{
	struct vgx_extent *extents;
	struct vgx_vm *vm = vm_new(test, &extents, 2, PAGE_SIZE);
	struct vgx_charge spare;
	int ret;

	vgx_test_leave_room(test, 0);
	KUNIT_EXPECT_EQ(test, vgx_vm_map(vm, &extents[0]), -ENOMEM);

	ret = vgx_charge_init(&spare, vm->pgtable.account, VGX_SPARE_TABLE_BYTES,
			      VGX_PURSE_RANGE_TABLES);
	KUNIT_ASSERT_EQ(test, ret, 0);
	KUNIT_EXPECT_EQ(test, vgx_vm_map_at(vm, &extents[1], VGX_WINDOW_START), -ENOMEM);
	KUNIT_EXPECT_TRUE(test, drm_mm_clean(&vm->mm));
	vgx_charge_fini(&spare);
}

static void read_stays_inside_an_extent(struct kunit *test)
{
	char *page = kunit_kzalloc(test, PAGE_SIZE, GFP_KERNEL);
	struct vgx_extent *extent;
	struct vgx_vm *vm = vm_new(test, &extent, 1, PAGE_SIZE);
	u64 end = VGX_POOLS_START + PAGE_SIZE;
	char text[16];

	KUNIT_ASSERT_NOT_NULL(test, page);
	memcpy(page + PAGE_SIZE - 4, "last", 4);
	sg_set_buf(extent->sgt->sgl, page, PAGE_SIZE);
	extent->sgt->orig_nents = 1;
	KUNIT_ASSERT_EQ(test, vgx_vm_map(vm, extent), 0);

	KUNIT_EXPECT_EQ(test, vgx_vm_read(vm, end - 4, text, sizeof(text)), 4);
	KUNIT_EXPECT_MEMEQ(test, (char *)text, "last", 4);
	KUNIT_EXPECT_EQ(test, vgx_vm_read(vm, end, text, sizeof(text)), 0);
	KUNIT_EXPECT_EQ(test, vgx_vm_read(vm, 0, text, sizeof(text)), 0);
	KUNIT_EXPECT_EQ(test, vgx_vm_read(vm, U64_MAX, text, sizeof(text)), 0);

	extent->foreign = true;
	KUNIT_EXPECT_EQ(test, vgx_vm_read(vm, end - 4, text, sizeof(text)), 0);
}

static struct kunit_case vgx_vm_cases[] = {
	KUNIT_CASE(lowest_hole_is_used),
	KUNIT_CASE(random_pools_stay_apart),
	KUNIT_CASE(pools_stay_out_of_the_window),
	KUNIT_CASE(ranges_may_touch_but_not_overlap),
	KUNIT_CASE(failure_frees_the_addresses),
	KUNIT_CASE(read_stays_inside_an_extent),
	{}
};

static struct kunit_suite vgx_vm_suite = {
	.name = "vgx_vm",
	.init = vgx_test_init,
	.test_cases = vgx_vm_cases,
};

kunit_test_suite(vgx_vm_suite);
