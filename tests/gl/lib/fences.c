// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <unistd.h>

#include <xf86drm.h>

#include "fences.h"
#include "harness.h"

/* No Debian package installs vgem_drm.h. */
struct vgem_attach {
	uint32_t handle, flags, out_fence, pad;
};

struct vgem_signal {
	uint32_t fence, flags;
};

#define VGEM_WRITE	0x1
#define VGEM_ATTACH	DRM_IOWR(DRM_COMMAND_BASE + 1, struct vgem_attach)
#define VGEM_SIGNAL	DRM_IOW(DRM_COMMAND_BASE + 2, struct vgem_signal)

bool fence_is_signalled(int sync_file)
{
	return poll(&(struct pollfd){ .fd = sync_file, .events = POLLIN }, 1, 0) == 1;
}

void fence_finish(int sync_file)
{
	struct sync_file_info info = { 0 };

	check(sync_file >= 0, "there is no fence");
	check_equal(poll(&(struct pollfd){ .fd = sync_file, .events = POLLIN }, 1, -1), 1);
	check(!drmIoctl(sync_file, SYNC_IOC_FILE_INFO, &info), "not a sync_file: %m");
	check_equal(info.status, 1);
	close(sync_file);
}

struct gate gate_new(void)
{
	struct gate gate = { .device = drmOpenWithType("vgem", NULL, DRM_NODE_PRIMARY) };
	struct drm_mode_create_dumb create = { .width = 1, .height = 1, .bpp = 32 };
	struct vgem_attach attach = { .flags = VGEM_WRITE };
	struct dma_buf_export_sync_file export = { .flags = DMA_BUF_SYNC_READ };
	int dma_buf;

	check(gate.device >= 0, "cannot open vgem; is its module loaded?");
	check(!drmIoctl(gate.device, DRM_IOCTL_MODE_CREATE_DUMB, &create), "create: %m");
	check(!drmPrimeHandleToFD(gate.device, create.handle, O_CLOEXEC, &dma_buf), "export: %m");
	attach.handle = create.handle;
	check(!drmIoctl(gate.device, VGEM_ATTACH, &attach), "attach: %m");
	check(!drmIoctl(dma_buf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &export), "sync_file: %m");
	close(dma_buf);

	gate.sync_file = export.fd;
	gate.fence = attach.out_fence;
	return gate;
}

void gate_open(const struct gate *gate)
{
	drmIoctl(gate->device, VGEM_SIGNAL, &(struct vgem_signal){ .fence = gate->fence });
	close(gate->sync_file);
	close(gate->device);
}
