/* SPDX-License-Identifier: MIT */
/* What the files that translate NIR's instructions share. */
#ifndef VGX_WALK_H
#define VGX_WALK_H

#include "vgx_ir.h"

struct walk {
   struct vgx_ir *ir;
   nir_shader *nir;
   vgx_ref (*defs)[4]; /* by SSA index and component */
   vgx_ref scratch;
   vgx_ref zero, always;
   unsigned depth, loops;
   bool has_second_color;
};

static inline vgx_ref
source(const struct walk *w, nir_src src, unsigned component)
{
   return w->defs[src.ssa->index][component];
}

static inline vgx_ref
compute(struct walk *w, enum vgx_instruction_op op, unsigned index, vgx_ref a, vgx_ref b)
{
   return vgx_ir_compute(w->ir, (struct vgx_op){ op, index, .src = { a, b } });
}

static inline void
steer(struct walk *w, enum vgx_instruction_op op, vgx_ref condition)
{
   vgx_ir_append(w->ir, (struct vgx_op){ op, .src = { condition } });
}

static inline void
merge(struct walk *w, vgx_ref dst, vgx_ref src)
{
   vgx_ir_append(w->ir, (struct vgx_op){ VGX_I_MERGE, .dst = dst, .src = { src } });
}

/* A component of an input or a system value, or VGX_NO_REF if it is neither. */
vgx_ref vgx_load_input(struct walk *w, nir_intrinsic_instr *intr, unsigned c);
void vgx_store_output(struct walk *w, nir_intrinsic_instr *intr);

/* Returns false for a kind that the device lacks. */
bool vgx_emit_lookup(struct walk *w, nir_tex_instr *tex);

#endif
