/* SPDX-License-Identifier: MIT */
/* Pixel rectangles in client memory or in a pool. */
#ifndef VGL_LISTS_IMAGE_H
#define VGL_LISTS_IMAGE_H

#include "lists/transfer.h"

/* Sets of enum vgx_image_format. */
#define VGL_ALL_FORMATS		(BIT(VGX_IMAGE_BGRA + 1) - 1)
#define VGL_COLOR_FORMATS	(VGL_ALL_FORMATS & ~(BIT(VGX_IMAGE_RED) - 1))
#define VGL_TEXTURE_FORMATS	(VGL_COLOR_FORMATS | BIT(VGX_IMAGE_COLOR_INDEX))

/* Fills in the size, the format and the type, or returns the error that they are. */
GLenum vgl_describe_image(struct vgx_image *image, GLsizei width, GLsizei height, GLenum format,
			  GLenum type, uint32_t allowed_formats);

/* Bytes from one row to the next, for pixels of @bits each. */
uint64_t vgl_row_stride(const struct vgl_pixel_store *store, uint32_t width, uint32_t bits);

/*
 * Adds the block of the transfer's image, as @store lays it out at @pointer. If
 * @part is not NULL, the image is cut down to that part of itself.
 */
void vgl_add_image(struct vgl_transfer *transfer, const struct vgl_pixel_store *store,
		   const void *pointer, const struct vgx_rect *part);

/* The transfer's image as the device is to see it. */
static inline struct vgx_image vgl_placed_image(const struct vgl_transfer *transfer)
{
	struct vgx_image image = transfer->pixels.image;

	image.address = transfer->block[0].address;
	image.stride = (int64_t)transfer->block[0].stride;
	return image;
}

#endif
