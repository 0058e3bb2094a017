/* SPDX-License-Identifier: MIT */
/* Runs the passes. */
#include "vgx_ir.h"

struct vgx_binary *
vgx_compile(nir_shader *nir, char **error)
{
   gl_shader_stage stage = nir->info.stage;
   struct vgx_ir *ir = vgx_ir_create(stage == MESA_SHADER_VERTEX ? VGX_STAGE_VERTEX :
                                     stage == MESA_SHADER_GEOMETRY ? VGX_STAGE_GEOMETRY :
                                                                     VGX_STAGE_FRAGMENT);
   struct vgx_binary *binary = NULL;

   vgx_lower_nir(nir);
   vgx_ir_from_nir(ir, nir);
   if (!ir->error) {
      vgx_ir_remove_unused(ir);
      vgx_ir_assign_registers(ir);
      binary = vgx_ir_encode(ir);
   }

   /* Mesa takes the message for a format, so it has no percent sign. */
   *error = NULL;
   if (!binary && asprintf(error, "vgx: the %s shader %s\n", _mesa_shader_stage_to_string(stage),
                           ir->error) < 0)
      *error = NULL;

   vgx_ir_destroy(ir);
   return binary;
}

static unsigned
count_values(const struct exec_list *variables)
{
   unsigned count = 0;

   nir_foreach_variable_in_list(var, variables) {
      if (var->data.mode & (nir_var_function_temp | nir_var_shader_temp))
         count += MIN2(glsl_get_component_slots(var->type), VGX_MAX_REGISTERS);
   }
   return count;
}

bool
vgx_shader_is_small(nir_shader *nir)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);

   nir_index_ssa_defs(impl);
   nir_metadata_require(impl, nir_metadata_block_index);

   /* A level of nesting takes two blocks or more, and a value has up to four components. */
   return impl->num_blocks < VGX_MAX_NESTING &&
          4 * impl->ssa_alloc + count_values(&impl->locals) + count_values(&nir->variables) <
          VGX_MAX_REGISTERS;
}
