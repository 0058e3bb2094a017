/* SPDX-License-Identifier: MIT */
/*
 * For st_cb_readpixels.c, which maps an image and copies it with the CPU. A driver
 * that has pipe_context::texture_read writes large ones to the program's memory itself.
 */
#ifndef VGX_READ_PIXELS_H
#define VGX_READ_PIXELS_H

/* Below this, an emulated CPU copies sooner than a job runs. */
#define VGX_LEAST_DIRECT_BYTES (256 * 1024)

/* Returns false if the caller is to do the work. */
static bool
vgx_read_pixels(struct st_context *st, struct gl_renderbuffer *rb, GLint x, GLint y, GLsizei width,
                GLsizei height, GLenum format, GLenum type, enum pipe_format src_format,
                enum pipe_format dst_format, const struct gl_pixelstore_attrib *pack, void *pixels)
{
   bool invert_y = _mesa_fb_orientation(st->ctx->ReadBuffer) == Y_0_TOP;
   unsigned row_bytes = util_format_get_stride(dst_format, width);
   int stride = _mesa_image_row_stride(pack, width, format, type);
   struct pipe_context *pipe = st->pipe;

   if (!pipe->texture_read || pack->BufferObj || stride < (int)row_bytes ||
       (uint64_t)row_bytes * height < VGX_LEAST_DIRECT_BYTES)
      return false;

   struct pipe_resource *staging =
      blit_to_staging(st, rb, invert_y, x, y, width, height, format, src_format, dst_format);
   void *first = _mesa_image_address2d(pack, pixels, width, height, format, type, 0, 0);
   struct pipe_box box;

   u_box_origin_2d(width, height, &box);

   bool done = staging && pipe->texture_read(pipe, staging, &box, first, stride);

   pipe_resource_reference(&staging, NULL);
   return done;
}

#endif
