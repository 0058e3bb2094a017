/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_IOCTL_H
#define VGX_IOCTL_H

struct file;

long vgx_ioctl(struct file *filp, unsigned int cmd, unsigned long arg);

#ifdef CONFIG_COMPAT
long vgx_compat_ioctl(struct file *filp, unsigned int cmd, unsigned long arg);
#else
#define vgx_compat_ioctl NULL
#endif

#endif
