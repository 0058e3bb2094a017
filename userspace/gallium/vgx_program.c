/* SPDX-License-Identifier: MIT */
/* Shaders: compiling, caching and binding them. */
#include "compiler/nir/nir_serialize.h"
#include "nir/tgsi_to_nir.h"
#include "util/disk_cache.h"
#include "util/mesa-sha1.h"

#include "vgx_program.h"

static struct vgx_binary *
compile(nir_shader *nir)
{
   char *error;
   struct vgx_binary *binary = vgx_compile(nir, &error);

   if (error)
      mesa_loge("%s", error);
   free(error);
   return binary;
}

static struct vgx_binary *
compile_cached(struct disk_cache *cache, nir_shader *nir)
{
   struct blob blob;
   cache_key key;
   size_t size = 0;

   blob_init(&blob);
   nir_serialize(&blob, nir, true);
   disk_cache_compute_key(cache, blob.data, blob.size, key);

   bool has_key = !blob.out_of_memory;
   struct vgx_binary *binary = has_key ? disk_cache_get(cache, key, &size) : NULL;

   blob_finish(&blob);
   if (binary && size >= sizeof(*binary) && size == sizeof(*binary) + binary->code_size)
      return binary;

   free(binary);
   binary = compile(nir);
   if (binary && has_key)
      disk_cache_put(cache, key, binary, sizeof(*binary) + binary->code_size, NULL);
   return binary;
}

/* The slots that Mesa numbered for transform feedback, before it added any for a variant. */
static uint64_t
linked_outputs(nir_shader *nir)
{
   uint64_t written = nir->info.outputs_written & ~VARYING_BIT_EDGE;

   nir_foreach_shader_out_variable(var, nir) {
      if (var->data.location < VARYING_SLOT_VAR0 && var->name &&
          !strncmp(var->name, VGX_ADDED_CLIP_PREFIX, strlen(VGX_ADDED_CLIP_PREFIX)))
         written &= ~BITFIELD64_BIT(var->data.location);
   }
   return written;
}

static void
upload(struct vgx_screen *screen, struct vgx_shader *shader, const struct vgx_binary *binary)
{
   struct vgx_bo *bo = vgx_bo_create(&screen->heap, binary->code_size, false);

   if (!bo || !vgx_bo_map(bo)) {
      mesa_loge("vgx: no memory for a shader");
      vgx_bo_free(&screen->heap, bo);
      return;
   }
   memcpy(vgx_bo_map(bo), binary->code, binary->code_size);
   vgx_device_dump_program(screen->device, bo->address, (const struct vgx_program *)binary->code);
   shader->bo = bo;
   shader->info = binary->info;
   shader->stage = ((const struct vgx_program *)binary->code)->stage;
}

static void *
vgx_create_shader_state(struct pipe_context *pctx, const struct pipe_shader_state *state)
{
   struct vgx_screen *screen = vgx_screen(pctx->screen);
   struct vgx_shader *shader = CALLOC_STRUCT(vgx_shader);
   nir_shader *nir = state->type == PIPE_SHADER_IR_NIR ?
                     state->ir.nir : tgsi_to_nir(state->tokens, pctx->screen, false);
   uint64_t written = linked_outputs(nir);
   struct vgx_binary *binary =
      screen->disk_cache ? compile_cached(screen->disk_cache, nir) : compile(nir);

   if (shader && binary) {
      upload(screen, shader, binary);
      vgx_index_outputs(shader, &state->stream_output, written);
   }
   free(binary);
   ralloc_free(nir);
   return shader;
}

static void
bind_shader(struct vgx_context *ctx, enum vgx_stage stage, struct vgx_shader *shader)
{
   ctx->stage[stage].shader = shader;
   ctx->dirty |= (VGX_DIRTY_PROGRAM | VGX_DIRTY_TEXTURES | VGX_DIRTY_CONSTANTS) << stage |
                 VGX_DIRTY_LINKS | VGX_DIRTY_WINDOW | VGX_DIRTY_PRIMITIVES;
}

static void
vgx_delete_shader_state(struct pipe_context *pctx, void *state)
{
   struct vgx_context *ctx = vgx_context(pctx);
   struct vgx_shader *shader = state;

   for (unsigned i = 0; i < VGX_STAGES; i++) {
      if (ctx->stage[i].shader == shader)
         bind_shader(ctx, i, NULL);
   }
   vgx_bo_free(&ctx->screen->heap, shader->bo);
   FREE(shader);
}

static void
vgx_bind_vs_state(struct pipe_context *pctx, void *state)
{
   bind_shader(vgx_context(pctx), VGX_STAGE_VERTEX, state);
}

static void
vgx_bind_fs_state(struct pipe_context *pctx, void *state)
{
   bind_shader(vgx_context(pctx), VGX_STAGE_FRAGMENT, state);
}

static void
vgx_bind_gs_state(struct pipe_context *pctx, void *state)
{
   bind_shader(vgx_context(pctx), VGX_STAGE_GEOMETRY, state);
}

void
vgx_program_init(struct vgx_context *ctx)
{
   ctx->base.create_vs_state = vgx_create_shader_state;
   ctx->base.create_fs_state = vgx_create_shader_state;
   ctx->base.create_gs_state = vgx_create_shader_state;
   ctx->base.bind_vs_state = vgx_bind_vs_state;
   ctx->base.bind_fs_state = vgx_bind_fs_state;
   ctx->base.bind_gs_state = vgx_bind_gs_state;
   ctx->base.delete_vs_state = vgx_delete_shader_state;
   ctx->base.delete_fs_state = vgx_delete_shader_state;
   ctx->base.delete_gs_state = vgx_delete_shader_state;
}

/* This is the one place where a driver can make a link fail. The shader itself
 * stays as it is, because Mesa has yet to derive its variants.
 */
static char *
vgx_finalize_nir(struct pipe_screen *pscreen, void *nir)
{
   char *error = NULL;

   if (!vgx_shader_is_small(nir)) {
      nir_shader *copy = nir_shader_clone(NULL, nir);

      free(vgx_compile(copy, &error));
      ralloc_free(copy);
   }
   return error;
}

static const void *
vgx_get_compiler_options(struct pipe_screen *pscreen, enum pipe_shader_ir ir,
                         enum pipe_shader_type shader)
{
   return &vgx_nir_options;
}

static struct disk_cache *
vgx_get_disk_shader_cache(struct pipe_screen *pscreen)
{
   return vgx_screen(pscreen)->disk_cache;
}

static struct disk_cache *
create_disk_cache(void)
{
   unsigned char sum[SHA1_DIGEST_LENGTH];
   char build[2 * SHA1_DIGEST_LENGTH + 1];
   struct mesa_sha1 sha1;

   _mesa_sha1_init(&sha1);
   if (!disk_cache_get_function_identifier(create_disk_cache, &sha1))
      return NULL;
   _mesa_sha1_final(&sha1, sum);
   _mesa_sha1_format(build, sum);
   return disk_cache_create("vgx", build, 0);
}

void
vgx_program_screen_init(struct vgx_screen *screen)
{
   screen->base.finalize_nir = vgx_finalize_nir;
   screen->base.get_compiler_options = vgx_get_compiler_options;
   screen->base.get_disk_shader_cache = vgx_get_disk_shader_cache;
   screen->disk_cache = create_disk_cache();
}
