// SPDX-License-Identifier: MIT
/* Address spaces, and the order and conditions of transfers. */
#include <pthread.h>

#include "lib/arrays.h"
#include "lib/feedback.h"
#include "lib/grid.h"
#include "lib/stage.h"

static void check_space(GLenum space, GLbitfield classes)
{
	check_equal(get_integer(GL_ADDRESS_SPACE), space);
	check_equal(get_integer(GL_ADDRESS_CLASSES), classes);
}

GL_TEST(queries)
{
	check_space(GL_MEMORY, 0);
	check_state(GL_DATAPIPE_MAX, 4);
	for (GLenum space = GL_DATAPIPE_0; space <= GL_DATAPIPE_3; space++) {
		check_equal(get_integer(space), ALL_CLASSES);
		for (GLbitfield classes = 0; classes <= ALL_CLASSES; classes++) {
			glAddressSpace(space, classes);
			check_space(space, classes);
		}
	}
}

GL_TEST(handles_are_unique_in_the_process)
{
	GLint heads[8];

	for (int i = 0; i < 8; i++) {
		if (i == 4)
			another_context(harness_context);
		heads[i] = glDataPipe(GL_DATAPIPE_0 + i % 4);
		check(heads[i] > 0, "handle %d", heads[i]);
		check_equal(glDataPipe(GL_DATAPIPE_0 + i % 4), heads[i]);
		for (int j = 0; j < i; j++)
			check(heads[i] != heads[j], "two heads have handle %d", heads[i]);
	}
}

GL_TEST(the_space_is_client_state)
{
	glNewList(1, GL_COMPILE);
	glAddressSpace(GL_DATAPIPE_1, GL_IMAGE_BIT);
	glEndList();
	check_space(GL_DATAPIPE_1, GL_IMAGE_BIT);

	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glAddressSpace(GL_DATAPIPE_2, GL_GEOMETRY_BIT);
	glPopAttrib();
	glCallList(1);
	check_space(GL_DATAPIPE_2, GL_GEOMETRY_BIT);
}

static void check_own_pointers(enum array array, void *own, bool already_set)
{
	const struct array_info *info = &arrays[array];
	struct format format = { 3, GL_FLOAT };

	if (!already_set) {
		check(!get_pointer(info->pointer_query), "the pointer is not null");
		if (info->parallel_query)
			array_pointer_parallel(array, format, (const void *[]){ NULL, NULL, own });
		array_pointer(array, format, 0, own);
	}
	check(get_pointer(info->pointer_query) == own, "wrong pointer");
	if (info->parallel_query)
		check(get_parallel_pointer(info->parallel_query, 2) == own, "wrong table");
}

GL_TEST(each_space_has_its_own_pointers)
{
	static const GLenum spaces[] = {
		GL_MEMORY, GL_DATAPIPE_0, GL_DATAPIPE_1, GL_DATAPIPE_2, GL_DATAPIPE_3,
	};

	for (int pass = 0; pass < 2; pass++) {
		for (int i = 0; i < ARRAY_SIZE(spaces) * ARRAY_COUNT; i++) {
			GLenum space = spaces[i / ARRAY_COUNT];

			describe("space %#x, %s", space, arrays[i % ARRAY_COUNT].name);
			glAddressSpace(space, space == GL_MEMORY ? 0 : GL_GEOMETRY_BIT);
			check_own_pointers(i % ARRAY_COUNT, pool_offset(4UL * i + 4), pass);
		}
	}
}

GL_TEST(formats_and_enables_are_shared)
{
	void *points = grid_use(8);
	struct pool pool = pool_use(POOL_ALLOCATED, GL_DATAPIPE_1, GL_GEOMETRY_BIT, PAGE_SIZE,
				    GL_DATAPIPE_DIRECT_BIT_VGX);

	/* The space's own pointer is still offset 0. */
	grid_fill(pool.memory, 100, GRID_ELEMENT_SIZE);
	grid_check_draw(50, 50);

	glVertexPointer(2, GL_FLOAT, 2 * GRID_ELEMENT_SIZE, pool_offset(800));
	glAddressSpace(GL_DATAPIPE_1, GL_IMAGE_BIT);
	check(get_pointer(GL_VERTEX_ARRAY_POINTER) == points, "not the pointer of GL_MEMORY");
	feedback_begin(1);
	glDrawArrays(GL_POINTS, 3, 1);
	feedback_end();
	grid_check(6, 1);
}

GL_TEST(only_the_classes_in_the_mask_move)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);

	glAddressSpace(GL_DATAPIPE_0, GL_IMAGE_BIT);
	glColor4fv(VEC(0, 1, 0, 1));
	glRectfv(VEC(-1, -1), VEC(1, 1));
	glAddressSpace(GL_DATAPIPE_0, GL_GEOMETRY_BIT);
	check_equal(pixel_at(5, 5), GREEN);
	check_equal(pool_transfer(pool, 0), 0);
}

GL_TEST(four_heads_have_four_queues)
{
	struct pool pools[4];

	for (int i = 0; i < 4; i++) {
		pools[i] = pool_use(i % POOL_KIND_COUNT, GL_DATAPIPE_0 + i, ALL_CLASSES, 4, 0);
		*(GLint *)pools[i].memory = 10 + i;
		for (int j = 0; j <= i; j++)
			glIndexiv(pool_offset(0));
	}
	for (int i = 0; i < 4; i++) {
		glAddressSpace(GL_DATAPIPE_0 + i, ALL_CLASSES);
		check_equal(pool_transfer(pools[i], 0), i + 1);
		check_equal(get_integer(GL_CURRENT_INDEX), 10 + i);
	}
}

GL_TEST(finish_does_not_start_a_transfer)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);

	clear_to(BLUE);
	stage_set_color(RED);
	stage_draw();
	stage_read();
	glFinish();
	check_state(GL_CURRENT_COLOR, 1, 1, 1, 1);
	check_equal(window_color(), BLUE);
	check_equal(stage_pixel(pool.memory), 0);

	check_equal(pool_transfer(pool, 0), 3);
	glFinish();
	check_equal(stage_pixel(pool.memory), RED);
	check_equal(pool_transfer(pool, 0), 0);
}

GL_TEST(the_transfer_is_the_place_in_the_stream)
{
	struct pool pool = pool_use(POOL_ALLOCATED, GL_DATAPIPE_0, ALL_CLASSES, PAGE_SIZE, 0);

	grid_fill(pool.memory, 8, GRID_ELEMENT_SIZE);
	use_window_space();
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, NULL);
	feedback_begin(8);
	glPassThrough(1);
	glDrawArrays(GL_POINTS, 5, 2);
	glPassThrough(2);
	glDrawArrays(GL_POINTS, 1, 1);
	check_equal(pool_transfer(pool, 0), 2);
	glPassThrough(3);
	feedback_end();

	feedback_check_marker(1);
	feedback_check_marker(2);
	grid_check(5, 2);
	grid_check(1, 1);
	feedback_check_marker(3);
}

GL_TEST(client_state_of_the_call_and_server_state_of_the_transfer)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	struct stage *stage = pool.memory;

	set_color(RED);
	stage_draw();
	stage_read();

	set_color(GREEN);
	glVertexPointer(4, GL_SHORT, 0, pool_offset(2000));
	glDisableClientState(GL_VERTEX_ARRAY);
	use_array(ARRAY_COLOR, 4, GL_FLOAT, 0, NULL);
	glPixelStorei(GL_PACK_SKIP_PIXELS, 9);
	check_equal(pool_transfer(pool, 0), 2);
	glFinish();
	check_equal(stage_pixel(stage), GREEN);
	check_equal(glIsEnabled(GL_VERTEX_ARRAY), GL_FALSE);
	check_equal(get_integer(GL_PACK_SKIP_PIXELS), 9);
}

/* Each of these reads what the device has only just written. */
GL_TEST(commands_see_what_earlier_ones_wrote)
{
	for (int direct = 0; direct < 2; direct++) {
		struct pool pool = stage_use(POOL_ALLOCATED, direct * GL_DATAPIPE_DIRECT_BIT_VGX);

		clear_to(GREEN);
		stage_read();
		glColor4ubv(STAGE_OFFSET(pixel));
		glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
			     STAGE_OFFSET(pixel));
		glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, pool_offset(256));
		glTexCoord4fv(pool_offset(256));
		pool_transfer(pool, 0);
		check_state(GL_CURRENT_COLOR, 0, 1, 0, 1);
		check_state(GL_CURRENT_TEXTURE_COORDS, 0, 1, 0, 1);
		set_color(RED);
		glTexCoord1i(5);
	}
}

GL_TEST(a_kept_transfer_sends_new_data_each_time)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	struct stage *stage = pool.memory;

	stage_set_color(RED);
	stage_draw();
	stage_read();
	for (int frame = 0; frame < 5; frame++) {
		stage->colors[0][2] = 10 * frame;
		check_equal(pool_transfer(pool, frame < 4 ? GL_DATAPIPE_KEEP_BIT_VGX : 0), 3);
		glFinish();
		check_equal(stage_pixel(stage), RED + (10 * frame << 8));
	}
	check_equal(pool_transfer(pool, GL_DATAPIPE_KEEP_BIT_VGX), 0);
}

GL_TEST(queued_vertices_make_a_primitive)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);

	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, STAGE_OFFSET(square));
	glBegin(GL_QUADS);
	stage_set_color(BLUE);
	glVertex2fv(STAGE_OFFSET(square[0]));
	glArrayElement(1);
	glArrayElement(2);
	check_equal(pool_transfer(pool, 0), 4);
	glVertex2f(-1, 1);
	glEnd();
	glAddressSpace(GL_MEMORY, 0);
	check_equal(count_pixels(BLUE), 4096);
}

static void overwrite_and_call_list(struct pool pool)
{
	check_equal(window_color(), CLEAR);
	memset(pool.memory, 0, PAGE_SIZE);
	glDataPipeReleaseVGX(pool.head);
	glCallList(1);
	check_equal(window_color(), GREEN);
}

GL_TEST(a_transfer_is_compiled_with_the_data_of_its_time)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	struct stage *stage = pool.memory;

	glNewList(2, GL_COMPILE);
	stage_set_color(RED);
	glEndList();
	stage_draw();
	glCallList(2);
	check_state(GL_CURRENT_COLOR, 1, 1, 1, 1);

	memcpy(stage->colors[0], stage->colors[1], 4);
	glNewList(1, GL_COMPILE);
	check_equal(pool_transfer(pool, 0), 2);
	glEndList();
	overwrite_and_call_list(pool);
}

GL_TEST(direct_commands_are_compiled_at_once)
{
	struct pool pool = stage_use(POOL_ALLOCATED, GL_DATAPIPE_DIRECT_BIT_VGX);

	glNewList(1, GL_COMPILE);
	stage_set_color(GREEN);
	stage_draw();
	glEndList();
	overwrite_and_call_list(pool);
}

GL_TEST(lists_do_not_follow_the_address_space)
{
	struct pool pool;

	glNewList(1, GL_COMPILE);
	glColor4fv(VEC(0, 1, 0, 1));
	glRectfv(VEC(-1, -1), VEC(1, 1));
	glEndList();
	pool = stage_use(POOL_ALLOCATED, 0);
	glCallList(1);
	check_equal(window_color(), GREEN);
	check_equal(pool_transfer(pool, 0), 0);
}

static void *transfer_is_ignored(void *head)
{
	GLint fence = 99;

	return !glDataPipeTransferVGX(*(GLint *)head, 0, -1, &fence) && fence == -1 ? head : NULL;
}

static void check_queue_is_intact(struct pool pool)
{
	check_error(GL_NO_ERROR);
	test_context_bind(harness_context);
	glAddressSpace(GL_DATAPIPE_0, ALL_CLASSES);
	check_equal(window_color(), CLEAR);
	check_equal(pool_transfer(pool, 0), 1);
	check_equal(window_color(), WHITE);
}

GL_TEST(ignored_while_the_space_is_not_current)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);

	stage_draw();
	glAddressSpace(GL_MEMORY, 0);
	check(transfer_is_ignored(&pool.head), "in GL_MEMORY");
	glAddressSpace(GL_DATAPIPE_1, ALL_CLASSES);
	check(transfer_is_ignored(&pool.head), "in another head's space");
	check_queue_is_intact(pool);
}

GL_TEST(ignored_while_another_context_is_current)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);

	stage_draw();
	another_context(harness_context);
	stage_use(POOL_ALLOCATED, 0);
	stage_draw();
	check(transfer_is_ignored(&pool.head), "it was not ignored");
	check_equal(window_color(), CLEAR);
	check_queue_is_intact(pool);
}

/* glvnd answers for a thread with no context, so only the effect can be checked. */
GL_TEST(ignored_on_another_thread)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	pthread_t thread;

	stage_draw();
	check_equal(pthread_create(&thread, NULL, transfer_is_ignored, &pool.head), 0);
	pthread_join(thread, NULL);
	test_context_unbind(harness_context);
	transfer_is_ignored(&pool.head);
	test_context_bind(harness_context);
	check_queue_is_intact(pool);
}

GL_TEST(a_new_connection_drops_the_queue_and_waits)
{
	for (int release = 0; release < 2; release++) {
		struct pool pool = stage_use(POOL_LOCKED, 0);
		struct stage *stage = pool.memory;

		clear_to(BLUE);
		stage_read();
		pool_transfer(pool, GL_DATAPIPE_KEEP_BIT_VGX);
		stage_draw();
		if (release)
			glDataPipeReleaseVGX(pool.head);
		else
			glDataPipeAllocVGX(pool.head, PAGE_SIZE, 0);
		check_equal(stage_pixel(stage), BLUE);

		if (release)
			glDataPipeAllocVGX(pool.head, PAGE_SIZE, 0);
		check_equal(pool_transfer(pool, 0), 0);
	}
}

GL_TEST(a_draw_from_a_pool_copies_nothing)
{
	enum { COUNT = 100000, INDEX_OFFSET = COUNT * GRID_ELEMENT_SIZE };

	use_window_space();
	for (int i = 0; i < 2 * POOL_KIND_COUNT; i++) {
		struct pool pool = pool_use(i / 2, GL_DATAPIPE_0, GL_GEOMETRY_BIT, 12L * COUNT,
					    i % 2 ? GL_DATAPIPE_DIRECT_BIT_VGX : 0);
		GLuint *indices = (GLuint *)((char *)pool.memory + INDEX_OFFSET);
		int64_t copied = get_counter(GL_COPIED_BYTES_VGX);
		int64_t lent = get_counter(GL_IN_PLACE_BYTES_VGX);
		int64_t fetched = get_counter(GL_FETCHED_VERTICES_VGX);
		int64_t bytes = get_counter(GL_FETCHED_BYTES_VGX);

		describe("%s pool, direct %d", pool_kind_names[i / 2], i % 2);
		grid_fill(pool.memory, COUNT, GRID_ELEMENT_SIZE);
		for (int j = 0; j < COUNT; j++)
			indices[j] = j;
		clear_to(CLEAR);
		use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, NULL);
		glDrawArrays(GL_POINTS, 0, 3);
		glDrawArrays(GL_POINTS, 0, COUNT);
		glDrawElements(GL_POINTS, COUNT, GL_UNSIGNED_INT, pool_offset(INDEX_OFFSET));
		pool_transfer(pool, 0);

		check_equal(get_counter(GL_COPIED_BYTES_VGX), copied);
		check_equal(get_counter(GL_IN_PLACE_BYTES_VGX), lent);
		check_equal(get_counter(GL_FETCHED_VERTICES_VGX) - fetched, 2 * COUNT + 3);
		check(get_counter(GL_FETCHED_BYTES_VGX) - bytes >= 2L * INDEX_OFFSET, "few bytes");
		check_equal(count_pixels(WHITE), GRID_PERIOD);
	}
}
