/* SPDX-License-Identifier: MIT */
/* The context that was current at a fork(). */
#ifndef VGL_CONTEXT_FORK_H
#define VGL_CONTEXT_FORK_H

#include "context/current.h"

/*
 * For a thread with no context: makes the one that it had at the fork current
 * again, if the child has inherited it. Returns the current context, or NULL.
 */
struct vgl_context *vgl_resume(void);
/* The same for a GL command, which is told once why it does nothing. */
struct vgl_context *vgl_resume_for_command(void);

#endif
