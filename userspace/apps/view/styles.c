// SPDX-License-Identifier: MIT
/* One mesh, handed to GL in each way that vgx has. All give the same picture. */
#include <err.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "view/view.h"

#define STRIDE ((GLsizei)sizeof(struct vertex))

/* What the style in use has made. */
static void *copy;
static GLuint lists;
static GLsizei list_count;
static GLint head;

/* @base is an address, or an offset into a pool. */
static void point_at(uintptr_t base)
{
	glVertexPointer(3, GL_FLOAT, STRIDE, (void *)(base + offsetof(struct vertex, position)));
	glNormalPointer(GL_FLOAT, STRIDE, (void *)(base + offsetof(struct vertex, normal)));
	glColorPointer(4, GL_UNSIGNED_BYTE, STRIDE,
		       (void *)(base + offsetof(struct vertex, color)));
	glTexCoordPointer(2, GL_FLOAT, STRIDE, (void *)(base + offsetof(struct vertex, texcoord)));
}

static void free_copy(void)
{
	free(copy);
}

static void draw_immediate(const struct mesh *mesh, const struct part *part)
{
	glBegin(part->mode);
	for (GLsizei i = part->first; i < part->first + part->count; i++) {
		const struct vertex *vertex = &mesh->vertices[mesh->indices[i]];

		if (part->look.texture)
			glTexCoord2fv(vertex->texcoord);
		glColor4ubv(vertex->color);
		glNormal3fv(vertex->normal);
		glVertex3fv(vertex->position);
	}
	glEnd();
}

static void begin_core(const struct mesh *mesh)
{
	point_at((uintptr_t)mesh->vertices);
}

static void draw_elements(const struct mesh *mesh, const struct part *part)
{
	glDrawElements(part->mode, part->count, GL_UNSIGNED_INT, mesh->indices + part->first);
}

/* The count is a promise that these elements will not change, so GL may keep them. */
static void begin_static(const struct mesh *mesh)
{
	const struct vertex *first = mesh->vertices;

	gl.VertexPointerEXT(3, GL_FLOAT, STRIDE, mesh->vertex_count, first->position);
	gl.NormalPointerEXT(GL_FLOAT, STRIDE, mesh->vertex_count, first->normal);
	gl.ColorPointerEXT(4, GL_UNSIGNED_BYTE, STRIDE, mesh->vertex_count, first->color);
	gl.TexCoordPointerEXT(2, GL_FLOAT, STRIDE, mesh->vertex_count, first->texcoord);
}

/* Each component has an array of its own: all x, then all y, and so on. */
static void begin_parallel(const struct mesh *mesh)
{
	const void *positions[3], *normals[3], *texcoords[2], *colors[4];
	size_t count = mesh->vertex_count;
	GLfloat *floats = app_calloc(count, sizeof(struct vertex));
	GLubyte *bytes = (GLubyte *)(floats + 8 * count);

	for (int c = 0; c < 3; c++) {
		GLfloat *position = floats + c * count, *normal = floats + (3 + c) * count;

		for (size_t i = 0; i < count; i++) {
			position[i] = mesh->vertices[i].position[c];
			normal[i] = mesh->vertices[i].normal[c];
		}
		positions[c] = position;
		normals[c] = normal;
	}
	for (int c = 0; c < 2; c++) {
		GLfloat *texcoord = floats + (6 + c) * count;

		for (size_t i = 0; i < count; i++)
			texcoord[i] = mesh->vertices[i].texcoord[c];
		texcoords[c] = texcoord;
	}
	for (int c = 0; c < 4; c++) {
		for (size_t i = 0; i < count; i++)
			bytes[c * count + i] = mesh->vertices[i].color[c];
		colors[c] = bytes + c * count;
	}

	copy = floats;
	glEnable(GL_PARALLEL_ARRAYS_INTEL);
	gl.VertexPointervINTEL(3, GL_FLOAT, positions);
	gl.NormalPointervINTEL(GL_FLOAT, normals);
	gl.ColorPointervINTEL(4, GL_UNSIGNED_BYTE, colors);
	gl.TexCoordPointervINTEL(2, GL_FLOAT, texcoords);
}

static void end_parallel(void)
{
	glDisable(GL_PARALLEL_ARRAYS_INTEL);
	free_copy();
}

static void queue_part(const struct part *part)
{
	glDrawElements(part->mode, part->count, GL_UNSIGNED_INT,
		       (void *)(part->first * sizeof(GLuint)));
}

/*
 * The draw is queued on the head once, and each frame sends it again. A transfer has one
 * state for its whole queue, so a mesh of several parts needs a new one for each.
 */
static void begin_datapipe(const struct mesh *mesh)
{
	size_t index_bytes = mesh->index_count * sizeof(*mesh->indices);
	size_t vertex_bytes = mesh->vertex_count * sizeof(*mesh->vertices);
	char *pool;

	head = gl.DataPipe(GL_DATAPIPE_0);
	pool = gl.DataPipeAllocVGX(head, index_bytes + vertex_bytes, 0);
	app_check_gl("allocate a pool");
	memcpy(pool, mesh->indices, index_bytes);
	memcpy(pool + index_bytes, mesh->vertices, vertex_bytes);

	gl.AddressSpace(GL_DATAPIPE_0, GL_GEOMETRY_BIT);
	point_at(index_bytes);
	if (mesh->part_count == 1)
		queue_part(mesh->parts);
	gl.AddressSpace(GL_MEMORY, 0);
}

static void draw_datapipe(const struct mesh *mesh, const struct part *part)
{
	gl.AddressSpace(GL_DATAPIPE_0, GL_GEOMETRY_BIT);
	if (mesh->part_count == 1) {
		gl.DataPipeTransferVGX(head, GL_DATAPIPE_KEEP_BIT_VGX, -1, NULL);
	} else {
		queue_part(part);
		gl.DataPipeTransferVGX(head, 0, -1, NULL);
	}
	gl.AddressSpace(GL_MEMORY, 0);
}

static void end_datapipe(void)
{
	gl.DataPipeReleaseVGX(head);
}

static void begin_arrays(const struct mesh *mesh)
{
	struct vertex *vertices = app_calloc(mesh->index_count, sizeof(*vertices));

	for (GLsizei i = 0; i < mesh->index_count; i++)
		vertices[i] = mesh->vertices[mesh->indices[i]];
	point_at((uintptr_t)vertices);
	copy = vertices;
}

static void draw_arrays(const struct mesh *mesh, const struct part *part)
{
	glDrawArrays(part->mode, part->first, part->count);
}

static void begin_compiled(const struct mesh *mesh)
{
	begin_core(mesh);
	gl.LockArraysEXT(0, mesh->vertex_count);
}

static void end_compiled(void)
{
	gl.UnlockArraysEXT();
}

static void begin_list(const struct mesh *mesh)
{
	begin_core(mesh);
	list_count = mesh->part_count;
	lists = glGenLists(list_count);
	for (GLsizei i = 0; i < list_count; i++) {
		glNewList(lists + i, GL_COMPILE);
		draw_elements(mesh, &mesh->parts[i]);
		glEndList();
	}
}

static void draw_list(const struct mesh *mesh, const struct part *part)
{
	glCallList(lists + (part - mesh->parts));
}

static void end_list(void)
{
	glDeleteLists(lists, list_count);
}

/* The order gives the window's keys, so new styles go last. */
const struct style styles[] = {
	{ "immediate", "glBegin, and three calls a vertex", NULL,
	  begin_core, draw_immediate, NULL },
	{ "core", "glDrawElements from interleaved client memory", NULL,
	  begin_core, draw_elements, NULL },
	{ "static", "the same, declared static", "GL_EXT_vertex_array",
	  begin_static, draw_elements, NULL },
	{ "parallel", "one array for each component", "GL_INTEL_parallel_arrays",
	  begin_parallel, draw_elements, end_parallel },
	{ "datapipe", "a kept transfer from a locked pool", "GL_VGX_datapipe_pool",
	  begin_datapipe, draw_datapipe, end_datapipe },
	{ "arrays", "glDrawArrays, with no indices", NULL,
	  begin_arrays, draw_arrays, free_copy },
	{ "compiled", "glDrawElements from locked arrays", "GL_EXT_compiled_vertex_array",
	  begin_compiled, draw_elements, end_compiled },
	{ "list", "a display list", NULL,
	  begin_list, draw_list, end_list },
	{ }
};

bool style_is_offered(const struct style *style)
{
	return !style->extension || app_has_extension(style->extension);
}

void style_require(const struct style *style)
{
	if (!style_is_offered(style))
		errx(EXIT_FAILURE, "the style \"%s\" needs %s, which %s lacks", style->name,
		     style->extension, glGetString(GL_RENDERER));
}

void style_begin(const struct style *style, const struct mesh *mesh)
{
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_NORMAL_ARRAY);
	glEnableClientState(GL_COLOR_ARRAY);
	if (mesh->texture_count)
		glEnableClientState(GL_TEXTURE_COORD_ARRAY);
	style->begin(mesh);
	app_check_gl("prepare the mesh");
}

void style_end(const struct style *style)
{
	if (style->end)
		style->end();
}
