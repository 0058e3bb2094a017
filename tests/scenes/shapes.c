// SPDX-License-Identifier: MIT
/* Random geometry. */
#include <math.h>

#include "scene.h"

static void vary_attributes(void)
{
	glColor4fv(uniform4(0, 1));
	glNormal3fv(uniform4(-1, 1));
	glTexCoord2fv(uniform4(-0.7f, 1.7f));
}

static void any_vertex(float reach)
{
	vary_attributes();
	glVertex3fv(uniform4(-reach, reach));
}

void use_window_coordinates(void)
{
	glMatrixMode(GL_PROJECTION);
	glLoadIdentity();
	glOrtho(0, SCENE_WIDTH, 0, SCENE_HEIGHT, -1, 1);
	glMatrixMode(GL_MODELVIEW);
	glLoadIdentity();
}

/* Gives blending, the tests and the pixel copies something to work on. */
void draw_background(void)
{
	glPushAttrib(GL_ENABLE_BIT | GL_STENCIL_BUFFER_BIT | GL_LIGHTING_BIT);
	glEnable(GL_DEPTH_TEST);
	glEnable(GL_STENCIL_TEST);
	glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
	glShadeModel(GL_FLAT);
	for (int i = 0; i < 12; i++) {
		glStencilFunc(GL_ALWAYS, roll(0, 255), 255);
		glBegin(GL_TRIANGLES);
		for (int corner = 0; corner < 3; corner++)
			any_vertex(1);
		glEnd();
	}
	glPopAttrib();
}

/*
 * How a quadrilateral or a polygon is split is left open, so theirs lie in a
 * plane and their attributes are linear over it.
 */
static void plane_vertex(const float plane[4], float x, float y)
{
	glColor4f(0.5f + x * plane[0] / 2, 0.5f + y * plane[1] / 2, 0.5f + x * plane[2] / 2,
		  0.5f + y * plane[3] / 2);
	glTexCoord2f(x + plane[0], y + plane[1]);
	glVertex3f(x, y, (x * plane[2] + y * plane[3] + plane[0]) / 2);
}

static void draw_planar(GLenum mode)
{
	int corners = mode == GL_QUADS ? 4 : roll(3, 8);
	float plane[4];

	for (int i = 0; i < 4; i++)
		plane[i] = uniform(-1, 1);
	glBegin(mode);
	for (int i = 0; i < corners; i++) {
		float angle = 2 * (float)M_PI * ((float)i + plane[1]) / (float)corners;

		if (mode == GL_QUAD_STRIP) {
			plane_vertex(plane, (float)i / 4 - 0.9f, uniform(0.2f, 0.9f));
			plane_vertex(plane, (float)i / 4 - 0.9f, uniform(-0.9f, -0.2f));
		} else {
			glEdgeFlag(chance(80));
			plane_vertex(plane, 0.9f * cosf(angle), 0.9f * sinf(angle));
		}
	}
	glEnd();
	glEdgeFlag(GL_TRUE);
}

static void draw_any(GLenum mode, int vertices, float reach)
{
	glBegin(mode);
	while (vertices--)
		any_vertex(reach);
	glEnd();
}

/* Under fog none reaches far behind the eye, where llvmpipe takes distances at the vertices. */
void draw_polygons(void)
{
	for (int i = 0; i < 3; i++) {
		GLenum mode = roll(GL_TRIANGLES, GL_POLYGON);

		if (mode >= GL_QUADS && !glIsEnabled(GL_LIGHTING) &&
		    !glIsEnabled(GL_TEXTURE_GEN_S) && !glIsEnabled(GL_TEXTURE_GEN_T))
			draw_planar(mode);
		else
			draw_any(mode < GL_QUADS ? mode : GL_TRIANGLES, roll(3, 9),
				 chance(20) && !glIsEnabled(GL_FOG) ? 2.5f : 1);
	}
}

#define MESH_MAX 96

struct mesh_vertex {
	GLfloat texcoord[2], color[4], normal[3], position[3];
};

/* A torus whose triangles range from less than a pixel to a dozen across. */
void draw_mesh(void)
{
	static struct mesh_vertex vertices[(MESH_MAX + 1) * (MESH_MAX + 1)];
	static GLushort indices[2 * (MESH_MAX + 1)];
	int steps = roll(16, MESH_MAX);
	float sine[MESH_MAX + 1] = { 0 }, cosine[MESH_MAX + 1] = { 0 };
	float turn = 2 * (float)M_PI / (float)steps, size = uniform(0.3f, 0.8f);

	for (int i = 0; i <= steps; i++) {
		sine[i] = sinf((float)(i % steps) * turn);
		cosine[i] = cosf((float)(i % steps) * turn);
	}
	for (int n = 0; n < (steps + 1) * (steps + 1); n++) {
		int u = n / (steps + 1), v = n % (steps + 1);
		float radius = size * (1 + 0.5f * cosine[v]);

		vertices[n] = (struct mesh_vertex){
			{ 2 * (float)u / (float)steps, (float)v / (float)steps },
			{ 0.5f + sine[u] / 2, 0.5f + sine[v] / 2, 0.5f + cosine[u] / 2,
			  0.5f + cosine[v] / 2 },
			{ cosine[u] * cosine[v], sine[u] * cosine[v], sine[v] },
			{ radius * cosine[u], radius * sine[u], size * sine[v] / 2 },
		};
	}
	glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
	glInterleavedArrays(GL_T2F_C4F_N3F_V3F, 0, vertices);
	for (int u = 0; u < steps; u++) {
		for (int i = 0; i < 2 * (steps + 1); i++)
			indices[i] = (u + i % 2) * (steps + 1) + i / 2;
		glDrawElements(GL_TRIANGLE_STRIP, 2 * (steps + 1), GL_UNSIGNED_SHORT, indices);
	}
	glPopClientAttrib();
	/* Arrays leave the current values undefined. */
	vary_attributes();
}

void draw_lines(void)
{
	draw_any(roll(GL_LINES, GL_LINE_STRIP), roll(4, 16), 1);
}

void draw_points(void)
{
	draw_any(GL_POINTS, 60, 1);
}

void draw_patch(void)
{
	GLfloat points[5 * 5][3], colors[2 * 2][4];
	int u_order = roll(2, 5), v_order = roll(2, 5);

	for (int u = 0; u < u_order; u++) {
		for (int v = 0; v < v_order; v++) {
			GLfloat *point = points[u * v_order + v];

			point[0] = 2 * (float)u / (float)(u_order - 1) - 1;
			point[1] = 2 * (float)v / (float)(v_order - 1) - 1;
			point[2] = uniform(-0.8f, 0.8f);
		}
	}
	for (int i = 0; i < 16; i++)
		colors[i / 4][i % 4] = uniform(0, 1);
	glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3 * v_order, u_order, 0, 1, 3, v_order, points[0]);
	glMap2f(GL_MAP2_COLOR_4, 0, 1, 8, 2, 0, 1, 4, 2, colors[0]);
	glEnable(GL_MAP2_VERTEX_3);
	glEnable(GL_MAP2_COLOR_4);
	glEnable(GL_AUTO_NORMAL);
	glMapGrid2f(24, 0, 1, 24, 0, 1);
	glEvalMesh2(GL_FILL, 0, 24, roll(0, 6), 24);
}

/* Corners on pixel centres and corners, where the rules for ties decide. */
void draw_on_grid(GLenum mode)
{
	for (int i = 0; i < 60; i++) {
		int x = roll(30, 2 * SCENE_WIDTH - 30), y = roll(30, 2 * SCENE_HEIGHT - 30);
		int reach = chance(50) ? 4 : 20;

		glColor4fv(uniform4(0, 1));
		glBegin(mode);
		for (int corner = 0; corner < 3; corner++)
			glVertex2f((float)(x + roll(-reach, reach)) / 2,
				   (float)(y + roll(-reach, reach)) / 2);
		glEnd();
	}
}
