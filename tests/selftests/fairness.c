// SPDX-License-Identifier: MIT
/*
 * Long jobs give way, and lose nothing by it. A long job never ends by itself, so
 * a driver that waits for one is stuck until the harness ends the test.
 */
#include "lib/long_job.h"
#include "lib/two_clients.h"

#define MS		1000000ULL
#define NOWHERE		0x1230

TEST_F(clients, small_jobs_pass_long_ones)
{
	struct long_job running[4], queued[4];
	struct client busy[4];

	for (int i = 0; i < 4; i++) {
		client_open(&busy[i], 0);
		running[i] = long_job_start(&busy[i], NULL);
		queued[i] = long_job_submit(&busy[i], NULL, NULL);
		for (int j = 0; j < 20; j++)
			close(must(submit(&busy[i], NULL), "submit"));
	}

	for (int i = 0; i < 20; i++)
		ASSERT_TRUE(client_works(&self->a));

	for (int i = 0; i < 4; i++) {
		EXPECT_TRUE(fence_pending(running[i].fence));
		EXPECT_EQ(0, long_job_starts(&queued[i]));
		EXPECT_EQ(0, long_job_finish(&running[i]));
		EXPECT_EQ(0, long_job_finish(&queued[i]));
		EXPECT_EQ(1, long_job_starts(&running[i]));
		EXPECT_EQ(1, long_job_starts(&queued[i]));
		EXPECT_TRUE(client_works(&busy[i]));
		EXPECT_EQ(23, ctx_query(&busy[i]).jobs);
	}
}

TEST_F(clients, contexts_of_one_client_take_turns)
{
	struct long_job job = long_job_start(&self->a, NULL);

	ctx_new(&self->a);
	EXPECT_TRUE(client_works(&self->a));
	EXPECT_EQ(0, long_job_finish(&job));
}

/* Shared by context, the first client would get eight times the time of the second. */
TEST_F(clients, more_contexts_gain_nothing)
{
	struct long_job many[8], single = long_job_start(&self->b, NULL);
	uint64_t a, b;

	for (int i = 0; i < 8; i++) {
		ctx_new(&self->a);
		many[i] = long_job_start(&self->a, NULL);
	}

	a = engine_ns(&self->a);
	b = engine_ns(&self->b);
	WAIT_UNTIL(engine_ns(&self->a) > a + 1000 * MS);
	b = engine_ns(&self->b) - b;
	a = engine_ns(&self->a) - a;
	TH_LOG("eight contexts had %llu ms, and one had %llu", a / MS, b / MS);
	EXPECT_LT(a, 2 * b);
	EXPECT_LT(b, 2 * a);

	for (int i = 0; i < 8; i++)
		EXPECT_EQ(0, long_job_finish(&many[i]));
	EXPECT_EQ(0, long_job_finish(&single));
}

/* The first job is asked to yield once, and would then wait for as long as it had been alone. */
TEST_F(clients, time_alone_is_no_debt)
{
	struct long_job first = long_job_start(&self->a, NULL), second;
	uint64_t alone;

	sleep(2);
	second = long_job_start(&self->b, NULL);
	WAIT_UNTIL((alone = engine_ns(&self->a)));
	WAIT_UNTIL(engine_ns(&self->a) > alone || engine_ns(&self->b) > alone / 2);
	EXPECT_LT(alone, engine_ns(&self->a));

	EXPECT_EQ(0, long_job_finish(&first));
	EXPECT_EQ(0, long_job_finish(&second));
}

/* The newcomer has to wait for the job that is running, but not for those behind that. */
TEST_F(clients, without_yielding_turns_change_between_jobs)
{
	uint64_t yields = counter(0, "yields");
	struct long_job first, second;
	int small;

	file_set(debugfs(0, "inject_no_yield"), 1);
	first = long_job_start(&self->a, NULL);
	second = long_job_submit(&self->a, NULL, NULL);
	WAIT_UNTIL(counter(0, "pending") == 2);
	usleep(100000);

	small = submit(&self->b, NULL);
	WAIT_UNTIL(counter(0, "pending") == 3);
	EXPECT_TRUE(fence_pending(small));
	EXPECT_EQ(0, long_job_finish(&first));
	EXPECT_EQ(0, fence_wait(small));
	EXPECT_EQ(0, long_job_finish(&second));
	EXPECT_EQ(yields, counter(0, "yields"));

	file_set(PARAMETERS "/job_timeout_ms", 0);
	EXPECT_EQ(10000, get_param(&self->a, DRM_VGX_PARAM_JOB_TIMEOUT_MS));
}

TEST_F(clients, lone_context_is_left_alone)
{
	uint64_t yields = counter(0, "yields");
	struct long_job job = long_job_start(&self->a, NULL);

	for (int i = 0; i < 15; i++)
		close(must(submit(&self->a, NULL), "submit"));
	WAIT_UNTIL(counter(0, "pending") == 16);
	usleep(100000);

	EXPECT_EQ(0, long_job_finish(&job));
	EXPECT_EQ(yields, counter(0, "yields"));
}

/* Each step shifts a row of words along, which shows one that is lost, late or run twice. */
TEST_F(clients, preempted_jobs_run_once_and_in_order)
{
	enum { JOBS = 20, STEPS = 4, WORDS = JOBS * STEPS, ROW = WORDS * 4 };
	struct pool pool = pool_new(&self->a, 17 * MIB, 0);
	uint64_t row = pool.address, spare = row + PAGE, yields = counter(0, "yields");
	struct long_job rival = long_job_start(&self->b, NULL);
	int last = -1;

	do {
		memset(pool.map, 0, PAGE);
		for (uint32_t i = 0; i < WORDS; i++) {
			emit_copy(&self->a, spare, row, ROW);
			emit_copy(&self->a, row + MIB, row + 9 * MIB, 8 * MIB);
			emit_copy(&self->a, row + 4, spare, ROW);
			emit_write(&self->a, row, i + 1);
			if (i % STEPS == STEPS - 1) {
				close(last);
				last = must(submit(&self->a, NULL), "submit");
			}
		}

		ASSERT_EQ(0, fence_wait(dup(last)));
		for (uint32_t i = 0; i <= WORDS; i++)
			ASSERT_EQ(WORDS - i, word_at(pool.map + i * 4));
	} while (counter(0, "yields") < yields + 30);

	EXPECT_EQ(0, long_job_finish(&rival));
}

/* drm_sched would let a job follow its dependency as soon as that was on the ring. */
TEST_F(clients, dependency_waits_for_a_job_that_has_yielded)
{
	struct long_job job = long_job_start(&self->a, NULL);
	struct client *waiters[] = { &self->a, &self->b };
	int fences[2];

	for (int i = 0; i < 2; i++) {
		struct drm_vgx_sync wait = { .handle = syncobj_import(waiters[i]->fd, job.fence) };

		ctx_new(waiters[i]);
		fences[i] = submit(waiters[i], WITH(.waits = ARRAY_OF(&wait, 1)));
		ctx_new(waiters[i]);
	}

	for (int i = 0; i < 10; i++)
		ASSERT_TRUE(client_works(waiters[i % 2]));
	EXPECT_TRUE(fence_pending(fences[0]));
	EXPECT_TRUE(fence_pending(fences[1]));

	EXPECT_EQ(0, long_job_finish(&job));
	EXPECT_EQ(0, fence_wait(fences[0]));
	EXPECT_EQ(0, fence_wait(fences[1]));
}

static struct pool victim;

static void write_to_victim(struct client *client)
{
	emit_write(client, victim.address, 2);
}

/* The pages go while the job is away, and it must not find them in the TLB afterwards. */
TEST_F(clients, yielding_lets_go_of_closed_pools)
{
	struct long_job job;

	victim = pool_lock(&self->a, small_pages(PAGE), PAGE, 0);
	emit_write(&self->a, victim.address, 1);
	job = long_job_submit(&self->a, NULL, write_to_victim);
	WAIT_UNTIL(long_job_starts(&job));

	pool_close(&self->a, &victim);
	EXPECT_EQ(4, pinned_kib());
	WAIT_UNTIL(client_works(&self->b) && !pinned_kib());

	EXPECT_EQ(-EIO, long_job_finish(&job));
	EXPECT_EQ(victim.address, ctx_query(&self->a).fault_address);
	EXPECT_EQ(1, word_at(victim.map));
}

TEST_F(clients, job_that_has_yielded_survives_a_reset)
{
	struct long_job job = long_job_start(&self->a, NULL);
	int hang;

	file_set(debugfs(0, "inject_hang"), 1);
	hang = submit(&self->b, NULL);
	WAIT_UNTIL(!file_write(debugfs(0, "end_hang"), "1"));
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));

	EXPECT_EQ(0, long_job_finish(&job));
	EXPECT_EQ(1, long_job_starts(&job));
}

TEST_F(clients, lost_context_stops_its_later_jobs)
{
	struct long_job first = long_job_start(&self->a, NULL), later;
	int bad;

	emit_write(&self->a, NOWHERE, 1);
	bad = submit(&self->a, NULL);
	later = long_job_submit(&self->a, NULL, NULL);
	WAIT_UNTIL(counter(0, "pending") == 3);

	EXPECT_EQ(0, long_job_finish(&first));
	EXPECT_EQ(-EIO, fence_wait(bad));
	EXPECT_EQ(-ECANCELED, fence_wait(later.fence));
}

TEST_F(clients, started_job_outlives_its_context)
{
	struct long_job job = long_job_start(&self->a, NULL);

	ctx_destroy(&self->a, self->a.ctx);
	EXPECT_TRUE(client_works(&self->b));
	EXPECT_EQ(0, long_job_finish(&job));
}

TEST_F(clients, timeout_adds_up_the_turns_of_a_job)
{
	struct long_job rival = long_job_start(&self->b, NULL), job;

	file_set(PARAMETERS "/job_timeout_ms", 300);
	job = long_job_submit(&self->a, NULL, NULL);

	EXPECT_EQ(-ETIMEDOUT, fence_wait(job.fence));
	EXPECT_EQ(DRM_VGX_CTX_TIMED_OUT, ctx_query(&self->a).status);
	EXPECT_EQ(0, long_job_finish(&rival));
}

TEST_F(clients, timeout_does_not_count_waiting)
{
	struct long_job job;
	int hang;

	file_set(PARAMETERS "/job_timeout_ms", 2000);
	job = long_job_start(&self->a, NULL);
	file_set(debugfs(0, "inject_hang"), 1);
	hang = submit(&self->b, NULL);

	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang));
	EXPECT_EQ(0, long_job_finish(&job));
}

TEST_F(clients, by_default_a_stuck_job_is_reset)
{
	file_set(PARAMETERS "/job_timeout_ms", 0);
	EXPECT_EQ(600000, get_param(&self->a, DRM_VGX_PARAM_JOB_TIMEOUT_MS));

	/* Those ten minutes would be too long for the harness. */
	alarm(120);
	EXPECT_EQ(-ETIMEDOUT, fence_wait(hang_start(&self->a, 0)));
	EXPECT_TRUE(client_works(&self->b));
}

/* Longer than a stuck job lasts, and than the limit on a device that cannot yield. */
TEST_F(clients, by_default_a_long_job_runs_on)
{
	struct long_job job;

	file_set(PARAMETERS "/job_timeout_ms", 0);
	job = long_job_start(&self->a, NULL);
	sleep(11);
	EXPECT_EQ(0, long_job_finish(&job));
}

TEST_HARNESS_MAIN
