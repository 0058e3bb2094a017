// SPDX-License-Identifier: MIT
#include "feedback.h"

#define VERTEX_VALUES ((int)(sizeof(struct vertex) / sizeof(GLfloat)))

static GLfloat *buffer;
static int capacity;
static const GLfloat *next, *end;

void feedback_begin(int vertices)
{
	/* A point has a token for its one vertex, and no primitive has more overhead. */
	int size = vertices * (VERTEX_VALUES + 1);

	if (size > capacity) {
		free(buffer);
		buffer = malloc(size * sizeof(*buffer));
		capacity = buffer ? size : 0;
		check(buffer, "out of memory");
	}
	/* Or a test could pass on the values of the one before. */
	memset(buffer, 0xff, (size < 1024 ? size : 1024) * sizeof(*buffer));
	glFeedbackBuffer(size, GL_4D_COLOR_TEXTURE, buffer);
	glRenderMode(GL_FEEDBACK);
}

int feedback_end(void)
{
	int count = glRenderMode(GL_RENDER);

	check_error(GL_NO_ERROR);
	check(count >= 0, "the feedback buffer overflowed");
	next = buffer;
	end = buffer + count;
	return count;
}

const GLfloat *feedback_values(void)
{
	return buffer;
}

static const GLfloat *take(int count)
{
	check(count <= end - next, "the feedback ends early, after %td values", end - buffer);
	next += count;
	return next - count;
}

bool feedback_is_empty(void)
{
	return next == end;
}

struct primitive feedback_next(void)
{
	struct primitive primitive = { .token = (GLenum)*take(1), .count = 1 };

	switch (primitive.token) {
	case GL_POINT_TOKEN:
	case GL_BITMAP_TOKEN:
	case GL_DRAW_PIXEL_TOKEN:
	case GL_COPY_PIXEL_TOKEN:
		break;
	case GL_LINE_TOKEN:
	case GL_LINE_RESET_TOKEN:
		primitive.count = 2;
		break;
	case GL_POLYGON_TOKEN:
		primitive.count = (int)*take(1);
		check(primitive.count >= 3, "a polygon has %d vertices", primitive.count);
		break;
	default:
		check(false, "value %td is %#x, which is no primitive's token", next - buffer - 1,
		      primitive.token);
	}
	primitive.vertices = (const struct vertex *)take(primitive.count * VERTEX_VALUES);
	return primitive;
}

const struct vertex *feedback_point(void)
{
	struct primitive primitive = feedback_next();

	check_equal(primitive.token, GL_POINT_TOKEN);
	return primitive.vertices;
}

void feedback_check_point(GLfloat x, GLfloat y)
{
	const GLfloat *position = feedback_point()->position;

	check(fabsf(position[0] - x) < 1e-3f && fabsf(position[1] - y) < 1e-3f,
	      "a point is at (%g, %g), not (%g, %g)", position[0], position[1], x, y);
}

void feedback_check_marker(GLfloat marker)
{
	check_equal((GLenum)*take(1), GL_PASS_THROUGH_TOKEN);
	check_near(*take(1), marker, 0);
}

void feedback_check_empty(void)
{
	check(next == end, "the feedback has %td values too many", end - next);
}

double feedback_area(void)
{
	double area = 0;

	while (!feedback_is_empty()) {
		struct primitive polygon = feedback_next();

		check_equal(polygon.token, GL_POLYGON_TOKEN);
		for (int i = 0; i < polygon.count; i++) {
			const GLfloat *a = polygon.vertices[i].position;
			const GLfloat *b = polygon.vertices[(i + 1) % polygon.count].position;

			area += ((double)a[0] * b[1] - (double)b[0] * a[1]) / 2;
		}
	}
	return area;
}

struct vertex transform_point(GLfloat x, GLfloat y, GLfloat z)
{
	feedback_begin(1);
	draw_point(x, y, z);
	feedback_end();
	return *feedback_point();
}
