// SPDX-License-Identifier: MIT
/* The errors of SGIX_datapipe and VGX_datapipe_pool. */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/arrays.h"
#include "lib/commands.h"
#include "lib/feedback.h"
#include "lib/memory.h"
#include "lib/process.h"
#include "lib/stage.h"

#define MEBIBYTE (1L << 20)

/* Makes a call that must fail, and return @result. */
#define check_refused(error, result, call) \
	(check_equal((intptr_t)(call), result), check_error(error))

GL_TEST(spaces_and_masks)
{
	glAddressSpace(GL_DATAPIPE_1, GL_IMAGE_BIT);
	check_raises(GL_INVALID_OPERATION, glAddressSpace(GL_DATAPIPE_3 + 1, 0));
	check_raises(GL_INVALID_OPERATION, glAddressSpace(GL_ADDRESS_SPACE, 0));
	check_raises(GL_INVALID_VALUE, glAddressSpace(GL_DATAPIPE_0, 4));
	check_raises(GL_INVALID_VALUE, glAddressSpace(GL_MEMORY, 1U << 31));
	check_equal(get_integer(GL_ADDRESS_SPACE), GL_DATAPIPE_1);
	check_equal(get_integer(GL_ADDRESS_CLASSES), GL_IMAGE_BIT);

	for (GLbitfield class = GL_GEOMETRY_BIT; class <= GL_IMAGE_BIT; class++)
		check_raises(get_integer(GL_MEMORY) & class ? GL_NO_ERROR : GL_INVALID_OPERATION,
			     glAddressSpace(GL_MEMORY, class));

	check_refused(GL_INVALID_ENUM, 0, glDataPipe(GL_MEMORY));
	check_refused(GL_INVALID_ENUM, 0, glDataPipe(GL_DATAPIPE_3 + 1));
}

/* The pool has one queued command, from stage_draw(). */
static void check_connection_stands(struct pool pool)
{
	check_equal(window_color(), CLEAR);
	check_equal(pool_transfer(pool, 0), 1);
	check_equal(window_color(), WHITE);
}

GL_TEST(unknown_handles)
{
	struct test_context *gone = new_context(NULL);
	const GLint heads[] = { 0, -1, INT32_MAX, glDataPipe(GL_DATAPIPE_0) };
	int dma_buf = foreign_dma_buf(PAGE_SIZE);
	void *memory = scratch(PAGE_SIZE);

	test_context_del(gone);
	test_context_bind(harness_context);
	for (int i = 0; i < ARRAY_SIZE(heads); i++) {
		describe("handle %d", heads[i]);
		check_refused(GL_INVALID_VALUE, 0, glDataPipeAllocVGX(heads[i], 1, 0));
		check_refused(GL_INVALID_VALUE, 0, glDataPipeLockVGX(heads[i], memory, 1, 0));
		check_refused(GL_INVALID_VALUE, 0, glDataPipeImportVGX(heads[i], dma_buf, 1, 0));
		check_refused(GL_INVALID_VALUE, -1, glDataPipeExportVGX(heads[i]));
		check_refused(GL_INVALID_VALUE, 0, glDataPipeTransferVGX(heads[i], 0, -1, NULL));
		check_raises(GL_INVALID_VALUE, glDataPipeReleaseVGX(heads[i]));
	}
	close(dma_buf);
}

GL_TEST(bad_flags_and_sizes)
{
	static const struct {
		GLsizeiptr size;
		GLbitfield flags;
	} cases[] = { { 0, 0 }, { -1, 0 }, { 1, GL_DATAPIPE_KEEP_BIT_VGX }, { 1, 1U << 31 } };
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	int dma_buf = foreign_dma_buf(PAGE_SIZE);
	void *memory = scratch(PAGE_SIZE);

	stage_draw();
	for (int i = 0; i < ARRAY_SIZE(cases); i++) {
		GLsizeiptr size = cases[i].size;
		GLbitfield flags = cases[i].flags;

		describe("case %d", i);
		check_refused(GL_INVALID_VALUE, 0, glDataPipeAllocVGX(pool.head, size, flags));
		check_refused(GL_INVALID_VALUE, 0,
			      glDataPipeLockVGX(pool.head, memory, size, flags));
		check_refused(GL_INVALID_VALUE, 0,
			      glDataPipeImportVGX(pool.head, dma_buf, size, flags));
	}
	check_refused(GL_INVALID_VALUE, 0,
		      glDataPipeImportVGX(pool.head, dma_buf, PAGE_SIZE + 1, 0));
	check_refused(GL_INVALID_VALUE, 0, pool_transfer(pool, GL_DATAPIPE_DIRECT_BIT_VGX));
	check_connection_stands(pool);
	close(dma_buf);
}

GL_TEST(bad_descriptors_and_memory)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	const int descriptors[] = { -2, 999, open("/dev/null", O_RDWR) };
	char *memory = scratch(PAGE_SIZE);

	stage_draw();
	for (int i = 0; i < ARRAY_SIZE(descriptors); i++) {
		describe("descriptor %d", descriptors[i]);
		check_refused(GL_INVALID_VALUE, 0,
			      glDataPipeImportVGX(pool.head, descriptors[i], 1, 0));
		check_refused(GL_INVALID_VALUE, 0,
			      glDataPipeTransferVGX(pool.head, 0, descriptors[i], NULL));
	}
	close(descriptors[2]);

	describe("memory");
	check_refused(GL_INVALID_VALUE, 0, glDataPipeLockVGX(pool.head, NULL, 1, 0));
	check_refused(GL_INVALID_VALUE, 0, glDataPipeLockVGX(pool.head, memory, PAGE_SIZE + 1, 0));
	check(!mprotect(memory, PAGE_SIZE, PROT_READ), "mprotect: %m");
	check_refused(GL_INVALID_VALUE, 0, glDataPipeLockVGX(pool.head, memory, PAGE_SIZE, 0));
	check_connection_stands(pool);
}

/* Every command that moves data, so that the last byte is at @end - 1. */
static void call_up_to(uintptr_t end, GLenum error)
{
	for (const struct variant *v = variants; v < variants + variant_count; v++) {
		size_t size = (size_t)v->size * type_size(v->type);

		if (!v->vector)
			continue;
		describe("%s, up to %zu", v->name, (size_t)end);
		glPushMatrix();
		check_raises(error, v->call(pool_offset(end - size)));
		glPopMatrix();
	}

	describe("up to %zu", (size_t)end);
	use_array(ARRAY_VERTEX, 2, GL_SHORT, 100, pool_offset(end - 304));
	check_raises(error, glDrawArrays(GL_POINTS, 1, 3));
	check_raises(error, glArrayElement(3));
	glVertexPointer(2, GL_SHORT, 0, NULL);
	check_raises(error, glDrawElements(GL_POINTS, 5, GL_UNSIGNED_SHORT, pool_offset(end - 10)));
	check_raises(error, glDrawRangeElementsEXT(GL_POINTS, 0, 1, 5, GL_UNSIGNED_BYTE,
						   pool_offset(end - 5)));
	glVertexPointervINTEL(2, GL_SHORT, (const void *[]){ NULL, pool_offset(end - 6) });
	glEnable(GL_PARALLEL_ARRAYS_INTEL);
	check_raises(error, glDrawArrays(GL_POINTS, 0, 3));
	glDisable(GL_PARALLEL_ARRAYS_INTEL);

	/* Rows are padded to four bytes, but the last one is not. */
	check_raises(error, glBitmap(9, 2, 0, 0, 0, 0, pool_offset(end - 6)));
	check_raises(error, glDrawPixels(1, 2, GL_RGB, GL_BYTE, pool_offset(end - 7)));
	check_raises(error, glReadPixels(0, 0, 1, 2, GL_RGB, GL_BYTE, pool_offset(end - 7)));
	check_raises(error, glTexImage1D(GL_TEXTURE_1D, 0, 3, 2, 0, GL_RGB, GL_BYTE,
					 pool_offset(end - 6)));
	check_raises(error, glTexImage2D(GL_TEXTURE_2D, 0, 3, 1, 2, 0, GL_RGB, GL_BYTE,
					 pool_offset(end - 7)));
	check_raises(error, glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 2, GL_RGB, GL_BYTE,
					    pool_offset(end - 6)));
	check_raises(error, glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 2, GL_RGB, GL_BYTE,
					    pool_offset(end - 7)));
	check_raises(error, glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 3, pool_offset(end - 6)));
}

static void make_textures(void)
{
	glTexImage1D(GL_TEXTURE_1D, 0, 3, 2, 0, GL_RGB, GL_BYTE, NULL);
	glTexImage2D(GL_TEXTURE_2D, 0, 3, 1, 2, 0, GL_RGB, GL_BYTE, NULL);
}

GL_TEST(no_pool_is_connected)
{
	GLint head = glDataPipe(GL_DATAPIPE_0);

	make_textures();
	for (int released = 0; released < 2; released++) {
		glAddressSpace(GL_DATAPIPE_0, ALL_CLASSES);
		call_up_to(1000, GL_INVALID_OPERATION);
		check_raises(GL_INVALID_OPERATION,
			     glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_BYTE, NULL));
		check_refused(GL_INVALID_OPERATION, -1, glDataPipeExportVGX(head));
		glDataPipeAllocVGX(head, PAGE_SIZE, 0);
		glDataPipeReleaseVGX(head);
	}
	check_state(GL_CURRENT_COLOR, 1, 1, 1, 1);
}

GL_TEST(ranges_past_the_end)
{
	/* The pool ends within a page. */
	const GLsizeiptr size = 1000;

	make_textures();
	for (int i = 0; i < 2 * POOL_KIND_COUNT; i++) {
		struct pool pool = pool_use(i / 2, GL_DATAPIPE_0, ALL_CLASSES, size,
					    i % 2 ? GL_DATAPIPE_DIRECT_BIT_VGX : 0);

		call_up_to(size + 1, GL_INVALID_OPERATION);
		call_up_to(0, GL_INVALID_OPERATION);
		check_equal(pool_transfer(pool, 0), 0);
		call_up_to(size, GL_NO_ERROR);

		/* A texture's size is server state, so a deferred command may fail late. */
		glDataPipeAllocVGX(pool.head, size, i % 2 ? GL_DATAPIPE_DIRECT_BIT_VGX : 0);
		for (int past = 0; past < 2; past++) {
			glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_BYTE,
				      pool_offset(size - 7 + past));
			pool_transfer(pool, 0);
			check_error(past ? GL_INVALID_OPERATION : GL_NO_ERROR);
		}
	}
}

GL_TEST(sizes_that_overflow)
{
	stage_use(POOL_ALLOCATED, GL_DATAPIPE_DIRECT_BIT_VGX);
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 1 << 30, NULL);
	check_raises(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, 4, 1));
	check_raises(GL_INVALID_OPERATION, glDrawArrays(GL_POINTS, INT32_MAX, INT32_MAX));
	check_raises(GL_INVALID_OPERATION,
		     glDrawElements(GL_POINTS, 1 << 30, GL_UNSIGNED_INT, NULL));
	check_raises(GL_INVALID_OPERATION,
		     glReadPixels(0, 0, 1 << 30, 1 << 30, GL_RGBA, GL_FLOAT, NULL));
	glPixelStorei(GL_UNPACK_ROW_LENGTH, 1 << 30);
	glPixelStorei(GL_UNPACK_SKIP_ROWS, 1 << 30);
	check_raises(GL_INVALID_OPERATION, glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, NULL));
}

GL_TEST(read_only_pools)
{
	make_textures();
	for (enum pool_kind kind = 0; kind < POOL_KIND_COUNT; kind++) {
		struct pool pool = pool_use(kind, GL_DATAPIPE_0, ALL_CLASSES, PAGE_SIZE,
					    GL_DATAPIPE_READ_ONLY_BIT_VGX);

		describe("%s pool", pool_kind_names[kind]);
		check_raises(GL_INVALID_OPERATION, stage_read());
		check_raises(GL_INVALID_OPERATION,
			     glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_BYTE, NULL));
		glIndexi(5);
		glIndexiv(NULL);
		check_equal(pool_transfer(pool, 0), 1);
		check_state(GL_CURRENT_INDEX, 0);
	}
}

GL_TEST(read_only_memory_can_be_locked_read_only)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	struct stage *copy = scratch(PAGE_SIZE);

	stage_fill(copy);
	check(!mprotect(copy, PAGE_SIZE, PROT_READ), "mprotect: %m");
	check(glDataPipeLockVGX(pool.head, copy, sizeof(*copy), GL_DATAPIPE_READ_ONLY_BIT_VGX),
	      "GL error %#x", glGetError());
	stage_draw();
	check_connection_stands(pool);
}

GL_TEST(locked_memory_is_not_exported)
{
	struct pool pool = stage_use(POOL_LOCKED, 0);

	check_refused(GL_INVALID_OPERATION, -1, glDataPipeExportVGX(pool.head));
}

GL_TEST(a_pool_past_the_limit)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);

	stage_draw();
	check_refused(GL_OUT_OF_MEMORY, 0, glDataPipeAllocVGX(pool.head, 1L << 50, 0));
	check_refused(GL_OUT_OF_MEMORY, 0, glDataPipeAllocVGX(pool.head, PTRDIFF_MAX, 0));
	check_connection_stands(pool);
}

GL_TEST(a_queue_past_the_limit)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	GLenum error = GL_NO_ERROR;
	int accepted = -1;

	for (; !error && accepted < 1 << 24; accepted++) {
		stage_set_color(RED);
		error = glGetError();
	}
	check_equal(error, GL_OUT_OF_MEMORY);
	check_equal(pool_transfer(pool, 0), accepted);
	stage_draw();
	check_equal(pool_transfer(pool, 0), 1);
	check_equal(window_color(), RED);
}

GL_HELPER(lock_past_the_limit)
{
	void *memory = scratch(9 * MEBIBYTE);
	struct pool pool;

	drop_privileges(8 * MEBIBYTE);
	pool = stage_use(POOL_ALLOCATED, 0);
	stage_draw();
	check_refused(GL_OUT_OF_MEMORY, 0, glDataPipeLockVGX(pool.head, memory, 9 * MEBIBYTE, 0));
	check_connection_stands(pool);

	/* What is released no longer counts, and what the driver allocates never did. */
	for (int i = 0; i < 3; i++) {
		check(glDataPipeLockVGX(pool.head, memory, 6 * MEBIBYTE, 0), "round %d", i);
		glDataPipeReleaseVGX(pool.head);
	}
	check(glDataPipeAllocVGX(pool.head, 9 * MEBIBYTE, 0), "no allocated pool");
}

GL_TEST(a_lock_past_rlimit_memlock)
{
	helper_finish(helper_start("datapipe-errors/lock_past_the_limit"));
}

/* The memory after the pool holds numbers that must not show. */
GL_TEST(indices_past_the_end_read_zeros)
{
	static const GLuint indices[] = { 4, 5, 600, 1U << 29, UINT32_MAX };
	struct {
		GLuint indices[6];
		GLfloat points[6][2];
	} *data = scratch(2UL * PAGE_SIZE);
	GLint head = glDataPipe(GL_DATAPIPE_0);

	memset(data, 0x41, 2UL * PAGE_SIZE);
	memcpy(data->indices, indices, sizeof(indices));
	data->points[4][0] = 20;
	data->points[4][1] = 30;
	glDataPipeLockVGX(head, data, sizeof(*data) - 8, GL_DATAPIPE_DIRECT_BIT_VGX);
	glAddressSpace(GL_DATAPIPE_0, GL_GEOMETRY_BIT);
	use_window_space();
	use_array(ARRAY_VERTEX, 2, GL_FLOAT, 0, pool_offset(sizeof(data->indices)));

	glNewList(1, GL_COMPILE);
	glDrawElements(GL_POINTS, ARRAY_SIZE(indices), GL_UNSIGNED_INT, NULL);
	glEndList();
	feedback_begin(16);
	glDrawElements(GL_POINTS, ARRAY_SIZE(indices), GL_UNSIGNED_INT, NULL);
	glDrawRangeElementsEXT(GL_POINTS, 0, 4, ARRAY_SIZE(indices), GL_UNSIGNED_INT, NULL);
	glCallList(1);
	feedback_end();
	for (int i = 0; i < 3 * ARRAY_SIZE(indices); i++) {
		bool inside = i % ARRAY_SIZE(indices) == 0;

		describe("point %d", i);
		feedback_check_point(inside ? 20 : 0, inside ? 30 : 0);
	}
}
