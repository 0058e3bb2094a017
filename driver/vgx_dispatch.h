/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_DISPATCH_H
#define VGX_DISPATCH_H

#include "vgx_queue.h"

struct timer_list;

/* Callers hold the queue's lock, except that the timer takes it. */
void vgx_dispatch_add(struct vgx_device *vgx, struct vgx_job *job);
void vgx_dispatch_fill(struct vgx_device *vgx);
enum vgx_trouble vgx_dispatch_retire(struct vgx_device *vgx);
void vgx_dispatch_review(struct vgx_device *vgx);
void vgx_dispatch_tick(struct timer_list *timer);
void vgx_dispatch_fail_oldest(struct vgx_device *vgx, enum vgx_trouble trouble);
void vgx_dispatch_fail_all(struct vgx_device *vgx);
void vgx_dispatch_rewind(struct vgx_device *vgx);

#endif
