/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_RING_H
#define VGX_RING_H

#include <linux/types.h>
#include <asm/byteorder.h>

#include "vgx_regs.h"

#define VGX_RING_ENTRIES	16

struct vgx_job;

/**
 * struct vgx_save - Where a job has got to
 * @bytes: The device's own.
 */
struct vgx_save {
	u8 bytes[VGX_SAVE_SIZE];
};

/**
 * struct vgx_ring_memory - What the device shares
 * @entries: The slots.
 * @saves: A save area for each.
 */
struct vgx_ring_memory {
	struct vgx_ring_entry entries[VGX_RING_ENTRIES];
	struct vgx_save saves[VGX_RING_ENTRIES];
};

/**
 * struct vgx_ring - The submission ring, as the CPU sees it
 * @memory: The part that the device shares.
 * @jobs: The job in each slot.
 * @head: Entries written, modulo 2^32.
 * @tail: Entries taken back, modulo 2^32. The device's tail may be ahead.
 */
struct vgx_ring {
	struct vgx_ring_memory *memory;
	struct vgx_job *jobs[VGX_RING_ENTRIES];
	u32 head;
	u32 tail;
};

static inline u32 vgx_ring_count(const struct vgx_ring *ring)
{
	return ring->head - ring->tail;
}

static inline struct vgx_job *vgx_ring_job(const struct vgx_ring *ring, u32 entry)
{
	return ring->jobs[entry % VGX_RING_ENTRIES];
}

static inline struct vgx_save *vgx_ring_save(const struct vgx_ring *ring, u32 entry)
{
	return &ring->memory->saves[entry % VGX_RING_ENTRIES];
}

/* Where the save area of the next entry lies in the ring's memory. */
static inline size_t vgx_ring_save_offset(const struct vgx_ring *ring)
{
	return (void *)vgx_ring_save(ring, ring->head) - (void *)ring->memory;
}

/* Of a ring that is not empty, as the next is. */
static inline struct vgx_job *vgx_ring_oldest_job(const struct vgx_ring *ring)
{
	return vgx_ring_job(ring, ring->tail);
}

static inline struct vgx_ring_entry *vgx_ring_oldest_entry(const struct vgx_ring *ring)
{
	return &ring->memory->entries[ring->tail % VGX_RING_ENTRIES];
}

static inline bool vgx_result_yielded(const struct vgx_job_result *result)
{
	return le32_to_cpu(result->fault_kind) == VGX_RESULT_YIELDED;
}

int vgx_ring_push(struct vgx_ring *ring, struct vgx_job *job,
		  const struct vgx_job_request *request);
struct vgx_job *vgx_ring_pop(struct vgx_ring *ring);
struct vgx_job *vgx_ring_withdraw(struct vgx_ring *ring);
int vgx_ring_finished(const struct vgx_ring *ring, u32 device_tail);

#endif
