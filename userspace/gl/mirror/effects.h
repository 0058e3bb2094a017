/* SPDX-License-Identifier: MIT */
/* What a run of packets in a display list leaves in the live state. */
#ifndef VGL_MIRROR_EFFECTS_H
#define VGL_MIRROR_EFFECTS_H

#include "mirror/live.h"

/* Each attribute, and for each face the four colours, the shininess and the indices. */
#define VGL_MAX_EFFECTS	(VGX_ATTRIB_SLOTS + 2 * 6)

struct vgl_effect {
	uint16_t offset;		/* in the record */
	uint16_t size;
	float value[4];
};

/* Returns how many there are. */
unsigned int vgl_find_effects(struct vgl_effect *effects, const uint32_t *packets, size_t words);
void vgl_mirror_effects(struct vgl_context *ctx, const struct vgl_effect *effects,
			unsigned int count);

#endif
