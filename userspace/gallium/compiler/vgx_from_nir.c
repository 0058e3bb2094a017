/* SPDX-License-Identifier: MIT */
/* Walks a lowered shader and writes the device's instructions for it. */
#include "vgx_walk.h"

static vgx_ref
add_constant(struct walk *w, vgx_ref ref, uint32_t amount)
{
   const struct vgx_value *value = vgx_ir_value(w->ir, ref);

   if (value->kind == VGX_KIND_LITERAL)
      return vgx_ir_literal(w->ir, value->bits + amount);
   return amount ? compute(w, VGX_I_IADD, 0, ref, vgx_ir_literal(w->ir, amount)) : ref;
}

static void
emit_alu(struct walk *w, nir_alu_instr *alu)
{
   vgx_ref *dst = w->defs[alu->dest.dest.ssa.index];

   for (unsigned c = 0; c < alu->dest.dest.ssa.num_components; c++) {
      vgx_ref src[4] = { VGX_NO_REF };

      if (nir_op_is_vec(alu->op) && alu->op != nir_op_mov) {
         dst[c] = source(w, alu->src[c].src, alu->src[c].swizzle[0]);
         continue;
      }
      for (unsigned i = 0; i < nir_op_infos[alu->op].num_inputs; i++)
         src[i] = source(w, alu->src[i].src, alu->src[i].swizzle[c]);
      dst[c] = alu->op == nir_op_mov ? src[0] : vgx_ir_alu(w->ir, alu->op, src);
   }
}

static vgx_ref
load_constant(struct walk *w, nir_intrinsic_instr *intr, unsigned c)
{
   struct vgx_shader_info *info = &w->ir->info;
   uint64_t end = VGX_MAX_BUFFER_SIZE;

   if (!nir_src_is_const(intr->src[0]) || nir_src_as_uint(intr->src[0]) >= VGX_MAX_BUFFERS)
      return VGX_NO_REF;

   unsigned buffer = nir_src_as_uint(intr->src[0]);

   if (nir_src_is_const(intr->src[1]))
      end = MIN2(end, nir_src_as_uint(intr->src[1]) + 4 * (c + 1));
   info->buffers |= BITFIELD_BIT(buffer);
   info->buffer_bytes[buffer] = MAX2(info->buffer_bytes[buffer], end);
   return compute(w, VGX_I_CONSTANT, buffer, add_constant(w, source(w, intr->src[1], 0), 4 * c),
                  VGX_NO_REF);
}

static vgx_ref
scratch_index(struct walk *w, nir_src offset)
{
   if (nir_src_is_const(offset))
      return vgx_ir_literal(w->ir, nir_src_as_uint(offset) / 4);
   return compute(w, VGX_I_USHR, 0, source(w, offset, 0), vgx_ir_literal(w->ir, 2));
}

/* The register that a constant index names, which is quicker to reach. */
static vgx_ref
scratch_register(const struct walk *w, vgx_ref index)
{
   const struct vgx_value *value = vgx_ir_value(w->ir, index);

   if (value->kind != VGX_KIND_LITERAL || value->bits >= w->ir->scratch_count)
      return VGX_NO_REF;
   return w->scratch + value->bits;
}

static vgx_ref
load_scratch(struct walk *w, nir_intrinsic_instr *intr, unsigned c)
{
   vgx_ref index = add_constant(w, scratch_index(w, intr->src[0]), c);
   vgx_ref known = scratch_register(w, index);

   if (known)
      return compute(w, VGX_I_MOV, 0, known, VGX_NO_REF);
   return compute(w, VGX_I_LOAD_INDEXED, w->ir->scratch_count, w->scratch, index);
}

static void
store_scratch(struct walk *w, nir_intrinsic_instr *intr)
{
   vgx_ref first = scratch_index(w, intr->src[1]);

   u_foreach_bit(c, nir_intrinsic_write_mask(intr)) {
      vgx_ref value = source(w, intr->src[0], c), index = add_constant(w, first, c);
      vgx_ref known = scratch_register(w, index);

      if (known) {
         merge(w, known, value);
      } else {
         vgx_ir_append(w->ir, (struct vgx_op){
            VGX_I_STORE_INDEXED, w->ir->scratch_count, w->scratch, { value, index },
         });
      }
   }
}

static vgx_ref
load(struct walk *w, nir_intrinsic_instr *intr, unsigned c)
{
   switch (intr->intrinsic) {
   case nir_intrinsic_load_ubo:
      return load_constant(w, intr, c);
   case nir_intrinsic_load_scratch:
      return load_scratch(w, intr, c);
   default:
      return vgx_load_input(w, intr, c);
   }
}

/* A discarded lane stays on for the sake of derivatives, but must not keep a loop going. */
static void
discard(struct walk *w, vgx_ref condition)
{
   steer(w, VGX_I_DISCARD, condition);
   if (w->loops)
      steer(w, VGX_I_BREAK, condition);
}

static bool
emit_intrinsic(struct walk *w, nir_intrinsic_instr *intr)
{
   switch (intr->intrinsic) {
   case nir_intrinsic_store_output:
      vgx_store_output(w, intr);
      return true;
   case nir_intrinsic_emit_vertex:
      steer(w, VGX_I_EMIT, VGX_NO_REF);
      return true;
   case nir_intrinsic_end_primitive:
      steer(w, VGX_I_CUT, VGX_NO_REF);
      return true;
   case nir_intrinsic_store_scratch:
      store_scratch(w, intr);
      return true;
   case nir_intrinsic_discard:
      discard(w, w->always);
      return true;
   case nir_intrinsic_discard_if:
      discard(w, source(w, intr->src[0], 0));
      return true;
   default:
      break;
   }

   if (!nir_intrinsic_infos[intr->intrinsic].has_dest)
      return false;

   vgx_ref *dst = w->defs[intr->dest.ssa.index];

   for (unsigned c = 0; c < intr->dest.ssa.num_components; c++)
      dst[c] = load(w, intr, c);
   return dst[0];
}

static vgx_ref
phi_register(struct walk *w, nir_phi_instr *phi, unsigned c)
{
   vgx_ref *ref = &w->defs[phi->dest.ssa.index][c];

   if (!*ref)
      *ref = vgx_ir_new_value(w->ir, VGX_KIND_REGISTER);
   return *ref;
}

/* Gives the lanes that are on their values in the next block's phis, all at once. */
static void
leave_block(struct walk *w, nir_block *block)
{
   nir_block *next = block->successors[0];
   struct util_dynarray copies;
   vgx_ref newest = VGX_NO_REF, oldest = UINT32_MAX;

   if (!next || block->successors[1])
      return;

   util_dynarray_init(&copies, NULL);
   nir_foreach_instr(instr, next) {
      if (instr->type != nir_instr_type_phi)
         break;

      nir_phi_instr *phi = nir_instr_as_phi(instr);
      nir_src src = nir_phi_get_src_from_block(phi, block)->src;

      for (unsigned c = 0; c < phi->dest.ssa.num_components; c++) {
         struct vgx_op copy = { .dst = phi_register(w, phi, c), .src = { source(w, src, c) } };

         /* An earlier one of these copies will have changed it. */
         if (copy.src[0] >= oldest && copy.src[0] <= newest)
            copy.src[0] = compute(w, VGX_I_MOV, 0, copy.src[0], VGX_NO_REF);
         oldest = MIN2(oldest, copy.dst);
         newest = MAX2(newest, copy.dst);
         if (copy.src[0] != copy.dst)
            util_dynarray_append(&copies, struct vgx_op, copy);
      }
   }
   util_dynarray_foreach(&copies, struct vgx_op, copy)
      merge(w, copy->dst, copy->src[0]);
   util_dynarray_fini(&copies);
}

static bool
emit_instr(struct walk *w, nir_instr *instr)
{
   switch (instr->type) {
   case nir_instr_type_alu:
      emit_alu(w, nir_instr_as_alu(instr));
      return true;
   case nir_instr_type_intrinsic:
      return emit_intrinsic(w, nir_instr_as_intrinsic(instr));
   case nir_instr_type_tex:
      return vgx_emit_lookup(w, nir_instr_as_tex(instr));
   case nir_instr_type_load_const: {
      nir_load_const_instr *constant = nir_instr_as_load_const(instr);

      for (unsigned c = 0; c < constant->def.num_components; c++)
         w->defs[constant->def.index][c] = vgx_ir_literal(w->ir, constant->value[c].u32);
      return true;
   }
   case nir_instr_type_ssa_undef:
      for (unsigned c = 0; c < 4; c++)
         w->defs[nir_instr_as_ssa_undef(instr)->def.index][c] = w->zero;
      return true;
   case nir_instr_type_phi:
      /* One in a block that nothing reaches has had no copy. */
      for (unsigned c = 0; c < nir_instr_as_phi(instr)->dest.ssa.num_components; c++)
         phi_register(w, nir_instr_as_phi(instr), c);
      return true;
   default:
      return instr->type == nir_instr_type_jump;
   }
}

static void
emit_block(struct walk *w, nir_block *block)
{
   nir_foreach_instr(instr, block) {
      if (!emit_instr(w, instr)) {
         vgx_ir_fail(w->ir, "has an instruction that vgx lacks: %s",
                     instr->type == nir_instr_type_intrinsic ?
                     nir_intrinsic_infos[nir_instr_as_intrinsic(instr)->intrinsic].name :
                     instr->type == nir_instr_type_tex ? "a kind of lookup" : "a dereference");
      }
   }
   leave_block(w, block);

   if (nir_block_ends_in_jump(block))
      steer(w, nir_block_ends_in_break(block) ? VGX_I_BREAK : VGX_I_CONTINUE, w->always);
}

static void emit_list(struct walk *w, struct exec_list *list);

static void
emit_if(struct walk *w, nir_if *nif)
{
   struct util_dynarray *body = &w->ir->body;

   steer(w, VGX_I_IF, source(w, nif->condition, 0));
   emit_list(w, &nif->then_list);
   steer(w, VGX_I_ELSE, VGX_NO_REF);

   unsigned size = body->size;

   emit_list(w, &nif->else_list);
   if (body->size == size)
      (void)util_dynarray_pop(body, struct vgx_op);
   steer(w, VGX_I_END_IF, VGX_NO_REF);
}

static void
emit_loop(struct walk *w, nir_loop *loop)
{
   w->loops++;
   steer(w, VGX_I_LOOP, VGX_NO_REF);
   emit_list(w, &loop->body);
   steer(w, VGX_I_END_LOOP, VGX_NO_REF);
   w->loops--;
}

static void
emit_list(struct walk *w, struct exec_list *list)
{
   if (w->depth++ > VGX_MAX_NESTING)
      vgx_ir_fail(w->ir, "nests control flow more than %d deep", VGX_MAX_NESTING);

   foreach_list_typed(nir_cf_node, node, node, list) {
      if (node->type == nir_cf_node_block)
         emit_block(w, nir_cf_node_as_block(node));
      else if (node->type == nir_cf_node_if)
         emit_if(w, nir_cf_node_as_if(node));
      else
         emit_loop(w, nir_cf_node_as_loop(node));
   }
   w->depth--;
}

void
vgx_ir_from_nir(struct vgx_ir *ir, nir_shader *nir)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   struct walk w = {
      .ir = ir,
      .nir = nir,
      .zero = vgx_ir_literal(ir, 0),
      .always = vgx_ir_literal(ir, ~0u),
   };

   ir->scratch_count = DIV_ROUND_UP(nir->scratch_size, 4);
   if (ir->scratch_count > VGX_MAX_REGISTERS) {
      vgx_ir_fail(ir, "indexes arrays of %u values, and the limit is %d", ir->scratch_count,
                  VGX_MAX_REGISTERS);
      return;
   }
   for (unsigned i = 0; i < ir->scratch_count; i++) {
      vgx_ref ref = vgx_ir_new_value(ir, VGX_KIND_SCRATCH);

      vgx_ir_value(ir, ref)->operand = i;
      w.scratch = ref - i;
   }

   nir_index_ssa_defs(impl);
   w.defs = rzalloc_array_size(ir, sizeof(*w.defs), impl->ssa_alloc);
   if (ir->stage == VGX_STAGE_VERTEX)
      ir->outputs[VGX_OUTPUT_EDGE_FLAG] = vgx_ir_literal(ir, fui(1.0f));
   if (ir->stage == VGX_STAGE_GEOMETRY) {
      ir->primitive = nir->info.gs.output_primitive;
      ir->emitted = nir->info.gs.vertices_out;
   }
   emit_list(&w, &impl->body);
}
