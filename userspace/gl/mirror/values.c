// SPDX-License-Identifier: MIT
#include "mirror/matrices.h"
#include "mirror/values.h"
#include "stream/record.h"
#include "vgx_math.h"

void vgl_settle_attribs(void)
{
	struct vgl_context *ctx = vgl_thread.context;

	for (size_t i = 0; i < ARRAY_SIZE(vgl_thread.latest); i++) {
		const uint32_t *packet = vgl_thread.latest[i];

		if (!packet)
			continue;
		/* While a list is only compiled, the packets are the list's. */
		if (ctx && ctx->list.mode != GL_COMPILE)
			vgx_decode_value(VGX_HEADER_ARG(*packet), (const uint8_t *)(packet + 1),
					 ctx->shadow.current.attrib[i]);
		vgl_thread.latest[i] = NULL;
	}
}

void vgl_settle_values(struct vgl_context *ctx)
{
	struct vgx_lighting_state *lighting = &ctx->shadow.lighting;

	vgl_settle_attribs();
	for (uint32_t left = lighting->color_material; left; left &= left - 1) {
		unsigned int bit = __builtin_ctz(left);

		vgl_copy(lighting->material[bit / 4].color[bit % 4],
			 ctx->shadow.current.attrib[VGX_ATTRIB_COLOR], 4 * sizeof(float));
	}
}

void vgl_forget_attrib(struct vgl_context *ctx, uint32_t attrib)
{
	if (!vgl_is_current(attrib))
		return;
	vgl_thread.latest[attrib] = NULL;
	vgl_forget(ctx->shadow.current.attrib[attrib]);
}

void vgl_set_live(struct vgl_context *ctx, size_t offset, const void *data, size_t size)
{
	vgl_set_state(ctx, offset, data, size);
	vgl_copy(vgl_mirrored(ctx, offset), data, size);
}

void vgl_mirror_eye(struct vgl_context *ctx, size_t offset, const struct vgx_pkt_set_eye *packet)
{
	float *value = vgl_mirrored(ctx, offset);
	const float *modelview;

	vgl_forget(value);
	if (!vgl_afford(ctx, VGL_SUM_EYE, 1))
		return;
	modelview = vgl_top_matrix(ctx, VGL_MODELVIEW_STACK);
	if (vgl_is_known(modelview))
		vgx_to_eye(value, modelview, packet);
}
