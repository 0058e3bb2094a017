/* SPDX-License-Identifier: MIT */
#ifndef TEST_CLOCK_H
#define TEST_CLOCK_H

#include <time.h>

static inline double test_seconds(clockid_t clock)
{
	struct timespec time;

	clock_gettime(clock, &time);
	return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

#endif
