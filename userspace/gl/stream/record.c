// SPDX-License-Identifier: MIT
/* Writing and reading the context record. */
#include "stream/jobs.h"
#include "stream/record.h"

void vgl_update(struct vgl_context *ctx, size_t offset, const void *data, size_t size)
{
	uint32_t *shadow = (uint32_t *)&ctx->shadow + offset / 4;
	const uint32_t *words = data;
	size_t first = 0, end = size / 4;

	while (first < end && shadow[first] == words[first])
		first++;
	if (first == end)
		return;
	while (shadow[end - 1] == words[end - 1])
		end--;
	vgl_copy(shadow + first, words + first, (end - first) * 4);
	vgl_set_state(ctx, offset + first * 4, words + first, (end - first) * 4);
}

static void resend(struct vgl_context *ctx, size_t from, size_t to)
{
	vgl_set_state(ctx, from, (const uint8_t *)&ctx->shadow + from, to - from);
}

void vgl_resend_state(struct vgl_context *ctx)
{
	resend(ctx, VGL_RECORD(arrays), VGL_RECORD(current));
	resend(ctx, VGL_RECORD(transform.flags), VGL_RECORD(transform.reserved));
	resend(ctx, VGL_RECORD(lighting), VGL_RECORD(lighting.reserved1));
	for (unsigned int i = 0; i < VGX_MAX_TEXTURE_UNITS; i++)
		resend(ctx, VGL_RECORD(texcoord[i].gen_mode), VGL_RECORD(texcoord[i].reserved));
	resend(ctx, VGL_RECORD(eval), VGL_RECORD(feedback));
	resend(ctx, VGL_RECORD(raster), VGL_RECORD(texture[VGX_MAX_TEXTURE_UNITS]));
	resend(ctx, VGL_RECORD(pixel), VGL_RECORD(assembly));
}

/* The device stores the record at the end of each job. */
const void *vgl_read_state(struct vgl_context *ctx, size_t offset)
{
	vgl_wait(ctx);
	return (const uint8_t *)&ctx->private->record + offset;
}
