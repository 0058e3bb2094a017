// SPDX-License-Identifier: MIT
/* Every array, size and type, in every layout and storage, by every command that draws. */
#include "lib/memory.h"
#include "lib/mesh.h"
#include "lib/pools.h"

#define SMALL_MESH	43
#define LARGE_MESH	16007
#define FIRST		3
/* The colour and texture coordinate arrays have as many formats, and the others fewer. */
#define MOST_FORMATS	16

enum command {
	DRAW_ARRAYS,
	DRAW_USHORT_ELEMENTS,
	DRAW_UINT_ELEMENTS,
	DRAW_RANGE_ELEMENTS,
	/* The rest are for small meshes only. */
	DRAW_UBYTE_ELEMENTS,
	DRAW_ARRAYS_EXT,
	ARRAY_ELEMENT,
	ARRAY_ELEMENT_EXT,
	LISTED_ARRAYS,
	LISTED_ELEMENTS,
	COMMAND_COUNT
};

static const struct {
	const char *name;
	GLenum index_type;
} commands[COMMAND_COUNT] = {
	[DRAW_ARRAYS] = { "glDrawArrays" },
	[DRAW_USHORT_ELEMENTS] = { "glDrawElements, ushort", GL_UNSIGNED_SHORT },
	[DRAW_UINT_ELEMENTS] = { "glDrawElements, uint", GL_UNSIGNED_INT },
	[DRAW_RANGE_ELEMENTS] = { "glDrawRangeElementsEXT", GL_UNSIGNED_SHORT },
	[DRAW_UBYTE_ELEMENTS] = { "glDrawElements, ubyte", GL_UNSIGNED_BYTE },
	[DRAW_ARRAYS_EXT] = { "glDrawArraysEXT" },
	[ARRAY_ELEMENT] = { "glArrayElement" },
	[ARRAY_ELEMENT_EXT] = { "glArrayElementEXT" },
	[LISTED_ARRAYS] = { "glDrawArrays in a list" },
	[LISTED_ELEMENTS] = { "glDrawElements in a list", GL_UNSIGNED_INT },
};

/* The elements that each command draws. All stay within FIRST to @last, and reach both. */
struct plan {
	int command_count;
	int last;
	struct draw {
		int count;
		GLuint *elements;
		void *indices;
	} draws[COMMAND_COUNT];
};

static struct plan make_plan(int mesh_size)
{
	struct plan plan = {
		.command_count = mesh_size == SMALL_MESH ? COMMAND_COUNT : DRAW_UBYTE_ELEMENTS,
		.last = mesh_size - 1,
	};
	int span = mesh_size - FIRST;

	for (int command = 0; command < plan.command_count; command++) {
		struct draw *draw = &plan.draws[command];
		GLenum type = commands[command].index_type;
		size_t unit = type ? type_size(type) : 1;

		/* Indices into a large mesh are sparse, to keep the feedback short. */
		draw->count = type && span > 1000 ? 1001 : span;
		draw->elements = scratch(draw->count * sizeof(GLuint));
		draw->indices = scratch(draw->count * unit);
		for (int i = 0; i < draw->count; i++) {
			GLuint element = FIRST + (type ? test_random_below(&rng, span) : (GLuint)i);

			if (type && i < 2)
				element = i ? FIRST : plan.last;
			draw->elements[i] = element;
			if (type)
				type_store(type, (char *)draw->indices + i * unit, element);
		}
	}
	return plan;
}

/* In a pool's space the indices have to be in a pool too: put them at its unused start. */
static const void *place_indices(const struct plan *plan, int command, char *pool)
{
	const struct draw *draw = &plan->draws[command];
	size_t offset = 0;

	if (!pool || !commands[command].index_type)
		return draw->indices;

	for (int i = 0; i < command; i++)
		offset += commands[i].index_type ? plan->draws[i].count * sizeof(GLuint) : 0;
	memcpy(pool + offset, draw->indices,
	       (size_t)draw->count * type_size(commands[command].index_type));
	return pool_offset(offset);
}

static void issue(const struct plan *plan, enum command command, GLenum mode, const void *indices)
{
	const struct draw *draw = &plan->draws[command];
	GLenum type = commands[command].index_type;
	bool listed = command == LISTED_ARRAYS || command == LISTED_ELEMENTS;

	if (listed)
		glNewList(1, GL_COMPILE);

	if (command == ARRAY_ELEMENT || command == ARRAY_ELEMENT_EXT) {
		glBegin(mode);
		for (int i = FIRST; i <= plan->last; i++)
			(command == ARRAY_ELEMENT ? glArrayElement : glArrayElementEXT)(i);
		glEnd();
	} else if (command == DRAW_RANGE_ELEMENTS) {
		glDrawRangeElementsEXT(mode, FIRST, plan->last, draw->count, type, indices);
	} else if (type) {
		glDrawElements(mode, draw->count, type, indices);
	} else {
		(command == DRAW_ARRAYS_EXT ? glDrawArraysEXT : glDrawArrays)(mode, FIRST,
									      draw->count);
	}

	if (listed) {
		glEndList();
		glCallList(1);
	}
}

static void check_view(struct mesh *mesh, const struct plan *plan, enum view view)
{
	GLenum mode = mesh_show(mesh, view);
	int total = 0;

	for (int command = 0; command < plan->command_count; command++)
		total += plan->draws[command].count + 1;

	feedback_begin(total);
	for (int command = 0; command < plan->command_count; command++) {
		issue(plan, command, mode, place_indices(plan, command, mesh_pool(mesh)));
		glPassThrough((GLfloat)command);
	}
	feedback_end();

	for (int command = 0; command < plan->command_count; command++) {
		describe("%s, view %d, %s", mesh_name(mesh), view, commands[command].name);
		mesh_check(mesh, plan->draws[command].elements, plan->draws[command].count);
		feedback_check_marker((GLfloat)command);
	}
	feedback_check_empty();
}

/* An RGBA context shows a colour index nowhere but in the current state. */
static void check_color_index(const struct mesh *mesh, int element)
{
	glBegin(GL_POINTS);
	glArrayElement(element);
	glEnd();
	describe("%s, element %d", mesh_name(mesh), element);
	check_near(get_float(GL_CURRENT_INDEX), *mesh_value(mesh, ARRAY_INDEX, element), 0);
}

static void check_mesh(const struct mesh_spec *spec, const struct plan *plan)
{
	struct mesh *mesh = mesh_new(spec);

	check_view(mesh, plan, VIEW_PLAIN);
	if (spec->formats[ARRAY_NORMAL].size)
		check_view(mesh, plan, VIEW_NORMALS);
	if (spec->formats[ARRAY_EDGE_FLAG].size)
		check_view(mesh, plan, VIEW_EDGES);
	if (spec->formats[ARRAY_INDEX].size)
		check_color_index(mesh, plan->last);
	mesh_del(mesh);
}

/* All six arrays at once, stepping through their formats together. */
static void check_all_arrays(enum storage storage, int count, bool in_place)
{
	struct mesh_spec spec = { .storage = storage, .count = count };
	struct plan plan = make_plan(count);

	for (spec.layout = 0; spec.layout < LAYOUT_COUNT; spec.layout++) {
		for (int number = 0; number < MOST_FORMATS; number++) {
			int64_t lent = get_counter(GL_IN_PLACE_BYTES_VGX);

			for (enum array array = 0; array < ARRAY_COUNT; array++)
				spec.formats[array] = format_at(array, number);
			check_mesh(&spec, &plan);
			check((get_counter(GL_IN_PLACE_BYTES_VGX) > lent) == in_place,
			      "the arrays were%s fetched in place", in_place ? " not" : "");
		}
	}
}

GL_TEST(small_client_arrays)
{
	check_all_arrays(STORAGE_CLIENT, SMALL_MESH, false);
}

GL_TEST(large_client_arrays)
{
	check_all_arrays(STORAGE_CLIENT, LARGE_MESH, true);
}

GL_TEST(static_arrays)
{
	check_all_arrays(STORAGE_STATIC, SMALL_MESH, false);
}

GL_TEST(locked_arrays)
{
	check_all_arrays(STORAGE_LOCKED, SMALL_MESH, false);
}

/* The library caches only large locks. */
GL_TEST(large_locked_arrays)
{
	struct mesh_spec spec = { .storage = STORAGE_LOCKED, .count = LARGE_MESH };
	struct plan plan = make_plan(LARGE_MESH);

	for (spec.layout = 0; spec.layout < LAYOUT_COUNT; spec.layout++) {
		for (enum array array = 0; array < ARRAY_COUNT; array++)
			spec.formats[array] = format_at(array, 0);
		check_mesh(&spec, &plan);
	}
}

GL_TEST(pool_arrays)
{
	check_all_arrays(STORAGE_POOL, SMALL_MESH, false);
}

/* The other attributes then come from the current state. */
GL_TEST(each_array_alone)
{
	struct plan plan = make_plan(SMALL_MESH);

	for (enum layout layout = 0; layout < LAYOUT_COUNT; layout++) {
		for (enum array array = 0; array < ARRAY_COUNT; array++) {
			for (int number = 0; number < format_count(array); number++) {
				struct mesh_spec spec = {
					.formats[ARRAY_VERTEX] = { 3, GL_FLOAT },
					.layout = layout,
					.count = SMALL_MESH,
				};

				spec.formats[array] = format_at(array, number);
				check_mesh(&spec, &plan);
			}
		}
	}
}

/* The twelve structures that SGI's InfiniteReality was tuned for. */
GL_TEST(infinite_reality_layouts)
{
	static const struct format texcoords[] = { { 0 }, { 2, GL_SHORT }, { 2, GL_FLOAT } };
	struct plan plan = make_plan(LARGE_MESH);

	for (int i = 0; i < 12; i++) {
		struct mesh_spec spec = {
			.formats = {
				[ARRAY_TEXCOORD] = texcoords[i / 4],
				[ARRAY_COLOR] = { i & 1 ? 4 : 0, GL_UNSIGNED_BYTE },
				[ARRAY_NORMAL] = { i & 2 ? 3 : 0, GL_SHORT },
				[ARRAY_VERTEX] = { 3, GL_FLOAT },
			},
			.layout = LAYOUT_INTERLEAVED,
			.count = LARGE_MESH,
		};

		check_mesh(&spec, &plan);
	}
}

/* Table 2.5. */
static const struct interleaved_format {
	GLenum format;
	int texcoords, colors, normals, coordinates;
	GLenum color_type;
	int stride;
} interleaved_formats[] = {
	{ GL_V2F, 0, 0, 0, 2, 0, 8 },
	{ GL_V3F, 0, 0, 0, 3, 0, 12 },
	{ GL_C4UB_V2F, 0, 4, 0, 2, GL_UNSIGNED_BYTE, 12 },
	{ GL_C4UB_V3F, 0, 4, 0, 3, GL_UNSIGNED_BYTE, 16 },
	{ GL_C3F_V3F, 0, 3, 0, 3, GL_FLOAT, 24 },
	{ GL_N3F_V3F, 0, 0, 3, 3, 0, 24 },
	{ GL_C4F_N3F_V3F, 0, 4, 3, 3, GL_FLOAT, 40 },
	{ GL_T2F_V3F, 2, 0, 0, 3, 0, 20 },
	{ GL_T4F_V4F, 4, 0, 0, 4, 0, 32 },
	{ GL_T2F_C4UB_V3F, 2, 4, 0, 3, GL_UNSIGNED_BYTE, 24 },
	{ GL_T2F_C3F_V3F, 2, 3, 0, 3, GL_FLOAT, 32 },
	{ GL_T2F_N3F_V3F, 2, 0, 3, 3, 0, 32 },
	{ GL_T2F_C4F_N3F_V3F, 2, 4, 3, 3, GL_FLOAT, 48 },
	{ GL_T4F_C4F_N3F_V4F, 4, 4, 3, 4, GL_FLOAT, 60 },
};

static void check_interleaved(const struct interleaved_format *format, const struct plan *plan,
			      enum storage storage)
{
	struct mesh_spec spec = {
		.formats = {
			[ARRAY_TEXCOORD] = { format->texcoords, GL_FLOAT },
			[ARRAY_COLOR] = { format->colors, format->color_type },
			[ARRAY_NORMAL] = { format->normals, GL_FLOAT },
			[ARRAY_VERTEX] = { format->coordinates, GL_FLOAT },
		},
		.layout = LAYOUT_INTERLEAVED,
		.storage = storage,
		.count = plan->last + 1,
	};
	struct mesh *mesh = mesh_new(&spec);

	/* The command has to undo all of this. */
	for (enum array array = 0; array < ARRAY_COUNT; array++)
		use_array(array, arrays[array].max_size, GL_SHORT, 2, NULL);

	glInterleavedArrays(format->format, 1000, mesh_start(mesh));
	check_equal(get_integer(GL_VERTEX_ARRAY_STRIDE), 1000);
	glInterleavedArrays(format->format, 0, mesh_start(mesh));
	for (enum array array = 0; array < ARRAY_COUNT; array++) {
		bool used = spec.formats[array].size;

		check_equal(glIsEnabled(arrays[array].cap), used);
		check_equal(get_integer(arrays[array].stride_query), used ? format->stride : 2);
	}

	check_view(mesh, plan, VIEW_PLAIN);
	check_view(mesh, plan, VIEW_NORMALS);
	mesh_del(mesh);
}

GL_TEST(interleaved_arrays)
{
	struct plan small = make_plan(SMALL_MESH), large = make_plan(LARGE_MESH);

	for (int i = 0; i < ARRAY_SIZE(interleaved_formats); i++) {
		check_interleaved(&interleaved_formats[i], &small, STORAGE_CLIENT);
		check_interleaved(&interleaved_formats[i], &large, STORAGE_CLIENT);
		check_interleaved(&interleaved_formats[i], &small, STORAGE_POOL);
	}
}

/* The suite runs this file twice, and says in the environment which path the device has. */
GL_TEST(device_takes_the_expected_path)
{
	struct mesh_spec spec = { .formats[ARRAY_VERTEX] = { 3, GL_FLOAT }, .count = LARGE_MESH };
	struct plan plan = make_plan(LARGE_MESH);
	const char *avx2 = getenv("VGX_TEST_AVX2");

	check(avx2, "VGX_TEST_AVX2 is not set to on or off");
	check_mesh(&spec, &plan);
	check(get_counter(GL_FETCHED_VERTICES_VGX) >= LARGE_MESH - FIRST, "too few were fetched");
	check_equal(get_counter(GL_SIMD_VERTICES_VGX) > 0, !strcmp(avx2, "on"));
}
