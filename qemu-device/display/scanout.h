/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The display's registers. This is plain C with no lock and no clock of its
 * own, so that a fuzzer can drive it without QEMU. Each @now is in nanoseconds,
 * and never less than the one before.
 */
#ifndef VGX_DISPLAY_SCANOUT_H
#define VGX_DISPLAY_SCANOUT_H

#include "damage.h"
#include "uapi/vgx_display.h"

#define VGX_SCANOUT_NEVER INT64_MAX

typedef struct VgxPlane {
    uint32_t format;
    uint32_t position;
    uint32_t size;
    uint32_t pitch;
    uint64_t root;
    uint64_t address;
} VgxPlane;

/* What a commit sets. */
typedef struct VgxScreen {
    uint32_t size;
    uint32_t period;
    VgxPlane planes[VGX_PLANE_COUNT];
} VgxScreen;

/* What migrates. */
typedef struct VgxScanoutRegs {
    uint32_t control;
    uint32_t irq_status;
    uint32_t irq_enable;
    uint32_t error;
    uint32_t frame;             /* the one that began at VgxScanout.epoch */
    uint32_t preferred_size;
    uint32_t crc;
    uint32_t crc_frame;
    uint32_t fault_kind;
    uint64_t fault_address;
    uint32_t damage_position;
    VgxScreen staged;
    VgxScreen shown;            /* valid, and all zeros while it is off */
    uint8_t message_due;        /* an interrupt is yet to be sent */
} VgxScanoutRegs;

typedef struct VgxScanout {
    VgxScanoutRegs regs;
    int64_t epoch;
    VgxDamage staged_damage;
    VgxDamage damage;           /* within the screen; the reader empties it */
} VgxScanout;

/* Returns false if there is no register at @offset. The EDID is not here. */
bool vgx_scanout_read(const VgxScanout *scanout, int64_t now, uint64_t offset,
                      uint32_t *value);
/* Returns NULL, or why the write or the commit was refused. */
const char *vgx_scanout_write(VgxScanout *scanout, int64_t now,
                              uint64_t offset, uint32_t value);
void vgx_scanout_reset(VgxScanout *scanout);

/* When vgx_scanout_vblank() is next due, which is never if nobody wants it. */
int64_t vgx_scanout_next_vblank(const VgxScanout *scanout, int64_t now);
/* @crc is that of the picture, and matters only if the guest wants CRCs. */
void vgx_scanout_vblank(VgxScanout *scanout, int64_t now, uint32_t crc);
void vgx_scanout_fault(VgxScanout *scanout, enum vgx_fault_kind kind,
                       uint64_t address);
/* Takes the nearest size that is in range. */
void vgx_scanout_prefer(VgxScanout *scanout, uint32_t width, uint32_t height);
/* Whether to send an interrupt now. Each is returned once. */
bool vgx_scanout_take_message(VgxScanout *scanout);

/* The state to save. Unlike the epoch, @phase means the same on any clock. */
void vgx_scanout_save(const VgxScanout *scanout, int64_t now,
                      VgxScanoutRegs *regs, uint32_t *phase);
/* Returns NULL, or names what is impossible and changes nothing. */
const char *vgx_scanout_load(VgxScanout *scanout, int64_t now,
                             const VgxScanoutRegs *regs, uint32_t phase);

#endif
