/* SPDX-License-Identifier: MIT */
/* The state variables of tables 6.5 to 6.22 that a program can set. */
#ifndef STATE_TABLE_H
#define STATE_TABLE_H

#include "harness.h"

#define STATE_MAX_VARIABLES 512
#define STATE_MAX_VALUES 16
/* In an expected value: a mask with at least a byte's bits set. */
#define ALL_ONES (-1e9f)

/* Which commands read and set a variable. */
enum access {
	PLAIN,		/* glGet, and a command of its own, in state_change() */
	ENABLE,
	CLIENT_ENABLE,
	FOG,
	HINT,
	LIGHT_MODEL,
	PIXEL_STORE,
	PIXEL_TRANSFER,
	/* glGet does not know the rest. */
	LIGHT,
	MATERIAL,
	TEX_ENV,
	TEX_GEN,
	TEX_PARAMETER,
	TEX_LEVEL,
	CLIP_PLANE,
	PIXEL_MAP,
	MAP,
	STIPPLE,
};

/* Client attribute groups are kept apart from the server's in one mask. */
#define CLIENT(bits) ((uint64_t)(bits) << 32)

struct state_variable {
	const char *name;
	GLenum pname;
	enum access access;
	GLenum target;
	int copies;		/* with consecutive targets or, if there is none, pnames */
	uint64_t groups;
	int count;
	GLfloat initial[STATE_MAX_VALUES];
	GLfloat changed[STATE_MAX_VALUES];
};

/* One entry for each copy. */
const struct state_variable *state_variables(int *count);

void state_read(const struct state_variable *variable, GLfloat *values);
/* Takes every variable from its initial value to its changed one. */
void state_change(void);

/* The variables, the window and the bound textures, of up to 64 texels. Release it with free(). */
struct snapshot *snapshot_take(void);
/* The name of something that differs, or NULL. */
const char *snapshot_difference(const struct snapshot *a, const struct snapshot *b);
/* Fails the test unless the state is as @expected. */
void snapshot_check(const struct snapshot *expected, const char *when);

#endif
