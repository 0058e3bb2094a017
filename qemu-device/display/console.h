/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The display's side of a QEMU console. All of it needs the BQL.
 *
 * Guest memory is read only in the main loop, when somebody looks at the screen
 * and something is damaged, and it is copied. No pointer to it is kept, so
 * nothing has to be taken back when the guest unmaps a page or frees a plane.
 */
#ifndef VGX_DISPLAY_CONSOLE_H
#define VGX_DISPLAY_CONSOLE_H

#include "qemu/main-loop.h"
#include "ui/console.h"

#include "bus.h"
#include "scanout.h"

typedef struct VgxConsole {
    VgxScanout *scanout;
    VgxBus *bus;
    QEMUBH *irq_bh;             /* scheduled when an interrupt may be due */

    QemuConsole *con;           /* NULL while it is closed */
    uint32_t surface_size;      /* zero while the console has a placeholder */
    bool redraw;                /* the user interface wants all of it again */
    bool crc_is_fresh;
    uint32_t crc;
} VgxConsole;

/* The caller has set the first three fields. */
void vgx_console_open(VgxConsole *console, DeviceState *dev);
void vgx_console_close(VgxConsole *console);
/*
 * Brings the picture up to date and returns its CRC. Reading can raise an
 * interrupt, with which a guest can reset or unplug the device, so the caller
 * is in an RCU critical section.
 */
uint32_t vgx_console_crc(VgxConsole *console);

#endif
