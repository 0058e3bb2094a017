/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "qemu/osdep.h"
#include <zlib.h>

#include "qemu/log.h"
#include "qemu/rcu.h"

#include "compat.h"
#include "compose.h"
#include "console.h"
#include "trace.h"

static const uint8_t *vgx_console_read_page(void *opaque, uint64_t bus)
{
    VgxConsole *console = opaque;
    VgxExtent extent;

    if (!console->con) {
        return NULL;
    }
    extent = vgx_bus_translate(console->bus, bus, false);
    return extent.size ? extent.host : NULL;
}

static void vgx_console_paint(VgxConsole *console)
{
    VgxScanout *scanout = console->scanout;
    const VgxDamage damage = scanout->damage;
    pixman_image_t *image = qemu_console_surface(console->con)->image;
    bool faulted;

    pixman_image_ref(image);
    faulted = !vgx_compose(scanout, pixman_image_get_data(image),
                           vgx_console_read_page, console);
    pixman_image_unref(image);
    console->crc_is_fresh = false;
    if (!console->con) {
        return;
    }

    if (faulted) {
        qemu_log_mask(LOG_GUEST_ERROR, "vgx: a plane has fault %" PRIu32
                      " at 0x%" PRIx64 "\n", scanout->regs.fault_kind,
                      scanout->regs.fault_address);
        qemu_bh_schedule(console->irq_bh);
    }
    for (uint32_t i = 0; i < damage.count; i++) {
        VgxScreenRect rect = damage.rects[i];
        int width = rect.right - rect.left, height = rect.bottom - rect.top;

        trace_vgx_display_paint(rect.left, rect.top, width, height);
        dpy_gfx_update(console->con, rect.left, rect.top, width, height);
    }
}

static void vgx_console_update(void *opaque)
{
    VgxConsole *console = opaque;
    uint32_t size = console->scanout->regs.shown.size;

    /* RAM and the IOMMU may be only partly loaded. */
    if (runstate_check(RUN_STATE_INMIGRATE) ||
        runstate_check(RUN_STATE_RESTORE_VM)) {
        return;
    }
    if (size != console->surface_size) {
        console->surface_size = size;
        dpy_gfx_replace_surface(console->con, !size ? NULL :
            qemu_create_displaysurface(VGX_X(size), VGX_Y(size)));
    }
    if (console->redraw) {
        console->redraw = false;
        dpy_gfx_update_full(console->con);
    }
    if (console->scanout->damage.count) {
        RCU_READ_LOCK_GUARD();
        vgx_console_paint(console);
    }
}

static uint32_t vgx_surface_crc(DisplaySurface *surface)
{
    const uint32_t *pixel = surface_data(surface);
    int width = surface_width(surface);
    uint32_t *row = g_new(uint32_t, width);
    uint32_t crc = 0;

    for (int y = 0; y < surface_height(surface); y++) {
        for (int x = 0; x < width; x++) {
            row[x] = *pixel++ & 0xffffff;
        }
        crc = crc32(crc, (const uint8_t *)row, width * sizeof(*row));
    }
    g_free(row);
    return crc;
}

uint32_t vgx_console_crc(VgxConsole *console)
{
    vgx_console_update(console);
    if (console->con && !console->crc_is_fresh) {
        console->crc = vgx_surface_crc(qemu_console_surface(console->con));
        console->crc_is_fresh = true;
    }
    return console->crc;
}

static void vgx_console_invalidate(void *opaque)
{
    VgxConsole *console = opaque;

    console->redraw = true;
}

static void vgx_console_ui_info(void *opaque, uint32_t head, QemuUIInfo *info)
{
    VgxConsole *console = opaque;

    /* A window that is hidden or closed has no size. */
    if (info->width && info->height) {
        trace_vgx_display_resize(info->width, info->height);
        vgx_scanout_prefer(console->scanout, info->width, info->height);
        qemu_bh_schedule(console->irq_bh);
    }
}

static const GraphicHwOps vgx_console_ops = {
    .invalidate = vgx_console_invalidate,
    .gfx_update = vgx_console_update,
    .ui_info = vgx_console_ui_info,
};

void vgx_console_open(VgxConsole *console, DeviceState *dev)
{
    uint32_t size = console->scanout->regs.preferred_size;

    console->con = graphic_console_init(dev, 0, &vgx_console_ops, console);
    /* The window opens at this size, and may report it as the one to prefer. */
    dpy_gfx_replace_surface(console->con, qemu_create_placeholder_surface(
        VGX_X(size), VGX_Y(size), "Waiting for the guest's vgx driver."));
}

static void vgx_console_last_ui_info(void *con, uint32_t head, QemuUIInfo *info)
{
    graphic_console_close(con);
}

/*
 * QEMU reports a resize a second late, and would call a null pointer if the
 * console had been closed by then. So any such report is brought forward, and
 * only it lets go of the console.
 */
void vgx_console_close(VgxConsole *console)
{
    static const GraphicHwOps closing_ops = {
        .ui_info = vgx_console_last_ui_info,
    };
    QemuConsole *con = g_steal_pointer(&console->con);
    QemuUIInfo none = { 0 };
    bool ever_resized = memcmp(dpy_get_ui_info(con), &none, sizeof(none));

    graphic_console_close(con);
    if (ever_resized) {
        graphic_console_set_hwops(con, &closing_ops, con);
        dpy_set_ui_info(con, &none, false);
    }
}
