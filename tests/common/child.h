/* SPDX-License-Identifier: MIT */
/* Children of fork() for cmocka tests. Include it after cmocka.h. */
#ifndef TEST_CHILD_H
#define TEST_CHILD_H

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* It only ends a hang. */
#define CHILD_SECONDS 200

/* In the child, a failed assertion or a crash ends the process, and not just the test. */
static inline pid_t child_fork(void)
{
	pid_t child;

	fflush(stdout);
	child = fork();
	assert_true(child >= 0);
	if (!child) {
		setenv("CMOCKA_TEST_ABORT", "1", 1);
		signal(SIGSEGV, SIG_DFL);
		signal(SIGBUS, SIG_DFL);
		alarm(CHILD_SECONDS);
	}
	return child;
}

/* Runs @call in a child, and gives that child's ID. */
#define child_start(call) ({			\
	pid_t child_ = child_fork();		\
						\
	if (!child_) {				\
		call;				\
		_exit(0);			\
	}					\
	child_;					\
})

/* Waits for @child, or for any if that is -1. */
static inline int child_status(pid_t child)
{
	int status = -1;

	assert_true(waitpid(child, &status, 0) > 0);
	return status;
}

#define child_passes(child) do {		\
	int status_ = child_status(child);	\
						\
	assert_int_equal(status_, 0);		\
} while (0)

#define child_run(call) child_passes(child_start(call))

#endif
