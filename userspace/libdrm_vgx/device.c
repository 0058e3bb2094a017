// SPDX-License-Identifier: MIT
/* Finding and opening a render node. */
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "private.h"

#define DRIVER_NAME "vgx"

/* Takes the result of a call that makes a descriptor, and gives it back if it is vgx's. */
static int check_node(int fd)
{
	char name[sizeof(DRIVER_NAME)] = "";
	struct drm_version version = { .name = name, .name_len = sizeof(name) };

	if (fd < 0)
		return -errno;
	if (drmIoctl(fd, DRM_IOCTL_VERSION, &version) ||
	    memcmp(name, DRIVER_NAME, sizeof(name)) != 0) {
		close(fd);
		return -ENODEV;
	}
	return fd;
}

static int open_node(const char *path)
{
	return check_node(open(path, O_RDWR | O_CLOEXEC));
}

/* Whether a node that cannot be opened is ours, in which case the reason matters. */
static bool sysfs_names_our_driver(const char *node)
{
	char path[PATH_MAX], target[PATH_MAX];
	ssize_t length;

	snprintf(path, sizeof(path), "/sys/class/drm/%s/device/driver", basename(node));
	length = readlink(path, target, sizeof(target) - 1);
	if (length < 0)
		return false;
	target[length] = '\0';
	return strcmp(basename(target), DRIVER_NAME) == 0;
}

static int open_first_node(void)
{
	int ret = -ENODEV;
	glob_t nodes;

	if (glob(DRM_DIR_NAME "/renderD*", 0, NULL, &nodes))
		return -ENODEV;
	for (size_t i = 0; i < nodes.gl_pathc && ret < 0; i++) {
		int fd = open_node(nodes.gl_pathv[i]);

		if (fd >= 0 || (fd != -ENODEV && sysfs_names_our_driver(nodes.gl_pathv[i])))
			ret = fd;
	}
	globfree(&nodes);
	return ret;
}

static int read_window(struct vgx_device *device)
{
	uint64_t size = 0, slots;
	int ret;

	ret = vgx_device_param(device, DRM_VGX_PARAM_WINDOW_START, &device->window_start);
	if (!ret)
		ret = vgx_device_param(device, DRM_VGX_PARAM_WINDOW_SIZE, &size);
	if (!ret)
		ret = vgx_device_param(device, DRM_VGX_PARAM_MAX_RANGE_BYTES, &device->slot_size);
	if (!ret)
		ret = vgx_device_param(device, DRM_VGX_PARAM_MAX_RANGES, &device->max_ranges);
	if (ret)
		return ret;

	slots = device->slot_size ? size / device->slot_size : 0;
	device->free_slots = slots < 64 ? (UINT64_C(1) << slots) - 1 : UINT64_MAX;
	return 0;
}

/* Takes over @fd, which may be an error. */
static int wrap_node(int fd, struct vgx_device **device)
{
	struct vgx_device *new;
	int ret;

	if (fd < 0)
		return fd;
	new = calloc(1, sizeof(*new));
	if (!new) {
		close(fd);
		return -ENOMEM;
	}

	new->fd = fd;
	ret = read_window(new);
	if (ret)
		goto err_close;
	new->shared_pools = drmHashCreate();
	if (!new->shared_pools) {
		ret = -ENOMEM;
		goto err_close;
	}

	new->refs = 1;
	new->page_size = (size_t)getpagesize();
	new->dump_fd = vgx_dump_open();
	pthread_mutex_init(&new->lock, NULL);
	vgx_fork_watch(new);
	*device = new;
	return 0;

err_close:
	close(new->fd);
	free(new);
	return ret;
}

int vgx_device_new(const char *path, struct vgx_device **device)
{
	if (!path)
		path = secure_getenv("VGX_DEVICE");
	return wrap_node(path && *path ? open_node(path) : open_first_node(), device);
}

int vgx_device_from_fd(int fd, struct vgx_device **device)
{
	int ret = wrap_node(check_node(fcntl(fd, F_DUPFD_CLOEXEC, 3)), device);

	if (!ret)
		(*device)->fd_given = true;
	return ret;
}

struct vgx_device *vgx_device_ref(struct vgx_device *device)
{
	atomic_fetch_add(&device->refs, 1);
	return device;
}

void vgx_device_del(struct vgx_device *device)
{
	if (!device || atomic_fetch_sub(&device->refs, 1) != 1)
		return;

	vgx_fork_close(device);
	pthread_mutex_destroy(&device->lock);
	drmHashDestroy(device->shared_pools);
	free(device);
}

int vgx_device_fd(const struct vgx_device *device)
{
	struct vgx_device *own = (struct vgx_device *)device;

	vgx_device_enter(own);
	pthread_mutex_lock(&own->lock);
	own->fd_given = true;
	pthread_mutex_unlock(&own->lock);
	return device->fd;
}

int vgx_device_param(const struct vgx_device *device, enum drm_vgx_param param, uint64_t *value)
{
	struct drm_vgx_get_param arg = { .param = param };
	int ret;

	if (param == DRM_VGX_PARAM_MEMORY_USED)
		vgx_device_enter((struct vgx_device *)device);
	ret = vgx_ioctl(device, DRM_IOCTL_VGX_GET_PARAM, &arg);
	if (!ret)
		*value = arg.value;
	return ret;
}

int64_t vgx_deadline(int64_t timeout_ns)
{
	struct timespec now;
	int64_t deadline;

	if (timeout_ns <= 0)
		return timeout_ns ? INT64_MAX : 0;
	clock_gettime(CLOCK_MONOTONIC, &now);
	if (__builtin_add_overflow(now.tv_sec * INT64_C(1000000000) + now.tv_nsec, timeout_ns,
				   &deadline))
		return INT64_MAX;
	return deadline;
}
