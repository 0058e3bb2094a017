// SPDX-License-Identifier: MIT
/* The camera, the lights and the backdrop. */
#include <math.h>

#include "view/view.h"

#define EYE_DISTANCE	4.0
/* The tangent of half the field of view, at which the unit sphere just fits. */
#define VIEW_SLOPE	0.26
#define SHADOW_SIDES	48
#define SHADOW_RINGS	12

/* Directions are from the camera's point of view. */
static const struct light {
	GLfloat direction[4];
	GLfloat diffuse[4];
	GLfloat specular[4];
} lights[] = {
	{ { -0.50f, 0.70f, 0.55f, 0 }, { 0.95f, 0.90f, 0.82f, 1 }, { 1, 1, 1, 1 } },
	{ { 0.80f, -0.10f, 0.45f, 0 }, { 0.16f, 0.20f, 0.32f, 1 }, { 0, 0, 0, 1 } },
	{ { 0.75f, 0.45f, -0.65f, 0 }, { 0.40f, 0.60f, 1.00f, 1 }, { 0.6f, 0.8f, 1, 1 } },
};

static void draw_backdrop(void)
{
	glMatrixMode(GL_PROJECTION);
	glLoadIdentity();
	glMatrixMode(GL_MODELVIEW);
	glLoadIdentity();

	glBegin(GL_QUADS);
	glColor3f(0.30f, 0.35f, 0.43f);
	glVertex2f(-1, -1);
	glVertex2f(1, -1);
	glColor3f(0.06f, 0.08f, 0.13f);
	glVertex2f(1, 1);
	glVertex2f(-1, 1);
	glEnd();
}

static void place_lights(void)
{
	static const GLfloat ambient[] = { 0.17f, 0.14f, 0.14f, 1 };
	static const GLfloat gloss[] = { 0.28f, 0.28f, 0.28f, 1 };

	for (size_t i = 0; i < ARRAY_SIZE(lights); i++) {
		glLightfv(GL_LIGHT0 + i, GL_POSITION, lights[i].direction);
		glLightfv(GL_LIGHT0 + i, GL_DIFFUSE, lights[i].diffuse);
		glLightfv(GL_LIGHT0 + i, GL_SPECULAR, lights[i].specular);
		glEnable(GL_LIGHT0 + i);
	}
	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, ambient);
	/* Files have holes, and faces that are wound either way. */
	glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
	glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, gloss);
	glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 48);
	glEnable(GL_COLOR_MATERIAL);
	glEnable(GL_NORMALIZE);
}

static void place_camera(const struct camera *camera)
{
	double near = EYE_DISTANCE - 2, half = near * VIEW_SLOPE / camera->zoom;
	double side = fmin(camera->width, camera->height);
	double x = half * camera->width / side, y = half * camera->height / side;

	glMatrixMode(GL_PROJECTION);
	glFrustum(-x, x, -y, y, near, EYE_DISTANCE + 2);
	glMatrixMode(GL_MODELVIEW);
	glTranslated(0, 0.04, -EYE_DISTANCE);
	glRotatef(camera->pitch, 1, 0, 0);
	glRotatef(camera->yaw, 0, 1, 0);
}

static void shadow_vertex(const struct mesh *mesh, int ring, float x, float z)
{
	float distance = (float)ring / SHADOW_RINGS, fade = 1 - distance * distance;

	glColor4f(0.02f, 0.02f, 0.05f, 0.85f * fade * fade);
	glVertex3f(1.5f * mesh->extent[0] * distance * x, -mesh->extent[1],
		   1.5f * mesh->extent[2] * distance * z);
}

/* A soft patch under the model, so that it seems to stand on something. */
static void draw_shadow(const struct mesh *mesh)
{
	float x[SHADOW_SIDES], z[SHADOW_SIDES];

	for (int i = 0; i < SHADOW_SIDES; i++)
		sincosf(2 * M_PI * i / SHADOW_SIDES, &z[i], &x[i]);

	glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
	glEnable(GL_BLEND);
	for (int ring = 0; ring < SHADOW_RINGS; ring++) {
		glBegin(GL_TRIANGLE_STRIP);
		for (int i = 0; i <= SHADOW_SIDES; i++) {
			shadow_vertex(mesh, ring, x[i % SHADOW_SIDES], z[i % SHADOW_SIDES]);
			shadow_vertex(mesh, ring + 1, x[i % SHADOW_SIDES], z[i % SHADOW_SIDES]);
		}
		glEnd();
	}
	glDisable(GL_BLEND);
}

void scene_draw(const struct camera *camera, const struct mesh *mesh, const struct style *style)
{
	glViewport(0, 0, camera->width, camera->height);
	glClear(GL_DEPTH_BUFFER_BIT);
	draw_backdrop();
	place_lights();
	place_camera(camera);
	draw_shadow(mesh);

	glEnable(GL_LIGHTING);
	glEnable(GL_DEPTH_TEST);
	style->draw(mesh);
	glDisable(GL_DEPTH_TEST);
	glDisable(GL_LIGHTING);
}
