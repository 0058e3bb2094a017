// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Shares
 *
 * Whoever has had the least device time goes next. Idleness earns only a little
 * credit, so a program that draws a small frame now and then goes first, and one
 * that has slept for an hour cannot then take the device for an hour.
 *
 * The queue supplies the lock.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "vgx_share.h"

static bool vgx_share_less(struct rb_node *a, const struct rb_node *b)
{
	return rb_entry(a, struct vgx_share, node)->used <
	       rb_entry(b, struct vgx_share, node)->used;
}

/* A new share starts above the floor, or a stream of new ones would starve the rest. */
void vgx_share_init(struct vgx_share *share, const struct vgx_share_group *group)
{
	share->used = group->floor + VGX_SHARE_LEAD_NS;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_share_init);

void vgx_share_join(struct vgx_share *share, struct vgx_share_group *group)
{
	share->used = max(share->used, group->floor - VGX_SHARE_CREDIT_NS);
	rb_add_cached(&share->node, &group->tree, vgx_share_less);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_share_join);

void vgx_share_leave(struct vgx_share *share, struct vgx_share_group *group)
{
	rb_erase_cached(&share->node, &group->tree);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_share_leave);

/* For a share that has joined. @ns is negative to correct an estimate. */
void vgx_share_charge(struct vgx_share *share, struct vgx_share_group *group, s64 ns)
{
	vgx_share_leave(share, group);
	share->used += ns;
	vgx_share_join(share, group);
	group->floor = max(group->floor, vgx_share_first(group)->used);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_share_charge);

/* Whether a share that has joined should give way to another. */
bool vgx_share_is_ahead(const struct vgx_share *share, const struct vgx_share_group *group)
{
	return share->used - vgx_share_first(group)->used > VGX_SHARE_LEAD_NS;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_share_is_ahead);
