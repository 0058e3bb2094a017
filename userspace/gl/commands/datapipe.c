// SPDX-License-Identifier: MIT
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

#include "commands/datapipe.h"
#include "context/current.h"
#include "device/device.h"
#include "lists/recording.h"
#include "lists/submit.h"
#include "lists/transfer.h"
#include "stream/jobs.h"

#define CLASSES		(GL_GEOMETRY_BIT | GL_IMAGE_BIT)
#define CONNECT_FLAGS	(GL_DATAPIPE_DIRECT_BIT_VGX | GL_DATAPIPE_READ_ONLY_BIT_VGX)

/* Guards the next two, which tell another context's handle from one that is none. */
VGL_PROCESS_LOCK(handles_lock);
static LIST_HEAD(, vgl_context) contexts;
static GLint last_first_handle;

/* With the lock held. */
static bool handle_exists(GLint handle)
{
	for (struct vgl_context *ctx = LIST_FIRST(&contexts); ctx;
	     ctx = LIST_NEXT(ctx, pipe.link)) {
		if ((GLuint)handle - ctx->pipe.first_handle < VGL_HEADS)
			return true;
	}
	return false;
}

void vgl_datapipe_init(struct vgl_context *ctx)
{
	ctx->pipe.space = GL_MEMORY;
	pthread_mutex_lock(&handles_lock);
	do {
		last_first_handle = last_first_handle % (1 << 30) + VGL_HEADS;
	} while (handle_exists(last_first_handle));
	ctx->pipe.first_handle = last_first_handle;
	LIST_INSERT_HEAD(&contexts, ctx, pipe.link);
	pthread_mutex_unlock(&handles_lock);
}

/* The device has no work on the pool. */
static void disconnect(struct vgl_head *head)
{
	vgx_pool_del(head->pool);
	free(head->queue.data);
	*head = (struct vgl_head){};
}

void vgl_datapipe_fini(struct vgl_context *ctx)
{
	pthread_mutex_lock(&handles_lock);
	LIST_REMOVE(ctx, pipe.link);
	pthread_mutex_unlock(&handles_lock);
	for (unsigned int i = 0; i < VGL_HEADS; i++)
		disconnect(&ctx->pipe.head[i]);
}

/* NULL if the head is not this context's. Another context's raises @foreign_error. */
static struct vgl_head *find_head(struct vgl_context *ctx, GLint handle, GLenum foreign_error)
{
	GLuint i = (GLuint)handle - ctx->pipe.first_handle;

	if (i < VGL_HEADS)
		return &ctx->pipe.head[i];
	pthread_mutex_lock(&handles_lock);
	vgl_error(ctx, handle_exists(handle) ? foreign_error : GL_INVALID_VALUE);
	pthread_mutex_unlock(&handles_lock);
	return NULL;
}

void vgl_address_space(struct vgl_context *ctx, GLenum space, GLbitfield mask)
{
	if (!vgl_require(ctx, space == GL_MEMORY || space - GL_DATAPIPE_0 < VGL_HEADS,
			 GL_INVALID_OPERATION) ||
	    !vgl_require(ctx, !(mask & ~CLASSES), GL_INVALID_VALUE))
		return;
	ctx->pipe.space = space;
	ctx->pipe.classes = mask;
	ctx->pipe.was_used = true;
	ctx->plan.valid = false;
	vgl_aim_cursors();
}

GLint vgl_data_pipe(struct vgl_context *ctx, GLenum space)
{
	if (!vgl_require(ctx, space - GL_DATAPIPE_0 < VGL_HEADS, GL_INVALID_ENUM))
		return 0;
	return ctx->pipe.first_handle + (GLint)(space - GL_DATAPIPE_0);
}

static void release(struct vgl_context *ctx, struct vgl_head *head)
{
	if (head->used)
		vgl_wait(ctx);
	disconnect(head);
}

/* The head that a pool is to be connected to, or NULL if an argument is bad. */
static struct vgl_head *head_to_connect(struct vgl_context *ctx, GLint handle, GLsizeiptr size,
					GLbitfield flags)
{
	struct vgl_head *head = find_head(ctx, handle, GL_INVALID_OPERATION);

	if (!head || !vgl_require(ctx, size > 0 && !(flags & ~CONNECT_FLAGS), GL_INVALID_VALUE) ||
	    !vgl_require(ctx, (uint64_t)size <= vgl_device.max_pool_size, GL_OUT_OF_MEMORY))
		return NULL;
	return head;
}

static uint32_t pool_flags(GLbitfield flags)
{
	return vgl_flag(flags & GL_DATAPIPE_READ_ONLY_BIT_VGX, DRM_VGX_POOL_READ_ONLY);
}

static GLenum error_of(int result)
{
	if (result == -EFAULT || result == -EBADF || result == -EINVAL || result == -EACCES ||
	    result == -EPERM || result == -EOPNOTSUPP)
		return GL_INVALID_VALUE;
	return GL_OUT_OF_MEMORY;
}

/* Takes over @pool, unless @result says that it could not be made. */
static void *connect_pool(struct vgl_context *ctx, struct vgl_head *head, int result,
			  struct vgx_pool *pool, size_t size, GLbitfield flags)
{
	void *map = NULL;

	if (!result && size > vgx_pool_size(pool))
		result = -EINVAL;
	if (!result) {
		map = vgx_pool_map(pool);
		result = -errno;
	}
	if (!map) {
		vgx_pool_del(pool);
		vgl_error(ctx, error_of(result));
		return NULL;
	}

	/* A child may fill the pool for its parent, and have contexts of its own too. */
	vgx_pool_keep_mapped(pool);
	release(ctx, head);
	head->pool = pool;
	head->address = vgx_pool_address(pool);
	head->size = size;
	head->flags = flags;
	if (vgx_pool_flags(pool) & DRM_VGX_POOL_READ_ONLY)
		head->flags |= GL_DATAPIPE_READ_ONLY_BIT_VGX;
	return map;
}

void *vgl_data_pipe_alloc(struct vgl_context *ctx, GLint handle, GLsizeiptr size, GLbitfield flags)
{
	struct vgl_head *head = head_to_connect(ctx, handle, size, flags);
	struct vgx_pool *pool = NULL;
	int ret;

	if (!head)
		return NULL;
	ret = vgx_pool_new(vgl_device.handle, size, pool_flags(flags), &pool);
	return connect_pool(ctx, head, ret, pool, size, flags);
}

void *vgl_data_pipe_lock(struct vgl_context *ctx, GLint handle, void *memory, GLsizeiptr size,
			 GLbitfield flags)
{
	struct vgl_head *head = head_to_connect(ctx, handle, size, flags);
	struct vgx_pool *pool = NULL;
	int ret;

	if (!head || !vgl_require(ctx, memory, GL_INVALID_VALUE))
		return NULL;
	ret = vgx_pool_lock(vgl_device.handle, memory, size, pool_flags(flags), &pool);
	return connect_pool(ctx, head, ret, pool, size, flags);
}

void *vgl_data_pipe_import(struct vgl_context *ctx, GLint handle, GLint dma_buf, GLsizeiptr size,
			   GLbitfield flags)
{
	struct vgl_head *head = head_to_connect(ctx, handle, size, flags);
	struct vgx_pool *pool = NULL;
	int ret;

	if (!head)
		return NULL;
	ret = vgx_pool_import(vgl_device.handle, dma_buf, &pool);
	return connect_pool(ctx, head, ret, pool, size, flags);
}

GLint vgl_data_pipe_export(struct vgl_context *ctx, GLint handle)
{
	struct vgl_head *head = find_head(ctx, handle, GL_INVALID_OPERATION);
	int fd;

	if (!head ||
	    !vgl_require(ctx, head->pool && !(vgx_pool_flags(head->pool) & DRM_VGX_POOL_USER),
			 GL_INVALID_OPERATION))
		return -1;
	fd = vgx_pool_export(head->pool);
	return vgl_require(ctx, fd >= 0, GL_OUT_OF_MEMORY) ? fd : -1;
}

void vgl_data_pipe_release(struct vgl_context *ctx, GLint handle)
{
	struct vgl_head *head = find_head(ctx, handle, GL_INVALID_OPERATION);

	if (head)
		release(ctx, head);
}

/* Takes the result of a call that may fail without the loss of the context. */
static bool check_fence_call(struct vgl_context *ctx, int result)
{
	return vgl_check_stream(ctx, vgx_stream_error(ctx->stream)) &&
	       vgl_require(ctx, result >= 0, error_of(result));
}

GLint vgl_data_pipe_transfer(struct vgl_context *ctx, GLint handle, GLbitfield flags,
			     GLint in_fence, GLint *out_fence)
{
	struct vgl_head *head = find_head(ctx, handle, GL_NO_ERROR);
	const struct vgl_command *command = NULL;
	GLint count;

	if (out_fence)
		*out_fence = -1;
	if (!head ||
	    !vgl_require(ctx, !(flags & ~GL_DATAPIPE_KEEP_BIT_VGX) && in_fence >= -1,
			 GL_INVALID_VALUE) ||
	    ctx->pipe.space != GL_DATAPIPE_0 + vgl_space(ctx, head) - 1)
		return 0;
	if (in_fence >= 0 &&
	    !check_fence_call(ctx, vgx_stream_wait_sync_file(ctx->stream, in_fence)))
		return 0;

	while ((command = vgl_next_command(&head->queue, command)))
		vgl_transfer_start(ctx, (const struct vgl_transfer *)command);
	count = (GLint)head->queued;
	if (!(flags & GL_DATAPIPE_KEEP_BIT_VGX)) {
		head->queue.size = 0;
		head->queued = 0;
	}

	if (out_fence) {
		int fd = vgx_stream_export_sync_file(ctx->stream);

		if (check_fence_call(ctx, fd))
			*out_fence = fd;
	}
	/* Inside a primitive more is sure to follow, and a job for each vertex would be slow. */
	if (!ctx->in_begin)
		vgl_kick(ctx);
	return count;
}
