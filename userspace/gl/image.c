// SPDX-License-Identifier: MIT
/* Sections 3.6.1 and 3.6.3: the pixel storage modes, and where they put an image. */
#include "commands.h"
#include "image.h"

#define IMAGE_TYPES (~BIT(VGX_TYPE_DOUBLE))

/* By enum vgx_image_format. */
static const GLenum formats[] = {
	GL_COLOR_INDEX, GL_STENCIL_INDEX, GL_DEPTH_COMPONENT, GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA,
	GL_RGB, GL_RGBA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_BGR_EXT, GL_BGRA_EXT,
};

static const uint8_t components[ARRAY_SIZE(formats)] = { 1, 1, 1, 1, 1, 1, 1, 3, 4, 1, 2, 3, 4 };

void vgl_pixel_store(struct vgl_context *ctx, GLenum pname, struct vgl_values value)
{
	bool pack = pname >= GL_PACK_SWAP_BYTES;
	struct vgl_pixel_store *store = pack ? &ctx->pack : &ctx->unpack;
	GLint number = vgl_int(value), *variable;
	bool valid = number >= 0;

	switch (pack ? pname - GL_PACK_SWAP_BYTES + GL_UNPACK_SWAP_BYTES : pname) {
	case GL_UNPACK_SWAP_BYTES:
		store->swap_bytes = vgl_bool(value);
		return;
	case GL_UNPACK_LSB_FIRST:
		store->lsb_first = vgl_bool(value);
		return;
	case GL_UNPACK_ROW_LENGTH:
		variable = &store->row_length;
		break;
	case GL_UNPACK_SKIP_ROWS:
		variable = &store->skip_rows;
		break;
	case GL_UNPACK_SKIP_PIXELS:
		variable = &store->skip_pixels;
		break;
	case GL_UNPACK_ALIGNMENT:
		variable = &store->alignment;
		valid = number == 1 || number == 2 || number == 4 || number == 8;
		break;
	default:
		vgl_error(ctx, GL_INVALID_ENUM);
		return;
	}
	if (vgl_require(ctx, valid, GL_INVALID_VALUE))
		*variable = number;
}

/*
 * The packed types of later versions are errors here. With a format that they
 * can never have, the error is the one that programs know from those versions.
 */
static GLenum type_error(GLenum format, GLenum type)
{
	bool packed = type >= GL_UNSIGNED_BYTE_3_3_2 && type <= GL_UNSIGNED_INT_10_10_10_2;
	bool color = format == GL_RGB || format == GL_RGBA || format == GL_BGRA_EXT;

	return packed && !color ? GL_INVALID_OPERATION : GL_INVALID_ENUM;
}

GLenum vgl_describe_image(struct vgx_image *image, GLsizei width, GLsizei height, GLenum format,
			  GLenum type, uint32_t allowed_formats)
{
	int image_format = vgl_find_token(formats, ARRAY_SIZE(formats), format);
	int image_type = vgl_type(type, IMAGE_TYPES);

	if (image_type < 0)
		return type_error(format, type);
	if (image_format < 0 || !(allowed_formats & BIT(image_format)) ||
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
	uint32_t bits = bitmap ? 1 : 8 * components[image->format] * vgx_type_size(image->type);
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
