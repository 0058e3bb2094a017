// SPDX-License-Identifier: MIT
/* Every command of both classes, from client memory and from each kind of pool in each way. */
#include "lib/arrays.h"
#include "lib/commands.h"
#include "lib/memory.h"
#include "lib/pools.h"
#include "lib/state-table.h"
#include "lib/util.h"

#define DATA_SIZE	1024
#define POOL_SIZE	(2 * PAGE_SIZE)
#define MAX_ROWS	128
/* Where the array commands find their indices, after the floats. */
#define INDICES		512

struct row {
	const char *name;
	GLbitfield class;
	GLenum type;		/* of the data */
	bool in_primitive;
	void (*call)(const void *data);
};

static const void *at(const void *data, uintptr_t offset)
{
	return pool_offset((uintptr_t)data + offset);
}

static void point_to_arrays(const void *data)
{
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 12, data);
	use_array(ARRAY_COLOR, 3, GL_UNSIGNED_BYTE, 0, at(data, 2));
}

static void draw_arrays(const void *data)
{
	point_to_arrays(data);
	glDrawArrays(GL_TRIANGLES, 1, 9);
}

static void draw_elements(const void *data)
{
	point_to_arrays(data);
	glDrawElements(GL_TRIANGLES, 9, GL_UNSIGNED_BYTE, at(data, INDICES));
}

static void draw_range_elements(const void *data)
{
	point_to_arrays(data);
	glDrawRangeElementsEXT(GL_LINES, 0, 15, 8, GL_UNSIGNED_BYTE, at(data, INDICES));
}

static void draw_arrays_ext(const void *data)
{
	glVertexPointerEXT(2, GL_FLOAT, 0, 4, data);
	glEnable(GL_VERTEX_ARRAY_EXT);
	glDrawArraysEXT(GL_LINE_LOOP, 0, 8);
}

static void draw_interleaved(const void *data)
{
	glInterleavedArrays(GL_C4UB_V2F, 0, data);
	glDrawArrays(GL_TRIANGLE_FAN, 0, 6);
}

static void draw_locked(const void *data)
{
	point_to_arrays(data);
	glLockArraysEXT(0, 6);
	glDrawArrays(GL_TRIANGLES, 0, 9);
	glUnlockArraysEXT();
}

/* With no vertex array, glArrayElement is legal anywhere and shows in the current state. */
static void element_of_core_arrays(const void *data)
{
	for (enum array array = ARRAY_NORMAL; array < ARRAY_COUNT; array++)
		use_array(array, 3, GL_FLOAT, 20, at(data, 4UL * array));
	glArrayElement(3);
}

static void element_of_ext_arrays(const void *data)
{
	for (enum array array = ARRAY_NORMAL; array < ARRAY_COUNT; array++) {
		array_pointer_ext(array, (struct format){ 4, GL_FLOAT }, 0, 2,
				  at(data, 8UL * array));
		glEnable(arrays[array].cap);
	}
	glArrayElementEXT(1);
}

static void use_parallel(enum array array, GLint size, const void *data)
{
	const void *table[] = { at(data, 64), data, at(data, 32), at(data, 128) };

	array_pointer_parallel(array, (struct format){ size, GL_FLOAT }, table);
	glEnableClientState(arrays[array].cap);
	glEnable(GL_PARALLEL_ARRAYS_INTEL);
}

static void element_of_parallel_arrays(const void *data)
{
	use_parallel(ARRAY_NORMAL, 3, data);
	use_parallel(ARRAY_COLOR, 4, at(data, 4));
	use_parallel(ARRAY_TEXCOORD, 4, at(data, 8));
	glArrayElement(2);
}

static void draw_parallel(const void *data)
{
	use_parallel(ARRAY_VERTEX, 2, data);
	glDrawArrays(GL_LINE_STRIP, 0, 8);
}

static void bitmap(const void *data)
{
	glBitmap(13, 5, 1, 2, 3, 4, data);
}

static void draw_pixels(const void *data)
{
	glDrawPixels(5, 3, GL_RGB, GL_UNSIGNED_BYTE, data);
}

static void read_pixels(const void *data)
{
	glReadPixels(1, 2, 5, 3, GL_RGB, GL_SHORT, (void *)data);
}

static void tex_image_1d(const void *data)
{
	glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, data);
}

static void tex_image_2d(const void *data)
{
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_UNSIGNED_SHORT, data);
}

static void tex_sub_image_1d(const void *data)
{
	glTexSubImage1D(GL_TEXTURE_1D, 0, 2, 3, GL_LUMINANCE, GL_UNSIGNED_BYTE, data);
}

static void tex_sub_image_2d(const void *data)
{
	glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 3, 2, GL_RGBA, GL_UNSIGNED_BYTE, data);
}

static void get_tex_image(const void *data)
{
	glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, (void *)data);
}

static void pixel_map_fv(const void *data)
{
	glPixelMapfv(GL_PIXEL_MAP_I_TO_I, 2, data);
}

static void pixel_map_uiv(const void *data)
{
	glPixelMapuiv(GL_PIXEL_MAP_S_TO_S, 2, data);
}

static void pixel_map_usv(const void *data)
{
	glPixelMapusv(GL_PIXEL_MAP_G_TO_G, 2, data);
}

#define ARRAY_ROW(call)		{ #call, GL_GEOMETRY_BIT, GL_FLOAT, false, call }
#define IMAGE_ROW(call, type)	{ #call, GL_IMAGE_BIT, type, false, call }

static const struct row written_rows[] = {
	ARRAY_ROW(draw_arrays),
	ARRAY_ROW(draw_elements),
	ARRAY_ROW(draw_range_elements),
	ARRAY_ROW(draw_arrays_ext),
	ARRAY_ROW(draw_interleaved),
	ARRAY_ROW(draw_locked),
	ARRAY_ROW(draw_parallel),
	ARRAY_ROW(element_of_core_arrays),
	ARRAY_ROW(element_of_ext_arrays),
	ARRAY_ROW(element_of_parallel_arrays),
	IMAGE_ROW(bitmap, GL_UNSIGNED_BYTE),
	IMAGE_ROW(draw_pixels, GL_UNSIGNED_BYTE),
	IMAGE_ROW(read_pixels, GL_UNSIGNED_BYTE),
	IMAGE_ROW(tex_image_1d, GL_UNSIGNED_BYTE),
	IMAGE_ROW(tex_image_2d, GL_UNSIGNED_BYTE),
	IMAGE_ROW(tex_sub_image_1d, GL_UNSIGNED_BYTE),
	IMAGE_ROW(tex_sub_image_2d, GL_UNSIGNED_BYTE),
	IMAGE_ROW(get_tex_image, GL_UNSIGNED_BYTE),
	IMAGE_ROW(pixel_map_fv, GL_FLOAT),
	IMAGE_ROW(pixel_map_uiv, GL_UNSIGNED_INT),
	IMAGE_ROW(pixel_map_usv, GL_UNSIGNED_SHORT),
};

/* A row's data, and all that it comes to from client memory. */
struct outcome {
	struct row row;
	char *before, *after;
	struct snapshot *state;
};

static void make_data(struct outcome *outcome)
{
	GLenum type = outcome->row.type;

	outcome->before = scratch(DATA_SIZE);
	outcome->after = scratch(DATA_SIZE);
	for (int i = 0; i < INDICES; i += type_size(type))
		type_store(type, outcome->before + i, 2 + test_random_below(&rng, 60));
	for (int i = INDICES; i < DATA_SIZE; i++)
		outcome->before[i] = (char)test_random_below(&rng, 16);
	if (!strcmp(outcome->row.name, "glEdgeFlagv"))
		outcome->before[0] = GL_FALSE;
	memcpy(outcome->after, outcome->before, DATA_SIZE);
}

static int list_rows(struct outcome *outcomes)
{
	int count = 0;

	for (const struct variant *v = variants; v < variants + variant_count; v++) {
		bool in_primitive = v->family == FAMILY_VERTEX || v->family == FAMILY_EVALCOORD;

		if (v->vector)
			outcomes[count++].row = (struct row){ v->name, GL_GEOMETRY_BIT, v->type,
							      in_primitive, v->call };
	}
	check_equal(count, 79);
	for (int i = 0; i < ARRAY_SIZE(written_rows); i++)
		outcomes[count++].row = written_rows[i];
	return count;
}

static void prepare_context(void)
{
	static const GLfloat corners[] = { 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0 };

	renew_context();
	use_window_space();
	glScalef(1, 1, 1.0f / WINDOW_SIZE);
	glMatrixMode(GL_TEXTURE);
	glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, corners);
	glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, corners);
	glEnable(GL_MAP1_VERTEX_3);
	glEnable(GL_MAP2_VERTEX_3);
	glPointSize(3);

	for (int i = 0; i < 2; i++) {
		GLenum shift = i * (GL_PACK_SWAP_BYTES - GL_UNPACK_SWAP_BYTES);

		glPixelStorei(GL_UNPACK_SWAP_BYTES + shift, GL_TRUE);
		glPixelStorei(GL_UNPACK_LSB_FIRST + shift, GL_TRUE);
		glPixelStorei(GL_UNPACK_ROW_LENGTH + shift, 17);
		glPixelStorei(GL_UNPACK_SKIP_ROWS + shift, 1);
		glPixelStorei(GL_UNPACK_SKIP_PIXELS + shift, 2);
		glPixelStorei(GL_UNPACK_ALIGNMENT + shift, 8);
	}
}

static void prepare_row(void)
{
	clear_to(BLUE);
	glLoadIdentity();
	set_color(WHITE);
	glRasterPos2i(10, 10);
	glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
}

static void end_row(const struct row *row)
{
	if (row->in_primitive)
		glEnd();
	/* A draw leaves the current values of its arrays indeterminate. */
	if (glIsEnabled(GL_VERTEX_ARRAY))
		set_color(WHITE);
	glFinish();
	glAddressSpace(GL_MEMORY, 0);
	glPopClientAttrib();
	check_error(GL_NO_ERROR);
}

static void run_from_memory(struct outcome *outcome)
{
	struct snapshot *untouched;

	describe("%s from client memory", outcome->row.name);
	make_data(outcome);
	prepare_row();
	end_row(&(struct row){ 0 });
	untouched = snapshot_take();
	defer(free, untouched);

	prepare_row();
	if (outcome->row.in_primitive)
		glBegin(GL_POINTS);
	outcome->row.call(outcome->after);
	end_row(&outcome->row);
	outcome->state = snapshot_take();
	defer(free, outcome->state);

	check(snapshot_difference(outcome->state, untouched) ||
	      memcmp(outcome->before, outcome->after, DATA_SIZE), "it has no effect to compare");
}

static void run_from_pool(const struct outcome *outcome, struct pool pool, size_t offset,
			  bool direct)
{
	char *data = (char *)pool.memory + offset;

	prepare_row();
	glAddressSpace(GL_DATAPIPE_2, outcome->row.class);
	if (outcome->row.in_primitive)
		glBegin(GL_POINTS);

	/* A deferred command gets its data only after it was called. */
	memset(pool.memory, 0, POOL_SIZE);
	if (direct)
		memcpy(data, outcome->before, DATA_SIZE);
	outcome->row.call(pool_offset(offset));
	if (!direct)
		memcpy(data, outcome->before, DATA_SIZE);
	check_equal(pool_transfer(pool, 0), !direct);
	end_row(&outcome->row);

	snapshot_check(outcome->state, "beside the result from client memory");
	check(!memcmp(data, outcome->after, DATA_SIZE), "the pool's data are wrong");
}

static void check_pools(enum pool_kind kind)
{
	static struct outcome outcomes[MAX_ROWS];
	int count = list_rows(outcomes);

	prepare_context();
	for (int i = 0; i < count; i++)
		run_from_memory(&outcomes[i]);

	for (int direct = 0; direct < 2; direct++) {
		struct pool pool;

		prepare_context();
		pool = pool_use(kind, GL_DATAPIPE_2, 0, POOL_SIZE,
				direct ? GL_DATAPIPE_DIRECT_BIT_VGX : 0);
		for (int i = 0; i < count; i++) {
			/* Each row has a turn at offset 0, and one across two pages. */
			size_t offset = (i + direct) % 2 ? PAGE_SIZE - 8 : 0;

			describe("%s at %zu, %s", outcomes[i].row.name, offset,
				 direct ? "direct" : "deferred");
			run_from_pool(&outcomes[i], pool, offset, direct);
		}
	}
}

GL_TEST(allocated_pools)
{
	check_pools(POOL_ALLOCATED);
}

GL_TEST(locked_pools)
{
	check_pools(POOL_LOCKED);
}

GL_TEST(imported_pools)
{
	check_pools(POOL_IMPORTED);
}

static const char *const in_a_class[] = {
	"gl@(Color|Normal|TexCoord|Vertex|RasterPos|EvalCoord)[1-4]*", "glIndex*v", "glEdgeFlagv",
	"glRect*", "gl@(Load|Mult)Matrix?", "*Pointer", "glInterleavedArrays", "glDrawElements",
	"glBitmap", "glTex?(Sub)Image*", "glGetTexImage", "glPixelMap*", "gl@(Read|Draw)Pixels",
	NULL
};

static void call_for_output(const struct command *command)
{
	memset(command_output, 0x55, sizeof(command_output));
	command->call(NO_ARGUMENT);
	check_error(GL_NO_ERROR);
}

static void prepare_objects(void)
{
	glBindTexture(GL_TEXTURE_1D, COMMAND_TEXTURE);
	clear_to(BLUE);
	glNewList(1, GL_COMPILE);
	glLineWidth(5);
	glEndList();
}

/* Two contexts keep in step: one has a pool current for both classes, and the other none. */
GL_TEST(other_commands_stay_in_client_memory)
{
	struct test_context *plain = another_context(NULL);
	char expected[sizeof(command_output)];
	struct pool pool;
	int count = 0;

	prepare_objects();
	test_context_bind(harness_context);
	prepare_objects();
	pool = pool_use(POOL_ALLOCATED, GL_DATAPIPE_0, 0, PAGE_SIZE, 0);

	for (const struct command *c = commands; c < commands + command_count; c++) {
		struct snapshot *state;

		if (!c->pointers || command_is_among(c, in_a_class))
			continue;
		describe("%s", c->name);
		test_context_bind(plain);
		call_for_output(c);
		memcpy(expected, command_output, sizeof(expected));
		state = snapshot_take();
		defer(free, state);

		test_context_bind(harness_context);
		glAddressSpace(GL_DATAPIPE_0, ALL_CLASSES);
		call_for_output(c);
		check_equal(pool_transfer(pool, 0), 0);
		glAddressSpace(GL_MEMORY, 0);
		check(!memcmp(expected, (char *)command_output, sizeof(expected)), "wrong output");
		snapshot_check(state, "with a pool current");
		count++;
	}
	check(count > 50, "only %d commands were tried", count);
}
