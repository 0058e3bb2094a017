/* SPDX-License-Identifier: GPL-2.0-or-later */
#include <stddef.h>

#include "scanout.h"

#define ALL_IRQS \
    (VGX_DISPLAY_IRQ_VBLANK | VGX_DISPLAY_IRQ_RESIZE | VGX_DISPLAY_IRQ_FAULT)
#define LARGEST_SCREEN VGX_XY(VGX_DISPLAY_MAX_SIZE, VGX_DISPLAY_MAX_SIZE)

static const char not_writable[] = "no writable register is there";
static const char reserved_bits[] = "reserved bits are set";
static const char *const commit_errors[] = {
    [VGX_COMMIT_OK] = NULL,
    [VGX_COMMIT_BAD_SIZE] = "a screen size that is out of range",
    [VGX_COMMIT_BAD_PERIOD] = "a period that is out of range",
    [VGX_COMMIT_BAD_FORMAT] = "a plane with an unknown format",
    [VGX_COMMIT_BAD_PLACE] = "a plane with a bad position or size",
    [VGX_COMMIT_BAD_PITCH] = "a plane with a bad pitch",
    [VGX_COMMIT_BAD_ADDRESS] = "a plane with a bad root or address",
};

static void raise_irqs(VgxScanoutRegs *regs, uint32_t irqs)
{
    regs->irq_status |= irqs;
    if (irqs & regs->irq_enable) {
        regs->message_due = true;
    }
}

static uint32_t frame_at(const VgxScanout *scanout, int64_t now)
{
    uint32_t period = scanout->regs.shown.period;

    return scanout->regs.frame + (period ? (now - scanout->epoch) / period : 0);
}

static uint32_t phase_at(const VgxScanout *scanout, int64_t now)
{
    uint32_t period = scanout->regs.shown.period;

    return period ? (now - scanout->epoch) % period : 0;
}

static bool size_is_within(uint32_t size, uint32_t least, uint32_t most)
{
    return VGX_X(size) >= least && VGX_X(size) <= most &&
           VGX_Y(size) >= least && VGX_Y(size) <= most;
}

static enum vgx_commit_error check_plane(const VgxScreen *screen,
                                         unsigned index)
{
    const VgxPlane *plane = &screen->planes[index];
    VgxScreenRect rect = vgx_screen_rect(plane->position, plane->size);
    uint32_t row = VGX_X(plane->size) * sizeof(uint32_t);
    uint64_t span;

    if (plane->format == VGX_PLANE_OFF) {
        return VGX_COMMIT_OK;
    }
    if (plane->format > VGX_PLANE_ARGB8888) {
        return VGX_COMMIT_BAD_FORMAT;
    }
    if (!size_is_within(plane->size, 1, index == VGX_PLANE_CURSOR ?
                        VGX_DISPLAY_MAX_CURSOR_SIZE : VGX_DISPLAY_MAX_SIZE) ||
        rect.right > VGX_X(screen->size) || rect.bottom > VGX_Y(screen->size)) {
        return VGX_COMMIT_BAD_PLACE;
    }
    if (plane->pitch % sizeof(uint32_t) || plane->pitch < row) {
        return VGX_COMMIT_BAD_PITCH;
    }
    span = (uint64_t)plane->pitch * (VGX_Y(plane->size) - 1) + row;
    if (plane->root % VGX_PAGE_SIZE || plane->address % sizeof(uint32_t) ||
        plane->address >> VGX_ADDRESS_BITS ||
        plane->address + span > 1ULL << VGX_ADDRESS_BITS) {
        return VGX_COMMIT_BAD_ADDRESS;
    }
    return VGX_COMMIT_OK;
}

static enum vgx_commit_error check_screen(const VgxScreen *screen)
{
    enum vgx_commit_error error = VGX_COMMIT_OK;

    if (!screen->size) {
        return VGX_COMMIT_OK;
    }
    if (!size_is_within(screen->size, 1, VGX_DISPLAY_MAX_SIZE)) {
        return VGX_COMMIT_BAD_SIZE;
    }
    if (screen->period < VGX_DISPLAY_MIN_PERIOD ||
        screen->period > VGX_DISPLAY_MAX_PERIOD) {
        return VGX_COMMIT_BAD_PERIOD;
    }
    for (unsigned i = 0; i < VGX_PLANE_COUNT && !error; i++) {
        error = check_plane(screen, i);
    }
    return error;
}

static void damage_screen(VgxScanout *scanout, VgxScreenRect rect)
{
    VgxScreenRect screen = vgx_screen_rect(0, scanout->regs.shown.size);

    if (vgx_screen_rect_clip(&rect, screen)) {
        vgx_damage_add(&scanout->damage, rect);
    }
}

static void damage_plane(VgxScanout *scanout, const VgxPlane *plane)
{
    if (plane->format != VGX_PLANE_OFF) {
        damage_screen(scanout, vgx_screen_rect(plane->position, plane->size));
    }
}

static void show(VgxScanout *scanout, const VgxScreen *screen)
{
    VgxScreen old = scanout->regs.shown;

    scanout->regs.shown = screen->size ? *screen : (VgxScreen) { 0 };
    if (screen->size != old.size) {
        scanout->damage.count = 0;
        damage_screen(scanout, vgx_screen_rect(0, screen->size));
    }
    for (unsigned i = 0; i < VGX_PLANE_COUNT; i++) {
        const VgxPlane *was = &old.planes[i], *is = &screen->planes[i];

        if (is->format != was->format || is->position != was->position ||
            is->size != was->size) {
            damage_plane(scanout, was);
            damage_plane(scanout, is);
        }
    }
}

static const char *commit(VgxScanout *scanout, int64_t now)
{
    VgxScanoutRegs *regs = &scanout->regs;
    uint32_t frame = frame_at(scanout, now), period = regs->shown.period;

    regs->error = check_screen(&regs->staged);
    if (regs->error) {
        return commit_errors[regs->error];
    }

    show(scanout, &regs->staged);
    for (uint32_t i = 0; i < scanout->staged_damage.count; i++) {
        damage_screen(scanout, scanout->staged_damage.rects[i]);
    }
    scanout->staged_damage.count = 0;

    if (regs->shown.period != period) {
        regs->frame = frame;
        scanout->epoch = now;
    }
    return NULL;
}

/* The plane that has a register at @offset, or VGX_PLANE_COUNT. */
static unsigned plane_at(uint64_t offset)
{
    uint64_t index = (offset - VGX_DISPLAY_PLANE(0)) / VGX_PLANE_REGS_SIZE;

    return index < VGX_PLANE_COUNT ? index : VGX_PLANE_COUNT;
}

static bool read_plane(const VgxPlane *plane, uint64_t offset, uint32_t *value)
{
    switch (offset) {
    case VGX_PLANE_FORMAT:
        *value = plane->format;
        break;
    case VGX_PLANE_POSITION:
        *value = plane->position;
        break;
    case VGX_PLANE_SIZE:
        *value = plane->size;
        break;
    case VGX_PLANE_PITCH:
        *value = plane->pitch;
        break;
    case VGX_PLANE_ROOT_LO:
        *value = (uint32_t)plane->root;
        break;
    case VGX_PLANE_ROOT_HI:
        *value = (uint32_t)(plane->root >> 32);
        break;
    case VGX_PLANE_ADDRESS_LO:
        *value = (uint32_t)plane->address;
        break;
    case VGX_PLANE_ADDRESS_HI:
        *value = (uint32_t)(plane->address >> 32);
        break;
    default:
        return false;
    }
    return true;
}

bool vgx_scanout_read(const VgxScanout *scanout, int64_t now, uint64_t offset,
                      uint32_t *value)
{
    const VgxScanoutRegs *regs = &scanout->regs;
    unsigned plane = plane_at(offset);

    switch (offset) {
    case VGX_DISPLAY_CONTROL:
        *value = regs->control;
        break;
    case VGX_DISPLAY_IRQ_STATUS:
        *value = regs->irq_status;
        break;
    case VGX_DISPLAY_IRQ_ENABLE:
        *value = regs->irq_enable;
        break;
    case VGX_DISPLAY_ERROR:
        *value = regs->error;
        break;
    case VGX_DISPLAY_FRAME:
        *value = frame_at(scanout, now);
        break;
    case VGX_DISPLAY_PHASE:
        *value = phase_at(scanout, now);
        break;
    case VGX_DISPLAY_PREFERRED_SIZE:
        *value = regs->preferred_size;
        break;
    case VGX_DISPLAY_CRC:
        *value = regs->crc;
        break;
    case VGX_DISPLAY_CRC_FRAME:
        *value = regs->crc_frame;
        break;
    case VGX_DISPLAY_FAULT_KIND:
        *value = regs->fault_kind;
        break;
    case VGX_DISPLAY_FAULT_ADDRESS_LO:
        *value = (uint32_t)regs->fault_address;
        break;
    case VGX_DISPLAY_FAULT_ADDRESS_HI:
        *value = (uint32_t)(regs->fault_address >> 32);
        break;
    case VGX_DISPLAY_SIZE:
        *value = regs->staged.size;
        break;
    case VGX_DISPLAY_PERIOD:
        *value = regs->staged.period;
        break;
    case VGX_DISPLAY_DAMAGE_POSITION:
        *value = regs->damage_position;
        break;
    default:
        return plane < VGX_PLANE_COUNT &&
               read_plane(&regs->staged.planes[plane],
                          offset - VGX_DISPLAY_PLANE(plane), value);
    }
    return true;
}

static void set_half(uint64_t *wide, bool high, uint32_t value)
{
    *wide = high ? (uint64_t)value << 32 | (uint32_t)*wide :
                   *wide >> 32 << 32 | value;
}

static const char *write_plane(VgxPlane *plane, uint64_t offset, uint32_t value)
{
    switch (offset) {
    case VGX_PLANE_FORMAT:
        plane->format = value;
        break;
    case VGX_PLANE_POSITION:
        plane->position = value;
        break;
    case VGX_PLANE_SIZE:
        plane->size = value;
        break;
    case VGX_PLANE_PITCH:
        plane->pitch = value;
        break;
    case VGX_PLANE_ROOT_LO:
    case VGX_PLANE_ROOT_HI:
        set_half(&plane->root, offset == VGX_PLANE_ROOT_HI, value);
        break;
    case VGX_PLANE_ADDRESS_LO:
    case VGX_PLANE_ADDRESS_HI:
        set_half(&plane->address, offset == VGX_PLANE_ADDRESS_HI, value);
        break;
    default:
        return not_writable;
    }
    return NULL;
}

const char *vgx_scanout_write(VgxScanout *scanout, int64_t now,
                              uint64_t offset, uint32_t value)
{
    VgxScanoutRegs *regs = &scanout->regs;
    unsigned plane = plane_at(offset);
    uint32_t newly_enabled;

    switch (offset) {
    case VGX_DISPLAY_CONTROL:
        if (value & ~(VGX_DISPLAY_CONTROL_CRC | VGX_DISPLAY_CONTROL_RESET)) {
            return reserved_bits;
        }
        regs->control = value;
        if (value & VGX_DISPLAY_CONTROL_RESET) {
            vgx_scanout_reset(scanout);
        }
        break;
    case VGX_DISPLAY_COMMIT:
        if (value & ~VGX_COMMIT_NOW) {
            return reserved_bits;
        }
        return value ? commit(scanout, now) : NULL;
    case VGX_DISPLAY_IRQ_STATUS:
        regs->irq_status &= ~value;
        break;
    case VGX_DISPLAY_IRQ_ENABLE:
        if (value & ~ALL_IRQS) {
            return reserved_bits;
        }
        newly_enabled = value & ~regs->irq_enable;
        regs->irq_enable = value;
        raise_irqs(regs, regs->irq_status & newly_enabled);
        break;
    case VGX_DISPLAY_SIZE:
        regs->staged.size = value;
        break;
    case VGX_DISPLAY_PERIOD:
        regs->staged.period = value;
        break;
    case VGX_DISPLAY_DAMAGE_POSITION:
        regs->damage_position = value;
        break;
    case VGX_DISPLAY_DAMAGE_SIZE:
        vgx_damage_add(&scanout->staged_damage,
                       vgx_screen_rect(regs->damage_position, value));
        break;
    default:
        if (plane == VGX_PLANE_COUNT) {
            return not_writable;
        }
        return write_plane(&regs->staged.planes[plane],
                           offset - VGX_DISPLAY_PLANE(plane), value);
    }
    return NULL;
}

void vgx_scanout_reset(VgxScanout *scanout)
{
    uint32_t preferred_size = scanout->regs.preferred_size;

    *scanout = (VgxScanout) { .regs.preferred_size = preferred_size };
}

int64_t vgx_scanout_next_vblank(const VgxScanout *scanout, int64_t now)
{
    const VgxScanoutRegs *regs = &scanout->regs;
    bool wanted = (regs->irq_enable & VGX_DISPLAY_IRQ_VBLANK) ||
                  (regs->control & VGX_DISPLAY_CONTROL_CRC);

    if (!wanted || !regs->shown.size) {
        return VGX_SCANOUT_NEVER;
    }
    return now - phase_at(scanout, now) + regs->shown.period;
}

void vgx_scanout_vblank(VgxScanout *scanout, int64_t now, uint32_t crc)
{
    VgxScanoutRegs *regs = &scanout->regs;

    if (regs->control & VGX_DISPLAY_CONTROL_CRC) {
        regs->crc = crc;
        regs->crc_frame = frame_at(scanout, now);
    }
    raise_irqs(regs, regs->irq_enable & VGX_DISPLAY_IRQ_VBLANK);
}

void vgx_scanout_fault(VgxScanout *scanout, enum vgx_fault_kind kind,
                       uint64_t address)
{
    scanout->regs.fault_kind = kind;
    scanout->regs.fault_address = address;
    raise_irqs(&scanout->regs, VGX_DISPLAY_IRQ_FAULT);
}

static uint32_t nearest_preferred(uint32_t length)
{
    if (length < VGX_DISPLAY_MIN_PREFERRED_SIZE) {
        return VGX_DISPLAY_MIN_PREFERRED_SIZE;
    }
    return length < VGX_DISPLAY_MAX_SIZE ? length : VGX_DISPLAY_MAX_SIZE;
}

void vgx_scanout_prefer(VgxScanout *scanout, uint32_t width, uint32_t height)
{
    uint32_t size = VGX_XY(nearest_preferred(width), nearest_preferred(height));

    if (size != scanout->regs.preferred_size) {
        scanout->regs.preferred_size = size;
        raise_irqs(&scanout->regs, VGX_DISPLAY_IRQ_RESIZE);
    }
}

bool vgx_scanout_take_message(VgxScanout *scanout)
{
    VgxScanoutRegs *regs = &scanout->regs;
    bool due = regs->message_due;

    regs->message_due = false;
    return due && (regs->irq_status & regs->irq_enable);
}

void vgx_scanout_save(const VgxScanout *scanout, int64_t now,
                      VgxScanoutRegs *regs, uint32_t *phase)
{
    *regs = scanout->regs;
    regs->frame = frame_at(scanout, now);
    *phase = phase_at(scanout, now);
}

static const char *check_saved(const VgxScanoutRegs *regs, uint32_t phase)
{
    if ((regs->control & ~VGX_DISPLAY_CONTROL_CRC) ||
        ((regs->irq_status | regs->irq_enable) & ~ALL_IRQS) ||
        regs->message_due > 1) {
        return "reserved bits in a register";
    }
    if (regs->error > VGX_COMMIT_BAD_ADDRESS ||
        regs->fault_kind > VGX_FAULT_PAGE_TABLE) {
        return "an unknown error or fault";
    }
    if (!size_is_within(regs->preferred_size, VGX_DISPLAY_MIN_PREFERRED_SIZE,
                        VGX_DISPLAY_MAX_SIZE)) {
        return "a preferred size that is out of range";
    }
    if (phase && (!regs->shown.size || phase >= regs->shown.period)) {
        return "a phase that is longer than a frame";
    }
    return commit_errors[check_screen(&regs->shown)];
}

/* No damage is saved: all is read now, and once more at the next commit. */
const char *vgx_scanout_load(VgxScanout *scanout, int64_t now,
                             const VgxScanoutRegs *regs, uint32_t phase)
{
    const char *problem = check_saved(regs, phase);

    if (problem) {
        return problem;
    }
    *scanout = (VgxScanout) { .regs = *regs, .epoch = now - phase };
    scanout->regs.shown = (VgxScreen) { 0 };
    show(scanout, &regs->shown);
    vgx_damage_add(&scanout->staged_damage, vgx_screen_rect(0, LARGEST_SCREEN));
    return NULL;
}
