/* SPDX-License-Identifier: GPL-2.0-or-later */
#include <stddef.h>

#include "regs.h"

#define ALL_IRQS (VGX_IRQ_DONE | VGX_IRQ_FAULT | VGX_IRQ_HALT)

static void raise_irqs(VgxRegs *regs, uint32_t irqs)
{
    regs->irq_status |= irqs;
    if (irqs & regs->irq_enable) {
        regs->message_due = true;
    }
}

static bool ring_is_well_placed(const VgxRegs *regs)
{
    uint32_t entries = regs->ring_entries;
    uint64_t size = entries * (uint64_t)sizeof(struct vgx_ring_entry);

    return entries >= VGX_RING_MIN_ENTRIES && entries <= VGX_RING_MAX_ENTRIES &&
           !(entries & (entries - 1)) && !(regs->ring_base % VGX_PAGE_SIZE) &&
           regs->ring_base <= UINT64_MAX - (size - 1);
}

static bool ring_is_usable(const VgxRegs *regs)
{
    return ring_is_well_placed(regs) &&
           regs->head - regs->tail <= regs->ring_entries;
}

static bool ring_is_running(const VgxRegs *regs)
{
    return (regs->control & VGX_CONTROL_ENABLE) && !regs->halt_kind;
}

/* Every change to the ring ends here, so a running ring is a usable one. */
static void halt_if_unusable(VgxRegs *regs)
{
    if (ring_is_running(regs) && !ring_is_usable(regs)) {
        vgx_regs_halt(regs, VGX_FAULT_RING, regs->ring_base);
    }
}

bool vgx_regs_busy(const VgxRegs *regs)
{
    return regs->active || (ring_is_running(regs) && regs->head != regs->tail);
}

bool vgx_regs_read(const VgxRegs *regs, const VgxInfo *info, uint64_t offset,
                   uint32_t *value)
{
    switch (offset) {
    case VGX_REG_ID:
        *value = VGX_ID;
        break;
    case VGX_REG_VERSION:
        *value = VGX_VERSION;
        break;
    case VGX_REG_FEATURES:
        *value = info->features;
        break;
    case VGX_REG_HOST_INFO:
        *value = info->host;
        break;
    case VGX_REG_CONTROL:
        *value = regs->control;
        break;
    case VGX_REG_STATUS:
        *value = (vgx_regs_busy(regs) ? VGX_STATUS_BUSY : 0) |
                 (regs->halt_kind ? VGX_STATUS_HALTED : 0);
        break;
    case VGX_REG_IRQ_STATUS:
        *value = regs->irq_status;
        break;
    case VGX_REG_IRQ_ENABLE:
        *value = regs->irq_enable;
        break;
    case VGX_REG_RING_BASE_LO:
        *value = (uint32_t)regs->ring_base;
        break;
    case VGX_REG_RING_BASE_HI:
        *value = (uint32_t)(regs->ring_base >> 32);
        break;
    case VGX_REG_RING_ENTRIES:
        *value = regs->ring_entries;
        break;
    case VGX_REG_RING_HEAD:
        *value = regs->head;
        break;
    case VGX_REG_RING_TAIL:
        *value = regs->tail;
        break;
    case VGX_REG_SEQNO_LO:
        *value = (uint32_t)regs->seqno;
        break;
    case VGX_REG_SEQNO_HI:
        *value = (uint32_t)(regs->seqno >> 32);
        break;
    case VGX_REG_HALT_KIND:
        *value = regs->halt_kind;
        break;
    case VGX_REG_HALT_ADDRESS_LO:
        *value = (uint32_t)regs->halt_address;
        break;
    case VGX_REG_HALT_ADDRESS_HI:
        *value = (uint32_t)(regs->halt_address >> 32);
        break;
    case VGX_REG_YIELD:
        *value = 0;
        break;
    case VGX_REG_PROGRESS:
        *value = regs->progress;
        break;
    default:
        return false;
    }
    return true;
}

static VgxWriteResult place_ring(VgxRegs *regs, uint64_t offset, uint32_t value)
{
    if ((regs->control & VGX_CONTROL_ENABLE) || regs->active) {
        return VGX_WRITE_RING_IN_USE;
    }
    if (offset == VGX_REG_RING_BASE_LO) {
        regs->ring_base = regs->ring_base >> 32 << 32 | value;
    } else if (offset == VGX_REG_RING_BASE_HI) {
        regs->ring_base = (uint64_t)value << 32 | (uint32_t)regs->ring_base;
    } else {
        regs->ring_entries = value;
    }
    return VGX_WRITE_DONE;
}

static size_t yield_byte(uint32_t number)
{
    return number % VGX_RING_MAX_ENTRIES / 8;
}

static uint8_t yield_bit(uint32_t number)
{
    return 1U << number % 8;
}

static void ask_to_yield(VgxRegs *regs, uint32_t number)
{
    uint32_t ahead = number - regs->tail;

    if (ahead < VGX_RING_MAX_ENTRIES &&
        (ahead < regs->head - regs->tail || (!ahead && regs->active))) {
        regs->yields[yield_byte(number)] |= yield_bit(number);
    }
}

VgxWriteResult vgx_regs_write(VgxRegs *regs, uint64_t offset, uint32_t value)
{
    uint32_t newly_enabled;

    switch (offset) {
    case VGX_REG_CONTROL:
        if (value & ~(VGX_CONTROL_ENABLE | VGX_CONTROL_RESET)) {
            return VGX_WRITE_RESERVED_BITS;
        }
        if (value & VGX_CONTROL_RESET) {
            return VGX_WRITE_RESET;
        }
        regs->control = value;
        halt_if_unusable(regs);
        return VGX_WRITE_DONE;
    case VGX_REG_IRQ_STATUS:
        regs->irq_status &= ~value;
        return VGX_WRITE_DONE;
    case VGX_REG_IRQ_ENABLE:
        if (value & ~ALL_IRQS) {
            return VGX_WRITE_RESERVED_BITS;
        }
        newly_enabled = value & ~regs->irq_enable;
        regs->irq_enable = value;
        raise_irqs(regs, regs->irq_status & newly_enabled);
        return VGX_WRITE_DONE;
    case VGX_REG_RING_BASE_LO:
    case VGX_REG_RING_BASE_HI:
    case VGX_REG_RING_ENTRIES:
        return place_ring(regs, offset, value);
    case VGX_REG_RING_HEAD:
        regs->head = value;
        halt_if_unusable(regs);
        return VGX_WRITE_DONE;
    case VGX_REG_YIELD:
        ask_to_yield(regs, value);
        return VGX_WRITE_DONE;
    default:
        return VGX_WRITE_NOT_WRITABLE;
    }
}

uint64_t vgx_regs_entry(const VgxRegs *regs)
{
    uint64_t slot = regs->tail & (regs->ring_entries - 1);

    return regs->ring_base + slot * sizeof(struct vgx_ring_entry);
}

bool vgx_regs_must_yield(const VgxRegs *regs)
{
    return regs->yields[yield_byte(regs->tail)] & yield_bit(regs->tail);
}

void vgx_regs_retire(VgxRegs *regs, uint64_t seqno, uint32_t irqs)
{
    regs->yields[yield_byte(regs->tail)] &= ~yield_bit(regs->tail);
    regs->progress++;
    regs->tail++;
    regs->seqno = seqno;
    raise_irqs(regs, irqs);
    /* The guest may have moved the head back while the job ran. */
    halt_if_unusable(regs);
}

void vgx_regs_halt(VgxRegs *regs, enum vgx_fault_kind kind, uint64_t address)
{
    if (!regs->halt_kind) {
        regs->halt_kind = kind;
        regs->halt_address = address;
        raise_irqs(regs, VGX_IRQ_HALT);
    }
}

bool vgx_regs_take_message(VgxRegs *regs)
{
    bool due = regs->message_due;

    regs->message_due = false;
    return due && (regs->irq_status & regs->irq_enable);
}

const char *vgx_regs_check(const VgxRegs *regs)
{
    if (regs->control & ~VGX_CONTROL_ENABLE) {
        return "reserved bits in CONTROL";
    }
    if ((regs->irq_status | regs->irq_enable) & ~ALL_IRQS) {
        return "reserved bits in IRQ_STATUS or IRQ_ENABLE";
    }
    if (regs->active > 1 || regs->message_due > 1) {
        return "a flag that is neither 0 nor 1";
    }
    if (regs->halt_kind != VGX_FAULT_BUS && regs->halt_kind != VGX_FAULT_RING &&
        (regs->halt_kind || regs->halt_address)) {
        return "an unknown reason for a halt";
    }
    if (ring_is_running(regs) && !ring_is_usable(regs)) {
        return "a running ring with a bad base, size or head";
    }
    if (regs->active && !ring_is_well_placed(regs)) {
        return "a job without a ring";
    }
    return NULL;
}
