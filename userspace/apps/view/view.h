/* SPDX-License-Identifier: MIT */
#ifndef VIEW_H
#define VIEW_H

#include "view/mesh.h"

/* styles.c: the ways to hand a mesh to GL. One is in use at a time. */
struct style {
	const char *name;
	const char *summary;
	const char *extension;	/* what it needs, or NULL */
	void (*begin)(const struct mesh *mesh);
	void (*draw)(const struct mesh *mesh, const struct part *part);
	void (*end)(void);	/* may be NULL */
};

/* The last has no name. */
extern const struct style styles[];

bool style_is_offered(const struct style *style);
/* Exits if it is not. */
void style_require(const struct style *style);
void style_begin(const struct style *style, const struct mesh *mesh);
void style_end(const struct style *style);

/* textures.c: gives the current context each of the mesh's textures, under its number. */
void textures_upload(const struct mesh *mesh);

/* scene.c */
struct camera {
	float yaw;	/* degrees */
	float pitch;
	float zoom;
	int width;
	int height;
};

void scene_draw(const struct camera *camera, const struct mesh *mesh, const struct style *style);

/* window.c: returns when the user quits, or after @frames if that is not zero. */
void window_run(const char *title, const struct mesh *mesh, const struct style *style,
		struct camera camera, long frames, bool verbose);

#endif
