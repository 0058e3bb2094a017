// SPDX-License-Identifier: MIT
/* From the arrays' client state to spans of memory. */
#include "arrays/plan.h"
#include "state/descriptors.h"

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

static bool is_null(const struct vgl_arrays *arrays, enum vgl_array_id id)
{
	const struct vgl_array *array = &arrays->array[id];

	if (!arrays->parallel || !vgl_array_info[id].parallel_pname)
		return !array->pointer[0];
	for (GLint i = 0; i < array->size; i++) {
		if (!array->parallel[0][i])
			return true;
	}
	return false;
}

void vgl_make_plan(struct vgl_context *ctx, uint32_t wanted)
{
	size_t space = vgl_space(ctx, vgl_resolve(ctx, GL_GEOMETRY_BIT));
	struct vgl_plan *plan = &ctx->plan;
	uint32_t enables = vgl_bits(ctx->arrays.enabled, VGL_ARRAYS) & wanted;

	plan->wanted = wanted;
	plan->null = 0;
	plan->layout = (struct vgl_layout){};
	for (uint32_t left = enables; left; left &= left - 1) {
		enum vgl_array_id id = __builtin_ctz(left);

		if (!space && is_null(&ctx->arrays, id))
			plan->null |= BIT(id);
		else
			plan_array(ctx, space, id);
	}
	plan->layout.enables = enables & ~plan->null;
	for (uint32_t left = plan->layout.enables; left; left &= left - 1)
		place_components(ctx, space, __builtin_ctz(left));

	plan->has_static = false;
	plan->element_size = 0;
	for (unsigned int i = 0; i < plan->layout.spans; i++) {
		const struct vgl_span *span = &plan->span[i];

		plan->has_static |= span->static_count != 0;
		plan->element_size += vgl_copy_stride(span->stride, span->size);
	}
	plan->valid = true;
	ctx->window.fits_plan = false;
}
