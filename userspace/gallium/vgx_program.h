/* SPDX-License-Identifier: MIT */
#ifndef VGX_PROGRAM_H
#define VGX_PROGRAM_H

#include "compiler/vgx_compiler.h"

#include "vgx_context.h"

#define VGX_NO_OUTPUT UINT8_MAX

/* A shader has one program, whatever the state. One that failed has no buffer object. */
struct vgx_shader {
   struct vgx_shader_info info;
   struct vgx_bo *bo;
   enum vgx_stage stage;

   /* Before the fragments: the enum vgx_vertex_output of each value, and those to capture. */
   uint8_t outputs[VARYING_SLOT_MAX][4];
   struct vgx_capture_buffer capture[VGX_CAPTURE_BUFFERS];
};

static inline bool
vgx_writes(const struct vgx_shader *shader, gl_varying_slot slot)
{
   return shader->outputs[slot][0] != VGX_NO_OUTPUT;
}

/* In vgx_link.c. @written is the set of slots that @capture counts through. */
void vgx_index_outputs(struct vgx_shader *shader, const struct pipe_stream_output_info *capture,
                       uint64_t written);

/* Both fill in as many as the later shader has inputs. */
void vgx_link_geometry(const struct vgx_shader *vs, const struct vgx_shader *gs, uint8_t *inputs);
void vgx_link_fragments(const struct vgx_shader *last, const struct vgx_shader *fs,
                        const struct pipe_rasterizer_state *rasterizer, struct vgx_link *links);

#endif
