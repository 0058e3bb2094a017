/* SPDX-License-Identifier: MIT */
/* Helpers that know nothing of GL. */
#ifndef VGL_BASE_UTIL_H
#define VGL_BASE_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/param.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define BIT(n)			(1U << (n))
#define likely(x)		__builtin_expect(!!(x), 1)
#define unlikely(x)		__builtin_expect(!!(x), 0)
#define noinline		__attribute__((__noinline__))

/* @alignment is a power of two. */
static inline uint64_t vgl_align(uint64_t value, uint64_t alignment)
{
	return (value + alignment - 1) & ~(alignment - 1);
}

/* NaN gives @low. */
static inline float vgl_clamp(float value, float low, float high)
{
	return value > low ? MIN(value, high) : low;
}

static inline uint32_t vgl_flag(bool condition, uint32_t flag)
{
	return condition ? flag : 0;
}

/* Bit n of the result is @flags[n]. */
static inline uint32_t vgl_bits(const bool *flags, unsigned int count)
{
	uint32_t bits = 0;

	for (unsigned int i = 0; i < count; i++)
		bits |= (uint32_t)flags[i] << i;
	return bits;
}

/*
 * memcpy() for an emulated CPU, where the C library's string and vector
 * instructions are several times slower than plain integer moves.
 */
static inline void vgl_copy(void *dst, const void *src, size_t size)
{
	const char *from = src;
	char *to = dst;

	for (; size >= 64; size -= 64, from += 64, to += 64) {
#pragma GCC unroll 8
		for (unsigned int i = 0; i < 64; i += 8)
			memcpy(to + i, from + i, 8);
	}
	for (; size >= 8; size -= 8, from += 8, to += 8)
		memcpy(to, from, 8);
	if (size >= 4) {
		memcpy(to, from, 4);
		size -= 4;
		from += 4;
		to += 4;
	}
	while (size--)
		*to++ = *from++;
}

#endif
