// SPDX-License-Identifier: MIT
#include <grp.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness.h"
#include "process.h"

#define NOBODY 65534

static int capture = -1, real_stderr = -1;

/* Reads and closes a file. */
static char *take_text(int file)
{
	static char text[4096];
	ssize_t length = pread(file, text, sizeof(text) - 1, 0);

	text[length > 0 ? length : 0] = '\0';
	close(file);
	return text;
}

struct helper helper_start(const char *name)
{
	const char *const argv[] = { "gl-tests", name, NULL };
	struct helper helper = { .log = memfd_create("log", MFD_CLOEXEC) };
	posix_spawn_file_actions_t actions;
	int sockets[2], error;

	check(!socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets), "socketpair: %m");
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, sockets[1], STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, helper.log, STDOUT_FILENO);
	error = posix_spawn(&helper.pid, "/proc/self/exe", &actions, NULL, (char **)argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	check(!error, "posix_spawn: %s", strerror(error));

	close(sockets[1]);
	helper.socket = sockets[0];
	return helper;
}

static void reap(struct helper helper, int expected_status)
{
	char *log, *line;
	int status;

	check(waitpid(helper.pid, &status, 0) == helper.pid, "waitpid: %m");
	close(helper.socket);
	log = take_text(helper.log);
	if (status == expected_status)
		return;

	while ((line = strsep(&log, "\n")))
		printf("# helper: %s\n", line);
	check(false, "the helper ended with wait status %#x", status);
}

void helper_finish(struct helper helper)
{
	reap(helper, W_EXITCODE(EXIT_SUCCESS, 0));
}

void helper_kill(struct helper helper)
{
	kill(helper.pid, SIGKILL);
	reap(helper, W_EXITCODE(0, SIGKILL));
}

void send_word(int socket, int word)
{
	check(send(socket, &word, sizeof(word), MSG_NOSIGNAL) == sizeof(word), "send: %m");
}

int receive_word(int socket)
{
	int word;

	check(recv(socket, &word, sizeof(word), MSG_WAITALL) == sizeof(word),
	      "the other process has gone");
	return word;
}

void drop_privileges(size_t lockable_bytes)
{
	struct rlimit limit = { lockable_bytes, lockable_bytes };

	check(!setrlimit(RLIMIT_MEMLOCK, &limit), "setrlimit: %m");
	check(!setgroups(0, NULL) && !setgid(NOBODY) && !setuid(NOBODY), "setuid: %m");
	renew_context();
}

static void restore_stderr(void *unused)
{
	if (real_stderr < 0)
		return;
	dup2(real_stderr, STDERR_FILENO);
	close(real_stderr);
	real_stderr = -1;
}

void capture_stderr(void)
{
	capture = memfd_create("stderr", MFD_CLOEXEC);
	real_stderr = dup(STDERR_FILENO);
	check(dup2(capture, STDERR_FILENO) >= 0, "dup2: %m");
	defer(restore_stderr, NULL);
}

const char *captured_stderr(void)
{
	restore_stderr(NULL);
	return take_text(capture);
}
