// SPDX-License-Identifier: MIT
/* The queries and errors of section 2.8 and of the four array extensions. */
#include "lib/arrays.h"
#include "lib/feedback.h"
#include "lib/grid.h"

enum flavour { CORE, EXT, INTEL };

static char memory[4][64];
static const void *table[4] = { memory[0], memory[1], memory[2], memory[3] };

static void specify(enum flavour flavour, enum array array, struct format format, GLsizei stride)
{
	if (flavour == CORE)
		array_pointer(array, format, stride, memory);
	else if (flavour == EXT)
		array_pointer_ext(array, format, stride, 1, memory);
	else
		array_pointer_parallel(array, format, table);
}

static void check_array(enum array array, struct format format, GLsizei stride, GLsizei count,
			const void *pointer)
{
	const struct array_info *info = &arrays[array];
	void *by_ext = &by_ext;

	if (info->size_query)
		check_equal(get_integer(info->size_query), format.size);
	if (info->type_query)
		check_equal(get_integer(info->type_query), format.type);
	check_equal(get_integer(info->stride_query), stride);
	check_equal(get_integer(info->count_query), count);
	glGetPointervEXT(info->pointer_query, &by_ext);
	check(get_pointer(info->pointer_query) == pointer && by_ext == pointer, "wrong pointer");
}

GL_TEST(extensions_are_offered)
{
	static const char *const names[] = {
		"GL_EXT_vertex_array", "GL_EXT_compiled_vertex_array", "GL_EXT_draw_range_elements",
		"GL_INTEL_parallel_arrays", "GL_SGIX_datapipe", "GL_VGX_datapipe_pool",
		"GL_VGX_counters",
	};

	for (int i = 0; i < ARRAY_SIZE(names); i++)
		check(strstr((const char *)glGetString(GL_EXTENSIONS), names[i]), "%s", names[i]);
	check(!strncmp((const char *)glGetString(GL_VERSION), "1.1", 3), "not version 1.1");
	check(get_integer(GL_MAX_ELEMENTS_VERTICES_EXT) > 0, "no recommended vertex count");
	check(get_integer(GL_MAX_ELEMENTS_INDICES_EXT) > 0, "no recommended index count");
}

GL_TEST(pointer_queries)
{
	for (enum array array = 0; array < ARRAY_COUNT; array++) {
		describe("%s", arrays[array].name);
		check_array(array, (struct format){ 4, GL_FLOAT }, 0, 0, NULL);

		for (int i = 0; i < format_count(array); i++) {
			struct format format = format_at(array, i);

			array_pointer_ext(array, format_at(array, 0), 5, 2, memory[1]);
			check_array(array, format_at(array, 0), 5, 2, memory[1]);
			array_pointer(array, format, i, memory[0] + i);
			check_array(array, format, i, 0, memory[0] + i);
		}
	}
}

GL_TEST(parallel_pointer_queries)
{
	check_equal(glIsEnabled(GL_PARALLEL_ARRAYS_INTEL), GL_FALSE);
	for (enum array array = 0; array < ARRAY_COUNT; array++) {
		const struct array_info *info = &arrays[array];

		if (!info->parallel_query)
			continue;
		describe("%s", info->name);
		check(!get_parallel_pointer(info->parallel_query, 0), "not null at first");

		array_pointer(array, format_at(array, 0), 0, memory[3]);
		array_pointer_parallel(array, (struct format){ 3, GL_INT }, table);
		for (int c = 0; c < 3; c++)
			check(get_parallel_pointer(info->parallel_query, c) == table[c], "wrong");
		check(get_pointer(info->pointer_query) == memory[3], "the usual pointer changed");
	}
}

GL_TEST(parallel_enable_is_client_state)
{
	glNewList(1, GL_COMPILE);
	glEnable(GL_PARALLEL_ARRAYS_INTEL);
	glEndList();
	check_equal(get_integer(GL_PARALLEL_ARRAYS_INTEL), GL_TRUE);

	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glDisable(GL_PARALLEL_ARRAYS_INTEL);
	glPopAttrib();
	glCallList(1);
	check_equal(glIsEnabled(GL_PARALLEL_ARRAYS_INTEL), GL_FALSE);
}

static bool accepts_type(enum flavour flavour, enum array array, GLenum type)
{
	if (flavour == EXT && array == ARRAY_INDEX && type == GL_UNSIGNED_BYTE)
		return false;
	for (const GLenum *each = arrays[array].types; *each; each++) {
		if (*each == type)
			return true;
	}
	return false;
}

static void check_pointer_errors(enum flavour flavour, enum array array)
{
	const struct array_info *info = &arrays[array];
	struct format good = format_at(array, 0);

	for (GLenum type = GL_BYTE - 1; info->type_query && type <= GL_DOUBLE + 1; type++) {
		describe("flavour %d, %s, type %#x", flavour, info->name, type);
		check_raises(accepts_type(flavour, array, type) ? GL_NO_ERROR : GL_INVALID_ENUM,
			     specify(flavour, array, (struct format){ good.size, type }, 0));
	}
	for (GLint size = -1; info->size_query && size <= 5; size++) {
		bool legal = size >= info->min_size && size <= info->max_size;

		describe("flavour %d, %s, size %d", flavour, info->name, size);
		check_raises(legal ? GL_NO_ERROR : GL_INVALID_VALUE,
			     specify(flavour, array, (struct format){ size, good.type }, 0));
	}

	/* A command that fails changes nothing. */
	describe("flavour %d, %s", flavour, info->name);
	array_pointer(array, good, 8, memory[2]);
	if (flavour != INTEL)
		check_raises(GL_INVALID_VALUE, specify(flavour, array, format_at(array, 1), -1));
	if (flavour == EXT)
		check_raises(GL_INVALID_VALUE, array_pointer_ext(array, good, 0, -1, memory));
	if (info->type_query)
		check_raises(GL_INVALID_ENUM,
			     specify(flavour, array, (struct format){ 4, BAD_ENUM }, 0));
	check_array(array, good, 8, 0, memory[2]);
}

GL_TEST(pointer_errors)
{
	for (enum array array = 0; array < ARRAY_COUNT; array++) {
		check_pointer_errors(CORE, array);
		check_pointer_errors(EXT, array);
		if (arrays[array].parallel_query)
			check_pointer_errors(INTEL, array);
	}
}

GL_TEST(other_state_errors)
{
	void *pointer = memory;

	check_raises(GL_INVALID_ENUM, glEnableClientState(GL_LIGHTING));
	check_raises(GL_INVALID_ENUM, glDisableClientState(GL_DITHER));
	check_raises(GL_INVALID_ENUM, glGetPointerv(GL_VERTEX_ARRAY_SIZE, &pointer));
	check_raises(GL_INVALID_ENUM, glGetPointervEXT(GL_VERTEX_ARRAY, &pointer));
	check(pointer == memory, "a query that failed wrote its result");
	check_raises(GL_INVALID_ENUM, get_integer(GL_VERTEX_ARRAY_POINTER));

	glEnableClientState(GL_INDEX_ARRAY);
	check_raises(GL_INVALID_ENUM, glInterleavedArrays(GL_V2F - 1, 0, memory));
	check_raises(GL_INVALID_ENUM, glInterleavedArrays(GL_T4F_C4F_N3F_V4F + 1, 0, memory));
	check_raises(GL_INVALID_VALUE, glInterleavedArrays(GL_V2F, -1, memory));
	check_equal(glIsEnabled(GL_INDEX_ARRAY), GL_TRUE);
	check_equal(glIsEnabled(GL_VERTEX_ARRAY), GL_FALSE);
}

GL_TEST(draw_errors)
{
	static const GLenum types[] = { GL_BYTE, GL_SHORT, GL_INT, GL_FLOAT, GL_2_BYTES };
	const GLenum bad_mode = GL_POLYGON + 1, type = GL_UNSIGNED_BYTE;

	grid_use(4);
	feedback_begin(16);
	check_raises(GL_INVALID_ENUM, glDrawArrays(bad_mode, 0, 1));
	check_raises(GL_INVALID_ENUM, glDrawArraysEXT(bad_mode, 0, 1));
	check_raises(GL_INVALID_ENUM, glDrawElements(bad_mode, 1, type, memory));
	check_raises(GL_INVALID_ENUM, glDrawRangeElementsEXT(bad_mode, 0, 1, 1, type, memory));

	check_raises(GL_INVALID_VALUE, glDrawArrays(GL_POINTS, 0, -1));
	check_raises(GL_INVALID_VALUE, glDrawArraysEXT(GL_POINTS, 0, -1));
	check_raises(GL_INVALID_VALUE, glDrawElements(GL_POINTS, -1, type, memory));
	check_raises(GL_INVALID_VALUE, glDrawRangeElementsEXT(GL_POINTS, 0, 1, -1, type, memory));
	check_raises(GL_INVALID_VALUE, glDrawRangeElementsEXT(GL_POINTS, 1, 0, 1, type, memory));

	for (int i = 0; i < ARRAY_SIZE(types); i++) {
		check_raises(GL_INVALID_ENUM, glDrawElements(GL_POINTS, 1, types[i], memory));
		check_raises(GL_INVALID_ENUM,
			     glDrawRangeElementsEXT(GL_POINTS, 0, 1, 1, types[i], memory));
	}
	check_equal(feedback_end(), 0);
}

GL_TEST(errors_between_begin_and_end)
{
	grid_use(4);
	feedback_begin(16);
	for (int command = 0; command < 4; command++) {
		describe("command %d", command);
		if (command == 3)
			glLockArraysEXT(0, 4);

		glBegin(GL_POINTS);
		if (command == 0)
			glDrawArraysEXT(GL_POINTS, 0, 1);
		else if (command == 1)
			glDrawRangeElementsEXT(GL_POINTS, 0, 1, 1, GL_UNSIGNED_BYTE, memory);
		else if (command == 2)
			glLockArraysEXT(0, 4);
		else
			glUnlockArraysEXT();
		glEnd();
		check_error(GL_INVALID_OPERATION);
		check_equal(get_integer(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), command == 3 ? 4 : 0);
	}
	check_equal(feedback_end(), 0);

	/* EXT_vertex_array says that this is no error. */
	glBegin(GL_POINTS);
	for (enum array array = 0; array < ARRAY_COUNT; array++)
		specify(EXT, array, format_at(array, 0), 0);
	glEnd();
}

static void check_lock(GLint first, GLsizei count)
{
	check_equal(get_integer(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT), first);
	check_equal(get_integer(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), count);
}

GL_TEST(lock_queries_and_errors)
{
	grid_use(16);
	check_raises(GL_INVALID_OPERATION, glUnlockArraysEXT());
	check_raises(GL_INVALID_VALUE, glLockArraysEXT(-1, 4));
	check_raises(GL_INVALID_VALUE, glLockArraysEXT(0, 0));
	check_raises(GL_INVALID_VALUE, glLockArraysEXT(0, -1));
	check_lock(0, 0);

	glNewList(1, GL_COMPILE);
	glLockArraysEXT(2, 5);
	glEndList();
	check_raises(GL_INVALID_OPERATION, glLockArraysEXT(1, 3));
	check_lock(2, 5);

	glNewList(2, GL_COMPILE);
	glUnlockArraysEXT();
	glEndList();
	glCallList(1);
	check_lock(0, 0);
}

GL_TEST(client_stack_holds_the_extensions_state)
{
	void *points = grid_use(16);

	glVertexPointerEXT(2, GL_FLOAT, 0, 16, points);
	glColorPointervINTEL(4, GL_FLOAT, table);
	glLockArraysEXT(2, 5);
	glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);

	glUnlockArraysEXT();
	glVertexPointerEXT(3, GL_SHORT, 8, 1, memory);
	glColorPointervINTEL(3, GL_FLOAT, table + 1);
	glDrawArrays(GL_POINTS, 0, 1);
	glEnable(GL_PARALLEL_ARRAYS_INTEL);
	glPopClientAttrib();

	check_lock(2, 5);
	check_array(ARRAY_VERTEX, (struct format){ 2, GL_FLOAT }, 0, 16, points);
	check_equal(glIsEnabled(GL_PARALLEL_ARRAYS_INTEL), GL_FALSE);
	check(get_parallel_pointer(GL_COLOR_ARRAY_PARALLEL_POINTERS_INTEL, 0) == table[0],
	      "the parallel pointers were not restored");
	grid_check_draw(0, 16);
}

GL_TEST(draws_leave_other_current_values_alone)
{
	grid_use(GRID_LARGE);
	glColor4f(0.1f, 0.2f, 0.3f, 0.4f);
	glNormal3f(1, 2, 3);
	use_array(ARRAY_TEXCOORD, 2, GL_FLOAT, 0, get_pointer(GL_VERTEX_ARRAY_POINTER));
	glDrawArrays(GL_POINTS, 0, 4);
	glDrawArrays(GL_POINTS, 0, GRID_LARGE);
	check_state(GL_CURRENT_COLOR, 0.1f, 0.2f, 0.3f, 0.4f);
	check_state(GL_CURRENT_NORMAL, 1, 2, 3);
}

/* The results are up to the implementation, but the context has to survive. */
GL_TEST(indices_outside_the_promised_range)
{
	grid_use(GRID_LARGE);
	glDrawRangeElementsEXT(GL_POINTS, 4, 5, 3, GL_UNSIGNED_INT,
			       (GLuint[]){ 0, 5, GRID_LARGE - 1 });
	grid_check_draw(0, 4);
}
