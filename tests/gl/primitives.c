// SPDX-License-Identifier: MIT
/* Primitive assembly (section 2.6), flat shading, edge flags and culling. */
#include "lib/arrays.h"
#include "lib/feedback.h"
#include "lib/memory.h"

#define LONG_PRIMITIVE 66001

enum method { IMMEDIATE, ARRAYS, ELEMENTS, LIST, METHOD_COUNT };

/* Vertices on a circle. Each has its number in s, and in red as a fraction. */
struct ring {
	int count;
	GLuint *indices;
	struct ring_vertex {
		GLfloat position[2];
		GLfloat number;
		GLfloat color[3];
	} *vertices;
};

static struct ring make_ring(int count)
{
	struct ring ring = {
		.count = count,
		.indices = scratch(count * sizeof(*ring.indices)),
		.vertices = scratch(count * sizeof(*ring.vertices)),
	};

	for (int i = 0; i < count; i++) {
		float angle = 2 * (float)M_PI * (float)i / (float)count;

		ring.vertices[i] = (struct ring_vertex){
			{ 0.9f * cosf(angle), 0.9f * sinf(angle) },
			(float)i, { (float)i * 0x1p-17f }
		};
		ring.indices[i] = i;
	}
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, sizeof(*ring.vertices), ring.vertices->position);
	use_array(ARRAY_TEXCOORD, 1, GL_FLOAT, sizeof(*ring.vertices), &ring.vertices->number);
	use_array(ARRAY_COLOR, 3, GL_FLOAT, sizeof(*ring.vertices), ring.vertices->color);
	return ring;
}

static void draw_ring(const struct ring *ring, GLenum mode, enum method method)
{
	if (method == ARRAYS) {
		glDrawArrays(mode, 0, ring->count);
		return;
	}
	if (method == ELEMENTS) {
		glDrawElements(mode, ring->count, GL_UNSIGNED_INT, ring->indices);
		return;
	}

	if (method == LIST)
		glNewList(1, GL_COMPILE);
	glBegin(mode);
	for (int i = 0; i < ring->count; i++) {
		glTexCoord1f(ring->vertices[i].number);
		glColor3fv(ring->vertices[i].color);
		glVertex2fv(ring->vertices[i].position);
	}
	glEnd();
	if (method == LIST) {
		glEndList();
		glCallList(1);
	}
}

static int number_of(const struct vertex *vertex)
{
	return (int)vertex->texcoord[0];
}

/* @provoking is the vertex whose colour flat shading takes, or -1 for smooth shading. */
static void check_colors(struct primitive primitive, int provoking)
{
	for (const struct vertex *v = primitive.vertices; primitive.count--; v++)
		check_equal((int)(v->color[0] * 0x1p17f), provoking < 0 ? number_of(v) : provoking);
}

static void check_line(int from, int to, bool reset, bool flat)
{
	struct primitive line = feedback_next();

	check_equal(line.token, reset ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN);
	check_equal(number_of(&line.vertices[0]), from);
	check_equal(number_of(&line.vertices[1]), to);
	check_colors(line, flat ? to : -1);
}

/*
 * A polygon may come back in pieces. An edge and its reverse cancel in a sum
 * of these, which leaves the outline and its direction.
 */
static uint64_t edge_hash(uint64_t from, uint64_t to)
{
	struct test_random forward = { from << 32 | to }, backward = { to << 32 | from };

	return (uint64_t)test_random_u32(&forward) - test_random_u32(&backward);
}

static void check_polygon(const GLuint *corners, int count, int provoking)
{
	uint64_t outline = 0;
	int triangles = 0;

	for (int i = 0; i < count; i++)
		outline += edge_hash(corners[i], corners[(i + 1) % count]);

	while (triangles < count - 2) {
		struct primitive piece = feedback_next();

		check_equal(piece.token, GL_POLYGON_TOKEN);
		check_colors(piece, provoking);
		for (int i = 0; i < piece.count; i++)
			outline -= edge_hash(number_of(&piece.vertices[i]),
					     number_of(&piece.vertices[(i + 1) % piece.count]));
		triangles += piece.count - 2;
	}
	check(!outline, "the polygon at vertex %u has the wrong outline", corners[count - 1]);
}

/* Checks the primitive that vertex @i completes, if any. Table 2.9 names the flat colours. */
static void check_completed(const struct ring *ring, GLenum mode, int i, bool flat)
{
	bool last = i == ring->count - 1;
	int provoking = flat ? i : -1;

	if (mode == GL_POINTS)
		check_equal(number_of(feedback_point()), i);
	if (mode == GL_LINES && i % 2)
		check_line(i - 1, i, true, flat);
	if ((mode == GL_LINE_STRIP || mode == GL_LINE_LOOP) && i)
		check_line(i - 1, i, i == 1, flat);
	if (mode == GL_LINE_LOOP && i && last)
		check_line(i, 0, false, flat);
	if (mode == GL_TRIANGLES && i % 3 == 2)
		check_polygon((GLuint[]){ i - 2, i - 1, i }, 3, provoking);
	if (mode == GL_TRIANGLE_STRIP && i >= 2)
		check_polygon((GLuint[]){ i - 2 + i % 2, i - 1 - i % 2, i }, 3, provoking);
	if (mode == GL_TRIANGLE_FAN && i >= 2)
		check_polygon((GLuint[]){ 0, i - 1, i }, 3, provoking);
	if (mode == GL_QUADS && i % 4 == 3)
		check_polygon((GLuint[]){ i - 3, i - 2, i - 1, i }, 4, provoking);
	if (mode == GL_QUAD_STRIP && i >= 3 && i % 2)
		check_polygon((GLuint[]){ i - 3, i - 2, i, i - 1 }, 4, provoking);
	if (mode == GL_POLYGON && i >= 2 && last)
		check_polygon(ring->indices, ring->count, flat ? 0 : -1);
}

static void check_ring(const struct ring *ring, GLenum mode, enum method method, bool flat)
{
	describe("mode %d, %d vertices, method %d, flat %d", mode, ring->count, method, flat);
	glShadeModel(flat ? GL_FLAT : GL_SMOOTH);
	feedback_begin(3 * ring->count);
	draw_ring(ring, mode, method);
	feedback_end();
	for (int i = 0; i < ring->count; i++)
		check_completed(ring, mode, i, flat);
	feedback_check_empty();
}

GL_TEST(ten_modes)
{
	static const int counts[] = { 1, 2, 3, 4, 5, 6, 11, 530 };

	for (int i = 0; i < ARRAY_SIZE(counts); i++) {
		struct ring ring = make_ring(counts[i]);

		for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++) {
			for (enum method method = 0; method < METHOD_COUNT; method++) {
				check_ring(&ring, mode, method, false);
				check_ring(&ring, mode, method, true);
			}
		}
	}
}

GL_TEST(splitting_is_invisible)
{
	static const GLenum modes[] = {
		GL_LINE_LOOP, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_QUAD_STRIP, GL_POLYGON,
	};
	struct ring ring = make_ring(LONG_PRIMITIVE);

	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		for (enum method method = 0; method < LIST; method++)
			check_ring(&ring, modes[i], method, true);
	}
	check_ring(&ring, GL_TRIANGLE_STRIP, LIST, true);
}

/* In line mode, as a sum of edge_hash(). Each edge may come once, in any order. */
static uint64_t read_outline(int *edges)
{
	uint64_t outline = 0;

	for (*edges = 0; !feedback_is_empty(); ++*edges) {
		struct primitive line = feedback_next();

		check_equal(line.count, 2);
		outline += edge_hash(number_of(&line.vertices[0]), number_of(&line.vertices[1]));
	}
	return outline;
}

static void check_outline(const struct ring *ring, GLenum mode, enum method method,
			  const GLboolean *flags)
{
	int sides = mode == GL_TRIANGLES ? 3 : mode == GL_QUADS ? 4 : ring->count;
	int expected_edges = 0, edges;
	uint64_t expected = 0;

	for (int i = 0; i < ring->count; i++) {
		if (flags && !flags[i])
			continue;
		expected += edge_hash(i, i / sides * sides + (i + 1) % sides);
		expected_edges++;
	}

	describe("mode %d, %d vertices, method %d", mode, ring->count, method);
	feedback_begin(4 * ring->count);
	draw_ring(ring, mode, method);
	feedback_end();
	check(read_outline(&edges) == expected, "wrong edges, %d of %d", edges, expected_edges);
	check_equal(edges, expected_edges);
}

GL_TEST(outlines_have_no_inner_edges)
{
	static const GLenum modes[] = { GL_TRIANGLES, GL_QUADS, GL_POLYGON };
	struct ring ring = make_ring(12000);
	GLboolean *flags = scratch(ring.count);

	glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
	for (enum method method = 0; method < METHOD_COUNT; method++)
		check_outline(&ring, GL_POLYGON, method, NULL);

	for (int i = 0; i < ring.count; i++)
		flags[i] = test_random_below(&rng, 2);
	use_array(ARRAY_EDGE_FLAG, 1, 0, 0, flags);
	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		check_outline(&ring, modes[i], ARRAYS, flags);
		check_outline(&ring, modes[i], ELEMENTS, flags);
	}
}

GL_TEST(strips_and_fans_ignore_edge_flags)
{
	static const GLenum modes[] = { GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_QUAD_STRIP };
	struct ring ring = make_ring(6);
	int edges;

	glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
	glEdgeFlag(GL_FALSE);
	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		feedback_begin(32);
		draw_ring(&ring, modes[i], IMMEDIATE);
		feedback_end();
		read_outline(&edges);
		check_equal(edges, modes[i] == GL_QUAD_STRIP ? 8 : 12);
	}
}

/* A square of 100 pixels that runs anticlockwise, or clockwise with @sign -1. */
static void draw_square(GLenum mode, int sign)
{
	static const GLint loop[][2] = { { 0, 0 }, { 10, 0 }, { 10, 10 }, { 0, 10 } };
	static const GLubyte strip[] = { 0, 1, 3, 2 }, triangles[] = { 0, 1, 2, 0, 2, 3 };

	glLoadIdentity();
	glTranslatef(32, 32, 0);
	glScalef((GLfloat)sign, 1, 1);
	use_array(ARRAY_VERTEX, 2, GL_INT, 0, loop);
	if (mode == GL_TRIANGLES)
		glDrawElements(mode, 6, GL_UNSIGNED_BYTE, triangles);
	else if (mode == GL_TRIANGLE_STRIP || mode == GL_QUAD_STRIP)
		glDrawElements(mode, 4, GL_UNSIGNED_BYTE, strip);
	else
		glDrawArrays(mode, 0, 4);
}

GL_TEST(culling)
{
	static const GLenum faces[] = { GL_FRONT, GL_BACK, GL_FRONT_AND_BACK };

	use_window_space();
	glEnable(GL_CULL_FACE);
	for (GLenum mode = GL_TRIANGLES; mode <= GL_POLYGON; mode++) {
		for (int i = 0; i < 12; i++) {
			int sign = i & 1 ? -1 : 1;
			bool front = (sign > 0) == !(i & 2);
			bool drawn = faces[i / 4] == (front ? GL_BACK : GL_FRONT);

			describe("mode %d, case %d", mode, i);
			glFrontFace(i & 2 ? GL_CW : GL_CCW);
			glCullFace(faces[i / 4]);
			feedback_begin(8);
			draw_square(mode, sign);
			feedback_end();
			check_near(feedback_area(), drawn ? 100 * sign : 0, 1e-3);

			clear_to(CLEAR);
			draw_square(mode, sign);
			check_equal(count_pixels(WHITE), drawn ? 100 : 0);
		}
	}
}

GL_TEST(points_and_lines_are_never_culled)
{
	use_window_space();
	glEnable(GL_CULL_FACE);
	glCullFace(GL_FRONT_AND_BACK);
	for (GLenum mode = GL_POINTS; mode <= GL_LINE_STRIP; mode++) {
		feedback_begin(8);
		draw_square(mode, 1);
		check(feedback_end() > 0, "mode %d was culled", mode);
	}
}

GL_TEST(each_face_has_its_polygon_mode)
{
	use_window_space();
	glPolygonMode(GL_FRONT, GL_POINT);
	glPolygonMode(GL_BACK, GL_LINE);
	feedback_begin(16);
	draw_square(GL_QUADS, 1);
	draw_square(GL_QUADS, -1);
	feedback_end();
	for (int i = 0; i < 8; i++)
		check_equal(feedback_next().count, 1 + i / 4);
	feedback_check_empty();
}
