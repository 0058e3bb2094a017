/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A job of each kind that can run long, for the tests and the benchmark of pausing. */
#ifndef HEAVY_H
#define HEAVY_H

#include "rig.h"

/* The surfaces that a job may change, all of the target's size. */
enum {
	HEAVY_DEPTH_STENCIL = VGX_MAX_DRAW_BUFFERS,
	HEAVY_ACCUM,
	HEAVY_TEXTURE = HEAVY_ACCUM + 2,
	HEAVY_IMAGE,			/* linear, and four times as large */
	HEAVY_SURFACES,
};

struct heavy {
	struct rig *rig;
	uint32_t side;
	uint64_t surface[HEAVY_SURFACES];
};

struct heavy_kind {
	const char *name;
	void (*emit)(const struct heavy *heavy);
};

extern const struct heavy_kind heavy_kinds[];
extern const size_t heavy_kind_count;

/*
 * Makes surfaces of noise, 2 to the @side_log2 pixels square, and sets the costliest state:
 * everything smoothed, stippled, textured, fogged and blended into four colour buffers. Each
 * fragment adds one to its stencil value, which starts at zero.
 */
void heavy_set_up(struct heavy *heavy, struct rig *rig, uint32_t side_log2);
uint64_t heavy_bytes(const struct heavy *heavy, int surface);

#endif
