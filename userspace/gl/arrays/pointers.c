// SPDX-License-Identifier: MIT
#include "arrays/cache.h"
#include "arrays/pointers.h"
#include "state/descriptors.h"

/* Small locks mostly last for a draw or two, and a cached copy costs as much as three. */
#define MIN_CACHED_LOCK 2048

void vgl_arrays_init(struct vgl_arrays *arrays)
{
	for (unsigned int id = 0; id < VGL_ARRAYS; id++) {
		arrays->array[id].size = vgl_array_info[id].max_size;
		arrays->array[id].type = id == VGL_EDGE_FLAG ? GL_UNSIGNED_BYTE : GL_FLOAT;
	}
}

/* What every command that specifies an array does. NULL on error. */
static struct vgl_array *respecify(struct vgl_context *ctx, enum vgl_array_id id, GLint size,
				   GLenum type)
{
	const struct vgl_array_info *info = &vgl_array_info[id];
	struct vgl_array *array = &ctx->arrays.array[id];

	if (!vgl_require(ctx, size >= info->min_size && size <= info->max_size, GL_INVALID_VALUE) ||
	    !vgl_require(ctx, vgl_type(type, info->types) >= 0, GL_INVALID_ENUM))
		return NULL;
	array->size = size;
	array->type = type;
	array->count_is_static = false;
	ctx->arrays.locked &= ~BIT(id);
	ctx->plan.valid = false;
	if (ctx->cache.count)
		vgl_drop_cached(ctx, BIT(id));
	return array;
}

static void set_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id,
			GLint size, GLenum type, GLsizei stride, GLsizei count, const void *pointer)
{
	struct vgl_array *array;

	if (!vgl_require(ctx, stride >= 0 && count >= 0, GL_INVALID_VALUE))
		return;
	array = respecify(ctx, id, size, type);
	if (!array)
		return;
	array->stride = stride;
	array->count = count;
	array->count_is_static = count && !head;
	array->pointer[vgl_space(ctx, head)] = pointer;
}

void vgl_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id, GLint size,
		 GLenum type, GLsizei stride, const void *pointer)
{
	set_pointer(ctx, head, id, size, type, stride, 0, pointer);
}

void vgl_static_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id,
			GLint size, GLenum type, GLsizei stride, GLsizei count,
			const void *pointer)
{
	/* Unsigned byte indices came with GL 1.1, after the extension. */
	if (vgl_require(ctx, id != VGL_INDEX || type != GL_UNSIGNED_BYTE, GL_INVALID_ENUM))
		set_pointer(ctx, head, id, size, type, stride, count, pointer);
}

void vgl_parallel_pointer(struct vgl_context *ctx, struct vgl_head *head, enum vgl_array_id id,
			  GLint size, GLenum type, const void **pointers)
{
	struct vgl_array *array = respecify(ctx, id, size, type);
	size_t space = vgl_space(ctx, head);

	if (!array)
		return;
	for (GLint i = 0; i < 4; i++)
		array->parallel[space][i] = pointers && i < size ? pointers[i] : NULL;
	array->has_parallel[space] = pointers;
}

void vgl_enable_client_state(struct vgl_context *ctx, GLenum array, bool enable)
{
	struct vgl_arrays *arrays = &ctx->arrays;
	bool *flag;

	if (array == GL_PARALLEL_ARRAYS_INTEL) {
		flag = &arrays->parallel;
		if (*flag != enable)
			vgl_drop_cached(ctx, ~0U);
	} else if (vgl_require(ctx, array - GL_VERTEX_ARRAY < VGL_ARRAYS, GL_INVALID_ENUM)) {
		flag = &arrays->enabled[array - GL_VERTEX_ARRAY];
	} else {
		return;
	}
	if (*flag != enable)
		ctx->plan.valid = false;
	*flag = enable;
}

void vgl_get_pointer(struct vgl_context *ctx, struct vgl_head *head, GLenum pname, void **params)
{
	size_t space = vgl_space(ctx, head);

	for (unsigned int id = 0; id < VGL_ARRAYS; id++) {
		const struct vgl_array_info *info = &vgl_array_info[id];
		const struct vgl_array *array = &ctx->arrays.array[id];

		if (pname == info->pointer_pname) {
			*params = (void *)array->pointer[space];
			return;
		}
		if (pname && pname == info->parallel_pname) {
			/* The library's copy, since the caller's table may be gone. */
			void *table = (void *)array->parallel[space];

			*params = array->has_parallel[space] ? table : NULL;
			return;
		}
	}
	if (pname == GL_FEEDBACK_BUFFER_POINTER)
		*params = ctx->feedback.feedback.data;
	else if (pname == GL_SELECTION_BUFFER_POINTER)
		*params = ctx->feedback.select.data;
	else
		vgl_error(ctx, GL_INVALID_ENUM);
}

void vgl_lock_arrays(struct vgl_context *ctx, GLint first, GLsizei count)
{
	struct vgl_arrays *arrays = &ctx->arrays;

	if (!vgl_require(ctx, first >= 0 && count > 0, GL_INVALID_VALUE) ||
	    !vgl_require(ctx, !arrays->lock_count, GL_INVALID_OPERATION))
		return;
	arrays->lock_first = first;
	arrays->lock_count = count;
	if (count >= MIN_CACHED_LOCK)
		arrays->locked = vgl_bits(arrays->enabled, VGL_ARRAYS);
	ctx->plan.valid = false;
}

void vgl_unlock_arrays(struct vgl_context *ctx)
{
	struct vgl_arrays *arrays = &ctx->arrays;

	if (!vgl_require(ctx, arrays->lock_count, GL_INVALID_OPERATION))
		return;
	vgl_drop_cached(ctx, arrays->locked);
	arrays->lock_first = 0;
	arrays->lock_count = 0;
	arrays->locked = 0;
	ctx->plan.valid = false;
}
