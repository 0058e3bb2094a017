// SPDX-License-Identifier: GPL-2.0 OR MIT

#include <linux/sizes.h>

#include "vgx_pgtable.h"
#include "vgx_test.h"

#define R	VGX_PTE_VALID
#define RW	(VGX_PTE_VALID | VGX_PTE_WRITE)

static const u64 one_page[][2] = { { 0xabcd000, SZ_4K } };
static const u64 eight_megs[][2] = { { 0x7700000000, SZ_8M } };

KUNIT_DEFINE_ACTION_WRAPPER(pgtable_fini, vgx_pgtable_fini, struct vgx_pgtable *);

static struct vgx_pgtable *pgtable_new(struct kunit *test)
{
	struct vgx_pgtable *pgtable = kunit_kzalloc(test, sizeof(*pgtable), GFP_KERNEL);
	struct vgx_test *priv = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, pgtable);
	KUNIT_ASSERT_EQ(test, vgx_pgtable_init(pgtable, &priv->set, priv->account), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, pgtable_fini, pgtable), 0);
	return pgtable;
}

static void expect_run(struct kunit *test, struct vgx_pgtable *pgtable, u64 address, u64 size,
		       u64 first_entry)
{
	u64 offset;

	for (offset = 0; offset < size; offset += SZ_4K)
		KUNIT_ASSERT_EQ_MSG(test, vgx_test_walk(test, pgtable->root, address + offset),
				    first_entry ? first_entry + offset : 0, "at %#llx",
				    address + offset);
}

static void first_and_last_page(struct kunit *test)
{
	struct sg_table *sgt = vgx_test_sgt(test, one_page, 1);
	struct vgx_pgtable *pgtable = pgtable_new(test);
	u64 last = 512ULL * SZ_1G - SZ_4K;

	KUNIT_ASSERT_EQ(test, vgx_pgtable_map(pgtable, 0, SZ_4K, sgt, false), 0);
	KUNIT_ASSERT_EQ(test, vgx_pgtable_map(pgtable, last, SZ_4K, sgt, true), 0);

	expect_run(test, pgtable, 0, SZ_4K, 0xabcd000 | R);
	expect_run(test, pgtable, SZ_4K, SZ_4M, 0);
	expect_run(test, pgtable, last - SZ_4M, SZ_4M, 0);
	expect_run(test, pgtable, last, SZ_4K, 0xabcd000 | RW);
	KUNIT_EXPECT_EQ(test, vgx_test_charged(test), 5 * PAGE_SIZE);
}

/* Segments end before, at and after the ends of tables of both lower levels. */
static void segments_cross_tables(struct kunit *test)
{
	static const u64 segments[][2] = {
		{ 0x5000, SZ_4K }, { 0xfffff000, SZ_8K }, { 0x123456789000, SZ_4M + SZ_4K },
		{ 0x1000, SZ_2M - SZ_4K }, { 0x9000, SZ_16K },
	};
	struct sg_table *sgt = vgx_test_sgt(test, segments, ARRAY_SIZE(segments));
	struct vgx_pgtable *pgtable = pgtable_new(test);
	u64 start = SZ_1G - SZ_2M - 3 * SZ_4K, address = start, size = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(segments); i++)
		size += segments[i][1];
	KUNIT_ASSERT_EQ(test, vgx_pgtable_map(pgtable, start, size, sgt, true), 0);

	expect_run(test, pgtable, start - SZ_4K, SZ_4K, 0);
	for (i = 0; i < ARRAY_SIZE(segments); address += segments[i++][1])
		expect_run(test, pgtable, address, segments[i][1], segments[i][0] | RW);
	expect_run(test, pgtable, address, SZ_4K, 0);
}

static void size_cuts_a_segment(struct kunit *test)
{
	struct sg_table *sgt = vgx_test_sgt(test, eight_megs, 1);
	struct vgx_pgtable *pgtable = pgtable_new(test);

	KUNIT_ASSERT_EQ(test, vgx_pgtable_map(pgtable, SZ_1G, SZ_8K, sgt, false), 0);
	expect_run(test, pgtable, SZ_1G, SZ_8K, 0x7700000000 | R);
	expect_run(test, pgtable, SZ_1G + SZ_8K, SZ_8M, 0);
}

static void unmap_spares_neighbours(struct kunit *test)
{
	struct sg_table *sgt = vgx_test_sgt(test, eight_megs, 1);
	struct vgx_pgtable *pgtable = pgtable_new(test);
	u64 start = SZ_1G - SZ_4M;

	KUNIT_ASSERT_EQ(test, vgx_pgtable_map(pgtable, start, SZ_8M, sgt, true), 0);
	vgx_pgtable_unmap(pgtable, start + SZ_4K, SZ_8M - SZ_8K);

	expect_run(test, pgtable, start, SZ_4K, 0x7700000000 | RW);
	expect_run(test, pgtable, start + SZ_4K, SZ_8M - SZ_8K, 0);
	expect_run(test, pgtable, start + SZ_8M - SZ_4K, SZ_4K, 0x77007ff000 | RW);
}

static void tables_are_reused(struct kunit *test)
{
	struct sg_table *sgt = vgx_test_sgt(test, eight_megs, 1);
	struct vgx_pgtable *pgtable = pgtable_new(test);

	KUNIT_ASSERT_EQ(test, vgx_pgtable_map(pgtable, 0, SZ_8M, sgt, true), 0);
	vgx_pgtable_unmap(pgtable, 0, SZ_8M);
	KUNIT_EXPECT_EQ(test, vgx_test_charged(test), 6 * PAGE_SIZE);

	vgx_test_leave_room(test, 0);
	KUNIT_ASSERT_EQ(test, vgx_pgtable_map(pgtable, 0, SZ_8M, sgt, false), 0);
	expect_run(test, pgtable, 0, SZ_8M, 0x7700000000 | R);
}

static void failure_maps_nothing(struct kunit *test)
{
	struct sg_table *sgt = vgx_test_sgt(test, eight_megs, 1);
	struct vgx_pgtable *pgtable = pgtable_new(test);

	vgx_test_leave_room(test, 4 * PAGE_SIZE);
	KUNIT_EXPECT_EQ(test, vgx_pgtable_map(pgtable, 0, SZ_8M, sgt, true), -ENOMEM);
	expect_run(test, pgtable, 0, SZ_8M, 0);
}

static void tables_outlive_the_binding(struct kunit *test)
{
	struct sg_table *sgt = vgx_test_sgt(test, one_page, 1);
	struct vgx_pgtable *pgtable = pgtable_new(test);
	struct vgx_test *priv = test->priv;

	KUNIT_ASSERT_EQ(test, vgx_pgtable_map(pgtable, 0, SZ_4K, sgt, true), 0);
	vgx_dma_set_revoke(&priv->set);

	KUNIT_EXPECT_TRUE(test, list_empty(&priv->set.list));
	KUNIT_EXPECT_EQ(test, vgx_pgtable_map(pgtable, SZ_1G, SZ_4K, sgt, true), -ENODEV);
	vgx_pgtable_unmap(pgtable, 0, SZ_4K);
	expect_run(test, pgtable, 0, SZ_4K, 0);
}

static struct kunit_case vgx_pgtable_cases[] = {
	KUNIT_CASE(first_and_last_page),
	KUNIT_CASE(segments_cross_tables),
	KUNIT_CASE(size_cuts_a_segment),
	KUNIT_CASE(unmap_spares_neighbours),
	KUNIT_CASE(tables_are_reused),
	KUNIT_CASE(failure_maps_nothing),
	KUNIT_CASE(tables_outlive_the_binding),
	{}
};

static struct kunit_suite vgx_pgtable_suite = {
	.name = "vgx_pgtable",
	.init = vgx_test_init,
	.test_cases = vgx_pgtable_cases,
};

kunit_test_suite(vgx_pgtable_suite);
