// SPDX-License-Identifier: MIT
/* A child starts with no context, so that no command can write to its parent's pools. */
#include <stdio.h>

#include "context/context.h"
#include "context/fork.h"

static __thread struct vgl_context *parked;
static __thread unsigned int parked_generation;

static void before_fork(void)
{
	/* With a context, this process has settled, and the call takes no lock. */
	if (vgl_thread.context)
		parked_generation = vgl_generation();
}

static void in_child(void)
{
	if (vgl_thread.context)
		parked = vgl_thread.context;
	vgl_thread.context = NULL;
	vgl_aim_cursors();
}

static __attribute__((constructor)) void watch_forks(void)
{
	pthread_atfork(before_fork, NULL, in_child);
}

struct vgl_context *vgl_resume(void)
{
	if (parked && parked_generation == vgl_generation()) {
		vgl_thread.context = parked;
		vgl_aim_cursors();
	}
	parked = NULL;
	return vgl_thread.context;
}

struct vgl_context *vgl_resume_for_command(void)
{
	if (parked && !vgl_resume())
		fputs("vgx: a child of fork() cannot use its parent's GL context\n", stderr);
	return vgl_thread.context;
}
