// SPDX-License-Identifier: MIT
/*
 * Sections 5.2 and 5.3: selection and feedback. The device writes to a pool,
 * and RenderMode copies the values to the caller's buffer.
 */
#include "commands/feedback.h"
#include "stream/record.h"

static struct vgl_client_buffer *buffer_of(struct vgl_feedback *feedback, GLenum mode)
{
	return mode == GL_SELECT ? &feedback->select : &feedback->feedback;
}

static bool set_buffer(struct vgl_context *ctx, GLenum mode, GLsizei size, void *data)
{
	if (!vgl_require(ctx, size == 0 || (size > 0 && data), GL_INVALID_VALUE) ||
	    !vgl_require(ctx, ctx->feedback.render_mode != mode, GL_INVALID_OPERATION))
		return false;
	*buffer_of(&ctx->feedback, mode) = (struct vgl_client_buffer){ true, data, size };
	return true;
}

void vgl_select_buffer(struct vgl_context *ctx, GLsizei size, void *buffer)
{
	set_buffer(ctx, GL_SELECT, size, buffer);
}

void vgl_feedback_buffer(struct vgl_context *ctx, GLsizei size, GLenum type, void *buffer)
{
	if (vgl_require(ctx, type >= GL_2D && type <= GL_4D_COLOR_TEXTURE, GL_INVALID_ENUM) &&
	    set_buffer(ctx, GL_FEEDBACK, size, buffer))
		ctx->feedback.type = type;
}

static void record_hit(struct vgl_context *ctx)
{
	vgx_stream_emit(ctx->stream, VGX_OP_HIT_RECORD, 0, ctx->feedback.name_stack,
			ctx->feedback.names * sizeof(GLuint));
}

/* Returns what RenderMode does. */
static GLint leave_mode(struct vgl_context *ctx)
{
	struct vgl_feedback *feedback = &ctx->feedback;
	const struct vgl_client_buffer *buffer = buffer_of(feedback, feedback->render_mode);
	const struct vgx_feedback_state *state;
	bool select = feedback->render_mode == GL_SELECT;
	uint32_t size = buffer->size;

	if (feedback->render_mode == GL_RENDER)
		return 0;
	if (select)
		record_hit(ctx);
	feedback->names = 0;
	state = vgl_read_state(ctx, VGL_RECORD(feedback));
	if (ctx->lost)
		return 0;
	vgl_copy(buffer->data, feedback->buffer.map, MIN(state->count, size) * sizeof(GLuint));
	if (state->count > size)
		return -1;
	return (GLint)(select ? state->hit_records : state->count);
}

GLint vgl_render_mode(struct vgl_context *ctx, GLenum mode)
{
	struct vgl_feedback *feedback = &ctx->feedback;
	const struct vgl_client_buffer *buffer = buffer_of(feedback, mode);
	uint64_t size = (uint64_t)buffer->size * sizeof(GLuint);
	struct vgx_feedback_state state = { .hit_depth = { 1, 0 } };
	struct vgl_buffer larger = {};
	GLint result;

	if (!vgl_require(ctx, mode >= GL_RENDER && mode <= GL_SELECT, GL_INVALID_ENUM) ||
	    !vgl_require(ctx, mode == GL_RENDER || buffer->specified, GL_INVALID_OPERATION))
		return 0;
	if (mode != GL_RENDER && size > feedback->buffer.size &&
	    !vgl_require(ctx, vgl_buffer_init(&larger, size), GL_OUT_OF_MEMORY))
		return 0;

	result = leave_mode(ctx);
	if (larger.pool) {
		vgl_buffer_fini(&feedback->buffer);
		feedback->buffer = larger;
	}
	feedback->render_mode = mode;
	/* Feedback reports texture coordinates, whether there is a texture or not. */
	ctx->dirty |= VGL_DIRTY_TEXGEN;
	if (mode != GL_RENDER) {
		state.render_mode = mode - GL_RENDER;
		state.type = feedback->type - GL_2D;
		state.address = feedback->buffer.address;
		state.capacity = buffer->size;
	}
	vgl_set_state(ctx, VGL_RECORD(feedback), &state,
		      offsetof(struct vgx_feedback_state, reserved));
	return result;
}

void vgl_pass_through(struct vgl_context *ctx, float token)
{
	if (ctx->feedback.render_mode == GL_FEEDBACK)
		vgx_stream_emit(ctx->stream, VGX_OP_PASS_THROUGH, 0, &token, sizeof(token));
}

/* Whether a command may change the name stack. Outside selection mode it is ignored. */
static bool change_names(struct vgl_context *ctx, bool possible, GLenum error)
{
	if (ctx->feedback.render_mode != GL_SELECT || !vgl_require(ctx, possible, error))
		return false;
	record_hit(ctx);
	return true;
}

void vgl_init_names(struct vgl_context *ctx)
{
	if (change_names(ctx, true, GL_NO_ERROR))
		ctx->feedback.names = 0;
}

void vgl_pop_name(struct vgl_context *ctx)
{
	if (change_names(ctx, ctx->feedback.names, GL_STACK_UNDERFLOW))
		ctx->feedback.names--;
}

void vgl_push_name(struct vgl_context *ctx, GLuint name)
{
	if (change_names(ctx, ctx->feedback.names < VGL_NAME_STACK_DEPTH, GL_STACK_OVERFLOW))
		ctx->feedback.name_stack[ctx->feedback.names++] = name;
}

void vgl_load_name(struct vgl_context *ctx, GLuint name)
{
	if (change_names(ctx, ctx->feedback.names, GL_INVALID_OPERATION))
		ctx->feedback.name_stack[ctx->feedback.names - 1] = name;
}
