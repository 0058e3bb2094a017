/* SPDX-License-Identifier: MIT */
/* What the tests of the library share. They run in a guest with two devices. */
#ifndef FIXTURE_H
#define FIXTURE_H

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "libdrm_vgx.h"

#define PAGE		((size_t)4096)
#define TARGET_WORDS	16384

struct fixture {
	struct vgx_device *device;
	struct vgx_stream *stream;
	struct vgx_pool *target;
	volatile uint32_t *words;	/* the target's, zero at first */
	uint64_t address;
};

int fixture_set_up(void **state);
/* Fails if a descriptor has leaked. */
int fixture_tear_down(void **state);

#define FIXTURE_TEST(name) cmocka_unit_test_setup_teardown(name, fixture_set_up, fixture_tear_down)

void emit_write(struct vgx_stream *stream, uint64_t address, uint32_t value);
void emit_copy(struct vgx_stream *stream, uint64_t dst, uint64_t src, uint64_t size);
uint64_t param(struct vgx_device *device, enum drm_vgx_param which);
bool is_signalled(int sync_file);

/* A fence that signals only when the test says so: that of a job on the second device. */
struct gate {
	struct vgx_device *device;
	struct vgx_stream *stream;
	struct vgx_pool *pool;
	int sync_file;
};

/* The gate's job also writes @dma_buf, unless that is -1. */
void gate_close(struct gate *gate, int dma_buf);
void gate_open(struct gate *gate);

#endif
