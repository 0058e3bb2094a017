// SPDX-License-Identifier: MIT
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/app.h"

#define MAX_SIDE 4096

void *app_calloc(size_t count, size_t size)
{
	void *memory = calloc(count ? count : 1, size);

	if (!memory)
		errx(EXIT_FAILURE, "out of memory");
	return memory;
}

char *app_strdup(const char *text)
{
	size_t size = strlen(text) + 1;

	return memcpy(app_calloc(size, 1), text, size);
}

double app_seconds(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec * 1e-9;
}

double app_parse_number(const char *option, const char *text, double min, double max)
{
	char *end;
	double value = strtod(text, &end);

	if (end == text || *end || !(value >= min && value <= max))
		errx(EXIT_USAGE, "%s takes a number from %.0f to %.0f, not \"%s\"", option, min,
		     max, text);
	return value;
}

void app_parse_size(const char *text, int *width, int *height)
{
	char *end;
	long x = strtol(text, &end, 10);
	long y = *end == 'x' || *end == 'X' ? strtol(end + 1, &end, 10) : 0;

	if (*end || x < 1 || x > MAX_SIDE || y < 1 || y > MAX_SIDE)
		errx(EXIT_USAGE, "--size takes WIDTHxHEIGHT, each from 1 to %d, not \"%s\"",
		     MAX_SIDE, text);
	*width = x;
	*height = y;
}

_Noreturn void app_print_version(void)
{
	printf("%s %s\n", program_invocation_short_name, VGX_VERSION);
	exit(EXIT_SUCCESS);
}
