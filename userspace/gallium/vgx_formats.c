/* SPDX-License-Identifier: MIT */
/* The device describes a format much as Mesa does, so few need naming here. */
#include "c11/threads.h"

#include "vgx_formats.h"

static_assert(PIPE_SWIZZLE_0 == VGX_SWIZZLE_ZERO && PIPE_SWIZZLE_1 == VGX_SWIZZLE_ONE,
              "swizzles need no translation");

static uint32_t texel_formats[PIPE_FORMAT_COUNT];

/* The formats whose descriptions do not tell their bits, without sRGB. */
static unsigned
find_special_layout(enum pipe_format format)
{
#define LAYOUT(name, layout) case PIPE_FORMAT_##name: return VGX_LAYOUT_##layout
#define SIGNED_TOO(name, layout) case PIPE_FORMAT_##name##_SNORM: LAYOUT(name##_UNORM, layout)
   switch (format) {
   LAYOUT(R11G11B10_FLOAT, 11_11_10);
   LAYOUT(R9G9B9E5_FLOAT, 9_9_9_5);
   LAYOUT(DXT1_RGB, DXT1);
   LAYOUT(DXT1_RGBA, DXT1);
   LAYOUT(DXT3_RGBA, DXT3);
   LAYOUT(DXT5_RGBA, DXT5);
   LAYOUT(ETC1_RGB8, ETC2);
   LAYOUT(ETC2_RGB8, ETC2);
   LAYOUT(ETC2_RGB8A1, ETC2_PUNCHED);
   LAYOUT(ETC2_RGBA8, ETC2_EAC);
   SIGNED_TOO(RGTC1, RGTC1);
   SIGNED_TOO(LATC1, RGTC1);
   SIGNED_TOO(RGTC2, RGTC2);
   SIGNED_TOO(LATC2, RGTC2);
   SIGNED_TOO(ETC2_R11, EAC1);
   SIGNED_TOO(ETC2_RG11, EAC2);
   default:
      return 0;
   }
#undef SIGNED_TOO
#undef LAYOUT
}

static unsigned
find_layout(const struct util_format_description *desc)
{
   if (desc->layout != UTIL_FORMAT_LAYOUT_PLAIN)
      return find_special_layout(util_format_linear(desc->format));

   for (unsigned layout = 1; layout < VGX_LAYOUT_COMPRESSED; layout++) {
      const uint8_t *bits = vgx_layout_info(layout)->bits;
      unsigned c = 0;

      while (c < 4 && bits[c] == desc->channel[c].size)
         c++;
      if (c == 4 && bits[0])
         return layout;
   }
   return 0;
}

/* The device takes the last of two or four channels for alpha. */
static bool
suits_srgb(const struct util_format_description *desc)
{
   unsigned curved = desc->nr_channels - !(desc->nr_channels % 2);

   for (unsigned i = 0; i < 3; i++) {
      if (desc->swizzle[i] >= curved && desc->swizzle[i] < PIPE_SWIZZLE_0)
         return false;
   }
   return true;
}

/* An enum vgx_number, or -1. */
static int
find_number(const struct util_format_description *desc)
{
   int first = util_format_get_first_non_void_channel(desc->format);

   if (desc->layout == UTIL_FORMAT_LAYOUT_OTHER)
      return VGX_NUMBER_FLOAT;
   if (util_format_is_compressed(desc->format)) {
      return desc->colorspace == UTIL_FORMAT_COLORSPACE_SRGB ? VGX_NUMBER_SRGB :
             strstr(desc->name, "SNORM") ? VGX_NUMBER_SNORM : VGX_NUMBER_UNORM;
   }
   if (desc->colorspace == UTIL_FORMAT_COLORSPACE_SRGB)
      return suits_srgb(desc) ? VGX_NUMBER_SRGB : -1;
   if (desc->colorspace != UTIL_FORMAT_COLORSPACE_RGB || desc->is_mixed || first < 0)
      return -1;

   const struct util_format_channel_description *channel = &desc->channel[first];

   if (channel->type == UTIL_FORMAT_TYPE_FLOAT)
      return VGX_NUMBER_FLOAT;
   if (channel->pure_integer)
      return channel->type == UTIL_FORMAT_TYPE_SIGNED ? VGX_NUMBER_SINT : VGX_NUMBER_UINT;
   if (!channel->normalized)
      return -1;
   return channel->type == UTIL_FORMAT_TYPE_SIGNED ? VGX_NUMBER_SNORM : VGX_NUMBER_UNORM;
}

static uint32_t
describe(enum pipe_format format)
{
   const struct util_format_description *desc = util_format_description(format);

   if (format == PIPE_FORMAT_S8_UINT_Z24_UNORM || format == PIPE_FORMAT_X8Z24_UNORM)
      return VGX_TEXEL_FORMAT(VGX_LAYOUT_8_24, VGX_NUMBER_UNORM, 1, 1, 1, 1);
   if (format == PIPE_FORMAT_Z32_FLOAT)
      return VGX_TEXEL_FORMAT(VGX_LAYOUT_32, VGX_NUMBER_FLOAT, 0, 0, 0, 0);
   if (format == PIPE_FORMAT_Z32_FLOAT_S8X24_UINT)
      return VGX_TEXEL_FORMAT(VGX_LAYOUT_32_32, VGX_NUMBER_FLOAT, 0, 0, 0, 0);
   if (!desc || !desc->name || format == PIPE_FORMAT_NONE)
      return 0;

   const unsigned char *swizzle = desc->swizzle;
   unsigned layout = find_layout(desc);
   int number = layout ? find_number(desc) : -1;

   if (number < 0)
      return 0;
   return VGX_TEXEL_FORMAT(layout, number, swizzle[0], swizzle[1], swizzle[2], swizzle[3]);
}

static void
describe_all(void)
{
   for (unsigned i = 0; i < PIPE_FORMAT_COUNT; i++)
      texel_formats[i] = describe(i);
}

void
vgx_formats_init(void)
{
   static once_flag once = ONCE_FLAG_INIT;

   call_once(&once, describe_all);
}

uint32_t
vgx_texel_format(enum pipe_format format)
{
   return texel_formats[format];
}

uint32_t
vgx_swizzled_format(uint32_t format, const uint8_t swizzle[4])
{
   unsigned from[4];

   for (unsigned i = 0; i < 4; i++) {
      from[i] = swizzle[i] < 4 ? VGX_TEXEL_SWIZZLE(format, swizzle[i]) :
                swizzle[i] == PIPE_SWIZZLE_1 ? VGX_SWIZZLE_ONE : VGX_SWIZZLE_ZERO;
   }
   return VGX_TEXEL_FORMAT(VGX_TEXEL_LAYOUT(format), VGX_TEXEL_NUMBER(format),
                           from[0], from[1], from[2], from[3]);
}

enum pipe_format
vgx_padded_format(enum pipe_format format)
{
#define PAD(three, four) case PIPE_FORMAT_##three: return PIPE_FORMAT_##four
   switch (format) {
   PAD(R8G8B8_UNORM, R8G8B8X8_UNORM);
   PAD(B8G8R8_UNORM, B8G8R8X8_UNORM);
   PAD(R8G8B8_SRGB, R8G8B8X8_SRGB);
   PAD(B8G8R8_SRGB, B8G8R8X8_SRGB);
   PAD(R8G8B8_SNORM, R8G8B8X8_SNORM);
   PAD(R16G16B16_UNORM, R16G16B16X16_UNORM);
   PAD(R16G16B16_SNORM, R16G16B16X16_SNORM);
   PAD(R16G16B16_FLOAT, R16G16B16X16_FLOAT);
   PAD(R32G32B32_FLOAT, R32G32B32X32_FLOAT);
   PAD(R8G8B8_UINT, R8G8B8X8_UINT);
   PAD(R8G8B8_SINT, R8G8B8X8_SINT);
   PAD(R16G16B16_UINT, R16G16B16X16_UINT);
   PAD(R16G16B16_SINT, R16G16B16X16_SINT);
   PAD(R32G32B32_UINT, R32G32B32X32_UINT);
   PAD(R32G32B32_SINT, R32G32B32X32_SINT);
   default:
      return format;
   }
#undef PAD
}

static bool
find_attribute_type(const struct util_format_channel_description *channel,
                    struct vgx_attribute_format *result)
{
   unsigned integer = 2 * util_logbase2(channel->size / 8);

   if (channel->pure_integer) {
      result->format = channel->size == 32 ? VGX_TYPE_FLOAT :
                       integer + (channel->type == UTIL_FORMAT_TYPE_UNSIGNED);
      result->conversion = VGX_CONVERSION_INTEGER;
      return channel->size <= 32;
   }

   switch (channel->type) {
   case UTIL_FORMAT_TYPE_FLOAT:
      if (channel->size == 16)
         result->conversion = VGX_CONVERSION_HALF;
      result->format = channel->size == 16 ? VGX_TYPE_USHORT :
                       channel->size == 32 ? VGX_TYPE_FLOAT : VGX_TYPE_DOUBLE;
      return true;
   case UTIL_FORMAT_TYPE_FIXED:
      result->format = VGX_TYPE_INT;
      result->conversion = VGX_CONVERSION_FIXED;
      return true;
   case UTIL_FORMAT_TYPE_SIGNED:
      result->format = VGX_TYPE_BYTE + integer;
      if (channel->normalized)
         result->conversion = VGX_CONVERSION_SNORM;
      return channel->size <= 32;
   case UTIL_FORMAT_TYPE_UNSIGNED:
      result->format = (VGX_TYPE_UBYTE + integer) |
                       (channel->normalized ? VGX_FORMAT_NORMALIZED : 0);
      return channel->size <= 32;
   default:
      return false;
   }
}

static bool
find_packed_attribute(const struct util_format_description *desc,
                      struct vgx_attribute_format *result)
{
   const struct util_format_channel_description *channel = &desc->channel[0];
   const unsigned char *swizzle = desc->swizzle;
   unsigned layout = find_layout(desc);
   int number = find_number(desc);

   if (channel->pure_integer || (layout != VGX_LAYOUT_10_10_10_2 && layout != VGX_LAYOUT_11_11_10))
      return false;
   if (number < 0)
      number = channel->type == UTIL_FORMAT_TYPE_SIGNED ? VGX_NUMBER_SINT : VGX_NUMBER_UINT;

   *result = (struct vgx_attribute_format){
      .packed = VGX_TEXEL_FORMAT(layout, number, swizzle[0], swizzle[1], swizzle[2], swizzle[3]),
      .format = VGX_FORMAT(VGX_TYPE_FLOAT, 1),
      .conversion = VGX_CONVERSION_PACKED,
      .bytes = 4,
   };
   return true;
}

/* Each component has an address of its own, so any order of them works. */
bool
vgx_attribute_format(enum pipe_format format, struct vgx_attribute_format *result)
{
   const struct util_format_description *desc = util_format_description(format);

   *result = (struct vgx_attribute_format){ 0 };
   if (!desc || desc->colorspace != UTIL_FORMAT_COLORSPACE_RGB)
      return false;
   if (!desc->is_array)
      return find_packed_attribute(desc, result);
   if (!find_attribute_type(&desc->channel[0], result))
      return false;

   unsigned size = desc->channel[0].size / 8;

   for (unsigned c = 0; c < 4; c++) {
      if ((desc->swizzle[c] < 4) != (c < desc->nr_channels))
         return false;
      result->offset[c] = c < desc->nr_channels ? desc->swizzle[c] * size : 0;
   }
   result->format |= VGX_FORMAT(0, desc->nr_channels);
   result->bytes = desc->block.bits / 8;
   result->last_offset = result->bytes - size;
   return true;
}

static bool
suits_buffer(enum pipe_format format, unsigned bind)
{
   struct vgx_attribute_format attribute;

   if (bind == PIPE_BIND_INDEX_BUFFER) {
      return format == PIPE_FORMAT_R8_UINT || format == PIPE_FORMAT_R16_UINT ||
             format == PIPE_FORMAT_R32_UINT;
   }
   if (bind == PIPE_BIND_SAMPLER_VIEW) {
      return vgx_texel_format(format) && !util_format_is_compressed(format) &&
             !util_format_is_depth_or_stencil(format);
   }
   return bind == PIPE_BIND_VERTEX_BUFFER && vgx_attribute_format(format, &attribute);
}

bool
vgx_is_format_supported(struct pipe_screen *pscreen, enum pipe_format format,
                        enum pipe_texture_target target, unsigned samples,
                        unsigned storage_samples, unsigned bind)
{
   const unsigned drawn = PIPE_BIND_RENDER_TARGET | PIPE_BIND_BLENDABLE;
   const unsigned shown = PIPE_BIND_DISPLAY_TARGET | PIPE_BIND_SCANOUT | PIPE_BIND_CURSOR;
   unsigned allowed = PIPE_BIND_SAMPLER_VIEW | PIPE_BIND_LINEAR | PIPE_BIND_SHARED;
   uint32_t stored = vgx_texel_format(vgx_padded_format(format));
   unsigned layout = VGX_TEXEL_LAYOUT(stored);

   if (MAX2(samples, 1) != MAX2(storage_samples, 1) ||
       (samples > 1 && (samples != VGX_SAMPLES || layout >= VGX_LAYOUT_COMPRESSED ||
                        (target != PIPE_TEXTURE_2D && target != PIPE_TEXTURE_2D_ARRAY))))
      return false;
   if (target == PIPE_BUFFER)
      return suits_buffer(format, bind);
   if (!stored)
      return false;

   if (util_format_is_depth_or_stencil(format))
      allowed |= PIPE_BIND_DEPTH_STENCIL;
   else if (layout < VGX_LAYOUT_COMPRESSED &&
            util_is_power_of_two_nonzero(vgx_layout_info(layout)->bytes))
      allowed |= util_format_is_pure_integer(format) ? PIPE_BIND_RENDER_TARGET : drawn;

   /* Windows of other formats would come first in some programs' lists. */
   if (stored == vgx_texel_format(format) &&
       (layout == VGX_LAYOUT_8_8_8_8 || layout == VGX_LAYOUT_5_6_5))
      allowed |= shown;
   return !(bind & ~allowed);
}
