// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include <libdrm_vgx.h>

#include "lib.h"

#define MIB (1ULL << 20)

static uint64_t memory_used(void)
{
	struct vgx_device *device;
	uint64_t used;

	assert_int_equal(vgx_device_new(NULL, &device), 0);
	assert_int_equal(vgx_device_param(device, DRM_VGX_PARAM_MEMORY_USED, &used), 0);
	vgx_device_del(device);
	return used;
}

struct point {
	float place[2];
	uint32_t color;
};

/* The last point for each pixel has its number as a colour. */
static void draw_points_from_client_memory(size_t count)
{
	struct point *points = calloc(count, sizeof(*points));
	uint32_t *indices = calloc(count, sizeof(*indices));

	assert_true(points && indices);
	for (size_t i = 0; i < count; i++) {
		size_t x = i % SIDE, y = i / SIDE % SIDE;

		points[i] = (struct point) { { (x + 0.5f) * 2 / SIDE - 1,
					       (y + 0.5f) * 2 / SIDE - 1 }, i };
		indices[i] = i;
	}
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_COLOR_ARRAY);
	glVertexPointer(2, GL_FLOAT, sizeof(*points), points->place);
	glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(*points), &points->color);
	glDrawElements(GL_POINTS, count - 5, GL_UNSIGNED_INT, indices + 5);

	/* OpenGL has read them by now. */
	explicit_bzero(points, count * sizeof(*points));
	explicit_bzero(indices, count * sizeof(*indices));
	for (size_t i = count - 3; i < count; i++)
		assert_int_equal(pixel_at(i % SIDE, i / SIDE % SIDE), i);
	free(points);
	free(indices);
}

static void client_arrays_of_any_size_are_read_at_the_draw(void **state)
{
	for (size_t count = 10; count <= 1000000; count *= 10)
		draw_points_from_client_memory(count);
}

static void a_buffer_can_change_between_draws(void **state)
{
	GLuint buffer;

	glGenBuffers(1, &buffer);
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	glBufferData(GL_ARRAY_BUFFER, 2 * sizeof(struct point), NULL, GL_STREAM_DRAW);
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_COLOR_ARRAY);
	glVertexPointer(2, GL_FLOAT, 0, NULL);
	glColorPointer(4, GL_UNSIGNED_BYTE, 0, (void *)offsetof(struct point, color));
	for (uint32_t x = 0; x < SIDE; x++) {
		static const GLbitfield ways[] = {
			0, GL_MAP_INVALIDATE_RANGE_BIT, GL_MAP_INVALIDATE_BUFFER_BIT,
			GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT,
		};
		struct point point = { { (x + 0.5f) * 2 / SIDE - 1, 1.0f / SIDE - 1 }, BLUE + x };

		if (x % 5 == 4) {
			glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(point), &point);
		} else {
			memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 0, sizeof(point),
						GL_MAP_WRITE_BIT | ways[x % 5]),
			       &point, sizeof(point));
			glUnmapBuffer(GL_ARRAY_BUFFER);
		}
		glDrawArrays(GL_POINTS, 0, 1);
	}
	for (uint32_t x = 0; x < SIDE; x++)
		assert_int_equal(pixel_at(x, 0), BLUE + x);
}

/* 1.2 GiB in all, and never a flush. */
static void deleted_textures_do_not_pile_up(void **state)
{
	uint64_t before = memory_used();

	for (int i = 0; i < 300; i++) {
		GLuint texture = new_texture(1024, 1000 + i % 50, NULL);

		draw_texture(texture);
		glDeleteTextures(1, &texture);
		assert_true(memory_used() < before + 160 * MIB);
	}
}

static void running_out_of_memory_fails_only_the_allocation(void **state)
{
	GLuint textures[256];
	int count = 0;

	clear_to(GREEN);
	do {
		assert_true(count < 256);
		textures[count++] = new_texture(4096, 4096, NULL);
	} while (glGetError() != GL_OUT_OF_MEMORY);
	glDeleteTextures(count, textures);
	assert_int_equal(pixel_at(0, 0), GREEN);

	draw_to(new_texture(4096, 4096, NULL), 4096, 4096);
	clear_to(BLUE);
	assert_int_equal(pixel_at(4095, 4095), BLUE);
}

int run_memory_tests(void)
{
	const struct CMUnitTest tests[] = {
		GL_TEST(client_arrays_of_any_size_are_read_at_the_draw),
		GL_TEST(a_buffer_can_change_between_draws),
		GL_TEST(deleted_textures_do_not_pile_up),
		GL_TEST(running_out_of_memory_fails_only_the_allocation),
	};

	return cmocka_run_group_tests_name("memory", tests, NULL, NULL);
}
