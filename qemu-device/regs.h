/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The registers of vgx. Like ring.h this is plain C with no lock, so that a
 * fuzzer can drive it without QEMU.
 */
#ifndef VGX_DEVICE_REGS_H
#define VGX_DEVICE_REGS_H

#include <stdbool.h>
#include <stdint.h>

#include "uapi/vgx_regs.h"

#define VGX_VERSION (VGX_VERSION_MAJOR << 16 | VGX_VERSION_MINOR)

/* The registers that the guest cannot change. */
typedef struct VgxInfo {
    uint32_t features;
    uint32_t host;
} VgxInfo;

/* All zeros is the state at power-on. */
typedef struct VgxRegs {
    uint64_t ring_base;
    uint32_t ring_entries;
    uint32_t head;
    uint32_t tail;
    uint32_t control;
    uint32_t irq_status;
    uint32_t irq_enable;
    uint64_t seqno;
    uint64_t halt_address;
    uint32_t halt_kind;
    uint8_t active;             /* the entry at the tail has been started */
    uint8_t message_due;        /* an interrupt is yet to be sent */
    uint32_t progress;
    /* A bit for each entry that is to yield, by its number modulo 1024. */
    uint8_t yields[VGX_RING_MAX_ENTRIES / 8];
} VgxRegs;

typedef enum VgxWriteResult {
    VGX_WRITE_DONE,
    VGX_WRITE_RESET,            /* for the caller to carry out */
    /* The rest are mistakes, and change nothing. */
    VGX_WRITE_NOT_WRITABLE,
    VGX_WRITE_RESERVED_BITS,
    VGX_WRITE_RING_IN_USE,
} VgxWriteResult;

/* Returns false if there is no register at @offset. */
bool vgx_regs_read(const VgxRegs *regs, const VgxInfo *info, uint64_t offset,
                   uint32_t *value);
VgxWriteResult vgx_regs_write(VgxRegs *regs, uint64_t offset, uint32_t value);

/* Whether an entry has been started, or is waiting to be. */
bool vgx_regs_busy(const VgxRegs *regs);
/* The bus address of the entry at the tail, while the device is busy. */
uint64_t vgx_regs_entry(const VgxRegs *regs);
/* Whether that entry has been asked to yield. */
bool vgx_regs_must_yield(const VgxRegs *regs);
void vgx_regs_retire(VgxRegs *regs, uint64_t seqno, uint32_t irqs);
void vgx_regs_halt(VgxRegs *regs, enum vgx_fault_kind kind, uint64_t address);
/* Whether to send an interrupt now. Each is returned once. */
bool vgx_regs_take_message(VgxRegs *regs);

/* Names what is impossible in @regs, or returns NULL. */
const char *vgx_regs_check(const VgxRegs *regs);

#endif
