// SPDX-License-Identifier: MIT
#include <err.h>
#include <fcntl.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "client.h"
#include "fence.h"

/* sw_sync is for tests only, so it has no header. */
struct sw_sync_fence {
	uint32_t value;
	char name[32];
	int32_t fd;
};

#define SW_SYNC_CREATE_FENCE	_IOWR('W', 0, struct sw_sync_fence)
#define SW_SYNC_INCREMENT	_IOW('W', 1, uint32_t)

uint32_t syncobj_new(int drm)
{
	struct drm_syncobj_create args = {};

	must(xioctl(drm, DRM_IOCTL_SYNCOBJ_CREATE, &args), "SYNCOBJ_CREATE");
	return args.handle;
}

int syncobj_export(int drm, uint32_t syncobj)
{
	struct drm_syncobj_handle args = {
		.handle = syncobj,
		.flags = DRM_SYNCOBJ_HANDLE_TO_FD_FLAGS_EXPORT_SYNC_FILE,
	};

	return xioctl(drm, DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD, &args) ?: args.fd;
}

uint32_t syncobj_import(int drm, int sync_file)
{
	struct drm_syncobj_handle args = {
		.handle = syncobj_new(drm),
		.flags = DRM_SYNCOBJ_FD_TO_HANDLE_FLAGS_IMPORT_SYNC_FILE,
		.fd = sync_file,
	};

	must(xioctl(drm, DRM_IOCTL_SYNCOBJ_FD_TO_HANDLE, &args), "SYNCOBJ_FD_TO_HANDLE");
	return args.handle;
}

/* This also asks the fence for its names, which lie in the driver. */
static int fence_status(int sync_file)
{
	struct sync_file_info info = {};

	must(xioctl(sync_file, SYNC_IOC_FILE_INFO, &info), "SYNC_IOC_FILE_INFO");
	return info.status;
}

bool fence_pending(int sync_file)
{
	return !fence_status(must(sync_file, "no fence"));
}

int fence_wait(int sync_file)
{
	struct pollfd poller = { .fd = sync_file, .events = POLLIN };
	int status;

	if (sync_file < 0)
		return sync_file;

	while (!(status = fence_status(sync_file)))
		poll(&poller, 1, -1);

	close(sync_file);
	return status < 0 ? status : 0;
}

struct gate gate_new(void)
{
	int timeline = open("/sys/kernel/debug/sync/sw_sync", O_RDWR);
	struct sw_sync_fence args = { .value = 1 };

	if (timeline < 0)
		err(EXIT_FAILURE, "sw_sync");

	must(xioctl(timeline, SW_SYNC_CREATE_FENCE, &args), "SW_SYNC_CREATE_FENCE");
	return (struct gate){ timeline, args.fd };
}

void gate_open(const struct gate *gate)
{
	uint32_t step = 1;

	must(xioctl(gate->timeline, SW_SYNC_INCREMENT, &step), "SW_SYNC_INCREMENT");
}
