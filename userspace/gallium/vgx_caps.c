/* SPDX-License-Identifier: MIT */
/* What the driver can do. */
#include "vgx_context.h"

/* With the colours, fog and texture coordinates of OpenGL 1, these fit VGX_MAX_VARYINGS. */
#define GENERIC_VARYINGS 32

static int
memory_in_mib(struct vgx_screen *screen)
{
   uint64_t limit = 0;

   vgx_device_param(screen->device, DRM_VGX_PARAM_MEMORY_LIMIT, &limit);
   return MIN2(limit >> 20, INT_MAX);
}

static int
vgx_get_param(struct pipe_screen *pscreen, enum pipe_cap param)
{
   struct vgx_screen *screen = vgx_screen(pscreen);

   switch (param) {
   case PIPE_CAP_ACCELERATED:
   case PIPE_CAP_ANISOTROPIC_FILTER:
   case PIPE_CAP_BLEND_EQUATION_SEPARATE:
   case PIPE_CAP_CLEAR_SCISSORED:
   case PIPE_CAP_CONDITIONAL_RENDER:
   case PIPE_CAP_CONDITIONAL_RENDER_INVERTED:
   case PIPE_CAP_DEPTH_CLIP_DISABLE:
   case PIPE_CAP_DEVICE_RESET_STATUS_QUERY:
   case PIPE_CAP_FRAGMENT_SHADER_DERIVATIVES:
   case PIPE_CAP_FRAGMENT_SHADER_TEXTURE_LOD:
   case PIPE_CAP_FS_COORD_ORIGIN_UPPER_LEFT:
   case PIPE_CAP_FS_COORD_PIXEL_CENTER_HALF_INTEGER:
   case PIPE_CAP_FS_FACE_IS_INTEGER_SYSVAL:
   case PIPE_CAP_FS_POSITION_IS_SYSVAL:
   case PIPE_CAP_INDEP_BLEND_ENABLE:
   case PIPE_CAP_INDEP_BLEND_FUNC:
   case PIPE_CAP_MAX_DUAL_SOURCE_RENDER_TARGETS:
   case PIPE_CAP_MAX_VERTEX_STREAMS:
   case PIPE_CAP_MIXED_COLOR_DEPTH_BITS:
   case PIPE_CAP_MIXED_FRAMEBUFFER_SIZES:
   case PIPE_CAP_NPOT_TEXTURES:
   case PIPE_CAP_OCCLUSION_QUERY:
   case PIPE_CAP_PACKED_UNIFORMS:
   case PIPE_CAP_PRIMITIVE_RESTART:
   case PIPE_CAP_PRIMITIVE_RESTART_FIXED_INDEX:
   case PIPE_CAP_QUERY_TIMESTAMP:
   case PIPE_CAP_QUERY_TIME_ELAPSED:
   case PIPE_CAP_SEAMLESS_CUBE_MAP:
   case PIPE_CAP_SEAMLESS_CUBE_MAP_PER_TEXTURE:
   case PIPE_CAP_SHADER_PACK_HALF_FLOAT:
   case PIPE_CAP_START_INSTANCE:
   case PIPE_CAP_STREAM_OUTPUT_PAUSE_RESUME:
   case PIPE_CAP_TEXTURE_BARRIER:
   case PIPE_CAP_TEXTURE_BUFFER_OBJECTS:
   case PIPE_CAP_TEXTURE_FLOAT_LINEAR:
   case PIPE_CAP_TEXTURE_HALF_FLOAT_LINEAR:
   case PIPE_CAP_TEXTURE_MIRROR_CLAMP:
   case PIPE_CAP_TEXTURE_MIRROR_CLAMP_TO_EDGE:
   case PIPE_CAP_TEXTURE_MULTISAMPLE:
   case PIPE_CAP_TEXTURE_SWIZZLE:
   case PIPE_CAP_TGSI_TEXCOORD:
   case PIPE_CAP_UMA:
   case PIPE_CAP_USER_VERTEX_BUFFERS:
   case PIPE_CAP_VERTEX_COLOR_UNCLAMPED:
   case PIPE_CAP_VERTEX_ELEMENT_INSTANCE_DIVISOR:
   case PIPE_CAP_VS_INSTANCEID:
   case PIPE_CAP_VS_LAYER_VIEWPORT:
      return 1;

   /* The first two become part of the shaders. */
   case PIPE_CAP_ALPHA_TEST:
   case PIPE_CAP_CLIP_PLANES:
   case PIPE_CAP_DITHERING:
   case PIPE_CAP_HARDWARE_GL_SELECT:
   case PIPE_CAP_PCI_BUS:
   case PIPE_CAP_PCI_DEVICE:
   case PIPE_CAP_PCI_FUNCTION:
   case PIPE_CAP_PCI_GROUP:
      return 0;

   case PIPE_CAP_DMABUF:
   case PIPE_CAP_NATIVE_FENCE_FD:
      return !screen->winsys;

   case PIPE_CAP_GLSL_FEATURE_LEVEL:
   case PIPE_CAP_GLSL_FEATURE_LEVEL_COMPATIBILITY:
      return 330;
   case PIPE_CAP_ESSL_FEATURE_LEVEL:
      return 300;
   case PIPE_CAP_CONSTANT_BUFFER_OFFSET_ALIGNMENT:
   case PIPE_CAP_TEXTURE_BUFFER_OFFSET_ALIGNMENT:
      return 16;
   case PIPE_CAP_MAX_GEOMETRY_OUTPUT_VERTICES:
      return VGX_MAX_EMITTED;
   case PIPE_CAP_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS:
      return VGX_MAX_EMITTED * 16;
   case PIPE_CAP_MAX_STREAM_OUTPUT_BUFFERS:
      return VGX_CAPTURE_BUFFERS;
   case PIPE_CAP_MAX_STREAM_OUTPUT_INTERLEAVED_COMPONENTS:
   case PIPE_CAP_MAX_STREAM_OUTPUT_SEPARATE_COMPONENTS:
      return VGX_MAX_CAPTURED;
   case PIPE_CAP_MAX_TEXEL_BUFFER_ELEMENTS_UINT:
      return VGX_MAX_BUFFER_TEXELS;
   case PIPE_CAP_MAX_TEXTURE_ARRAY_LAYERS:
      return VGX_MAX_IMAGE_DEPTH / VGX_SAMPLES;
   case PIPE_CAP_MAX_RENDER_TARGETS:
      return VGX_MAX_TARGETS;
   case PIPE_CAP_MAX_TEXTURE_2D_SIZE:
      return VGX_MAX_IMAGE_SIDE;
   case PIPE_CAP_MAX_TEXTURE_CUBE_LEVELS:
      return VGX_MAX_IMAGE_LEVELS;
   case PIPE_CAP_MAX_TEXTURE_3D_LEVELS:
      return util_logbase2(VGX_MAX_IMAGE_DEPTH) + 1;
   case PIPE_CAP_MAX_VARYINGS:
      return GENERIC_VARYINGS;
   case PIPE_CAP_RASTERIZER_SUBPIXEL_BITS:
      return VGX_SUBPIXEL_BITS;
   case PIPE_CAP_TEXTURE_BORDER_COLOR_QUIRK:
      return PIPE_QUIRK_TEXTURE_BORDER_COLOR_SWIZZLE_NV50;
   case PIPE_CAP_VENDOR_ID:
      return VGX_PCI_VENDOR_ID;
   case PIPE_CAP_DEVICE_ID:
      return VGX_PCI_DEVICE_ID;
   case PIPE_CAP_VIDEO_MEMORY:
      return memory_in_mib(screen);
   default:
      return u_pipe_screen_get_param_defaults(pscreen, param);
   }
}

static float
vgx_get_paramf(struct pipe_screen *pscreen, enum pipe_capf param)
{
   switch (param) {
   case PIPE_CAPF_MIN_LINE_WIDTH:
   case PIPE_CAPF_MIN_LINE_WIDTH_AA:
   case PIPE_CAPF_MIN_POINT_SIZE:
   case PIPE_CAPF_MIN_POINT_SIZE_AA:
      return 1.0f;
   case PIPE_CAPF_LINE_WIDTH_GRANULARITY:
   case PIPE_CAPF_POINT_SIZE_GRANULARITY:
      return 0.125f;
   case PIPE_CAPF_MAX_LINE_WIDTH:
   case PIPE_CAPF_MAX_LINE_WIDTH_AA:
   case PIPE_CAPF_MAX_POINT_SIZE_AA:
      return VGX_MAX_POINT_SIZE;
   case PIPE_CAPF_MAX_POINT_SIZE:
      return VGX_MAX_SPRITE_SIZE;
   case PIPE_CAPF_MAX_TEXTURE_ANISOTROPY:
      return VGX_MAX_ANISOTROPY;
   case PIPE_CAPF_MAX_TEXTURE_LOD_BIAS:
      return 16.0f;
   default:
      return 0.0f;
   }
}

static int
vgx_get_shader_param(struct pipe_screen *pscreen, enum pipe_shader_type shader,
                     enum pipe_shader_cap param)
{
   if (vgx_stage_of(shader) == VGX_STAGES)
      return 0;

   switch (param) {
   case PIPE_SHADER_CAP_CONT_SUPPORTED:
   case PIPE_SHADER_CAP_INDIRECT_CONST_ADDR:
   case PIPE_SHADER_CAP_INDIRECT_TEMP_ADDR:
   case PIPE_SHADER_CAP_INTEGERS:
   case PIPE_SHADER_CAP_TGSI_SQRT_SUPPORTED:
      return 1;

   /* These are for ARB programs, whose instructions work on vectors. */
   case PIPE_SHADER_CAP_MAX_INSTRUCTIONS:
   case PIPE_SHADER_CAP_MAX_ALU_INSTRUCTIONS:
   case PIPE_SHADER_CAP_MAX_TEX_INSTRUCTIONS:
   case PIPE_SHADER_CAP_MAX_TEX_INDIRECTIONS:
      return VGX_MAX_INSTRUCTIONS / 16;
   case PIPE_SHADER_CAP_MAX_TEMPS:
      return VGX_MAX_REGISTERS / 16;

   case PIPE_SHADER_CAP_MAX_CONTROL_FLOW_DEPTH:
      return VGX_MAX_NESTING;
   case PIPE_SHADER_CAP_MAX_INPUTS:
      return shader == PIPE_SHADER_VERTEX ? VGX_MAX_ATTRIBUTES : GENERIC_VARYINGS;
   case PIPE_SHADER_CAP_MAX_OUTPUTS:
      return shader == PIPE_SHADER_FRAGMENT ? VGX_MAX_TARGETS : GENERIC_VARYINGS;
   case PIPE_SHADER_CAP_MAX_CONST_BUFFERS:
      return VGX_MAX_BUFFERS;
   case PIPE_SHADER_CAP_MAX_CONST_BUFFER0_SIZE:
      return VGX_MAX_BUFFER_SIZE;
   case PIPE_SHADER_CAP_MAX_TEXTURE_SAMPLERS:
   case PIPE_SHADER_CAP_MAX_SAMPLER_VIEWS:
      return VGX_MAX_TEXTURES;
   case PIPE_SHADER_CAP_PREFERRED_IR:
      return PIPE_SHADER_IR_NIR;
   case PIPE_SHADER_CAP_SUPPORTED_IRS:
      return BITFIELD_BIT(PIPE_SHADER_IR_NIR) | BITFIELD_BIT(PIPE_SHADER_IR_TGSI);
   default:
      return 0;
   }
}

void
vgx_caps_init(struct vgx_screen *screen)
{
   screen->base.get_param = vgx_get_param;
   screen->base.get_paramf = vgx_get_paramf;
   screen->base.get_shader_param = vgx_get_shader_param;
}
