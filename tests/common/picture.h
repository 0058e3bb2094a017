/* SPDX-License-Identifier: MIT */
/* Pictures: PNG files, and comparison within a tolerance. */
#ifndef TEST_PICTURE_H
#define TEST_PICTURE_H

#include <stdbool.h>
#include <stdint.h>

struct test_picture {
	int width;
	int height;
	uint8_t pixels[];	/* R, G, B, A; bottom row first, as glReadPixels has it */
};

/* All zeros. Release a picture with free(). Exits when memory runs out. */
struct test_picture *test_picture_new(int width, int height);

/* These two print the cause of a failure. */
struct test_picture *test_picture_load(const char *path);
bool test_picture_save(const struct test_picture *picture, const char *path);

/* All zeros demands equal pictures. */
struct test_tolerance {
	int channel;		/* a pixel is an outlier if a channel is off by more, of 255 */
	double outliers;	/* the fraction of the pixels that may be outliers */
};

struct test_difference {
	int worst;		/* the largest difference of any channel */
	double outliers;	/* as a fraction of the pixels */
};

/* The pictures have one size. */
struct test_difference test_picture_difference(const struct test_picture *actual,
					       const struct test_picture *expected, int channel);

/*
 * Whether the pictures agree. If not, says by how much on standard error and,
 * unless @prefix is NULL, writes PREFIX-actual.png, PREFIX-expected.png and
 * PREFIX-difference.png, in which outliers are red and lesser differences grey.
 */
bool test_picture_compare(const struct test_picture *actual, const struct test_picture *expected,
			  struct test_tolerance tolerance, const char *prefix);

#endif
