// SPDX-License-Identifier: MIT
/* A list does what its commands do (section 5.4), also once its vertices have become arrays. */
#include <stdlib.h>
#include <string.h>

#include "common/random.h"
#include "lib/feedback.h"
#include "lib/pools.h"

#define MAX_VERTICES	120000
#define CURRENT_VALUES	20

struct program {
	uint64_t seed;
	int primitives;
	int longest;
	/* One vertex in so many has an oddity before it; zero for none. */
	uint32_t oddity;
};

static GLfloat unit(struct test_random *random)
{
	return test_random_float(random, 0.1f, 0.9f);
}

static void send_oddity(struct test_random *random)
{
	GLfloat value = unit(random);

	switch (test_random_below(random, 4)) {
	case 0:
		glMaterialfv(GL_FRONT, GL_EMISSION, (GLfloat[]){ value / 4, 0, 0, 1 });
		break;
	case 1:
		glEvalCoord1f(value);
		break;
	case 2:
		glEdgeFlag(value > 0.5f);
		break;
	default:
		glTexCoord2d(value, -value);
	}
}

static void send_vertex(struct test_random *random, uint32_t oddity)
{
	GLfloat x = unit(random), y = unit(random);
	uint32_t bits = test_random_u32(random);

	if (oddity && !test_random_below(random, oddity))
		send_oddity(random);
	if (bits & 1)
		glColor3ub(bits >> 8, bits >> 16, bits >> 24);
	if (bits & 6)
		glNormal3s(0, (GLshort)(bits >> 18), 20000);
	glVertex2f(x, y);
}

static void send(const struct program *program)
{
	struct test_random random = { program->seed };
	GLenum mode = GL_TRIANGLES;

	for (int i = 0; i < program->primitives; i++) {
		uint32_t count = test_random_below(&random, program->longest) + 1;

		/* Often the same mode again, and often with a whole number of primitives. */
		if (!test_random_below(&random, 4))
			mode = test_random_below(&random, GL_POLYGON + 1);
		if (test_random_below(&random, 4))
			count = count / 12 * 12;
		glBegin(mode);
		while (count--)
			send_vertex(&random, program->oddity);
		glEnd();
		if (!test_random_below(&random, 8))
			glColor3ub(i, 0, 255);
	}
}

/* Returns the size of the feedback, and leaves the state as it found it. */
static int observe(const struct program *program, GLuint list, GLfloat current[CURRENT_VALUES])
{
	int size;

	memset(current, 0, CURRENT_VALUES * sizeof(*current));
	glPushAttrib(GL_ALL_ATTRIB_BITS);
	feedback_begin(MAX_VERTICES);
	if (list)
		glCallList(list);
	else
		send(program);
	size = feedback_end();
	glGetFloatv(GL_CURRENT_COLOR, current);
	glGetFloatv(GL_CURRENT_NORMAL, current + 4);
	glGetFloatv(GL_EDGE_FLAG, current + 7);
	glGetFloatv(GL_CURRENT_TEXTURE_COORDS, current + 8);
	glGetMaterialfv(GL_FRONT, GL_DIFFUSE, current + 12);
	glGetMaterialfv(GL_FRONT, GL_EMISSION, current + 16);
	glPopAttrib();
	return size;
}

/* Returns how many elements the device fetched for the list. */
static uint64_t compare(const struct program *program)
{
	GLfloat current[2][CURRENT_VALUES], *expected;
	uint64_t fetched;
	int size;

	describe("seed %d", (int)program->seed);
	size = observe(program, 0, current[0]);
	check(size > 0, "the feedback is empty, or overflowed");
	expected = malloc(size * sizeof(*expected));
	check(expected, "out of memory");
	defer(free, expected);
	memcpy(expected, feedback_values(), size * sizeof(*expected));

	glNewList(1, GL_COMPILE);
	send(program);
	glEndList();
	fetched = get_counter(GL_FETCHED_VERTICES_VGX);
	check_equal(observe(program, 1, current[1]), size);
	check(!memcmp(feedback_values(), expected, size * sizeof(*expected)), "other feedback");
	check_floats(current[1], current[0], CURRENT_VALUES, 0);
	return get_counter(GL_FETCHED_VERTICES_VGX) - fetched;
}

static void set_scene(void)
{
	glEnable(GL_LIGHTING);
	glEnable(GL_LIGHT0);
	glEnable(GL_COLOR_MATERIAL);
	glPolygonMode(GL_BACK, GL_LINE);
	glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, (GLfloat[]){ 0.1f, 0.2f, 0, 0.9f, 0.7f, 0 });
	glEnable(GL_MAP1_VERTEX_3);
}

GL_TEST(long_and_joined_primitives_are_fetched)
{
	set_scene();
	check(compare(&(struct program){ 1, 10, 400, 0 }) > 500, "long ones were not");
	check(compare(&(struct program){ 2, 300, 40, 0 }) > 500, "short ones were not");
	/* More packets than the library gathers at once. */
	check(compare(&(struct program){ 3, 4, 12000, 0 }) > 10000, "huge ones were not");
}

GL_TEST(other_commands_between_the_vertices)
{
	set_scene();
	for (uint32_t seed = 10; seed < 40; seed++)
		compare(&(struct program){ seed, 20, 200, 1U << seed % 10 });
}

GL_TEST(vertices_without_begin_serve_any_primitive)
{
	glNewList(1, GL_COMPILE);
	for (int i = 0; i < 48; i++)
		glVertex2f(0.5f, 0.5f);
	glEndList();

	feedback_begin(48);
	glCallList(1);
	check_equal(feedback_end(), 0);
	feedback_begin(48);
	glBegin(GL_POINTS);
	glCallList(1);
	glEnd();
	check_equal(feedback_end(), 48LL * 13);
}
