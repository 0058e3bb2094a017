// SPDX-License-Identifier: MIT
/* GLX, as version 1.4 of its specification and the swap control extensions give it. */
#include <pthread.h>
#include <time.h>

#include <GL/glx.h>
#include <X11/Xproto.h>
#include <GL/glxproto.h>

#include "window.h"
#include "common/child.h"

#define LIST(...)	((int[]){ __VA_ARGS__, None })
#define PROC(type, name) ((type)glXGetProcAddress((const GLubyte *)#name))

#define assert_x_error(code)	assert_int_equal(x11_take_error(), code)
#define assert_glx_error(code)	assert_int_equal(x11_take_error(), first_error + (code))

static int first_error;
static GLXFBConfig config;
static XVisualInfo *visual;
static GLXContext context;
static Window win;

static GLXFBConfig best_config(const int *attribs)
{
	int count;
	GLXFBConfig *configs = glXChooseFBConfig(x11, 0, attribs, &count);
	GLXFBConfig best = configs ? configs[0] : NULL;

	XFree(configs);
	return best;
}

/* A context is current to a plain, double-buffered window of 40 x 30. */
static int set_up(void **state)
{
	int first_event;

	if (x11_open(state))
		return -1;
	assert_true(glXQueryExtension(x11, &first_error, &first_event));
	config = best_config(LIST(GLX_DOUBLEBUFFER, True));
	visual = glXGetVisualFromFBConfig(x11, config);
	assert_non_null(visual);
	context = glXCreateContext(x11, visual, NULL, True);
	win = window_new(visual->visualid, 0, 40, 30);
	assert_true(glXMakeCurrent(x11, win, context));
	assert_renderer_is_vgx();
	return 0;
}

/* Closing the display has to clean up all the rest. */
static int tear_down(void **state)
{
	XFree(visual);
	return x11_close(state);
}

static int config_value(GLXFBConfig of, int name)
{
	int value = -1;

	assert_int_equal(glXGetFBConfigAttrib(x11, of, name, &value), Success);
	return value;
}

static int visual_value(XVisualInfo *of, int name)
{
	int value = -1;

	assert_int_equal(glXGetConfig(x11, of, name, &value), Success);
	return value;
}

static unsigned int drawable_value(GLXDrawable drawable, int name)
{
	unsigned int value = -1;

	glXQueryDrawable(x11, drawable, name, &value);
	return value;
}

static GLint gl_value(GLenum name)
{
	GLint value = -1;

	glGetIntegerv(name, &value);
	return value;
}

static void configs_match_and_sort(void **state)
{
	GLXFBConfig best = best_config(NULL);
	int value;

	/* Table 3.4: a smaller buffer, single buffering, larger depth, smaller stencil. */
	assert_int_equal(config_value(best, GLX_ALPHA_SIZE), 0);
	assert_int_equal(config_value(best, GLX_DOUBLEBUFFER), False);
	assert_int_equal(config_value(best, GLX_DEPTH_SIZE), 24);
	assert_int_equal(config_value(best, GLX_STENCIL_SIZE), 0);

	best = best_config(LIST(GLX_ACCUM_ALPHA_SIZE, 1, GLX_STENCIL_SIZE, 1));
	assert_int_equal(config_value(best, GLX_ACCUM_ALPHA_SIZE), 16);
	assert_int_equal(config_value(best, GLX_STENCIL_SIZE), 8);
	assert_ptr_equal(best_config(LIST(GLX_STEREO, True, GLX_FBCONFIG_ID,
					  config_value(best, GLX_FBCONFIG_ID))), best);

	assert_null(best_config(LIST(GLX_STEREO, True)));
	assert_null(best_config(LIST(GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT)));
	assert_null(best_config(LIST(GLX_WIDTH, 1)));
	assert_int_equal(glXGetFBConfigAttrib(x11, best, GLX_WIDTH, &value), GLX_BAD_ATTRIBUTE);
}

static void visuals_match(void **state)
{
	XVisualInfo *single = glXChooseVisual(x11, 0, LIST(GLX_RGBA));
	XVisualInfo *rich = glXChooseVisual(x11, 0, LIST(GLX_RGBA, GLX_DOUBLEBUFFER,
							 GLX_ALPHA_SIZE, 1, GLX_STENCIL_SIZE, 1));

	assert_false(visual_value(single, GLX_DOUBLEBUFFER));
	assert_true(visual_value(rich, GLX_DOUBLEBUFFER));
	assert_int_equal(visual_value(rich, GLX_ALPHA_SIZE), 8);
	assert_int_equal(visual_value(rich, GLX_STENCIL_SIZE), 8);
	assert_null(glXChooseVisual(x11, 0, LIST(GLX_DOUBLEBUFFER)));
	XFree(single);
	XFree(rich);
}

static void each_config_is_true(void **state)
{
	static const int pairs[][2] = {
		{ GLX_DOUBLEBUFFER, GL_DOUBLEBUFFER }, { GLX_ALPHA_SIZE, GL_ALPHA_BITS },
		{ GLX_DEPTH_SIZE, GL_DEPTH_BITS }, { GLX_STENCIL_SIZE, GL_STENCIL_BITS },
		{ GLX_ACCUM_RED_SIZE, GL_ACCUM_RED_BITS },
		{ GLX_ACCUM_ALPHA_SIZE, GL_ACCUM_ALPHA_BITS },
	};
	int count;
	GLXFBConfig *configs = glXGetFBConfigs(x11, 0, &count);

	assert_int_equal(count, 36);
	for (int i = 0; i < count; i++) {
		XVisualInfo *own = glXGetVisualFromFBConfig(x11, configs[i]);
		GLXPbuffer pbuffer = glXCreatePbuffer(x11, configs[i], NULL);

		assert_true(glXMakeCurrent(x11, pbuffer, context));
		for (int p = 0; p < 6; p++) {
			int value = config_value(configs[i], pairs[p][0]);

			assert_int_equal(gl_value(pairs[p][1]), value);
			/* The server has one visual of depth 32, for all twelve. */
			if (own->depth == 24)
				assert_int_equal(visual_value(own, pairs[p][0]), value);
		}
		glXDestroyPbuffer(x11, pbuffer);
		XFree(own);
	}
	XFree(configs);
}

static void front_and_back(void **state)
{
	paint(RED, 40, 30);
	glXSwapBuffers(x11, win);
	paint(BLUE, 40, 30);
	glFinish();
	assert_shows(win, RED, 40, 30);
	assert_int_equal(read_color(GL_FRONT), RED);
	assert_int_equal(read_color(GL_BACK), BLUE);
	assert_int_equal(x11_shared_pictures(), 1);

	glDrawBuffer(GL_FRONT);
	paint(GREEN, 40, 30);
	glXWaitGL();
	assert_shows(win, GREEN, 40, 30);
	paint(YELLOW, 40, 30);
	assert_true(glXMakeCurrent(x11, None, NULL));
	assert_shows(win, YELLOW, 40, 30);

	/* A window need not be current to be swapped. */
	glXSwapBuffers(x11, win);
	assert_shows(win, BLUE, 40, 30);
}

static void swap_window(void)
{
	glXSwapBuffers(x11, win);
}

/* A program finds its translucent visual in either of these ways, and never by accident. */
static void depth_32(void **state)
{
	int count;
	GLXFBConfig *configs = glXChooseFBConfig(x11, 0, LIST(GLX_ALPHA_SIZE, 8, GLX_DOUBLEBUFFER,
							      True), &count);
	XVisualInfo matched;

	for (int i = 0; i < count && visual->depth != 32; i++) {
		XFree(visual);
		visual = glXGetVisualFromFBConfig(x11, configs[i]);
		assert_true(i || visual->depth == 24);
		config = configs[i];
	}
	XFree(configs);
	win = window_new(visual->visualid, 100, 8, 8);
	assert_true(glXMakeCurrent(x11, win,
				   glXCreateNewContext(x11, config, GLX_RGBA_TYPE, NULL, True)));
	assert_translucent(win, swap_window);

	assert_true(XMatchVisualInfo(x11, 0, 32, TrueColor, &matched));
	assert_true(visual_value(&matched, GLX_USE_GL));
	assert_int_equal(visual_value(&matched, GLX_ALPHA_SIZE), 8);
	win = window_new(matched.visualid, 200, 8, 8);
	assert_true(glXMakeCurrent(x11, win, glXCreateContext(x11, &matched, NULL, True)));
	assert_translucent(win, swap_window);
}

static void follows_resizing(void **state)
{
	window_resize(win, 150, 90);
	assert_int_equal(drawable_value(win, GLX_HEIGHT), 90);
	paint(RED, 150, 90);
	glXSwapBuffers(x11, win);
	assert_shows(win, RED, 150, 90);

	window_resize(win, 7, 120);
	paint(GREEN, 7, 120);
	glXSwapBuffers(x11, win);
	assert_shows(win, GREEN, 7, 120);
}

static void several_windows(void **state)
{
	Window native = window_new(visual->visualid, 100, 25, 35);
	GLXWindow second = glXCreateWindow(x11, config, native, NULL);

	paint(RED, 40, 30);
	assert_true(glXMakeContextCurrent(x11, second, win, context));
	paint(BLUE, 25, 35);
	assert_int_equal(read_color(GL_BACK), RED);
	glXSwapBuffers(x11, win);
	glXSwapBuffers(x11, second);
	assert_shows(win, RED, 40, 30);
	assert_shows(native, BLUE, 25, 35);

	assert_false(glXCreateWindow(x11, config, native, NULL));
	assert_x_error(BadAlloc);
	glXDestroyWindow(x11, second);
	assert_true(glXCreateWindow(x11, config, native, NULL));
}

static void dead_windows_are_freed(void **state)
{
	for (int i = 0; i < 5; i++) {
		glXSwapBuffers(x11, win);
		XDestroyWindow(x11, win);
		win = window_new(visual->visualid, 0, 40, 30);
		assert_true(glXMakeCurrent(x11, win, context));
	}
	assert_int_equal(x11_shared_pictures(), 0);
}

/* A program that goes on with one window gets back what its others held. */
static void dead_windows_are_freed_unasked(void **state)
{
	Window others[20];

	for (int i = 0; i < 20; i++) {
		others[i] = window_new(visual->visualid, 100, 8, 8);
		glXSwapBuffers(x11, others[i]);
	}
	assert_int_equal(x11_shared_pictures(), 20);
	for (int i = 0; i < 20; i++)
		XDestroyWindow(x11, others[i]);
	for (int frame = 0; frame < 32; frame++)
		glXSwapBuffers(x11, win);
	assert_int_equal(x11_shared_pictures(), 1);
}

/* Xlib learns of requests that went round it at its own next one. */
static unsigned long count_requests(void)
{
	XSync(x11, False);
	return NextRequest(x11);
}

static void binding_asks_no_more_for_more_windows(void **state)
{
	unsigned long requests[4] = { 0 };

	for (int i = 0; i < 4 * 32; i++) {
		Window another = window_new(visual->visualid, 100, 8, 8);
		unsigned long before = count_requests();

		assert_true(glXMakeCurrent(x11, another, context));
		requests[i / 32] += count_requests() - before;
	}
	assert_in_range(requests[3], 2 * 32, requests[1] + requests[1] / 8);
}

static void draw_on_own_connection(void)
{
	assert_false(glXMakeCurrent(x11, win, context));
	assert_false(set_up(NULL));
	XMoveWindow(x11, win, 100, 0);
	paint(BLUE, 40, 30);
	glXSwapBuffers(x11, win);
	assert_shows(win, BLUE, 40, 30);
	assert_false(tear_down(NULL));
}

/* As a program's exit handlers do. */
static void clean_up(void)
{
	glXMakeCurrent(x11, None, NULL);
	glXDestroyContext(x11, context);
}

static void children_leave_their_parent_alone(void **state)
{
	glXSwapBuffers(x11, win);
	paint(RED, 40, 30);
	XSync(x11, False);
	child_run(clean_up());
	child_run(draw_on_own_connection());
	glXSwapBuffers(x11, win);
	assert_shows(win, RED, 40, 30);
}

static void pbuffers_and_pixmaps(void **state)
{
	GLXFBConfig single = best_config(NULL);
	GLXPbuffer pbuffer = glXCreatePbuffer(x11, single, LIST(GLX_PBUFFER_WIDTH, 9,
								GLX_PBUFFER_HEIGHT, 5));
	Pixmap native = XCreatePixmap(x11, win, 12, 8, 24);
	GLXPixmap pix = glXCreatePixmap(x11, single, native, NULL);
	GLXContext own = glXCreateNewContext(x11, single, GLX_RGBA_TYPE, NULL, True);
	unsigned long mask;

	assert_int_equal(drawable_value(pbuffer, GLX_WIDTH), 9);
	assert_int_equal(drawable_value(pbuffer, GLX_FBCONFIG_ID),
			 config_value(single, GLX_FBCONFIG_ID));
	glXSelectEvent(x11, pbuffer, GLX_PBUFFER_CLOBBER_MASK);
	glXGetSelectedEvent(x11, pbuffer, &mask);
	assert_int_equal(mask, GLX_PBUFFER_CLOBBER_MASK);
	assert_true(glXMakeCurrent(x11, pbuffer, own));
	paint(RED, 9, 5);

	assert_true(glXMakeContextCurrent(x11, pix, pbuffer, own));
	paint(GREEN, 12, 8);
	glXWaitGL();
	assert_shows(native, GREEN, 12, 8);
	assert_int_equal(read_color(GL_FRONT), RED);
}

static void contexts_share_and_copy(void **state)
{
	GLXContext other = glXCreateContext(x11, visual, context, True);
	GLuint list = glGenLists(1);
	int value;

	assert_true(glXIsDirect(x11, other));
	assert_int_equal(glXQueryContext(x11, other, GLX_FBCONFIG_ID, &value), Success);
	assert_int_equal(value, config_value(config, GLX_FBCONFIG_ID));

	glEnable(GL_FOG);
	glDepthFunc(GL_EQUAL);
	glXCopyContext(x11, context, other, GL_FOG_BIT);
	glXCopyContext(x11, other, context, GL_FOG_BIT);
	assert_x_error(BadAccess);

	assert_true(glXMakeCurrent(x11, win, other));
	glXDestroyContext(x11, other);
	assert_true(glIsList(list));
	assert_true(glIsEnabled(GL_FOG));
	assert_int_equal(gl_value(GL_DEPTH_FUNC), GL_LESS);
}

static GLXContext create_version(int major, int minor)
{
	PFNGLXCREATECONTEXTATTRIBSARBPROC create;

	create = PROC(PFNGLXCREATECONTEXTATTRIBSARBPROC, glXCreateContextAttribsARB);
	return create(x11, config, NULL, True, LIST(GLX_CONTEXT_MAJOR_VERSION_ARB, major,
						    GLX_CONTEXT_MINOR_VERSION_ARB, minor));
}

static void *bind_on_thread(void *unused)
{
	return glXMakeCurrent(x11, win, context) ? context : NULL;
}

static void errors(void **state)
{
	Window gone = window_new(visual->visualid, 100, 10, 10);
	pthread_t thread;
	void *bound;

	assert_non_null(create_version(1, 1));
	assert_null(create_version(2, 0));
	assert_glx_error(GLXBadFBConfig);
	assert_null(create_version(1, 9));
	assert_x_error(BadMatch);
	assert_null(glXCreateNewContext(x11, config, 0, NULL, True));
	assert_x_error(BadValue);

	XDestroyWindow(x11, gone);
	assert_false(glXMakeCurrent(x11, gone, context));
	assert_glx_error(GLXBadDrawable);
	assert_false(glXCreateWindow(x11, config, gone, NULL));
	assert_x_error(BadWindow);
	assert_false(glXCreatePixmap(x11, config, win, NULL));
	assert_x_error(BadPixmap);
	assert_false(glXCreatePixmap(x11, config, XCreatePixmap(x11, win, 4, 4, 1), NULL));
	assert_x_error(BadMatch);
	assert_false(glXCreatePbuffer(x11, config, LIST(GLX_PBUFFER_WIDTH, 4097)));
	assert_x_error(BadAlloc);
	glXDestroyPbuffer(x11, win);
	assert_glx_error(GLXBadPbuffer);

	assert_int_equal(pthread_create(&thread, NULL, bind_on_thread, NULL), 0);
	pthread_join(thread, &bound);
	assert_null(bound);
	assert_x_error(BadAccess);

	paint(RED, 40, 30);
	glXSwapBuffers(x11, win);
	assert_shows(win, RED, 40, 30);
	XDestroyWindow(x11, win);
	glXSwapBuffers(x11, win);
	assert_glx_error(GLXBadCurrentDrawable);
}

static void swap_control(void **state)
{
	PFNGLXSWAPINTERVALEXTPROC ext = PROC(PFNGLXSWAPINTERVALEXTPROC, glXSwapIntervalEXT);
	PFNGLXSWAPINTERVALSGIPROC sgi = PROC(PFNGLXSWAPINTERVALSGIPROC, glXSwapIntervalSGI);
	PFNGLXSWAPINTERVALMESAPROC mesa = PROC(PFNGLXSWAPINTERVALMESAPROC, glXSwapIntervalMESA);
	struct timespec start, end;

	assert_int_equal(sgi(0), GLX_BAD_VALUE);
	assert_int_equal(sgi(2), Success);
	assert_int_equal(PROC(PFNGLXGETSWAPINTERVALMESAPROC, glXGetSwapIntervalMESA)(), 2);
	assert_int_equal(mesa(0), Success);
	assert_int_equal(drawable_value(win, GLX_SWAP_INTERVAL_EXT), 0);
	ext(x11, win, -1);
	assert_x_error(BadValue);
	ext(x11, win, 1 << 30);
	assert_int_equal(drawable_value(win, GLX_SWAP_INTERVAL_EXT),
			 drawable_value(win, GLX_MAX_SWAP_INTERVAL_EXT));

	/* 30 frames at 60 Hz. Only the least time is checked, which no load can break. */
	ext(x11, win, 30);
	clock_gettime(CLOCK_MONOTONIC, &start);
	glXSwapBuffers(x11, win);
	glXSwapBuffers(x11, win);
	clock_gettime(CLOCK_MONOTONIC, &end);
	assert_true(end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) * 1e-9 > 0.499);
}

static void fonts_match_the_servers(void **state)
{
	static const char text[] = "g_W|~j";
	XGCValues values = { .font = XLoadFont(x11, "fixed") };
	Pixmap pix = XCreatePixmap(x11, win, 40, 30, 24);
	GC gc = XCreateGC(x11, pix, GCFont, &values);
	XImage *expected, *actual;

	XFillRectangle(x11, pix, gc, 0, 0, 40, 30);
	XSetForeground(x11, gc, GREEN);
	XDrawString(x11, pix, gc, 2, 20, text, sizeof(text) - 1);

	glPixelStorei(GL_UNPACK_SKIP_ROWS, 3);
	glXUseXFont(values.font, 0, 300, 1000);
	assert_int_equal(gl_value(GL_UNPACK_SKIP_ROWS), 3);
	assert_true(glIsList(1299));

	glClear(GL_COLOR_BUFFER_BIT);
	glOrtho(0, 40, 0, 30, -1, 1);
	glColor3f(0, 1, 0);
	glRasterPos2f(2.25f, 10.25f);
	glListBase(1000);
	glCallLists(sizeof(text) - 1, GL_UNSIGNED_BYTE, text);
	glXSwapBuffers(x11, win);

	expected = XGetImage(x11, pix, 0, 0, 40, 30, 0xffffff, ZPixmap);
	actual = XGetImage(x11, win, 0, 0, 40, 30, 0xffffff, ZPixmap);
	assert_memory_equal(actual->data, expected->data, 40 * 30 * 4);
	XDestroyImage(expected);
	XDestroyImage(actual);
	XFreeGC(x11, gc);

	glXUseXFont(win, 0, 1, 1);
	assert_x_error(BadFont);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	static const struct CMUnitTest glx[] = {
		TEST(configs_match_and_sort),
		TEST(visuals_match),
		TEST(each_config_is_true),
		TEST(front_and_back),
		TEST(depth_32),
		TEST(follows_resizing),
		TEST(several_windows),
		TEST(dead_windows_are_freed),
		TEST(dead_windows_are_freed_unasked),
		TEST(binding_asks_no_more_for_more_windows),
		TEST(children_leave_their_parent_alone),
		TEST(pbuffers_and_pixmaps),
		TEST(contexts_share_and_copy),
		TEST(errors),
		TEST(swap_control),
		TEST(fonts_match_the_servers),
	};

	XInitThreads();
	return cmocka_run_group_tests(glx, NULL, NULL);
}
