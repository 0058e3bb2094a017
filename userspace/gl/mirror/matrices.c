// SPDX-License-Identifier: MIT
#include "mirror/matrices.h"
#include "vgx_math.h"

/* What a full log counts as. */
#define LOG_SUMS	(VGL_UNREAD_SUMS / 4)

static uint32_t end_of(const struct vgl_matrix_stack *s, GLint depth, GLint level)
{
	return level + 1 < depth ? s->level[level + 1].start : s->used;
}

static void replay(struct vgl_matrix_level *level, const uint32_t *log, uint32_t end)
{
	while (level->done < end) {
		const uint32_t *entry = &log[level->done];
		struct vgx_pkt_matrix packet;

		memcpy(&packet, entry, sizeof(packet));
		if (packet.op <= VGX_MATRIX_LOAD || vgl_is_known(level->matrix))
			vgx_matrix_apply(level->matrix, packet, (const uint8_t *)(entry + 1));
		level->done += 1 + vgx_matrix_operands(packet.op) * vgx_type_size(packet.type) / 4;
	}
}

static void evaluate(struct vgl_matrix_stack *s, GLint depth, GLint from)
{
	for (GLint i = from; i < depth; i++) {
		struct vgl_matrix_level *level = &s->level[i];

		if (!level->own)
			vgl_copy(level->matrix, level[-1].matrix, sizeof(level->matrix));
		level->own = true;
		replay(level, s->log, end_of(s, depth, i));
	}
}

const float *vgl_top_matrix(struct vgl_context *ctx, uint32_t stack)
{
	struct vgl_matrix_stack *s = &ctx->mirror.stack[stack];
	GLint depth = ctx->matrix_depth[stack], from = depth - 1;

	while (!s->level[from].own)
		from--;
	evaluate(s, depth, from);
	return vgl_replace_matrix(ctx, stack);
}

void vgl_empty_log(struct vgl_context *ctx, uint32_t stack)
{
	struct vgl_matrix_stack *s = &ctx->mirror.stack[stack];
	GLint depth = ctx->matrix_depth[stack];

	if (vgl_afford(ctx, VGL_SUM_LOG, LOG_SUMS))
		evaluate(s, depth, 0);
	for (GLint i = 0; i < depth; i++) {
		struct vgl_matrix_level *level = &s->level[i];

		if (level->done < end_of(s, depth, i)) {
			vgl_forget(level->matrix);
			level->own = true;
		}
		level->start = 0;
		level->done = 0;
	}
	s->used = 0;
}
