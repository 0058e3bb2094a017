/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A target to draw on in window coordinates, for the tests of the back half. */
#ifndef CANVAS_H
#define CANVAS_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "common/random.h"
#include "rig.h"

/* A power of two, so that window coordinates pass the transform unrounded. */
#define SIDE 128
#define SUBPIXELS (1 << VGX_SUBPIXEL_BITS)

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define SET(member, ...) RIG_SET(rig, member, __VA_ARGS__)
#define PACKET(op, arg, type, ...) RIG_PACKET(rig, op, arg, type, __VA_ARGS__)

extern struct rig *rig;
extern struct test_random dice;

/* Replaces the rig with one whose target is SIDE pixels square. */
void canvas_open(unsigned int threads, bool avx2);
int canvas_setup(void **state);
int canvas_teardown(void **state);
#define CANVAS_TEST(test) cmocka_unit_test_setup_teardown(test, canvas_setup, canvas_teardown)

int roll(int low, int high);
float uniform(float low, float high);

/* Runs what has been emitted, which must not fault. */
void run(void);
void begin(enum vgx_primitive mode);
void end(void);
void vertex(double x, double y, double z, double w);
void color(uint32_t pixel);
void rectangle(double x, double y, double width, double height, double z);
void clear(uint32_t pixel, float depth, uint32_t stencil);
/* From here on, each fragment adds one to its stencil value. */
void count_fragments(void);
void raster_position(float x, float y);

uint32_t *color_at(int x, int y);
uint32_t *depth_stencil_at(int x, int y);
/* Channel @c of a pixel, from 0 to 1. */
double channel(uint32_t pixel, int c);
double clamp01(double value);
/* Fails unless each channel of @pixel is within @levels of its expected value. */
void check_color(uint32_t pixel, const double expected[4], double levels);

/* Fills a new surface with noise. */
uint64_t random_surface(uint32_t width, uint32_t height);

#endif
