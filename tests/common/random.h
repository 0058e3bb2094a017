/* SPDX-License-Identifier: MIT */
/* A seeded generator that gives the same numbers on every machine. */
#ifndef TEST_RANDOM_H
#define TEST_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* Any state will do as a seed: struct test_random random = { seed }; */
struct test_random {
	uint64_t state;
};

/* The number in $VGX_TEST_SEED, or @fallback if it is not set. */
uint64_t test_random_seed(uint64_t fallback);

uint32_t test_random_u32(struct test_random *random);
/* 0 to @limit - 1. */
uint32_t test_random_below(struct test_random *random, uint32_t limit);
/* @low to @high. */
float test_random_float(struct test_random *random, float low, float high);
void test_random_fill(struct test_random *random, void *bytes, size_t size);

#endif
