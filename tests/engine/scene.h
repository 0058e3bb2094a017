/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Seeded random geometry under random per-vertex state, for tests that compare two runs. */
#ifndef SCENE_H
#define SCENE_H

#include "rig.h"

/* The same vertices can reach the device in any of these ways. */
enum scene_style {
	SCENE_ARRAYS,
	SCENE_INDEXED,
	SCENE_SPLIT,		/* draws of random lengths within one primitive */
	SCENE_ELEMENTS,
	SCENE_IMMEDIATE,
	SCENE_STYLES,
};

/* Emits a new target and a scene in it. Each primitive mode gets up to @vertices. */
void scene_emit(struct rig *rig, uint64_t seed, uint32_t vertices, enum scene_style style);

#endif
