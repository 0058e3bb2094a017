// SPDX-License-Identifier: MIT
#include "arrays/cache.h"
#include "commands/attrib.h"
#include "context/current.h"
#include "mirror/values.h"
#include "state/derive.h"
#include "state/share.h"
#include "state/textures.h"
#include "state/variables.h"
#include "stream/jobs.h"
#include "stream/record.h"

/* What the device computes. */
static const struct live_range {
	GLbitfield group;
	uint32_t from;
	uint32_t to;
} live_ranges[] = {
	{ GL_CURRENT_BIT, VGL_RECORD(current), VGL_RECORD(transform) },
	{ GL_TRANSFORM_BIT, VGL_RECORD(transform.clip_plane), VGL_RECORD(transform.flags) },
	{ GL_LIGHTING_BIT, VGL_RECORD(lighting.material), VGL_RECORD(texcoord) },
	{ GL_TEXTURE_BIT, VGL_RECORD(texcoord[0].object_plane), VGL_RECORD(texcoord[0].gen_mode) },
};

/* @address is that of a copy of the record from VGL_SAVED_FROM on. */
static void move_live(struct vgl_context *ctx, enum vgx_opcode op, GLbitfield mask,
		      uint64_t address)
{
	for (size_t i = 0; i < ARRAY_SIZE(live_ranges); i++) {
		const struct live_range *range = &live_ranges[i];

		if (mask & range->group)
			vgl_move_state(ctx, op, range->from, address + range->from - VGL_SAVED_FROM,
				       range->to - range->from);
	}
}

/* Both are copies of the shadow from VGL_SAVED_FROM on. */
static void copy_mirror(uint8_t *dst, const uint8_t *src, GLbitfield mask)
{
	for (size_t i = 0; i < ARRAY_SIZE(live_ranges); i++) {
		const struct live_range *range = &live_ranges[i];
		size_t at = range->from - VGL_SAVED_FROM;

		if (mask & range->group)
			vgl_copy(dst + at, src + at, range->to - range->from);
	}
}

static void save(struct vgl_context *ctx, struct vgl_saved_attribs *saved, GLbitfield mask)
{
	saved->mask = mask;
	vgl_copy(&saved->state, &ctx->state, sizeof(saved->state));
	if (mask & (GL_CURRENT_BIT | GL_LIGHTING_BIT))
		vgl_settle_values(ctx);
	copy_mirror(saved->live, vgl_mirrored(ctx, VGL_SAVED_FROM), mask);
	if (!(mask & GL_TEXTURE_BIT))
		return;
	pthread_mutex_lock(&ctx->share->lock);
	for (unsigned int unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++) {
		for (unsigned int target = 0; target < VGL_TEXTURE_TARGETS; target++)
			saved->texture[unit][target] = ctx->textures.bound[unit][target]->params;
	}
	pthread_mutex_unlock(&ctx->share->lock);
}

static void restore_textures(struct vgl_context *ctx, const struct vgl_saved_attribs *saved)
{
	pthread_mutex_lock(&ctx->share->lock);
	for (unsigned int unit = 0; unit < VGX_MAX_TEXTURE_UNITS; unit++) {
		for (unsigned int target = 0; target < VGL_TEXTURE_TARGETS; target++) {
			GLuint name = saved->state.unit[unit].binding[target];

			if (vgl_rebind_texture(ctx, unit, target, name))
				ctx->textures.bound[unit][target]->params =
					saved->texture[unit][target];
		}
	}
	atomic_fetch_add(&vgl_epoch, 1);
	pthread_mutex_unlock(&ctx->share->lock);
}

static void restore(struct vgl_context *ctx, const struct vgl_saved_attribs *saved,
		    uint64_t live_address)
{
	ctx->dirty |= vgl_copy_groups(&ctx->state, &saved->state, saved->mask);
	if (saved->mask & GL_TEXTURE_BIT)
		restore_textures(ctx, saved);
	/* First, or a colour that is no longer followed could not be restored. */
	vgl_derive_color_material(ctx);
	move_live(ctx, VGX_OP_LOAD_STATE, saved->mask, live_address);
	if (saved->mask & GL_CURRENT_BIT)
		vgl_settle_attribs();
	copy_mirror(vgl_mirrored(ctx, VGL_SAVED_FROM), saved->live, saved->mask);
}

static uint64_t live_slot(struct vgl_context *ctx)
{
	return vgl_private_address(ctx, ctx->private->attrib_stack[ctx->attrib_depth]);
}

void vgl_push_attrib(struct vgl_context *ctx, GLbitfield mask)
{
	if (!vgl_require(ctx, ctx->attrib_depth < VGL_ATTRIB_STACK_DEPTH, GL_STACK_OVERFLOW))
		return;
	save(ctx, &ctx->attrib_stack[ctx->attrib_depth], mask);
	move_live(ctx, VGX_OP_STORE_STATE, mask, live_slot(ctx));
	ctx->attrib_depth++;
}

void vgl_pop_attrib(struct vgl_context *ctx)
{
	if (!vgl_require(ctx, ctx->attrib_depth, GL_STACK_UNDERFLOW))
		return;
	ctx->attrib_depth--;
	restore(ctx, &ctx->attrib_stack[ctx->attrib_depth], live_slot(ctx));
}

int vgl_context_copy(struct vgl_context *dst, struct vgl_context *src, uint32_t attrib_mask)
{
	struct vgl_saved_attribs saved;

	if (src == vgl_thread.context)
		vgl_wait(src);
	save(src, &saved, attrib_mask);
	restore(dst, &saved, src->buffer.address + VGL_SAVED_FROM);
	return vgx_stream_finish(dst->stream);
}

void vgl_push_client_attrib(struct vgl_context *ctx, GLbitfield mask)
{
	struct vgl_saved_client *saved;

	if (!vgl_require(ctx, ctx->client_depth < VGL_ATTRIB_STACK_DEPTH, GL_STACK_OVERFLOW))
		return;
	saved = &ctx->client_stack[ctx->client_depth++];
	saved->mask = mask;
	saved->pack = ctx->pack;
	saved->unpack = ctx->unpack;
	if (mask & GL_CLIENT_VERTEX_ARRAY_BIT)
		vgl_copy(&saved->arrays, &ctx->arrays, sizeof(saved->arrays));
}

void vgl_pop_client_attrib(struct vgl_context *ctx)
{
	const struct vgl_saved_client *saved;

	if (!vgl_require(ctx, ctx->client_depth, GL_STACK_UNDERFLOW))
		return;
	saved = &ctx->client_stack[--ctx->client_depth];
	if (saved->mask & GL_CLIENT_PIXEL_STORE_BIT) {
		ctx->pack = saved->pack;
		ctx->unpack = saved->unpack;
	}
	if (saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT) {
		vgl_copy(&ctx->arrays, &saved->arrays, sizeof(ctx->arrays));
		vgl_drop_cached(ctx, ~0U);
		ctx->plan.valid = false;
	}
}
