// SPDX-License-Identifier: MIT
/* An X window with the picture above and, drawn by X itself, a status line below. */
#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/keysym.h>

#include "view/view.h"

#define STATUS_HEIGHT		36
#define DEGREES_PER_PIXEL	0.4f
#define DEGREES_PER_KEY		5
#define DEGREES_PER_SECOND	20
#define ZOOM_STEP		1.1f

struct viewer {
	Display *display;
	Window frame;
	Window canvas;
	GC gc;
	Atom delete_window;
	struct app_context context;

	const struct mesh *mesh;
	const struct style *style;
	struct camera camera;
	struct camera home;
	int pointer_x;
	int pointer_y;
	bool spin;
	bool quit;
	bool verbose;

	const struct style *refused;	/* the last style asked for, if it is not offered */
	double rate;			/* frames per second, or zero until it is known */
	double rate_start;
	long rate_frames;
};

static Window create_canvas(struct viewer *viewer)
{
	XSetWindowAttributes attributes = { };
	XVisualInfo wanted, *info;
	Window canvas;
	EGLint id;
	int count;

	eglGetConfigAttrib(viewer->context.display, viewer->context.config, EGL_NATIVE_VISUAL_ID,
			   &id);
	wanted.visualid = id;
	info = XGetVisualInfo(viewer->display, VisualIDMask, &wanted, &count);
	if (!info)
		errx(EXIT_FAILURE, "the X server lacks EGL's visual %#x", id);

	attributes.colormap = XCreateColormap(viewer->display, viewer->frame, info->visual,
					      AllocNone);
	canvas = XCreateWindow(viewer->display, viewer->frame, 0, 0, viewer->camera.width,
			       viewer->camera.height, 0, info->depth, InputOutput, info->visual,
			       CWColormap | CWBorderPixel, &attributes);
	XFree(info);
	return canvas;
}

static void open_window(struct viewer *viewer, const char *title)
{
	XClassHint names = { "vgx-view", "Vgx-view" };
	Display *display = XOpenDisplay(NULL);
	struct app_context *context = &viewer->context;
	int screen;

	if (!display)
		errx(EXIT_FAILURE, "cannot open the X display \"%s\"; use -o to write a picture",
		     XDisplayName(NULL));
	viewer->display = display;
	screen = DefaultScreen(display);
	app_context_open(context, EGL_PLATFORM_X11_KHR, display, EGL_WINDOW_BIT);

	viewer->frame = XCreateSimpleWindow(display, RootWindow(display, screen), 0, 0,
					    viewer->camera.width,
					    viewer->camera.height + STATUS_HEIGHT, 0, 0,
					    BlackPixel(display, screen));
	viewer->canvas = create_canvas(viewer);
	viewer->gc = XCreateGC(display, viewer->frame, 0, NULL);
	XSetForeground(display, viewer->gc, WhitePixel(display, screen));

	viewer->delete_window = XInternAtom(display, "WM_DELETE_WINDOW", False);
	XSetWMProtocols(display, viewer->frame, &viewer->delete_window, 1);
	Xutf8SetWMProperties(display, viewer->frame, title, title, NULL, 0, NULL, NULL, &names);
	XSelectInput(display, viewer->frame, ExposureMask | StructureNotifyMask | KeyPressMask |
		     ButtonPressMask | Button1MotionMask);
	XMapWindow(display, viewer->canvas);
	XMapWindow(display, viewer->frame);

	app_context_bind(context, eglCreatePlatformWindowSurface(context->display, context->config,
								 &viewer->canvas, NULL));
	/* The frame rate is there to compare the styles, so nothing may cap it. */
	eglSwapInterval(context->display, 0);
}

static void draw_text(struct viewer *viewer, int line, const char *text)
{
	XDrawString(viewer->display, viewer->frame, viewer->gc, 8,
		    viewer->camera.height + 15 * (line + 1), text, strlen(text));
}

static void draw_status(struct viewer *viewer)
{
	const struct mesh *mesh = viewer->mesh;
	const char *kind = mesh->triangles ? "triangles" : mesh->lines ? "lines" : "points";
	int count = mesh->triangles ?: mesh->lines ?: mesh->points;
	char text[256];
	size_t used = 0;

	XClearWindow(viewer->display, viewer->frame);
	if (viewer->refused)
		snprintf(text, sizeof(text), "%s lacks %s", glGetString(GL_RENDERER),
			 viewer->refused->extension);
	else if (viewer->rate)
		snprintf(text, sizeof(text), "%.1f frames/s   %.2f M %s/s   %s",
			 viewer->rate, viewer->rate * count / 1e6, kind, glGetString(GL_RENDERER));
	else
		snprintf(text, sizeof(text), "%d %s   %s", count, kind, glGetString(GL_RENDERER));
	draw_text(viewer, 0, text);

	for (const struct style *style = styles; style->name && used < sizeof(text); style++)
		used += snprintf(text + used, sizeof(text) - used,
				 style == viewer->style ? "[%d %s] " : " %d %s  ",
				 (int)(style - styles) + 1, style->name);
	draw_text(viewer, 1, text);
}

static void restart_rate(struct viewer *viewer)
{
	viewer->rate_start = app_seconds();
	viewer->rate_frames = 0;
}

static void count_frame(struct viewer *viewer)
{
	double elapsed = app_seconds() - viewer->rate_start;

	viewer->rate_frames++;
	if (elapsed < 1)
		return;

	viewer->rate = viewer->rate_frames / elapsed;
	if (viewer->verbose)
		printf("%s: %.1f frames/s\n", viewer->style->name, viewer->rate);
	draw_status(viewer);
	viewer->refused = NULL;
	restart_rate(viewer);
}

static void choose_style(struct viewer *viewer, const struct style *style)
{
	viewer->refused = style_is_offered(style) ? NULL : style;
	if (!viewer->refused) {
		style_end(viewer->style);
		style_begin(style, viewer->mesh);
		viewer->style = style;
		viewer->rate = 0;
	}
	restart_rate(viewer);
	draw_status(viewer);
}

static void turn(struct viewer *viewer, float yaw, float pitch)
{
	viewer->camera.yaw = fmodf(viewer->camera.yaw + yaw, 360);
	viewer->camera.pitch = fmaxf(-90, fminf(90, viewer->camera.pitch + pitch));
}

static void zoom(struct viewer *viewer, float factor)
{
	viewer->camera.zoom = fmaxf(0.1f, fminf(50, viewer->camera.zoom * factor));
}

static void handle_key(struct viewer *viewer, XKeyEvent *event)
{
	KeySym key = NoSymbol;

	XLookupString(event, NULL, 0, &key, NULL);
	for (const struct style *style = styles; style->name; style++) {
		if (key == (KeySym)(XK_1 + (style - styles)))
			choose_style(viewer, style);
	}

	switch (key) {
	case XK_Left:
	case XK_Right:
		turn(viewer, key == XK_Left ? -DEGREES_PER_KEY : DEGREES_PER_KEY, 0);
		break;
	case XK_Up:
	case XK_Down:
		turn(viewer, 0, key == XK_Up ? -DEGREES_PER_KEY : DEGREES_PER_KEY);
		break;
	case XK_plus:
	case XK_minus:
		zoom(viewer, key == XK_plus ? ZOOM_STEP : 1 / ZOOM_STEP);
		break;
	case XK_r:
		viewer->camera.yaw = viewer->home.yaw;
		viewer->camera.pitch = viewer->home.pitch;
		viewer->camera.zoom = viewer->home.zoom;
		break;
	case XK_space:
		viewer->spin = !viewer->spin;
		break;
	case XK_q:
	case XK_Escape:
		viewer->quit = true;
		break;
	}
}

static void handle_event(struct viewer *viewer, XEvent *event)
{
	switch (event->type) {
	case Expose:
		draw_status(viewer);
		break;
	case ConfigureNotify:
		viewer->camera.width = event->xconfigure.width;
		viewer->camera.height = fmax(1, event->xconfigure.height - STATUS_HEIGHT);
		XResizeWindow(viewer->display, viewer->canvas, viewer->camera.width,
			      viewer->camera.height);
		eglWaitNative(EGL_CORE_NATIVE_ENGINE);
		break;
	case KeyPress:
		handle_key(viewer, &event->xkey);
		break;
	case ButtonPress:
		if (event->xbutton.button == Button4 || event->xbutton.button == Button5)
			zoom(viewer, event->xbutton.button == Button4 ? ZOOM_STEP : 1 / ZOOM_STEP);
		viewer->pointer_x = event->xbutton.x;
		viewer->pointer_y = event->xbutton.y;
		break;
	case MotionNotify:
		turn(viewer, (event->xmotion.x - viewer->pointer_x) * DEGREES_PER_PIXEL,
		     (event->xmotion.y - viewer->pointer_y) * DEGREES_PER_PIXEL);
		viewer->pointer_x = event->xmotion.x;
		viewer->pointer_y = event->xmotion.y;
		viewer->spin = false;
		break;
	case ClientMessage:
		viewer->quit |= (Atom)event->xclient.data.l[0] == viewer->delete_window;
		break;
	}
}

static void draw_frame(struct viewer *viewer)
{
	double start = app_seconds();

	scene_draw(&viewer->camera, viewer->mesh, viewer->style);
	if (!eglSwapBuffers(viewer->context.display, viewer->context.surface))
		errx(EXIT_FAILURE, "cannot show the picture (EGL error %#x)", eglGetError());
	app_check_gl("draw");

	count_frame(viewer);
	if (viewer->spin)
		turn(viewer, (app_seconds() - start) * DEGREES_PER_SECOND, 0);
}

void window_run(const char *title, const struct mesh *mesh, const struct style *style,
		struct camera camera, long frames, bool verbose)
{
	struct viewer viewer = {
		.mesh = mesh, .style = style, .camera = camera, .home = camera, .verbose = verbose,
	};

	open_window(&viewer, title);
	if (verbose)
		printf("renderer: %s\n", glGetString(GL_RENDERER));
	style_require(style);
	textures_upload(mesh);
	style_begin(style, mesh);
	restart_rate(&viewer);

	for (long frame = 0; !viewer.quit && (!frames || frame < frames); frame++) {
		while (XPending(viewer.display)) {
			XEvent event;

			XNextEvent(viewer.display, &event);
			handle_event(&viewer, &event);
		}
		draw_frame(&viewer);
	}

	style_end(viewer.style);
	app_context_close(&viewer.context);
	XFreeGC(viewer.display, viewer.gc);
	XCloseDisplay(viewer.display);
}
