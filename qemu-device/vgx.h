/* SPDX-License-Identifier: GPL-2.0-or-later */
/* vgx, a virtual geometry accelerator. device.rst describes its layers. */
#ifndef VGX_H
#define VGX_H

#include "qapi/qapi-types-common.h"
#include "qemu/main-loop.h"
#include "qom/object.h"

#include "compat.h"
#include "display/display.h"
#include "worker.h"

#define TYPE_VGX "vgx"
OBJECT_DECLARE_SIMPLE_TYPE(VgxState, VGX)

/* What migrates. A stream is loaded here and checked before it takes effect. */
typedef struct VgxSavedState {
    uint32_t version;
    uint32_t features;
    VgxRegs regs;
    VgxWork work;
} VgxSavedState;

/*
 * A translation or an interrupt can unplug the device under its own code, and
 * a vCPU's access can arrive after an unplug. So what that code uses lasts
 * until the object is finalized.
 */
struct VgxState {
    PCIDevice parent_obj;

    uint32_t threads;
    OnOffAuto avx2;

    VgxInfo info;
    MemoryRegion mmio;
    VgxBus bus;
    VgxWorker worker;
    VgxDisplay display;

    VMChangeStateEntry *vm_state_entry;
    bool vm_stopped;            /* the worker is parked for that reason */
    MemoryListener dirty_listener;
    VgxSavedState saved;
};

/* migration.c */
extern const VMStateDescription vmstate_vgx;
void vgx_migration_start(VgxState *s);
void vgx_migration_stop(VgxState *s);
void vgx_vm_state_changed(void *opaque, bool running, RunState state);

#endif
