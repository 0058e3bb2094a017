// SPDX-License-Identifier: MIT
/* What is measured. Nothing here asks which renderer it runs on. */
#define GL_GLEXT_PROTOTYPES

#include <err.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <EGL/egl.h>
#include <GL/vgx_ext.h>

#include "torus.h"
#include "workloads.h"

#define MESH_RINGS	512
#define MESH_SIDES	510

#define SMALL_DRAWS	5000
#define SMALL_VERTICES	36
/* It is coprime to SMALL_DRAWS, so no draw carries on from the one before. */
#define SMALL_STEP	1237

#define OBJECTS		200
#define OBJECT_COLUMNS	20
#define SPRITE_SIZE	16

#define FILL_LAYERS	16
#define TEXTURE_SIZE	256

struct pool {
	GLenum space;
	char *memory;
	size_t used;
};

static int mesh_scale = 1;
static PFNGLADDRESSSPACEPROC address_space;
static bool buffers_bound;

void workloads_set_scale(int scale)
{
	mesh_scale = scale;
}

static const struct torus *mesh(void)
{
	static struct torus torus;

	if (!torus.vertices)
		torus = torus_new(lround(MESH_RINGS * sqrt(mesh_scale)),
				  lround(MESH_SIDES * sqrt(mesh_scale)));
	return &torus;
}

static void require_extension(const char *name)
{
	if (!strstr((const char *)glGetString(GL_EXTENSIONS), name))
		errx(EXIT_FAILURE, "%s lacks %s", glGetString(GL_RENDERER), name);
}

static void *offset(size_t bytes)
{
	return (void *)(uintptr_t)bytes;
}

void workload_save_state(void)
{
	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glClearColor(0.1f, 0.1f, 0.15f, 1);
	glMatrixMode(GL_PROJECTION);
	glLoadIdentity();
	glMatrixMode(GL_MODELVIEW);
	glLoadIdentity();
}

void workload_end(void)
{
	if (address_space) {
		address_space(GL_MEMORY, 0);
		glDisable(GL_PARALLEL_ARRAYS_INTEL);
	}
	if (buffers_bound) {
		glBindBuffer(GL_ARRAY_BUFFER, 0);
		glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
		buffers_bound = false;
	}
	glDisableClientState(GL_VERTEX_ARRAY);
	glDisableClientState(GL_NORMAL_ARRAY);
	glDisableClientState(GL_COLOR_ARRAY);
	glDisableClientState(GL_TEXTURE_COORD_ARRAY);
	glPopAttrib();
}

static void begin_lit_scene(void)
{
	static const GLfloat light[] = { 0.4f, 0.6f, 0.7f, 0 };

	workload_save_state();
	glMatrixMode(GL_PROJECTION);
	glFrustum(-0.4, 0.4, -0.3, 0.3, 1, 10);
	glMatrixMode(GL_MODELVIEW);
	glLightfv(GL_LIGHT0, GL_POSITION, light);
	glTranslatef(0, 0.1f, -4.4f);
	glRotatef(-50, 1, 0, 0);

	glEnable(GL_LIGHTING);
	glEnable(GL_LIGHT0);
	glEnable(GL_COLOR_MATERIAL);
	glEnable(GL_DEPTH_TEST);
	glEnable(GL_CULL_FACE);
}

static void enable_arrays(void)
{
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_NORMAL_ARRAY);
	glEnableClientState(GL_COLOR_ARRAY);
}

/* @base is an address, or an offset into a buffer object or a pool. */
static void point_at(const void *base)
{
	uintptr_t start = (uintptr_t)base;
	GLsizei stride = sizeof(struct vertex);

	glVertexPointer(3, GL_FLOAT, stride, offset(start + offsetof(struct vertex, position)));
	glNormalPointer(GL_SHORT, stride, offset(start + offsetof(struct vertex, normal)));
	glColorPointer(4, GL_UNSIGNED_BYTE, stride, offset(start + offsetof(struct vertex, color)));
	enable_arrays();
}

void workload_clear(void)
{
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static double begin_mesh(void)
{
	begin_lit_scene();
	return mesh()->index_count / 3.0;
}

static double begin_elements(void)
{
	point_at(mesh()->vertices);
	return begin_mesh();
}

static void draw_elements(void)
{
	workload_clear();
	glDrawElements(GL_TRIANGLES, mesh()->index_count, GL_UNSIGNED_INT, mesh()->indices);
}

static double begin_arrays(void)
{
	static struct vertex *vertices;

	if (!vertices)
		vertices = torus_expand(mesh());
	point_at(vertices);
	return begin_mesh();
}

static void draw_arrays(void)
{
	workload_clear();
	glDrawArrays(GL_TRIANGLES, 0, mesh()->index_count);
}

static void draw_immediate(void)
{
	const struct torus *torus = mesh();

	workload_clear();
	glBegin(GL_TRIANGLES);
	for (GLsizei i = 0; i < torus->index_count; i++) {
		const struct vertex *vertex = &torus->vertices[torus->indices[i]];

		glColor4ubv(vertex->color);
		glNormal3sv(vertex->normal);
		glVertex3fv(vertex->position);
	}
	glEnd();
}

static GLuint mesh_list;

static double begin_list(void)
{
	if (!mesh_list) {
		point_at(mesh()->vertices);
		mesh_list = glGenLists(1);
		glNewList(mesh_list, GL_COMPILE);
		glDrawElements(GL_TRIANGLES, mesh()->index_count, GL_UNSIGNED_INT, mesh()->indices);
		glEndList();
	}
	return begin_mesh();
}

static void draw_list(void)
{
	workload_clear();
	glCallList(mesh_list);
}

static double begin_buffers(void)
{
	static GLuint buffers[2];
	bool first = !buffers[0];

	require_extension("GL_ARB_vertex_buffer_object");
	if (first)
		glGenBuffers(2, buffers);
	glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
	buffers_bound = true;
	if (first) {
		glBufferData(GL_ARRAY_BUFFER, mesh()->vertex_count * sizeof(struct vertex),
			     mesh()->vertices, GL_STATIC_DRAW);
		glBufferData(GL_ELEMENT_ARRAY_BUFFER, mesh()->index_count * sizeof(GLuint),
			     mesh()->indices, GL_STATIC_DRAW);
	}
	point_at(NULL);
	return begin_mesh();
}

static void draw_buffers(void)
{
	workload_clear();
	glDrawRangeElements(GL_TRIANGLES, 0, mesh()->vertex_count - 1, mesh()->index_count,
			    GL_UNSIGNED_INT, NULL);
}

/* Makes the pool's space current. Returns true if the pool is new, and has to be filled. */
static bool select_pool(struct pool *pool, size_t size)
{
	PFNGLDATAPIPEALLOCVGXPROC alloc = (void *)eglGetProcAddress("glDataPipeAllocVGX");
	PFNGLDATAPIPEPROC head = (void *)eglGetProcAddress("glDataPipe");
	bool empty = !pool->memory;

	require_extension("GL_VGX_datapipe_pool");
	if (empty)
		pool->memory = alloc(head(pool->space), size, GL_DATAPIPE_DIRECT_BIT_VGX);
	if (!pool->memory)
		errx(EXIT_FAILURE, "cannot allocate a pool of %zu bytes", size);

	address_space = (void *)eglGetProcAddress("glAddressSpace");
	address_space(pool->space, GL_GEOMETRY_BIT);
	return empty;
}

/* Packs @count items that lie @stride apart, and returns their offset. */
static const void *append(struct pool *pool, const void *items, size_t size, size_t stride,
			  size_t count)
{
	size_t start = pool->used;

	if (size == stride) {
		memcpy(pool->memory + start, items, size * count);
	} else {
		for (size_t i = 0; i < count; i++)
			memcpy(pool->memory + start + i * size, (const char *)items + i * stride,
			       size);
	}
	pool->used += size * count;
	return offset(start);
}

/* The indices come first in a pool. */
static bool select_mesh_pool(struct pool *pool, const struct torus *torus)
{
	size_t size = torus->index_count * sizeof(GLuint) +
		      torus->vertex_count * sizeof(struct vertex);

	if (!select_pool(pool, size))
		return false;
	append(pool, torus->indices, sizeof(GLuint), sizeof(GLuint), torus->index_count);
	return true;
}

static void use_interleaved_pool(struct pool *pool, const struct torus *torus)
{
	if (select_mesh_pool(pool, torus))
		append(pool, torus->vertices, sizeof(struct vertex), sizeof(struct vertex),
		       torus->vertex_count);
	point_at(offset(torus->index_count * sizeof(GLuint)));
}

static double begin_pool(void)
{
	static struct pool pool = { .space = GL_DATAPIPE_0 };

	use_interleaved_pool(&pool, mesh());
	return begin_mesh();
}

static double begin_parallel(void)
{
	static const void *positions[3], *normals[3], *colors[4];
	static struct pool pool = { .space = GL_DATAPIPE_1 };
	const struct vertex *first = mesh()->vertices;
	size_t count = mesh()->vertex_count, stride = sizeof(*first);

	require_extension("GL_INTEL_parallel_arrays");
	if (select_mesh_pool(&pool, mesh())) {
		for (int i = 0; i < 3; i++)
			positions[i] = append(&pool, &first->position[i], 4, stride, count);
		for (int i = 0; i < 3; i++)
			normals[i] = append(&pool, &first->normal[i], 2, stride, count);
		for (int i = 0; i < 4; i++)
			colors[i] = append(&pool, &first->color[i], 1, stride, count);
	}
	glEnable(GL_PARALLEL_ARRAYS_INTEL);
	glVertexPointervINTEL(3, GL_FLOAT, positions);
	glNormalPointervINTEL(GL_SHORT, normals);
	glColorPointervINTEL(4, GL_UNSIGNED_BYTE, colors);
	enable_arrays();
	return begin_mesh();
}

static void draw_pool(void)
{
	workload_clear();
	glDrawElements(GL_TRIANGLES, mesh()->index_count, GL_UNSIGNED_INT, offset(0));
}

struct sized_mesh {
	int rings;
	int sides;
	struct pool pool;
	struct torus torus;
};

static struct sized_mesh thousand = { .rings = 40, .sides = 25, .pool.space = GL_DATAPIPE_2 };
static struct sized_mesh million = { .rings = 1000, .sides = 1000, .pool.space = GL_DATAPIPE_3 };

static void use_sized(struct sized_mesh *sized)
{
	if (!sized->torus.vertices)
		sized->torus = torus_new(sized->rings, sized->sides);
	use_interleaved_pool(&sized->pool, &sized->torus);
}

static void draw_sized(const struct sized_mesh *sized)
{
	workload_clear();
	address_space(sized->pool.space, GL_GEOMETRY_BIT);
	glDrawElements(GL_TRIANGLES, sized->torus.index_count, GL_UNSIGNED_INT, offset(0));
}

static double begin_sized(void)
{
	use_sized(&thousand);
	use_sized(&million);
	begin_lit_scene();
	return 1;
}

static void draw_thousand(void)
{
	draw_sized(&thousand);
}

/*
 * It is also the prelude of both sizes. A large frame pushes the emulator out
 * of the host's caches, which slows whatever the guest does next.
 */
static void draw_million(void)
{
	draw_sized(&million);
}

/* The draws are the pieces of a coarser torus. */
static double begin_small(void)
{
	static struct vertex *vertices;

	if (!vertices) {
		struct torus torus = torus_new(SMALL_DRAWS * SMALL_VERTICES / 6 / 150, 150);

		vertices = torus_expand(&torus);
		free(torus.vertices);
		free(torus.indices);
	}
	point_at(vertices);
	begin_lit_scene();
	return SMALL_DRAWS;
}

static void draw_small(void)
{
	workload_clear();
	for (int i = 0; i < SMALL_DRAWS; i++)
		glDrawArrays(GL_TRIANGLES, i * SMALL_STEP % SMALL_DRAWS * SMALL_VERTICES,
			     SMALL_VERTICES);
}

static double begin_fill(void)
{
	static GLubyte texels[TEXTURE_SIZE][TEXTURE_SIZE][4];

	for (int y = 0; y < TEXTURE_SIZE; y++) {
		for (int x = 0; x < TEXTURE_SIZE; x++) {
			texels[y][x][0] = x;
			texels[y][x][1] = y;
			texels[y][x][2] = (x ^ y) & 16 ? 230 : 40;
			texels[y][x][3] = 64 + (x + y) / 4;
		}
	}

	workload_save_state();
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, TEXTURE_SIZE, TEXTURE_SIZE, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, texels);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
	glEnable(GL_TEXTURE_2D);
	glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
	glEnable(GL_BLEND);
	glColor4f(1, 1, 1, 1);
	return FILL_LAYERS * FRAME_WIDTH * FRAME_HEIGHT;
}

static void draw_fill(void)
{
	static const GLfloat corners[4][2] = { { -1, -1 }, { 1, -1 }, { 1, 1 }, { -1, 1 } };

	glClear(GL_COLOR_BUFFER_BIT);
	glBegin(GL_QUADS);
	for (int layer = 0; layer < FILL_LAYERS; layer++) {
		for (int i = 0; i < 4; i++) {
			glTexCoord2f(corners[i][0] * 0.7f + layer * 0.13f,
				     corners[i][1] * 0.55f + layer * 0.07f);
			glVertex2fv(corners[i]);
		}
	}
	glEnd();
}

static double begin_objects(void)
{
	workload_save_state();
	glOrtho(0, OBJECT_COLUMNS, 0, (double)OBJECTS / OBJECT_COLUMNS, -1, 1);
	glColor4f(1, 1, 1, 1);
	return OBJECTS;
}

static void move_to_object(int i)
{
	int row = i / OBJECT_COLUMNS;

	glTranslatef(i % OBJECT_COLUMNS, row, 0);
}

/* The colour comes from the matrix, so that a wrong answer shows. */
static void draw_queries(void)
{
	workload_clear();
	for (int i = 0; i < OBJECTS; i++) {
		GLfloat m[16];

		glPushMatrix();
		move_to_object(i);
		glGetFloatv(GL_MODELVIEW_MATRIX, m);
		glColor3f(m[12] / 2 + 0.5f, m[13] / 2 + 0.5f, 1);
		glRectf(0.25f, 0.25f, 1, 1);
		glPopMatrix();
	}
}

static void draw_textures(void)
{
	static GLuint texels[SPRITE_SIZE * SPRITE_SIZE];

	workload_clear();
	glEnable(GL_TEXTURE_2D);
	for (int i = 0; i < OBJECTS; i++) {
		GLuint name;

		texels[0] = 0xff404040 | i * 0x030507;
		glGenTextures(1, &name);
		glBindTexture(GL_TEXTURE_2D, name);
		glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
		glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
		glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SPRITE_SIZE, SPRITE_SIZE, 0, GL_RGBA,
			     GL_UNSIGNED_BYTE, texels);
		/* Few are drawn, or that would be most of llvmpipe's time. */
		if (i % (OBJECTS / 2) == 0)
			glRectf(i ? 1 : 10, 1, i ? 3 : 14, 6);
		glDeleteTextures(1, &name);
	}
}

static const struct workload workloads[] = {
	{ "list", begin_list, draw_list, .large = false },
	{ "buffers", begin_buffers, draw_buffers, .large = false },
	{ "pool", begin_pool, draw_pool, .large = false },
	{ "parallel", begin_parallel, draw_pool, .large = false },
	{ "elements", begin_elements, draw_elements, .large = false },
	{ "arrays", begin_arrays, draw_arrays, .large = false },
	{ "fill", begin_fill, draw_fill, .large = false },
	{ "small", begin_small, draw_small, .large = false },
	{ "immediate", begin_mesh, draw_immediate, .large = false },
	{ "textures", begin_objects, draw_textures, .large = false },
	{ "thousand", begin_sized, draw_thousand, .prelude = draw_million },
	{ "million", begin_sized, draw_million, .prelude = draw_million },
	{ "queries", begin_objects, draw_queries, .large = true },
	{ "mesh", begin_list, draw_list, .large = true },
	{ "mesh-buffers", begin_buffers, draw_buffers, .large = true },
	{ "mesh-elements", begin_elements, draw_elements, .large = true },
	{ }
};

const struct workload *workload_find(const char *name)
{
	for (int i = 0; i < 2; i++) {
		for (const struct workload *w = i ? scenes : workloads; w->name; w++) {
			if (!strcmp(name, w->name))
				return w;
		}
	}
	errx(EXIT_FAILURE, "there is no workload \"%s\"", name);
}
