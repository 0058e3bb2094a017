/* SPDX-License-Identifier: MIT */
/* How a GL test is declared, and how it fails. */
#ifndef HARNESS_H
#define HARNESS_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define GL_GLEXT_PROTOTYPES
#include <GL/vgx_ext.h>

#include "common/context.h"
#include "common/random.h"

#define ARRAY_SIZE(array) ((int)(sizeof(array) / sizeof(*(array))))
#define __printf(string, first) __attribute__((format(printf, string, first)))

#define PAGE_SIZE	4096
#define WINDOW_SIZE	64
/* No command of OpenGL or of an extension accepts it. */
#define BAD_ENUM	0x7fff

void harness_register(const char *file, const char *name, void (*run)(void), bool helper);

#define HARNESS_ENTRY(name, helper)						\
	static void name(void);							\
	static __attribute__((constructor)) void register_##name(void)		\
	{									\
		harness_register(__FILE_NAME__, #name, name, helper);		\
	}									\
	static void name(void)

/*
 * A test, which is called FILE/NAME. It starts in a new context with a window
 * of WINDOW_SIZE pixels each way, and fails if it leaves a GL error behind.
 */
#define GL_TEST(name) HARNESS_ENTRY(name, false)
/* The same, but it runs only when a test starts it in a process of its own. */
#define GL_HELPER(name) HARNESS_ENTRY(name, true)

/* The running test's context, and its generator, which is seeded afresh. */
extern struct test_context *harness_context;
extern struct test_random rng;

/* One more context, made current. The caller deletes it. */
struct test_context *new_context(const struct test_context *share);
/* The same, deleted when the test ends. */
struct test_context *another_context(const struct test_context *share);
/* Replaces the test's context with one in the initial state. */
void renew_context(void);
/* Has @release(@data) called when the test ends, however it ends. */
void defer(void (*release)(void *data), void *data);

/* Names the case that a loop has reached, for the message of a failure. */
__printf(1, 2) void describe(const char *format, ...);

_Noreturn __printf(3, 4) void fail_at(const char *file, int line, const char *format, ...);
void check_error_at(const char *file, int line, GLenum expected);
void check_near_at(const char *file, int line, double actual, double expected, double tolerance);
void check_equal_at(const char *file, int line, long long actual, long long expected);

/* Unlike cmocka's assertions, these name the case and are known not to return. */
#define check(condition, ...) ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, __VA_ARGS__))
#define check_equal(actual, expected) check_equal_at(__FILE__, __LINE__, actual, expected)
#define check_near(actual, expected, tolerance) \
	check_near_at(__FILE__, __LINE__, actual, expected, tolerance)
#define check_error(expected) check_error_at(__FILE__, __LINE__, expected)
/* Makes @call, which must raise @error and be the first to raise any. */
#define check_raises(error, call) (check_error(GL_NO_ERROR), (void)(call), check_error(error))

#endif
