/* SPDX-License-Identifier: MIT */
/* X windows for the tests, and what the server itself shows in them. */
#ifndef TEST_WINDOW_H
#define TEST_WINDOW_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <GL/gl.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>

#define RED	0xff0000
#define GREEN	0x00ff00
#define BLUE	0x0000ff
#define YELLOW	0xffff00

extern Display *x11;

/* cmocka fixtures. An X error that no test has taken fails the tear-down. */
int x11_open(void **state);
int x11_close(void **state);
/* The code of the one error since the last call, or zero. */
int x11_take_error(void);
/* How many pictures the server has mapped from its clients. */
int x11_shared_pictures(void);

Window window_new(unsigned long visual, int x, int width, int height);
/* Waits to hear of the new size, as a program would. */
void window_resize(Window window, int width, int height);

/* Clears to @color but for a white block, 3 x 2 pixels, in the top right corner. */
void paint(uint32_t color, int width, int height);
/* Every pixel that the server holds is as paint() drew it. */
void assert_shows(Drawable drawable, uint32_t color, int width, int height);
/* The window has depth 32, and keeps the alpha of a frame that @swap shows. */
void assert_translucent(Window window, void (*swap)(void));
/* The bottom left pixel of a GL buffer. */
uint32_t read_color(GLenum buffer);
void assert_renderer_is_vgx(void);

#endif
