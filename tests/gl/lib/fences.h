/* SPDX-License-Identifier: MIT */
/* sync_files: reading them, and making one that signals when a test says so. */
#ifndef FENCES_H
#define FENCES_H

#include <stdbool.h>
#include <stdint.h>

bool fence_is_signalled(int sync_file);
/* Waits, checks that the fence carries no error, and closes it. */
void fence_finish(int sync_file);

/* A fence of vgem, which signals by itself after 10 s. */
struct gate {
	int sync_file;
	int device;
	uint32_t fence;
};

struct gate gate_new(void);
/* Signals the fence, and closes the descriptors. Any thread may call it. */
void gate_open(const struct gate *gate);

#endif
