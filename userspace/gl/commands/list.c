// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "commands/list.h"
#include "lists/compiler.h"
#include "lists/links.h"
#include "lists/recording.h"
#include "stream/jobs.h"

#define MAX_GEN_RANGE	(1 << 20)

/* Once it has a name only its addresses change, so it runs without the share group's lock. */
struct list {
	struct vgl_object object;
	struct vgl_recording commands;
	struct vgl_links links;
};

struct saved_calls {
	struct vgl_command command;
	uint32_t count;
	bool add_base;
	GLuint name[];
};

static void free_contents(struct vgl_share *share, struct vgl_recording *commands,
			  struct vgl_links *links)
{
	vgl_links_fini(links, &share->heap);
	free(commands->data);
}

static void free_list(struct vgl_share *share, struct list *list)
{
	free_contents(share, &list->commands, &list->links);
	free(list);
}

void vgl_put_lists(struct vgl_share *share, struct vgl_object *chain)
{
	for (struct vgl_object *next; chain; chain = next) {
		next = chain->next;
		if (atomic_fetch_sub(&chain->references, 1) == 1)
			free_list(share, (struct list *)chain);
	}
}

/* With the lock held: gives @name to an empty list, in place of any other. */
static struct list *add_list(struct vgl_share *share, GLuint name)
{
	struct list *list = calloc(1, sizeof(*list));

	if (!list)
		return NULL;
	list->object.name = name;
	list->object.references = 1;
	vgl_put_lists(share, vgl_names_remove(&share->lists, name, name));
	if (vgl_names_add(&share->lists, &list->object))
		return list;
	free(list);
	return NULL;
}

void vgl_new_list(struct vgl_context *ctx, GLuint name, GLenum mode)
{
	if (!name)
		vgl_error(ctx, GL_INVALID_VALUE);
	else if (mode != GL_COMPILE && mode != GL_COMPILE_AND_EXECUTE)
		vgl_error(ctx, GL_INVALID_ENUM);
	else if (ctx->list.mode)
		vgl_error(ctx, GL_INVALID_OPERATION);
	else if (!vgl_compiler_start(ctx, name, mode))
		vgl_error(ctx, GL_OUT_OF_MEMORY);
}

void vgl_end_list(struct vgl_context *ctx)
{
	struct vgl_compiler *compiler = &ctx->list;
	GLuint name = compiler->name;
	struct list *list;

	if (!vgl_require(ctx, compiler->mode, GL_INVALID_OPERATION))
		return;
	vgl_compiler_stop(ctx);

	pthread_mutex_lock(&ctx->share->lock);
	vgl_links_close(&compiler->links, ctx->user);
	list = compiler->failed ? NULL : add_list(ctx->share, name);
	if (list) {
		list->commands = compiler->commands;
		list->links = compiler->links;
	} else {
		free_contents(ctx->share, &compiler->commands, &compiler->links);
		vgl_error(ctx, GL_OUT_OF_MEMORY);
	}
	pthread_mutex_unlock(&ctx->share->lock);
	vgl_tidy(ctx);
}

void vgl_abandon_list(struct vgl_context *ctx)
{
	if (!ctx->list.mode)
		return;
	pthread_mutex_lock(&ctx->share->lock);
	vgl_links_close(&ctx->list.links, ctx->user);
	free_contents(ctx->share, &ctx->list.commands, &ctx->list.links);
	pthread_mutex_unlock(&ctx->share->lock);
}

static void execute_list(struct vgl_context *ctx, GLuint name)
{
	const struct vgl_command *command = NULL;
	struct vgl_share *share = ctx->share;
	struct list *list;

	if (ctx->list_depth == VGL_LIST_NESTING)
		return;
	pthread_mutex_lock(&share->lock);
	list = vgl_names_find(&share->lists, name);
	if (list) {
		atomic_fetch_add(&list->object.references, 1);
		vgl_links_use(&list->links, &list->commands, ctx->user);
	}
	pthread_mutex_unlock(&share->lock);
	if (!list)
		return;

	ctx->list_depth++;
	while ((command = vgl_next_command(&list->commands, command))) {
		command->run(ctx, command);
		vgl_pace(ctx);
	}
	ctx->list_depth--;

	if (atomic_fetch_sub(&list->object.references, 1) == 1) {
		pthread_mutex_lock(&share->lock);
		free_list(share, list);
		pthread_mutex_unlock(&share->lock);
	}
}

static void run_calls(struct vgl_context *ctx, const void *command)
{
	const struct saved_calls *calls = command;
	GLuint base = calls->add_base ? ctx->state.list_base : 0;

	for (uint32_t i = 0; i < calls->count; i++)
		execute_list(ctx, base + calls->name[i]);
}

static GLuint name_at(GLenum type, const void *lists, size_t i)
{
	const GLubyte *bytes = lists;
	GLuint name = 0;
	size_t size;

	switch (type) {
	case GL_BYTE:
		return (GLuint)((const GLbyte *)lists)[i];
	case GL_UNSIGNED_BYTE:
		return bytes[i];
	case GL_SHORT:
		return ((const GLshort *)lists)[i];
	case GL_UNSIGNED_SHORT:
		return ((const GLushort *)lists)[i];
	case GL_INT:
	case GL_UNSIGNED_INT:
		return ((const GLuint *)lists)[i];
	case GL_FLOAT:
		return (int64_t)vgl_clamp(((const GLfloat *)lists)[i], -0x1p32F, 0x1p32F);
	default:
		size = type - GL_2_BYTES + 2;
		for (size_t byte = 0; byte < size; byte++)
			name = name << 8 | bytes[i * size + byte];
		return name;
	}
}

static void dispatch_calls(struct vgl_context *ctx, uint32_t count, GLenum type, const void *lists,
			   bool add_base)
{
	uint64_t size = sizeof(struct saved_calls) + (uint64_t)count * sizeof(GLuint);
	struct saved_calls *calls = size <= SIZE_MAX / 2 ? malloc(size) : NULL;

	if (!calls) {
		vgl_compile_failed(ctx);
		return;
	}
	*calls = (struct saved_calls){ { run_calls, size }, count, add_base };
	for (uint32_t i = 0; i < count; i++)
		calls->name[i] = name_at(type, lists, i);
	vgl_dispatch(ctx, &calls->command);
	vgl_set_nesting(&ctx->list, VGL_UNKNOWN);
	free(calls);
}

void vgl_call_list(struct vgl_context *ctx, GLuint name)
{
	if (!name)
		vgl_dispatch_error(ctx, GL_INVALID_VALUE);
	else if (ctx->list.mode)
		dispatch_calls(ctx, 1, GL_UNSIGNED_INT, &name, false);
	else
		execute_list(ctx, name);
}

void vgl_call_lists(struct vgl_context *ctx, GLsizei n, GLenum type, const void *lists)
{
	if (type < GL_BYTE || type > GL_4_BYTES)
		vgl_dispatch_error(ctx, GL_INVALID_ENUM);
	else if (n < 0)
		vgl_dispatch_error(ctx, GL_INVALID_VALUE);
	else if (n && lists)
		dispatch_calls(ctx, n, type, lists, true);
}

void vgl_list_base(struct vgl_context *ctx, GLuint base)
{
	ctx->state.list_base = base;
}

GLuint vgl_gen_lists(struct vgl_context *ctx, GLsizei range)
{
	struct vgl_share *share = ctx->share;
	GLuint first;

	if (!vgl_require(ctx, range >= 0, GL_INVALID_VALUE) || !range || range > MAX_GEN_RANGE)
		return 0;
	pthread_mutex_lock(&share->lock);
	first = vgl_names_unused(&share->lists, range);
	for (GLsizei i = 0; first && i < range; i++) {
		if (add_list(share, first + i))
			continue;
		vgl_put_lists(share, vgl_names_remove(&share->lists, first, first + i));
		vgl_error(ctx, GL_OUT_OF_MEMORY);
		first = 0;
	}
	pthread_mutex_unlock(&share->lock);
	return first;
}

GLboolean vgl_is_list(struct vgl_context *ctx, GLuint name)
{
	bool found;

	pthread_mutex_lock(&ctx->share->lock);
	found = vgl_names_find(&ctx->share->lists, name);
	pthread_mutex_unlock(&ctx->share->lock);
	return found;
}

void vgl_delete_lists(struct vgl_context *ctx, GLuint first, GLsizei range)
{
	struct vgl_share *share = ctx->share;
	GLuint last;

	if (!vgl_require(ctx, range >= 0, GL_INVALID_VALUE) || !range)
		return;
	last = MIN((uint64_t)first + range - 1, UINT32_MAX);
	pthread_mutex_lock(&share->lock);
	vgl_put_lists(share, vgl_names_remove(&share->lists, first, last));
	pthread_mutex_unlock(&share->lock);
	vgl_tidy(ctx);
}
