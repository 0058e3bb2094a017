// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finding, resetting and starting the PCI function. */

#include <linux/dma-mapping.h>
#include <linux/iopoll.h>
#include <linux/pci.h>

#include <drm/drm_print.h>

#include "vgx_hw.h"

/* The device needs 100 ms of a host CPU, which a loaded host may be slow to give. */
#define VGX_RESET_TIMEOUT_US	(20 * USEC_PER_SEC)
#define VGX_RESET_POLL_US	1000

#define VGX_REG(reg) { .name = #reg, .offset = VGX_REG_##reg }

const struct vgx_reg vgx_dumped_regs[VGX_DUMPED_REGS] = {
	VGX_REG(ID), VGX_REG(VERSION), VGX_REG(FEATURES), VGX_REG(HOST_INFO),
	VGX_REG(CONTROL), VGX_REG(STATUS), VGX_REG(IRQ_STATUS), VGX_REG(IRQ_ENABLE),
	VGX_REG(RING_BASE_LO), VGX_REG(RING_BASE_HI), VGX_REG(RING_ENTRIES),
	VGX_REG(RING_HEAD), VGX_REG(RING_TAIL), VGX_REG(SEQNO_LO), VGX_REG(SEQNO_HI),
	VGX_REG(HALT_KIND), VGX_REG(HALT_ADDRESS_LO), VGX_REG(HALT_ADDRESS_HI),
};

/* Whether it fails or not, no job can reach memory afterwards. */
int vgx_hw_reset(struct vgx_device *vgx)
{
	struct pci_dev *pdev = to_pci_dev(vgx->drm.dev);
	u32 status;
	int ret;

	vgx_write(vgx, VGX_REG_CONTROL, VGX_CONTROL_RESET);
	ret = readl_poll_timeout(vgx->regs + VGX_REG_STATUS, status,
				 !(status & VGX_STATUS_BUSY) || PCI_POSSIBLE_ERROR(status),
				 VGX_RESET_POLL_US, VGX_RESET_TIMEOUT_US);
	if (ret)
		drm_err(&vgx->drm, "the device does not come out of reset\n");
	else if (vgx_read(vgx, VGX_REG_ID) != VGX_ID)
		ret = -ENODEV;

	/* The display goes on reading, and interrupting, through a reset. */
	if (ret || !(vgx->features & VGX_FEATURE_DISPLAY))
		pci_clear_master(pdev);
	return ret;
}

void vgx_hw_start(struct vgx_device *vgx)
{
	pci_set_master(to_pci_dev(vgx->drm.dev));

	vgx_write(vgx, VGX_REG_RING_BASE_LO, lower_32_bits(vgx->queue.ring_bus));
	vgx_write(vgx, VGX_REG_RING_BASE_HI, upper_32_bits(vgx->queue.ring_bus));
	vgx_write(vgx, VGX_REG_RING_ENTRIES, VGX_RING_ENTRIES);
	vgx_write(vgx, VGX_REG_IRQ_ENABLE, VGX_IRQ_ALL);
	vgx_write(vgx, VGX_REG_CONTROL, VGX_CONTROL_ENABLE);
}

/* Leaves the device reset. */
int vgx_hw_init(struct vgx_device *vgx)
{
	struct device *dev = vgx->drm.dev;
	struct pci_dev *pdev = to_pci_dev(dev);
	int ret;

	ret = pcim_enable_device(pdev);
	if (ret)
		return ret;

	if (pci_resource_len(pdev, VGX_BAR_REGS) < VGX_REGS_SIZE)
		return -ENODEV;

	vgx->regs = pcim_iomap_region(pdev, VGX_BAR_REGS, KBUILD_MODNAME);
	if (IS_ERR(vgx->regs))
		return PTR_ERR(vgx->regs);

	/* Anyone may use this PCI ID. */
	if (vgx_read(vgx, VGX_REG_ID) != VGX_ID)
		return -ENODEV;

	vgx->version = vgx_read(vgx, VGX_REG_VERSION);
	vgx->features = vgx_read(vgx, VGX_REG_FEATURES);
	if (upper_16_bits(vgx->version) != VGX_VERSION_MAJOR)
		return dev_err_probe(dev, -EOPNOTSUPP, "device version %u.%u is not supported\n",
				     upper_16_bits(vgx->version), lower_16_bits(vgx->version));

	ret = dma_set_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;
	dma_set_max_seg_size(dev, UINT_MAX);
	dma_set_seg_boundary(dev, ULONG_MAX);

	/* Only swiotlb limits the size of a mapping. */
	if (dma_max_mapping_size(dev) != SIZE_MAX)
		return dev_err_probe(dev, -EOPNOTSUPP, "pools cannot use bounce buffers\n");

	return vgx_hw_reset(vgx);
}
