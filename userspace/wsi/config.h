/* SPDX-License-Identifier: MIT */
/* Framebuffer configurations, and the attribute matching that EGL and GLX have in common. */
#ifndef WSI_CONFIG_H
#define WSI_CONFIG_H

#include "gl/winsys.h"

/* EGL_DONT_CARE and GLX_DONT_CARE. */
#define WSI_DONT_CARE		(-1)
#define WSI_MAX_ATTRIBUTES	40

struct wsi_config {
	struct vgl_visual visual;
	int id;
	int screen;
	int surface_types;	/* in the API's own bits */
	int native_visual;	/* an X visual ID, or zero */
	int native_class;	/* in the API's own terms */
};

/* Where an attribute's value comes from. */
enum wsi_source {
	WSI_CONSTANT,
	WSI_ID,
	WSI_SCREEN,
	WSI_SURFACE_TYPES,
	WSI_NATIVE_VISUAL,
	WSI_NATIVE_CLASS,
	WSI_NATIVE_RENDERABLE,
	WSI_DOUBLE_BUFFER,
	WSI_BUFFER_BITS,
	WSI_ALPHA_BITS,
	WSI_DEPTH_BITS,
	WSI_STENCIL_BITS,
	WSI_ACCUM_BITS,
};

enum wsi_match {
	WSI_IGNORED,
	WSI_EXACT,
	WSI_AT_LEAST,
	WSI_MASK,
	WSI_OVERRIDES,		/* exact, and all else is ignored when it is given */
};

/* A row of an API's attribute table. The table ends with a name of zero. */
struct wsi_attribute {
	int name;
	enum wsi_match match;
	int unless_given;
	enum wsi_source source;
	int constant;
};

/* What a program asks of a configuration: one value for each row of the table. */
struct wsi_request {
	const struct wsi_attribute *table;
	int wanted[WSI_MAX_ATTRIBUTES];
};

/* These two return false for a name that is not in the table. */
bool wsi_config_get(const struct wsi_attribute *table, const struct wsi_config *config, int name,
		    int *value);
bool wsi_request_set(struct wsi_request *request, int name, int value);

void wsi_request_init(struct wsi_request *request, const struct wsi_attribute *table);
int wsi_request_get(const struct wsi_request *request, int name);
bool wsi_request_matches(const struct wsi_request *request, const struct wsi_config *config);

#endif
