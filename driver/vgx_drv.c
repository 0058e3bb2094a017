// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Binding and unbinding
 *
 * The PCI function may go while clients run. Unbinding fails new ioctls, resets
 * the device, fails every job and revokes every DMA mapping. It waits for no
 * client: the DRM device, the queue and all memory stay until the last of
 * them lets go.
 */

#include <linux/module.h>
#include <linux/nospec.h>
#include <linux/pci.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem.h>
#include <drm/drm_ioctl.h>

#include "kms/vgx_kms.h"
#include "vgx_account.h"
#include "vgx_client.h"
#include "vgx_compat.h"
#include "vgx_ctx.h"
#include "vgx_drv.h"
#include "vgx_hw.h"
#include "vgx_ioctl.h"
#include "vgx_job.h"
#include "vgx_limits.h"
#include "vgx_pool.h"
#include "vgx_watchdog.h"

struct workqueue_struct *vgx_cleanup_wq;

/* Not cached, because migration may change it. */
static int vgx_get_host_info(struct vgx_device *vgx, __u64 *value)
{
	int idx;

	if (!drm_dev_enter(&vgx->drm, &idx))
		return -ENODEV;

	*value = vgx_read(vgx, VGX_REG_HOST_INFO);
	drm_dev_exit(idx);
	return 0;
}

static int vgx_ioctl_get_param(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct vgx_client *client = file->driver_priv;
	struct vgx_device *vgx = to_vgx(drm);
	struct drm_vgx_get_param *args = data;
	const u64 values[] = {
		[DRM_VGX_PARAM_VERSION] = vgx->version,
		[DRM_VGX_PARAM_FEATURES] = vgx->features,
		[DRM_VGX_PARAM_MAX_POOL_SIZE] = VGX_MAX_POOL_SIZE,
		[DRM_VGX_PARAM_WINDOW_START] = VGX_WINDOW_START,
		[DRM_VGX_PARAM_WINDOW_SIZE] = VGX_WINDOW_SIZE,
		[DRM_VGX_PARAM_MAX_RANGES] = VGX_MAX_RANGES,
		[DRM_VGX_PARAM_MAX_RANGE_BYTES] = VGX_MAX_RANGE_BYTES,
		[DRM_VGX_PARAM_MAX_CONTEXTS] = VGX_MAX_CONTEXTS,
		[DRM_VGX_PARAM_JOB_TIMEOUT_MS] = vgx_watchdog_limit(vgx).ms,
		[DRM_VGX_PARAM_MAX_POOL_REFS] = VGX_MAX_POOL_REFS,
		[DRM_VGX_PARAM_MAX_SYNCS] = VGX_MAX_SYNCS,
		[DRM_VGX_PARAM_MEMORY_LIMIT] = vgx_account_limit(),
		[DRM_VGX_PARAM_MEMORY_USED] = vgx_account_used(client->account),
	};

	if (args->pad || args->param >= ARRAY_SIZE(values))
		return -EINVAL;

	if (args->param == DRM_VGX_PARAM_HOST_INFO)
		return vgx_get_host_info(vgx, &args->value);

	args->value = values[array_index_nospec(args->param, ARRAY_SIZE(values))];
	return 0;
}

static const struct drm_ioctl_desc vgx_ioctls[] = {
	DRM_IOCTL_DEF_DRV(VGX_GET_PARAM, vgx_ioctl_get_param, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(VGX_POOL_CREATE, vgx_ioctl_pool_create, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(VGX_POOL_LOCK, vgx_ioctl_pool_lock, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(VGX_POOL_INFO, vgx_ioctl_pool_info, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(VGX_POOL_WAIT, vgx_ioctl_pool_wait, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(VGX_CTX_CREATE, vgx_ioctl_ctx_create, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(VGX_CTX_DESTROY, vgx_ioctl_ctx_destroy, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(VGX_CTX_QUERY, vgx_ioctl_ctx_query, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(VGX_SUBMIT, vgx_ioctl_submit, DRM_RENDER_ALLOW),
};

static const struct file_operations vgx_fops = {
	.owner = THIS_MODULE,
	.open = vgx_client_file_open,
	.flush = vgx_client_file_flush,
	.release = vgx_client_file_release,
	.unlocked_ioctl = vgx_ioctl,
	.compat_ioctl = vgx_compat_ioctl,
	.poll = drm_poll,
	.read = drm_read,
	.llseek = noop_llseek,
	.mmap = drm_gem_mmap,
	.show_fdinfo = drm_show_fdinfo,
	.fop_flags = FOP_UNSIGNED_OFFSET,
};

static const struct drm_driver vgx_driver = {
	.driver_features = DRIVER_GEM | DRIVER_RENDER | DRIVER_SYNCOBJ | DRIVER_SYNCOBJ_TIMELINE |
			   VGX_KMS_FEATURES,
	.open = vgx_client_open,
	.postclose = vgx_client_postclose,
	.show_fdinfo = vgx_client_show_fdinfo,
	.gem_create_object = vgx_pool_shmem_create_object,
	.gem_prime_import = vgx_pool_import,
	.ioctls = vgx_ioctls,
	.num_ioctls = ARRAY_SIZE(vgx_ioctls),
	.fops = &vgx_fops,
	.name = "vgx",
	.desc = "Virtual geometry accelerator",
	.major = 1,
	.minor = 0,
	VGX_KMS_DRIVER_OPS
};

static int vgx_irq_init(struct vgx_device *vgx, struct pci_dev *pdev)
{
	int ret;

	ret = pci_alloc_irq_vectors(pdev, 1, VGX_DISPLAY_MSIX_VECTOR + 1, PCI_IRQ_MSIX);
	if (ret < 0)
		return dev_err_probe(&pdev->dev, ret, "no MSI-X vector\n");

	return devm_request_irq(&pdev->dev, pci_irq_vector(pdev, 0), vgx_queue_irq, 0,
				KBUILD_MODNAME, vgx);
}

static void vgx_shutdown(struct pci_dev *pdev)
{
	struct vgx_device *vgx = pci_get_drvdata(pdev);

	vgx_kms_stop(vgx);
	disable_delayed_work_sync(&vgx->queue.watchdog);
	vgx_queue_stop(vgx);
	vgx_queue_kill(vgx);
	vgx_coredump_flush(vgx);
}

static int vgx_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct vgx_device *vgx;
	int ret;

	vgx = devm_drm_dev_alloc(&pdev->dev, &vgx_driver, struct vgx_device, drm);
	if (IS_ERR(vgx))
		return PTR_ERR(vgx);

	pci_set_drvdata(pdev, vgx);
	vgx_dma_set_init(&vgx->dma, &pdev->dev);
	xa_init_flags(&vgx->pools, XA_FLAGS_ALLOC1);

	ret = vgx_hw_init(vgx);
	if (ret)
		return ret;

	ret = vgx_coredump_init(vgx);
	if (ret)
		return ret;

	ret = vgx_queue_init(vgx);
	if (ret)
		return ret;

	ret = vgx_irq_init(vgx, pdev);
	if (ret)
		return ret;

	ret = vgx_kms_init(vgx);
	if (ret)
		return ret;

	vgx_debugfs_init(vgx);
	vgx_queue_start(vgx);

	ret = drm_dev_register(&vgx->drm, 0);
	if (ret)
		vgx_shutdown(pdev);
	else
		vgx_kms_start(vgx);
	return ret;
}

static void vgx_remove(struct pci_dev *pdev)
{
	struct vgx_device *vgx = pci_get_drvdata(pdev);

	vgx_kms_stop(vgx);
	drm_dev_unplug(&vgx->drm);
	vgx_shutdown(pdev);
	vgx_kms_release_planes(vgx);
	vgx_dma_set_revoke(&vgx->dma);
}

static int vgx_suspend(struct device *dev)
{
	struct vgx_device *vgx = dev_get_drvdata(dev);
	int ret = vgx_kms_suspend(vgx);

	if (!ret)
		vgx_queue_suspend(vgx);
	return ret;
}

static int vgx_resume(struct device *dev)
{
	struct vgx_device *vgx = dev_get_drvdata(dev);

	vgx_queue_resume(vgx);
	return vgx_kms_resume(vgx);
}

static DEFINE_SIMPLE_DEV_PM_OPS(vgx_pm_ops, vgx_suspend, vgx_resume);

static const struct pci_device_id vgx_pci_ids[] = {
	{ PCI_DEVICE(VGX_PCI_VENDOR_ID, VGX_PCI_DEVICE_ID) },
	{ }
};
MODULE_DEVICE_TABLE(pci, vgx_pci_ids);

static struct pci_driver vgx_pci_driver = {
	.name = KBUILD_MODNAME,
	.id_table = vgx_pci_ids,
	.probe = vgx_probe,
	.remove = vgx_remove,
	.shutdown = vgx_shutdown,
	.driver.pm = pm_sleep_ptr(&vgx_pm_ops),
};

static int __init vgx_init(void)
{
	int ret;

	vgx_cleanup_wq = alloc_workqueue("vgx-cleanup", WQ_UNBOUND, 0);
	if (!vgx_cleanup_wq)
		return -ENOMEM;

	ret = pci_register_driver(&vgx_pci_driver);
	if (ret)
		destroy_workqueue(vgx_cleanup_wq);
	return ret;
}
module_init(vgx_init);

static void __exit vgx_exit(void)
{
	pci_unregister_driver(&vgx_pci_driver);
	/* For vgx_fence_release(). */
	synchronize_rcu();
	destroy_workqueue(vgx_cleanup_wq);
}
module_exit(vgx_exit);

MODULE_DESCRIPTION("DRM driver for the vgx virtual geometry accelerator");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_IMPORT_NS("DMA_BUF");
