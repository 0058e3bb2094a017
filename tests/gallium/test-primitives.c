// SPDX-License-Identifier: MIT
/* Draws far longer than piglit's, which the device takes in pieces. */
#include "lib.h"

#define COUNT		5003
#define INSTANCES	3
#define RESTART		0xffff
#define ROOM		(6 * COUNT * INSTANCES)

static const char numbering[] =
	"#version 330\n"
	"flat out int id; void main() { id = gl_InstanceID << 16 | gl_VertexID; }";

static void attach(GLuint program, GLenum stage, const char *source)
{
	GLuint shader = glCreateShader(stage);

	glShaderSource(shader, 1, &source, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
	glDeleteShader(shader);
}

/* What the geometry shader calls "value" is captured, as points, in a buffer of that size. */
static void begin_capture(const char *geometry, size_t words, GLuint queries[2])
{
	static const char * const name = "value";
	GLuint program = glCreateProgram(), buffer;
	GLint linked;

	attach(program, GL_VERTEX_SHADER, numbering);
	attach(program, GL_GEOMETRY_SHADER, geometry);
	glTransformFeedbackVaryings(program, 1, &name, GL_INTERLEAVED_ATTRIBS);
	glLinkProgram(program);
	glGetProgramiv(program, GL_LINK_STATUS, &linked);
	assert_true(linked);
	glUseProgram(program);
	glDeleteProgram(program);

	glGenBuffers(1, &buffer);
	glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
	glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, 4 * words, NULL, GL_STREAM_READ);
	glGenQueries(2, queries);
	glBeginQuery(GL_PRIMITIVES_GENERATED, queries[0]);
	glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, queries[1]);
	glEnable(GL_RASTERIZER_DISCARD);
	glBeginTransformFeedback(GL_POINTS);
}

static void expect_capture(const GLuint queries[2], size_t generated, const int *values,
			   size_t count)
{
	GLuint result[2];

	glEndTransformFeedback();
	glEndQuery(GL_PRIMITIVES_GENERATED);
	glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
	for (int i = 0; i < 2; i++)
		glGetQueryObjectuiv(queries[i], GL_QUERY_RESULT, &result[i]);
	assert_int_equal(result[0], generated);
	assert_int_equal(result[1], count);
	assert_memory_equal(glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY), values,
			    4 * count);
	glUnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
}

/* Table 2.4 of OpenGL 3.3, whose numbers start at one. */
static void strip_with_adjacency(int i, int triangles, int corner[6])
{
	int ahead = i == triangles - 1 ? 6 : 7;
	const int even[6] = { 1, i ? -1 : 2, 3, ahead, 5, 4 }, odd[6] = { 3, -1, 1, 4, 5, ahead };

	for (int c = 0; c < 6; c++)
		corner[c] = 2 * i + (i % 2 ? odd[c] : even[c]) - 1;
}

/* Section 2.6.1: primitive @i of a run of @n vertices. Returns its corners, or zero. */
static int primitive(GLenum mode, int i, int n, int corner[6])
{
	int corners = mode == GL_LINE_STRIP_ADJACENCY ? 4 : mode == GL_LINE_LOOP ? 2 :
		      mode == GL_TRIANGLES_ADJACENCY ? 6 : 3;

	for (int c = 0; c < corners; c++)
		corner[c] = (mode == GL_TRIANGLES_ADJACENCY ? 6 * i : i) + c;
	if (mode == GL_TRIANGLE_STRIP_ADJACENCY) {
		strip_with_adjacency(i, (n - 4) / 2, corner);
		return i < (n - 4) / 2 ? 6 : 0;
	}
	if (mode == GL_LINE_LOOP && n > 1)
		corner[1] %= n;
	if (mode == GL_TRIANGLE_FAN)
		corner[0] = 0;
	if (mode == GL_TRIANGLE_STRIP && i % 2) {
		corner[0]++;
		corner[1]--;
	}
	return corner[0] < n && corner[corners - 1] < n ? corners : 0;
}

/* Each vertex of each primitive, with the primitive's number mixed in. */
static size_t assemble(GLenum mode, const uint16_t *indices, int instance, int *values)
{
	int corner[6], corners, number = 0;
	size_t count = 0;

	for (int start = 0, end; start < COUNT; start = end + 1) {
		for (end = start; end < COUNT && indices[end] != RESTART;)
			end++;
		for (int i = 0; (corners = primitive(mode, i, end - start, corner)); i++, number++)
			for (int c = 0; c < corners; c++)
				values[count++] = number << 18 | instance << 16 |
						  indices[start + corner[c]];
	}
	return count;
}

#define PASS_ON(input) \
	"#version 330\n layout(" input ") in; layout(points, max_vertices = 6) out;" \
	"flat in int id[]; flat out int value; void main() {" \
	"for (int i = 0; i < id.length(); i++) {" \
	"value = gl_PrimitiveIDIn << 18 | id[i]; EmitVertex(); } }"

static void long_draws_with_restarts_and_instances_keep_their_order(void **state)
{
	static const struct {
		GLenum mode;
		const char *shader;
	} draws[] = {
		{ GL_LINE_LOOP, PASS_ON("lines") },
		{ GL_TRIANGLE_STRIP, PASS_ON("triangles") },
		{ GL_TRIANGLE_FAN, PASS_ON("triangles") },
		{ GL_LINE_STRIP_ADJACENCY, PASS_ON("lines_adjacency") },
		{ GL_TRIANGLES_ADJACENCY, PASS_ON("triangles_adjacency") },
		{ GL_TRIANGLE_STRIP_ADJACENCY, PASS_ON("triangles_adjacency") },
	};
	static uint16_t indices[COUNT];
	static int values[ROOM];

	/* A run longer than two pieces, then ever shorter ones. */
	for (int i = 0; i < COUNT; i++)
		indices[i] = i > 2500 && i * i % 97 < (i - 2500) / 100 ? RESTART : i * 7 % 1001;
	glEnable(GL_PRIMITIVE_RESTART);
	glPrimitiveRestartIndex(RESTART);

	for (size_t d = 0; d < sizeof(draws) / sizeof(*draws); d++) {
		size_t count = 0;
		GLuint queries[2];

		for (int instance = 0; instance < INSTANCES; instance++)
			count += assemble(draws[d].mode, indices, instance, values + count);
		begin_capture(draws[d].shader, (size_t)ROOM, queries);
		glDrawElementsInstanced(draws[d].mode, COUNT, GL_UNSIGNED_SHORT, indices,
					INSTANCES);
		expect_capture(queries, count, values, count);
	}
}

static void millions_of_vertices_stop_at_the_end_of_the_buffer(void **state)
{
	static int values[1000];
	GLuint queries[2];

	for (int i = 0; i < 1000; i++)
		values[i] = (i / 512 << 16 | i / 256 % 2) + (i % 256 << 8);
	begin_capture("#version 330\n layout(points) in; layout(points, max_vertices = 256) out;"
		      "flat in int id[]; flat out int value; void main() {"
		      "for (int i = 0; i < 300; i++) { value = id[0] + (i << 8); EmitVertex(); } }",
		      1000, queries);
	glDrawArraysInstanced(GL_POINTS, 0, 2, 10000);
	expect_capture(queries, 2UL * 10000 * 256, values, 1000);
}

/* The samples lie at 1, 3, 5 and 7 eighths of a pixel's width. */
static void an_edge_covers_each_sample_by_itself(void **state)
{
	GLuint framebuffer, samples;

	glGenRenderbuffers(1, &samples);
	glBindRenderbuffer(GL_RENDERBUFFER, samples);
	glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, SIDE, SIDE);
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, samples);
	clear_to(0);
	glOrtho(0, SIDE, 0, SIDE, -1, 1);
	glColor4ub(200, 0, 0, 0);
	for (int y = 0; y <= 4; y++)
		glRectf(0, y, 9 + y / 4.0f, y + 1);

	glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
	glBlitFramebuffer(0, 0, SIDE, SIDE, 0, 0, SIDE, SIDE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
	glBindFramebuffer(GL_FRAMEBUFFER, 0);
	for (int y = 0; y <= 4; y++)
		assert_int_equal(pixel_at(9, y) & 0xff, 50 * y);
}

int run_primitive_tests(void)
{
	const struct CMUnitTest tests[] = {
		GL_TEST(long_draws_with_restarts_and_instances_keep_their_order),
		GL_TEST(millions_of_vertices_stop_at_the_end_of_the_buffer),
		GL_TEST(an_edge_covers_each_sample_by_itself),
	};

	return cmocka_run_group_tests_name("primitives", tests, NULL, NULL);
}
