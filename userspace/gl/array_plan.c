// SPDX-License-Identifier: MIT
/* From the arrays' client state to spans of memory, and from those to descriptors. */
#include "commands.h"

/* Takes @span into an earlier one that it is interleaved with, and returns which, or -1. */
static int merge(struct vgl_plan *plan, const struct vgl_span *span)
{
	for (int i = 0; i < plan->layout.spans; i++) {
		struct vgl_span *other = &plan->span[i];
		uintptr_t base = MIN(span->base, other->base);
		uintptr_t size = MAX(span->base + span->size, other->base + other->size) - base;

		if (span->stride != other->stride || size > MIN(span->stride, UINT8_MAX) ||
		    span->static_first != other->static_first ||
		    span->static_count != other->static_count)
			continue;
		other->base = base;
		other->size = size;
		other->arrays |= span->arrays;
		return i;
	}
	return -1;
}

static uint8_t add_span(struct vgl_plan *plan, const struct vgl_span *span, bool may_merge)
{
	int merged = may_merge ? merge(plan, span) : -1;

	if (merged >= 0)
		return merged;
	plan->span[plan->layout.spans] = *span;
	return plan->layout.spans++;
}

static void plan_array(struct vgl_context *ctx, size_t space, enum vgl_array_id id)
{
	const struct vgl_arrays *arrays = &ctx->arrays;
	const struct vgl_array *array = &arrays->array[id];
	bool parallel = arrays->parallel && vgl_array_info[id].parallel_pname;
	struct vgl_placement *placement = &ctx->plan.layout.array[id];
	uint32_t type = MIN(array->type - GL_BYTE, VGX_TYPE_DOUBLE);
	struct vgl_span span = { .size = vgx_type_size(type), .arrays = BIT(id) };

	if (!space && !parallel && array->count_is_static) {
		span.static_count = array->count;
	} else if (!space && arrays->locked & BIT(id)) {
		span.static_first = arrays->lock_first;
		span.static_count = arrays->lock_count;
	}
	placement->format = vgl_format(type, array->size, vgl_array_info[id].format_flags);

	if (parallel) {
		span.stride = span.size;
		for (GLint i = 0; i < array->size; i++) {
			span.base = (uintptr_t)array->parallel[space][i];
			placement->span[i] = add_span(&ctx->plan, &span, false);
		}
		return;
	}
	span.base = (uintptr_t)array->pointer[space];
	span.size *= array->size;
	span.stride = array->stride ? (uint32_t)array->stride : span.size;
	/* In a pool nothing is copied, and each array has its own end. */
	memset(placement->span, add_span(&ctx->plan, &span, !space && !arrays->parallel),
	       sizeof(placement->span));
}

/* It has to wait until the spans have stopped growing. */
static void place_components(struct vgl_context *ctx, size_t space, enum vgl_array_id id)
{
	struct vgl_placement *placement = &ctx->plan.layout.array[id];
	const struct vgl_array *array = &ctx->arrays.array[id];
	const struct vgl_span *span = &ctx->plan.span[placement->span[0]];
	uintptr_t offset = (uintptr_t)array->pointer[space] - span->base;
	uint32_t type_size = vgx_type_size(VGX_FORMAT_TYPE(placement->format));

	if (ctx->arrays.parallel && vgl_array_info[id].parallel_pname)
		return;
	for (GLint i = 0; i < array->size; i++, offset += type_size)
		placement->offset[i] = offset;
}

void vgl_make_plan(struct vgl_context *ctx)
{
	size_t space = vgl_space(ctx, vgl_resolve(ctx, GL_GEOMETRY_BIT));
	struct vgl_plan *plan = &ctx->plan;

	plan->layout = (struct vgl_layout){ .enables = vgl_bits(ctx->arrays.enabled, VGL_ARRAYS) };
	for (unsigned int id = 0; id < VGL_ARRAYS; id++) {
		if (ctx->arrays.enabled[id])
			plan_array(ctx, space, id);
	}
	for (unsigned int id = 0; id < VGL_ARRAYS; id++) {
		if (ctx->arrays.enabled[id])
			place_components(ctx, space, id);
	}

	plan->has_null = false;
	plan->has_static = false;
	plan->element_size = 0;
	for (unsigned int i = 0; i < plan->layout.spans; i++) {
		const struct vgl_span *span = &plan->span[i];

		plan->has_null |= !space && !span->base;
		plan->has_static |= span->static_count != 0;
		plan->element_size += vgl_copy_stride(span->stride, span->size);
	}
	plan->valid = true;
	ctx->window.fits_plan = false;
}

static void bind_array(struct vgl_context *ctx, uint32_t attrib,
		       const struct vgl_placement *placement, const struct vgl_block *blocks,
		       uint32_t first)
{
	struct vgx_array array = {
		.stride = blocks[placement->span[0]].stride,
		.first = first,
		.format = placement->format,
	};
	uint32_t rows = UINT32_MAX;

	for (int i = 0; i < VGX_FORMAT_SIZE(placement->format); i++) {
		const struct vgl_block *block = &blocks[placement->span[i]];

		array.address[i] = block->address + placement->offset[i];
		rows = MIN(rows, block->rows);
	}
	if (rows)
		array.limit = (uint64_t)(rows - 1) * array.stride +
			      vgx_type_size(VGX_FORMAT_TYPE(array.format));
	vgl_update(ctx, VGL_RECORD(arrays.array[attrib]), &array,
		   offsetof(struct vgx_array, reserved));
}

void vgl_bind_arrays(struct vgl_context *ctx, const struct vgl_layout *layout,
		     const struct vgl_block *blocks, uint32_t first)
{
	uint32_t enables = 0;

	for (unsigned int id = 0; id < VGL_ARRAYS; id++) {
		if (!(layout->enables & BIT(id)))
			continue;
		bind_array(ctx, vgl_array_info[id].attrib, &layout->array[id], blocks, first);
		enables |= BIT(vgl_array_info[id].attrib);
	}
	vgl_update(ctx, VGL_RECORD(arrays.enables), &enables, sizeof(enables));
	ctx->window.room = 0;
}
