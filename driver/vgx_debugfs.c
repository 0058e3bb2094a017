// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Files for looking inside and for injecting faults. See Documentation/driver.rst. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_debugfs.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "vgx_client.h"
#include "vgx_hw.h"
#include "vgx_mapping.h"
#include "vgx_pool.h"
#include "vgx_watchdog.h"

static struct vgx_device *vgx_from_seq(struct seq_file *m)
{
	struct drm_debugfs_entry *entry = m->private;

	return to_vgx(entry->dev);
}

static int vgx_counters_show(struct seq_file *m, void *data)
{
	struct vgx_queue *queue = &vgx_from_seq(m)->queue;
	struct vgx_totals totals;
	struct vgx_events events;
	u32 pending, waiting;

	spin_lock_irq(&queue->lock);
	totals = queue->totals;
	events = queue->events;
	pending = vgx_ring_count(&queue->ring);
	waiting = queue->turns.waiting;
	spin_unlock_irq(&queue->lock);

	seq_printf(m, "pending: %u\n", pending);
	seq_printf(m, "waiting: %u\n", waiting);
	seq_printf(m, "jobs: %llu\n", totals.jobs);
	seq_printf(m, "busy_ns: %llu\n", totals.busy_ns);
	seq_printf(m, "vertices: %llu\n", totals.vertices);
	seq_printf(m, "simd_vertices: %llu\n", totals.simd_vertices);
	seq_printf(m, "fetch_bytes: %llu\n", totals.fetch_bytes);
	seq_printf(m, "primitives: %llu\n", totals.primitives);
	seq_printf(m, "interrupts: %llu\n", events.interrupts);
	seq_printf(m, "polled: %llu\n", events.polled);
	seq_printf(m, "yields: %llu\n", events.yields);
	seq_printf(m, "faults: %llu\n", events.faults);
	seq_printf(m, "timeouts: %llu\n", events.timeouts);
	seq_printf(m, "resets: %llu\n", events.resets);
	return 0;
}

static int vgx_registers_show(struct seq_file *m, void *data)
{
	struct vgx_device *vgx = vgx_from_seq(m);
	int i, idx;

	if (!drm_dev_enter(&vgx->drm, &idx))
		return -ENODEV;

	for (i = 0; i < VGX_DUMPED_REGS; i++)
		seq_printf(m, "%s: 0x%08x\n", vgx_dumped_regs[i].name,
			   vgx_read(vgx, vgx_dumped_regs[i].offset));

	drm_dev_exit(idx);
	return 0;
}

static const char *vgx_pool_kind(const struct vgx_pool *pool)
{
	if (pool->flags & DRM_VGX_POOL_USER)
		return "user";
	return pool->flags & DRM_VGX_POOL_IMPORTED ? "imported" : "shmem";
}

static int vgx_pools_show(struct seq_file *m, void *data)
{
	struct vgx_device *vgx = vgx_from_seq(m);
	struct vgx_pool *pool;
	unsigned long id;

	xa_lock(&vgx->pools);
	xa_for_each(&vgx->pools, id, pool)
		seq_printf(m, "pool=%lu kind=%s size=%zu access=%s uid=%u\n", id,
			   vgx_pool_kind(pool), vgx_pool_obj(pool)->size,
			   pool->flags & DRM_VGX_POOL_READ_ONLY ? "r" : "rw",
			   from_kuid_munged(seq_user_ns(m), pool->account->uid));
	xa_unlock(&vgx->pools);

	return 0;
}

static int vgx_mappings_show(struct seq_file *m, void *data)
{
	struct drm_device *drm = &vgx_from_seq(m)->drm;
	struct drm_file *file;

	guard(mutex)(&drm->filelist_mutex);

	list_for_each_entry(file, &drm->filelist, lhead) {
		struct vgx_client *client = file->driver_priv;
		struct drm_mm_node *node;

		guard(mutex)(&client->vm->lock);

		drm_mm_for_each_node(node, &client->vm->mm) {
			struct vgx_mapping *mapping;

			mapping = container_of(node, struct vgx_mapping, extent.node);
			seq_printf(m, "client=%llu pool=%u address=0x%llx size=%llu access=%s\n",
				   client->id, mapping->pool ? mapping->pool->id : 0, node->start,
				   mapping->extent.size, mapping->extent.writable ? "rw" : "r");
		}
	}

	return 0;
}

static const struct drm_debugfs_info vgx_debugfs_files[] = {
	{ "counters", vgx_counters_show },
	{ "mappings", vgx_mappings_show },
	{ "pools", vgx_pools_show },
	{ "registers", vgx_registers_show },
};

static int vgx_end_hang_set(void *data, u64 value)
{
	return vgx_watchdog_end_hang(data);
}
DEFINE_DEBUGFS_ATTRIBUTE(vgx_end_hang_fops, NULL, vgx_end_hang_set, "%llu\n");

void vgx_debugfs_init(struct vgx_device *vgx)
{
	struct dentry *root = vgx->drm.debugfs_root;

	drm_debugfs_add_files(&vgx->drm, vgx_debugfs_files, ARRAY_SIZE(vgx_debugfs_files));

	debugfs_create_atomic_t("inject_hang", 0600, root, &vgx->inject.hang);
	debugfs_create_atomic_t("inject_fault", 0600, root, &vgx->inject.fault);
	debugfs_create_atomic_t("inject_lost_irq", 0600, root, &vgx->inject.lost_irq);
	debugfs_create_bool("inject_no_yield", 0600, root, &vgx->inject.no_yield);
	debugfs_create_file_unsafe("end_hang", 0200, root, vgx, &vgx_end_hang_fops);
}
