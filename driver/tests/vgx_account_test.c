// SPDX-License-Identifier: GPL-2.0 OR MIT

#include <linux/mm_types.h>
#include <linux/sched/user.h>

#include "vgx_test.h"

static void users_have_separate_accounts(struct kunit *test)
{
	struct vgx_test *priv = test->priv;
	kuid_t uid = priv->account->uid;
	struct vgx_account *same = vgx_account_find(uid);
	struct vgx_account *other = vgx_account_find(KUIDT_INIT(__kuid_val(uid) + 1));

	KUNIT_ASSERT_PTR_EQ(test, same, priv->account);
	KUNIT_ASSERT_NOT_NULL(test, other);

	vgx_test_leave_room(test, 0);
	KUNIT_EXPECT_EQ(test, vgx_account_charge(same, 1), -ENOMEM);
	KUNIT_EXPECT_EQ(test, vgx_account_charge(other, 1), 0);

	vgx_account_uncharge(other, 1);
	vgx_account_put(other);
	vgx_account_put(same);
}

static void limit_is_exact(struct kunit *test)
{
	struct vgx_test *priv = test->priv;

	vgx_test_leave_room(test, 100);
	KUNIT_EXPECT_EQ(test, vgx_account_charge(priv->account, 101), -ENOMEM);
	KUNIT_EXPECT_EQ(test, vgx_account_charge(priv->account, 60), 0);
	KUNIT_EXPECT_EQ(test, vgx_account_charge(priv->account, 41), -ENOMEM);
	KUNIT_EXPECT_EQ(test, vgx_account_charge(priv->account, 40), 0);
	KUNIT_EXPECT_EQ(test, vgx_test_charged(test), vgx_account_limit());
	vgx_account_uncharge(priv->account, 100);
}

static void charge_does_not_wrap(struct kunit *test)
{
	struct vgx_test *priv = test->priv;

	vgx_test_leave_room(test, 100);
	KUNIT_EXPECT_EQ(test, vgx_account_charge(priv->account, U64_MAX), -ENOMEM);
	KUNIT_EXPECT_EQ(test, vgx_account_charge(priv->account, S64_MAX), -ENOMEM);
}

static void fallback_is_used_last_and_has_a_limit(struct kunit *test)
{
	const enum vgx_purse spare = VGX_PURSE_RANGE_TABLES;
	struct vgx_test *priv = test->priv;
	struct vgx_account *account = priv->account;
	struct vgx_charge fits, over, more;

	vgx_test_leave_room(test, 100);
	KUNIT_ASSERT_EQ(test, vgx_charge_init(&fits, account, 100, spare), 0);
	KUNIT_EXPECT_EQ(test, vgx_test_charged(test), vgx_account_limit());

	KUNIT_ASSERT_EQ(test, vgx_charge_init(&more, account, 1, VGX_PURSE_QUOTA), -ENOMEM);
	KUNIT_ASSERT_EQ(test, vgx_charge_init(&over, account, SZ_8M, spare), 0);
	KUNIT_ASSERT_EQ(test, vgx_charge_init(&more, account, 1, spare), -ENOMEM);
	KUNIT_ASSERT_EQ(test, vgx_charge_init(&more, account, 1, VGX_PURSE_RANGES), 0);

	vgx_charge_fini(&more);
	vgx_charge_fini(&over);
	KUNIT_EXPECT_EQ(test, vgx_test_charged(test), vgx_account_limit());
	vgx_charge_fini(&fits);
	KUNIT_EXPECT_EQ(test, vgx_test_charged(test), vgx_account_limit() - 100);
}

/* Only their counters are used, and the test keeps the first reference. */
static struct mm_struct *fake_mm(struct kunit *test)
{
	struct mm_struct *mm = kunit_kzalloc(test, sizeof(*mm), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, mm);
	atomic_set(&mm->mm_count, 1);
	return mm;
}

static struct user_struct *fake_user(struct kunit *test)
{
	struct user_struct *user = kunit_kzalloc(test, sizeof(*user), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, user);
	refcount_set(&user->__count, 1);
	return user;
}

static void memlock_is_shared_by_processes(struct kunit *test)
{
	struct mm_struct *parent = fake_mm(test), *child = fake_mm(test);
	struct user_struct *user = fake_user(test);
	struct vgx_memlock first, second;

	KUNIT_ASSERT_EQ(test, vgx_memlock_charge(&first, user, parent, 7, 10), 0);
	KUNIT_ASSERT_EQ(test, vgx_memlock_charge(&second, user, child, 4, 10), -ENOMEM);
	KUNIT_ASSERT_EQ(test, vgx_memlock_charge(&second, user, child, ULONG_MAX, 10), -ENOMEM);
	KUNIT_ASSERT_EQ(test, vgx_memlock_charge(&second, user, child, 3, 10), 0);

	KUNIT_EXPECT_EQ(test, atomic_long_read(&user->locked_vm), 10);
	KUNIT_EXPECT_EQ(test, atomic64_read(&parent->pinned_vm), 7);
	KUNIT_EXPECT_EQ(test, atomic64_read(&child->pinned_vm), 3);

	vgx_memlock_uncharge(&first);
	vgx_memlock_uncharge(&second);
	KUNIT_EXPECT_EQ(test, atomic_long_read(&user->locked_vm), 0);
	KUNIT_EXPECT_EQ(test, atomic64_read(&parent->pinned_vm), 0);
	KUNIT_EXPECT_EQ(test, refcount_read(&user->__count), 1);
	KUNIT_EXPECT_EQ(test, atomic_read(&child->mm_count), 1);
}

static void exempt_pins_still_show(struct kunit *test)
{
	struct mm_struct *mm = fake_mm(test);
	struct vgx_memlock memlock;

	KUNIT_ASSERT_EQ(test, vgx_memlock_charge(&memlock, NULL, mm, 50, 10), 0);
	KUNIT_EXPECT_EQ(test, atomic64_read(&mm->pinned_vm), 50);
	vgx_memlock_uncharge(&memlock);
	KUNIT_EXPECT_EQ(test, atomic64_read(&mm->pinned_vm), 0);
}

static struct kunit_case vgx_account_cases[] = {
	KUNIT_CASE(users_have_separate_accounts),
	KUNIT_CASE(limit_is_exact),
	KUNIT_CASE(charge_does_not_wrap),
	KUNIT_CASE(fallback_is_used_last_and_has_a_limit),
	KUNIT_CASE(memlock_is_shared_by_processes),
	KUNIT_CASE(exempt_pins_still_show),
	{}
};

static struct kunit_suite vgx_account_suite = {
	.name = "vgx_account",
	.init = vgx_test_init,
	.test_cases = vgx_account_cases,
};

kunit_test_suite(vgx_account_suite);
