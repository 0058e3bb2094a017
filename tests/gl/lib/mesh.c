// SPDX-License-Identifier: MIT
#include <stdio.h>

#include "memory.h"
#include "mesh.h"
#include "pools.h"

#define MAX_BLOCKS	(4 * ARRAY_COUNT)
#define MAX_VERTEX_SIZE	144

struct mesh {
	struct mesh_spec spec;
	char name[160];

	char *blocks[MAX_BLOCKS];
	int block_count;
	char *pool;
	size_t pool_used;

	char *components[ARRAY_COUNT][4];
	size_t strides[ARRAY_COUNT];
	GLfloat values[ARRAY_COUNT][MESH_PERIOD][4];

	enum view view;
	/* The last feedback that was found right for each element. */
	struct vertex accepted[MESH_PERIOD];
	bool has_accepted[MESH_PERIOD];
};

static const enum array structure_order[ARRAY_COUNT] = {
	ARRAY_TEXCOORD, ARRAY_COLOR, ARRAY_NORMAL, ARRAY_VERTEX, ARRAY_INDEX, ARRAY_EDGE_FLAG,
};

static size_t round_up(size_t value, size_t unit)
{
	return (value + unit - 1) / unit * unit;
}

static char *new_block(struct mesh *mesh, size_t size)
{
	char *block;

	if (mesh->pool) {
		size_t head = 24 + (mesh->spec.layout == LAYOUT_UNALIGNED);
		size_t offset = round_up(mesh->pool_used + head, PAGE_SIZE) - head;

		block = mesh->pool + offset;
		mesh->pool_used = offset + size;
	} else {
		block = guarded_new(size);
	}
	mesh->blocks[mesh->block_count++] = block;
	return block;
}

static void place_components(struct mesh *mesh, enum array array, char *start, size_t stride)
{
	struct format format = mesh->spec.formats[array];

	mesh->strides[array] = stride;
	for (int c = 0; c < format.size; c++)
		mesh->components[array][c] = start + (size_t)c * type_size(format.type);
}

static void lay_out_structure(struct mesh *mesh)
{
	bool aligned = mesh->spec.layout == LAYOUT_INTERLEAVED;
	size_t offsets[ARRAY_COUNT] = { 0 }, end = 0, alignment = 1, stride, size;
	char *block;

	for (int i = 0; i < ARRAY_COUNT; i++) {
		enum array array = structure_order[i];
		struct format format = mesh->spec.formats[array];
		size_t unit = format.size ? type_size(format.type) : 1;

		offsets[array] = aligned ? round_up(end, unit) : end;
		end = offsets[array] + format.size * unit;
		alignment = unit > alignment ? unit : alignment;
	}

	stride = aligned ? round_up(end, alignment) : end | 1;
	size = (mesh->spec.count - 1) * stride + end;
	block = new_block(mesh, aligned ? round_up(size, alignment) : size | 1);
	for (enum array array = 0; array < ARRAY_COUNT; array++)
		place_components(mesh, array, block + offsets[array], stride);
}

static bool is_parallel(const struct mesh *mesh, enum array array)
{
	return mesh->spec.layout == LAYOUT_PARALLEL && arrays[array].parallel_query;
}

static void lay_out_packed(struct mesh *mesh, enum array array)
{
	struct format format = mesh->spec.formats[array];
	size_t unit = type_size(format.type);

	if (is_parallel(mesh, array)) {
		mesh->strides[array] = unit;
		for (int c = 0; c < format.size; c++)
			mesh->components[array][c] = new_block(mesh, unit * mesh->spec.count);
	} else {
		unit *= format.size;
		place_components(mesh, array, new_block(mesh, unit * mesh->spec.count), unit);
	}
}

static double random_component(enum array array, GLenum type, int component, int element)
{
	double fraction = test_random_u32(&rng) * 0x1p-32;

	if (array == ARRAY_EDGE_FLAG)	/* Anything but zero is true. */
		return fraction < 0.4 ? 0 : floor(fraction * 256);
	if (array == ARRAY_VERTEX && component == 3)
		return 1 + floor(fraction * 4);
	if (array == ARRAY_VERTEX)	/* Clear of the clip planes. */
		return type_spread(type, 0.01 + 0.98 * fraction);
	/* Two elements hold the ends of the range. */
	return type_spread(type, element == 5 || element == 6 ? element - 5 : fraction);
}

static void fill(struct mesh *mesh, enum array array)
{
	struct format format = mesh->spec.formats[array];
	size_t stride = mesh->strides[array];
	int count = mesh->spec.count;

	for (int i = 0; i < MESH_PERIOD && i < count; i++) {
		GLfloat *value = mesh->values[array][i];

		memcpy(value, VEC(0, 0, 0, 1), 4 * sizeof(*value));
		for (int c = 0; c < format.size; c++) {
			double raw = random_component(array, format.type, c, i);
			char *first = mesh->components[array][c] + i * stride;
			size_t unit = type_size(format.type);

			type_store(format.type, first, raw);
			for (size_t j = MESH_PERIOD; i + j < (size_t)count; j += MESH_PERIOD)
				memcpy(first + j * stride, first, unit);
			if (arrays[array].normalized)
				raw = type_normalize(format.type, raw);
			value[c] = (GLfloat)raw;
		}
	}
}

static const void *address_of(const struct mesh *mesh, const char *component)
{
	return mesh->pool ? pool_offset(component - mesh->pool) : component;
}

static void specify(const struct mesh *mesh, enum array array)
{
	struct format format = mesh->spec.formats[array];
	bool packed = mesh->spec.layout == LAYOUT_SEPARATE || mesh->spec.layout == LAYOUT_PARALLEL;
	GLsizei stride = packed ? 0 : (GLsizei)mesh->strides[array];
	const void *pointers[4] = { NULL };

	for (int c = 0; c < format.size; c++)
		pointers[c] = address_of(mesh, mesh->components[array][c]);

	if (is_parallel(mesh, array))
		array_pointer_parallel(array, format, pointers);
	/* Unsigned byte indices came after EXT_vertex_array. */
	else if (mesh->spec.storage == STORAGE_STATIC &&
		 (array != ARRAY_INDEX || format.type != GL_UNSIGNED_BYTE))
		array_pointer_ext(array, format, stride, mesh->spec.count, pointers[0]);
	else
		array_pointer(array, format, stride, pointers[0]);
	glEnableClientState(arrays[array].cap);
}

static void write_name(struct mesh *mesh)
{
	static const char *const layouts[] = { "separate", "interleaved", "unaligned", "parallel" };
	static const char *const storages[] = { "client", "static", "locked", "pool" };
	int length = snprintf(mesh->name, sizeof(mesh->name), "%s %s",
			      layouts[mesh->spec.layout], storages[mesh->spec.storage]);

	for (enum array array = 0; array < ARRAY_COUNT; array++) {
		struct format format = mesh->spec.formats[array];

		if (format.size)
			length += snprintf(mesh->name + length, sizeof(mesh->name) - length,
					   ", %s %d %s", arrays[array].name, format.size,
					   type_name(format.type));
	}
}

struct mesh *mesh_new(const struct mesh_spec *spec)
{
	struct mesh *mesh = calloc(1, sizeof(*mesh));

	check(mesh, "out of memory");
	mesh->spec = *spec;
	write_name(mesh);
	describe("%s", mesh->name);

	if (spec->storage == STORAGE_POOL)
		mesh->pool = pool_use(POOL_ALLOCATED, GL_DATAPIPE_0, GL_GEOMETRY_BIT,
				      spec->count * MAX_VERTEX_SIZE + 2 * MAX_BLOCKS * PAGE_SIZE,
				      GL_DATAPIPE_DIRECT_BIT_VGX).memory;
	if (spec->layout == LAYOUT_INTERLEAVED || spec->layout == LAYOUT_UNALIGNED)
		lay_out_structure(mesh);

	for (enum array array = 0; array < ARRAY_COUNT; array++) {
		if (!spec->formats[array].size) {
			glDisableClientState(arrays[array].cap);
			continue;
		}
		if (!mesh->components[array][0])
			lay_out_packed(mesh, array);
		fill(mesh, array);
		specify(mesh, array);
	}

	if (spec->layout == LAYOUT_PARALLEL)
		glEnable(GL_PARALLEL_ARRAYS_INTEL);
	if (spec->storage == STORAGE_LOCKED)
		glLockArraysEXT(0, spec->count);
	check_error(GL_NO_ERROR);
	return mesh;
}

void mesh_del(struct mesh *mesh)
{
	if (mesh->spec.storage == STORAGE_LOCKED)
		glUnlockArraysEXT();
	if (mesh->spec.layout == LAYOUT_PARALLEL)
		glDisable(GL_PARALLEL_ARRAYS_INTEL);

	if (mesh->pool)
		glAddressSpace(GL_MEMORY, 0);
	for (int i = 0; !mesh->pool && i < mesh->block_count; i++)
		guarded_del(mesh->blocks[i]);
	free(mesh);
}

const char *mesh_name(const struct mesh *mesh)
{
	return mesh->name;
}

char *mesh_pool(const struct mesh *mesh)
{
	return mesh->pool;
}

const void *mesh_start(const struct mesh *mesh)
{
	return address_of(mesh, mesh->blocks[0]);
}

const GLfloat *mesh_value(const struct mesh *mesh, enum array array, int element)
{
	/* What mesh_show() makes current. */
	static const GLfloat current[ARRAY_COUNT][4] = {
		[ARRAY_NORMAL] = { 0.25f, -0.5f, 0.75f },
		[ARRAY_COLOR] = { 0.125f, 0.25f, 0.375f, 0.5f },
		[ARRAY_TEXCOORD] = { 5, 6, 7, 8 },
		[ARRAY_EDGE_FLAG] = { GL_TRUE },
	};

	return mesh->spec.formats[array].size ? mesh->values[array][element % MESH_PERIOD] :
						current[array];
}

/* The projection divides positions by this. */
static GLfloat position_range(const struct mesh *mesh)
{
	return (GLfloat)-type_spread(mesh->spec.formats[ARRAY_VERTEX].type, 0);
}

/* The colour becomes (2 + normal) / 4: each axis has a light on one side and a dark one behind. */
static void light_normals(void)
{
	glMaterialfv(GL_FRONT, GL_AMBIENT, VEC(0, 0, 0, 1));
	glMaterialfv(GL_FRONT, GL_DIFFUSE, VEC(0.25f, 0.25f, 0.25f, 1));
	glMaterialfv(GL_FRONT, GL_EMISSION, VEC(0.5f, 0.5f, 0.5f, 1));
	for (int i = 0; i < 6; i++) {
		GLfloat axis[4] = { 0 };

		axis[i / 2] = i % 2 ? -1 : 1;
		glLightfv(GL_LIGHT0 + i, GL_POSITION, axis);
		glLightfv(GL_LIGHT0 + i, GL_DIFFUSE, axis);
		glEnable(GL_LIGHT0 + i);
	}
	glEnable(GL_LIGHTING);
}

GLenum mesh_show(struct mesh *mesh, enum view view)
{
	GLfloat scale = 1 / position_range(mesh);

	mesh->view = view;
	memset(mesh->has_accepted, 0, sizeof(mesh->has_accepted));

	glMatrixMode(GL_PROJECTION);
	glLoadIdentity();
	glScalef(scale, scale, scale);
	glMatrixMode(GL_MODELVIEW);
	glNormal3f(0.25f, -0.5f, 0.75f);
	glColor4f(0.125f, 0.25f, 0.375f, 0.5f);
	glTexCoord4f(5, 6, 7, 8);
	glEdgeFlag(GL_TRUE);
	glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
	if (view == VIEW_NORMALS)
		light_normals();
	else
		glDisable(GL_LIGHTING);
	return view == VIEW_EDGES ? GL_TRIANGLES : GL_POINTS;
}

static struct vertex expected_vertex(const struct mesh *mesh, int element)
{
	const GLfloat *position = mesh_value(mesh, ARRAY_VERTEX, element);
	const GLfloat *normal = mesh_value(mesh, ARRAY_NORMAL, element);
	const GLfloat *color = mesh_value(mesh, ARRAY_COLOR, element);
	GLfloat scale = 1 / (position_range(mesh) * position[3]);
	struct vertex vertex = { .position[3] = position[3] };

	for (int c = 0; c < 3; c++)
		vertex.position[c] = (position[c] * scale + 1) / 2 * (c < 2 ? WINDOW_SIZE : 1);
	for (int c = 0; c < 4; c++) {
		if (mesh->view == VIEW_NORMALS)
			vertex.color[c] = c < 3 ? (2 + normal[c]) / 4 : 1;
		else
			vertex.color[c] = fmaxf(color[c], 0);
	}
	memcpy(vertex.texcoord, mesh_value(mesh, ARRAY_TEXCOORD, element), sizeof(vertex.texcoord));
	return vertex;
}

static bool same_bits(const void *a, const void *b, size_t size)
{
	return !memcmp(a, b, size);
}

static void check_vertex(struct mesh *mesh, int element, const struct vertex *actual)
{
	int slot = element % MESH_PERIOD;
	struct vertex expected;

	if (mesh->has_accepted[slot] && same_bits(actual, &mesh->accepted[slot], sizeof(*actual)))
		return;

	/* The colour's tolerance tells (2c + 1) / 65535 from c / 32767, in a normal too. */
	expected = expected_vertex(mesh, element);
	for (int c = 0; c < 4; c++) {
		check(fabsf(actual->position[c] - expected.position[c]) <= 2e-5f,
		      "position %d of element %d is %.9g, not %.9g", c, element,
		      actual->position[c], expected.position[c]);
		check(fabsf(actual->color[c] - expected.color[c]) <= 1e-6f,
		      "colour %d of element %d is %.9g, not %.9g", c, element, actual->color[c],
		      expected.color[c]);
		check(actual->texcoord[c] == expected.texcoord[c],
		      "texture coordinate %d of element %d is %.9g, not %.9g", c, element,
		      actual->texcoord[c], expected.texcoord[c]);
	}
	mesh->accepted[slot] = *actual;
	mesh->has_accepted[slot] = true;
}

void mesh_check(struct mesh *mesh, const GLuint *elements, int count)
{
	bool edges = mesh->view == VIEW_EDGES;

	for (int i = 0; i < (edges ? count / 3 * 3 : count); i++) {
		int element = (int)elements[i];

		if (!edges || *mesh_value(mesh, ARRAY_EDGE_FLAG, element) != 0)
			check_vertex(mesh, element, feedback_point());
	}
}
