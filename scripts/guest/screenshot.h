/* SPDX-License-Identifier: MIT */
#ifndef VGX_GUEST_SCREENSHOT_H
#define VGX_GUEST_SCREENSHOT_H

#include <stdbool.h>

#include <X11/Xlib.h>

/* Write the whole screen as a PNG file, or say on standard error why not. */
bool screenshot_save(Display *display, const char *path);

#endif
