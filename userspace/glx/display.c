// SPDX-License-Identifier: MIT
/* What concerns a whole X connection: its strings, its errors and its end. */
#include "glx/glx.h"

#include <stdio.h>

#include <X11/Xlibint.h>

#define EXTENSIONS "GLX_ARB_create_context GLX_ARB_get_proc_address GLX_EXT_swap_control " \
	"GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_swap_control GLX_SGI_swap_control"

/* libGLX forgets the current context without telling its vendor. */
static int display_closed(Display *dpy, XExtCodes *codes)
{
	struct wsi_context *context = wsi_current();

	wsi_surface_destroy_all(dpy);
	if (context && context->draw->base.display == dpy)
		wsi_make_current(NULL, NULL, NULL, false);
	wsi_withdraw_all(WSI_CONTEXT, dpy);
	vgl_close_device();
	return 0;
}

static bool is_watched(Display *dpy)
{
	const _XExtension *extension;

	LockDisplay(dpy);
	extension = dpy->ext_procs;
	while (extension && extension->close_display != display_closed)
		extension = extension->next;
	UnlockDisplay(dpy);
	return extension;
}

/* Each handler keeps the device open. Two threads may both add one, which does no harm. */
bool glx_display_watch(Display *dpy)
{
	XExtCodes *codes;

	if (is_watched(dpy))
		return true;

	if (vgl_open_device())
		return false;
	codes = XAddExtension(dpy);
	if (codes)
		XESetCloseDisplay(dpy, codes->extension, display_closed);
	else
		vgl_close_device();
	return codes;
}

static void report(Display *dpy, int request, int code, bool core, XID resource)
{
	int opcode = 0, first_event, first_error = 0;
	xError error;

	XQueryExtension(dpy, GLX_EXTENSION_NAME, &opcode, &first_event, &first_error);

	LockDisplay(dpy);
	error = (xError){
		.type = X_Error,
		.errorCode = core ? code : first_error + code,
		.sequenceNumber = dpy->request,
		.resourceID = resource,
		.minorCode = request,
		.majorCode = opcode,
	};
	_XError(dpy, &error);
	UnlockDisplay(dpy);
}

void glx_core_error(Display *dpy, int request, int code, XID resource)
{
	report(dpy, request, code, true, resource);
}

void glx_error(Display *dpy, int request, int code, XID resource)
{
	report(dpy, request, code, false, resource);
}

void glx_report_lost(void)
{
	fputs("vgx: a child of fork() cannot use its parent's GLX contexts and drawables\n",
	      stderr);
}

const char *vgx_glXGetClientString(Display *dpy, int name)
{
	switch (name) {
	case GLX_VENDOR:
		return "vgx";
	case GLX_VERSION:
		return "1.4";
	case GLX_EXTENSIONS:
		return EXTENSIONS;
	default:
		return NULL;
	}
}

/* This library plays the server's part too. */
const char *vgx_glXQueryServerString(Display *dpy, int screen, int name)
{
	return vgx_glXGetClientString(dpy, name);
}

const char *vgx_glXQueryExtensionsString(Display *dpy, int screen)
{
	return EXTENSIONS;
}
