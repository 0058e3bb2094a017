// SPDX-License-Identifier: MIT
/* One pool in several contexts and processes, and the death of either side. */
#include <sys/pidfd.h>
#include <unistd.h>

#include "lib/fences.h"
#include "lib/process.h"
#include "lib/stage.h"

static struct pool import_stage(int dma_buf)
{
	struct pool pool = { .head = glDataPipe(GL_DATAPIPE_0) };

	pool.memory = glDataPipeImportVGX(pool.head, dma_buf, PAGE_SIZE, 0);
	check(pool.memory, "the import failed with GL error %#x", glGetError());
	close(dma_buf);
	glAddressSpace(GL_DATAPIPE_0, ALL_CLASSES);
	return pool;
}

GL_TEST(an_export_outlives_its_context)
{
	struct pool owner = stage_use(POOL_ALLOCATED, 0), user;
	int dma_buf = glDataPipeExportVGX(owner.head);
	struct test_context *other = another_context(NULL);

	user = import_stage(dma_buf);
	stage_set_color(GREEN);
	stage_draw();
	stage_read();
	pool_transfer(user, GL_DATAPIPE_KEEP_BIT_VGX);
	glFinish();
	check_equal(stage_pixel(owner.memory), GREEN);

	renew_context();
	test_context_bind(other);
	clear_to(CLEAR);
	pool_transfer(user, 0);
	check_equal(window_color(), GREEN);
}

GL_TEST(two_heads_on_one_pool)
{
	struct pool first = stage_use(POOL_ALLOCATED, 0);
	struct pool second = { .head = glDataPipe(GL_DATAPIPE_1) };
	int dma_buf = glDataPipeExportVGX(first.head);

	second.memory = glDataPipeImportVGX(second.head, dma_buf, PAGE_SIZE, 0);
	close(dma_buf);
	check(second.memory, "the import failed");

	/* The second head reads what the first has the device write. */
	clear_to(GREEN);
	stage_read();
	pool_transfer(first, 0);
	glAddressSpace(GL_DATAPIPE_1, ALL_CLASSES);
	glColor4ubv(STAGE_OFFSET(pixel));
	pool_transfer(second, 0);
	check_state(GL_CURRENT_COLOR, 0, 1, 0, 1);

	glDataPipeReleaseVGX(first.head);
	clear_to(CLEAR);
	stage_draw();
	pool_transfer(second, 0);
	check_equal(window_color(), GREEN);
}

/* Keeps several frames in flight for ever, and tells the test once it has begun. */
static _Noreturn void stream(struct pool pool, int word)
{
	for (int i = 0; i < 50; i++)
		stage_draw();
	glReadPixels(0, 0, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, pool_offset(PAGE_SIZE / 2));

	for (bool told = false;; told = true) {
		GLint fence = -1;

		glDataPipeTransferVGX(pool.head, GL_DATAPIPE_KEEP_BIT_VGX, -1, &fence);
		for (int i = 0; i < 4; i++)
			pool_transfer(pool, GL_DATAPIPE_KEEP_BIT_VGX);
		glFlush();
		fence_finish(fence);
		if (!told)
			send_word(STDIN_FILENO, word);
	}
}

/* A copy of a descriptor of another process. */
static int take_descriptor(pid_t pid, int descriptor)
{
	int process = pidfd_open(pid, 0);
	int copy = pidfd_getfd(process, descriptor, 0);

	check(copy >= 0, "pidfd_getfd: %m");
	close(process);
	return copy;
}

GL_HELPER(producer)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);

	stream(pool, glDataPipeExportVGX(pool.head));
}

GL_HELPER(consumer)
{
	stream(import_stage(take_descriptor(getppid(), receive_word(STDIN_FILENO))), 0);
}

/* Draws frames from the pool, and kills the helper that shares it in the middle of them. */
static void outlive(struct helper helper, struct pool pool)
{
	struct stage *stage = pool.memory;

	stage_set_color(RED);
	stage_draw();
	stage_read();
	for (int frame = 0; frame < 8; frame++) {
		GLint fence = -1;

		describe("frame %d", frame);
		stage->colors[0][1] = frame;
		glDataPipeTransferVGX(pool.head, GL_DATAPIPE_KEEP_BIT_VGX, -1, &fence);
		if (frame == 3)
			helper_kill(helper);
		fence_finish(fence);
		check_equal(stage_pixel(stage), RED + (frame << 16));
	}

	renew_context();
	clear_to(GREEN);
	check_equal(pixel_at(0, 0), GREEN);
}

GL_TEST(the_producer_is_killed)
{
	struct helper helper = helper_start("datapipe-sharing/producer");

	outlive(helper, import_stage(take_descriptor(helper.pid, receive_word(helper.socket))));
}

GL_TEST(the_consumer_is_killed)
{
	struct helper helper = helper_start("datapipe-sharing/consumer");
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	int dma_buf = glDataPipeExportVGX(pool.head);

	send_word(helper.socket, dma_buf);
	receive_word(helper.socket);
	close(dma_buf);
	outlive(helper, pool);
}
