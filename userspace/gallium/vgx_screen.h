/* SPDX-License-Identifier: MIT */
#ifndef VGX_SCREEN_H
#define VGX_SCREEN_H

#include "vgx_bo.h"
#include "vgx_mesa.h"

struct vgx_screen {
   struct pipe_screen base;

   struct vgx_device *device;
   struct sw_winsys *winsys; /* NULL if the window system shares buffers */
   struct disk_cache *disk_cache;
   char name[32];

   struct vgx_heap heap;
   struct vgx_queues queues;

   /* The screens that loaders have asked for, under a lock of vgx_screen.c. */
   struct list_head link;
   unsigned users;
};

static inline struct vgx_screen *
vgx_screen(struct pipe_screen *pscreen)
{
   return (struct vgx_screen *)pscreen;
}

/* Each fills in the hooks of the file with its name. */
void vgx_caps_init(struct vgx_screen *screen);
void vgx_fence_screen_init(struct vgx_screen *screen);
void vgx_present_init(struct vgx_screen *screen);
void vgx_program_screen_init(struct vgx_screen *screen);
void vgx_resource_screen_init(struct vgx_screen *screen);
void vgx_share_init(struct vgx_screen *screen);

struct pipe_context *vgx_context_create(struct pipe_screen *pscreen, void *priv, unsigned flags);

#endif
