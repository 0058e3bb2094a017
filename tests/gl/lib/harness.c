// SPDX-License-Identifier: MIT
/*
 * gl-tests [--llvmpipe] [PATTERN]...
 *
 * Runs the tests whose names match a shell pattern, or all of them. --llvmpipe
 * tries a test on an independent implementation, which lacks vgx's extensions.
 */
#include <err.h>
#include <fnmatch.h>
#include <stdio.h>

#include "harness.h"

#define MAX_TESTS 512

struct test {
	char name[80];
	void (*run)(void);
	bool helper;
};

struct deferred {
	struct deferred *next;
	void (*release)(void *data);
	void *data;
};

struct test_context *harness_context;
struct test_random rng;

static struct test tests[MAX_TESTS];
static int test_count;
static enum test_renderer renderer = TEST_RENDERER_VGX;
static struct deferred *deferred;
static char description[256];

void harness_register(const char *file, const char *name, void (*run)(void), bool helper)
{
	struct test *test = &tests[test_count];

	if (test_count++ == MAX_TESTS)
		errx(EXIT_FAILURE, "more than MAX_TESTS tests");
	snprintf(test->name, sizeof(test->name), "%.*s/%s", (int)strcspn(file, "."), file, name);
	test->run = run;
	test->helper = helper;
}

struct test_context *new_context(const struct test_context *share)
{
	return test_context_new(renderer, WINDOW_SIZE, WINDOW_SIZE, share);
}

static void delete_context(void *context)
{
	test_context_del(context);
}

struct test_context *another_context(const struct test_context *share)
{
	struct test_context *context = new_context(share);

	defer(delete_context, context);
	return context;
}

void renew_context(void)
{
	test_context_del(harness_context);
	harness_context = new_context(NULL);
}

void defer(void (*release)(void *data), void *data)
{
	struct deferred *entry = malloc(sizeof(*entry));

	check(entry, "out of memory");
	*entry = (struct deferred){ deferred, release, data };
	deferred = entry;
}

void describe(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(description, sizeof(description), format, args);
	va_end(args);
}

void fail_at(const char *file, int line, const char *format, ...)
{
	va_list args;

	printf("# %s:%d: %s%s", file, line, description, *description ? ": " : "");
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
	*description = '\0';
	_fail(file, line);
	abort();
}

void check_error_at(const char *file, int line, GLenum expected)
{
	GLenum error = glGetError();

	if (error != expected)
		fail_at(file, line, "GL error %#x, not %#x", error, expected);
}

void check_near_at(const char *file, int line, double actual, double expected, double tolerance)
{
	if (!(fabs(actual - expected) <= tolerance))
		fail_at(file, line, "%.9g, not %.9g", actual, expected);
}

void check_equal_at(const char *file, int line, long long actual, long long expected)
{
	if (actual != expected)
		fail_at(file, line, "%lld (%#llx), not %lld (%#llx)", actual, actual, expected,
			expected);
}

static int set_up(void **state)
{
	*description = '\0';
	rng.state = test_random_seed(1);
	harness_context = new_context(NULL);
	return 0;
}

static void run(void **state)
{
	const struct test *test = *state;

	test->run();
	describe("at the end");
	check_error(GL_NO_ERROR);
	*description = '\0';
}

static int tear_down(void **state)
{
	if (*description)
		printf("# it crashed in the case: %s\n", description);
	while (deferred) {
		struct deferred *entry = deferred;

		deferred = entry->next;
		entry->release(entry->data);
		free(entry);
	}
	test_context_del(harness_context);
	return 0;
}

static bool is_selected(const struct test *test, char **patterns)
{
	if (!*patterns)
		return !test->helper;

	for (; *patterns; patterns++) {
		if (test->helper ? !strcmp(*patterns, test->name) :
				   !fnmatch(*patterns, test->name, 0))
			return true;
	}
	return false;
}

int main(int argc, char **argv)
{
	static struct CMUnitTest selected[MAX_TESTS];
	char **patterns = argv + 1;
	int count = 0;

	if (*patterns && !strcmp(*patterns, "--llvmpipe")) {
		renderer = TEST_RENDERER_LLVMPIPE;
		patterns++;
	}

	for (struct test *test = tests; test < tests + test_count; test++) {
		if (is_selected(test, patterns))
			selected[count++] =
				(struct CMUnitTest){ test->name, run, set_up, tear_down, test };
	}
	if (!count)
		errx(EXIT_FAILURE, "no test matches; usage: gl-tests [--llvmpipe] [PATTERN]...");

	setlinebuf(stdout);
	return _cmocka_run_group_tests("gl", selected, count, NULL, NULL) ? EXIT_FAILURE :
									     EXIT_SUCCESS;
}
