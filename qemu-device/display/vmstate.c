/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The display's saved state. The picture is read again from guest memory. */
#include "qemu/osdep.h"
#include "migration/vmstate.h"
#include "qemu/error-report.h"

#include "display.h"

static int vgx_display_pre_save(void *opaque)
{
    VgxDisplay *display = opaque;

    vgx_scanout_save(&display->scanout, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL),
                     &display->saved, &display->saved_phase);
    return 0;
}

static int vgx_display_post_load(void *opaque, int version_id)
{
    VgxDisplay *display = opaque;
    const char *problem;

    if (!display->enabled) {
        error_report("vgx: the saved state needs display=on");
        return -EINVAL;
    }
    problem = vgx_scanout_load(&display->scanout,
                               qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL),
                               &display->saved, display->saved_phase);
    if (problem) {
        error_report("vgx: the saved display has %s", problem);
        return -EINVAL;
    }
    timer_del(display->vblank_timer);
    vgx_display_follow(display);
    return 0;
}

static const VMStateDescription vmstate_vgx_plane = {
    .name = "vgx/plane",
    .fields = (VMStateField[]) {
        VMSTATE_UINT32(format, VgxPlane),
        VMSTATE_UINT32(position, VgxPlane),
        VMSTATE_UINT32(size, VgxPlane),
        VMSTATE_UINT32(pitch, VgxPlane),
        VMSTATE_UINT64(root, VgxPlane),
        VMSTATE_UINT64(address, VgxPlane),
        VMSTATE_END_OF_LIST()
    },
};

/* Further planes would go in a subsection. */
QEMU_BUILD_BUG_ON(VGX_PLANE_COUNT != 2);

static const VMStateDescription vmstate_vgx_screen = {
    .name = "vgx/screen",
    .fields = (VMStateField[]) {
        VMSTATE_UINT32(size, VgxScreen),
        VMSTATE_UINT32(period, VgxScreen),
        VMSTATE_STRUCT_ARRAY(planes, VgxScreen, VGX_PLANE_COUNT, 0,
                             vmstate_vgx_plane, VgxPlane),
        VMSTATE_END_OF_LIST()
    },
};

const VMStateDescription vmstate_vgx_display = {
    .name = "vgx/scanout",
    .pre_save = vgx_display_pre_save,
    .post_load = vgx_display_post_load,
    .fields = (VMStateField[]) {
        VMSTATE_UINT32(saved.control, VgxDisplay),
        VMSTATE_UINT32(saved.irq_status, VgxDisplay),
        VMSTATE_UINT32(saved.irq_enable, VgxDisplay),
        VMSTATE_UINT32(saved.error, VgxDisplay),
        VMSTATE_UINT32(saved.frame, VgxDisplay),
        VMSTATE_UINT32(saved_phase, VgxDisplay),
        VMSTATE_UINT32(saved.preferred_size, VgxDisplay),
        VMSTATE_UINT32(saved.crc, VgxDisplay),
        VMSTATE_UINT32(saved.crc_frame, VgxDisplay),
        VMSTATE_UINT32(saved.fault_kind, VgxDisplay),
        VMSTATE_UINT64(saved.fault_address, VgxDisplay),
        VMSTATE_UINT32(saved.damage_position, VgxDisplay),
        VMSTATE_STRUCT(saved.staged, VgxDisplay, 0, vmstate_vgx_screen,
                       VgxScreen),
        VMSTATE_STRUCT(saved.shown, VgxDisplay, 0, vmstate_vgx_screen,
                       VgxScreen),
        VMSTATE_UINT8(saved.message_due, VgxDisplay),
        VMSTATE_END_OF_LIST()
    },
};
