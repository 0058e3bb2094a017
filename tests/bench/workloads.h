/* SPDX-License-Identifier: MIT */
#ifndef BENCH_WORKLOADS_H
#define BENCH_WORKLOADS_H

#define FRAME_WIDTH	640
#define FRAME_HEIGHT	480

/* A workload is used with one context, and keeps its data until the program ends. */
struct workload {
	const char *name;
	/* Sets the state, makes the data once, and returns how many units a frame has. */
	double (*begin)(void);
	/* One frame, without its glFinish. */
	void (*draw)(void);
	/* Only for a workload whose CPU time is wanted: untimed work before each frame. */
	void (*prelude)(void);
};

/* Multiplies the mesh's triangles. Call it before any workload begins. */
void workloads_set_scale(int scale);
const struct workload *workload_find(const char *name);
/* Undoes the state of whichever workload began. */
void workload_end(void);

#endif
