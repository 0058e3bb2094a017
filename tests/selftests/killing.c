// SPDX-License-Identifier: MIT
/* A killed process's work stops, and nobody else's does. */
#include <pthread.h>
#include <sys/resource.h>

#include "lib/long_job.h"
#include "lib/two_clients.h"

/* Starts a process that calls @work and then waits for a signal. */
static pid_t start_worker(void (*work)(struct client *client), struct client *client)
{
	int ready[2];
	pid_t child;
	char byte;

	if (pipe(ready))
		err(EXIT_FAILURE, "pipe");

	child = spawn();
	if (!child) {
		setrlimit(RLIMIT_CORE, &(struct rlimit){ 0, 0 });
		work(client);
		close(ready[1]);
		for (;;)
			pause();
	}

	close(ready[1]);
	if (read(ready[0], &byte, 1))
		err(EXIT_FAILURE, "wait for the worker");
	close(ready[0]);
	return child;
}

/* One job runs, some are on the ring, some wait for room there, and one for a fence. */
static void queue_work(struct client *client)
{
	struct long_job job = long_job_start(client, NULL);
	struct drm_vgx_sync wait = { .handle = syncobj_import(client->fd, job.fence) };

	for (int i = 0; i < 20; i++)
		close(must(submit(client, NULL), "submit"));
	ctx_new(client);
	long_job_submit(client, WITH(.waits = ARRAY_OF(&wait, 1)), NULL);
}

static void open_and_work(struct client *client)
{
	client_open(client, 0);
	queue_work(client);
}

static void *sleep_forever(void *unused)
{
	for (;;)
		pause();
	return NULL;
}

static void start_thread(void)
{
	pthread_t thread;

	if (pthread_create(&thread, NULL, sleep_forever, NULL))
		errx(EXIT_FAILURE, "no thread");
}

static void work_with_a_thread(struct client *client)
{
	start_thread();
	open_and_work(client);
}

static void work_and_keep_only_mappings(struct client *client)
{
	open_and_work(client);
	close(client->fd);
}

static void work_and_destroy_the_context(struct client *client)
{
	client_open(client, 0);
	long_job_start(client, NULL);
	ctx_destroy(client, client->ctx);
}

/* The memory comes back only when the last job has ended. */
static bool work_stops(struct client *witness, void (*work)(struct client *client), int signal)
{
	uint64_t used = get_param(witness, DRM_VGX_PARAM_MEMORY_USED);
	uint64_t resets = counter(0, "resets");
	struct client client;
	pid_t child = start_worker(work, &client);

	kill(child, signal);
	if (reap(child) != -signal)
		return false;

	WAIT_UNTIL(get_param(witness, DRM_VGX_PARAM_MEMORY_USED) == used);
	return !counter(0, "pending") && !counter(0, "waiting") && counter(0, "resets") == resets;
}

TEST_F(clients, any_signal)
{
	const int signals[] = {
		SIGKILL, SIGTERM, SIGINT, SIGHUP, SIGPIPE, SIGABRT, SIGSEGV, SIGRTMAX,
	};

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		/* The harness, or the shell that started it, may be ignoring it. */
		signal(signals[i], SIG_DFL);
		EXPECT_TRUE(work_stops(&self->a, open_and_work, signals[i]));
	}
}

TEST_F(clients, any_kind_of_process)
{
	EXPECT_TRUE(work_stops(&self->a, work_with_a_thread, SIGTERM));
	EXPECT_TRUE(work_stops(&self->a, work_and_keep_only_mappings, SIGTERM));
	EXPECT_TRUE(work_stops(&self->a, work_and_destroy_the_context, SIGTERM));
}

/* The file outlives the killed process, and its other user has a job there too. */
TEST_F(clients, shared_file)
{
	struct long_job mine = long_job_start(&self->a, NULL);
	uint32_t theirs = ctx_new(&self->a);
	pid_t child = start_worker(queue_work, &self->a);
	int last = syncobj_export(self->a.fd, self->a.syncobj);

	kill(child, SIGTERM);
	EXPECT_EQ(-SIGTERM, reap(child));
	EXPECT_EQ(-ECANCELED, fence_wait(last));
	EXPECT_EQ(0, long_job_finish(&mine));

	self->a.ctx = theirs;
	EXPECT_TRUE(client_works(&self->a));
}

/* exit() kills the other threads, and one of them may be the last to hold the file. */
TEST_F(clients, exit_is_no_kill)
{
	struct long_job gate = long_job_start(&self->b, NULL);
	struct drm_vgx_sync wait = { .handle = syncobj_import(self->a.fd, gate.fence) };
	struct pool pool = pool_new(&self->a, PAGE, 0);

	for (int i = 0; i < 4; i++) {
		pid_t child = spawn();

		emit_write(&self->a, pool.address + i * 4, 1);
		if (!child) {
			start_thread();
			must(submit(&self->a, WITH(.waits = ARRAY_OF(&wait, 1))), "submit");
			_exit(3);
		}
		self->a.start = self->a.end;
		EXPECT_EQ(3, reap(child));
	}

	EXPECT_EQ(0, long_job_finish(&gate));
	EXPECT_TRUE(client_works(&self->a));
	for (int i = 0; i < 4; i++)
		EXPECT_EQ(1, word_at(pool.map + i * 4));
}

TEST_HARNESS_MAIN
