/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The display: its BAR, its interrupt and its clock. The BQL guards all of it,
 * and it shares nothing with the threads that run jobs.
 */
#ifndef VGX_DISPLAY_DISPLAY_H
#define VGX_DISPLAY_DISPLAY_H

#include "exec/memory.h"
#include "qemu/timer.h"

#include "compat.h"
#include "console.h"

typedef struct VgxDisplay {
    /* Properties */
    bool enabled;
    uint32_t xres;
    uint32_t yres;

    PCIDevice *pci;
    MemoryRegion mmio;
    QEMUTimer *vblank_timer;
    QEMUBH *irq_bh;
    VMChangeStateEntry *vm_state_entry;
    VgxScanout scanout;
    VgxConsole console;

    uint32_t edid_size;         /* the preferred size that @edid is for */
    uint8_t edid[VGX_DISPLAY_EDID_SIZE];

    /* A stream is loaded here and checked before it takes effect. */
    VgxScanoutRegs saved;
    uint32_t saved_phase;
} VgxDisplay;

/* Without display=on, these four do nothing. */
bool vgx_display_check_properties(const VgxDisplay *display, Error **errp);
/* @pci has its MSI-X table, and has not been given VGX_BAR_DISPLAY. */
void vgx_display_start(VgxDisplay *display, PCIDevice *pci, VgxBus *bus);
void vgx_display_stop(VgxDisplay *display);
void vgx_display_reset(VgxDisplay *display);

/* Sets the timer and sends the interrupt, as the registers now ask. */
void vgx_display_follow(VgxDisplay *display);

/* vmstate.c */
extern const VMStateDescription vmstate_vgx_display;

#endif
