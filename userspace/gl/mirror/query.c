// SPDX-License-Identifier: MIT
#include "mirror/matrices.h"
#include "mirror/query.h"
#include "mirror/values.h"
#include "stream/jobs.h"

static void take(struct vgl_context *ctx, size_t from, size_t to)
{
	vgl_copy(vgl_mirrored(ctx, from), (const uint8_t *)&ctx->private->record + from, to - from);
}

/* The device is idle, so the record and the stacks in memory are up to date. */
static void relearn(struct vgl_context *ctx)
{
	take(ctx, VGL_RECORD(current), VGL_RECORD(transform.flags));
	take(ctx, VGL_RECORD(lighting.material), VGL_RECORD(texcoord));
	for (unsigned int i = 0; i < VGX_MAX_TEXTURE_UNITS; i++)
		take(ctx, VGL_RECORD(texcoord[i]), VGL_RECORD(texcoord[i].gen_mode));

	for (uint32_t stack = 0; stack < VGL_MATRIX_STACKS; stack++) {
		struct vgl_matrix_stack *s = &ctx->mirror.stack[stack];
		GLint top = ctx->matrix_depth[stack] - 1;

		s->used = 0;
		for (GLint i = 0; i <= top; i++) {
			s->level[i] = (struct vgl_matrix_level){ .own = true };
			vgl_copy(s->level[i].matrix,
				 i < top ? ctx->private->matrix_stack[stack][i] :
					   vgl_mirrored(ctx, vgl_matrix_offset(stack)),
				 sizeof(s->level[i].matrix));
		}
	}
}

static void settle(void *unused)
{
	vgl_settle_attribs();
}

void vgl_mirror_init(struct vgl_context *ctx)
{
	vgx_stream_on_full(ctx->stream, settle, NULL);
	relearn(ctx);
}

static const void *look_up(struct vgl_context *ctx, size_t offset, enum vgl_sum *kind)
{
	for (uint32_t stack = 0; stack < VGL_MATRIX_STACKS; stack++) {
		if (offset == vgl_matrix_offset(stack)) {
			*kind = VGL_SUM_LOG;
			return vgl_top_matrix(ctx, stack);
		}
	}
	if (offset >= VGL_RECORD(transform))
		*kind = VGL_SUM_EYE;
	else if (offset >= VGL_RECORD(current.raster))
		*kind = VGL_SUM_RASTER;
	vgl_settle_values(ctx);
	return vgl_mirrored(ctx, offset);
}

const void *vgl_live_value(struct vgl_context *ctx, size_t offset)
{
	enum vgl_sum asked = VGL_SUMS;
	const void *value = look_up(ctx, offset, &asked);

	if (likely(vgl_is_known(value))) {
		if (asked != VGL_SUMS)
			ctx->mirror.sums[asked].unread = 0;
		return value;
	}

	/* A raster position depends on the other kinds too. */
	for (enum vgl_sum kind = 0; asked != VGL_SUMS && kind <= asked; kind++) {
		if (vgl_gave_up(ctx, kind) && ctx->mirror.sums[kind].misses < VGL_MAX_MISSES)
			ctx->mirror.sums[kind].misses++;
		ctx->mirror.sums[kind].unread = 0;
	}
	vgl_settle_attribs();
	vgl_wait(ctx);
	relearn(ctx);
	return vgl_mirrored(ctx, offset);
}
