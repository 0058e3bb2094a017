/* SPDX-License-Identifier: MIT */
/* Opening the device, and the life of a screen. */
#include "util/disk_cache.h"
#include "util/os_file.h"

#include "vgx_formats.h"
#include "vgx_public.h"
#include "vgx_screen.h"

static simple_mtx_t screens_lock = SIMPLE_MTX_INITIALIZER;
static struct list_head screens = { &screens, &screens };

static void
free_screen(struct vgx_screen *screen)
{
   disk_cache_destroy(screen->disk_cache);
   vgx_heap_fini(&screen->heap);
   vgx_queues_fini(&screen->queues);
   vgx_device_del(screen->device);
   if (screen->winsys)
      screen->winsys->destroy(screen->winsys);
   FREE(screen);
}

static void
vgx_screen_destroy(struct pipe_screen *pscreen)
{
   struct vgx_screen *screen = vgx_screen(pscreen);

   simple_mtx_lock(&screens_lock);
   if (!--screen->users) {
      list_del(&screen->link);
      free_screen(screen);
   }
   simple_mtx_unlock(&screens_lock);
}

static const char *
vgx_get_name(struct pipe_screen *pscreen)
{
   return vgx_screen(pscreen)->name;
}

static const char *
vgx_get_vendor(struct pipe_screen *pscreen)
{
   return "vgx";
}

static bool
runs_programs(const struct vgx_device *device)
{
   uint64_t features = 0;

   vgx_device_param(device, DRM_VGX_PARAM_FEATURES, &features);
   if (!(features & VGX_FEATURE_PROGRAMS))
      mesa_logw("vgx: this device runs no shaders; it needs a newer QEMU");
   return features & VGX_FEATURE_PROGRAMS;
}

bool
vgx_sw_screen_is_possible(void)
{
   struct vgx_device *device = NULL;
   bool possible = !vgx_device_new(NULL, &device) && runs_programs(device);

   vgx_device_del(device);
   return possible;
}

/* Takes over the device, even on failure. */
static struct vgx_screen *
create_screen(struct vgx_device *device)
{
   struct vgx_screen *screen = runs_programs(device) ? CALLOC_STRUCT(vgx_screen) : NULL;
   uint64_t host = 0;

   vgx_device_param(device, DRM_VGX_PARAM_HOST_INFO, &host);
   if (!screen) {
      vgx_device_del(device);
      return NULL;
   }

   screen->device = device;
   screen->users = 1;
   list_inithead(&screen->link);
   snprintf(screen->name, sizeof(screen->name), "vgx (Gallium, %s)",
            host & VGX_HOST_AVX2 ? "AVX2" : "portable");
   if (!vgx_queues_init(&screen->queues, device) ||
       !vgx_heap_init(&screen->heap, device, &screen->queues)) {
      free_screen(screen);
      return NULL;
   }

   screen->base.destroy = vgx_screen_destroy;
   screen->base.get_name = vgx_get_name;
   screen->base.get_vendor = vgx_get_vendor;
   screen->base.get_device_vendor = vgx_get_vendor;
   screen->base.is_format_supported = vgx_is_format_supported;
   screen->base.context_create = vgx_context_create;
   vgx_formats_init();
   vgx_caps_init(screen);
   vgx_fence_screen_init(screen);
   vgx_program_screen_init(screen);
   vgx_resource_screen_init(screen);
   vgx_share_init(screen);
   return screen;
}

static struct vgx_screen *
find_or_create(int fd)
{
   struct vgx_device *device;

   /* Handles and device addresses belong to the open file, so it has one screen. */
   list_for_each_entry(struct vgx_screen, screen, &screens, link) {
      if (!os_same_file_description(fd, vgx_device_fd(screen->device))) {
         screen->users++;
         return screen;
      }
   }

   struct vgx_screen *screen = vgx_device_from_fd(fd, &device) ? NULL : create_screen(device);

   if (screen)
      list_add(&screen->link, &screens);
   return screen;
}

struct pipe_screen *
vgx_drm_screen_create(int fd, const struct pipe_screen_config *config)
{
   simple_mtx_lock(&screens_lock);
   struct vgx_screen *screen = find_or_create(fd);
   simple_mtx_unlock(&screens_lock);

   return screen ? &screen->base : NULL;
}

struct pipe_screen *
vgx_sw_screen_create(struct sw_winsys *winsys)
{
   struct vgx_device *device;
   struct vgx_screen *screen = vgx_device_new(NULL, &device) ? NULL : create_screen(device);

   if (!screen)
      return NULL;

   screen->winsys = winsys;
   vgx_present_init(screen);
   return &screen->base;
}
