// SPDX-License-Identifier: MIT
/*
 * Contexts of a share group make, draw and delete objects at random, and come and
 * go themselves. VGX_TEST_SOAK multiplies the number of rounds.
 */
#include <stdio.h>

#include "lib/swatches.h"
#include "lib/usage.h"
#include "lib/util.h"

#define ROUNDS		16
#define STEPS		1000
#define NAMES		300
#define CONTEXTS	3
/* What the group and its contexts may hold with nothing alive. */
#define CONSTANT	(16 * MIB + 4 * MIB * CONTEXTS)

enum kind { TEXTURE, LIST, KINDS };

static struct object {
	int64_t bytes;			/* zero if there is none */
	uint32_t color;
} objects[KINDS][NAMES];

static struct test_context *contexts[CONTEXTS];

static uint32_t below(uint32_t limit)
{
	return test_random_below(&rng, limit);
}

static void delete(enum kind kind, GLuint name)
{
	if (kind == TEXTURE)
		glDeleteTextures(1, &name);
	else
		glDeleteLists(name, 1);
	objects[kind][name].bytes = 0;
}

/* The usual size changes from round to round, which strands what is left of the others. */
static void create(enum kind kind, GLuint name, int round)
{
	struct object *object = &objects[kind][name];
	uint32_t size = below(4) ? 1U + round % 8 : below(9);

	if (kind == TEXTURE)
		delete(kind, name);
	object->color = swatch_color(test_random_u32(&rng));
	if (kind == TEXTURE)
		object->bytes = swatch_texture(name, 1 << size, below(2), object->color);
	else
		object->bytes = swatch_list(name, (int)(3 + below(64 << size)), object->color);
}

static void draw(enum kind kind, GLuint name)
{
	uint32_t color = objects[kind][name].color;
	bool checked = !below(4);

	if (kind == TEXTURE && checked)
		swatch_check_texture(name, color);
	else if (kind == TEXTURE)
		swatch_draw_texture(name);
	else if (checked)
		swatch_check_list(name, color);
	else
		glCallList(name);
}

static void change_context(void)
{
	uint32_t i = below(CONTEXTS);

	check_error(GL_NO_ERROR);
	if (!i || below(8)) {
		test_context_bind(contexts[i]);
		return;
	}
	test_context_del(contexts[i]);
	contexts[i] = new_context(contexts[0]);
}

static void step(int round)
{
	uint32_t choice = below(100);
	enum kind kind = below(KINDS);
	GLuint name = 1 + below(NAMES - 1);

	if (choice < 1)
		change_context();
	else if (choice < 3)
		glFlush();
	else if (choice < 45)
		create(kind, name, round);
	else if (choice < 65)
		delete(kind, name);
	else if (objects[kind][name].bytes)
		draw(kind, name);
}

static int64_t live_bytes(void)
{
	int64_t bytes = 0;

	for (int i = 0; i < KINDS * NAMES; i++)
		bytes += objects[i / NAMES][i % NAMES].bytes;
	return bytes;
}

static void delete_contexts(void *unused)
{
	for (int i = 1; i < CONTEXTS; i++)
		test_context_del(contexts[i]);
}

GL_TEST(memory_stays_flat)
{
	int rounds = ROUNDS * (int)strtol(getenv("VGX_TEST_SOAK") ?: "1", NULL, 10);
	int64_t before, peak[2] = {};

	check(rounds > 0, "VGX_TEST_SOAK is not a number above zero");
	contexts[0] = harness_context;
	for (int i = 1; i < CONTEXTS; i++)
		contexts[i] = new_context(harness_context);
	defer(delete_contexts, NULL);
	before = memory_in_use();

	for (int round = 0; round < rounds; round++) {
		int64_t *half = &peak[round >= rounds / 2], used;

		describe("round %d", round);
		for (int i = 0; i < STEPS; i++)
			step(round);
		used = memory_in_use() - before;
		check(used <= 2 * live_bytes() + CONSTANT,
		      "%lld KiB are in use for %lld KiB of data",
		      (long long)(used / KIB), (long long)(live_bytes() / KIB));
		*half = used > *half ? used : *half;
	}
	printf("# most in use: %lld MiB in the first half, %lld MiB in the second\n",
	       (long long)(peak[0] / MIB), (long long)(peak[1] / MIB));

	for (int i = 0; i < KINDS * NAMES; i++)
		delete(i / NAMES, i % NAMES);
	glFinish();
	check(memory_in_use() - before <= CONSTANT, "memory is left over");
}
