/* SPDX-License-Identifier: MIT */
/* Helper processes, privileges, and standard error. */
#ifndef PROCESS_H
#define PROCESS_H

#include <stddef.h>
#include <sys/types.h>

struct helper {
	pid_t pid;
	int socket;		/* the helper's standard input */
	int log;
};

/* Starts the GL_HELPER that is called @name. */
struct helper helper_start(const char *name);
/* Fails the test, showing the helper's output, unless the helper passes. */
void helper_finish(struct helper helper);
/* Sends SIGKILL, and fails the test if the helper had already ended. */
void helper_kill(struct helper helper);

/* A word between a test and its helper, which uses STDIN_FILENO as @socket. */
void send_word(int socket, int word);
int receive_word(int socket);

/* Makes a helper an ordinary user with this RLIMIT_MEMLOCK, in a new context. */
void drop_privileges(size_t lockable_bytes);

/* Collects standard error until captured_stderr(), which returns it, or the test's end. */
void capture_stderr(void);
const char *captured_stderr(void);

#endif
