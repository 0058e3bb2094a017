// SPDX-License-Identifier: MIT
/* The fences that hold a transfer back and that tell of its end. */
#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#include "lib/fences.h"
#include "lib/process.h"
#include "lib/stage.h"

/* Time for a wrong implementation to run ahead. A right one passes however long this takes. */
static void dawdle(void)
{
	usleep(50000);
}

GL_TEST(the_out_fence_covers_writes_to_the_pool)
{
	for (int i = 0; i < 2 * POOL_KIND_COUNT; i++) {
		struct pool pool = stage_use(i / 2, i % 2 ? GL_DATAPIPE_DIRECT_BIT_VGX : 0);
		GLint fence = -1;

		describe("%s pool, direct %d", pool_kind_names[i / 2], i % 2);
		set_color(GREEN);
		for (int j = 0; j < 200; j++)
			stage_draw();
		stage_read();
		check_equal(glDataPipeTransferVGX(pool.head, 0, -1, &fence), i % 2 ? 0 : 201);
		fence_finish(fence);
		check_equal(stage_pixel(pool.memory), GREEN);
	}
}

GL_TEST(the_out_fence_frees_the_pool_for_new_data)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	GLint fence = -1;

	stage_draw();
	glDataPipeTransferVGX(pool.head, 0, -1, &fence);
	fence_finish(fence);
	memset(pool.memory, 0, PAGE_SIZE);
	check_equal(window_color(), WHITE);
}

GL_TEST(an_empty_transfer_has_a_fence)
{
	GLint fence = -1;

	check_equal(glDataPipeTransferVGX(stage_use(POOL_ALLOCATED, 0).head, 0, -1, &fence), 0);
	fence_finish(fence);
}

GL_TEST(the_in_fence_holds_the_device_and_not_the_caller)
{
	for (enum pool_kind kind = 0; kind < POOL_KIND_COUNT; kind++) {
		struct pool pool = stage_use(kind, 0);
		GLint fence = -1, later = -1;
		struct gate gate = gate_new();

		describe("%s pool", pool_kind_names[kind]);
		memset(pool.memory, 0, PAGE_SIZE);
		stage_draw();
		stage_read();
		check_equal(glDataPipeTransferVGX(pool.head, 0, gate.sync_file, &fence), 2);
		check_equal(glDataPipeTransferVGX(pool.head, 0, -1, &later), 0);
		check(fcntl(gate.sync_file, F_GETFD) >= 0, "the in fence was closed");
		glFlush();
		dawdle();
		check(!fence_is_signalled(gate.sync_file), "the caller was held");
		check(!fence_is_signalled(fence) && !fence_is_signalled(later), "nothing was held");

		stage_fill(pool.memory);
		gate_open(&gate);
		fence_finish(later);
		check_equal(stage_pixel(pool.memory), WHITE);
		fence_finish(fence);
	}
}

struct producer {
	struct gate gate;
	struct stage *stage;
};

static void *produce(void *data)
{
	struct producer *producer = data;

	dawdle();
	stage_fill(producer->stage);
	gate_open(&producer->gate);
	return NULL;
}

/* The library may have to read the values of such a command itself, and then waits. */
GL_TEST(the_in_fence_holds_vector_commands_and_finish)
{
	for (int compile = 0; compile < 2; compile++) {
		struct pool pool = stage_use(POOL_ALLOCATED, 0);
		struct producer producer = { gate_new(), pool.memory };
		int in_fence = dup(producer.gate.sync_file);
		pthread_t thread;

		memset(pool.memory, 0, PAGE_SIZE);
		stage_set_color(BLUE);
		stage_draw();
		check_equal(pthread_create(&thread, NULL, produce, &producer), 0);
		if (compile)
			glNewList(1, GL_COMPILE);
		glDataPipeTransferVGX(pool.head, 0, in_fence, NULL);
		close(in_fence);
		if (compile) {
			glEndList();
			glCallList(1);
		}
		stage_read();
		pool_transfer(pool, 0);
		glFinish();
		pthread_join(thread, NULL);
		check_equal(stage_pixel(pool.memory), BLUE);
	}
}

GL_TEST(a_held_context_holds_no_other)
{
	struct pool pool = stage_use(POOL_ALLOCATED, 0);
	struct helper other = helper_start("datapipe-fences/draw_on_request");
	struct gate gate;

	receive_word(other.socket);
	gate = gate_new();
	stage_draw();
	glDataPipeTransferVGX(pool.head, 0, gate.sync_file, NULL);
	glFlush();
	send_word(other.socket, 0);
	receive_word(other.socket);
	check(!fence_is_signalled(gate.sync_file), "the other process waited for the fence");
	gate_open(&gate);
	check_equal(window_color(), WHITE);
	helper_finish(other);
}

GL_HELPER(draw_on_request)
{
	send_word(STDIN_FILENO, 0);
	receive_word(STDIN_FILENO);
	clear_to(RED);
	check_equal(pixel_at(0, 0), RED);
	send_word(STDIN_FILENO, 0);
}
