// SPDX-License-Identifier: MIT
#include "context/current.h"
#include "mirror/effects.h"
#include "vgx_math.h"

#define VALUE_SIZE	(4 * sizeof(float))

/* Adds materials, in place of earlier ones for the same part of the record. */
static unsigned int add_state(struct vgl_effect *effects, unsigned int count,
			      const uint32_t *packet)
{
	size_t size = (size_t)VGX_HEADER_WORDS(*packet) * 4;

	for (size_t done = 0; done < size; done += VALUE_SIZE) {
		uint16_t offset = (size_t)VGX_HEADER_ARG(*packet) * 4 + done;
		unsigned int i = 0;

		while (i < count && effects[i].offset != offset)
			i++;
		count = MAX(count, i + 1);
		effects[i].offset = offset;
		effects[i].size = MIN(size - done, VALUE_SIZE);
		vgl_copy(effects[i].value, packet + 1 + done / 4, effects[i].size);
	}
	return count;
}

unsigned int vgl_find_effects(struct vgl_effect *effects, const uint32_t *packets, size_t words)
{
	const uint32_t *latest[VGX_ATTRIB_SLOTS] = {}, *end = packets + words;
	unsigned int count = 0;

	for (const uint32_t *at = packets; at < end; at += 1 + VGX_HEADER_WORDS(*at)) {
		uint32_t target = VGX_VALUE_TARGET(VGX_HEADER_ARG(*at));

		if (VGX_HEADER_OP(*at) == VGX_OP_VALUE && vgl_is_current(target))
			latest[target] = at;
		else if (VGX_HEADER_OP(*at) == VGX_OP_SET_STATE)
			count = add_state(effects, count, at);
	}
	for (size_t i = 0; i < ARRAY_SIZE(latest); i++) {
		if (!latest[i])
			continue;
		effects[count].offset = VGL_RECORD(current.attrib[i]);
		effects[count].size = VALUE_SIZE;
		vgx_decode_value(VGX_HEADER_ARG(*latest[i]), (const uint8_t *)(latest[i] + 1),
				 effects[count++].value);
	}
	return count;
}

void vgl_mirror_effects(struct vgl_context *ctx, const struct vgl_effect *effects,
			unsigned int count)
{
	for (const struct vgl_effect *effect = effects; effect < effects + count; effect++) {
		size_t attrib = (effect->offset - VGL_RECORD(current.attrib)) / VALUE_SIZE;

		if (attrib < ARRAY_SIZE(vgl_thread.latest))
			vgl_thread.latest[attrib] = NULL;
		vgl_copy(vgl_mirrored(ctx, effect->offset), effect->value, effect->size);
	}
}
