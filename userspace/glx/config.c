// SPDX-License-Identifier: MIT
/*
 * GLXFBConfigs and visuals (GLX 1.4, sections 3.3.3 and 3.4.1). The screen's
 * usable visuals are dealt to the configurations in turn, round and round.
 * Those of depth 32 have configurations of their own, which come last, so that
 * a program gets a translucent window only by looking for one.
 */
#include <assert.h>
#include <stdlib.h>

#include "glx/glx.h"

#define MAX_SCREENS	16
#define MAX_VISUALS	1024
#define MAX_PIXELS	(VGL_MAX_DRAWABLE_SIZE * VGL_MAX_DRAWABLE_SIZE)

#define OPAQUE_CONFIGS		24
#define TRANSLUCENT_CONFIGS	12
#define MAX_CONFIGS		(OPAQUE_CONFIGS + TRANSLUCENT_CONFIGS)
/* The IDs of every screen's opaque configurations come first. */
#define OPAQUE_IDS		(MAX_SCREENS * OPAQUE_CONFIGS)

struct visuals {
	int count;
	xcb_visualid_t ids[MAX_VISUALS];
};

struct screen {
	int number;
	struct visuals opaque;
	struct visuals translucent;
};

static const struct wsi_attribute attributes[] = {
	{ GLX_FBCONFIG_ID,		WSI_OVERRIDES, WSI_DONT_CARE, WSI_ID, 0 },
	{ GLX_BUFFER_SIZE,		WSI_AT_LEAST, 0, WSI_BUFFER_BITS, 0 },
	{ GLX_LEVEL,			WSI_EXACT, 0, WSI_CONSTANT, 0 },
	{ GLX_DOUBLEBUFFER,		WSI_EXACT, WSI_DONT_CARE, WSI_DOUBLE_BUFFER, 0 },
	{ GLX_STEREO,			WSI_EXACT, False, WSI_CONSTANT, False },
	{ GLX_AUX_BUFFERS,		WSI_AT_LEAST, 0, WSI_CONSTANT, 0 },
	{ GLX_RED_SIZE,			WSI_AT_LEAST, 0, WSI_CONSTANT, 8 },
	{ GLX_GREEN_SIZE,		WSI_AT_LEAST, 0, WSI_CONSTANT, 8 },
	{ GLX_BLUE_SIZE,		WSI_AT_LEAST, 0, WSI_CONSTANT, 8 },
	{ GLX_ALPHA_SIZE,		WSI_AT_LEAST, 0, WSI_ALPHA_BITS, 0 },
	{ GLX_DEPTH_SIZE,		WSI_AT_LEAST, 0, WSI_DEPTH_BITS, 0 },
	{ GLX_STENCIL_SIZE,		WSI_AT_LEAST, 0, WSI_STENCIL_BITS, 0 },
	{ GLX_ACCUM_RED_SIZE,		WSI_AT_LEAST, 0, WSI_ACCUM_BITS, 0 },
	{ GLX_ACCUM_GREEN_SIZE,		WSI_AT_LEAST, 0, WSI_ACCUM_BITS, 0 },
	{ GLX_ACCUM_BLUE_SIZE,		WSI_AT_LEAST, 0, WSI_ACCUM_BITS, 0 },
	{ GLX_ACCUM_ALPHA_SIZE,		WSI_AT_LEAST, 0, WSI_ACCUM_BITS, 0 },
	{ GLX_SAMPLE_BUFFERS,		WSI_AT_LEAST, 0, WSI_CONSTANT, 0 },
	{ GLX_SAMPLES,			WSI_AT_LEAST, 0, WSI_CONSTANT, 0 },
	{ GLX_RENDER_TYPE,		WSI_MASK, GLX_RGBA_BIT, WSI_CONSTANT, GLX_RGBA_BIT },
	{ GLX_DRAWABLE_TYPE,		WSI_MASK, GLX_WINDOW_BIT, WSI_SURFACE_TYPES, 0 },
	{ GLX_X_RENDERABLE,		WSI_EXACT, WSI_DONT_CARE, WSI_CONSTANT, True },
	{ GLX_X_VISUAL_TYPE,		WSI_EXACT, WSI_DONT_CARE, WSI_CONSTANT, GLX_TRUE_COLOR },
	{ GLX_CONFIG_CAVEAT,		WSI_EXACT, WSI_DONT_CARE, WSI_CONSTANT, GLX_NONE },
	{ GLX_TRANSPARENT_TYPE,		WSI_EXACT, GLX_NONE, WSI_CONSTANT, GLX_NONE },
	{ GLX_TRANSPARENT_INDEX_VALUE,	WSI_IGNORED, 0, WSI_CONSTANT, 0 },
	{ GLX_TRANSPARENT_RED_VALUE,	WSI_IGNORED, 0, WSI_CONSTANT, 0 },
	{ GLX_TRANSPARENT_GREEN_VALUE,	WSI_IGNORED, 0, WSI_CONSTANT, 0 },
	{ GLX_TRANSPARENT_BLUE_VALUE,	WSI_IGNORED, 0, WSI_CONSTANT, 0 },
	{ GLX_TRANSPARENT_ALPHA_VALUE,	WSI_IGNORED, 0, WSI_CONSTANT, 0 },
	{ GLX_VISUAL_ID,		WSI_IGNORED, 0, WSI_NATIVE_VISUAL, 0 },
	{ GLX_SCREEN,			WSI_IGNORED, 0, WSI_SCREEN, 0 },
	{ GLX_MAX_PBUFFER_WIDTH,	WSI_IGNORED, 0, WSI_CONSTANT, VGL_MAX_DRAWABLE_SIZE },
	{ GLX_MAX_PBUFFER_HEIGHT,	WSI_IGNORED, 0, WSI_CONSTANT, VGL_MAX_DRAWABLE_SIZE },
	{ GLX_MAX_PBUFFER_PIXELS,	WSI_IGNORED, 0, WSI_CONSTANT, MAX_PIXELS },
	{ GLX_USE_GL,			WSI_IGNORED, 0, WSI_CONSTANT, True },
	{ GLX_RGBA,			WSI_IGNORED, 0, WSI_CONSTANT, True },
	{ }
};

static_assert(ARRAY_SIZE(attributes) <= WSI_MAX_ATTRIBUTES, "a request cannot hold the table");

/*
 * A GLXFBConfig is an address in here. Programs carry them from one connection
 * to another, so they stand for a screen number and belong to no display.
 */
static char handles[MAX_SCREENS * MAX_CONFIGS];

static bool screen_init(struct screen *screen, Display *dpy, int number)
{
	xcb_connection_t *connection = XGetXCBConnection(dpy);

	screen->number = number;
	screen->opaque.count = wsi_x11_visuals(connection, number, WSI_OPAQUE_DEPTH,
					       screen->opaque.ids, MAX_VISUALS);
	screen->translucent.count = wsi_x11_visuals(connection, number, WSI_ALPHA_DEPTH,
						    screen->translucent.ids, MAX_VISUALS);
	return screen->opaque.count && number < MAX_SCREENS;
}

static int count_configs(const struct screen *screen)
{
	return screen->translucent.count ? MAX_CONFIGS : OPAQUE_CONFIGS;
}

/*
 * The first of each kind has what most programs want: two colour buffers, depth
 * and stencil. That of the opaque ones goes to the default visual.
 */
static struct wsi_config make_config(const struct screen *screen, int index)
{
	bool opaque = index < OPAQUE_CONFIGS;
	const struct visuals *visuals = opaque ? &screen->opaque : &screen->translucent;
	int place = opaque ? index : index - OPAQUE_CONFIGS;
	/* The translucent ones are like those of the others that have alpha. */
	int like = opaque ? place : place / 2 * 4 + 2 + place % 2;
	int first_id = opaque ? screen->number * OPAQUE_CONFIGS :
				OPAQUE_IDS + screen->number * TRANSLUCENT_CONFIGS;

	return (struct wsi_config){
		.visual = {
			.double_buffer = like % 2 == 0,
			.alpha = like / 2 % 2,
			.accum = like / 4 % 2,
			.stencil = like / 8 < 1,
			.depth = like / 8 < 2,
		},
		.id = first_id + place + 1,
		.screen = screen->number,
		.surface_types = GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT,
		.native_visual = (int)visuals->ids[place % visuals->count],
	};
}

/*
 * The sorting rules of table 3.4, as far as they can tell these configurations
 * apart. Alpha and accumulation count in favour only when they are asked for,
 * and then all that match have them.
 */
static int rank(const struct vgl_visual *visual)
{
	return visual->alpha << 4 | visual->double_buffer << 3 | !visual->depth << 2 |
	       visual->stencil << 1 | visual->accum;
}

static int compare_configs(const void *left, const void *right)
{
	const struct wsi_config *a = left, *b = right;

	return rank(&a->visual) - rank(&b->visual) ?: a->id - b->id;
}

/* Those of the first @limit configurations that match, best first. */
static int find_matches(const struct screen *screen, const struct wsi_request *request, int limit,
			struct wsi_config matches[MAX_CONFIGS])
{
	int count = 0;

	for (int i = 0; i < limit; i++) {
		matches[count] = make_config(screen, i);
		count += !request || wsi_request_matches(request, &matches[count]);
	}
	if (request)
		qsort(matches, count, sizeof(*matches), compare_configs);
	return count;
}

bool glx_config_get(Display *dpy, GLXFBConfig handle, struct wsi_config *config)
{
	uintptr_t offset = (uintptr_t)handle - (uintptr_t)handles;
	struct screen screen;
	int number, index;

	if (offset >= sizeof(handles))
		return false;
	number = (int)offset / OPAQUE_CONFIGS;
	index = (int)offset % OPAQUE_CONFIGS;
	if (number >= MAX_SCREENS) {
		number = ((int)offset - OPAQUE_IDS) / TRANSLUCENT_CONFIGS;
		index = OPAQUE_CONFIGS + ((int)offset - OPAQUE_IDS) % TRANSLUCENT_CONFIGS;
	}
	if (!screen_init(&screen, dpy, number) || index >= count_configs(&screen))
		return false;
	*config = make_config(&screen, index);
	return true;
}

static int find_visual(const struct visuals *visuals, VisualID id)
{
	int place = visuals->count;

	while (place-- && visuals->ids[place] != id)
		;
	return place;
}

bool glx_config_of_visual(Display *dpy, const XVisualInfo *visual, struct wsi_config *config)
{
	int opaque, translucent;
	struct screen screen;

	if (!visual || !screen_init(&screen, dpy, visual->screen))
		return false;

	opaque = find_visual(&screen.opaque, visual->visualid);
	translucent = find_visual(&screen.translucent, visual->visualid);
	if (opaque >= 0)
		*config = make_config(&screen, opaque % OPAQUE_CONFIGS);
	else if (translucent >= 0)
		*config = make_config(&screen, OPAQUE_CONFIGS + translucent % TRANSLUCENT_CONFIGS);
	return opaque >= 0 || translucent >= 0;
}

static GLXFBConfig *list_configs(Display *dpy, int number, const struct wsi_request *request,
				 int *count)
{
	struct wsi_config matches[MAX_CONFIGS];
	struct screen screen;
	GLXFBConfig *list;
	int found;

	*count = 0;
	if (!screen_init(&screen, dpy, number))
		return NULL;

	found = find_matches(&screen, request, count_configs(&screen), matches);
	list = found ? calloc(found, sizeof(*list)) : NULL;
	for (; list && *count < found; ++*count)
		list[*count] = (GLXFBConfig)&handles[matches[*count].id - 1];
	return list;
}

GLXFBConfig *vgx_glXGetFBConfigs(Display *dpy, int screen, int *count)
{
	return list_configs(dpy, screen, NULL, count);
}

/* Toolkits turn these off without checking for their extensions. */
static bool declines_extension(int name, int value)
{
	return (name == GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB || name == GLX_FLOAT_COMPONENTS_NV) &&
	       (value == False || value == WSI_DONT_CARE);
}

static bool request_set(struct wsi_request *request, int name, int value)
{
	/* Any value but these two is true. */
	if (name == GLX_DOUBLEBUFFER && value != False && value != WSI_DONT_CARE)
		value = True;
	return wsi_request_set(request, name, value) || declines_extension(name, value);
}

GLXFBConfig *vgx_glXChooseFBConfig(Display *dpy, int screen, const int *attribs, int *count)
{
	struct wsi_request request;

	*count = 0;
	wsi_request_init(&request, attributes);
	for (; attribs && attribs[0] != None; attribs += 2) {
		if (!request_set(&request, attribs[0], attribs[1]))
			return NULL;
	}
	if (!(wsi_request_get(&request, GLX_DRAWABLE_TYPE) & GLX_WINDOW_BIT))
		wsi_request_set(&request, GLX_X_VISUAL_TYPE, WSI_DONT_CARE);

	return list_configs(dpy, screen, &request, count);
}

int vgx_glXGetFBConfigAttrib(Display *dpy, GLXFBConfig handle, int name, int *value)
{
	struct wsi_config config;

	if (!glx_config_get(dpy, handle, &config))
		return GLX_BAD_VISUAL;
	return wsi_config_get(attributes, &config, name, value) ? Success : GLX_BAD_ATTRIBUTE;
}

static XVisualInfo *visual_info(Display *dpy, const struct wsi_config *config)
{
	XVisualInfo wanted = { .visualid = config->native_visual, .screen = config->screen };
	int count;

	return XGetVisualInfo(dpy, VisualIDMask | VisualScreenMask, &wanted, &count);
}

XVisualInfo *vgx_glXGetVisualFromFBConfig(Display *dpy, GLXFBConfig handle)
{
	struct wsi_config config;

	return glx_config_get(dpy, handle, &config) ? visual_info(dpy, &config) : NULL;
}

/* Unlike those of glXChooseFBConfig, these booleans have no value and are false by default. */
static bool parse_visual_request(struct wsi_request *request, const int *attribs)
{
	wsi_request_init(request, attributes);
	wsi_request_set(request, GLX_DOUBLEBUFFER, False);
	wsi_request_set(request, GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT);

	while (attribs && *attribs != None) {
		int name = *attribs++;

		if (name == GLX_RGBA)
			wsi_request_set(request, GLX_RENDER_TYPE, GLX_RGBA_BIT);
		else if (name == GLX_USE_GL || name == GLX_DOUBLEBUFFER || name == GLX_STEREO)
			wsi_request_set(request, name, True);
		else if (!request_set(request, name, *attribs++))
			return false;
	}
	wsi_request_set(request, GLX_FBCONFIG_ID, WSI_DONT_CARE);
	/* It counts only for colour index visuals. */
	wsi_request_set(request, GLX_BUFFER_SIZE, 0);
	return true;
}

XVisualInfo *vgx_glXChooseVisual(Display *dpy, int number, int *attribs)
{
	struct wsi_config matches[MAX_CONFIGS];
	struct wsi_request request;
	struct screen screen;
	int limit;

	if (!screen_init(&screen, dpy, number) || !parse_visual_request(&request, attribs))
		return NULL;
	/* Where visuals are few, only the first configurations have one of their own. */
	limit = screen.opaque.count < OPAQUE_CONFIGS ? screen.opaque.count : OPAQUE_CONFIGS;
	return find_matches(&screen, &request, limit, matches) ? visual_info(dpy, matches) : NULL;
}

int vgx_glXGetConfig(Display *dpy, XVisualInfo *visual, int name, int *value)
{
	struct wsi_config config;

	if (visual->screen < 0 || visual->screen >= ScreenCount(dpy))
		return GLX_BAD_SCREEN;
	if (glx_config_of_visual(dpy, visual, &config))
		return wsi_config_get(attributes, &config, name, value) ? Success :
									  GLX_BAD_ATTRIBUTE;
	if (name != GLX_USE_GL)
		return GLX_BAD_VISUAL;
	*value = False;
	return Success;
}
