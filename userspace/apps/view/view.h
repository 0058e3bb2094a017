/* SPDX-License-Identifier: MIT */
#ifndef VIEW_H
#define VIEW_H

#include "common/app.h"

struct vertex {
	GLfloat position[3];
	GLfloat normal[3];
	GLubyte color[4];
};

/* Triangles, moved and scaled to just fit the unit sphere. */
struct mesh {
	struct vertex *vertices;
	GLuint *indices;
	GLsizei vertex_count;
	GLsizei index_count;
	GLfloat extent[3];	/* half the bounding box */
};

/* import.c: exits with the cause if @path cannot be read. Release it with aiReleaseImport(). */
const struct aiScene *import_scene(const char *path);

/* mesh.c: exits with the cause if @path holds no usable mesh. */
void mesh_load(struct mesh *mesh, const char *path);
void mesh_free(struct mesh *mesh);

/* styles.c: the ways to hand a mesh to GL. One is in use at a time. */
struct style {
	const char *name;
	const char *summary;
	const char *extension;	/* what it needs, or NULL */
	void (*begin)(const struct mesh *mesh);
	void (*draw)(const struct mesh *mesh);
	void (*end)(void);	/* may be NULL */
};

/* The last has no name. */
extern const struct style styles[];

bool style_is_offered(const struct style *style);
/* Exits if it is not. */
void style_require(const struct style *style);
void style_begin(const struct style *style, const struct mesh *mesh);
void style_end(const struct style *style);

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
