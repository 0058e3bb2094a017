// SPDX-License-Identifier: MIT
/*
 * Random sequences of array commands, against a model of the client state.
 * They look for what a library caches from one draw to the next and then
 * fails to drop.
 */
#include "lib/arrays.h"
#include "lib/feedback.h"
#include "lib/memory.h"

#define ELEMENTS	5000
#define MAX_STRIDE	64
#define ARENA_SIZE	((ELEMENTS + 4UL) * MAX_STRIDE)
#define MAX_EXPECTED	(4 * ELEMENTS)

/* These have integer types only, so that any bytes are valid data. */
static const enum array used[] = { ARRAY_VERTEX, ARRAY_COLOR, ARRAY_TEXCOORD };

struct model {
	bool parallel, locked;
	struct model_array {
		bool enabled, is_static;
		struct format format;
		GLsizei stride;
		const void *pointer;
		const void *components[4];
	} arrays[ARRAY_COUNT];
};

static struct model model, pushed;
static bool has_pushed;
static char *arena;

/* The raw components of each vertex that the feedback has to hold. */
static struct expected {
	int32_t values[ARRAY_COUNT][4];
	struct format formats[ARRAY_COUNT];
} expected[MAX_EXPECTED];
static int expected_count;

static int below(int limit)
{
	return (int)test_random_below(&rng, limit);
}

/* Places and strides are few, so that arrays often interleave, coincide or keep their shape. */
static const void *random_place(void)
{
	return arena + 4L * below(8);
}

static void respecify(enum array array)
{
	struct model_array *state = &model.arrays[array];

	if (!state->pointer || below(2)) {
		state->format.size = array == ARRAY_VERTEX ? 2 + below(2) : 3 + below(2);
		state->format.type = array == ARRAY_COLOR && below(2) ? GL_UNSIGNED_BYTE : GL_SHORT;
		state->stride = below(3) * MAX_STRIDE / 2;
	}
	for (int c = 0; c < 4; c++)
		state->components[c] = random_place();
	array_pointer_parallel(array, state->format, state->components);

	state->pointer = random_place();
	state->is_static = !below(4);
	if (state->is_static)
		array_pointer_ext(array, state->format, state->stride, below(2) ? ELEMENTS : 40,
				  state->pointer);
	else
		array_pointer(array, state->format, state->stride, state->pointer);
}

static void expect(size_t element)
{
	struct expected *vertex = &expected[expected_count++];

	for (int i = 0; i < ARRAY_SIZE(used); i++) {
		const struct model_array *state = &model.arrays[used[i]];
		size_t unit = type_size(state->format.type);
		size_t stride = state->stride ? (size_t)state->stride : unit * state->format.size;

		vertex->formats[used[i]] = state->enabled ? state->format : (struct format){ 0 };
		for (int c = 0; c < state->format.size; c++) {
			const void *at = model.parallel ?
					 (const char *)state->components[c] + element * unit :
					 (const char *)state->pointer + element * stride + c * unit;

			vertex->values[used[i]][c] =
				unit == 1 ? *(const GLubyte *)at : *(const GLshort *)at;
		}
	}
}

static void draw(void)
{
	static GLushort indices[ELEMENTS];
	int span = below(3) ? 30 : ELEMENTS - 10, first = below(10);
	int count = 1 + below(below(20) ? 30 : span), command = below(4);
	bool listed = !below(8);

	for (int i = 0; i < count; i++) {
		indices[i] = first + (command ? below(span) : i);
		expect(indices[i]);
	}

	if (listed)
		glNewList(1, GL_COMPILE_AND_EXECUTE);
	if (command == 0) {
		glDrawArrays(GL_POINTS, first, count);
	} else if (command == 1) {
		glDrawElements(GL_POINTS, count, GL_UNSIGNED_SHORT, indices);
	} else if (command == 2) {
		glDrawRangeElementsEXT(GL_POINTS, first, first + span - 1, count, GL_UNSIGNED_SHORT,
				       indices);
	} else {
		glBegin(GL_POINTS);
		for (int i = 0; i < count; i++)
			glArrayElement(indices[i]);
		glEnd();
	}
	if (listed)
		glEndList();
}

static void toggle_lock(void)
{
	if (model.locked)
		glUnlockArraysEXT();
	else
		glLockArraysEXT(below(5), below(2) ? ELEMENTS - 5 : 20);
	model.locked = !model.locked;
}

/* As the extensions demand, nothing stays locked or static across the change. */
static void change_data(void)
{
	if (has_pushed)
		return;
	if (model.locked)
		toggle_lock();
	test_random_fill(&rng, arena, 40UL * MAX_STRIDE);
	for (int i = 0; i < ARRAY_SIZE(used); i++) {
		if (model.arrays[used[i]].is_static)
			respecify(used[i]);
	}
}

static void push_or_pop(void)
{
	if (has_pushed) {
		glPopClientAttrib();
		model = pushed;
		has_pushed = false;
	} else if (!below(2)) {
		glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
		pushed = model;
		has_pushed = true;
	}
}

static void toggle(bool *flag, GLenum cap)
{
	*flag = !*flag;
	(*flag ? glEnable : glDisable)(cap);
}

static void take_step(void)
{
	enum array optional = used[1 + below(2)];
	int step = below(20);

	if (step < 9)
		draw();
	else if (step < 12)
		respecify(used[below(3)]);
	else if (step < 14)
		toggle(&model.arrays[optional].enabled, arrays[optional].cap);
	else if (step == 14)
		toggle(&model.parallel, GL_PARALLEL_ARRAYS_INTEL);
	else if (step < 17)
		toggle_lock();
	else if (step < 19)
		change_data();
	else
		push_or_pop();
}

static void check_vertex(const struct expected *want, const struct vertex *vertex)
{
	struct format color = want->formats[ARRAY_COLOR];

	for (int c = 0; c < 2; c++)
		check_near(vertex->position[c], 32 + want->values[ARRAY_VERTEX][c] / 1024.0, 1e-4);
	for (int c = 0; c < color.size; c++)
		check_near(vertex->color[c],
			   fmax(type_normalize(color.type, want->values[ARRAY_COLOR][c]), 0), 1e-6);
	for (int c = 0; c < want->formats[ARRAY_TEXCOORD].size; c++)
		check_equal((int)vertex->texcoord[c], want->values[ARRAY_TEXCOORD][c]);
}

GL_TEST(against_a_model)
{
	arena = scratch(ARENA_SIZE);
	test_random_fill(&rng, arena, ARENA_SIZE);
	for (int i = 0; i < ARRAY_SIZE(used); i++) {
		respecify(used[i]);
		toggle(&model.arrays[used[i]].enabled, arrays[used[i]].cap);
	}
	glScalef(0x1p-15f, 0x1p-15f, 0x1p-15f);

	for (int round = 0; round < 40; round++) {
		describe("round %d", round);
		expected_count = 0;
		feedback_begin(MAX_EXPECTED);
		for (int i = 0; i < 150 && expected_count < MAX_EXPECTED - ELEMENTS; i++)
			take_step();
		feedback_end();
		for (int i = 0; i < expected_count; i++)
			check_vertex(&expected[i], feedback_point());
		feedback_check_empty();
	}
}

/* Staging memory must not be used again while the device has yet to read it. */
GL_TEST(small_draws_go_round_the_staging_memory)
{
	enum { DRAWS = WINDOW_SIZE * WINDOW_SIZE, COUNT = 500 };
	GLfloat (*points)[4] = scratch(COUNT * sizeof(*points));

	/* All but the first have w = 0, and are clipped. */
	for (int i = 0; i < COUNT; i++)
		points[i][0] = -1;
	points[0][3] = 1;
	use_window_space();
	use_array(ARRAY_VERTEX, 4, GL_FLOAT, 0, points);
	clear_to(CLEAR);
	for (int i = 0; i < DRAWS; i++) {
		div_t pixel = div(i, WINDOW_SIZE);

		points[0][0] = (GLfloat)pixel.rem + 0.5f;
		points[0][1] = (GLfloat)pixel.quot + 0.5f;
		glDrawArrays(GL_POINTS, 0, COUNT);
	}
	check_equal(count_pixels(WHITE), DRAWS);
}
