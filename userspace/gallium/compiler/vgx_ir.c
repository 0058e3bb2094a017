/* SPDX-License-Identifier: MIT */
/* Building the intermediate form, and dropping what is not used. */
#include "util/hash_table.h"

#include "vgx_ir.h"

struct vgx_ir *
vgx_ir_create(enum vgx_stage stage)
{
   struct vgx_ir *ir = rzalloc(NULL, struct vgx_ir);

   ir->stage = stage;
   ir->literals = _mesa_hash_table_u64_create(NULL);
   util_dynarray_init(&ir->values, ir);
   util_dynarray_init(&ir->preamble, ir);
   util_dynarray_init(&ir->body, ir);
   vgx_ir_new_value(ir, VGX_KIND_LITERAL); /* VGX_NO_REF */
   return ir;
}

void
vgx_ir_destroy(struct vgx_ir *ir)
{
   _mesa_hash_table_u64_destroy(ir->literals);
   ralloc_free(ir);
}

void
vgx_ir_fail(struct vgx_ir *ir, const char *format, ...)
{
   va_list args;

   if (ir->error)
      return;

   va_start(args, format);
   ir->error = ralloc_vasprintf(ir, format, args);
   va_end(args);
}

vgx_ref
vgx_ir_new_value(struct vgx_ir *ir, enum vgx_value_kind kind)
{
   struct vgx_value value = {
      .kind = kind,
      .start = UINT_MAX,
      .operand = VGX_NO_OPERAND,
   };

   util_dynarray_append(&ir->values, struct vgx_value, value);
   return util_dynarray_num_elements(&ir->values, struct vgx_value) - 1;
}

vgx_ref
vgx_ir_literal(struct vgx_ir *ir, uint32_t bits)
{
   vgx_ref ref = (uintptr_t)_mesa_hash_table_u64_search(ir->literals, bits);

   if (!ref) {
      ref = vgx_ir_new_value(ir, VGX_KIND_LITERAL);
      vgx_ir_value(ir, ref)->bits = bits;
      _mesa_hash_table_u64_insert(ir->literals, bits, (void *)(uintptr_t)ref);
   }
   return ref;
}

static void
append_to(struct vgx_ir *ir, struct util_dynarray *list, struct vgx_op op)
{
   for (unsigned i = 0; i < ARRAY_SIZE(op.src); i++)
      vgx_ir_value(ir, op.src[i])->uses++;
   util_dynarray_append(list, struct vgx_op, op);
}

void
vgx_ir_append(struct vgx_ir *ir, struct vgx_op op)
{
   append_to(ir, &ir->body, op);
}

/* Such an instruction has no other effect, so control flow does not matter. */
vgx_ref
vgx_ir_compute(struct vgx_ir *ir, struct vgx_op op)
{
   const struct vgx_instruction_info *info = vgx_instruction_info(op.op);
   bool uniform = info->places & VGX_IN_PREAMBLE;

   for (unsigned i = 0; i < info->sources; i++)
      uniform &= vgx_ir_value(ir, op.src[i])->kind <= VGX_KIND_UNIFORM;

   op.dst = vgx_ir_new_value(ir, uniform ? VGX_KIND_UNIFORM : VGX_KIND_REGISTER);
   for (unsigned i = 1; i < info->results; i++)
      vgx_ir_new_value(ir, VGX_KIND_REGISTER);

   append_to(ir, uniform ? &ir->preamble : &ir->body, op);
   return op.dst;
}

static void
remove_unused_from(struct vgx_ir *ir, struct util_dynarray *list)
{
   struct vgx_op *ops = list->data;
   unsigned count = util_dynarray_num_elements(list, struct vgx_op);
   unsigned first_kept = count;

   for (unsigned i = count; i--;) {
      const struct vgx_value *dst = vgx_ir_value(ir, ops[i].dst);

      if (vgx_instruction_info(ops[i].op)->results != 1 || dst->uses ||
          dst->kind == VGX_KIND_SCRATCH) {
         ops[--first_kept] = ops[i];
         continue;
      }
      for (unsigned s = 0; s < ARRAY_SIZE(ops[i].src); s++)
         vgx_ir_value(ir, ops[i].src[s])->uses--;
   }

   list->size = (count - first_kept) * sizeof(*ops);
   if (first_kept)
      memmove(ops, ops + first_kept, list->size);
}

/* Fused negations leave some, and so do vectors that are read in part. */
void
vgx_ir_remove_unused(struct vgx_ir *ir)
{
   for (unsigned i = 0; i < ARRAY_SIZE(ir->outputs); i++)
      vgx_ir_value(ir, ir->outputs[i])->uses++;

   remove_unused_from(ir, &ir->body);
   remove_unused_from(ir, &ir->preamble);
}
