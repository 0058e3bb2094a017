/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_TURN_H
#define VGX_TURN_H

#include "vgx_share.h"

struct vgx_ctx;
struct vgx_job;

/**
 * struct vgx_turns - The jobs of a device whose dependencies are met
 * @clients: The clients that have any.
 * @contexts: How many contexts have any.
 * @waiting: How many of the jobs are not on the ring.
 */
struct vgx_turns {
	struct vgx_share_group clients;
	unsigned int contexts;
	unsigned int waiting;
};

static inline bool vgx_turns_contended(const struct vgx_turns *turns)
{
	return turns->contexts > 1;
}

void vgx_turns_add(struct vgx_turns *turns, struct vgx_job *job);
struct vgx_job *vgx_turns_take(struct vgx_turns *turns);
void vgx_turns_put_back(struct vgx_turns *turns, struct vgx_job *job);
void vgx_turns_remove(struct vgx_turns *turns, struct vgx_job *job);
void vgx_turns_charge(struct vgx_turns *turns, struct vgx_ctx *ctx, s64 ns);
bool vgx_turn_is_over(const struct vgx_turns *turns, const struct vgx_ctx *ctx);

#endif
