// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The checks of ioctl arguments that depend on no state. */

#include <kunit/visibility.h>
#include <linux/mm.h>
#include <linux/overflow.h>
#include <linux/uaccess.h>

#include "vgx_args.h"
#include "vgx_limits.h"

int vgx_check_pool_create(const struct drm_vgx_pool_create *args)
{
	if (args->flags & ~DRM_VGX_POOL_READ_ONLY || !args->size || args->size > VGX_MAX_POOL_SIZE)
		return -EINVAL;

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_check_pool_create);

static bool vgx_is_page_span(u64 pointer, u64 size)
{
	unsigned long end;

	return size && IS_ALIGNED(pointer | size, PAGE_SIZE) &&
	       !check_add_overflow(pointer, size, &end);
}

int vgx_check_pool_lock(const struct drm_vgx_pool_lock *args)
{
	if (args->flags & ~DRM_VGX_POOL_READ_ONLY || args->size > VGX_MAX_POOL_SIZE ||
	    !vgx_is_page_span(args->pointer, args->size))
		return -EINVAL;

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_check_pool_lock);

/* @min_stride is the size that the element had when it was introduced. */
static int vgx_check_array(const struct drm_vgx_array *array, size_t min_stride, u32 max_count)
{
	unsigned long end;

	if (!array->count)
		return 0;
	if (array->stride < min_stride || array->stride > VGX_MAX_ARRAY_STRIDE)
		return -EINVAL;
	if (array->count > max_count)
		return -E2BIG;
	if (check_add_overflow(array->pointer, (u64)array->count * array->stride, &end))
		return -EFAULT;

	return 0;
}

int vgx_check_submit(const struct drm_vgx_submit *args)
{
	if (args->flags || args->pad || !IS_ALIGNED(args->stream | args->stream_size, 4) ||
	    args->stream > VGX_ADDRESS_END - args->stream_size)
		return -EINVAL;

	return vgx_check_array(&args->pools, offsetofend(struct drm_vgx_pool_ref, flags),
			       VGX_MAX_POOL_REFS) ?:
	       vgx_check_array(&args->ranges, offsetofend(struct drm_vgx_range, pad),
			       VGX_MAX_RANGES) ?:
	       vgx_check_array(&args->waits, offsetofend(struct drm_vgx_sync, point),
			       VGX_MAX_SYNCS) ?:
	       vgx_check_array(&args->signals, offsetofend(struct drm_vgx_sync, point),
			       VGX_MAX_SYNCS);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_check_submit);

/* Adds the range's size to @total, the bytes in the job's earlier ranges. */
int vgx_check_range(const struct drm_vgx_range *range, u64 *total)
{
	if (range->flags & ~DRM_VGX_ACCESS_WRITE || range->pad ||
	    !vgx_is_page_span(range->pointer, range->size))
		return -EINVAL;

	if (!IS_ALIGNED(range->address, PAGE_SIZE) || range->address < VGX_WINDOW_START ||
	    range->size > VGX_WINDOW_SIZE || range->address > VGX_ADDRESS_END - range->size)
		return -EINVAL;

	if (range->size > VGX_MAX_RANGE_BYTES - *total)
		return -E2BIG;

	*total += range->size;
	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(vgx_check_range);

/* Fails with -E2BIG if the caller's element is longer than ours and its tail is not zero. */
int vgx_array_read(const struct drm_vgx_array *array, u32 index, void *element, size_t size)
{
	return copy_struct_from_user(element, size,
				     u64_to_user_ptr(array->pointer + (u64)index * array->stride),
				     array->stride);
}
EXPORT_SYMBOL_IF_KUNIT(vgx_array_read);
