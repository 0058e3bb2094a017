/* SPDX-License-Identifier: MIT */
/* Texture instructions. */
#include "vgx_walk.h"

/* Fills in as many components as the instruction has of that source. */
static bool
take_source(struct walk *w, nir_tex_instr *tex, nir_tex_src_type type, vgx_ref *refs)
{
   int i = nir_tex_instr_src_index(tex, type);

   for (unsigned c = 0; i >= 0 && c < MIN2(nir_src_num_components(tex->src[i].src), 3); c++)
      refs[c] = source(w, tex->src[i].src, c);
   return i >= 0;
}

/* The device takes the layer third, and has a layer for each sample. */
static void
take_coordinates(struct walk *w, nir_tex_instr *tex, vgx_ref at[3])
{
   vgx_ref sample;

   take_source(w, tex, nir_tex_src_coord, at);
   if (tex->is_array && tex->sampler_dim == GLSL_SAMPLER_DIM_1D) {
      at[2] = at[1];
      at[1] = w->zero;
   }
   if (take_source(w, tex, nir_tex_src_ms_index, &sample)) {
      at[2] = compute(w, VGX_I_IMUL, 0, at[2], vgx_ir_literal(w->ir, VGX_SAMPLES));
      at[2] = compute(w, VGX_I_IADD, 0, at[2], sample);
   }
}

static vgx_ref
look_up(struct walk *w, nir_tex_instr *tex, enum vgx_instruction_op which)
{
   struct vgx_op op = { which, tex->texture_index, .src = { w->zero, w->zero, w->zero } };
   struct vgx_op arguments[VGX_INDEX_ARGUMENTS];
   bool given[VGX_INDEX_ARGUMENTS];

   for (unsigned i = 0; i < VGX_INDEX_ARGUMENTS; i++)
      arguments[i] = (struct vgx_op){ VGX_I_ARGUMENTS, i, .src = { w->zero, w->zero, w->zero } };

   take_coordinates(w, tex, op.src);
   given[0] = take_source(w, tex, nir_tex_src_comparator, &arguments[0].src[0]);
   given[0] |= take_source(w, tex, nir_tex_src_bias, &arguments[0].src[1]);
   given[0] |= take_source(w, tex, nir_tex_src_lod, &arguments[0].src[1]);
   given[1] = take_source(w, tex, nir_tex_src_ddx, arguments[1].src);
   given[2] = take_source(w, tex, nir_tex_src_ddy, arguments[2].src);
   given[3] = take_source(w, tex, nir_tex_src_offset, arguments[3].src);
   for (unsigned i = 0; i < VGX_INDEX_ARGUMENTS; i++) {
      if (given[i])
         vgx_ir_append(w->ir, arguments[i]);
   }
   return vgx_ir_compute(w->ir, op);
}

static void
measure(struct walk *w, nir_tex_instr *tex, vgx_ref *dst)
{
   vgx_ref level = w->zero;

   take_source(w, tex, nir_tex_src_lod, &level);

   vgx_ref sizes = compute(w, VGX_I_TEX_SIZE, tex->texture_index, level, VGX_NO_REF);

   for (unsigned c = 0; c < 4; c++)
      dst[c] = sizes + (tex->op == nir_texop_query_levels ? 3 : c);
   if (tex->op == nir_texop_txs && tex->is_array) {
      dst[nir_tex_instr_dest_size(tex) - 1] = tex->sampler_dim != GLSL_SAMPLER_DIM_MS ? sizes + 2 :
         compute(w, VGX_I_USHR, 0, sizes + 2, vgx_ir_literal(w->ir, util_logbase2(VGX_SAMPLES)));
   }
}

bool
vgx_emit_lookup(struct walk *w, nir_tex_instr *tex)
{
   static const uint8_t ops[] = {
      [nir_texop_tex] = VGX_I_TEX,
      [nir_texop_txb] = VGX_I_TEX,
      [nir_texop_txl] = VGX_I_TEX_LOD,
      [nir_texop_txd] = VGX_I_TEX_GRAD,
      [nir_texop_txf] = VGX_I_TEX_FETCH,
      [nir_texop_txf_ms] = VGX_I_TEX_FETCH,
      [nir_texop_txs] = VGX_I_TEX_SIZE,
      [nir_texop_query_levels] = VGX_I_TEX_SIZE,
   };
   vgx_ref *dst = w->defs[tex->dest.ssa.index];

   if (tex->op >= ARRAY_SIZE(ops) || !ops[tex->op])
      return false;
   if (tex->texture_index >= VGX_MAX_TEXTURES)
      vgx_ir_fail(w->ir, "has more than %d textures", VGX_MAX_TEXTURES);
   w->ir->info.texture_count = MAX2(w->ir->info.texture_count, tex->texture_index + 1);

   if (ops[tex->op] == VGX_I_TEX_SIZE) {
      measure(w, tex, dst);
      return true;
   }

   vgx_ref first = look_up(w, tex, ops[tex->op]);

   for (unsigned c = 0; c < 4; c++)
      dst[c] = first + c;
   return true;
}
