/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_SHARE_H
#define VGX_SHARE_H

#include <linux/rbtree.h>
#include <linux/time64.h>

/* How far a share may get ahead of the others before it has to give way. */
#define VGX_SHARE_LEAD_NS	(5 * NSEC_PER_MSEC)
/* How far behind them it can fall by being idle: enough for a small frame. */
#define VGX_SHARE_CREDIT_NS	(20 * NSEC_PER_MSEC)

/**
 * struct vgx_share - One competitor for device time
 * @node: In its group, while it has work.
 * @used: The time that it has had, on the group's scale.
 */
struct vgx_share {
	struct rb_node node;
	s64 used;
};

/**
 * struct vgx_share_group - Competitors with equal rights. All zero is empty.
 * @tree: Those that have work, by the time that they have had.
 * @floor: The least of those times. It never falls.
 */
struct vgx_share_group {
	struct rb_root_cached tree;
	s64 floor;
};

void vgx_share_init(struct vgx_share *share, const struct vgx_share_group *group);
void vgx_share_join(struct vgx_share *share, struct vgx_share_group *group);
void vgx_share_leave(struct vgx_share *share, struct vgx_share_group *group);
void vgx_share_charge(struct vgx_share *share, struct vgx_share_group *group, s64 ns);
bool vgx_share_is_ahead(const struct vgx_share *share, const struct vgx_share_group *group);

static inline struct vgx_share *vgx_share_first(const struct vgx_share_group *group)
{
	return rb_entry_safe(rb_first_cached(&group->tree), struct vgx_share, node);
}

/* The share that has had the next least time, or NULL. */
static inline struct vgx_share *vgx_share_next(const struct vgx_share *share)
{
	return rb_entry_safe(rb_next(&share->node), struct vgx_share, node);
}

#endif
