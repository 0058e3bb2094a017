/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef VGX_COMPAT_H
#define VGX_COMPAT_H

#include <linux/mm.h>
#include <linux/mm_inline.h>
#include <linux/module.h>
#include <linux/version.h>

#include <drm/gpu_scheduler.h>

/*
 * The driver is written for the newest kernel. This gives older ones the same
 * interfaces, and Kbuild finds out which they lack.
 */

#if KERNEL_VERSION(6, 12, 0) > LINUX_VERSION_CODE
#error "vgx needs Linux 6.12 or later"
#endif

#if KERNEL_VERSION(6, 13, 0) > LINUX_VERSION_CODE
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns) MODULE_INFO(import_ns, ns)
#endif

#ifndef VGX_HAVE_VMA_IS_COW_MAPPING
static inline bool vma_is_cow_mapping(const struct vm_area_struct *vma)
{
	return is_cow_mapping(vma->vm_flags);
}
#endif

#ifndef VGX_HAVE_NUM_PAGES_CONTIGUOUS
static inline size_t num_pages_contiguous(struct page **pages, size_t count)
{
	size_t i = 1;

	while (i < count && pages[i] == nth_page(pages[0], i))
		i++;
	return i;
}
#endif

#ifndef VGX_HAVE_SCHED_INIT_ARGS
struct drm_sched_init_args {
	const struct drm_sched_backend_ops *ops;
	struct workqueue_struct *submit_wq;
	u32 num_rqs;
	u32 credit_limit;
	long timeout;
	const char *name;
	struct device *dev;
};

static inline int vgx_sched_init(struct drm_gpu_scheduler *sched,
				 const struct drm_sched_init_args *args)
{
	return drm_sched_init(sched, args->ops, args->submit_wq, args->num_rqs, args->credit_limit,
			      0, args->timeout, NULL, NULL, args->name, args->dev);
}

#define drm_sched_init vgx_sched_init
#endif

#ifndef VGX_HAVE_SCHED_CLIENT_ID
static inline int vgx_sched_job_init(struct drm_sched_job *job, struct drm_sched_entity *entity,
				     u32 credits, void *owner, u64 drm_client_id)
{
	return drm_sched_job_init(job, entity, credits, owner);
}

#define drm_sched_job_init vgx_sched_job_init
#endif

#endif
