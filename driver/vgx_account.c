// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Accounting
 *
 * Nothing that the device can see is reclaimable, and the OOM killer cannot
 * tell whose it is. So pools, ranges, page tables, contexts and queued jobs are
 * all charged to an account of the user who opened the file, which is limited
 * even where no memory cgroup is.
 *
 * Drawing must go on when that quota is used up, and a draw may lend memory. So
 * ranges and their page tables can fall back on purses that nothing else may
 * touch. A range is the process's own memory, and comes back when the call ends.
 * Its tables are the kernel's and last as long as the file, so their purse is small.
 *
 * Long-term pins are also charged to RLIMIT_MEMLOCK. That count is kept per
 * user, as io_uring keeps it, since fork() would multiply one kept per process.
 */

#include <kunit/visibility.h>
#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/mutex.h>
#include <linux/sched/mm.h>
#include <linux/sched/user.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "vgx_account.h"

static unsigned int user_memory_mb;
module_param(user_memory_mb, uint, 0644);
MODULE_PARM_DESC(user_memory_mb, "Most memory that one user may hold, in MiB (0 = half of RAM)");

/* Guards vgx_accounts, and the last reference of each account in it. */
static DEFINE_MUTEX(vgx_accounts_lock);
static LIST_HEAD(vgx_accounts);

/* Returns a reference to the account of @uid, or NULL if there is no memory. */
struct vgx_account *vgx_account_find(kuid_t uid)
{
	struct vgx_account *account;

	guard(mutex)(&vgx_accounts_lock);

	list_for_each_entry(account, &vgx_accounts, link)
		if (uid_eq(account->uid, uid))
			return vgx_account_get(account);

	account = kzalloc(sizeof(*account), GFP_KERNEL);
	if (!account)
		return NULL;

	kref_init(&account->ref);
	account->uid = uid;
	list_add(&account->link, &vgx_accounts);
	return account;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_account_find);

static void vgx_account_release(struct kref *ref)
{
	struct vgx_account *account = container_of(ref, struct vgx_account, ref);
	unsigned int purse;

	for (purse = 0; purse < VGX_PURSES; purse++)
		WARN_ON(atomic64_read(&account->bytes[purse]));
	list_del(&account->link);
	kfree(account);
}

void vgx_account_put(struct vgx_account *account)
{
	guard(mutex)(&vgx_accounts_lock);
	kref_put(&account->ref, vgx_account_release);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_account_put);

u64 vgx_account_limit(void)
{
	u64 mb = READ_ONCE(user_memory_mb);

	return mb ? mb * SZ_1M : (u64)(totalram_pages() / 2) << PAGE_SHIFT;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_account_limit);

static u64 vgx_purse_limit(enum vgx_purse purse)
{
	switch (purse) {
	case VGX_PURSE_RANGES:
		return (u64)(totalram_pages() / 4) << PAGE_SHIFT;
	case VGX_PURSE_RANGE_TABLES:
		return VGX_SPARE_TABLE_BYTES;
	default:
		return vgx_account_limit();
	}
}

static int vgx_purse_charge(struct vgx_account *account, enum vgx_purse purse, u64 bytes)
{
	s64 old = atomic64_read(&account->bytes[purse]);
	u64 limit = vgx_purse_limit(purse);

	do {
		if (bytes > limit || old > limit - bytes)
			return -ENOMEM;
	} while (!atomic64_try_cmpxchg(&account->bytes[purse], &old, old + bytes));

	return 0;
}

int vgx_account_charge(struct vgx_account *account, u64 bytes)
{
	return vgx_purse_charge(account, VGX_PURSE_QUOTA, bytes);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_account_charge);

/* Charges the quota, or if that has no room, @fallback. @account must outlive the charge. */
int vgx_charge_init(struct vgx_charge *charge, struct vgx_account *account, u64 bytes,
		    enum vgx_purse fallback)
{
	enum vgx_purse purse = VGX_PURSE_QUOTA;

	if (vgx_purse_charge(account, purse, bytes)) {
		purse = fallback;
		if (vgx_purse_charge(account, purse, bytes))
			return -ENOMEM;
	}

	*charge = (struct vgx_charge){ .purse = &account->bytes[purse], .bytes = bytes };
	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_charge_init);

/**
 * vgx_memlock_charge() - Charge for long-term pins
 * @memlock: Records the charge, which may outlive the process.
 * @user: The user to charge, or NULL for a caller that has no limit.
 * @mm: The address space that the pages come from.
 * @pages: How many there are.
 * @limit: Most pages that @user may have locked.
 *
 * Return: Zero, or -ENOMEM past the limit.
 */
int vgx_memlock_charge(struct vgx_memlock *memlock, struct user_struct *user, struct mm_struct *mm,
		       unsigned long pages, unsigned long limit)
{
	if (user) {
		long old = atomic_long_read(&user->locked_vm);

		do {
			if (pages > limit || old > limit - pages)
				return -ENOMEM;
		} while (!atomic_long_try_cmpxchg(&user->locked_vm, &old, old + pages));
		get_uid(user);
	}

	mmgrab(mm);
	atomic64_add(pages, &mm->pinned_vm);
	*memlock = (struct vgx_memlock){ .user = user, .mm = mm, .pages = pages };
	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_memlock_charge);

void vgx_memlock_uncharge(struct vgx_memlock *memlock)
{
	atomic64_sub(memlock->pages, &memlock->mm->pinned_vm);
	mmdrop(memlock->mm);

	if (memlock->user) {
		atomic_long_sub(memlock->pages, &memlock->user->locked_vm);
		free_uid(memlock->user);
	}
}
EXPORT_SYMBOL_IF_KUNIT(vgx_memlock_uncharge);
