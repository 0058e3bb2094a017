/* SPDX-License-Identifier: MIT */
#ifndef BENCH_WORKLOADS_H
#define BENCH_WORKLOADS_H

#include <stdbool.h>

#define FRAME_WIDTH	640
#define FRAME_HEIGHT	480
#define LARGE_WIDTH	1024
#define LARGE_HEIGHT	768

/* A workload is used with one context, and keeps its data until the program ends. */
struct workload {
	const char *name;
	/* Sets the state, makes the data once, and returns how many units a frame has. */
	double (*begin)(void);
	/* One frame, without its glFinish. */
	void (*draw)(void);
	/* Only for a workload whose CPU time is wanted: untimed work before each frame. */
	void (*prelude)(void);
	bool large;
};

/* It ends with one that has no name. */
extern const struct workload scenes[];

/* Multiplies the mesh's triangles. Call it before any workload begins. */
void workloads_set_scale(int scale);
const struct workload *workload_find(const char *name);
/* The first step of a workload, which workload_end() undoes. */
void workload_save_state(void);
void workload_end(void);
void workload_clear(void);

#endif
