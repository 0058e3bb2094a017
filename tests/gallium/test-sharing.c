// SPDX-License-Identifier: MIT
#include <poll.h>
#include <unistd.h>

#include <drm_fourcc.h>
#include <libdrm_vgx.h>

#include "lib.h"

#define LARGE 512

/* Long enough for whatever does not wait for it to come first. */
static void draw_green_slowly(void)
{
	bool linked;

	use_fragment_shader("varying vec2 place; void main() { float x = place.x;"
			    "for (int i = 0; i < 300; i++) x = sin(x);"
			    "gl_FragColor = vec4(floor(abs(x)), 1, 0, 1); }", &linked);
	assert_true(linked);
	draw_everywhere();
}

static GLuint import(const struct test_context *c, int fd, int width, int offset, int pitch)
{
	const EGLAttrib attributes[] = {
		EGL_WIDTH, width, EGL_HEIGHT, LARGE, EGL_LINUX_DRM_FOURCC_EXT, DRM_FORMAT_ABGR8888,
		EGL_DMA_BUF_PLANE0_FD_EXT, fd, EGL_DMA_BUF_PLANE0_OFFSET_EXT, offset,
		EGL_DMA_BUF_PLANE0_PITCH_EXT, pitch, EGL_NONE
	};
	EGLImage image = eglCreateImage(c->display, EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, NULL,
					attributes);
	GLuint texture;

	if (!image)
		return 0;
	texture = new_texture(0, 0, NULL);
	PROC(PFNGLEGLIMAGETARGETTEXTURE2DOESPROC, glEGLImageTargetTexture2DOES)(GL_TEXTURE_2D,
										image);
	eglDestroyImage(c->display, image);
	return texture;
}

/* In an open file of its own, as another process's would be. */
static struct vgx_pool *foreign_pool(size_t size)
{
	struct vgx_device *device;
	struct vgx_pool *pool;

	assert_int_equal(vgx_device_new(NULL, &device), 0);
	assert_int_equal(vgx_pool_new(device, size, 0, &pool), 0);
	vgx_device_del(device);
	return pool;
}

static void an_imported_buffer_is_fenced_for_its_owner(void **state)
{
	struct vgx_pool *pool = foreign_pool(4096 + (size_t)LARGE * LARGE * 4);
	const uint32_t *pixels = vgx_pool_map(pool);
	int fd = vgx_pool_export(pool);

	draw_to(import(*state, fd, LARGE, 4096, LARGE * 4), LARGE, LARGE);
	close(fd);
	draw_green_slowly();
	glFlush();
	assert_int_equal(vgx_pool_wait(pool, 0, -1), 0);
	assert_int_equal(pixels[1024 + LARGE * LARGE - 1], GREEN);
	assert_int_equal(pixels[1023], 0);
	vgx_pool_del(pool);
}

static void any_pitch_can_be_sampled_and_drawn_to(void **state)
{
	struct vgx_pool *pool = foreign_pool(4 + (size_t)5 * LARGE * 4);
	uint32_t *pixels = vgx_pool_map(pool);
	int fd = vgx_pool_export(pool);
	GLuint texture = import(*state, fd, 3, 4, 5 * 4);

	for (int i = 0; i < 5 * LARGE; i++)
		pixels[1 + i] = i % 5 == 2 ? BLUE : RED;
	draw_texture(texture);
	assert_int_equal(pixel_at(0, SIDE - 1), RED);
	assert_int_equal(pixel_at(SIDE - 1, SIDE - 1), BLUE);

	draw_to(texture, 3, LARGE);
	glColor3f(0, 1, 0);
	glRectf(-0.4f, -1, 0.4f, 1);
	glFinish();
	for (int i = 0; i < 5 * LARGE; i++)
		assert_int_equal(pixels[1 + i], i % 5 == 1 ? GREEN : i % 5 == 2 ? BLUE : RED);

	assert_int_equal(import(*state, fd, 3, 4096, 5 * 4), 0);
	close(fd);
	vgx_pool_del(pool);
}

static void a_small_texture_is_exported_with_its_contents(void **state)
{
	const struct test_context *c = *state;
	const uint32_t texels[] = { RED, GREEN, BLUE, RED };
	GLuint texture = new_texture(2, 2, texels);
	EGLImage image = eglCreateImage(c->display, c->context, EGL_GL_TEXTURE_2D,
					(EGLClientBuffer)(uintptr_t)texture, NULL);
	struct vgx_device *device;
	struct vgx_pool *pool;
	int fd, pitch, offset;
	const char *bytes;

	glFlush();
	assert_true(PROC(PFNEGLEXPORTDMABUFIMAGEMESAPROC, eglExportDMABUFImageMESA)
		    (c->display, image, &fd, &pitch, &offset));
	assert_int_equal(vgx_device_new(NULL, &device), 0);
	assert_int_equal(vgx_pool_import(device, fd, &pool), 0);
	bytes = (const char *)vgx_pool_map(pool) + offset;
	assert_memory_equal(bytes, texels, 8);
	assert_memory_equal(bytes + pitch, texels + 2, 8);

	draw_to(texture, 2, 2);
	clear_to(BLUE);
	glFinish();
	assert_memory_equal(bytes, texels + 2, 4);
	eglDestroyImage(c->display, image);
	vgx_pool_del(pool);
	vgx_device_del(device);
	close(fd);
}

static void a_native_fence_signals_after_the_drawing(void **state)
{
	const struct test_context *c = *state;
	struct vgx_pool *pool = foreign_pool((size_t)LARGE * LARGE * 4);
	int buffer = vgx_pool_export(pool);
	struct pollfd fence = { .events = POLLIN };
	EGLSync sync, imported;

	draw_to(import(c, buffer, LARGE, 0, LARGE * 4), LARGE, LARGE);
	draw_green_slowly();
	sync = eglCreateSync(c->display, EGL_SYNC_NATIVE_FENCE_ANDROID, NULL);
	fence.fd = PROC(PFNEGLDUPNATIVEFENCEFDANDROIDPROC, eglDupNativeFenceFDANDROID)(c->display,
										       sync);
	assert_int_equal(poll(&fence, 1, -1), 1);
	assert_int_equal(((const uint32_t *)vgx_pool_map(pool))[LARGE * LARGE - 1], GREEN);

	imported = eglCreateSync(c->display, EGL_SYNC_NATIVE_FENCE_ANDROID, (EGLAttrib[]) {
		EGL_SYNC_NATIVE_FENCE_FD_ANDROID, fence.fd, EGL_NONE
	});
	assert_true(eglWaitSync(c->display, imported, 0));
	assert_int_equal(eglClientWaitSync(c->display, imported, 0, 0), EGL_CONDITION_SATISFIED);
	clear_to(BLUE);
	assert_int_equal(pixel_at(0, 0), BLUE);
	eglDestroySync(c->display, imported);
	eglDestroySync(c->display, sync);
	close(buffer);
	vgx_pool_del(pool);
}

static void a_flush_orders_contexts_that_share_a_texture(void **state)
{
	struct test_context *reader = test_context_new(TEST_RENDERER_GALLIUM, SIDE, SIDE, *state);
	GLuint texture = new_texture(LARGE, LARGE, NULL);

	draw_texture(texture);
	glFinish();
	test_context_bind(*state);
	draw_to(texture, LARGE, LARGE);
	clear_to(RED);
	draw_green_slowly();
	glFlush();

	test_context_bind(reader);
	draw_texture(texture);
	assert_int_equal(pixel_at(SIDE - 1, SIDE - 1), GREEN);
	test_context_del(reader);
	test_context_bind(*state);
}

static unsigned int messages;
static EGLint last_error;

static void count_message(EGLenum error, const char *command, EGLint type, EGLLabelKHR thread,
			  EGLLabelKHR object, const char *message)
{
	messages++;
	last_error = error;
}

/* The native vendor is loaded beside Mesa. sway logs each message as an error. */
static void egl_debug_messages_come_from_mesa_alone(void **state)
{
	static const EGLAttrib all[] = { EGL_DEBUG_MSG_WARN_KHR, EGL_TRUE, EGL_NONE };
	PFNEGLDEBUGMESSAGECONTROLKHRPROC control = PROC(PFNEGLDEBUGMESSAGECONTROLKHRPROC,
							eglDebugMessageControlKHR);
	PFNEGLLABELOBJECTKHRPROC label = PROC(PFNEGLLABELOBJECTKHRPROC, eglLabelObjectKHR);

	assert_int_equal(control(count_message, all), EGL_SUCCESS);
	assert_int_equal(label(EGL_NO_DISPLAY, EGL_OBJECT_THREAD_KHR, NULL, state), EGL_SUCCESS);
	assert_int_equal(messages, 0);
	assert_null(eglQueryString(eglGetCurrentDisplay(), EGL_WIDTH));
	control(NULL, NULL);
	assert_int_equal(messages, 1);
	assert_int_equal(last_error, EGL_BAD_PARAMETER);
}

int run_sharing_tests(void)
{
	const struct CMUnitTest tests[] = {
		GL_TEST(an_imported_buffer_is_fenced_for_its_owner),
		GL_TEST(any_pitch_can_be_sampled_and_drawn_to),
		GL_TEST(a_small_texture_is_exported_with_its_contents),
		GL_TEST(a_native_fence_signals_after_the_drawing),
		GL_TEST(a_flush_orders_contexts_that_share_a_texture),
		GL_TEST(egl_debug_messages_come_from_mesa_alone),
	};

	return cmocka_run_group_tests_name("sharing", tests, NULL, NULL);
}
