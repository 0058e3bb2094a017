// SPDX-License-Identifier: MIT
/* A frame of vgx-stream as llvmpipe draws it from client memory. */
#include <err.h>
#include <stdlib.h>

#include "common/context.h"
#include "stream/wave.h"

#define WIDTH	320
#define HEIGHT	240

int main(int argc, char **argv)
{
	struct test_context *context;
	struct test_picture *picture;
	static struct wave wave;
	bool saved;

	if (argc != 3)
		errx(EXIT_FAILURE, "usage: wave-reference FRAME PNG");

	context = test_context_new(TEST_RENDERER_LLVMPIPE, WIDTH, HEIGHT, NULL);
	wave_init(&wave);
	wave_animate(&wave, strtoul(argv[1], NULL, 10));
	wave_set_scene(WIDTH, HEIGHT);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	wave_draw((uintptr_t)&wave);

	picture = test_context_read(context);
	saved = test_picture_save(picture, argv[2]);
	free(picture);
	test_context_del(context);
	return saved ? EXIT_SUCCESS : EXIT_FAILURE;
}
