// SPDX-License-Identifier: MIT
#include <err.h>
#include <stdlib.h>

#include "common/random.h"

uint64_t test_random_seed(uint64_t fallback)
{
	const char *text = getenv("VGX_TEST_SEED");
	uint64_t seed;
	char *end;

	if (!text)
		return fallback;

	seed = strtoull(text, &end, 0);
	if (end == text || *end)
		errx(EXIT_FAILURE, "VGX_TEST_SEED is \"%s\", which is not a number", text);
	return seed;
}

/* SplitMix64, whose streams for neighbouring seeds are unrelated. */
uint32_t test_random_u32(struct test_random *random)
{
	uint64_t bits;

	random->state += 0x9e3779b97f4a7c15;
	bits = random->state;
	bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
	bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
	return (bits ^ bits >> 31) >> 32;
}

uint32_t test_random_below(struct test_random *random, uint32_t limit)
{
	return (uint64_t)test_random_u32(random) * limit >> 32;
}

float test_random_float(struct test_random *random, float low, float high)
{
	return low + (high - low) * ((float)(test_random_u32(random) >> 8) * 0x1p-24f);
}

void test_random_fill(struct test_random *random, void *bytes, size_t size)
{
	uint8_t *byte = bytes;
	uint32_t bits = 0;

	for (size_t i = 0; i < size; i++) {
		bits = i % 4 ? bits >> 8 : test_random_u32(random);
		byte[i] = bits;
	}
}
