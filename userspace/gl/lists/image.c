// SPDX-License-Identifier: MIT
/* Section 3.6.3: where the pixel storage modes put an image. */
#include "device/device.h"
#include "lists/image.h"

#define IMAGE_TYPES (~BIT(VGX_TYPE_DOUBLE))

/* By enum vgx_image_format. */
static const GLenum formats[] = {
	GL_COLOR_INDEX, GL_STENCIL_INDEX, GL_DEPTH_COMPONENT, GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA,
	GL_RGB, GL_RGBA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_BGR_EXT, GL_BGRA_EXT,
};

static const uint8_t components[ARRAY_SIZE(formats)] = { 1, 1, 1, 1, 1, 1, 1, 3, 4, 1, 2, 3, 4 };

/* The enum vgx_type of a token, or -1. */
static int find_type(GLenum token)
{
	if (!(vgl_device.features & VGX_FEATURE_PACKED_PIXELS))
		return vgl_type(token, IMAGE_TYPES);
	if (token >= GL_UNSIGNED_BYTE_3_3_2 && token <= GL_UNSIGNED_INT_10_10_10_2)
		return (int)(token - GL_UNSIGNED_BYTE_3_3_2) + VGX_TYPE_UBYTE_3_3_2;
	if (token >= GL_UNSIGNED_BYTE_2_3_3_REV && token <= GL_UNSIGNED_INT_2_10_10_10_REV)
		return (int)(token - GL_UNSIGNED_BYTE_2_3_3_REV) + VGX_TYPE_UBYTE_2_3_3_REV;
	return vgl_type(token, IMAGE_TYPES);
}

/* Table 3.8 of OpenGL 1.2, which leaves BGR out. */
static bool suits_packed_type(int format, int type)
{
	return format >= 0 && format != VGX_IMAGE_BGR &&
	       components[format] == vgx_packed_components(type);
}

static uint32_t pixel_bits(const struct vgx_image *image)
{
	if (image->type == VGX_TYPE_BITMAP)
		return 1;
	if (image->type > VGX_TYPE_BITMAP)
		return 8 * vgx_packed_bytes(image->type);
	return 8 * components[image->format] * vgx_type_size(image->type);
}

GLenum vgl_describe_image(struct vgx_image *image, GLsizei width, GLsizei height, GLenum format,
			  GLenum type, uint32_t allowed_formats)
{
	int image_format = vgl_find_token(formats, ARRAY_SIZE(formats), format);
	int image_type = find_type(type);

	if (image_type > VGX_TYPE_BITMAP && !suits_packed_type(image_format, image_type))
		return GL_INVALID_OPERATION;
	if (image_type < 0 || image_format < 0 || !(allowed_formats & BIT(image_format)) ||
	    (image_type == VGX_TYPE_BITMAP && image_format > VGX_IMAGE_STENCIL))
		return GL_INVALID_ENUM;
	if (width < 0 || height < 0)
		return GL_INVALID_VALUE;
	*image = (struct vgx_image){
		.width = width, .height = height, .format = image_format, .type = image_type,
	};
	return GL_NO_ERROR;
}

uint64_t vgl_row_stride(const struct vgl_pixel_store *store, uint32_t width, uint32_t bits)
{
	uint64_t length = store->row_length ? (uint32_t)store->row_length : width;

	return vgl_align((length * bits + 7) / 8, store->alignment);
}

void vgl_add_image(struct vgl_transfer *transfer, const struct vgl_pixel_store *store,
		   const void *pointer, const struct vgx_rect *part)
{
	struct vgx_image *image = &transfer->pixels.image;
	bool bitmap = image->type == VGX_TYPE_BITMAP;
	uint32_t bits = pixel_bits(image);
	uint64_t stride = vgl_row_stride(store, image->width, bits);
	uint64_t x = store->skip_pixels, y = store->skip_rows, skip, row_size = 0;

	if (part) {
		x += part->x;
		y += part->y;
		image->width = part->width;
		image->height = part->height;
	}
	image->flags = bitmap ? vgl_flag(store->lsb_first, VGX_IMAGE_LSB_FIRST) :
				vgl_flag(store->swap_bytes, VGX_IMAGE_SWAP_BYTES);
	image->first_bit = x * bits % 8;
	if (bitmap)
		transfer->flags |= VGL_TRANSFER_MERGES;

	if (image->width)
		row_size = (image->first_bit + (uint64_t)image->width * bits + 7) / 8;
	if (__builtin_mul_overflow(y, stride, &skip) ||
	    __builtin_add_overflow(skip, x * bits / 8, &skip))
		skip = UINT64_MAX;
	vgl_transfer_add(transfer, (uintptr_t)pointer, skip, image->height, row_size, stride);
}
