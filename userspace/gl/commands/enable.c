// SPDX-License-Identifier: MIT
#include "arrays/pointers.h"
#include "commands/enable.h"
#include "commands/get.h"
#include "lists/compiler.h"
#include "lists/recording.h"
#include "state/derive.h"
#include "state/variables.h"

struct saved_enable {
	struct vgl_command command;
	GLenum cap;
	bool enable;
};

void vgl_hint(struct vgl_context *ctx, GLenum target, GLenum mode)
{
	GLenum i = target - GL_PERSPECTIVE_CORRECTION_HINT;

	if (vgl_require(ctx, i < ARRAY_SIZE(ctx->state.hint) && mode >= GL_DONT_CARE &&
			mode <= GL_NICEST, GL_INVALID_ENUM))
		ctx->state.hint[i] = mode;
}

static const struct vgl_variable *find_cap(struct vgl_context *ctx, GLenum cap)
{
	const struct vgl_variable *variable = vgl_variable(cap);

	return vgl_require(ctx, variable && variable->kind == VGL_CAP, GL_INVALID_ENUM) ?
	       variable : NULL;
}

static void run_enable(struct vgl_context *ctx, const void *command)
{
	const struct saved_enable *saved = command;
	const struct vgl_variable *variable;
	bool *flag;

	variable = vgl_refuse_in_begin(ctx) ? NULL : find_cap(ctx, saved->cap);
	if (!variable)
		return;
	flag = (bool *)((char *)&ctx->state + variable->offset);
	if (*flag == saved->enable)
		return;
	*flag = saved->enable;
	ctx->dirty |= variable->dirty;
	if (saved->cap == GL_COLOR_MATERIAL)
		vgl_derive_color_material(ctx);
}

void vgl_enable(struct vgl_context *ctx, GLenum cap, bool enable)
{
	struct saved_enable saved = { VGL_COMMAND(run_enable, saved), cap, enable };

	/* The array extensions make these client state, which is not compiled. */
	if (cap - GL_VERTEX_ARRAY < VGL_ARRAYS || cap == GL_PARALLEL_ARRAYS_INTEL)
		vgl_enable_client_state(ctx, cap, enable);
	else if (ctx->list.mode)
		vgl_dispatch(ctx, &saved.command);
	else
		run_enable(ctx, &saved);
}

GLboolean vgl_is_enabled(struct vgl_context *ctx, GLenum cap)
{
	const struct vgl_variable *variable = find_cap(ctx, cap);

	return variable && *(const bool *)vgl_variable_value(ctx, variable);
}
