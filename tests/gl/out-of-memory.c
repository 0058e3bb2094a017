// SPDX-License-Identifier: MIT
/* Running out of memory fails the allocation and nothing else. */
#include <fcntl.h>
#include <unistd.h>

#include "lib/grid.h"
#include "lib/process.h"
#include "lib/swatches.h"
#include "lib/util.h"

#define LIMIT_FILE	"/sys/module/vgx/parameters/user_memory_mb"
#define FIRST_FILLER	10

static bool write_limit(const char *mebibytes)
{
	int file = open(LIMIT_FILE, O_WRONLY);
	bool taken = write(file, mebibytes, strlen(mebibytes)) > 0;

	close(file);
	return taken;
}

static void lift_limit(void *unused)
{
	write_limit("0");
}

static void lower_limit(void)
{
	defer(lift_limit, NULL);
	check(write_limit("48"), "%s: %m", LIMIT_FILE);
}

/* Makes ever smaller textures until none fits, and returns the name after the last. */
static GLuint fill_memory(void)
{
	GLuint name = FIRST_FILLER;

	for (int side = 1024; side; side /= 4) {
		GLenum error = GL_NO_ERROR;

		while (!error && (side > 16 || name % 512)) {
			glBindTexture(GL_TEXTURE_2D, name++);
			glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, side, side, 0, GL_RGBA, GL_BYTE,
				     NULL);
			error = glGetError();
		}
		check(error == GL_OUT_OF_MEMORY || (!error && side <= 16), "error %#x", error);
	}
	return name;
}

/* Each way that data takes to the device, and enough of it to go round any ring of buffers. */
static void draw_frames(void)
{
	use_window_space();
	grid_use(GRID_LARGE);
	glDisableClientState(GL_COLOR_ARRAY);
	for (uint32_t frame = 1; frame < 12; frame++) {
		clear_to(CLEAR);
		set_color(swatch_color(frame));
		glDrawArrays(GL_POINTS, 0, GRID_LARGE);
		for (int i = 0; i < 40; i++)
			glDrawArrays(GL_POINTS, 0, 2000);
		for (int i = 0; i < 10000; i++)
			draw_point(-1, -1, 0);
		glFlush();
		check_equal(count_pixels(swatch_color(frame)), GRID_PERIOD);
		glRecti(0, 0, WINDOW_SIZE, WINDOW_SIZE);
		check_equal(pixel_at(63, 63), swatch_color(frame));
		check_error(GL_NO_ERROR);
	}
	glMatrixMode(GL_PROJECTION);
	glLoadIdentity();
}

GL_TEST(a_context_goes_on_drawing)
{
	GLuint end;

	lower_limit();
	swatch_texture(1, 64, true, GREEN);
	swatch_list(1, 3, BLUE);
	end = fill_memory();

	check_raises(GL_OUT_OF_MEMORY, swatch_texture(1, SWATCH_MAX_SIDE, false, RED));
	check_raises(GL_OUT_OF_MEMORY, swatch_list(1, SWATCH_MAX_VERTICES, RED));
	swatch_check_texture(1, GREEN);
	swatch_check_list(1, BLUE);
	draw_frames();

	for (GLuint name = FIRST_FILLER; name < end; name++)
		glDeleteTextures(1, &name);
	swatch_texture(1, SWATCH_MAX_SIDE, true, RED);
	swatch_list(1, SWATCH_MAX_VERTICES, RED);
	swatch_check_texture(1, RED);
	swatch_check_list(1, RED);
}

GL_HELPER(hog)
{
	fill_memory();
	send_word(STDIN_FILENO, 0);
	receive_word(STDIN_FILENO);
}

/* This context has drawn nothing, so it has no staging memory yet. */
GL_TEST(another_program_of_the_user_goes_on_drawing)
{
	struct helper helper;

	lower_limit();
	helper = helper_start("out-of-memory/hog");
	receive_word(helper.socket);
	draw_frames();
	send_word(helper.socket, 0);
	helper_finish(helper);
}
