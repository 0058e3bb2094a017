/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_RING_H
#define VGX_RING_H

#include <linux/types.h>

#include "vgx_regs.h"

#define VGX_RING_ENTRIES	16

struct vgx_job;

/**
 * struct vgx_ring - The submission ring, as the CPU sees it
 * @entries: The memory that the device shares.
 * @jobs: The job in each slot.
 * @head: Entries written, modulo 2^32.
 * @tail: Entries taken back, modulo 2^32. The device's tail may be ahead.
 */
struct vgx_ring {
	struct vgx_ring_entry *entries;
	struct vgx_job *jobs[VGX_RING_ENTRIES];
	u32 head;
	u32 tail;
};

static inline u32 vgx_ring_count(const struct vgx_ring *ring)
{
	return ring->head - ring->tail;
}

/* Of a ring that is not empty, as the next is. */
static inline struct vgx_job *vgx_ring_oldest_job(const struct vgx_ring *ring)
{
	return ring->jobs[ring->tail % VGX_RING_ENTRIES];
}

static inline struct vgx_ring_entry *vgx_ring_oldest_entry(const struct vgx_ring *ring)
{
	return &ring->entries[ring->tail % VGX_RING_ENTRIES];
}

int vgx_ring_push(struct vgx_ring *ring, struct vgx_job *job,
		  const struct vgx_job_request *request);
struct vgx_job *vgx_ring_pop(struct vgx_ring *ring);
int vgx_ring_finished(const struct vgx_ring *ring, u32 device_tail);
unsigned int vgx_ring_rewind(struct vgx_ring *ring, struct vgx_job *jobs[VGX_RING_ENTRIES]);

#endif
