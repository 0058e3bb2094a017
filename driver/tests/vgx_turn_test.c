// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Turns and shares, on a make-believe device whose jobs take what time they are told. */

#include <kunit/test.h>

#include "vgx_client.h"
#include "vgx_ctx.h"
#include "vgx_job.h"
#include "vgx_turn.h"

#define MS	NSEC_PER_MSEC

static int turn_test_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct vgx_turns), GFP_KERNEL);
	return test->priv ? 0 : -ENOMEM;
}

static struct vgx_client *new_client(struct kunit *test)
{
	struct vgx_client *client = kunit_kzalloc(test, sizeof(*client), GFP_KERNEL);
	struct vgx_turns *turns = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, client);
	vgx_share_init(&client->share, &turns->clients);
	return client;
}

static struct vgx_ctx *new_ctx(struct kunit *test, struct vgx_client *client)
{
	struct vgx_ctx *ctx = kunit_kzalloc(test, sizeof(*ctx), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, ctx);
	ctx->client = client ?: new_client(test);
	INIT_LIST_HEAD(&ctx->waiting);
	vgx_share_init(&ctx->share, &ctx->client->ctx_shares);
	return ctx;
}

static struct vgx_job *add_job(struct kunit *test, struct vgx_ctx *ctx)
{
	struct vgx_job *job = kunit_kzalloc(test, sizeof(*job), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, job);
	job->ctx = ctx;
	vgx_turns_add(test->priv, job);
	return job;
}

/* Runs the next job for @ns, after which it yields. */
static struct vgx_job *take_turn(struct kunit *test, s64 ns)
{
	struct vgx_job *job = vgx_turns_take(test->priv);

	KUNIT_ASSERT_NOT_NULL(test, job);
	vgx_turns_charge(test->priv, job->ctx, ns);
	job->busy_ns += ns;
	vgx_turns_put_back(test->priv, job);
	return job;
}

static void take_turns(struct kunit *test, unsigned int count)
{
	while (count--)
		take_turn(test, 10 * MS);
}

static void more_contexts_gain_nothing(struct kunit *test)
{
	struct vgx_job *single = add_job(test, new_ctx(test, NULL)), *many[10];
	struct vgx_client *greedy = new_client(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(many); i++)
		many[i] = add_job(test, new_ctx(test, greedy));

	take_turns(test, 200);
	KUNIT_EXPECT_EQ(test, single->busy_ns, 1000 * MS);
	for (i = 0; i < ARRAY_SIZE(many); i++)
		KUNIT_EXPECT_EQ(test, many[i]->busy_ns, 100 * MS);
}

static void longer_turns_gain_nothing(struct kunit *test)
{
	struct vgx_job *slow = add_job(test, new_ctx(test, NULL));
	struct vgx_job *quick = add_job(test, new_ctx(test, NULL));
	unsigned int i;

	/* One in a hundred and one turns is the slow job's, which overruns by 99 ms. */
	for (i = 0; i < 1010; i++) {
		if (take_turn(test, MS) == slow) {
			vgx_turns_charge(test->priv, slow->ctx, 99 * MS);
			slow->busy_ns += 99 * MS;
		}
	}

	KUNIT_EXPECT_EQ(test, slow->busy_ns, 1000 * MS);
	KUNIT_EXPECT_EQ(test, quick->busy_ns, 1000 * MS);
}

static void sleeper_goes_first_but_briefly(struct kunit *test)
{
	struct vgx_ctx *sleeper = new_ctx(test, NULL);
	struct vgx_job *busy = add_job(test, new_ctx(test, NULL)), *woken;

	take_turns(test, 1000);
	KUNIT_EXPECT_FALSE(test, vgx_turns_contended(test->priv));
	KUNIT_EXPECT_FALSE(test, vgx_turn_is_over(test->priv, busy->ctx));

	woken = add_job(test, sleeper);
	KUNIT_EXPECT_TRUE(test, vgx_turns_contended(test->priv));
	KUNIT_EXPECT_TRUE(test, vgx_turn_is_over(test->priv, busy->ctx));

	while (take_turn(test, MS) == woken)
		;
	KUNIT_EXPECT_GE(test, woken->busy_ns, VGX_SHARE_CREDIT_NS);
	KUNIT_EXPECT_LE(test, woken->busy_ns, VGX_SHARE_CREDIT_NS + MS);
}

/* Two new clients are always waiting, and each leaves after one job. */
static void newcomers_starve_nobody(struct kunit *test)
{
	struct vgx_job *old = add_job(test, new_ctx(test, NULL));
	unsigned int i;

	take_turn(test, 10 * MS);
	add_job(test, new_ctx(test, NULL));
	add_job(test, new_ctx(test, NULL));

	for (i = 0; i < 100; i++) {
		struct vgx_job *job = vgx_turns_take(test->priv);

		vgx_turns_charge(test->priv, job->ctx, 10 * MS);
		if (job == old) {
			job->busy_ns += 10 * MS;
			vgx_turns_put_back(test->priv, job);
		} else {
			vgx_turns_remove(test->priv, job);
			add_job(test, new_ctx(test, NULL));
		}
	}

	KUNIT_EXPECT_GE(test, old->busy_ns, 100 * MS);
}

static void a_context_keeps_its_order(struct kunit *test)
{
	struct vgx_ctx *ctx = new_ctx(test, NULL);
	struct vgx_turns *turns = test->priv;
	struct vgx_job *jobs[3];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(jobs); i++)
		jobs[i] = add_job(test, ctx);

	KUNIT_ASSERT_PTR_EQ(test, vgx_turns_take(turns), jobs[0]);
	KUNIT_ASSERT_PTR_EQ(test, vgx_turns_take(turns), jobs[1]);
	vgx_turns_put_back(turns, jobs[1]);
	ctx->yielding = true;
	KUNIT_EXPECT_NULL(test, vgx_turns_take(turns));
	ctx->yielding = false;
	vgx_turns_put_back(turns, jobs[0]);

	for (i = 0; i < ARRAY_SIZE(jobs); i++) {
		KUNIT_ASSERT_PTR_EQ(test, vgx_turns_take(turns), jobs[i]);
		vgx_turns_remove(turns, jobs[i]);
	}

	KUNIT_EXPECT_NULL(test, vgx_share_first(&turns->clients));
	KUNIT_EXPECT_EQ(test, turns->contexts, 0);
	KUNIT_EXPECT_EQ(test, turns->waiting, 0);
}

static struct kunit_case vgx_turn_cases[] = {
	KUNIT_CASE(more_contexts_gain_nothing),
	KUNIT_CASE(longer_turns_gain_nothing),
	KUNIT_CASE(sleeper_goes_first_but_briefly),
	KUNIT_CASE(newcomers_starve_nobody),
	KUNIT_CASE(a_context_keeps_its_order),
	{}
};

static struct kunit_suite vgx_turn_suite = {
	.name = "vgx_turn",
	.init = turn_test_init,
	.test_cases = vgx_turn_cases,
};

kunit_test_suite(vgx_turn_suite);
