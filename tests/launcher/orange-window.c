// SPDX-License-Identifier: MIT
/*
 * Shows an orange window of 200x100 at 50,40.  With an argument, it then
 * reports clicks until a key is pressed.
 */

#include <stdio.h>

#include <X11/Xlib.h>

int main(int argc, char **argv)
{
	Display *display = XOpenDisplay(NULL);
	XEvent event;
	Window orange;

	if (!display)
		return 1;
	setlinebuf(stdout);
	orange = XCreateSimpleWindow(display, XDefaultRootWindow(display), 50, 40, 200, 100,
				     0, 0, 0xff8000);
	XSelectInput(display, orange, ExposureMask | FocusChangeMask | ButtonPressMask |
		     KeyPressMask);
	XMapWindow(display, orange);
	XMaskEvent(display, ExposureMask, &event);
	XMaskEvent(display, FocusChangeMask, &event);
	puts("ready");
	if (argc < 2)
		return 0;

	for (;;) {
		XMaskEvent(display, ButtonPressMask | KeyPressMask, &event);
		if (event.type == KeyPress)
			break;
		/* The tablet's coordinates are scaled, so allow for rounding. */
		printf("click near %d,%d\n", (event.xbutton.x + 5) / 10 * 10,
		       (event.xbutton.y + 5) / 10 * 10);
	}
	printf("key %s\n", XKeysymToString(XLookupKeysym(&event.xkey, 0)));
	return 0;
}
