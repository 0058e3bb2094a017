/* SPDX-License-Identifier: MIT */
/* Every command of OpenGL 1.0 and 1.1. gen_commands.py writes the tables from gl.xml. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include <fnmatch.h>

#include "harness.h"

#define NO_ARGUMENT (-1)

struct command {
	const char *name;
	/* Has valid arguments, but for a bad enum or a negative size as argument number @spoil. */
	void (*call)(int spoil);
	/* A bit for each argument of these types. */
	unsigned int enums, sizes, pointers;
};

extern const struct command commands[];
extern const int command_count;
/* Where the commands that return data put it. */
extern GLdouble command_output[256];

/* The texture that the commands on existing textures name. */
#define COMMAND_TEXTURE 3

/* @pattern is an extended shell pattern. */
static inline bool command_matches(const struct command *command, const char *pattern)
{
	return !fnmatch(pattern, command->name, FNM_EXTMATCH);
}

/* @patterns ends with NULL. */
static inline bool command_is_among(const struct command *command, const char *const *patterns)
{
	while (*patterns && !command_matches(command, *patterns))
		patterns++;
	return *patterns;
}

/* Commands that come in many sizes and types. */
enum family {
	FAMILY_VERTEX,
	FAMILY_NORMAL,
	FAMILY_COLOR,
	FAMILY_INDEX,
	FAMILY_TEXCOORD,
	FAMILY_EDGEFLAG,
	FAMILY_RASTERPOS,
	FAMILY_RECT,
	FAMILY_EVALCOORD,
	FAMILY_LOADMATRIX,
	FAMILY_MULTMATRIX,
};

struct variant {
	const char *name;
	enum family family;
	int size;
	GLenum type;
	/* The command takes pointers, so @values is passed on and may be a pool offset. */
	bool vector;
	void (*call)(const void *values);
};

extern const struct variant variants[];
extern const int variant_count;

#endif
