// SPDX-License-Identifier: MIT
/* The handshake with glvnd's libGLX, and the dispatch of the extensions that it does not know. */
#include <string.h>

#include "glx/glx.h"

enum dispatched {
	SWAP_INTERVAL_EXT,
	SWAP_INTERVAL_MESA,
	SWAP_INTERVAL_SGI,
	GET_SWAP_INTERVAL_MESA,
	DISPATCHED_COUNT
};

struct entry {
	const char *name;
	void *address;
};

static const __GLXapiExports *glvnd;
static int dispatch_index[DISPATCHED_COUNT];

/* libGLX gives a program one vendor's dispatcher, which then has to serve them all. */
static void *fetch(__GLXvendorInfo *vendor, enum dispatched function)
{
	return vendor ? glvnd->fetchDispatchEntry(vendor, dispatch_index[function]) : NULL;
}

static void dispatch_swap_interval_ext(Display *dpy, GLXDrawable drawable, int interval)
{
	PFNGLXSWAPINTERVALEXTPROC function = fetch(glvnd->vendorFromDrawable(dpy, drawable),
						   SWAP_INTERVAL_EXT);

	if (function)
		function(dpy, drawable, interval);
	else
		glx_core_error(dpy, X_GLXVendorPrivate, BadWindow, drawable);
}

static int dispatch_swap_interval_mesa(unsigned int interval)
{
	PFNGLXSWAPINTERVALMESAPROC function = fetch(glvnd->getCurrentDynDispatch(),
						    SWAP_INTERVAL_MESA);

	return function ? function(interval) : GLX_BAD_CONTEXT;
}

static int dispatch_swap_interval_sgi(int interval)
{
	PFNGLXSWAPINTERVALSGIPROC function = fetch(glvnd->getCurrentDynDispatch(),
						   SWAP_INTERVAL_SGI);

	return function ? function(interval) : GLX_BAD_CONTEXT;
}

static int dispatch_get_swap_interval_mesa(void)
{
	PFNGLXGETSWAPINTERVALMESAPROC function = fetch(glvnd->getCurrentDynDispatch(),
						       GET_SWAP_INTERVAL_MESA);

	return function ? function() : 0;
}

static const struct entry dispatchers[DISPATCHED_COUNT] = {
	[SWAP_INTERVAL_EXT] = { "glXSwapIntervalEXT", dispatch_swap_interval_ext },
	[SWAP_INTERVAL_MESA] = { "glXSwapIntervalMESA", dispatch_swap_interval_mesa },
	[SWAP_INTERVAL_SGI] = { "glXSwapIntervalSGI", dispatch_swap_interval_sgi },
	[GET_SWAP_INTERVAL_MESA] = { "glXGetSwapIntervalMESA", dispatch_get_swap_interval_mesa },
};

#define ENTRY(name) { #name, vgx_##name }

/* libGLX drops a vendor, without a word, that lacks a function of GLX 1.4. */
static const struct entry entries[] = {
	ENTRY(glXChooseFBConfig),
	ENTRY(glXChooseVisual),
	ENTRY(glXCopyContext),
	ENTRY(glXCreateContext),
	ENTRY(glXCreateContextAttribsARB),
	ENTRY(glXCreateGLXPixmap),
	ENTRY(glXCreateNewContext),
	ENTRY(glXCreatePbuffer),
	ENTRY(glXCreatePixmap),
	ENTRY(glXCreateWindow),
	ENTRY(glXDestroyContext),
	ENTRY(glXDestroyGLXPixmap),
	ENTRY(glXDestroyPbuffer),
	ENTRY(glXDestroyPixmap),
	ENTRY(glXDestroyWindow),
	ENTRY(glXGetClientString),
	ENTRY(glXGetConfig),
	ENTRY(glXGetFBConfigAttrib),
	ENTRY(glXGetFBConfigs),
	ENTRY(glXGetSelectedEvent),
	ENTRY(glXGetSwapIntervalMESA),
	ENTRY(glXGetVisualFromFBConfig),
	ENTRY(glXIsDirect),
	ENTRY(glXMakeContextCurrent),
	ENTRY(glXMakeCurrent),
	ENTRY(glXQueryContext),
	ENTRY(glXQueryDrawable),
	ENTRY(glXQueryExtensionsString),
	ENTRY(glXQueryServerString),
	ENTRY(glXSelectEvent),
	ENTRY(glXSwapBuffers),
	ENTRY(glXSwapIntervalEXT),
	ENTRY(glXSwapIntervalMESA),
	ENTRY(glXSwapIntervalSGI),
	ENTRY(glXUseXFont),
	ENTRY(glXWaitGL),
	ENTRY(glXWaitX),
};

static int find(const struct entry *table, int count, const GLubyte *name)
{
	while (count-- && strcmp((const char *)name, table[count].name) != 0)
		;
	return count;
}

static void *get_proc_address(const GLubyte *name)
{
	int row;

	if (strncmp((const char *)name, "glX", 3) != 0)
		return vgl_get_proc_address((const char *)name);

	row = find(entries, ARRAY_SIZE(entries), name);
	return row < 0 ? NULL : entries[row].address;
}

static void *get_dispatch_address(const GLubyte *name)
{
	int row = find(dispatchers, DISPATCHED_COUNT, name);

	return row < 0 ? NULL : dispatchers[row].address;
}

static void set_dispatch_index(const GLubyte *name, int index)
{
	int row = find(dispatchers, DISPATCHED_COUNT, name);

	if (row >= 0)
		dispatch_index[row] = index;
}

static Bool is_screen_supported(Display *dpy, int screen)
{
	xcb_visualid_t visual;

	return wsi_x11_visuals(XGetXCBConnection(dpy), screen, WSI_OPAQUE_DEPTH, &visual, 1);
}

/*
 * libGLX asks nothing more of a vendor that the environment names, so refusing
 * here is the one way to step aside. It then takes the X server's vendor.
 */
__attribute__((visibility("default")))
Bool __glx_Main(uint32_t version, const __GLXapiExports *exports, __GLXvendorInfo *vendor,
		__GLXapiImports *imports)
{
	if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) != GLX_VENDOR_ABI_MAJOR_VERSION ||
	    !wsi_serves_program())
		return False;

	glvnd = exports;
	imports->isScreenSupported = is_screen_supported;
	imports->getProcAddress = get_proc_address;
	imports->getDispatchAddress = get_dispatch_address;
	imports->setDispatchIndex = set_dispatch_index;
	return True;
}
