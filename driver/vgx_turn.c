// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Turns
 *
 * Clients share the device's time equally, and the contexts of a client share
 * that client's, so more contexts gain a client nothing. This file says whose
 * job is next and whose turn is over. The queue supplies the lock.
 */

#include <kunit/visibility.h>

#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_job.h"
#include "vgx_turn.h"

void vgx_turns_add(struct vgx_turns *turns, struct vgx_job *job)
{
	struct vgx_ctx *ctx = job->ctx;
	struct vgx_client *client = ctx->client;

	list_add_tail(&job->turn_link, &ctx->waiting);
	turns->waiting++;
	if (ctx->runnable++)
		return;

	if (!vgx_share_first(&client->ctx_shares))
		vgx_share_join(&client->share, &turns->clients);
	vgx_share_join(&ctx->share, &client->ctx_shares);
	turns->contexts++;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_turns_add);

/*
 * The next job for the ring, or NULL. Only contexts that have a job on the ring
 * are passed over, so the search is short.
 */
struct vgx_job *vgx_turns_take(struct vgx_turns *turns)
{
	struct vgx_share *outer, *inner;

	for (outer = vgx_share_first(&turns->clients); outer; outer = vgx_share_next(outer)) {
		struct vgx_client *client = container_of(outer, struct vgx_client, share);

		for (inner = vgx_share_first(&client->ctx_shares); inner;
		     inner = vgx_share_next(inner)) {
			struct vgx_ctx *ctx = container_of(inner, struct vgx_ctx, share);
			struct vgx_job *job;

			job = list_first_entry_or_null(&ctx->waiting, struct vgx_job, turn_link);
			if (job && !ctx->yielding) {
				list_del(&job->turn_link);
				turns->waiting--;
				return job;
			}
		}
	}

	return NULL;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_turns_take);

/* For a job that leaves the ring unfinished. A context's jobs come back newest first. */
void vgx_turns_put_back(struct vgx_turns *turns, struct vgx_job *job)
{
	list_add(&job->turn_link, &job->ctx->waiting);
	turns->waiting++;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_turns_put_back);

/* For a job that was taken, and has ended. */
void vgx_turns_remove(struct vgx_turns *turns, struct vgx_job *job)
{
	struct vgx_ctx *ctx = job->ctx;
	struct vgx_client *client = ctx->client;

	if (--ctx->runnable)
		return;

	turns->contexts--;
	vgx_share_leave(&ctx->share, &client->ctx_shares);
	if (!vgx_share_first(&client->ctx_shares))
		vgx_share_leave(&client->share, &turns->clients);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_turns_remove);

/* This and the next are for a context that has a job on the ring. */
void vgx_turns_charge(struct vgx_turns *turns, struct vgx_ctx *ctx, s64 ns)
{
	vgx_share_charge(&ctx->share, &ctx->client->ctx_shares, ns);
	vgx_share_charge(&ctx->client->share, &turns->clients, ns);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_turns_charge);

bool vgx_turn_is_over(const struct vgx_turns *turns, const struct vgx_ctx *ctx)
{
	return vgx_share_is_ahead(&ctx->client->share, &turns->clients) ||
	       vgx_share_is_ahead(&ctx->share, &ctx->client->ctx_shares);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_turn_is_over);
