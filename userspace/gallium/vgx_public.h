/* SPDX-License-Identifier: MIT */
/* What Mesa's targets call. */
#ifndef VGX_PUBLIC_H
#define VGX_PUBLIC_H

#include <stdbool.h>

struct pipe_screen;
struct pipe_screen_config;
struct sw_winsys;

struct pipe_screen *vgx_drm_screen_create(int fd, const struct pipe_screen_config *config);

/* For a window system that cannot share buffers: the device draws, and copies each frame out. */
struct pipe_screen *vgx_sw_screen_create(struct sw_winsys *winsys);
bool vgx_sw_screen_is_possible(void);

#endif
