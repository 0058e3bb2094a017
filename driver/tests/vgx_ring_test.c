// SPDX-License-Identifier: GPL-2.0 OR MIT

#include <kunit/test.h>

#include "vgx_job.h"
#include "vgx_ring.h"

#define JOBS	(3 * VGX_RING_ENTRIES)

struct ring_test {
	struct vgx_ring ring;
	struct vgx_ring_memory memory;
	struct vgx_job *jobs[JOBS];
};

static const u32 starts[] = { 0, VGX_RING_ENTRIES - 1, S32_MAX - 2, U32_MAX - 2, U32_MAX };

static void start_name(const u32 *start, char *name)
{
	snprintf(name, KUNIT_PARAM_DESC_SIZE, "from %#x", *start);
}

KUNIT_ARRAY_PARAM(start, starts, start_name);

static int ring_test_init(struct kunit *test)
{
	struct ring_test *priv = kunit_kzalloc(test, sizeof(*priv), GFP_KERNEL);
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, priv);
	for (i = 0; i < JOBS; i++) {
		priv->jobs[i] = kunit_kzalloc(test, sizeof(struct vgx_job), GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, priv->jobs[i]);
	}

	priv->ring.memory = &priv->memory;
	priv->ring.head = *(const u32 *)test->param_value;
	priv->ring.tail = priv->ring.head;
	test->priv = priv;
	return 0;
}

static int push(struct ring_test *priv, unsigned int job)
{
	struct vgx_job_request request = { .seqno = cpu_to_le64(job) };

	return vgx_ring_push(&priv->ring, priv->jobs[job], &request);
}

static void jobs_keep_order_and_slots(struct kunit *test)
{
	struct ring_test *priv = test->priv;
	struct vgx_ring *ring = &priv->ring;
	u32 start = ring->head, pushed = 0, i;

	for (i = 0; i < JOBS; i++) {
		u32 slot = (start + i) % VGX_RING_ENTRIES;
		struct vgx_ring_entry *entry = &ring->memory->entries[slot];

		for (; pushed < min(i + 5, JOBS); pushed++)
			KUNIT_ASSERT_EQ(test, push(priv, pushed), 0);

		KUNIT_EXPECT_EQ(test, le64_to_cpu(entry->request.seqno), i);
		KUNIT_EXPECT_PTR_EQ(test, vgx_ring_oldest_entry(ring), entry);
		KUNIT_EXPECT_PTR_EQ(test, vgx_ring_oldest_job(ring), priv->jobs[i]);
		KUNIT_EXPECT_PTR_EQ(test, vgx_ring_pop(ring), priv->jobs[i]);
	}

	KUNIT_EXPECT_NULL(test, vgx_ring_pop(ring));
	KUNIT_EXPECT_EQ(test, ring->tail, start + JOBS);
}

static void full_ring_refuses(struct kunit *test)
{
	struct ring_test *priv = test->priv;
	unsigned int i;

	for (i = 0; i < VGX_RING_ENTRIES; i++)
		KUNIT_ASSERT_EQ(test, push(priv, i), 0);

	KUNIT_EXPECT_EQ(test, push(priv, i), -ENOSPC);
	KUNIT_EXPECT_PTR_EQ(test, vgx_ring_pop(&priv->ring), priv->jobs[0]);
	KUNIT_EXPECT_EQ(test, push(priv, i), 0);
}

static void device_tail_is_checked(struct kunit *test)
{
	struct ring_test *priv = test->priv;
	u32 start = priv->ring.head;
	int i;

	for (i = 0; i < 6; i++)
		KUNIT_ASSERT_EQ(test, push(priv, i), 0);

	for (i = 0; i <= 6; i++)
		KUNIT_EXPECT_EQ(test, vgx_ring_finished(&priv->ring, start + i), i);
	KUNIT_EXPECT_EQ(test, vgx_ring_finished(&priv->ring, start + 7), -EIO);
	KUNIT_EXPECT_EQ(test, vgx_ring_finished(&priv->ring, start - 1), -EIO);
	KUNIT_EXPECT_EQ(test, vgx_ring_finished(&priv->ring, start + 0x80000000), -EIO);
}

static void withdrawn_slots_are_used_again(struct kunit *test)
{
	struct ring_test *priv = test->priv;
	struct vgx_ring *ring = &priv->ring;
	unsigned int i;

	for (i = 0; i < VGX_RING_ENTRIES; i++)
		KUNIT_ASSERT_EQ(test, push(priv, i), 0);
	for (i = VGX_RING_ENTRIES - 1; i; i--)
		KUNIT_EXPECT_PTR_EQ(test, vgx_ring_withdraw(ring), priv->jobs[i]);

	KUNIT_ASSERT_EQ(test, push(priv, JOBS - 1), 0);
	KUNIT_EXPECT_PTR_EQ(test, vgx_ring_pop(ring), priv->jobs[0]);
	KUNIT_EXPECT_PTR_EQ(test, vgx_ring_pop(ring), priv->jobs[JOBS - 1]);
	KUNIT_EXPECT_NULL(test, vgx_ring_withdraw(ring));
}

static struct kunit_case vgx_ring_cases[] = {
	KUNIT_CASE_PARAM(jobs_keep_order_and_slots, start_gen_params),
	KUNIT_CASE_PARAM(full_ring_refuses, start_gen_params),
	KUNIT_CASE_PARAM(device_tail_is_checked, start_gen_params),
	KUNIT_CASE_PARAM(withdrawn_slots_are_used_again, start_gen_params),
	{}
};

static struct kunit_suite vgx_ring_suite = {
	.name = "vgx_ring",
	.init = ring_test_init,
	.test_cases = vgx_ring_cases,
};

kunit_test_suite(vgx_ring_suite);
