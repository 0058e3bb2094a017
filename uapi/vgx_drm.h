/* SPDX-License-Identifier: MIT */
#ifndef VGX_DRM_H
#define VGX_DRM_H

#include "drm.h"

#if defined(__cplusplus)
extern "C" {
#endif

/**
 * DOC: Rules of the interface
 *
 * - A structure has the same layout for 32-bit and 64-bit callers. Its size is
 *   a multiple of 8, and pointers travel as __u64.
 * - Padding must be zero and unknown flags must be clear, or the call fails
 *   with EINVAL. An unknown handle is ENOENT.
 * - A field that is only returned is never read, so a structure can be reused.
 * - Ioctls, fields, flags and parameters are only ever appended, and zero in a
 *   new field asks for the old behaviour.
 * - An open file is one device address space. Every pool that it has a handle
 *   of is mapped there, and nothing of any other file is.
 * - Files get equal shares of the device's time, and a file's contexts get equal
 *   parts of its share. Only a context and fences put jobs in order.
 * - Closing a file, or exiting, lets the queued jobs run. If a signal kills a
 *   process that has the file, the jobs that it submitted are cancelled.
 * - Once the device is gone, every ioctl fails with ENODEV.
 */

#define DRM_VGX_GET_PARAM	0x00
#define DRM_VGX_POOL_CREATE	0x01
#define DRM_VGX_POOL_LOCK	0x02
#define DRM_VGX_POOL_INFO	0x03
#define DRM_VGX_POOL_WAIT	0x04
#define DRM_VGX_CTX_CREATE	0x05
#define DRM_VGX_CTX_DESTROY	0x06
#define DRM_VGX_CTX_QUERY	0x07
#define DRM_VGX_SUBMIT		0x08

#define DRM_IOCTL_VGX_GET_PARAM \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_VGX_GET_PARAM, struct drm_vgx_get_param)
#define DRM_IOCTL_VGX_POOL_CREATE \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_VGX_POOL_CREATE, struct drm_vgx_pool_create)
#define DRM_IOCTL_VGX_POOL_LOCK \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_VGX_POOL_LOCK, struct drm_vgx_pool_lock)
#define DRM_IOCTL_VGX_POOL_INFO \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_VGX_POOL_INFO, struct drm_vgx_pool_info)
#define DRM_IOCTL_VGX_POOL_WAIT \
	DRM_IOW(DRM_COMMAND_BASE + DRM_VGX_POOL_WAIT, struct drm_vgx_pool_wait)
#define DRM_IOCTL_VGX_CTX_CREATE \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_VGX_CTX_CREATE, struct drm_vgx_ctx_create)
#define DRM_IOCTL_VGX_CTX_DESTROY \
	DRM_IOW(DRM_COMMAND_BASE + DRM_VGX_CTX_DESTROY, struct drm_vgx_ctx_destroy)
#define DRM_IOCTL_VGX_CTX_QUERY \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_VGX_CTX_QUERY, struct drm_vgx_ctx_query)
#define DRM_IOCTL_VGX_SUBMIT \
	DRM_IOW(DRM_COMMAND_BASE + DRM_VGX_SUBMIT, struct drm_vgx_submit)

/**
 * enum drm_vgx_param - What DRM_IOCTL_VGX_GET_PARAM can tell
 * @DRM_VGX_PARAM_VERSION: The device's VGX_REG_VERSION.
 * @DRM_VGX_PARAM_FEATURES: The device's VGX_REG_FEATURES.
 * @DRM_VGX_PARAM_HOST_INFO: The device's VGX_REG_HOST_INFO.
 * @DRM_VGX_PARAM_MAX_POOL_SIZE: Bytes in the largest pool.
 * @DRM_VGX_PARAM_WINDOW_START: Start of the device addresses that are kept for
 *	struct drm_vgx_range.
 * @DRM_VGX_PARAM_WINDOW_SIZE: Their extent in bytes.
 * @DRM_VGX_PARAM_MAX_RANGES: Most ranges in one job.
 * @DRM_VGX_PARAM_MAX_RANGE_BYTES: Most bytes in the ranges of one job.
 * @DRM_VGX_PARAM_MAX_CONTEXTS: Most contexts in one file.
 * @DRM_VGX_PARAM_JOB_TIMEOUT_MS: How much device time a job may have.
 * @DRM_VGX_PARAM_MAX_POOL_REFS: Most pools that one job lists.
 * @DRM_VGX_PARAM_MAX_SYNCS: Most waits, and most signals, in one job.
 * @DRM_VGX_PARAM_MEMORY_LIMIT: Most bytes that the user who opened the file may
 *	hold in pools, ranges, page tables, contexts and queued jobs, over all vgx
 *	devices. An allocation that would pass it fails with ENOMEM. A job needs
 *	none of it, and ranges that do not fit may take a quarter of RAM more.
 * @DRM_VGX_PARAM_MEMORY_USED: How much of that limit the user has taken.
 */
enum drm_vgx_param {
	DRM_VGX_PARAM_VERSION,
	DRM_VGX_PARAM_FEATURES,
	DRM_VGX_PARAM_HOST_INFO,
	DRM_VGX_PARAM_MAX_POOL_SIZE,
	DRM_VGX_PARAM_WINDOW_START,
	DRM_VGX_PARAM_WINDOW_SIZE,
	DRM_VGX_PARAM_MAX_RANGES,
	DRM_VGX_PARAM_MAX_RANGE_BYTES,
	DRM_VGX_PARAM_MAX_CONTEXTS,
	DRM_VGX_PARAM_JOB_TIMEOUT_MS,
	DRM_VGX_PARAM_MAX_POOL_REFS,
	DRM_VGX_PARAM_MAX_SYNCS,
	DRM_VGX_PARAM_MEMORY_LIMIT,
	DRM_VGX_PARAM_MEMORY_USED,
};

/**
 * struct drm_vgx_get_param - Argument of DRM_IOCTL_VGX_GET_PARAM
 * @param: An enum drm_vgx_param.
 * @pad: Zero.
 * @value: Returned.
 */
struct drm_vgx_get_param {
	__u32 param;
	__u32 pad;
	__u64 value;
};

/* The device may not write to the pool. */
#define DRM_VGX_POOL_READ_ONLY		0x1
/* Only returned: the pool is the caller's own pages, or came from another driver. */
#define DRM_VGX_POOL_USER		0x2
#define DRM_VGX_POOL_IMPORTED		0x4

/**
 * struct drm_vgx_pool_create - Allocate a zeroed pool
 * @size: In bytes. Returned rounded up to whole pages.
 * @flags: DRM_VGX_POOL_READ_ONLY or zero.
 * @handle: Returned GEM handle.
 * @address: Returned device address.
 * @mmap_offset: Returned offset for mmap() of the DRM file.
 *
 * The pages are charged to the caller's memory cgroup.
 */
struct drm_vgx_pool_create {
	__u64 size;
	__u32 flags;
	__u32 handle;
	__u64 address;
	__u64 mmap_offset;
};

/**
 * struct drm_vgx_pool_lock - Make a pool of the caller's own pages
 * @pointer: Their start, page aligned.
 * @size: In bytes, whole pages.
 * @flags: DRM_VGX_POOL_READ_ONLY or zero.
 * @handle: Returned GEM handle. It can be neither mapped nor exported.
 * @address: Returned device address.
 *
 * The pages stay pinned, and charged to RLIMIT_MEMLOCK, while the pool lives.
 * Fails with ENOMEM past that limit and EFAULT where they cannot be pinned.
 */
struct drm_vgx_pool_lock {
	__u64 pointer;
	__u64 size;
	__u32 flags;
	__u32 handle;
	__u64 address;
};

/**
 * struct drm_vgx_pool_info - Describe a pool, such as one that PRIME imported
 * @handle: GEM handle.
 * @flags: Returned DRM_VGX_POOL_*.
 * @size: Returned size in bytes.
 * @address: Returned device address.
 * @mmap_offset: Returned offset for mmap(), or zero if there is none.
 */
struct drm_vgx_pool_info {
	__u32 handle;
	__u32 flags;
	__u64 size;
	__u64 address;
	__u64 mmap_offset;
};

/* The access is a write, so it follows earlier readers as well as writers. */
#define DRM_VGX_ACCESS_WRITE		0x1

/**
 * struct drm_vgx_pool_wait - Wait for a pool's implicit fences
 * @handle: GEM handle.
 * @flags: DRM_VGX_ACCESS_WRITE or zero.
 * @deadline_ns: On CLOCK_MONOTONIC. The call fails with ETIME then.
 */
struct drm_vgx_pool_wait {
	__u32 handle;
	__u32 flags;
	__s64 deadline_ns;
};

/**
 * struct drm_vgx_ctx_create - Make a context: a queue whose jobs run in order
 * @flags: Zero.
 * @id: Returned.
 */
struct drm_vgx_ctx_create {
	__u32 flags;
	__u32 id;
};

/**
 * struct drm_vgx_ctx_destroy - Destroy a context
 * @id: The context. Jobs that have not started may be cancelled.
 * @pad: Zero.
 */
struct drm_vgx_ctx_destroy {
	__u32 id;
	__u32 pad;
};

/**
 * enum drm_vgx_ctx_status - Whether a context was lost, and why
 * @DRM_VGX_CTX_OK: It works.
 * @DRM_VGX_CTX_FAULTED: One of its jobs faulted.
 * @DRM_VGX_CTX_TIMED_OUT: One of its jobs ran too long, or made no progress.
 * @DRM_VGX_CTX_DEVICE_LOST: The device failed under one of its jobs.
 *
 * The fence of the failed job signals with EIO, ETIMEDOUT or ENODEV. Those of
 * the context's later jobs signal with ECANCELED or ENODEV, though the first
 * few after a fault may have run. Further submissions fail with ECANCELED.
 */
enum drm_vgx_ctx_status {
	DRM_VGX_CTX_OK,
	DRM_VGX_CTX_FAULTED,
	DRM_VGX_CTX_TIMED_OUT,
	DRM_VGX_CTX_DEVICE_LOST,
};

/**
 * struct drm_vgx_ctx_query - Ask for a context's status and counters
 * @id: The context.
 * @status: Returned enum drm_vgx_ctx_status.
 * @fault_kind: Returned, as the next three are, from the faulted job's
 *	struct vgx_job_result.
 * @fault_header: See @fault_kind.
 * @fault_address: See @fault_kind.
 * @fault_packet: See @fault_kind.
 * @jobs: Returned count of finished jobs.
 * @busy_ns: Returned, as the rest are, as a sum over their results.
 * @vertices: See @busy_ns.
 * @simd_vertices: See @busy_ns.
 * @fetch_bytes: See @busy_ns.
 * @primitives: See @busy_ns.
 */
struct drm_vgx_ctx_query {
	__u32 id;
	__u32 status;
	__u32 fault_kind;
	__u32 fault_header;
	__u64 fault_address;
	__u64 fault_packet;
	__u64 jobs;
	__u64 busy_ns;
	__u64 vertices;
	__u64 simd_vertices;
	__u64 fetch_bytes;
	__u64 primitives;
};

/**
 * struct drm_vgx_pool_ref - A pool that a job holds and fences
 * @handle: GEM handle.
 * @flags: DRM_VGX_ACCESS_WRITE or zero.
 *
 * The job waits for the pool's implicit fences and adds its own, and the pool
 * stays mapped until the job ends. A job may also use pools that it does not
 * list, but it may fault if their handles are closed meanwhile.
 */
struct drm_vgx_pool_ref {
	__u32 handle;
	__u32 flags;
};

/**
 * struct drm_vgx_range - Ordinary memory that is mapped for one job
 * @pointer: Its start, page aligned.
 * @size: In bytes, whole pages.
 * @address: Where to map it: page aligned, inside the window, and clear of the
 *	ranges of the file's other jobs (EBUSY).
 * @flags: DRM_VGX_ACCESS_WRITE or zero.
 * @pad: Zero.
 *
 * As with direct I/O, the pages are pinned only during the call and are not
 * charged to RLIMIT_MEMLOCK. If they cannot be pinned the call fails with
 * EFAULT or ENOMEM and nothing is queued. Any job of the file can reach them,
 * so the pins also last until those that the device has by then have left it.
 */
struct drm_vgx_range {
	__u64 pointer;
	__u64 size;
	__u64 address;
	__u32 flags;
	__u32 pad;
};

/**
 * struct drm_vgx_sync - A syncobj to wait for or to signal
 * @handle: The syncobj.
 * @flags: Zero.
 * @point: A timeline point, or zero for a binary syncobj.
 */
struct drm_vgx_sync {
	__u32 handle;
	__u32 flags;
	__u64 point;
};

/**
 * struct drm_vgx_array - A counted array in the caller's memory
 * @pointer: Its first element.
 * @count: How many there are. Too many is E2BIG. With none, the other fields
 *	are ignored.
 * @stride: The size of one, so that elements can grow. Bytes that the driver
 *	does not know must be zero (E2BIG).
 */
struct drm_vgx_array {
	__u64 pointer;
	__u32 count;
	__u32 stride;
};

/**
 * struct drm_vgx_submit - Queue a job
 * @ctx_id: The context.
 * @flags: Zero.
 * @stream: Device address of the packets, a multiple of 4.
 * @stream_size: In bytes, a multiple of 4. An empty job only orders fences.
 * @pad: Zero.
 * @pools: Of struct drm_vgx_pool_ref.
 * @ranges: Of struct drm_vgx_range. With any, the call returns only when the
 *	job has ended. It never fails with EINTR after queueing the job.
 * @waits: Of struct drm_vgx_sync. Each must already have a fence.
 * @signals: Of struct drm_vgx_sync.
 *
 * The call waits while the context has 64 unfinished jobs, or fewer very large
 * ones if the user's memory is used up. It succeeds once the job is queued: how
 * the job ended is told by its fence and by the context. A call that fails has
 * queued nothing, and leaves the context as it was.
 */
struct drm_vgx_submit {
	__u32 ctx_id;
	__u32 flags;
	__u64 stream;
	__u32 stream_size;
	__u32 pad;
	struct drm_vgx_array pools;
	struct drm_vgx_array ranges;
	struct drm_vgx_array waits;
	struct drm_vgx_array signals;
};

#if defined(__cplusplus)
}
#endif

#endif
