/* SPDX-License-Identifier: MIT */
/* The initial values of chapter 6. */
#ifndef VGL_CONTEXT_INITIAL_H
#define VGL_CONTEXT_INITIAL_H

#include "context/modes.h"

extern const struct vgl_state vgl_initial_state;
void vgl_init_record(struct vgx_state *record);

#endif
