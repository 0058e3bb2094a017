/* SPDX-License-Identifier: MIT */
/* The state variables of chapter 6, by their tokens. */
#ifndef VGL_STATE_VARIABLES_H
#define VGL_STATE_VARIABLES_H

#include "context/modes.h"

enum vgl_kind {
	VGL_CAP,		/* a bool that Enable sets */
	VGL_BOOL,
	VGL_INT,
	VGL_FLOAT,
	VGL_SCALED,		/* a float that integer queries scale as a colour */
	VGL_FLAG,		/* a float that is true unless it is zero */
};

enum vgl_home {
	VGL_IN_STATE,
	VGL_IN_CONTEXT,
	VGL_IN_RECORD,
	VGL_CONSTANT,		/* the offset is the value */
};

/* One row of the state tables of chapter 6. */
struct vgl_variable {
	GLenum pname;		/* zero if Get does not know it */
	uint8_t pnames;		/* how many consecutive tokens name consecutive variables */
	uint8_t kind;
	uint8_t count;
	uint8_t home;
	uint32_t offset;
	GLbitfield groups;	/* of PushAttrib */
	uint32_t dirty;
};

/* Makes vgl_variable() work. */
void vgl_index_variables(void);
const struct vgl_variable *vgl_variable(GLenum pname);
/* Copies the variables of some attribute groups, and returns what that makes dirty. */
uint32_t vgl_copy_groups(struct vgl_state *dst, const struct vgl_state *src, GLbitfield groups);

#endif
