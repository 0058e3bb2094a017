/* SPDX-License-Identifier: MIT */
#ifndef VGX_CONTEXT_H
#define VGX_CONTEXT_H

#include "util/slab.h"

#include "vgx_resource.h"

/* The parts of the context record that the next draw must send. */
enum vgx_dirty {
   VGX_DIRTY_ARRAYS = BITFIELD_BIT(0),
   VGX_DIRTY_RASTER = BITFIELD_BIT(1),
   VGX_DIRTY_STIPPLE = BITFIELD_BIT(2),
   VGX_DIRTY_WINDOW = BITFIELD_BIT(3),
   VGX_DIRTY_LINKS = BITFIELD_BIT(4),
   VGX_DIRTY_FRAGMENT = BITFIELD_BIT(5),
   VGX_DIRTY_OUTPUT = BITFIELD_BIT(6),
   VGX_DIRTY_PRIMITIVES = BITFIELD_BIT(7),

   /* Each is shifted left by an enum vgx_stage. */
   VGX_DIRTY_PROGRAM = BITFIELD_BIT(8),
   VGX_DIRTY_TEXTURES = BITFIELD_BIT(11),
   VGX_DIRTY_CONSTANTS = BITFIELD_BIT(14),

   /* Those that name memory, which each job has to claim for itself. */
   VGX_DIRTY_MEMORY = VGX_DIRTY_ARRAYS | VGX_DIRTY_OUTPUT | BITFIELD_RANGE(7, 10),
   VGX_DIRTY_ALL = BITFIELD_MASK(17),
};

struct vgx_attribute {
   struct vgx_attribute_format format;
   uint32_t divisor;
   uint16_t offset;
   uint8_t buffer;
};

struct vgx_vertex_elements {
   unsigned count;
   uint32_t buffers; /* a bit for each that is read */
   struct vgx_attribute attribute[VGX_MAX_ATTRIBUTES];
};

struct vgx_sampler_view {
   struct pipe_sampler_view base;
   struct vgx_view view; /* whose address counts from the buffer object */
};

struct vgx_stage_bindings {
   struct vgx_shader *shader;
   struct pipe_constant_buffer constants[VGX_MAX_BUFFERS];
   struct pipe_sampler_view *views[VGX_MAX_TEXTURES];
   const struct vgx_sampler *samplers[VGX_MAX_TEXTURES];
};

struct vgx_context {
   struct pipe_context base;
   struct vgx_screen *screen;
   struct slab_mempool transfers;

   /* For vgx_job.c. */
   struct vgx_bo *record;
   struct vgx_stream *stream;
   struct vgx_queue *queue;
   bool job_started;
   uint64_t job_work;
   uint64_t zombie_mark, zombie_point;
   enum pipe_reset_status reset_status;
   struct pipe_device_reset_callback reset_callback;

   uint32_t dirty;
   unsigned targets_sent; /* no later colour target is set in the record */
   struct vgx_stage_bindings stage[VGX_STAGES];
   const struct vgx_vertex_elements *elements;
   struct pipe_vertex_buffer vertex_buffers[PIPE_MAX_ATTRIBS];
   uint32_t user_buffers;
   const struct pipe_rasterizer_state *rasterizer;
   const struct pipe_depth_stencil_alpha_state *zsa;
   const struct vgx_blend_state *blend;
   struct pipe_viewport_state viewport;
   struct pipe_scissor_state scissor;
   struct pipe_poly_stipple stipple;
   struct pipe_stencil_ref stencil_ref;
   struct pipe_blend_color blend_color;
   struct pipe_framebuffer_state framebuffer;
   struct pipe_resource *stand_ins[VGX_MAX_TARGETS];
   uint32_t stand_in_mask;
   unsigned sample_mask;
   bool multisampled;
   unsigned last_layer;

   struct pipe_stream_output_target *captures[VGX_CAPTURE_BUFFERS];
   bool primitives_sent; /* that part of the record may not be all zeros */

   unsigned active_queries[VGX_COUNTER_TIME + 1];
   bool queries_paused;
   struct pipe_query *condition;
   enum vgx_condition skip_if;
};

struct vgx_blend_state {
   bool logic_op_enabled, alpha_to_coverage, alpha_to_one;
   uint8_t logic_op;
   struct vgx_blend target[VGX_MAX_TARGETS];
};

static inline struct vgx_context *
vgx_context(struct pipe_context *pctx)
{
   return (struct vgx_context *)pctx;
}

static inline enum vgx_stage
vgx_stage_of(enum pipe_shader_type shader)
{
   return shader == PIPE_SHADER_VERTEX ? VGX_STAGE_VERTEX :
          shader == PIPE_SHADER_FRAGMENT ? VGX_STAGE_FRAGMENT :
          shader == PIPE_SHADER_GEOMETRY ? VGX_STAGE_GEOMETRY : VGX_STAGES;
}

/* The shader whose vertices are clipped and drawn. */
static inline const struct vgx_shader *
vgx_last_shader(const struct vgx_context *ctx)
{
   const struct vgx_shader *geometry = ctx->stage[VGX_STAGE_GEOMETRY].shader;

   return geometry ? geometry : ctx->stage[VGX_STAGE_VERTEX].shader;
}

static inline bool
vgx_is_counting(const struct vgx_context *ctx, enum vgx_counter counter)
{
   return ctx->active_queries[counter] && !ctx->queries_paused;
}

/* Each fills in the hooks of the file with its name. */
void vgx_blit_init(struct vgx_context *ctx);
void vgx_buffer_init(struct vgx_context *ctx);
void vgx_capture_init(struct vgx_context *ctx);
void vgx_clear_init(struct vgx_context *ctx);
void vgx_draw_init(struct vgx_context *ctx);
void vgx_fence_init(struct vgx_context *ctx);
void vgx_program_init(struct vgx_context *ctx);
void vgx_query_init(struct vgx_context *ctx);
void vgx_state_init(struct vgx_context *ctx);
void vgx_texture_init(struct vgx_context *ctx);
void vgx_transfer_init(struct vgx_context *ctx);

#endif
