/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_WATCHDOG_H
#define VGX_WATCHDOG_H

struct vgx_device;
struct work_struct;

unsigned int vgx_watchdog_timeout_ms(void);
void vgx_watchdog_start(struct vgx_device *vgx);
void vgx_watchdog_kick(struct vgx_device *vgx);
int vgx_watchdog_end_hang(struct vgx_device *vgx);
void vgx_watchdog_work(struct work_struct *work);

#endif
