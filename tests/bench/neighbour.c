// SPDX-License-Identifier: MIT
#include <err.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/shaders.h"
#include "common/context.h"
#include "neighbour.h"

#define MAX_CONTEXTS	8
#define MAX_LAYERS	6000
#define ENGINE_KEY	"drm-engine-vgx:"

/* Each triangle covers the surface. */
static GLfloat layers[MAX_LAYERS][3][2];

static void set_up(void)
{
	static const GLfloat cover[3][2] = { { -1, -1 }, { 3, -1 }, { -1, 3 } };
	static GLubyte texels[64][64][4];

	for (int i = 0; i < MAX_LAYERS; i++)
		memcpy(layers[i], cover, sizeof(cover));
	glVertexPointer(2, GL_FLOAT, 0, layers);
	glTexCoordPointer(2, GL_FLOAT, 0, layers);
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_TEXTURE_COORD_ARRAY);

	memset(texels, 200, sizeof(texels));
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glEnable(GL_TEXTURE_2D);
	glEnable(GL_BLEND);
	glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void draw_slices(void)
{
	for (int i = 0; i < 512; i++)
		glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void draw_once(void)
{
	glDrawArrays(GL_TRIANGLES, 0, 3 * MAX_LAYERS);
}

static void draw_smooth(void)
{
	glEnable(GL_LINE_SMOOTH);
	glEnable(GL_POINT_SMOOTH);
	glLineWidth(64);
	glPointSize(64);
	glDrawArrays(GL_LINE_STRIP, 0, 3 * MAX_LAYERS);
	glDrawArrays(GL_POINTS, 0, 3 * MAX_LAYERS);
}

static void draw_pixels(void)
{
	glRasterPos2f(-0.999f, -0.999f);
	for (int i = 0; i < 16; i++)
		glCopyPixels(0, 0, 4096, 4096, GL_COLOR);
}

static void draw_game(void)
{
	glDrawArrays(GL_TRIANGLES, 0, 3 * 8);
	glFinish();
}

static void draw_shaded(const char *vertex, const char *fragment, int layer_count)
{
	static GLuint program;

	if (!program)
		program = test_use_shaders(vertex, fragment, NULL);
	glDrawArrays(GL_TRIANGLES, 0, 3 * layer_count);
}

/* Most of the device's budget. */
#define LONG_LOOP "for (int i = 0; i < 60000; i++) x = sin(x);"

static void draw_long_fragments(void)
{
	draw_shaded("void main() { gl_Position = gl_Vertex; }",
		    "void main() { float x = gl_FragCoord.x;" LONG_LOOP "gl_FragColor = vec4(x); }",
		    1);
}

static void draw_long_vertices(void)
{
	draw_shaded("void main() { float x = gl_Vertex.x;" LONG_LOOP "gl_Position = vec4(x); }",
		    "void main() { gl_FragColor = vec4(1.0); }", MAX_LAYERS);
}

static const struct {
	int width, height;
	void (*draw)(void);
	bool has_shaders;
} kinds[] = {
	[NEIGHBOUR_SLICES] = { 4096, 4096, draw_slices },
	[NEIGHBOUR_ONE_DRAW] = { 1920, 1080, draw_once },
	[NEIGHBOUR_SMOOTH] = { 4096, 4096, draw_smooth },
	[NEIGHBOUR_PIXELS] = { 4096, 4096, draw_pixels },
	[NEIGHBOUR_GAME] = { 1280, 720, draw_game },
	[NEIGHBOUR_FRAGMENTS] = { 1920, 1080, draw_long_fragments, true },
	[NEIGHBOUR_VERTICES] = { 1920, 1080, draw_long_vertices, true },
};

static void draw_forever(enum neighbour_kind kind, int count, int ready)
{
	struct test_context *contexts[MAX_CONTEXTS];

	setenv("VGX_GL", kinds[kind].has_shaders ? "gallium" : "native", 1);
	for (int i = 0; i < count; i++) {
		contexts[i] = test_context_new(kinds[kind].has_shaders ? TEST_RENDERER_GALLIUM :
									 TEST_RENDERER_VGX,
					       kinds[kind].width, kinds[kind].height, NULL);
		set_up();
		glFinish();
	}
	close(ready);

	for (int i = 0;; i = (i + 1) % count) {
		GLenum error;

		test_context_bind(contexts[i]);
		glClear(GL_COLOR_BUFFER_BIT);
		kinds[kind].draw();
		glFlush();
		error = glGetError();
		if (error)
			errx(EXIT_FAILURE, "a neighbour got GL error %#x", error);
	}
}

pid_t neighbour_start(enum neighbour_kind kind, int contexts)
{
	int ready[2];
	pid_t pid;
	char byte;

	if (contexts < 1 || contexts > MAX_CONTEXTS)
		errx(EXIT_FAILURE, "a neighbour has 1 to %d contexts", MAX_CONTEXTS);
	if (pipe(ready))
		err(EXIT_FAILURE, "pipe");

	pid = fork();
	if (pid < 0)
		err(EXIT_FAILURE, "fork");
	if (!pid) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		draw_forever(kind, contexts, ready[1]);
	}

	close(ready[1]);
	if (read(ready[0], &byte, 1))
		err(EXIT_FAILURE, "wait for a neighbour");
	close(ready[0]);
	return pid;
}

double neighbour_device_time(pid_t pid)
{
	double seconds = 0;
	char line[256];
	glob_t files;

	snprintf(line, sizeof(line), "/proc/%d/fdinfo/*", pid);
	if (glob(line, 0, NULL, &files))
		errx(EXIT_FAILURE, "a neighbour has gone");

	for (size_t i = 0; i < files.gl_pathc; i++) {
		FILE *file = fopen(files.gl_pathv[i], "r");

		if (!file)
			continue;
		while (fgets(line, sizeof(line), file)) {
			if (!strncmp(line, ENGINE_KEY, strlen(ENGINE_KEY)))
				seconds += strtod(line + strlen(ENGINE_KEY), NULL) * 1e-9;
		}
		fclose(file);
	}

	globfree(&files);
	return seconds;
}

void neighbour_kill(pid_t pid)
{
	int status;

	kill(pid, SIGTERM);
	if (waitpid(pid, &status, 0) != pid || !WIFSIGNALED(status) || WTERMSIG(status) != SIGTERM)
		errx(EXIT_FAILURE, "a neighbour failed");
}
