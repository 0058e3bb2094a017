// SPDX-License-Identifier: MIT
/*
 * bench-growth vgx|gallium draws|textures|shaders|clients COUNT
 *
 * Makes so many, draws with each, and prints the seconds that this took and the
 * KiB that they keep of the machine's memory, the kernel's share included.
 */
#define GL_GLEXT_PROTOTYPES

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <GL/gl.h>

#include "common/clock.h"
#include "common/context.h"

#define SIZE		256
#define TEXTURE_SIZE	64
#define CLIENT_DRAWS	2000

static enum test_renderer renderer;

/* /proc/meminfo would leave out the free pages that each CPU keeps at hand. */
static long free_kib(void)
{
	FILE *file = fopen("/proc/zoneinfo", "r");
	char line[256];
	long pages = 0;

	if (!file)
		err(EXIT_FAILURE, "/proc/zoneinfo");
	while (fgets(line, sizeof(line), file)) {
		if (strstr(line, "pages free") || strstr(line, " count:"))
			pages += strtol(line + strcspn(line, "0123456789"), NULL, 10);
	}
	fclose(file);
	return pages * (getpagesize() / 1024);
}

/* Each is a white square, and the first covers the pixel that is checked. */
static void draw(int i)
{
	static const GLfloat corners[4][2] = {
		{ -1, -1 }, { -0.9f, -1 }, { -1, -0.9f }, { -0.9f, -0.9f },
	};

	glLoadIdentity();
	glTranslatef(i % 19 * 0.1f, i % 17 * 0.1f, 0);
	glVertexPointer(2, GL_FLOAT, 0, corners);
	glEnableClientState(GL_VERTEX_ARRAY);
	glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

static void draw_with_texture(int i)
{
	static GLubyte texels[TEXTURE_SIZE * TEXTURE_SIZE * 4];
	GLuint name;

	if (!texels[0])
		memset(texels, 0xff, sizeof(texels));
	glGenTextures(1, &name);
	glBindTexture(GL_TEXTURE_2D, name);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, TEXTURE_SIZE, TEXTURE_SIZE, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, texels);
	glEnable(GL_TEXTURE_2D);
	draw(i);
}

static void draw_with_shader(int i)
{
	GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
	static int made;
	char text[128];

	snprintf(text, sizeof(text), "void main() { gl_FragColor = gl_Color * %d.0; }", ++made);
	glShaderSource(shader, 1, (const char *[]){ text }, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
	glLinkProgram(program);
	glUseProgram(program);
	draw(i);
}

static void draw_frame(void (*each)(int), int count)
{
	GLuint pixel = 0;

	glClear(GL_COLOR_BUFFER_BIT);
	for (int i = 0; i < count; i++)
		each(i);
	glReadPixels(2, 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
	if (glGetError() || pixel != ~0U)
		errx(EXIT_FAILURE, "the frame is wrong: %#x", pixel);
}

/* They live until this process ends. */
static void start_clients(int count)
{
	int drawn[2], parent[2];
	char byte = 0;

	if (pipe(drawn) || pipe(parent))
		err(EXIT_FAILURE, "pipe");
	for (int i = 0; i < count; i++) {
		if (fork())
			continue;
		close(parent[1]);
		test_context_new(renderer, SIZE, SIZE, NULL);
		draw_frame(draw, CLIENT_DRAWS);
		_exit(write(drawn[1], &byte, 1) != 1 || close(drawn[1]) ||
		      read(parent[0], &byte, 1));
	}
	close(drawn[1]);
	for (int i = 0; i < count; i++) {
		if (read(drawn[0], &byte, 1) != 1)
			errx(EXIT_FAILURE, "only %d of %d clients drew", i, count);
	}
}

int main(int argc, char **argv)
{
	int count = argc == 4 ? (int)strtol(argv[3], NULL, 10) : 0;
	void (*each)(int) = NULL;
	double start;
	long kib;

	if (count < 1)
		errx(EXIT_FAILURE,
		     "usage: bench-growth vgx|gallium draws|textures|shaders|clients COUNT");
	renderer = strcmp(argv[1], "vgx") ? TEST_RENDERER_GALLIUM : TEST_RENDERER_VGX;
	if (!strcmp(argv[2], "draws"))
		each = draw;
	else if (!strcmp(argv[2], "textures"))
		each = draw_with_texture;
	else if (!strcmp(argv[2], "shaders"))
		each = draw_with_shader;
	else if (strcmp(argv[2], "clients") != 0)
		errx(EXIT_FAILURE, "there is no such thing as \"%s\"", argv[2]);

	/* The emulator translates code when it first runs. */
	if (each) {
		test_context_new(renderer, SIZE, SIZE, NULL);
		draw_frame(each, 5);
	}
	kib = free_kib();
	start = test_seconds(CLOCK_MONOTONIC);
	if (each)
		draw_frame(each, count);
	else
		start_clients(count);
	printf("%.6f %ld\n", test_seconds(CLOCK_MONOTONIC) - start, kib - free_kib());
	return EXIT_SUCCESS;
}
