// SPDX-License-Identifier: MIT
/*
 * Device addresses for lent memory. The window belongs to the open file, so a
 * stream takes one slot of it from its first loan until its job has run.
 */
#include <stdlib.h>

#include "private.h"

static int take_slot(struct vgx_device *device, unsigned int *slot)
{
	uint64_t free_slots = device->free_slots, seats = device->ledger.seats;

	do {
		/* Children that share the file start from slots of their own. */
		uint64_t preferred = free_slots & ~(seats - 1);

		if (!free_slots)
			return -EBUSY;
		*slot = (unsigned int)__builtin_ctzll(preferred ? preferred : free_slots);
	} while (!atomic_compare_exchange_weak(&device->free_slots, &free_slots,
					       free_slots & ~(UINT64_C(1) << *slot)));
	return 0;
}

/* Pinning is the cost of a loan, so pages that the job already has are not lent twice. */
static const struct drm_vgx_range *find_range(const struct vgx_loans *loans,
					      const struct vgx_page_span *span, uint32_t access)
{
	for (uint32_t i = 0; i < loans->count; i++) {
		const struct drm_vgx_range *range = &loans->ranges[i];

		if (span->start >= range->pointer && span->size <= range->size &&
		    span->start - range->pointer <= range->size - span->size &&
		    !(access & ~range->flags))
			return range;
	}
	return NULL;
}

static int add_range(struct vgx_device *device, struct vgx_loans *loans,
		     const struct vgx_page_span *span, uint32_t access)
{
	if (loans->count >= device->max_ranges || span->size > device->slot_size - loans->bytes)
		return -E2BIG;
	if (!loans->ranges) {
		loans->ranges = calloc((size_t)device->max_ranges, sizeof(*loans->ranges));
		if (!loans->ranges)
			return -ENOMEM;
	}
	if (!loans->count && take_slot(device, &loans->slot))
		return -EBUSY;

	loans->ranges[loans->count++] = (struct drm_vgx_range) {
		.pointer = span->start,
		.size = span->size,
		.address = device->window_start + loans->slot * device->slot_size + loans->bytes,
		.flags = access,
	};
	loans->bytes += span->size;
	return 0;
}

int vgx_loans_add(struct vgx_device *device, struct vgx_loans *loans, const void *memory,
		  size_t size, uint32_t access, uint64_t *address)
{
	const struct drm_vgx_range *range;
	struct vgx_page_span span;
	int ret;

	if (access & ~DRM_VGX_ACCESS_WRITE)
		return -EINVAL;
	ret = vgx_page_span(device, memory, size, &span);
	if (ret)
		return ret;

	range = find_range(loans, &span, access);
	if (!range) {
		ret = add_range(device, loans, &span, access);
		if (ret)
			return ret;
		range = &loans->ranges[loans->count - 1];
	}
	*address = range->address + ((uintptr_t)memory - range->pointer);
	return 0;
}

void vgx_loans_drop(struct vgx_device *device, struct vgx_loans *loans)
{
	if (loans->count)
		atomic_fetch_or(&device->free_slots, UINT64_C(1) << loans->slot);
	loans->count = 0;
	loans->bytes = 0;
}
