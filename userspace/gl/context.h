/* SPDX-License-Identifier: MIT */
/* A rendering context, and the services that every command uses. */
#ifndef VGL_CONTEXT_H
#define VGL_CONTEXT_H

#include "drawable.h"
#include "texture.h"
#include "transfer.h"

#define VGL_RECORD(member)	offsetof(struct vgx_state, member)

/* The stretch of the record in which all that PushAttrib saves of it lies. */
#define VGL_SAVED_FROM		VGL_RECORD(current)
#define VGL_SAVED_TO		VGL_RECORD(texcoord[VGX_MAX_TEXTURE_UNITS])

#define VGL_MATRIX_STACKS	(2 + VGX_MAX_TEXTURE_UNITS)

/* The layout of a context's own pool. */
struct vgl_private {
	struct vgx_state record;
	uint32_t index_range[2];
	float matrix_stack[VGL_MATRIX_STACKS][VGL_MATRIX_STACK_DEPTH][16];
	uint8_t attrib_stack[VGL_ATTRIB_STACK_DEPTH][VGL_SAVED_TO - VGL_SAVED_FROM];
	float pixel_map[VGX_PIXEL_MAPS][VGX_MAX_PIXEL_MAP];
	float map1[VGX_MAP_TARGETS][VGX_MAX_EVAL_ORDER * 4];
	float map2[VGX_MAP_TARGETS][VGX_MAX_EVAL_ORDER * VGX_MAX_EVAL_ORDER * 4];
};

struct vgl_saved_attribs {
	GLbitfield mask;
	struct vgl_state state;
	struct vgl_texture_params texture[VGX_MAX_TEXTURE_UNITS][VGL_TEXTURE_TARGETS];
};

struct vgl_saved_client {
	GLbitfield mask;
	struct vgl_pixel_store pack;
	struct vgl_pixel_store unpack;
	struct vgl_arrays arrays;
};

/* The caller's feedback or selection buffer. */
struct vgl_client_buffer {
	bool specified;
	void *data;
	GLsizei size;
};

struct vgl_feedback {
	GLenum render_mode;
	GLenum type;
	struct vgl_client_buffer feedback;
	struct vgl_client_buffer select;
	struct vgl_buffer buffer;	/* what the device writes in their stead */
	GLint names;
	GLuint name_stack[VGL_NAME_STACK_DEPTH];
};

struct vgl_datapipe {
	GLenum space;
	GLbitfield classes;
	GLint first_handle;
	struct vgl_head head[VGL_HEADS];

	LIST_ENTRY(vgl_context) link;	/* among all that have handles */
};

struct vgl_context {
	struct vgx_stream *stream;
	bool in_begin;
	bool lost;
	GLenum error;
	uint32_t dirty;			/* VGL_DIRTY_* */
	unsigned int epoch;		/* vgl_epoch when last validated */
	uint64_t work;			/* since the last flush, in vertices or their like */
	uint64_t copied_bytes;
	uint64_t in_place_bytes;

	struct vgl_compiler list;
	unsigned int list_depth;
	struct vgl_state state;
	struct vgl_pixel_store pack;
	struct vgl_pixel_store unpack;
	struct vgl_arrays arrays;
	struct vgl_plan plan;
	struct vgl_window window;
	struct vgl_array_cache cache;
	struct vgl_datapipe pipe;
	struct vgl_framebuffer framebuffer;
	struct vgl_textures textures;
	struct vgl_feedback feedback;
	GLint pixel_map_size[VGX_PIXEL_MAPS];

	GLint matrix_depth[VGL_MATRIX_STACKS];
	GLint attrib_depth;
	GLint client_depth;
	struct vgl_saved_attribs attrib_stack[VGL_ATTRIB_STACK_DEPTH];
	struct vgl_saved_client client_stack[VGL_ATTRIB_STACK_DEPTH];

	struct vgl_share *share;
	struct vgl_pools retired;

	LIST_ENTRY(vgl_context) share_link;

	struct vgl_buffer buffer;
	struct vgl_private *private;	/* its mapping */
	struct vgl_staging staging;
	struct vgl_heap heap;
	/* What vgl_update() has written to the record. */
	struct vgx_state shadow;
};

/*
 * Immediate-mode commands write where these cursors point: the stream, the open
 * display list, or, to make them take their slow paths, one that has no room.
 */
struct vgl_thread {
	struct vgx_stream *scalars;
	struct vgx_stream *vectors;
	struct vgl_context *context;
};

extern __thread struct vgl_thread vgl_thread __attribute__((tls_model("initial-exec")));

/* After a change of the current context, its list mode or its address space. */
void vgl_aim_cursors(void);

/* The process's device. It does not change once vgl_open_device() has succeeded. */
struct vgl_device {
	struct vgx_device *handle;
	uint64_t max_pool_size;
	uint64_t max_lent_size;
	uint64_t min_lent_size;
	char renderer[64];
};

extern struct vgl_device vgl_device;

static inline uint64_t vgl_private_address(const struct vgl_context *ctx, const void *member)
{
	return ctx->buffer.address + ((const uint8_t *)member - ctx->buffer.map);
}

/* The head whose pool the pointers of a class are offsets in, or NULL for client memory. */
static inline struct vgl_head *vgl_resolve(struct vgl_context *ctx, GLbitfield class)
{
	if (likely(!(ctx->pipe.classes & class)) || ctx->pipe.space == GL_MEMORY)
		return NULL;
	return &ctx->pipe.head[ctx->pipe.space - GL_DATAPIPE_0];
}

/* The index of an address space in struct vgl_array. */
static inline size_t vgl_space(const struct vgl_context *ctx, const struct vgl_head *head)
{
	return head ? 1 + head - ctx->pipe.head : 0;
}

static inline uint32_t vgl_active_unit(const struct vgl_context *ctx)
{
	return 0;
}

static inline void vgl_error(struct vgl_context *ctx, GLenum error)
{
	if (!ctx->error)
		ctx->error = error;
}

/* Raises @error unless @condition holds, and returns @condition. */
static inline bool vgl_require(struct vgl_context *ctx, bool condition, GLenum error)
{
	if (unlikely(!condition))
		vgl_error(ctx, error);
	return condition;
}

static inline bool vgl_refuse_in_begin(struct vgl_context *ctx)
{
	return !vgl_require(ctx, !ctx->in_begin, GL_INVALID_OPERATION);
}

/* Takes the result of a flush or a wait, and reports the loss of the context. */
bool vgl_check_stream(struct vgl_context *ctx, int result);
void vgl_kick(struct vgl_context *ctx);
/* Waits for all the context's work. Its private pool is then up to date. */
bool vgl_wait(struct vgl_context *ctx);

/* Enough work to be worth a system call, so that the device need not wait for more. */
#define VGL_JOB_WORK	32768

static inline void vgl_pace(struct vgl_context *ctx)
{
	if (unlikely(ctx->work >= VGL_JOB_WORK))
		vgl_kick(ctx);
}

static inline void vgl_count_pixels(struct vgl_context *ctx, uint64_t width, uint64_t height)
{
	ctx->work += 8 + width * height / 64;
}

/* These take offsets in the record, and sizes that are whole words. */
static inline void vgl_set_state(struct vgl_context *ctx, size_t offset, const void *data,
				 size_t size)
{
	vgl_copy(vgx_stream_packet(ctx->stream, VGX_OP_SET_STATE, offset / 4, size / 4), data,
		 size);
}

/* @op is VGX_OP_STORE_STATE or VGX_OP_LOAD_STATE. */
static inline void vgl_move_state(struct vgl_context *ctx, enum vgx_opcode op, size_t offset,
				  uint64_t address, uint32_t size)
{
	struct vgx_pkt_range range = { .address = address, .size = size };

	vgx_stream_emit(ctx->stream, op, offset / 4, &range, sizeof(range));
}

/* Waits, and returns that part of the record. */
const void *vgl_read_state(struct vgl_context *ctx, size_t offset);
/* Sets the words that differ from the shadow. */
void vgl_update(struct vgl_context *ctx, size_t offset, const void *data, size_t size);
/* Sets all that vgl_update() ever does, after packets were dropped. */
void vgl_resend_state(struct vgl_context *ctx);

/* Counts changes to textures and drawables, which other contexts may be using. */
extern atomic_uint vgl_epoch;

void vgl_validate_slow(struct vgl_context *ctx);

/* Brings the record up to date, before a packet that draws or reads. */
static inline void vgl_validate(struct vgl_context *ctx)
{
	unsigned int epoch = atomic_load_explicit(&vgl_epoch, memory_order_relaxed);

	if (unlikely(ctx->dirty | (ctx->epoch ^ epoch)))
		vgl_validate_slow(ctx);
}

/* One for each VGL_DIRTY_* flag. */
void vgl_derive_transform(struct vgl_context *ctx);
void vgl_derive_lighting(struct vgl_context *ctx);
void vgl_derive_texgen(struct vgl_context *ctx);
void vgl_derive_eval(struct vgl_context *ctx);
void vgl_derive_raster(struct vgl_context *ctx);
void vgl_derive_fragment(struct vgl_context *ctx);
void vgl_derive_pixel(struct vgl_context *ctx);
void vgl_derive_texture(struct vgl_context *ctx);
void vgl_derive_framebuffer(struct vgl_context *ctx);
/* It cannot wait for a draw, since any glColor changes the material. */
void vgl_derive_color_material(struct vgl_context *ctx);

/* Parts of making and deleting a context. */
void vgl_arrays_init(struct vgl_arrays *arrays);
void vgl_eval_init(struct vgl_context *ctx);
void vgl_datapipe_init(struct vgl_context *ctx);
void vgl_datapipe_fini(struct vgl_context *ctx);

#endif
