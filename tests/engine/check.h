/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the engine's tests have in common. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "common/random.h"
#include "engine/core.h"
#include "rig.h"

#define FLOATS(size)	VGX_FORMAT(VGX_TYPE_FLOAT, size)
#define WHOLE_DRAW	(VGX_DRAW_BEGIN | VGX_DRAW_END)
#define MODELVIEW	VGX_STATE_WORD(transform.modelview)
#define PROJECTION	VGX_STATE_WORD(transform.projection)

#define MATRIX(rig, word, op, ...) \
	rig_matrix(rig, word, op, (float[]){ __VA_ARGS__ }, \
		   sizeof((float[]){ __VA_ARGS__ }) / sizeof(float))

/* Unlike assert_float_equal(), it fails on NaN. */
#define assert_near(value, expected, tolerance) do { \
	double value_ = (value), expected_ = (expected); \
	if (!(fabs(value_ - expected_) <= (tolerance))) \
		fail_msg("%s is %.9g, not %.9g", #value, value_, expected_); \
} while (0)

#endif
