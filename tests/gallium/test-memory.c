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

#define READ_SIDE	512
#define READ_X		3
#define READ_Y		5
#define READ_WIDTH	501
#define READ_HEIGHT	400
#define READ_ROW	520
#define READ_BYTES	((size_t)4 * READ_ROW * (READ_HEIGHT + 1))
#define UNTOUCHED	0xa5

static uint8_t pattern(size_t x, size_t y, size_t channel)
{
	return (x * 7 + y * 13 + channel * 64) % 251;
}

/* @order has the channel of each byte of a pixel. The rows leave gaps and start unaligned. */
static void check_large_read(uint8_t *memory, GLenum format, const char *order)
{
	size_t size = strlen(order);

	memset(memory, UNTOUCHED, READ_BYTES);
	glReadPixels(READ_X, READ_Y, READ_WIDTH, READ_HEIGHT, format, GL_UNSIGNED_BYTE, memory + 1);
	assert_int_equal(memory[0], UNTOUCHED);
	for (size_t y = 0; y <= READ_HEIGHT; y++) {
		uint8_t row[4 * READ_ROW];

		memset(row, UNTOUCHED, sizeof(row));
		for (size_t i = 0; y < READ_HEIGHT && i < size * READ_WIDTH; i++)
			row[i] = pattern(READ_X + i / size, READ_Y + y, order[i % size] - '0');
		assert_memory_equal(memory + 1 + y * size * READ_ROW, row, size * READ_ROW - 1);
	}
}

static void large_reads_fill_their_rows_and_no_more(void **state)
{
	static uint8_t texels[READ_SIDE * READ_SIDE * 4], plain[READ_BYTES];
	uint8_t *memories[2] = { plain };
	GLuint buffer;

	for (size_t i = 0; i < sizeof(texels); i++)
		texels[i] = pattern(i / 4 % READ_SIDE, i / 4 / READ_SIDE, i % 4);
	draw_to(new_texture(READ_SIDE, READ_SIDE, texels), READ_SIDE, READ_SIDE);
	glPixelStorei(GL_PACK_ALIGNMENT, 1);
	glPixelStorei(GL_PACK_ROW_LENGTH, READ_ROW);

	/* The kernel cannot pin a buffer's mapping. */
	glGenBuffers(1, &buffer);
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	glBufferData(GL_ARRAY_BUFFER, READ_BYTES, NULL, GL_STREAM_READ);
	memories[1] = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE);
	assert_non_null(memories[1]);
	for (int i = 0; i < 2; i++) {
		check_large_read(memories[i], GL_RGBA, "0123");
		check_large_read(memories[i], GL_BGRA, "2103");
		check_large_read(memories[i], GL_RGB, "012");
	}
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
		GL_TEST(large_reads_fill_their_rows_and_no_more),
		GL_TEST(deleted_textures_do_not_pile_up),
		GL_TEST(running_out_of_memory_fails_only_the_allocation),
	};

	return cmocka_run_group_tests_name("memory", tests, NULL, NULL);
}
