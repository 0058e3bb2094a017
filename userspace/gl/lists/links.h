/* SPDX-License-Identifier: MIT */
/* The data of a display list, which lies in pieces of the heap that may move. */
#ifndef VGL_LISTS_LINKS_H
#define VGL_LISTS_LINKS_H

#include "context/context.h"

/* Makes room for @count more. */
bool vgl_links_reserve(struct vgl_links *links, size_t count);
/* Notes that @address, which lies in @piece, will be at @place in the recording. */
void vgl_links_add(struct vgl_links *links, struct vgl_piece *piece, size_t place,
		   uint64_t address);

/* The rest need the share group's lock. */

/* The list is complete, or abandoned. Its compiler's packets may name the pieces. */
void vgl_links_close(const struct vgl_links *links, struct vgl_user *user);
/* Brings the recording's addresses up to date for the rest of the user's session. */
void vgl_links_use(const struct vgl_links *links, struct vgl_recording *recording,
		   struct vgl_user *user);
void vgl_links_fini(struct vgl_links *links, struct vgl_heap *heap);

#endif
