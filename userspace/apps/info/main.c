// SPDX-License-Identifier: MIT
/* vgx-info: prints the versions, limits and extensions of the device, its driver, EGL and GL. */
#include <err.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <libdrm_vgx.h>
#include <xf86drm.h>

#include "common/app.h"
#include "info/program.h"

#define LABEL "  %-32s "
#define LIMIT(token, values) { token, values, #token }

static const struct {
	enum drm_vgx_param param;
	const char *name;
	const char *unit;
	unsigned int shift;
} device_limits[] = {
	{ DRM_VGX_PARAM_MAX_POOL_SIZE, "Largest pool", " MiB", 20 },
	{ DRM_VGX_PARAM_MAX_RANGE_BYTES, "Client memory in a job", " MiB", 20 },
	{ DRM_VGX_PARAM_MAX_RANGES, "Client ranges in a job", "", 0 },
	{ DRM_VGX_PARAM_MAX_CONTEXTS, "Contexts in a process", "", 0 },
	{ DRM_VGX_PARAM_JOB_TIMEOUT_MS, "Job time-out", " ms", 0 },
};

static const struct {
	GLenum token;
	int values;
	const char *name;
} gl_limits[] = {
	LIMIT(GL_MAX_VIEWPORT_DIMS, 2),
	LIMIT(GL_MAX_TEXTURE_SIZE, 1),
	LIMIT(GL_MAX_LIGHTS, 1),
	LIMIT(GL_MAX_CLIP_PLANES, 1),
	LIMIT(GL_MAX_MODELVIEW_STACK_DEPTH, 1),
	LIMIT(GL_MAX_PROJECTION_STACK_DEPTH, 1),
	LIMIT(GL_MAX_TEXTURE_STACK_DEPTH, 1),
	LIMIT(GL_MAX_ATTRIB_STACK_DEPTH, 1),
	LIMIT(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, 1),
	LIMIT(GL_MAX_NAME_STACK_DEPTH, 1),
	LIMIT(GL_MAX_LIST_NESTING, 1),
	LIMIT(GL_MAX_EVAL_ORDER, 1),
	LIMIT(GL_MAX_PIXEL_MAP_TABLE, 1),
	LIMIT(GL_POINT_SIZE_RANGE, 2),
	LIMIT(GL_LINE_WIDTH_RANGE, 2),
	LIMIT(GL_SUBPIXEL_BITS, 1),
};

static uint64_t get_param(const struct vgx_device *device, enum drm_vgx_param param)
{
	uint64_t value;
	int ret = vgx_device_param(device, param, &value);

	if (ret)
		errx(EXIT_FAILURE, "cannot query the device: %s", strerror(-ret));
	return value;
}

static void print_device(const struct vgx_device *device)
{
	char *node = drmGetRenderDeviceNameFromFd(vgx_device_fd(device));
	drmVersion *driver = drmGetVersion(vgx_device_fd(device));
	uint64_t version = get_param(device, DRM_VGX_PARAM_VERSION);
	uint64_t host = get_param(device, DRM_VGX_PARAM_HOST_INFO);

	puts("Device");
	if (node)
		printf(LABEL "%s\n", "Node", node);
	if (driver)
		printf(LABEL "%s %d.%d.%d\n", "Driver", driver->name, driver->version_major,
		       driver->version_minor, driver->version_patchlevel);
	printf(LABEL "%" PRIu64 ".%" PRIu64 "\n", "Version", version >> 16, version & 0xffff);
	printf(LABEL "%#" PRIx64 "\n", "Features", get_param(device, DRM_VGX_PARAM_FEATURES));
	printf(LABEL "%s\n", "Host path", host & VGX_HOST_AVX2 ? "AVX2" : "portable");
	printf(LABEL "%" PRIu64 "\n", "Host threads", host & VGX_HOST_THREADS_MASK);
	for (size_t i = 0; i < ARRAY_SIZE(device_limits); i++)
		printf(LABEL "%" PRIu64 "%s\n", device_limits[i].name,
		       get_param(device, device_limits[i].param) >> device_limits[i].shift,
		       device_limits[i].unit);

	drmFreeVersion(driver);
	free(node);
}

static void print_extensions(const char *list)
{
	const char *label = "Extensions";

	while (list && *list) {
		int length = strcspn(list, " ");

		printf(LABEL "%.*s\n", label, length, list);
		list += length + strspn(list + length, " ");
		label = "";
	}
}

static void print_limit(GLenum token, int count, const char *name)
{
	GLfloat values[2];

	glGetFloatv(token, values);
	if (count == 1)
		printf(LABEL "%g\n", name, values[0]);
	else
		printf(LABEL "%g, %g\n", name, values[0], values[1]);
}

/* Returns whether the renderer is vgx. */
static bool print_gl(void)
{
	struct app_context context;
	bool vgx;

	app_context_open_offscreen(&context, 1, 1);
	puts("EGL");
	printf(LABEL "%s\n", "Vendor", eglQueryString(context.display, EGL_VENDOR));
	printf(LABEL "%s\n", "Version", eglQueryString(context.display, EGL_VERSION));
	print_extensions(eglQueryString(context.display, EGL_EXTENSIONS));

	puts("OpenGL");
	printf(LABEL "%s\n", "Vendor", glGetString(GL_VENDOR));
	printf(LABEL "%s\n", "Renderer", glGetString(GL_RENDERER));
	printf(LABEL "%s\n", "Version", glGetString(GL_VERSION));
	for (size_t i = 0; i < ARRAY_SIZE(gl_limits); i++)
		print_limit(gl_limits[i].token, gl_limits[i].values, gl_limits[i].name);
	if (app_has_extension("GL_SGIX_datapipe"))
		print_limit(GL_DATAPIPE_MAX, 1, "GL_DATAPIPE_MAX");
	print_extensions((const char *)glGetString(GL_EXTENSIONS));
	app_check_gl("query the limits");

	vgx = !strncmp((const char *)glGetString(GL_RENDERER), "vgx", 3);
	app_context_close(&context);
	return vgx;
}

int main(int argc, char **argv)
{
	struct vgx_device *device;
	int ret;

	if (argc == 2 && !strcmp(argv[1], "--version"))
		app_print_version();
	if (argc == 2 && (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h"))) {
		puts("Usage: vgx-info [--help | --version | PROGRAM]\n"
		     "Print the versions, limits and extensions of vgx, or why it is not in use.\n"
		     "With PROGRAM, say which OpenGL library that would get, and why.");
		return EXIT_SUCCESS;
	}
	if (argc > 2 || (argc == 2 && argv[1][0] == '-'))
		errx(EXIT_USAGE, "unknown argument \"%s\"; try --help", argv[argc - 1]);
	if (argc == 2) {
		explain_program(argv[1]);
		return EXIT_SUCCESS;
	}

	ret = vgx_device_new(NULL, &device);
	if (ret == -ENODEV)
		errx(EXIT_FAILURE, "no vgx device: QEMU needs -device vgx, and the guest vgx.ko");
	if (ret)
		errx(EXIT_FAILURE, "cannot open the vgx device: %s%s", strerror(-ret),
		     ret == -EACCES ? "; join the group that owns /dev/dri/renderD*" : "");

	setlinebuf(stdout);
	print_device(device);
	vgx_device_del(device);

	setenv("VGX_GL", "native", 0);
	if (!print_gl())
		errx(EXIT_FAILURE, "EGL chose another renderer: is 40_vgx.json installed?");
	return EXIT_SUCCESS;
}
