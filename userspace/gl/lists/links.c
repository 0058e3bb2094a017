// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "lists/links.h"

bool vgl_links_reserve(struct vgl_links *links, size_t count)
{
	size_t capacity = MAX(links->count + count, 2 * links->capacity);
	struct vgl_link *grown;

	if (links->count + count <= links->capacity)
		return true;
	grown = reallocarray(links->link, capacity, sizeof(*grown));
	if (!grown)
		return false;
	links->link = grown;
	links->capacity = capacity;
	return true;
}

void vgl_links_add(struct vgl_links *links, struct vgl_piece *piece, size_t place,
		   uint64_t address)
{
	uint64_t offset = address - piece->slot.address;

	links->link[links->count++] = (struct vgl_link){ piece, place, offset };
}

void vgl_links_close(const struct vgl_links *links, struct vgl_user *user)
{
	for (size_t i = 0; i < links->count; i++) {
		vgl_piece_use(links->link[i].piece, user);
		links->link[i].piece->movable = true;
	}
}

void vgl_links_use(const struct vgl_links *links, struct vgl_recording *recording,
		   struct vgl_user *user)
{
	for (size_t i = 0; i < links->count; i++) {
		const struct vgl_link *link = &links->link[i];
		uint64_t address = vgl_piece_use(link->piece, user) + link->offset;
		uint64_t *recorded = (uint64_t *)(recording->data + link->place);

		/* Nothing has moved if another thread is running the list, and reading this. */
		if (*recorded != address)
			*recorded = address;
	}
}

void vgl_links_fini(struct vgl_links *links, struct vgl_heap *heap)
{
	for (size_t i = 0; i < links->count; i++) {
		if (i + 1 == links->count || links->link[i + 1].piece != links->link[i].piece)
			vgl_piece_retire(heap, links->link[i].piece);
	}
	free(links->link);
}
