// SPDX-License-Identifier: MIT
#include "commands/pixel_store.h"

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
