/* SPDX-License-Identifier: MIT */
/* Brings a shader to the scalar form that vgx_from_nir.c takes. */
#include "compiler/nir/nir_builder.h"

#include "vgx_ir.h"

/* Arrays up to this long are indexed by comparisons. */
#define SHORT_ARRAY 4

const nir_shader_compiler_options vgx_nir_options = {
   .fuse_ffma32 = true,
   .has_fsub = true,
   .has_isub = true,
   .lower_bitfield_extract_to_shifts = true,
   .lower_bitfield_insert_to_shifts = true,
   .lower_bitfield_reverse = true,
   .lower_extract_byte = true,
   .lower_extract_word = true,
   .lower_insert_byte = true,
   .lower_insert_word = true,
   .lower_fdph = true,
   .lower_ffma32 = true,
   .lower_fmod = true,
   .lower_hadd = true,
   .lower_iabs = true,
   .lower_iadd_sat = true,
   .lower_isign = true,
   .lower_ldexp = true,
   .lower_mul_2x32_64 = true,
   .lower_mul_high = true,
   .lower_pack_half_2x16 = true,
   .lower_unpack_half_2x16 = true,
   .lower_rotate = true,
   .lower_scmp = true,
   .lower_to_scalar = true,
   .lower_uadd_carry = true,
   .lower_uadd_sat = true,
   .lower_uniforms_to_ubo = true,
   .lower_usub_borrow = true,
   .lower_usub_sat = true,
   .lower_vector_cmp = true,
   .force_indirect_unrolling_sampler = true,
   .max_unroll_iterations = 32,
};

static int
count_slots(const struct glsl_type *type, bool bindless)
{
   return glsl_count_attribute_slots(type, false);
}

static bool
has_indexed_sampler(const nir_instr *instr, const void *data)
{
   return instr->type == nir_instr_type_tex &&
          nir_tex_instr_src_index(nir_instr_as_tex(instr), nir_tex_src_texture_offset) >= 0;
}

/* GLSL 1.10 allows any index. Sample every texture that it may name, and choose. */
static nir_ssa_def *
lower_indexed_sampler(nir_builder *b, nir_instr *instr, void *data)
{
   nir_tex_instr *tex = nir_instr_as_tex(instr);
   int offset = nir_tex_instr_src_index(tex, nir_tex_src_texture_offset);
   nir_ssa_def *index = tex->src[offset].src.ssa;
   nir_ssa_def *result = NULL;

   nir_tex_instr_remove_src(tex, offset);
   for (unsigned unit = tex->texture_index;
        !result || (unit < VGX_MAX_TEXTURES && BITSET_TEST(b->shader->info.textures_used, unit));
        unit++) {
      nir_tex_instr *copy = nir_instr_as_tex(nir_instr_clone(b->shader, instr));

      copy->texture_index = unit;
      nir_builder_instr_insert(b, &copy->instr);
      result = !result ? &copy->dest.ssa :
               nir_bcsel(b, nir_ieq_imm(b, index, unit - tex->texture_index),
                         &copy->dest.ssa, result);
   }
   return result;
}

static void
optimize(nir_shader *nir)
{
   bool progress;

   do {
      progress = false;
      NIR_PASS_V(nir, nir_lower_alu_to_scalar, NULL, NULL);
      NIR_PASS_V(nir, nir_lower_phis_to_scalar, true);
      NIR_PASS(progress, nir, nir_copy_prop);
      NIR_PASS(progress, nir, nir_opt_remove_phis);
      NIR_PASS(progress, nir, nir_opt_dce);
      NIR_PASS(progress, nir, nir_opt_dead_cf);
      NIR_PASS(progress, nir, nir_opt_cse);
      NIR_PASS(progress, nir, nir_opt_peephole_select, 8, true, false);
      NIR_PASS(progress, nir, nir_opt_algebraic);
      NIR_PASS(progress, nir, nir_lower_alu);
      NIR_PASS(progress, nir, nir_lower_pack);
      NIR_PASS(progress, nir, nir_opt_constant_folding);
      NIR_PASS(progress, nir, nir_opt_undef);
   } while (progress);

   do {
      progress = false;
      NIR_PASS(progress, nir, nir_opt_algebraic_late);
      NIR_PASS_V(nir, nir_opt_constant_folding);
      NIR_PASS_V(nir, nir_copy_prop);
      NIR_PASS_V(nir, nir_opt_cse);
      NIR_PASS_V(nir, nir_opt_dce);
   } while (progress);
}

static void
lower_variables(nir_shader *nir)
{
   /* The device reads the outputs when the program ends, or emits a vertex. */
   NIR_PASS_V(nir, nir_lower_io_to_temporaries, nir_shader_get_entrypoint(nir), true, false);
   NIR_PASS_V(nir, nir_lower_global_vars_to_local);
   NIR_PASS_V(nir, nir_split_var_copies);
   NIR_PASS_V(nir, nir_lower_var_copies);
   NIR_PASS_V(nir, nir_lower_indirect_derefs, nir_var_shader_in, UINT32_MAX);
   NIR_PASS_V(nir, nir_lower_indirect_derefs, nir_var_function_temp, SHORT_ARRAY);
   NIR_PASS_V(nir, nir_opt_dce);
   NIR_PASS_V(nir, nir_lower_vars_to_scratch, nir_var_function_temp, 0,
              glsl_get_natural_size_align_bytes);
   NIR_PASS_V(nir, nir_lower_vars_to_ssa);
   NIR_PASS_V(nir, nir_lower_regs_to_ssa);
   NIR_PASS_V(nir, nir_lower_system_values);
   NIR_PASS_V(nir, nir_lower_io, nir_var_shader_in | nir_var_shader_out, count_slots, 0);
   if (!nir->info.first_ubo_is_default_ubo)
      NIR_PASS_V(nir, nir_lower_uniforms_to_ubo, false, false);
}

void
vgx_lower_nir(nir_shader *nir)
{
   const nir_lower_tex_options tex_options = {
      .lower_txp = ~0u,
      .lower_invalid_implicit_lod = true,
   };
   const nir_move_options movable = nir_move_load_input | nir_move_comparisons | nir_move_copies;

   lower_variables(nir);
   NIR_PASS_V(nir, nir_lower_frexp);
   NIR_PASS_V(nir, nir_lower_tex, &tex_options);
   NIR_PASS_V(nir, nir_shader_lower_instructions, has_indexed_sampler, lower_indexed_sampler,
              NULL);
   NIR_PASS_V(nir, nir_lower_io_to_scalar, nir_var_shader_in);
   optimize(nir);

   /* With fewer live values, more of the registers stay in the host's cache. */
   NIR_PASS_V(nir, nir_opt_sink, movable);
   NIR_PASS_V(nir, nir_opt_move, movable);

   /* Lanes that have left a loop are overwritten in its later rounds, so each
    * value that outlives one needs a phi.
    */
   NIR_PASS_V(nir, nir_convert_to_lcssa, false, false);
   NIR_PASS_V(nir, nir_lower_bool_to_int32);
}
