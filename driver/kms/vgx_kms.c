// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The display
 *
 * It has registers, an interrupt and page tables of its own, so nothing that
 * happens to the queue can hold it up, but for the fences that a flip waits for.
 *
 * Unbinding has two steps. vgx_kms_stop() comes first and waits for no commit:
 * the device stops reading, and from then on commits end at once. When the jobs
 * have been failed too, vgx_kms_release_planes() can take the last commit's
 * framebuffers off the planes.
 */

#include <linux/interrupt.h>
#include <linux/pci.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "vgx_drv.h"
#include "vgx_kms.h"
#include "vgx_output.h"

/* What clients are advised to use. Each change of shape makes them write all of it. */
#define VGX_CURSOR_SIZE		64

/* A commit needs a running CRTC for its event, so the planes come last. */
static void vgx_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs vgx_mode_config_helper_funcs = {
	.atomic_commit_tail = vgx_commit_tail,
};

static const struct drm_mode_config_funcs vgx_mode_config_funcs = {
	.fb_create = vgx_fb_create_hook,
	.mode_valid = vgx_mode_valid,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static void vgx_kms_resize_work(struct work_struct *work)
{
	struct vgx_output *output = container_of(work, struct vgx_output, resize_work);

	drm_kms_helper_connector_hotplug_event(&output->connector);
}

/* The window may have been resized while the work was disabled. */
static void vgx_kms_report_size(struct vgx_output *output)
{
	enable_work(&output->resize_work);
	schedule_work(&output->resize_work);
}

static irqreturn_t vgx_kms_irq(int irq, void *data)
{
	struct vgx_output *output = data;
	u32 status = vgx_output_read(output, VGX_DISPLAY_IRQ_STATUS);

	/* The causes of a message may have been served along with the one before. */
	if (!status || PCI_POSSIBLE_ERROR(status))
		return IRQ_HANDLED;

	vgx_output_write(output, VGX_DISPLAY_IRQ_STATUS, status);
	if (status & VGX_DISPLAY_IRQ_VBLANK)
		vgx_vblank_handle(output);
	if (status & VGX_DISPLAY_IRQ_RESIZE)
		schedule_work(&output->resize_work);
	if (status & VGX_DISPLAY_IRQ_FAULT)
		drm_err_ratelimited(output->crtc.dev,
				    "the display cannot read a plane: fault %u at 0x%08x%08x\n",
				    vgx_output_read(output, VGX_DISPLAY_FAULT_KIND),
				    vgx_output_read(output, VGX_DISPLAY_FAULT_ADDRESS_HI),
				    vgx_output_read(output, VGX_DISPLAY_FAULT_ADDRESS_LO));

	return IRQ_HANDLED;
}

static int vgx_kms_init_objects(struct drm_device *drm, struct vgx_output *output)
{
	struct drm_mode_config *config = &drm->mode_config;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	config->funcs = &vgx_mode_config_funcs;
	config->helper_private = &vgx_mode_config_helper_funcs;
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = VGX_DISPLAY_MAX_SIZE;
	config->max_height = VGX_DISPLAY_MAX_SIZE;
	config->cursor_width = VGX_CURSOR_SIZE;
	config->cursor_height = VGX_CURSOR_SIZE;
	config->preferred_depth = 24;
	config->async_page_flip = true;

	drm->max_vblank_count = U32_MAX;
	drm->vblank_disable_immediate = true;
	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	ret = vgx_planes_init(drm, output);
	if (ret)
		return ret;

	ret = vgx_crtc_init(drm, output);
	if (ret)
		return ret;

	ret = vgx_connector_init(drm, output);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);
	return 0;
}

/* The interrupt vectors must have been allocated. */
int vgx_kms_init(struct vgx_device *vgx)
{
	struct drm_device *drm = &vgx->drm;
	struct pci_dev *pdev = to_pci_dev(drm->dev);
	int irq = pci_irq_vector(pdev, VGX_DISPLAY_MSIX_VECTOR);
	struct vgx_output *output;
	int ret;

	if (!(vgx->features & VGX_FEATURE_DISPLAY)) {
		drm->driver_features &= ~VGX_KMS_FEATURES;
		return 0;
	}

	if (irq < 0 || pci_resource_len(pdev, VGX_BAR_DISPLAY) < VGX_DISPLAY_REGS_SIZE)
		return dev_err_probe(drm->dev, -ENODEV, "no BAR or MSI-X vector for the display\n");

	output = drmm_kzalloc(drm, sizeof(*output), GFP_KERNEL);
	if (!output)
		return -ENOMEM;

	spin_lock_init(&output->lock);
	INIT_WORK(&output->resize_work, vgx_kms_resize_work);
	disable_work(&output->resize_work);
	vgx_damage_init(output);
	output->regs = pcim_iomap_region(pdev, VGX_BAR_DISPLAY, KBUILD_MODNAME);
	if (IS_ERR(output->regs))
		return PTR_ERR(output->regs);

	vgx_output_write(output, VGX_DISPLAY_CONTROL, VGX_DISPLAY_CONTROL_RESET);
	vgx->output = output;

	ret = vgx_kms_init_objects(drm, output);
	if (ret)
		return ret;

	ret = devm_request_irq(drm->dev, irq, vgx_kms_irq, 0, "vgx-display", output);
	if (ret)
		return ret;

	vgx_output_write(output, VGX_DISPLAY_IRQ_ENABLE, VGX_DISPLAY_IRQ_ALWAYS);
	return 0;
}

/* The DRM device must have been registered. */
void vgx_kms_start(struct vgx_device *vgx)
{
	if (!vgx->output)
		return;

	drm_client_setup(&vgx->drm, NULL);
	vgx_kms_report_size(vgx->output);
}

/* It may be called again. */
void vgx_kms_stop(struct vgx_device *vgx)
{
	struct vgx_output *output = vgx->output;

	if (!output)
		return;

	scoped_guard(spinlock_irq, &output->lock) {
		if (!output->regs)
			return;

		writel(VGX_DISPLAY_CONTROL_RESET, output->regs + VGX_DISPLAY_CONTROL);
		readl(output->regs + VGX_DISPLAY_CONTROL);
		WRITE_ONCE(output->regs, NULL);
	}

	drm_crtc_vblank_off(&output->crtc);
	disable_work_sync(&output->resize_work);
}

void vgx_kms_release_planes(struct vgx_device *vgx)
{
	if (!vgx->output)
		return;

	flush_delayed_work(&vgx->output->damage_work);
	drm_atomic_helper_shutdown(&vgx->drm);
}

/* Pending flips may wait for jobs, so the queue must still run. */
int vgx_kms_suspend(struct vgx_device *vgx)
{
	struct vgx_output *output = vgx->output;
	int ret;

	if (!output)
		return 0;

	disable_work_sync(&output->resize_work);
	ret = drm_mode_config_helper_suspend(&vgx->drm);
	if (ret) {
		vgx_kms_report_size(output);
		return ret;
	}

	vgx_output_write(output, VGX_DISPLAY_CONTROL, VGX_DISPLAY_CONTROL_RESET);
	return 0;
}

int vgx_kms_resume(struct vgx_device *vgx)
{
	struct vgx_output *output = vgx->output;
	int ret;

	if (!output)
		return 0;

	vgx_output_write(output, VGX_DISPLAY_IRQ_ENABLE, VGX_DISPLAY_IRQ_ALWAYS);
	if (output->crc_enabled)
		vgx_output_write(output, VGX_DISPLAY_CONTROL, VGX_DISPLAY_CONTROL_CRC);
	ret = drm_mode_config_helper_resume(&vgx->drm);
	vgx_kms_report_size(output);
	return ret;
}
