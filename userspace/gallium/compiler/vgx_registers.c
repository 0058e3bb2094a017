/* SPDX-License-Identifier: MIT */
/*
 * Register allocation, by a linear scan. Both sides of a branch may run, one
 * after the other and on all lanes, so a value lives through every instruction
 * between its first mention and its last.
 */
#include "vgx_ir.h"

struct span {
   unsigned start, end;
};

static void
mention(struct vgx_ir *ir, vgx_ref ref, unsigned at)
{
   struct vgx_value *value = vgx_ir_value(ir, ref);

   value->start = MIN2(value->start, at);
   value->end = MAX2(value->end, at);
}

/* Instruction i reads at 2i and writes at 2i + 1, so a result can replace a source. */
static void
mention_operands(struct vgx_ir *ir, const struct vgx_op *op, unsigned i)
{
   unsigned results = vgx_instruction_info(op->op)->results;
   unsigned reader = i;

   /* A lookup reads its arguments, and may write before it has read them all. */
   while (op[reader - i].op == VGX_I_ARGUMENTS)
      reader++;

   for (unsigned s = 0; s < ARRAY_SIZE(op->src); s++)
      mention(ir, op->src[s], 2 * reader + (reader != i || results > 1));
   for (unsigned r = 0; r < results; r++)
      mention(ir, op->dst + r, 2 * i + 1);
}

/* A value that enters or leaves a loop lives through all of it. */
static void
cover_loop(struct vgx_ir *ir, struct span loop)
{
   util_dynarray_foreach(&ir->values, struct vgx_value, value) {
      if (value->start <= loop.end && value->end >= loop.start &&
          (value->start < loop.start || value->end > loop.end)) {
         value->start = MIN2(value->start, loop.start);
         value->end = MAX2(value->end, loop.end);
      }
   }
}

static void
find_lifetimes(struct vgx_ir *ir, const struct vgx_op *ops, unsigned count)
{
   unsigned open[VGX_MAX_NESTING], depth = 0;

   for (unsigned i = 0; i < count; i++)
      mention_operands(ir, &ops[i], i);
   for (unsigned i = 0; i < ARRAY_SIZE(ir->outputs); i++)
      mention(ir, ir->outputs[i], 2 * count);

   for (unsigned i = 0; i < count; i++) {
      if (ops[i].op == VGX_I_LOOP)
         open[depth++] = i;
      else if (ops[i].op == VGX_I_END_LOOP)
         cover_loop(ir, (struct span){ 2 * open[--depth], 2 * i + 1 });
   }
}

/* A value, and how many from it on need registers in a row. */
struct request {
   unsigned start;
   vgx_ref ref;
   unsigned count;
};

static int
compare_requests(const void *a, const void *b)
{
   const struct request *x = a, *y = b;

   return x->start != y->start ? (int)(x->start - y->start) : (int)(x->ref - y->ref);
}

static unsigned
list_requests(struct vgx_ir *ir, struct request *requests)
{
   unsigned values = util_dynarray_num_elements(&ir->values, struct vgx_value);
   unsigned count = 0;

   for (vgx_ref ref = 0; ref < values; ref++)
      requests[ref] = (struct request){ vgx_ir_value(ir, ref)->start, ref, 1 };
   util_dynarray_foreach(&ir->body, struct vgx_op, op) {
      for (unsigned r = 1; r < vgx_instruction_info(op->op)->results; r++) {
         requests[op->dst].count++;
         requests[op->dst].start = MIN2(requests[op->dst].start, requests[op->dst + r].start);
         requests[op->dst + r].start = UINT_MAX;
      }
   }

   for (vgx_ref ref = 0; ref < values; ref++) {
      if (vgx_ir_value(ir, ref)->kind == VGX_KIND_REGISTER && requests[ref].start != UINT_MAX)
         requests[count++] = requests[ref];
   }
   qsort(requests, count, sizeof(*requests), compare_requests);
   return count;
}

void
vgx_ir_assign_registers(struct vgx_ir *ir)
{
   unsigned values = util_dynarray_num_elements(&ir->values, struct vgx_value);
   struct request *requests = ralloc_array(ir, struct request, values);
   unsigned *free_from = rzalloc_array(ir, unsigned, VGX_MAX_REGISTERS);

   find_lifetimes(ir, ir->body.data, util_dynarray_num_elements(&ir->body, struct vgx_op));
   ir->register_count = ir->scratch_count;

   for (unsigned i = 0, count = list_requests(ir, requests); i < count; i++) {
      const struct request *request = &requests[i];
      unsigned next = ir->scratch_count, run = 0;

      while (run < request->count && next < VGX_MAX_REGISTERS)
         run = free_from[next++] <= request->start ? run + 1 : 0;
      if (run < request->count) {
         vgx_ir_fail(ir, "needs more than %d registers", VGX_MAX_REGISTERS);
         return;
      }

      for (unsigned r = 0; r < run; r++) {
         struct vgx_value *value = vgx_ir_value(ir, request->ref + r);

         value->operand = next - run + r;
         free_from[value->operand] = value->end + 1;
      }
      ir->register_count = MAX2(ir->register_count, next);
   }
}
