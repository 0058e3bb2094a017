// SPDX-License-Identifier: MIT
/* test_picture_compare() as a command. It exits as cmp does: 0 alike, 1 different, 2 trouble. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/picture.h"

#define EXIT_TROUBLE 2

static _Noreturn void usage(void)
{
	errx(EXIT_TROUBLE,
	     "usage: picture-compare [-c LEVELS] [-p PERCENT] [-o PREFIX] ACTUAL EXPECTED\n"
	     "  -c LEVELS   how far a channel may be off, of 255 (default 0)\n"
	     "  -p PERCENT  how many pixels may be off by more (default 0)\n"
	     "  -o PREFIX   on a mismatch, write PREFIX-{actual,expected,difference}.png");
}

static double parse_number(const char *text, double max)
{
	char *end;
	double value = strtod(text, &end);

	if (end == text || *end || !(value >= 0 && value <= max))
		errx(EXIT_TROUBLE, "\"%s\" is not a number from 0 to %g", text, max);
	return value;
}

int main(int argc, char **argv)
{
	struct test_tolerance tolerance = { 0 };
	struct test_picture *actual, *expected;
	const char *prefix = NULL;
	int option, status;

	while ((option = getopt(argc, argv, "c:p:o:")) != -1) {
		if (option == 'c')
			tolerance.channel = (int)parse_number(optarg, 255);
		else if (option == 'p')
			tolerance.outliers = parse_number(optarg, 100) / 100;
		else if (option == 'o')
			prefix = optarg;
		else
			usage();
	}
	if (argc - optind != 2)
		usage();

	actual = test_picture_load(argv[optind]);
	expected = test_picture_load(argv[optind + 1]);
	if (!actual || !expected) {
		status = EXIT_TROUBLE;
	} else if (test_picture_compare(actual, expected, tolerance, prefix)) {
		struct test_difference difference =
			test_picture_difference(actual, expected, tolerance.channel);

		printf("# %.3f%% of the pixels are off by more than %d (up to %d)\n",
		       100 * difference.outliers, tolerance.channel, difference.worst);
		status = EXIT_SUCCESS;
	} else {
		status = EXIT_FAILURE;
	}
	free(actual);
	free(expected);
	return status;
}
