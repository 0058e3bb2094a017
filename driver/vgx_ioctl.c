// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Making and closing handles
 *
 * Before Linux 6.12.39 and 6.15.7, DRM lets another thread close a handle that
 * it is still making. The driver then hears of the close before the open, and
 * if the open fails, DRM drops the handle's reference twice. So one lock keeps
 * those ioctls apart. It is taken on every kernel, which keeps it tested.
 *
 * The ioctls that make a pool take it in vgx_pool_publish(), after the slow part.
 */

#include <drm/drm_file.h>
#include <drm/drm_ioctl.h>

#include "vgx_client.h"
#include "vgx_ioctl.h"

/* DRM goes by the number alone, whatever size and direction the caller gives. */
static bool vgx_ioctl_changes_handles(unsigned int cmd)
{
	switch (DRM_IOCTL_NR(cmd)) {
	case DRM_IOCTL_NR(DRM_IOCTL_GEM_CLOSE):
	case DRM_IOCTL_NR(DRM_IOCTL_GEM_OPEN):
	case DRM_IOCTL_NR(DRM_IOCTL_PRIME_FD_TO_HANDLE):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_GETFB):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_GETFB2):
	case DRM_IOCTL_NR(DRM_IOCTL_MODE_DESTROY_DUMB):
		return true;
	default:
		return false;
	}
}

static long vgx_ioctl_through(long (*ioctl)(struct file *, unsigned int, unsigned long),
			      struct file *filp, unsigned int cmd, unsigned long arg)
{
	struct drm_file *file = filp->private_data;
	struct vgx_client *client = file->driver_priv;

	if (!vgx_ioctl_changes_handles(cmd))
		return ioctl(filp, cmd, arg);

	guard(mutex)(&client->handle_lock);
	return ioctl(filp, cmd, arg);
}

long vgx_ioctl(struct file *filp, unsigned int cmd, unsigned long arg)
{
	return vgx_ioctl_through(drm_ioctl, filp, cmd, arg);
}

#ifdef CONFIG_COMPAT
long vgx_compat_ioctl(struct file *filp, unsigned int cmd, unsigned long arg)
{
	return vgx_ioctl_through(drm_compat_ioctl, filp, cmd, arg);
}
#endif
