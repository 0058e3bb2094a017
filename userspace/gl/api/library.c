// SPDX-License-Identifier: MIT
/* What a vendor needs before it has a context: the device and the entry points. */
#include <stdlib.h>

#include "api/glue.h"
#include "device/process.h"

int vgl_open_device(void)
{
	return vgl_device_get(VGL_HOLDER_DISPLAY);
}

void vgl_close_device(void)
{
	vgl_device_put(VGL_HOLDER_DISPLAY);
}

static int compare_name(const void *name, const void *entry)
{
	return strcmp(name, ((const struct vgl_entry_point *)entry)->name);
}

void *vgl_get_proc_address(const char *name)
{
	const struct vgl_entry_point *entry;

	entry = bsearch(name, vgl_entry_points, vgl_entry_point_count, sizeof(*entry),
			compare_name);
	return entry ? entry->function : NULL;
}
