// SPDX-License-Identifier: MIT
/* An SDL2 program with a still picture. It knows nothing of vgx. */
#include <err.h>
#include <stdio.h>

#include <GL/gl.h>
#include <SDL.h>

static void draw(void)
{
	static const GLubyte texels[] = {
		255, 60, 0, 255,	0, 200, 60, 128,
		0, 90, 255, 128,	255, 255, 255, 255,
	};
	static const GLshort corners[] = { 0, 0, 1, 0, 1, 1, 0, 1 };

	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glEnable(GL_TEXTURE_2D);
	glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
	glEnable(GL_BLEND);
	glVertexPointer(2, GL_SHORT, 0, corners);
	glTexCoordPointer(2, GL_SHORT, 0, corners);
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_TEXTURE_COORD_ARRAY);

	glClearColor(0.2f, 0.1f, 0.2f, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glLoadIdentity();
	for (int i = 0; i < 5; i++) {
		glRotatef(65, 0, 0, 1);
		glDrawArrays(GL_QUADS, 0, 4);
	}
}

int main(void)
{
	SDL_Window *window;
	SDL_Event event;

	if (SDL_Init(SDL_INIT_VIDEO))
		errx(1, "%s", SDL_GetError());
	window = SDL_CreateWindow("quads", 0, 0, 400, 300, SDL_WINDOW_OPENGL);
	if (!window || !SDL_GL_CreateContext(window))
		errx(1, "%s", SDL_GetError());
	printf("GL_RENDERER = %s\n", glGetString(GL_RENDERER));
	fflush(stdout);
	SDL_ShowCursor(SDL_DISABLE);

	do {
		draw();
		SDL_GL_SwapWindow(window);
	} while (SDL_WaitEvent(&event) && event.type != SDL_QUIT);

	SDL_Quit();
	return 0;
}
