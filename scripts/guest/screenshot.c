// SPDX-License-Identifier: MIT

#include <err.h>
#include <png.h>

#include <X11/Xutil.h>

#include "screenshot.h"

bool screenshot_save(Display *display, const char *path)
{
	Screen *screen = XDefaultScreenOfDisplay(display);
	png_image png = {
		.version = PNG_IMAGE_VERSION,
		.width = XWidthOfScreen(screen),
		.height = XHeightOfScreen(screen),
		.format = PNG_FORMAT_BGR,
		.flags = PNG_IMAGE_FLAG_FAST,
	};
	XImage *image = XGetImage(display, XRootWindowOfScreen(screen), 0, 0,
				  png.width, png.height, AllPlanes, ZPixmap);
	bool saved;

	if (!image || image->bits_per_pixel != 32 || image->red_mask != 0xff0000) {
		warnx("cannot read the screen as 24-bit colour");
		return false;
	}

	/* Drop each pixel's fourth byte, in place. */
	for (size_t i = 0; i < (size_t)png.width * png.height; i++)
		for (size_t channel = 0; channel < 3; channel++)
			image->data[3 * i + channel] = image->data[4 * i + channel];

	saved = png_image_write_to_file(&png, path, 0, image->data, 0, NULL);
	if (!saved)
		warnx("cannot write %s: %s", path, png.message);
	XDestroyImage(image);
	return saved;
}
