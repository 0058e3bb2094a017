/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "qemu/osdep.h"
#include "hw/display/edid.h"
#include "hw/pci/msix.h"
#include "qapi/error.h"
#include "qemu/log.h"
#include "qemu/rcu.h"

#include "display.h"
#include "trace.h"

#define VGX_EDID_MILLIHERTZ 60000

/* The display stands still while the VM does. */
static int64_t vgx_display_now(void)
{
    return qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

/* While the VM is stopped an interrupt stays due, and so it migrates. */
static void vgx_display_send_irq(void *opaque)
{
    VgxDisplay *display = opaque;

    /* The message can go anywhere, and may unplug the device. */
    if (runstate_is_running() && vgx_scanout_take_message(&display->scanout)) {
        trace_vgx_display_irq(display->scanout.regs.irq_status);
        msix_notify(display->pci, VGX_DISPLAY_MSIX_VECTOR);
    }
}

void vgx_display_follow(VgxDisplay *display)
{
    int64_t next = vgx_scanout_next_vblank(&display->scanout,
                                           vgx_display_now());

    if (next == VGX_SCANOUT_NEVER) {
        timer_del(display->vblank_timer);
    } else {
        /* A vertical blank that is overdue must not be put off. */
        timer_mod_anticipate(display->vblank_timer, next);
    }
    if (display->scanout.regs.message_due) {
        qemu_bh_schedule(display->irq_bh);
    }
}

static void vgx_display_vblank(void *opaque)
{
    VgxDisplay *display = opaque;
    int64_t now = vgx_display_now();
    uint32_t crc = 0;

    RCU_READ_LOCK_GUARD();
    if (display->scanout.regs.control & VGX_DISPLAY_CONTROL_CRC) {
        crc = vgx_console_crc(&display->console);
    }
    if (display->console.con) {
        trace_vgx_display_vblank();
        vgx_scanout_vblank(&display->scanout, now, crc);
        /*
         * Under -icount, an idle guest's clock would jump on while a bottom
         * half waits, or as soon as the timer is set again.
         */
        vgx_display_send_irq(display);
    }
    if (display->console.con) {
        vgx_display_follow(display);
    }
}

static void vgx_display_vm_state_changed(void *opaque, bool running,
                                         RunState state)
{
    if (running) {
        vgx_display_follow(opaque);
    }
}

static uint32_t vgx_display_read_edid(VgxDisplay *display, hwaddr offset)
{
    uint32_t size = display->scanout.regs.preferred_size;
    qemu_edid_info info = {
        .name = "vgx",
        .prefx = VGX_X(size),
        .prefy = VGX_Y(size),
        .maxx = VGX_DISPLAY_MAX_SIZE,
        .maxy = VGX_DISPLAY_MAX_SIZE,
        .refresh_rate = VGX_EDID_MILLIHERTZ,
    };

    if (display->edid_size != size) {
        display->edid_size = size;
        memset(display->edid, 0, sizeof(display->edid));
        qemu_edid_generate(display->edid, sizeof(display->edid), &info);
    }
    return ldl_le_p(display->edid + offset);
}

static bool vgx_display_check_access(VgxDisplay *display, hwaddr offset,
                                     unsigned size)
{
    /* A vCPU may have waited for the BQL while the device was unplugged. */
    if (!display->console.con) {
        return false;
    }
    if (size == 4 && QEMU_IS_ALIGNED(offset, 4)) {
        return true;
    }
    qemu_log_mask(LOG_GUEST_ERROR, "vgx: %u-byte access to the display at 0x%"
                  HWADDR_PRIx " is not an aligned word\n", size, offset);
    return false;
}

static uint64_t vgx_display_read(void *opaque, hwaddr offset, unsigned size)
{
    VgxDisplay *display = opaque;
    uint32_t value = 0;

    if (!vgx_display_check_access(display, offset, size)) {
        return 0;
    }
    if (offset - VGX_DISPLAY_EDID < VGX_DISPLAY_EDID_SIZE) {
        value = vgx_display_read_edid(display, offset - VGX_DISPLAY_EDID);
    } else if (!vgx_scanout_read(&display->scanout, vgx_display_now(), offset,
                                 &value)) {
        qemu_log_mask(LOG_GUEST_ERROR, "vgx: no display register at 0x%"
                      HWADDR_PRIx "\n", offset);
    }
    trace_vgx_display_read(offset, value);
    return value;
}

static void vgx_display_write(void *opaque, hwaddr offset, uint64_t value,
                              unsigned size)
{
    VgxDisplay *display = opaque;
    uint32_t period = display->scanout.regs.shown.period;
    const char *mistake;

    if (!vgx_display_check_access(display, offset, size)) {
        return;
    }
    trace_vgx_display_write(offset, value);
    mistake = vgx_scanout_write(&display->scanout, vgx_display_now(), offset,
                                value);
    if (mistake) {
        qemu_log_mask(LOG_GUEST_ERROR, "vgx: write to the display at 0x%"
                      HWADDR_PRIx " ignored: %s\n", offset, mistake);
    }
    if (display->scanout.regs.shown.period != period) {
        timer_del(display->vblank_timer);
    }
    vgx_display_follow(display);
}

/* Every access arrives as the guest made it, so that none becomes a word. */
static const MemoryRegionOps vgx_display_ops = {
    .read = vgx_display_read,
    .write = vgx_display_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 1, .max_access_size = 8, .unaligned = true },
    .impl = { .min_access_size = 1, .max_access_size = 8, .unaligned = true },
};

bool vgx_display_check_properties(const VgxDisplay *display, Error **errp)
{
    if (display->enabled &&
        (MIN(display->xres, display->yres) < VGX_DISPLAY_MIN_PREFERRED_SIZE ||
         MAX(display->xres, display->yres) > VGX_DISPLAY_MAX_SIZE)) {
        error_setg(errp, "xres and yres must be from %d to %d",
                   VGX_DISPLAY_MIN_PREFERRED_SIZE, VGX_DISPLAY_MAX_SIZE);
        return false;
    }
    return true;
}

void vgx_display_start(VgxDisplay *display, PCIDevice *pci, VgxBus *bus)
{
    DeviceState *dev = DEVICE(pci);

    if (!display->enabled) {
        return;
    }
    display->pci = pci;
    display->scanout.regs.preferred_size = VGX_XY(display->xres, display->yres);
    display->vblank_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, vgx_display_vblank,
                                         display);
    display->irq_bh = qemu_bh_new_guarded(vgx_display_send_irq, display,
                                          &dev->mem_reentrancy_guard);
    display->vm_state_entry = qdev_add_vm_change_state_handler(
        dev, vgx_display_vm_state_changed, display);

    pci_config_set_class(pci->config, PCI_CLASS_DISPLAY_OTHER);
    msix_vector_use(pci, VGX_DISPLAY_MSIX_VECTOR);
    memory_region_init_io(&display->mmio, OBJECT(pci), &vgx_display_ops,
                          display, "vgx-display", VGX_DISPLAY_REGS_SIZE);
    pci_register_bar(pci, VGX_BAR_DISPLAY, PCI_BASE_ADDRESS_SPACE_MEMORY |
                     PCI_BASE_ADDRESS_MEM_TYPE_64, &display->mmio);

    display->console = (VgxConsole) {
        .scanout = &display->scanout,
        .bus = bus,
        .irq_bh = display->irq_bh,
    };
    vgx_console_open(&display->console, dev);
}

void vgx_display_stop(VgxDisplay *display)
{
    if (!display->console.con) {
        return;
    }
    vgx_console_close(&display->console);
    msix_vector_unuse(display->pci, VGX_DISPLAY_MSIX_VECTOR);
    qemu_del_vm_change_state_handler(display->vm_state_entry);
    qemu_bh_delete(display->irq_bh);
    timer_free(display->vblank_timer);
}

void vgx_display_reset(VgxDisplay *display)
{
    if (display->console.con) {
        vgx_scanout_reset(&display->scanout);
        vgx_display_follow(display);
    }
}
