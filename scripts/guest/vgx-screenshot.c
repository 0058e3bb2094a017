// SPDX-License-Identifier: MIT
/* Lets a script inside "vgx-run --x11" save the screen whenever it likes. */

#include <err.h>
#include <stdlib.h>

#include "screenshot.h"

int main(int argc, char **argv)
{
	Display *display;

	if (argc != 2)
		errx(EXIT_FAILURE, "usage: vgx-screenshot FILE.png");
	display = XOpenDisplay(NULL);
	if (!display)
		errx(EXIT_FAILURE, "cannot open the display");
	return screenshot_save(display, argv[1]) ? EXIT_SUCCESS : EXIT_FAILURE;
}
