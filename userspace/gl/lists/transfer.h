/* SPDX-License-Identifier: MIT */
/*
 * A transfer is a command of a datapipe class with all its client state
 * captured, and its data described as blocks. The same one can be executed from
 * client memory or from a pool, queued at a head, or compiled into a list.
 */
#ifndef VGL_LISTS_TRANSFER_H
#define VGL_LISTS_TRANSFER_H

#include "lists/recording.h"

#define VGL_TRANSFER_IN_BEGIN	0x01	/* legal between Begin and End */
#define VGL_TRANSFER_UNLISTED	0x02	/* never compiled */
#define VGL_TRANSFER_WRITES	0x04	/* the device writes the blocks */
#define VGL_TRANSFER_MERGES	0x08	/* and leaves some of their bits as they are */
#define VGL_TRANSFER_INLINE	0x10	/* emit() takes client blocks as they are */
#define VGL_TRANSFER_SPARSE	0x20	/* pages that it does not need may be unmapped */
#define VGL_TRANSFER_UPLOADS	0x40	/* to a texture */

/* Most that emit() may write. With client blocks, it may not flush and may run twice. */
#define VGL_TRANSFER_BYTES	4096

struct vgl_draw {
	struct vgl_layout layout;
	uint8_t op;			/* VGX_OP_DRAW, _DRAW_INDEXED or _ELEMENT */
	uint8_t arg;
	uint8_t index_type;
	uint32_t first;			/* the element that the blocks start with */
	uint32_t count;
};

/* A command that moves a pixel rectangle uses what it needs of this. */
struct vgl_pixels {
	struct vgx_image image;		/* all but the address and the stride */
	int32_t x;
	int32_t y;
	union {
		float bitmap[4];	/* the origin and the move */
		struct {
			uint32_t target;
			GLint level;
			GLint internal_format;
			GLint border;
		} texture;
	};
	struct {
		struct vgl_pixel_store store;
		const void *pointer;
	} readback;			/* for an image whose size is not an argument */
};

struct vgl_transfer;
typedef void vgl_emit_fn(struct vgl_context *ctx, const struct vgl_transfer *transfer);

struct vgl_transfer {
	struct vgl_command command;
	vgl_emit_fn *emit;
	/* Optional: compiles a smaller equivalent of a transfer from a pool, if it can. */
	bool (*compile_less)(struct vgl_context *ctx, const struct vgl_transfer *transfer);
	struct vgl_head *head;		/* NULL unless the blocks lie in its pool */
	uint8_t flags;
	uint8_t blocks;
	bool out_of_range;
	bool has_holes;			/* a sparse one was not executed for that reason */
	union {
		uint32_t arg[2];
		uint64_t destination;
		struct vgl_draw draw;
		struct vgl_pixels pixels;
		struct vgx_surface_at surface;
	};
	/* Only those in use are recorded. */
	struct vgl_block block[VGL_MAX_SPANS + 1];
};

static inline uint32_t vgl_transfer_access(const struct vgl_transfer *transfer)
{
	return vgl_flag(transfer->flags & VGL_TRANSFER_WRITES, DRM_VGX_ACCESS_WRITE);
}

void vgl_transfer_init(struct vgl_transfer *transfer, struct vgl_head *head, vgl_emit_fn *emit,
		       uint32_t flags);
/* Adds a block that starts @skip bytes after @pointer, in the transfer's address space. */
void vgl_transfer_add(struct vgl_transfer *transfer, uintptr_t pointer, uint64_t skip,
		      uint32_t rows, uint64_t row_size, uint64_t stride);
/* Adds a few values that are neither array nor pixel data. */
void vgl_transfer_add_values(struct vgl_transfer *transfer, struct vgl_values values,
			     uint32_t count);
/* Puts the head's pool in the job that the next packets go to, for its implicit fences. */
void vgl_transfer_use_head(struct vgl_context *ctx, const struct vgl_transfer *transfer);
/* Whether all of its client blocks can be read from end to end. */
bool vgl_transfer_is_mapped(const struct vgl_transfer *transfer);
/* Executes one whose blocks are not in a head's pool, and changes them. False on failure. */
bool vgl_transfer_execute(struct vgl_context *ctx, struct vgl_transfer *transfer);

#endif
