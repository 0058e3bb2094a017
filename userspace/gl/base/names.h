/* SPDX-License-Identifier: MIT */
/* Tables of named objects. */
#ifndef VGL_BASE_NAMES_H
#define VGL_BASE_NAMES_H

#include <stdatomic.h>

#include "base/values.h"

/* The first member of a named object. */
struct vgl_object {
	GLuint name;
	atomic_uint references;
	struct vgl_object *next;
};

struct vgl_names {
	struct vgl_object **bucket;
	uint32_t buckets;		/* zero or a power of two */
	uint32_t count;
	GLuint greatest;
};

void *vgl_names_find(const struct vgl_names *names, GLuint name);
/* The name is not in use. */
bool vgl_names_add(struct vgl_names *names, struct vgl_object *object);
/* Returns the objects that are named from @first to @last, chained by their @next. */
struct vgl_object *vgl_names_remove(struct vgl_names *names, GLuint first, GLuint last);
/* The first of @count consecutive unused names, or zero. */
GLuint vgl_names_unused(const struct vgl_names *names, uint32_t count);

#endif
