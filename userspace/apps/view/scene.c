// SPDX-License-Identifier: MIT
/* The camera, the lights, the backdrop, and the state that each part is drawn with. */
#include <math.h>

#include "view/view.h"

#define EYE_DISTANCE	4.0
/* The model stands a little above the centre, which leaves room for its shadow. */
#define LIFT		0.04
/* The tangent of half the field of view. The lifted unit sphere reaches 0.269. */
#define VIEW_SLOPE	0.28
/* From this alpha on, a fragment of a blended part hides what is behind it. */
#define SOLID_ALPHA	0.98f
#define SHADOW_SIDES	48
#define SHADOW_RINGS	12

/* Directions are from the camera's point of view. */
static const struct light {
	GLfloat direction[4];
	GLfloat diffuse[4];
	GLfloat specular[4];
} lights[] = {
	{ { -0.42f, 0.58f, 0.70f, 0 }, { 0.82f, 0.78f, 0.72f, 1 }, { 1, 1, 1, 1 } },
	{ { 0.70f, -0.10f, 0.70f, 0 }, { 0.30f, 0.33f, 0.40f, 1 }, { 0, 0, 0, 1 } },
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
	static const GLfloat gloss[] = { 0.28f, 0.28f, 0.28f, 1 };

	for (size_t i = 0; i < ARRAY_SIZE(lights); i++) {
		glLightfv(GL_LIGHT0 + i, GL_POSITION, lights[i].direction);
		glLightfv(GL_LIGHT0 + i, GL_DIFFUSE, lights[i].diffuse);
		glLightfv(GL_LIGHT0 + i, GL_SPECULAR, lights[i].specular);
		glEnable(GL_LIGHT0 + i);
	}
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
	glTranslated(0, LIFT, -EYE_DISTANCE);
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

/* Points grow to close the gaps of a scanned surface, and to be seen if they are few. */
static void size_points_and_lines(const struct camera *camera, const struct mesh *mesh)
{
	float side = fminf(camera->width, camera->height);
	float gap = side * camera->zoom / sqrtf(mesh->points + 1);

	glPointSize(fmaxf(1, roundf(fminf(gap, fmaxf(3, side / 100)))));
	glLineWidth(fmaxf(1, roundf(side / 400)));
}

static void set_enabled(GLenum capability, bool enabled)
{
	if (enabled)
		glEnable(capability);
	else
		glDisable(capability);
}

static void draw_part(const struct mesh *mesh, const struct part *part, const struct style *style)
{
	/* Lines and points have no back to light, and must be seen whichever way they face. */
	static const GLfloat on_faces[] = { 0.17f, 0.15f, 0.15f, 1 };
	static const GLfloat on_others[] = { 0.5f, 0.5f, 0.5f, 1 };

	glLightModelfv(GL_LIGHT_MODEL_AMBIENT, part->mode == GL_TRIANGLES ? on_faces : on_others);
	set_enabled(GL_LIGHTING, part->look.lit);
	set_enabled(GL_TEXTURE_2D, part->look.texture);
	set_enabled(GL_ALPHA_TEST, part->look.alpha != ALPHA_IGNORED);
	glBindTexture(GL_TEXTURE_2D, part->look.texture);
	style->draw(mesh, part);
}

/* First all that is solid, then what can be seen through, back faces before front ones. */
static void draw_parts(const struct mesh *mesh, const struct style *style)
{
	const struct part *end = mesh->parts + mesh->part_count;

	glPushAttrib(GL_ENABLE_BIT | GL_DEPTH_BUFFER_BIT);
	glEnable(GL_DEPTH_TEST);
	for (const struct part *part = mesh->parts; part < end; part++) {
		glAlphaFunc(GL_GEQUAL,
			    part->look.alpha == ALPHA_BLENDED ? SOLID_ALPHA : part->look.cutoff);
		draw_part(mesh, part, style);
	}

	glAlphaFunc(GL_LESS, SOLID_ALPHA);
	glDepthMask(GL_FALSE);
	glEnable(GL_BLEND);
	glEnable(GL_CULL_FACE);
	for (GLenum culled = GL_FRONT; culled <= GL_BACK; culled++) {
		glCullFace(culled);
		for (const struct part *part = mesh->parts; part < end; part++) {
			if (part->look.alpha == ALPHA_BLENDED &&
			    (part->mode == GL_TRIANGLES || culled == GL_BACK))
				draw_part(mesh, part, style);
		}
	}
	glPopAttrib();
}

void scene_draw(const struct camera *camera, const struct mesh *mesh, const struct style *style)
{
	glViewport(0, 0, camera->width, camera->height);
	glClear(GL_DEPTH_BUFFER_BIT);
	draw_backdrop();
	place_lights();
	place_camera(camera);
	draw_shadow(mesh);
	size_points_and_lines(camera, mesh);
	draw_parts(mesh, style);
}
