/* SPDX-License-Identifier: MIT */
/* Joins the outputs of one shader to what reads them. */
#include "vgx_program.h"

static gl_varying_slot
nth_slot(uint64_t slots, unsigned n)
{
   while (n--)
      slots &= slots - 1;
   return slots ? ffsll(slots) - 1 : VARYING_SLOT_MAX - 1;
}

void
vgx_index_outputs(struct vgx_shader *shader, const struct pipe_stream_output_info *capture,
                  uint64_t written)
{
   memset(shader->outputs, VGX_NO_OUTPUT, sizeof(shader->outputs));
   for (unsigned c = 0; c < 4; c++)
      shader->outputs[VARYING_SLOT_POS][c] = VGX_OUTPUT_POSITION + c;
   if (shader->info.writes_point_size)
      shader->outputs[VARYING_SLOT_PSIZ][0] = VGX_OUTPUT_POINT_SIZE;
   for (unsigned i = 0; i < shader->info.output_count; i++) {
      struct vgx_varying out = shader->info.outputs[i];

      shader->outputs[out.slot][out.component] = VGX_OUTPUT_VARYING + i;
   }

   for (unsigned i = 0; capture->num_outputs && i < VGX_CAPTURE_BUFFERS; i++) {
      shader->capture[i].values = MIN2(capture->stride[i], VGX_MAX_CAPTURED);
      memset(shader->capture[i].output, VGX_NO_OUTPUT, VGX_MAX_CAPTURED);
   }
   for (unsigned i = 0; i < capture->num_outputs; i++) {
      const struct pipe_stream_output *part = &capture->output[i];
      const uint8_t *from = shader->outputs[nth_slot(written, part->register_index)];

      for (unsigned c = 0; c < part->num_components && part->dst_offset + c < VGX_MAX_CAPTURED; c++)
         shader->capture[part->output_buffer].output[part->dst_offset + c] =
            from[part->start_component + c];
   }
}

void
vgx_link_geometry(const struct vgx_shader *vs, const struct vgx_shader *gs, uint8_t *inputs)
{
   for (unsigned i = 0; i < gs->info.input_count; i++)
      inputs[i] = vs->outputs[gs->info.inputs[i].slot][gs->info.inputs[i].component];
}

/* An enum vgx_link_source. */
static uint8_t
source_of(const struct vgx_shader *last, gl_varying_slot slot, unsigned component)
{
   uint8_t output = last->outputs[slot][component];

   if (slot == VARYING_SLOT_PRIMITIVE_ID && last->stage == VGX_STAGE_VERTEX)
      return VGX_LINK_PRIMITIVE;
   if (output == VGX_NO_OUTPUT)
      return component == 3 ? VGX_LINK_ONE : VGX_LINK_ZERO;
   return output - VGX_OUTPUT_VARYING;
}

static bool
is_sprite_coordinate(const struct pipe_rasterizer_state *rasterizer, gl_varying_slot slot)
{
   return slot == VARYING_SLOT_PNTC ||
          (slot >= VARYING_SLOT_TEX0 && slot <= VARYING_SLOT_TEX7 &&
           (rasterizer->sprite_coord_enable & BITFIELD_BIT(slot - VARYING_SLOT_TEX0)));
}

void
vgx_link_fragments(const struct vgx_shader *last, const struct vgx_shader *fs,
                   const struct pipe_rasterizer_state *rasterizer, struct vgx_link *links)
{
   const uint8_t sprite[4] = {
      VGX_LINK_SPRITE_X,
      rasterizer->sprite_coord_mode == PIPE_SPRITE_COORD_UPPER_LEFT ? VGX_LINK_SPRITE_Y :
                                                                      VGX_LINK_SPRITE_Y_DOWN,
      VGX_LINK_ZERO,
      VGX_LINK_ONE,
   };

   for (unsigned i = 0; i < fs->info.input_count; i++) {
      struct vgx_varying in = fs->info.inputs[i];
      uint8_t source = source_of(last, in.slot, in.component);
      struct vgx_link link = { source, source, source };
      bool color = in.slot == VARYING_SLOT_COL0 || in.slot == VARYING_SLOT_COL1;

      if (color && rasterizer->light_twoside) {
         uint8_t back =
            source_of(last, in.slot - VARYING_SLOT_COL0 + VARYING_SLOT_BFC0, in.component);

         link.back = back < VGX_LINK_ZERO ? back : source;
      }
      if (is_sprite_coordinate(rasterizer, in.slot))
         link.sprite = sprite[in.component];
      if (in.interpolation == INTERP_MODE_FLAT ||
          (color && in.interpolation == INTERP_MODE_NONE && rasterizer->flatshade))
         link.flags = VGX_LINK_FLAT;
      else if (in.interpolation == INTERP_MODE_NOPERSPECTIVE)
         link.flags = VGX_LINK_LINEAR;
      links[i] = link;
   }
}
