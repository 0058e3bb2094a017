/* SPDX-License-Identifier: MIT */
/* Inputs, system values and outputs. Varyings are numbered as they are met. */
#include "vgx_walk.h"

static unsigned
find_varying(struct walk *w, struct vgx_varying *list, uint32_t *count, struct vgx_varying varying)
{
   for (unsigned i = 0; i < *count; i++) {
      if (list[i].slot == varying.slot && list[i].component == varying.component)
         return i;
   }
   if (*count == VGX_MAX_VARYINGS) {
      vgx_ir_fail(w->ir, "has more than %d varying values", VGX_MAX_VARYINGS);
      return 0;
   }
   list[*count] = varying;
   return (*count)++;
}

static unsigned
find_input(struct walk *w, struct vgx_varying varying)
{
   return find_varying(w, w->ir->info.inputs, &w->ir->info.input_count, varying);
}

static vgx_ref
system_value(struct walk *w, enum vgx_system_value which)
{
   return compute(w, VGX_I_SYSTEM, which, VGX_NO_REF, VGX_NO_REF);
}

static vgx_ref
load_varying(struct walk *w, gl_varying_slot slot, unsigned c)
{
   struct vgx_varying varying = { slot, c, INTERP_MODE_NONE };
   bool centroid = false;
   unsigned op;

   nir_foreach_shader_in_variable(var, w->nir) {
      if (slot - var->data.location < glsl_count_attribute_slots(var->type, false)) {
         varying.interpolation = var->data.interpolation;
         centroid = var->data.centroid;
      }
   }
   if (slot == VARYING_SLOT_PRIMITIVE_ID || slot == VARYING_SLOT_LAYER)
      varying.interpolation = INTERP_MODE_FLAT;

   if (varying.interpolation == INTERP_MODE_FLAT)
      op = VGX_I_FLAT;
   else if (varying.interpolation == INTERP_MODE_NOPERSPECTIVE)
      op = centroid ? VGX_I_LINEAR_CENTROID : VGX_I_LINEAR;
   else
      op = centroid ? VGX_I_CENTROID : VGX_I_VARYING;
   return compute(w, op, find_input(w, varying), VGX_NO_REF, VGX_NO_REF);
}

static vgx_ref
load_primitive_id(struct walk *w)
{
   return w->ir->stage == VGX_STAGE_FRAGMENT ? load_varying(w, VARYING_SLOT_PRIMITIVE_ID, 0) :
                                               system_value(w, VGX_SYSTEM_PRIMITIVE);
}

static vgx_ref
load_variable(struct walk *w, nir_intrinsic_instr *intr, unsigned c)
{
   unsigned offset = nir_src_as_uint(*nir_get_io_offset_src(intr));
   unsigned slot = nir_intrinsic_io_semantics(intr).location + offset;

   c += nir_intrinsic_component(intr);
   if (w->ir->stage == VGX_STAGE_VERTEX) {
      unsigned attribute = nir_intrinsic_base(intr) + offset;

      if (attribute >= VGX_MAX_ATTRIBUTES)
         vgx_ir_fail(w->ir, "has more than %d attributes", VGX_MAX_ATTRIBUTES);
      return compute(w, VGX_I_ATTRIBUTE, 4 * attribute + c, VGX_NO_REF, VGX_NO_REF);
   }
   if (slot == VARYING_SLOT_PRIMITIVE_ID)
      return load_primitive_id(w);
   if (w->ir->stage == VGX_STAGE_GEOMETRY) {
      return compute(w, VGX_I_INPUT, find_input(w, (struct vgx_varying){ slot, c }),
                     source(w, intr->src[0], 0), VGX_NO_REF);
   }

   if (slot == VARYING_SLOT_POS)
      return system_value(w, VGX_SYSTEM_X + c);
   if (slot == VARYING_SLOT_FACE)
      return system_value(w, VGX_SYSTEM_FRONT);
   return load_varying(w, slot, c);
}

vgx_ref
vgx_load_input(struct walk *w, nir_intrinsic_instr *intr, unsigned c)
{
   switch (intr->intrinsic) {
   case nir_intrinsic_load_input:
   case nir_intrinsic_load_per_vertex_input:
      return load_variable(w, intr, c);
   case nir_intrinsic_load_frag_coord:
      return system_value(w, VGX_SYSTEM_X + c);
   case nir_intrinsic_load_front_face:
      return system_value(w, VGX_SYSTEM_FRONT);
   case nir_intrinsic_load_vertex_id:
      return system_value(w, VGX_SYSTEM_VERTEX);
   case nir_intrinsic_load_instance_id:
      return system_value(w, VGX_SYSTEM_INSTANCE);
   case nir_intrinsic_load_primitive_id:
      return load_primitive_id(w);
   default:
      return VGX_NO_REF;
   }
}

/* Each EMIT reads the same registers, so a geometry program copies its outputs there. */
static void
set_output(struct walk *w, unsigned number, vgx_ref value)
{
   vgx_ref *output = &w->ir->outputs[number];

   if (w->ir->stage != VGX_STAGE_GEOMETRY) {
      *output = value;
      return;
   }
   if (!*output)
      *output = vgx_ir_new_value(w->ir, VGX_KIND_REGISTER);
   merge(w, *output, value);
}

static void
set_vertex_output(struct walk *w, gl_varying_slot slot, unsigned c, vgx_ref value)
{
   struct vgx_shader_info *info = &w->ir->info;

   switch (slot) {
   case VARYING_SLOT_POS:
      set_output(w, VGX_OUTPUT_POSITION + c, value);
      return;
   case VARYING_SLOT_PSIZ:
      info->writes_point_size = true;
      FALLTHROUGH;
   case VARYING_SLOT_EDGE:
      if (c == 0)
         set_output(w, slot == VARYING_SLOT_PSIZ ? VGX_OUTPUT_POINT_SIZE : VGX_OUTPUT_EDGE_FLAG,
                    value);
      return;

   /* Later shaders can read these, so they are varyings too. */
   case VARYING_SLOT_CLIP_DIST0:
   case VARYING_SLOT_CLIP_DIST1:
      set_output(w, VGX_OUTPUT_DISTANCE + 4 * (slot - VARYING_SLOT_CLIP_DIST0) + c, value);
      break;
   case VARYING_SLOT_LAYER:
      if (c == 0)
         set_output(w, VGX_OUTPUT_LAYER, value);
      break;
   default:
      break;
   }
   set_output(w, VGX_OUTPUT_VARYING + find_varying(w, info->outputs, &info->output_count,
                                                   (struct vgx_varying){ slot, c }), value);
}

static void
set_fragment_output(struct walk *w, gl_frag_result slot, bool second, unsigned c, vgx_ref value)
{
   w->has_second_color |= second;
   if (slot == FRAG_RESULT_DEPTH)
      set_output(w, VGX_OUTPUT_DEPTH, value);

   for (unsigned i = 0; i < VGX_MAX_TARGETS; i++) {
      if (i == 1 && w->has_second_color ? second :
          !second && (slot == FRAG_RESULT_COLOR || slot == FRAG_RESULT_DATA0 + i))
         set_output(w, VGX_OUTPUT_COLOR + 4 * i + c, value);
   }
}

void
vgx_store_output(struct walk *w, nir_intrinsic_instr *intr)
{
   nir_io_semantics semantics = nir_intrinsic_io_semantics(intr);
   unsigned slot = semantics.location + nir_src_as_uint(intr->src[1]);

   u_foreach_bit(i, nir_intrinsic_write_mask(intr)) {
      unsigned c = nir_intrinsic_component(intr) + i;
      vgx_ref value = source(w, intr->src[0], i);

      if (nir_ssa_scalar_is_undef(nir_ssa_scalar_resolved(intr->src[0].ssa, i)))
         continue;
      if (w->ir->stage == VGX_STAGE_FRAGMENT)
         set_fragment_output(w, slot, semantics.dual_source_blend_index, c, value);
      else
         set_vertex_output(w, slot, c, value);
   }
}
