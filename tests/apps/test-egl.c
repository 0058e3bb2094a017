// SPDX-License-Identifier: MIT
/* EGL's own queries and errors on the surfaceless platform, as EGL 1.4 gives them. */
#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>

#include "common/context.h"

#define LIST(...)	((const EGLint[]){ __VA_ARGS__, EGL_NONE })
#define PBUFFER(...)	LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, \
			     EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, ##__VA_ARGS__)
#define WIDTH		32
#define HEIGHT		16

#define assert_fails(call, error) do {			\
	assert_false(call);				\
	assert_int_equal(eglGetError(), error);		\
} while (0)

static struct test_context *first;
static EGLDisplay display;
static EGLConfig configs[64];
static char not_a_handle[256];

static int set_up(void **state)
{
	first = test_context_new(TEST_RENDERER_VGX, WIDTH, HEIGHT, NULL);
	display = first->display;
	return 0;
}

static int tear_down(void **state)
{
	eglReleaseThread();
	eglTerminate(display);
	free(first);
	return 0;
}

static int choose(const EGLint *attribs)
{
	EGLint count = -1;

	assert_true(eglChooseConfig(display, attribs, configs, 64, &count));
	return count;
}

static EGLint config_value(EGLConfig config, EGLint name)
{
	EGLint value = -1;

	assert_true(eglGetConfigAttrib(display, config, name, &value));
	return value;
}

static EGLint surface_value(EGLSurface surface, EGLint name)
{
	EGLint value = -1;

	assert_true(eglQuerySurface(display, surface, name, &value));
	return value;
}

static EGLint context_value(EGLContext context, EGLint name)
{
	EGLint value = -1;

	assert_true(eglQueryContext(display, context, name, &value));
	return value;
}

static GLint gl_value(GLenum name)
{
	GLint value = -1;

	glGetIntegerv(name, &value);
	return value;
}

static void clear(GLfloat red)
{
	glClearColor(red, 0, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT);
}

static int read_red(void)
{
	GLubyte pixel[4] = { 77 };

	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
	return pixel[0];
}

static void displays_and_strings(void **state)
{
	static const EGLAttrib unknown[] = { EGL_WIDTH, 1, EGL_NONE };
	const EGLenum platform = EGL_PLATFORM_SURFACELESS_MESA;
	EGLint major, minor;

	assert_ptr_equal(eglGetPlatformDisplay(platform, NULL, NULL), display);
	assert_fails(eglGetPlatformDisplay(platform, not_a_handle, NULL), EGL_BAD_PARAMETER);
	assert_fails(eglGetPlatformDisplay(platform, NULL, unknown), EGL_BAD_ATTRIBUTE);

	assert_true(eglInitialize(display, &major, &minor));
	assert_int_equal(major * 10 + minor, 14);
	assert_memory_equal(eglQueryString(display, EGL_VERSION), "1.4 ", 4);
	assert_string_equal(eglQueryString(display, EGL_CLIENT_APIS), "OpenGL");
	assert_non_null(strstr(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS),
			       "EGL_MESA_platform_surfaceless"));
	assert_fails(eglQueryString(display, EGL_WIDTH), EGL_BAD_PARAMETER);
	assert_int_equal(eglGetError(), EGL_SUCCESS);
}

static void configs_match(void **state)
{
	EGLint all, count, id = config_value(first->config, EGL_CONFIG_ID);

	assert_true(eglGetConfigs(display, NULL, 0, &all));
	assert_int_equal(choose(PBUFFER()), all);
	assert_true(eglGetConfigs(display, configs, 2, &count));
	assert_int_equal(count, 2);

	/* The defaults ask for a window and for OpenGL ES. */
	assert_int_equal(choose(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT)), 0);
	assert_int_equal(choose(LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT)), 0);
	assert_int_equal(choose(PBUFFER(EGL_RED_SIZE, 9)), 0);
	assert_int_equal(choose(PBUFFER(EGL_RED_SIZE, EGL_DONT_CARE)), all);
	assert_int_equal(choose(LIST(EGL_RED_SIZE, 99, EGL_CONFIG_ID, id)), 1);
	assert_ptr_equal(configs[0], first->config);

	assert_fails(eglChooseConfig(display, LIST(EGL_WIDTH, 1), NULL, 0, &count),
		     EGL_BAD_ATTRIBUTE);
	assert_fails(eglChooseConfig(display, LIST(EGL_RED_SIZE, -2), NULL, 0, &count),
		     EGL_BAD_ATTRIBUTE);
	assert_fails(eglGetConfigs(display, NULL, 0, NULL), EGL_BAD_PARAMETER);
	assert_fails(eglGetConfigAttrib(display, not_a_handle, EGL_LEVEL, &count), EGL_BAD_CONFIG);
	assert_fails(eglGetConfigAttrib(display, first->config, EGL_WIDTH, &count),
		     EGL_BAD_ATTRIBUTE);
}

/* Section 3.4.1.2 sorts by smaller buffer, then depth, then stencil. */
static void configs_are_sorted_and_true(void **state)
{
	int count = choose(PBUFFER()), last = -1;

	for (int i = 0; i < count; i++) {
		EGLSurface surface = eglCreatePbufferSurface(display, configs[i], NULL);
		EGLContext context = eglCreateContext(display, configs[i], NULL, NULL);
		int depth = config_value(configs[i], EGL_DEPTH_SIZE);
		int stencil = config_value(configs[i], EGL_STENCIL_SIZE);
		int key = config_value(configs[i], EGL_BUFFER_SIZE) << 16 | depth << 8 | stencil;

		assert_true(key > last);
		last = key;
		assert_true(eglMakeCurrent(display, surface, surface, context));
		assert_int_equal(gl_value(GL_ALPHA_BITS), config_value(configs[i], EGL_ALPHA_SIZE));
		assert_int_equal(gl_value(GL_DEPTH_BITS), depth);
		assert_int_equal(gl_value(GL_STENCIL_BITS), stencil);
	}
}

static void pbuffers(void **state)
{
	EGLint max = config_value(first->config, EGL_MAX_PBUFFER_WIDTH), value;
	EGLConfig config = first->config;
	EGLSurface surface;

	assert_int_equal(surface_value(first->surface, EGL_WIDTH), WIDTH);
	assert_int_equal(surface_value(first->surface, EGL_HEIGHT), HEIGHT);
	assert_int_equal(surface_value(first->surface, EGL_RENDER_BUFFER), EGL_BACK_BUFFER);
	assert_int_equal(surface_value(first->surface, EGL_CONFIG_ID),
			 config_value(config, EGL_CONFIG_ID));
	assert_fails(eglQuerySurface(display, first->surface, EGL_RED_SIZE, &value),
		     EGL_BAD_ATTRIBUTE);
	assert_fails(eglQuerySurface(display, first->context, EGL_WIDTH, &value), EGL_BAD_SURFACE);

	assert_fails(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, -1)),
		     EGL_BAD_PARAMETER);
	assert_fails(eglCreatePbufferSurface(display, config, LIST(EGL_LEVEL, 0)),
		     EGL_BAD_ATTRIBUTE);
	assert_fails(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, max + 1)),
		     EGL_BAD_ALLOC);
	surface = eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, max + 1, EGL_HEIGHT, 1,
								EGL_LARGEST_PBUFFER, EGL_TRUE));
	assert_int_equal(surface_value(surface, EGL_WIDTH), max);

	assert_fails(eglSwapBuffers(display, surface), EGL_BAD_SURFACE);
	assert_fails(eglSurfaceAttrib(display, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED),
		     EGL_BAD_MATCH);
	assert_fails(eglCreateWindowSurface(display, config, 1, NULL), EGL_BAD_NATIVE_WINDOW);
	assert_true(eglDestroySurface(display, surface));
	assert_fails(eglDestroySurface(display, surface), EGL_BAD_SURFACE);

	clear(1);
	assert_true(eglSwapBuffers(display, first->surface));
	assert_int_equal(read_red(), 255);
}

static EGLContext create(const EGLint *attribs)
{
	return eglCreateContext(display, first->config, EGL_NO_CONTEXT, attribs);
}

static void contexts(void **state)
{
	EGLContext context = create(LIST(EGL_CONTEXT_MINOR_VERSION_KHR, 1));

	assert_int_equal(context_value(context, EGL_CONTEXT_CLIENT_TYPE), EGL_OPENGL_API);
	assert_int_equal(context_value(context, EGL_RENDER_BUFFER), EGL_NONE);
	assert_int_equal(context_value(first->context, EGL_RENDER_BUFFER), EGL_BACK_BUFFER);

	assert_fails(create(LIST(EGL_CONTEXT_MAJOR_VERSION_KHR, 2)), EGL_BAD_MATCH);
	assert_fails(create(LIST(EGL_CONTEXT_FLAGS_KHR, 0x100)), EGL_BAD_ATTRIBUTE);
	assert_fails(create(LIST(EGL_WIDTH, 1)), EGL_BAD_ATTRIBUTE);
	assert_fails(eglCreateContext(display, not_a_handle, NULL, NULL), EGL_BAD_CONFIG);
	assert_fails(eglCreateContext(display, first->config, not_a_handle, NULL), EGL_BAD_CONTEXT);
	assert_true(eglDestroyContext(display, context));
	assert_fails(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
}

static void failed_binding_keeps_the_old_one(void **state)
{
	EGLSurface own = first->surface, other;

	choose(PBUFFER());
	other = eglCreatePbufferSurface(display, configs[0], NULL);
	assert_fails(eglMakeCurrent(display, other, other, first->context), EGL_BAD_MATCH);
	assert_fails(eglMakeCurrent(display, own, NULL, first->context), EGL_BAD_MATCH);
	assert_fails(eglMakeCurrent(display, own, not_a_handle, first->context), EGL_BAD_SURFACE);
	assert_fails(eglMakeCurrent(display, own, own, not_a_handle), EGL_BAD_CONTEXT);
	clear(1);
	assert_int_equal(read_red(), 255);
}

static void draws_to_one_and_reads_another(void **state)
{
	struct test_context *second = test_context_new(TEST_RENDERER_VGX, 1, 1, NULL);

	clear(1);
	assert_true(eglMakeCurrent(display, first->surface, second->surface, first->context));
	clear(0);
	assert_int_equal(read_red(), 255);
	test_context_bind(first);
	assert_int_equal(read_red(), 0);
	test_context_del(second);
}

static void no_config_and_no_surface(void **state)
{
	EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, first->context, NULL);
	GLuint list = glGenLists(1);

	assert_int_equal(context_value(context, EGL_CONFIG_ID), 0);
	assert_true(eglMakeCurrent(display, NULL, NULL, context));
	assert_true(glIsList(list));
	assert_fails(eglSwapInterval(display, 0), EGL_BAD_SURFACE);
	assert_true(eglMakeCurrent(display, first->surface, first->surface, context));
	clear(1);
	assert_int_equal(read_red(), 255);
}

struct binding {
	EGLSurface surface;
	EGLContext context;
	EGLint error;
};

static void *bind_and_end(void *data)
{
	struct binding *binding = data;

	eglMakeCurrent(display, binding->surface, binding->surface, binding->context);
	binding->error = eglGetError();
	return NULL;
}

static EGLint bind_on_thread(EGLSurface surface, EGLContext context)
{
	struct binding binding = { surface, context, 0 };
	pthread_t thread;

	assert_int_equal(pthread_create(&thread, NULL, bind_and_end, &binding), 0);
	pthread_join(thread, NULL);
	return binding.error;
}

static void one_thread_at_a_time(void **state)
{
	EGLSurface surface = eglCreatePbufferSurface(display, first->config, NULL);
	EGLContext context = create(NULL);

	assert_int_equal(bind_on_thread(surface, first->context), EGL_BAD_ACCESS);
	assert_int_equal(bind_on_thread(first->surface, context), EGL_BAD_ACCESS);
	assert_int_equal(bind_on_thread(surface, context), EGL_SUCCESS);
	/* That thread has ended, and now this one lets go of its first pair. */
	assert_true(eglMakeCurrent(display, surface, surface, context));
	assert_int_equal(bind_on_thread(first->surface, first->context), EGL_SUCCESS);
}

static void current_objects_outlive_terminate(void **state)
{
	EGLint value;

	assert_true(eglTerminate(display));
	assert_fails(eglQueryString(display, EGL_VENDOR), EGL_NOT_INITIALIZED);
	clear(1);
	assert_int_equal(read_red(), 255);

	assert_true(eglInitialize(display, NULL, NULL));
	assert_fails(eglQuerySurface(display, first->surface, EGL_WIDTH, &value), EGL_BAD_SURFACE);
	assert_fails(eglDestroyContext(display, first->context), EGL_BAD_CONTEXT);
	assert_true(eglMakeCurrent(display, NULL, NULL, NULL));
}

#define PROC(type, name) ((type)eglGetProcAddress(#name))

/* Headless programs take the first device. The others are Mesa's, and must still answer. */
static void the_first_device_is_vgx(void **state)
{
	PFNEGLQUERYDEVICESTRINGEXTPROC string_of =
		PROC(PFNEGLQUERYDEVICESTRINGEXTPROC, eglQueryDeviceStringEXT);
	PFNEGLQUERYDISPLAYATTRIBEXTPROC attrib_of =
		PROC(PFNEGLQUERYDISPLAYATTRIBEXTPROC, eglQueryDisplayAttribEXT);
	const char *extensions = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
	EGLDeviceEXT devices[8];
	EGLSurface surface;
	EGLAttrib value;
	EGLint count;

	assert_non_null(strstr(extensions, "EGL_EXT_device_enumeration"));
	assert_non_null(strstr(extensions, "EGL_EXT_platform_device"));
	assert_true(PROC(PFNEGLQUERYDEVICESEXTPROC, eglQueryDevicesEXT)(8, devices, &count));
	assert_in_range(count, 1, 8);
	for (int i = 0; i < count; i++)
		assert_non_null(string_of(devices[i], EGL_EXTENSIONS));
	assert_string_equal(string_of(devices[0], EGL_DRM_RENDER_NODE_FILE_EXT),
			    "/dev/dri/renderD128");
	assert_fails(string_of(devices[0], EGL_WIDTH), EGL_BAD_PARAMETER);
	assert_fails(string_of(not_a_handle, EGL_EXTENSIONS), EGL_BAD_DEVICE_EXT);
	assert_true(attrib_of(display, EGL_DEVICE_EXT, &value));
	assert_ptr_equal(value, devices[0]);
	assert_fails(attrib_of(display, EGL_WIDTH, &value), EGL_BAD_ATTRIBUTE);

	assert_true(eglReleaseThread() && eglTerminate(display));
	display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[0], NULL);
	assert_true(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
	assert_true(choose(PBUFFER()));
	surface = eglCreatePbufferSurface(display, configs[0], LIST(EGL_WIDTH, 1, EGL_HEIGHT, 1));
	assert_true(eglMakeCurrent(display, surface, surface,
				   eglCreateContext(display, configs[0], NULL, NULL)));
	assert_memory_equal(glGetString(GL_RENDERER), "vgx", 3);
	clear(1);
	assert_int_equal(read_red(), 255);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	static const struct CMUnitTest egl[] = {
		TEST(displays_and_strings),
		TEST(configs_match),
		TEST(configs_are_sorted_and_true),
		TEST(pbuffers),
		TEST(contexts),
		TEST(failed_binding_keeps_the_old_one),
		TEST(draws_to_one_and_reads_another),
		TEST(no_config_and_no_surface),
		TEST(one_thread_at_a_time),
		TEST(current_objects_outlive_terminate),
		TEST(the_first_device_is_vgx),
	};

	return cmocka_run_group_tests(egl, NULL, NULL);
}
