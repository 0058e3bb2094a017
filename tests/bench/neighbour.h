/* SPDX-License-Identifier: MIT */
/* Other OpenGL programs that keep the device busy. */
#ifndef BENCH_NEIGHBOUR_H
#define BENCH_NEIGHBOUR_H

#include <sys/types.h>

enum neighbour_kind {
	/* Frames of seconds, one after another with no wait. */
	NEIGHBOUR_SLICES,	/* 512 blended and textured layers at 4096x4096 */
	NEIGHBOUR_ONE_DRAW,	/* 6,000 such layers at 1920x1080, in one DrawArrays */
	NEIGHBOUR_SMOOTH,	/* the widest smooth lines and points at 4096x4096 */
	NEIGHBOUR_PIXELS,	/* blended CopyPixels of all of that, onto itself */
	/* Frames of milliseconds, each ending in glFinish. */
	NEIGHBOUR_GAME,
	/* On the Gallium driver, with shaders that loop for most of their budget. */
	NEIGHBOUR_FRAGMENTS,
	NEIGHBOUR_VERTICES,
};

/* Returns once the new process has its contexts. The caller must not have used OpenGL. */
pid_t neighbour_start(enum neighbour_kind kind, int contexts);
/* Seconds, by the driver's fdinfo. */
double neighbour_device_time(pid_t pid);
/* By SIGTERM. Fails if the process has ended by itself, as it does on any GL error. */
void neighbour_kill(pid_t pid);

#endif
