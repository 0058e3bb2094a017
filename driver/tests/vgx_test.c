// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What the suites share. */

#include <kunit/device.h>
#include <linux/dma-direct.h>
#include <linux/module.h>

#include "vgx_compat.h"
#include "vgx_regs.h"
#include "vgx_test.h"

#define VGX_TEST_UID	0x76677800

static void vgx_test_exit(void *data)
{
	struct kunit *test = data;
	struct vgx_test *priv = test->priv;

	KUNIT_EXPECT_TRUE(test, list_empty(&priv->set.list));
	KUNIT_EXPECT_EQ(test, vgx_test_charged(test), 0);
	vgx_account_put(priv->account);
}

/* Every test must end with nothing mapped and nothing charged. */
int vgx_test_init(struct kunit *test)
{
	struct vgx_test *priv = kunit_kzalloc(test, sizeof(*priv), GFP_KERNEL);
	struct device *dev = kunit_device_register(test, "vgx-test");

	KUNIT_ASSERT_NOT_NULL(test, priv);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	KUNIT_ASSERT_EQ(test, dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64)), 0);

	vgx_dma_set_init(&priv->set, dev);
	priv->account = vgx_account_find(KUIDT_INIT(VGX_TEST_UID));
	KUNIT_ASSERT_NOT_NULL(test, priv->account);

	test->priv = priv;
	return kunit_add_action_or_reset(test, vgx_test_exit, test);
}

u64 vgx_test_charged(struct kunit *test)
{
	struct vgx_test *priv = test->priv;

	return vgx_account_used(priv->account);
}

struct vgx_test_charge {
	struct vgx_account *account;
	u64 bytes;
};

static void vgx_test_uncharge(void *data)
{
	struct vgx_test_charge *charge = data;

	vgx_account_uncharge(charge->account, charge->bytes);
}

/* Fills the account, until the test ends, so that @bytes more will fit. */
void vgx_test_leave_room(struct kunit *test, u64 bytes)
{
	struct vgx_test_charge *charge = kunit_kzalloc(test, sizeof(*charge), GFP_KERNEL);
	struct vgx_test *priv = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, charge);
	charge->account = priv->account;
	charge->bytes = vgx_account_limit() - vgx_test_charged(test) - bytes;
	KUNIT_ASSERT_EQ(test, vgx_account_charge(charge->account, charge->bytes), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, vgx_test_uncharge, charge), 0);
}

/* A table of made-up bus addresses and lengths, with no pages behind them. */
struct sg_table *vgx_test_sgt(struct kunit *test, const u64 segments[][2], unsigned int count)
{
	struct sg_table *sgt = kunit_kzalloc(test, sizeof(*sgt), GFP_KERNEL);
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, sgt);
	sgt->sgl = kunit_kcalloc(test, count, sizeof(*sgt->sgl), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, sgt->sgl);

	sg_init_table(sgt->sgl, count);
	sgt->nents = count;
	for (i = 0; i < count; i++) {
		sg_dma_address(&sgt->sgl[i]) = segments[i][0];
		sg_dma_len(&sgt->sgl[i]) = segments[i][1];
	}

	return sgt;
}

/* The entry that the device would find, by the rules of vgx_regs.h alone. */
u64 vgx_test_walk(struct kunit *test, dma_addr_t root, u64 address)
{
	struct vgx_test *priv = test->priv;
	u64 entry = root | VGX_PTE_VALID;
	int shift;

	for (shift = 30; shift >= 12 && entry; shift -= 9) {
		const __le64 *table;

		KUNIT_ASSERT_EQ(test, entry & ~VGX_PTE_ADDRESS_MASK, VGX_PTE_VALID);
		table = phys_to_virt(dma_to_phys(priv->set.dev, entry & VGX_PTE_ADDRESS_MASK));
		entry = le64_to_cpu(table[address >> shift & 511]);
	}

	return entry;
}

MODULE_DESCRIPTION("KUnit suites for the vgx driver");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
