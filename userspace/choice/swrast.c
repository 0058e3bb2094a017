// SPDX-License-Identifier: MIT
/*
 * swrast_dri.so. Mesa loads a driver of that name where the window system cannot
 * share buffers. This one hands over to vgx_dri.so beside it, so that the device
 * still draws, or else to the system's own.
 */
#include <dlfcn.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef const void *(*entry_point)(void);

const void *__driDriverGetExtensions_swrast(void);

/* The driver stays loaded, since nothing tells us when Mesa is done with it. */
static const void *hand_over(const char *path, const char *name)
{
	void *driver = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
	entry_point entry = driver ? (entry_point)dlsym(driver, name) : NULL;

	if (!entry)
		fprintf(stderr, "vgx: %s\n", dlerror());
	return entry ? entry() : NULL;
}

static bool wants_software(void)
{
	const char *always = getenv("LIBGL_ALWAYS_SOFTWARE"), *driver = getenv("GALLIUM_DRIVER");

	if (driver && *driver && strcmp(driver, "vgx") != 0)
		return true;
	return always && *always && strchr("1yYtT", *always);
}

const void *__driDriverGetExtensions_swrast(void)
{
	const void *extensions = NULL;
	char path[PATH_MAX];
	Dl_info self;

	if (!wants_software() && dladdr(hand_over, &self)) {
		snprintf(path, sizeof(path), "%.*svgx_dri.so",
			 (int)(basename(self.dli_fname) - self.dli_fname), self.dli_fname);
		extensions = hand_over(path, "__driDriverGetExtensions_vgx_sw");
	}
	return extensions ?: hand_over(SYSTEM_DRIVERS "/swrast_dri.so",
				       "__driDriverGetExtensions_swrast");
}
