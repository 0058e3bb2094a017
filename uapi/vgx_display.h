/* SPDX-License-Identifier: MIT */
/*
 * The display of a vgx device that has VGX_FEATURE_DISPLAY. It has a BAR and an
 * interrupt of its own, and takes no notice of the ring or of VGX_CONTROL_RESET.
 * The rules of vgx_regs.h hold here too.
 */
#ifndef VGX_DISPLAY_H
#define VGX_DISPLAY_H

#include "vgx_regs.h"

#define VGX_BAR_DISPLAY			4
#define VGX_DISPLAY_REGS_SIZE		0x1000
#define VGX_DISPLAY_MSIX_VECTOR		1

/* A position or a size is one word. */
#define VGX_XY(x, y)			((__u32)(y) << 16 | (x))
#define VGX_X(xy)			((xy) & 0xffff)
#define VGX_Y(xy)			((xy) >> 16)

#define VGX_DISPLAY_CONTROL		0x000	/* rw: VGX_DISPLAY_CONTROL_* */
#define VGX_DISPLAY_COMMIT		0x004	/* wo: VGX_COMMIT_NOW */
#define VGX_DISPLAY_IRQ_STATUS		0x008	/* write 1 to clear: VGX_DISPLAY_IRQ_* */
#define VGX_DISPLAY_IRQ_ENABLE		0x00c	/* rw: VGX_DISPLAY_IRQ_* */
#define VGX_DISPLAY_ERROR		0x010	/* ro: enum vgx_commit_error, of the last one */
#define VGX_DISPLAY_FRAME		0x014	/* ro: vertical blanks so far */
#define VGX_DISPLAY_PHASE		0x018	/* ro: nanoseconds since the last */
#define VGX_DISPLAY_PREFERRED_SIZE	0x01c	/* ro: of the host's window */
#define VGX_DISPLAY_CRC			0x020	/* ro: CRC-32 of the picture */
#define VGX_DISPLAY_CRC_FRAME		0x024	/* ro: the frame in which it was taken */
#define VGX_DISPLAY_FAULT_KIND		0x028	/* ro: enum vgx_fault_kind, of the last one */
#define VGX_DISPLAY_FAULT_ADDRESS_LO	0x030
#define VGX_DISPLAY_FAULT_ADDRESS_HI	0x034

/* These and the planes' registers are staged: they take effect at a commit. */
#define VGX_DISPLAY_SIZE		0x040	/* rw: zero turns the screen off */
#define VGX_DISPLAY_PERIOD		0x044	/* rw: nanoseconds in a frame */
#define VGX_DISPLAY_DAMAGE_POSITION	0x048	/* rw */
#define VGX_DISPLAY_DAMAGE_SIZE		0x04c	/* wo: adds a rectangle to be read again */

#define VGX_DISPLAY_PLANE(n)		(0x100 + (n) * VGX_PLANE_REGS_SIZE)
#define VGX_PLANE_REGS_SIZE		0x40
#define VGX_PLANE_FORMAT		0x00	/* rw: enum vgx_plane_format */
#define VGX_PLANE_POSITION		0x04	/* rw: on the screen */
#define VGX_PLANE_SIZE			0x08	/* rw: it must not leave the screen */
#define VGX_PLANE_PITCH			0x0c	/* rw: bytes in a row, a multiple of 4 */
#define VGX_PLANE_ROOT_LO		0x10	/* rw: bus address of a top page table */
#define VGX_PLANE_ROOT_HI		0x14
#define VGX_PLANE_ADDRESS_LO		0x18	/* rw: device address of the first pixel */
#define VGX_PLANE_ADDRESS_HI		0x1c

/* ro: it changes only when VGX_DISPLAY_PREFERRED_SIZE does. */
#define VGX_DISPLAY_EDID		0x400
#define VGX_DISPLAY_EDID_SIZE		0x400

/* Take a CRC at each vertical blank. */
#define VGX_DISPLAY_CONTROL_CRC		0x1
/* Turns the screen off and zeroes every register but the preferred size and the EDID. */
#define VGX_DISPLAY_CONTROL_RESET	0x2

/* When the write has arrived, the device has let go of the planes that were there before. */
#define VGX_COMMIT_NOW			0x1

#define VGX_DISPLAY_IRQ_VBLANK		0x1	/* raised only while it is enabled */
#define VGX_DISPLAY_IRQ_RESIZE		0x2	/* the preferred size has changed */
#define VGX_DISPLAY_IRQ_FAULT		0x4	/* a plane could not be read */

#define VGX_DISPLAY_MAX_SIZE		4096
#define VGX_DISPLAY_MIN_PREFERRED_SIZE	64
#define VGX_DISPLAY_MAX_CURSOR_SIZE	256
#define VGX_DISPLAY_MIN_PERIOD		4000000
#define VGX_DISPLAY_MAX_PERIOD		50000000

/**
 * enum vgx_plane_index - The planes, from the bottom up, over black
 * @VGX_PLANE_PRIMARY: As large as the screen at most.
 * @VGX_PLANE_CURSOR: VGX_DISPLAY_MAX_CURSOR_SIZE each way at most.
 * @VGX_PLANE_COUNT: How many there are.
 */
enum vgx_plane_index {
	VGX_PLANE_PRIMARY,
	VGX_PLANE_CURSOR,
	VGX_PLANE_COUNT,
};

/**
 * enum vgx_plane_format - A pixel is one word, with blue in its lowest byte
 * @VGX_PLANE_OFF: The plane is not shown, and its other registers are ignored.
 * @VGX_PLANE_XRGB8888: Opaque.
 * @VGX_PLANE_ARGB8888: The colour is premultiplied by alpha.
 */
enum vgx_plane_format {
	VGX_PLANE_OFF,
	VGX_PLANE_XRGB8888,
	VGX_PLANE_ARGB8888,
};

/**
 * enum vgx_commit_error - Why a commit was refused, whole
 * @VGX_COMMIT_OK: It was not.
 * @VGX_COMMIT_BAD_SIZE: The screen's size is out of range.
 * @VGX_COMMIT_BAD_PERIOD: The period is.
 * @VGX_COMMIT_BAD_FORMAT: A plane has an unknown format.
 * @VGX_COMMIT_BAD_PLACE: A plane is empty or too large, or leaves the screen.
 * @VGX_COMMIT_BAD_PITCH: A pitch is misaligned, or shorter than a row.
 * @VGX_COMMIT_BAD_ADDRESS: A root or an address is misaligned, or a plane ends
 *	past the last device address.
 */
enum vgx_commit_error {
	VGX_COMMIT_OK,
	VGX_COMMIT_BAD_SIZE,
	VGX_COMMIT_BAD_PERIOD,
	VGX_COMMIT_BAD_FORMAT,
	VGX_COMMIT_BAD_PLACE,
	VGX_COMMIT_BAD_PITCH,
	VGX_COMMIT_BAD_ADDRESS,
};

#endif
