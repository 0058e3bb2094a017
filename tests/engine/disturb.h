/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs a job in turns, each on another engine than the last, as after a migration. */
#ifndef DISTURB_H
#define DISTURB_H

#include "rig.h"

struct disturbance {
	/* For VgxEngineConfig. */
	uint32_t step_ns;
	/*
	 * Each turn is asked to pause after a random number of writes, up to this. With zero it
	 * is asked from its start, and so never has more than one vertex waiting.
	 */
	uint32_t writes;
	/* Optional. Called after each turn. */
	void (*after_turn)(void *opaque);
	void *opaque;
};

/* Submits what has been emitted, which must not fault. Returns the number of pauses. */
unsigned int run_disturbed(struct rig *rig, const struct disturbance *how);

#endif
