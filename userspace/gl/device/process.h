/* SPDX-License-Identifier: MIT */
/* Who keeps the process's device open, and what becomes of it in a child of fork(). */
#ifndef VGL_DEVICE_PROCESS_H
#define VGL_DEVICE_PROCESS_H

enum vgl_holder {
	VGL_HOLDER_DISPLAY,		/* is still one in a child */
	VGL_HOLDER_OBJECT,		/* a context or drawable, which may be lost there */
	VGL_HOLDER_KINDS
};

/* The first user opens the device, and the last closes it. -ENODEV: there is none. */
int vgl_device_get(enum vgl_holder user);
void vgl_device_put(enum vgl_holder user);

#endif
