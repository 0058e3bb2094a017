// SPDX-License-Identifier: MIT
#include <math.h>
#include <stddef.h>

#include "stream/wave.h"

#define HEIGHT		0.14f
#define PERIOD		240	/* frames */

struct ripple {
	float place;
	float value;
	float slope;
};

void wave_init(struct wave *wave)
{
	GLushort *index = wave->indices;

	for (int row = 0; row < WAVE_SIDE - 1; row++) {
		for (int column = 0; column < WAVE_SIDE - 1; column++) {
			GLushort corner = row * WAVE_SIDE + column;

			*index++ = corner;
			*index++ = corner + WAVE_SIDE;
			*index++ = corner + 1;
			*index++ = corner + 1;
			*index++ = corner + WAVE_SIDE;
			*index++ = corner + WAVE_SIDE + 1;
		}
	}
}

static void make_ripple(struct ripple *ripple, float frequency, float phase)
{
	for (int i = 0; i < WAVE_SIDE; i++) {
		ripple[i].place = 2.0f * i / (WAVE_SIDE - 1) - 1;
		ripple[i].value = sinf(frequency * ripple[i].place + phase);
		ripple[i].slope = cosf(frequency * ripple[i].place + phase) * frequency;
	}
}

/* The surface is the product of a ripple along x and another along z. */
void wave_animate(struct wave *wave, uint32_t frame)
{
	float phase = 2 * M_PI * (frame % PERIOD) / PERIOD;
	struct ripple along_x[WAVE_SIDE], along_z[WAVE_SIDE];

	make_ripple(along_x, 7, 3 * phase);
	make_ripple(along_z, 5, -2 * phase);

	for (int row = 0; row < WAVE_SIDE; row++) {
		for (int column = 0; column < WAVE_SIDE; column++) {
			struct ripple x = along_x[column], z = along_z[row];
			float level = x.value * z.value;

			wave->vertices[row][column] = (struct wave_vertex){
				{ x.place, HEIGHT * level, z.place },
				{ -HEIGHT * x.slope * z.value, 1, -HEIGHT * x.value * z.slope },
				{ 110 + 100 * level, 170 + 60 * level, 230, 255 },
			};
		}
	}
}

void wave_set_scene(int width, int height)
{
	static const GLfloat light[] = { -0.5f, 0.8f, 0.4f, 0 };
	double half_width = 0.3 * width / height;

	glMatrixMode(GL_PROJECTION);
	glFrustum(-half_width, half_width, -0.3, 0.3, 1, 8);
	glMatrixMode(GL_MODELVIEW);
	glLightfv(GL_LIGHT0, GL_POSITION, light);
	glTranslatef(0, 0.15f, -3.7f);
	glRotatef(38, 1, 0, 0);
	glRotatef(25, 0, 1, 0);

	glClearColor(0.06f, 0.08f, 0.13f, 1);
	glEnable(GL_DEPTH_TEST);
	glEnable(GL_LIGHTING);
	glEnable(GL_LIGHT0);
	glEnable(GL_COLOR_MATERIAL);
	glEnable(GL_NORMALIZE);
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_NORMAL_ARRAY);
	glEnableClientState(GL_COLOR_ARRAY);
}

void wave_draw(uintptr_t base)
{
	uintptr_t first = base + offsetof(struct wave, vertices);
	GLsizei stride = sizeof(struct wave_vertex);

	glVertexPointer(3, GL_FLOAT, stride,
			(void *)(first + offsetof(struct wave_vertex, position)));
	glNormalPointer(GL_FLOAT, stride, (void *)(first + offsetof(struct wave_vertex, normal)));
	glColorPointer(4, GL_UNSIGNED_BYTE, stride,
		       (void *)(first + offsetof(struct wave_vertex, color)));
	glDrawElements(GL_TRIANGLES, WAVE_INDICES, GL_UNSIGNED_SHORT,
		       (void *)(base + offsetof(struct wave, indices)));
}
