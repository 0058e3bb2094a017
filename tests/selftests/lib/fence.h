/* SPDX-License-Identifier: MIT */
/* Syncobjs, sync_files, and fences that the test itself signals. */
#ifndef SELFTEST_FENCE_H
#define SELFTEST_FENCE_H

#include <stdbool.h>
#include <stdint.h>

uint32_t syncobj_new(int drm);
/* Returns a sync_file or a negative errno. */
int syncobj_export(int drm, uint32_t syncobj);
/* A new syncobj that holds the fence of @sync_file. */
uint32_t syncobj_import(int drm, int sync_file);

bool fence_pending(int sync_file);
/* Closes @sync_file and returns its fence's error. A negative one is returned as it is. */
int fence_wait(int sync_file);

/* A fence that stays pending until gate_open(), as a sync_file. */
struct gate {
	int timeline;
	int fence;
};

struct gate gate_new(void);
void gate_open(const struct gate *gate);

#endif
