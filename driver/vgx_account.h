/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_ACCOUNT_H
#define VGX_ACCOUNT_H

#include <linux/atomic.h>
#include <linux/kref.h>
#include <linux/list.h>
#include <linux/sizes.h>
#include <linux/uidgid.h>

struct mm_struct;
struct user_struct;

/* Page tables for 4 GiB of the window. The largest job needs less than half of them. */
#define VGX_SPARE_TABLE_BYTES	SZ_8M

/**
 * enum vgx_purse - What memory is counted against
 * @VGX_PURSE_QUOTA: user_memory_mb.
 * @VGX_PURSE_RANGES: For ranges that do not fit in the quota.
 * @VGX_PURSE_RANGE_TABLES: Likewise, for their page tables.
 * @VGX_PURSES: How many there are.
 */
enum vgx_purse {
	VGX_PURSE_QUOTA,
	VGX_PURSE_RANGES,
	VGX_PURSE_RANGE_TABLES,
	VGX_PURSES,
};

/**
 * struct vgx_account - The memory that one user holds through any vgx device
 * @ref: Held by the user's clients and pools.
 * @link: In the list of accounts.
 * @uid: The user.
 * @bytes: What is charged to each purse.
 */
struct vgx_account {
	struct kref ref;
	struct list_head link;
	kuid_t uid;
	atomic64_t bytes[VGX_PURSES];
};

/**
 * struct vgx_charge - A charge that remembers its purse
 * @purse: One of an account's counts.
 * @bytes: What was added to it.
 */
struct vgx_charge {
	atomic64_t *purse;
	u64 bytes;
};

/**
 * struct vgx_memlock - A charge for long-term pins
 * @user: Whose RLIMIT_MEMLOCK was charged, or NULL with CAP_IPC_LOCK.
 * @mm: Whose VmPin was raised.
 * @pages: By how much.
 */
struct vgx_memlock {
	struct user_struct *user;
	struct mm_struct *mm;
	unsigned long pages;
};

struct vgx_account *vgx_account_find(kuid_t uid);
void vgx_account_put(struct vgx_account *account);
u64 vgx_account_limit(void);
int vgx_account_charge(struct vgx_account *account, u64 bytes);

static inline struct vgx_account *vgx_account_get(struct vgx_account *account)
{
	kref_get(&account->ref);
	return account;
}

static inline void vgx_account_uncharge(struct vgx_account *account, u64 bytes)
{
	atomic64_sub(bytes, &account->bytes[VGX_PURSE_QUOTA]);
}

static inline u64 vgx_account_used(struct vgx_account *account)
{
	return atomic64_read(&account->bytes[VGX_PURSE_QUOTA]);
}

int vgx_charge_init(struct vgx_charge *charge, struct vgx_account *account, u64 bytes,
		    enum vgx_purse fallback);

static inline void vgx_charge_fini(struct vgx_charge *charge)
{
	atomic64_sub(charge->bytes, charge->purse);
}

int vgx_memlock_charge(struct vgx_memlock *memlock, struct user_struct *user, struct mm_struct *mm,
		       unsigned long pages, unsigned long limit);
void vgx_memlock_uncharge(struct vgx_memlock *memlock);

#endif
