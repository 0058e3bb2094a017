/* SPDX-License-Identifier: MIT */
/*
 * A program between NIR and its encoding: the device's own instructions, with
 * values in place of registers. NIR does all the optimising.
 */
#ifndef VGX_IR_H
#define VGX_IR_H

#include "util/u_dynarray.h"
#include "util/u_math.h"

#include "vgx_compiler.h"

/* An index into vgx_ir.values. */
typedef uint32_t vgx_ref;

#define VGX_NO_REF 0

enum vgx_value_kind {
   VGX_KIND_LITERAL,
   VGX_KIND_UNIFORM, /* a result of the preamble */
   VGX_KIND_REGISTER,
   VGX_KIND_SCRATCH, /* one of the registers that are indexed */
};

struct vgx_value {
   enum vgx_value_kind kind;
   uint32_t bits; /* of a literal */
   vgx_ref negation_of;
   unsigned uses;
   unsigned start, end; /* the instructions between which it lives */
   unsigned operand;
};

struct vgx_op {
   enum vgx_instruction_op op;
   unsigned index;
   vgx_ref dst; /* further results are the values after it */
   vgx_ref src[3];
};

struct vgx_ir {
   enum vgx_stage stage;
   struct util_dynarray values;
   struct util_dynarray preamble, body; /* of struct vgx_op */
   struct hash_table_u64 *literals;
   vgx_ref outputs[VGX_VERTEX_OUTPUTS];
   unsigned scratch_count, register_count;
   unsigned primitive, emitted; /* of a geometry program */

   struct vgx_shader_info info;
   char *error;
};

static inline struct vgx_value *
vgx_ir_value(const struct vgx_ir *ir, vgx_ref ref)
{
   return util_dynarray_element(&ir->values, struct vgx_value, ref);
}

struct vgx_ir *vgx_ir_create(enum vgx_stage stage);
void vgx_ir_destroy(struct vgx_ir *ir);

/* Keeps the first message. */
void vgx_ir_fail(struct vgx_ir *ir, const char *format, ...) PRINTFLIKE(2, 3);

vgx_ref vgx_ir_new_value(struct vgx_ir *ir, enum vgx_value_kind kind);
vgx_ref vgx_ir_literal(struct vgx_ir *ir, uint32_t bits);

/* Appends an instruction to the body as it is. */
void vgx_ir_append(struct vgx_ir *ir, struct vgx_op op);

/* Gives an instruction new results, and puts it in the preamble if it can run
 * there. Returns the first result.
 */
vgx_ref vgx_ir_compute(struct vgx_ir *ir, struct vgx_op op);

/* The passes, in their order. */
void vgx_lower_nir(nir_shader *nir);
void vgx_ir_from_nir(struct vgx_ir *ir, nir_shader *nir);
void vgx_ir_remove_unused(struct vgx_ir *ir);
void vgx_ir_assign_registers(struct vgx_ir *ir);
struct vgx_binary *vgx_ir_encode(struct vgx_ir *ir);

/* The value of a scalar ALU instruction with those sources. */
vgx_ref vgx_ir_alu(struct vgx_ir *ir, nir_op op, const vgx_ref src[3]);

#endif
