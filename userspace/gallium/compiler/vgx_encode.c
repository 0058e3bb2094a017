/* SPDX-License-Identifier: MIT */
/* Lays a program out as vgx_isa.h says. */
#include "vgx_ir.h"

static unsigned
number_uniforms(struct vgx_ir *ir, enum vgx_value_kind kind, unsigned next)
{
   util_dynarray_foreach(&ir->values, struct vgx_value, value) {
      if (value->kind == kind && value->uses && value != vgx_ir_value(ir, VGX_NO_REF))
         value->operand = VGX_UNIFORM + next++;
   }
   return next;
}

static struct vgx_instruction *
encode_list(const struct vgx_ir *ir, const struct util_dynarray *list, struct vgx_instruction *out)
{
   util_dynarray_foreach(list, struct vgx_op, op) {
      out->op = op->op;
      out->index = op->index;
      out->dst = vgx_ir_value(ir, op->dst)->operand;
      for (unsigned i = 0; i < ARRAY_SIZE(op->src); i++)
         out->src[i] = vgx_ir_value(ir, op->src[i])->operand;
      out++;
   }
   return out;
}

static void
encode_program(const struct vgx_ir *ir, const struct vgx_program *header, uint8_t *code)
{
   uint32_t *literals = (uint32_t *)(code + sizeof(*header));
   uint16_t *outputs = (uint16_t *)(code + vgx_outputs_offset(header));
   struct vgx_instruction *next = (void *)(code + vgx_instructions_offset(header));

   memcpy(code, header, sizeof(*header));
   util_dynarray_foreach(&ir->values, struct vgx_value, value) {
      if (value->kind == VGX_KIND_LITERAL && value->operand != VGX_NO_OPERAND)
         literals[value->operand - VGX_UNIFORM] = value->bits;
   }
   for (unsigned i = 0; i < align(header->outputs, 2); i++)
      outputs[i] = vgx_ir_value(ir, ir->outputs[i])->operand;
   encode_list(ir, &ir->body, encode_list(ir, &ir->preamble, next));
}

struct vgx_binary *
vgx_ir_encode(struct vgx_ir *ir)
{
   unsigned literals = number_uniforms(ir, VGX_KIND_LITERAL, 0);
   unsigned uniforms = number_uniforms(ir, VGX_KIND_UNIFORM, literals);
   unsigned preamble = util_dynarray_num_elements(&ir->preamble, struct vgx_op);
   struct vgx_program header = {
      .stage = ir->stage,
      .registers = ir->register_count,
      .uniforms = uniforms,
      .literals = literals,
      .outputs = ARRAY_SIZE(ir->outputs),
      .preamble = preamble,
      .instructions = preamble + util_dynarray_num_elements(&ir->body, struct vgx_op),
      .primitive = ir->primitive,
      .emitted = ir->emitted,
   };

   if (header.instructions > VGX_MAX_INSTRUCTIONS) {
      vgx_ir_fail(ir, "has %u instructions, and the limit is %d", header.instructions,
                  VGX_MAX_INSTRUCTIONS);
   }
   if (uniforms > VGX_MAX_UNIFORMS)
      vgx_ir_fail(ir, "has %u uniform values, and the limit is %d", uniforms, VGX_MAX_UNIFORMS);
   if (ir->error)
      return NULL;

   while (header.outputs && !ir->outputs[header.outputs - 1])
      header.outputs--;

   struct vgx_binary *binary = calloc(1, sizeof(*binary) + vgx_program_size(&header));

   if (!binary) {
      vgx_ir_fail(ir, "does not fit in memory");
      return NULL;
   }
   binary->info = ir->info;
   binary->code_size = vgx_program_size(&header);
   encode_program(ir, &header, (uint8_t *)binary->code);
   return binary;
}
