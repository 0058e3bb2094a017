// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The ring's arithmetic. The queue supplies the lock and talks to the device. */

#include <kunit/visibility.h>
#include <linux/build_bug.h>
#include <linux/errno.h>
#include <linux/export.h>

#include "vgx_ring.h"

static_assert(sizeof(struct vgx_ring_entry) == 128);
static_assert(VGX_RING_ENTRIES >= VGX_RING_MIN_ENTRIES && VGX_RING_ENTRIES <= VGX_RING_MAX_ENTRIES);
static_assert(!(offsetof(struct vgx_ring_memory, saves) % VGX_SAVE_SIZE));
/* Otherwise the slots would jump when the counters wrap. */
static_assert(!(VGX_RING_ENTRIES & (VGX_RING_ENTRIES - 1)));

int vgx_ring_push(struct vgx_ring *ring, struct vgx_job *job,
		  const struct vgx_job_request *request)
{
	u32 slot = ring->head % VGX_RING_ENTRIES;

	if (vgx_ring_count(ring) == VGX_RING_ENTRIES)
		return -ENOSPC;

	ring->memory->entries[slot].request = *request;
	ring->jobs[slot] = job;
	ring->head++;
	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_ring_push);

/* Returns NULL if the ring is empty. */
struct vgx_job *vgx_ring_pop(struct vgx_ring *ring)
{
	return vgx_ring_count(ring) ? ring->jobs[ring->tail++ % VGX_RING_ENTRIES] : NULL;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_ring_pop);

/* Takes the newest entry back. Returns NULL if the ring is empty. */
struct vgx_job *vgx_ring_withdraw(struct vgx_ring *ring)
{
	return vgx_ring_count(ring) ? vgx_ring_job(ring, --ring->head) : NULL;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_ring_withdraw);

/* How many entries the device has finished, or -EIO if no device could say so. */
int vgx_ring_finished(const struct vgx_ring *ring, u32 device_tail)
{
	u32 finished = device_tail - ring->tail;

	return finished <= vgx_ring_count(ring) ? finished : -EIO;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_ring_finished);
