/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For fuzz targets whose input is a script of steps, with checks between them. */
#ifndef FUZZ_SCRIPT_H
#define FUZZ_SCRIPT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require(condition, #condition)

struct script {
	const uint8_t *next;
	size_t left;
};

static inline void require(bool holds, const char *what)
{
	if (!holds) {
		fprintf(stderr, "does not hold: %s\n", what);
		abort();
	}
}

/* Past its end, a script reads as zeros. */
static inline void take(struct script *script, void *value, size_t size)
{
	size_t part = size < script->left ? size : script->left;

	memset(value, 0, size);
	memcpy(value, script->next, part);
	script->next += part;
	script->left -= part;
}

#endif
