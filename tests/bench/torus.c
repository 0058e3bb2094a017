// SPDX-License-Identifier: MIT
#include <err.h>
#include <math.h>
#include <stdlib.h>

#include "torus.h"

#define RING_RADIUS	1.0f
#define TUBE_RADIUS	0.42f

struct angle {
	float cos;
	float sin;
};

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		err(EXIT_FAILURE, "cannot allocate %zu MB", count * size / 1000000);
	return memory;
}

static struct angle *divide_circle(int steps)
{
	struct angle *angles = allocate(steps, sizeof(*angles));

	for (int i = 0; i < steps; i++)
		sincosf(2 * M_PI * i / steps, &angles[i].sin, &angles[i].cos);
	return angles;
}

static struct vertex make_vertex(struct angle ring, struct angle side)
{
	float radius = RING_RADIUS + TUBE_RADIUS * side.cos;

	return (struct vertex){
		.position = { radius * ring.cos, radius * ring.sin, TUBE_RADIUS * side.sin },
		.normal = { 32767 * side.cos * ring.cos, 32767 * side.cos * ring.sin,
			    32767 * side.sin },
		.color = { 160 + 90 * ring.cos, 160 + 90 * ring.sin, 160 + 90 * side.cos, 255 },
	};
}

struct torus torus_new(int rings, int sides)
{
	struct angle *ring = divide_circle(rings), *side = divide_circle(sides);
	struct torus torus = { .vertex_count = rings * sides, .index_count = rings * sides * 6 };
	GLuint *index;

	torus.vertices = allocate(torus.vertex_count, sizeof(*torus.vertices));
	torus.indices = allocate(torus.index_count, sizeof(*torus.indices));
	index = torus.indices;

	for (int r = 0; r < rings; r++) {
		GLuint here = r * sides, next = (r + 1) % rings * sides;

		for (int s = 0; s < sides; s++) {
			int t = (s + 1) % sides;

			torus.vertices[here + s] = make_vertex(ring[r], side[s]);
			*index++ = here + s;
			*index++ = next + s;
			*index++ = next + t;
			*index++ = here + s;
			*index++ = next + t;
			*index++ = here + t;
		}
	}
	free(ring);
	free(side);
	return torus;
}

struct vertex *torus_expand(const struct torus *torus)
{
	struct vertex *vertices = allocate(torus->index_count, sizeof(*vertices));

	for (GLsizei i = 0; i < torus->index_count; i++)
		vertices[i] = torus->vertices[torus->indices[i]];
	return vertices;
}
