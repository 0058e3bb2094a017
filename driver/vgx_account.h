/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_ACCOUNT_H
#define VGX_ACCOUNT_H

#include <linux/atomic.h>
#include <linux/kref.h>
#include <linux/list.h>
#include <linux/uidgid.h>

struct mm_struct;
struct user_struct;

/**
 * struct vgx_account - The memory that one user holds through any vgx device
 * @ref: Held by the user's clients and pools.
 * @link: In the list of accounts.
 * @uid: The user.
 * @bytes: What is charged.
 */
struct vgx_account {
	struct kref ref;
	struct list_head link;
	kuid_t uid;
	atomic64_t bytes;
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
	atomic64_sub(bytes, &account->bytes);
}

int vgx_memlock_charge(struct vgx_memlock *memlock, struct user_struct *user, struct mm_struct *mm,
		       unsigned long pages, unsigned long limit);
void vgx_memlock_uncharge(struct vgx_memlock *memlock);

#endif
