/* SPDX-License-Identifier: MIT */
/* NIR's arithmetic in the device's instructions. */
#include "vgx_ir.h"

#define SIGN_BIT  0x80000000u
#define FLOAT_ONE 0x3f800000u

/* One instruction, which may take a literal beside NIR's sources. */
static const struct {
   uint8_t op;
   enum { PLAIN, LITERAL_FIRST, LITERAL_LAST } form;
   uint32_t literal;
} translations[nir_num_opcodes] = {
   [nir_op_b32csel] = { VGX_I_SELECT },
   [nir_op_fadd] = { VGX_I_ADD },
   [nir_op_fsub] = { VGX_I_SUB },
   [nir_op_fmul] = { VGX_I_MUL },
   [nir_op_fdiv] = { VGX_I_DIV },
   [nir_op_ffma] = { VGX_I_MUL_ADD },
   [nir_op_flrp] = { VGX_I_MIX },
   [nir_op_fmin] = { VGX_I_MIN },
   [nir_op_fmax] = { VGX_I_MAX },
   [nir_op_fsat] = { VGX_I_SATURATE },
   [nir_op_fsign] = { VGX_I_SIGN },
   [nir_op_ffloor] = { VGX_I_FLOOR },
   [nir_op_fceil] = { VGX_I_CEIL },
   [nir_op_ftrunc] = { VGX_I_TRUNC },
   [nir_op_fround_even] = { VGX_I_ROUND },
   [nir_op_ffract] = { VGX_I_FRACT },
   [nir_op_fsqrt] = { VGX_I_SQRT },
   [nir_op_frsq] = { VGX_I_RSQRT },
   [nir_op_fexp2] = { VGX_I_EXP2 },
   [nir_op_flog2] = { VGX_I_LOG2 },
   [nir_op_fpow] = { VGX_I_POW },
   [nir_op_fsin] = { VGX_I_SIN },
   [nir_op_fcos] = { VGX_I_COS },
   [nir_op_fddx] = { VGX_I_DDX },
   [nir_op_fddy] = { VGX_I_DDY },
   [nir_op_flt32] = { VGX_I_LT },
   [nir_op_fge32] = { VGX_I_GE },
   [nir_op_feq32] = { VGX_I_EQ },
   [nir_op_fneu32] = { VGX_I_NE },
   [nir_op_ilt32] = { VGX_I_ILT },
   [nir_op_ige32] = { VGX_I_IGE },
   [nir_op_ieq32] = { VGX_I_IEQ },
   [nir_op_ine32] = { VGX_I_INE },
   [nir_op_ult32] = { VGX_I_ULT },
   [nir_op_uge32] = { VGX_I_UGE },
   [nir_op_iadd] = { VGX_I_IADD },
   [nir_op_isub] = { VGX_I_ISUB },
   [nir_op_imul] = { VGX_I_IMUL },
   [nir_op_idiv] = { VGX_I_IDIV },
   [nir_op_udiv] = { VGX_I_UDIV },
   [nir_op_imin] = { VGX_I_IMIN },
   [nir_op_imax] = { VGX_I_IMAX },
   [nir_op_umin] = { VGX_I_UMIN },
   [nir_op_umax] = { VGX_I_UMAX },
   [nir_op_iand] = { VGX_I_AND },
   [nir_op_ior] = { VGX_I_OR },
   [nir_op_ixor] = { VGX_I_XOR },
   [nir_op_ishl] = { VGX_I_SHL },
   [nir_op_ishr] = { VGX_I_ISHR },
   [nir_op_ushr] = { VGX_I_USHR },
   [nir_op_f2i32] = { VGX_I_F2I },
   [nir_op_f2u32] = { VGX_I_F2U },
   [nir_op_i2f32] = { VGX_I_I2F },
   [nir_op_u2f32] = { VGX_I_U2F },
   [nir_op_unpack_half_2x16_split_x] = { VGX_I_H2F },

   [nir_op_frcp] = { VGX_I_DIV, LITERAL_FIRST, FLOAT_ONE },
   [nir_op_ineg] = { VGX_I_ISUB, LITERAL_FIRST, 0 },
   [nir_op_fneg] = { VGX_I_XOR, LITERAL_LAST, SIGN_BIT },
   [nir_op_fabs] = { VGX_I_AND, LITERAL_LAST, ~SIGN_BIT },
   [nir_op_inot] = { VGX_I_XOR, LITERAL_LAST, ~0u },
   [nir_op_b2f32] = { VGX_I_AND, LITERAL_LAST, FLOAT_ONE },
   [nir_op_b2i32] = { VGX_I_AND, LITERAL_LAST, 1 },
   [nir_op_f2b32] = { VGX_I_NE, LITERAL_LAST, 0 },
   [nir_op_i2b32] = { VGX_I_INE, LITERAL_LAST, 0 },
};

/* Takes the negation off a source, if it has one. */
static bool
strip_negation(const struct vgx_ir *ir, vgx_ref *ref)
{
   vgx_ref plain = vgx_ir_value(ir, *ref)->negation_of;

   if (plain)
      *ref = plain;
   return plain;
}

static void
fuse_negation(const struct vgx_ir *ir, struct vgx_op *op)
{
   if (op->op != VGX_I_MUL_ADD)
      return;

   if (strip_negation(ir, &op->src[0]) || strip_negation(ir, &op->src[1]))
      op->op = VGX_I_SUB_MUL;
   else if (strip_negation(ir, &op->src[2]))
      op->op = VGX_I_MUL_SUB;
}

static vgx_ref
apply(struct vgx_ir *ir, enum vgx_instruction_op op, vgx_ref a, vgx_ref b)
{
   return vgx_ir_compute(ir, (struct vgx_op){ op, .src = { a, b } });
}

/* The operations that take several instructions. */
static vgx_ref
expand(struct vgx_ir *ir, nir_op nop, vgx_ref a, vgx_ref b)
{
   switch (nop) {
   /* GLSL leaves the remainder of a negative number undefined. */
   case nir_op_imod:
   case nir_op_irem:
      return apply(ir, VGX_I_ISUB, a, apply(ir, VGX_I_IMUL, apply(ir, VGX_I_IDIV, a, b), b));
   case nir_op_umod:
      return apply(ir, VGX_I_ISUB, a, apply(ir, VGX_I_IMUL, apply(ir, VGX_I_UDIV, a, b), b));
   case nir_op_pack_half_2x16_split:
      b = apply(ir, VGX_I_F2H, b, VGX_NO_REF);
      b = apply(ir, VGX_I_SHL, b, vgx_ir_literal(ir, 16));
      return apply(ir, VGX_I_OR, apply(ir, VGX_I_F2H, a, VGX_NO_REF), b);
   case nir_op_unpack_half_2x16_split_y:
      return apply(ir, VGX_I_H2F, apply(ir, VGX_I_USHR, a, vgx_ir_literal(ir, 16)), VGX_NO_REF);
   default:
      vgx_ir_fail(ir, "has the operation %s, which vgx lacks", nir_op_infos[nop].name);
      return VGX_NO_REF;
   }
}

vgx_ref
vgx_ir_alu(struct vgx_ir *ir, nir_op nop, const vgx_ref src[3])
{
   struct vgx_op op = { translations[nop].op, .src = { src[0], src[1], src[2] } };

   if (!op.op)
      return expand(ir, nop, src[0], src[1]);

   if (translations[nop].form != PLAIN) {
      op.src[1] = src[0];
      op.src[translations[nop].form == LITERAL_LAST] =
         vgx_ir_literal(ir, translations[nop].literal);
   }
   fuse_negation(ir, &op);

   vgx_ref result = vgx_ir_compute(ir, op);

   if (nop == nir_op_fneg)
      vgx_ir_value(ir, result)->negation_of = src[0];
   return result;
}
