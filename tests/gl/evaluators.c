// SPDX-License-Identifier: MIT
/* Evaluators (section 5.1), against Bernstein polynomials in double precision. */
#include "lib/feedback.h"

#define MAX_ORDER 8

/* Each map's target, from GL_MAP1_COLOR_4 on, has so many values and starts as these. */
static const struct {
	int size;
	GLfloat initial[4];
} maps[] = {
	{ 4, { 1, 1, 1, 1 } }, { 1, { 1 } }, { 3, { 0, 0, 1 } },
	{ 1, { 0 } }, { 2, { 0 } }, { 3, { 0 } }, { 4, { 0, 0, 0, 1 } },
	{ 3, { 0 } }, { 4, { 0, 0, 0, 1 } },
};

/* Over u from 2 to 4 and v from 1 down to -3. */
struct patch {
	int u_order, v_order;
	GLdouble points[MAX_ORDER][MAX_ORDER][5];
};

static double bernstein(int i, int order, double t)
{
	double weight = pow(t, i) * pow(1 - t, order - 1 - i);

	for (int k = 1; k <= i; k++)
		weight *= (double)(order - k) / k;
	return weight;
}

static double evaluate(const struct patch *patch, int component, double u, double v)
{
	double sum = 0;

	for (int i = 0; i < patch->u_order; i++) {
		for (int j = 0; j < patch->v_order; j++)
			sum += bernstein(i, patch->u_order, (u - 2) / 2) *
			       bernstein(j, patch->v_order, (v - 1) / -4) *
			       patch->points[i][j][component];
	}
	return sum;
}

static void use_random_map(struct patch *patch, GLenum target)
{
	bool surface = target >= GL_MAP2_COLOR_4;

	patch->u_order = 1 + (int)test_random_below(&rng, MAX_ORDER);
	patch->v_order = surface ? 1 + (int)test_random_below(&rng, MAX_ORDER) : 1;
	for (int i = 0; i < MAX_ORDER * MAX_ORDER * 4; i++)
		patch->points[i / 4 / MAX_ORDER][i / 4 % MAX_ORDER][i % 4] =
			test_random_float(&rng, 0, 0.5f) + (i % 4 == 3 ? 0.5 : 0);

	if (surface)
		glMap2d(target, 2, 4, MAX_ORDER * 5, patch->u_order, 1, -3, 5, patch->v_order,
			patch->points[0][0]);
	else
		glMap1d(target, 2, 4, MAX_ORDER * 5, patch->u_order, patch->points[0][0]);
	glEnable(target);
}

static struct vertex evaluated(bool surface, double u, double v)
{
	feedback_begin(1);
	glBegin(GL_POINTS);
	if (surface)
		glEvalCoord2d(u, v);
	else
		glEvalCoord1d(u);
	glEnd();
	feedback_end();
	return *feedback_point();
}

GL_TEST(random_maps)
{
	static struct patch position, color, texcoord;

	for (int round = 0; round < 32; round++) {
		bool surface = round & 1;
		GLenum base = surface ? GL_MAP2_COLOR_4 - GL_MAP1_COLOR_4 : 0;
		/* Maps stay on, so the one with the most values has to win. */
		int texcoords = 1 + round / 8, coordinates = 3 + round / 16;
		double u = test_random_float(&rng, 2, 4), v = test_random_float(&rng, -3, 1), w;
		struct vertex vertex;

		describe("round %d", round);
		use_random_map(&position, base + GL_MAP1_VERTEX_3 + coordinates - 3);
		use_random_map(&color, base + GL_MAP1_COLOR_4);
		use_random_map(&texcoord, base + GL_MAP1_TEXTURE_COORD_1 + texcoords - 1);
		vertex = evaluated(surface, u, v);

		w = coordinates == 4 ? evaluate(&position, 3, u, v) : 1;
		check_near(vertex.position[3], w, 1e-5);
		for (int c = 0; c < 3; c++)
			check_near(vertex.position[c] / (c < 2 ? WINDOW_SIZE : 1),
				   (evaluate(&position, c, u, v) / w + 1) / 2, 1e-5);
		for (int c = 0; c < 4; c++) {
			check_near(vertex.color[c], evaluate(&color, c, u, v), 1e-5);
			check_near(vertex.texcoord[c],
				   c < texcoords ? evaluate(&texcoord, c, u, v) : c == 3, 1e-5);
		}
	}
	check_state(GL_CURRENT_COLOR, 1, 1, 1, 1);
	check_state(GL_CURRENT_TEXTURE_COORDS, 0, 0, 0, 1);
}

GL_TEST(control_point_queries)
{
	static struct patch patch;

	for (int i = 0; i < 2 * ARRAY_SIZE(maps); i++) {
		GLenum target = (i % 2 ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4) + i / 2;
		GLfloat values[MAX_ORDER * MAX_ORDER * 4];
		int size = maps[i / 2].size;

		describe("map %#x", target);
		glGetMapfv(target, GL_COEFF, values);
		check_floats(values, maps[i / 2].initial, size, 0);

		use_random_map(&patch, target);
		glGetMapfv(target, GL_COEFF, values);
		for (int j = 0; j < patch.u_order * patch.v_order * size; j++) {
			div_t point = div(j / size, patch.v_order);

			check_near(values[j], patch.points[point.quot][point.rem][j % size], 1e-7);
		}
	}
}

/* Takes (u, v) to that pixel, and u to pixel (u, 0). */
static void use_flat_maps(void)
{
	static const GLfloat corners[] = { 0, 0, 0, 8, 0, 0, 0, 8, 0, 8, 8, 0 };

	use_window_space();
	glMap1f(GL_MAP1_VERTEX_3, 0, 8, 3, 2, corners);
	glMap2f(GL_MAP2_VERTEX_3, 0, 8, 3, 2, 0, 8, 6, 2, corners);
	glEnable(GL_MAP1_VERTEX_3);
	glEnable(GL_MAP2_VERTEX_3);
	glMapGrid1f(4, 10, 30);
	glMapGrid2d(4, 10, 30, 2, 40, 20);
}

GL_TEST(grid_points)
{
	use_flat_maps();
	feedback_begin(16);
	glBegin(GL_POINTS);
	glEvalPoint1(3);
	glEvalPoint2(-1, 1);
	glEnd();
	glEvalMesh1(GL_POINT, 4, 5);
	glEvalMesh1(GL_POINT, 2, 1);
	glEvalMesh2(GL_POINT, 0, 1, 1, 2);
	feedback_end();

	feedback_check_point(25, 0);
	feedback_check_point(5, 30);
	feedback_check_point(30, 0);
	feedback_check_point(35, 0);
	feedback_check_point(10, 30);
	feedback_check_point(15, 30);
	feedback_check_point(10, 20);
	feedback_check_point(15, 20);
	feedback_check_empty();
}

GL_TEST(meshes_of_lines_and_polygons)
{
	double length = 0;

	use_flat_maps();
	feedback_begin(64);
	glEvalMesh1(GL_LINE, 0, 4);
	glEvalMesh2(GL_LINE, 0, 4, 0, 2);
	feedback_end();
	while (!feedback_is_empty()) {
		const struct vertex *ends = feedback_next().vertices;

		length += hypotf(ends[1].position[0] - ends[0].position[0],
				 ends[1].position[1] - ends[0].position[1]);
	}
	check_near(length, 20 + 3 * 20 + 5 * 20, 1e-3);

	/* Each quad runs along v first, which points down here. */
	glMapGrid2f(100, 10, 30, 50, 40, 20);
	feedback_begin(6 * 100 * 50);
	glEvalMesh2(GL_FILL, 0, 100, 0, 50);
	feedback_end();
	check_near(feedback_area(), 400, 1e-2);
}

GL_TEST(nothing_without_a_vertex_map)
{
	use_flat_maps();
	glDisable(GL_MAP1_VERTEX_3);
	feedback_begin(8);
	glEvalMesh1(GL_POINT, 0, 4);
	glBegin(GL_POINTS);
	glEvalCoord1f(1);
	glEnd();
	check_equal(feedback_end(), 0);
}

GL_TEST(evaluated_and_plain_vertices_mix)
{
	const struct vertex *corners;

	use_flat_maps();
	glMap1f(GL_MAP1_COLOR_4, 0, 1, 4, 1, VEC(1, 0, 0, 1));
	glEnable(GL_MAP1_COLOR_4);
	set_color(GREEN);
	feedback_begin(3);
	glBegin(GL_TRIANGLES);
	glEvalCoord1f(5);
	glVertex2i(9, 9);
	glEvalCoord2f(1, 7);
	glEnd();
	feedback_end();

	corners = feedback_next().vertices;
	for (int i = 0; i < 3; i++)
		check_floats(corners[i].color, VEC(i == 0, i > 0, 0, 1), 4, 0);
	check_floats(corners[2].position, VEC(1, 7, 0, 1), 4, 1e-4);
}

/* Red tells the normal's z. */
GL_TEST(normals)
{
	/* A plane that rises by 3 in 4, so that its normal is (-0.6, 0, 0.8). */
	static const GLfloat slope[] = { 0, 0, 0, 0, 1, 0, 0.8f, 0, 0.6f, 0.8f, 1, 0.6f };
	static const GLfloat weighted[] = {
		0, 0, 0, 2, 0, 1, 0, 1, 2.4f, 0, 1.8f, 3, 0.8f, 1, 0.6f, 1,
	};

	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, VEC(0));
	glMaterialfv(GL_FRONT, GL_DIFFUSE, VEC(1, 1, 1, 1));
	glEnable(GL_LIGHT0);
	glEnable(GL_LIGHTING);
	glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, slope);
	glEnable(GL_MAP2_VERTEX_3);

	glNormal3f(0, 0, 0.25f);
	check_near(evaluated(true, 0.3, 0.4).color[0], 0.25, 1e-5);
	glMap2f(GL_MAP2_NORMAL, 0, 1, 3, 1, 0, 1, 3, 1, VEC(0, 0, 0.5f));
	glEnable(GL_MAP2_NORMAL);
	check_near(evaluated(true, 0.3, 0.4).color[0], 0.5, 1e-5);
	glEnable(GL_AUTO_NORMAL);
	check_near(evaluated(true, 0.3, 0.4).color[0], 0.8, 1e-5);
	glMap2f(GL_MAP2_VERTEX_4, 0, 1, 8, 2, 0, 1, 4, 2, weighted);
	glEnable(GL_MAP2_VERTEX_4);
	check_near(evaluated(true, 0.3, 0.4).color[0], 0.8, 1e-5);
	check_state(GL_CURRENT_NORMAL, 0, 0, 0.25f);
}
