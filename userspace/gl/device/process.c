// SPDX-License-Identifier: MIT
/*
 * A context's state and buffers are in pools, which fork() does not copy, so
 * only one process can go on with them. That is the parent, unless it ends at
 * once, as a daemon's does. Any other child starts a new generation: it lets go
 * of the whole device and opens its own, and never looks at the old objects,
 * which other threads may have been changing.
 */
#include "device/device.h"
#include "device/process.h"
#include "winsys.h"

/* Guards the rest, and the opening and closing of vgl_device. */
VGL_PROCESS_LOCK(lock);
static unsigned int users[VGL_HOLDER_KINDS];
static unsigned int generation;
static bool forked;			/* and not settled yet; also read atomically */

static void note_fork(void)
{
	forked = true;
}

static __attribute__((constructor)) void watch_forks(void)
{
	pthread_atfork(NULL, NULL, note_fork);
}

static void start_generation(void)
{
	struct vgx_device *inherited = vgl_device.handle;

	generation++;
	users[VGL_HOLDER_OBJECT] = 0;
	if (!users[VGL_HOLDER_DISPLAY])
		vgl_device.handle = NULL;
	/* A child that has given up the right to open the device has to share the parent's. */
	else if (vgl_device_open(&vgl_device))
		return;
	if (inherited)
		vgx_device_abandon(inherited);
}

static void settle(void)
{
	if (!forked)
		return;
	if (!users[VGL_HOLDER_OBJECT] || vgx_device_inherit(vgl_device.handle))
		start_generation();
	__atomic_store_n(&forked, false, __ATOMIC_RELEASE);
}

unsigned int vgl_generation(void)
{
	if (unlikely(__atomic_load_n(&forked, __ATOMIC_ACQUIRE))) {
		pthread_mutex_lock(&lock);
		settle();
		pthread_mutex_unlock(&lock);
	}
	return generation;
}

int vgl_device_get(enum vgl_holder user)
{
	int ret = 0;

	pthread_mutex_lock(&lock);
	settle();
	if (!vgl_device.handle)
		ret = vgl_device_open(&vgl_device);
	users[user] += !ret;
	pthread_mutex_unlock(&lock);
	return ret;
}

void vgl_device_put(enum vgl_holder user)
{
	pthread_mutex_lock(&lock);
	users[user]--;
	settle();
	if (!users[VGL_HOLDER_DISPLAY] && !users[VGL_HOLDER_OBJECT]) {
		vgx_device_del(vgl_device.handle);
		vgl_device.handle = NULL;
	}
	pthread_mutex_unlock(&lock);
}
