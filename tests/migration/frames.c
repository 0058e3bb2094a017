// SPDX-License-Identifier: MIT
/*
 * Usage: frames [COUNT]
 *
 * Draws frames and prints the number and the checksum of each, COUNT times or
 * until there is input. The frames repeat after PERIOD, and within a period
 * each is built on the one before, so one lost or repeated write shows. Nearly
 * all of the time is the device's, so a stop is likely to fall inside a job.
 */
#include <GL/gl.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

#include "common/context.h"

#define PERIOD	6
#define SIZE	256
#define RINGS	256
#define SIDES	128
#define LAYERS	40

struct vertex {
	GLfloat normal[3];
	GLfloat position[3];
};

static struct vertex vertices[RINGS][SIDES];
static GLuint quads[RINGS][SIDES][4];

static void make_torus(void)
{
	for (int ring = 0; ring < RINGS; ring++) {
		float u = 2 * (float)M_PI * ring / RINGS, cos_u = cosf(u), sin_u = sinf(u);
		int next_ring = (ring + 1) % RINGS;

		for (int side = 0; side < SIDES; side++) {
			float v = 2 * (float)M_PI * side / SIDES, cos_v = cosf(v), sin_v = sinf(v);
			float radius = 0.6f + 0.25f * cos_v;
			int next_side = (side + 1) % SIDES;

			vertices[ring][side] = (struct vertex) {
				{ cos_u * cos_v, sin_u * cos_v, sin_v },
				{ cos_u * radius, sin_u * radius, 0.25f * sin_v },
			};
			quads[ring][side][0] = ring * SIDES + side;
			quads[ring][side][1] = next_ring * SIDES + side;
			quads[ring][side][2] = next_ring * SIDES + next_side;
			quads[ring][side][3] = ring * SIDES + next_side;
		}
	}
	glInterleavedArrays(GL_N3F_V3F, 0, vertices);
}

static void draw_torus(void)
{
	glDrawElements(GL_QUADS, RINGS * SIDES * 4, GL_UNSIGNED_INT, quads);
}

/* The last frame, many times over, from the texture. */
static void draw_echoes(void)
{
	glEnable(GL_TEXTURE_2D);
	glEnable(GL_BLEND);
	glColor4f(1, 0.9f, 0.8f, 0.05f);
	glLoadIdentity();
	for (int layer = 0; layer < LAYERS; layer++) {
		glRotatef(3, 0, 0, 1);
		glBegin(GL_QUADS);
		for (int corner = 0; corner < 4; corner++) {
			int x = corner == 1 || corner == 2, y = corner >= 2;

			glTexCoord2i(x, y);
			glVertex2i(2 * x - 1, 2 * y - 1);
		}
		glEnd();
	}
	glDisable(GL_BLEND);
	glDisable(GL_TEXTURE_2D);
}

/* With XOR, a triangle that is drawn twice shows as well as one that is left out. */
static void draw_tori(GLuint list, int phase)
{
	glEnable(GL_LIGHTING);
	glEnable(GL_COLOR_LOGIC_OP);
	for (int copy = 0; copy < LAYERS; copy++) {
		glLoadIdentity();
		glRotatef(17.0f * phase + 9.0f * copy, 1, 2, 3);
		glCallList(list);
	}
	glDisable(GL_COLOR_LOGIC_OP);

	/* From the program's own memory, which the device reads in place. */
	glEnable(GL_DEPTH_TEST);
	glScalef(0.5f, 0.5f, 0.5f);
	draw_torus();
	glDisable(GL_DEPTH_TEST);
	glDisable(GL_LIGHTING);
}

static unsigned long draw_frame(GLuint list, int phase)
{
	static GLubyte pixels[SIZE][SIZE][4];

	glClear(GL_DEPTH_BUFFER_BIT | (phase ? 0 : GL_COLOR_BUFFER_BIT));
	glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, SIZE, SIZE, 0);
	draw_echoes();
	draw_tori(list, phase);
	glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
	return adler32(1, &pixels[0][0][0], sizeof(pixels));
}

int main(int argc, char **argv)
{
	struct test_context *context = test_context_new(TEST_RENDERER_VGX, SIZE, SIZE, NULL);
	long count = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
	struct pollfd input = { .fd = 0, .events = POLLIN };
	GLuint list = glGenLists(1);

	make_torus();
	glNewList(list, GL_COMPILE);
	draw_torus();
	glEndList();
	glClearColor(0.2f, 0.4f, 0.6f, 1);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
	glLogicOp(GL_XOR);
	glEnable(GL_LIGHT0);
	glEnable(GL_NORMALIZE);

	for (long frame = 0; count ? frame < count : poll(&input, 1, 0) <= 0; frame++) {
		unsigned long checksum = draw_frame(list, (int)(frame % PERIOD));
		GLenum error = glGetError();

		if (error) {
			fprintf(stderr, "frames: GL error %#x in frame %ld\n", error, frame);
			return 1;
		}
		printf("%ld %08lx\n", frame, checksum);
		fflush(stdout);
	}
	test_context_del(context);
	return 0;
}
