/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The PCI function: properties, configuration space, MMIO and MSI-X. */
#include "qemu/osdep.h"
#include "hw/pci/msix.h"
#include "hw/pci/pcie.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"
#include "qemu/log.h"
#include "qemu/module.h"

#include "trace.h"
#include "vgx.h"

#define VGX_PCI_REVISION 1
#define VGX_PM_CAP_OFFSET 0x60
#define VGX_EXPRESS_CAP_OFFSET 0x80

/* While the VM is stopped an interrupt stays due, and so it migrates. */
static void vgx_send_irq(void *opaque)
{
    VgxState *s = opaque;
    bool send;

    qemu_mutex_lock(&s->worker.lock);
    send = !s->vm_stopped && vgx_regs_take_message(&s->worker.regs);
    qemu_mutex_unlock(&s->worker.lock);
    if (send) {
        trace_vgx_irq();
        msix_notify(&s->parent_obj, 0);
    }
}

static bool vgx_mmio_check_access(VgxState *s, hwaddr offset, unsigned size)
{
    /* A vCPU finds the region first, and only then waits for the BQL. */
    if (!DEVICE(s)->realized) {
        return false;
    }
    if (size == 4 && QEMU_IS_ALIGNED(offset, 4)) {
        return true;
    }
    qemu_log_mask(LOG_GUEST_ERROR, "vgx: %u-byte access at 0x%" HWADDR_PRIx
                  " is not an aligned word\n", size, offset);
    return false;
}

static uint64_t vgx_mmio_read(void *opaque, hwaddr offset, unsigned size)
{
    VgxState *s = opaque;
    uint32_t value = 0;

    if (!vgx_mmio_check_access(s, offset, size)) {
        return 0;
    }
    if (!vgx_worker_read(&s->worker, &s->info, offset, &value)) {
        qemu_log_mask(LOG_GUEST_ERROR, "vgx: no register at 0x%" HWADDR_PRIx
                      "\n", offset);
    }
    trace_vgx_mmio_read(offset, value);
    return value;
}

static void vgx_mmio_write(void *opaque, hwaddr offset, uint64_t value,
                           unsigned size)
{
    static const char *const mistakes[] = {
        [VGX_WRITE_NOT_WRITABLE] = "no writable register is there",
        [VGX_WRITE_RESERVED_BITS] = "reserved bits are set",
        [VGX_WRITE_RING_IN_USE] = "the ring is in use",
    };
    VgxState *s = opaque;
    VgxWriteResult result;

    if (!vgx_mmio_check_access(s, offset, size)) {
        return;
    }
    trace_vgx_mmio_write(offset, value);
    result = vgx_worker_write(&s->worker, offset, value);
    if (result != VGX_WRITE_DONE && result != VGX_WRITE_RESET) {
        qemu_log_mask(LOG_GUEST_ERROR, "vgx: write to 0x%" HWADDR_PRIx
                      " ignored: %s\n", offset, mistakes[result]);
    }
}

/* Every access arrives as the guest made it, so that none becomes a word. */
static const MemoryRegionOps vgx_mmio_ops = {
    .read = vgx_mmio_read,
    .write = vgx_mmio_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 1, .max_access_size = 8, .unaligned = true },
    .impl = { .min_access_size = 1, .max_access_size = 8, .unaligned = true },
};

static uint64_t vgx_unplugged_read(void *opaque, hwaddr offset, unsigned size)
{
    return 0;
}

static void vgx_unplugged_write(void *opaque, hwaddr offset, uint64_t value,
                                unsigned size)
{
}

static const MemoryRegionOps vgx_unplugged_ops = {
    .read = vgx_unplugged_read,
    .write = vgx_unplugged_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
};

static void vgx_write_config(PCIDevice *pci, uint32_t address, uint32_t value,
                             int size)
{
    pci_default_write_config(pci, address, value, size);
    if (pci_is_express(pci)) {
        pcie_cap_flr_write_config(pci, address, value, size);
    }
}

static void vgx_reset(DeviceState *dev)
{
    VgxState *s = VGX(dev);

    trace_vgx_reset();
    vgx_worker_reset(&s->worker);
    vgx_display_reset(&s->display);
    /* Plugged in during a suspend, the device hears only this of the end. */
    if (runstate_is_running()) {
        vgx_vm_state_changed(s, true, RUN_STATE_RUNNING);
    }
}

static uint32_t vgx_host_cpus(void)
{
    cpu_set_t cpus;

    if (sched_getaffinity(0, sizeof(cpus), &cpus)) {
        return g_get_num_processors();
    }
    return CPU_COUNT(&cpus);
}

static bool vgx_settle_properties(VgxState *s, Error **errp)
{
    bool avx2 = s->avx2 != ON_OFF_AUTO_OFF && vgx_host_has_avx2();

    if (s->threads > VGX_MAX_THREADS) {
        error_setg(errp, "threads must be at most %d", VGX_MAX_THREADS);
        return false;
    }
    if (s->avx2 == ON_OFF_AUTO_ON && !avx2) {
        error_setg(errp, "avx2=on needs a host with AVX2");
        return false;
    }
    if (!s->threads) {
        s->threads = MIN(vgx_host_cpus(), VGX_MAX_THREADS);
    }
    s->info.features = VGX_ENGINE_FEATURES | VGX_FEATURE_YIELD;
    s->info.features |= s->display.enabled ? VGX_FEATURE_DISPLAY : 0;
    s->info.host = s->threads | (avx2 ? VGX_HOST_AVX2 : 0);
    return vgx_display_check_properties(&s->display, errp);
}

/* D3hot changes nothing, but PCI Express demands the capability. */
static void vgx_add_express_capabilities(PCIDevice *pci)
{
    const uint8_t pm = VGX_PM_CAP_OFFSET;

    pci_add_capability(pci, PCI_CAP_ID_PM, pm, PCI_PM_SIZEOF, &error_abort);
    pci_set_word(pci->config + pm + PCI_PM_PMC, PCI_PM_CAP_VER_1_2);
    pci_set_word(pci->config + pm + PCI_PM_CTRL, PCI_PM_CTRL_NO_SOFT_RESET);
    pci_set_word(pci->wmask + pm + PCI_PM_CTRL, PCI_PM_CTRL_STATE_MASK);

    pcie_endpoint_cap_init(pci, VGX_EXPRESS_CAP_OFFSET);
    pcie_cap_flr_init(pci);
}

static void vgx_realize(PCIDevice *pci, Error **errp)
{
    VgxState *s = VGX(pci);
    int vectors = VGX_MSIX_VECTORS + s->display.enabled;

    if (!vgx_settle_properties(s, errp) ||
        msix_init_exclusive_bar(pci, vectors, VGX_BAR_MSIX, errp)) {
        return;
    }
    if (!vgx_worker_start(&s->worker, DEVICE(s), &s->info, vgx_send_irq,
                          errp)) {
        msix_uninit_exclusive_bar(pci);
        return;
    }
    msix_vector_use(pci, 0);

    if (pci_bus_is_express(pci_get_bus(pci))) {
        vgx_add_express_capabilities(pci);
    } else {
        pci->cap_present &= ~QEMU_PCI_CAP_EXPRESS;
    }
    memory_region_init_io(&s->mmio, OBJECT(s), &vgx_mmio_ops, s, "vgx-regs",
                          VGX_REGS_SIZE);
    pci_register_bar(pci, VGX_BAR_REGS, PCI_BASE_ADDRESS_SPACE_MEMORY |
                     PCI_BASE_ADDRESS_MEM_TYPE_64, &s->mmio);

    vgx_bus_start(&s->bus, pci_get_address_space(pci));
    vgx_display_start(&s->display, pci, &s->bus);
    vgx_migration_start(s);
}

static void vgx_exit(PCIDevice *pci)
{
    VgxState *s = VGX(pci);

    vgx_migration_stop(s);
    vgx_display_stop(&s->display);
    vgx_worker_stop(&s->worker);
    vgx_bus_stop(&s->bus);

    if (pci_is_express(pci)) {
        pcie_cap_exit(pci);
    }
    msix_vector_unuse(pci, 0);
    msix_uninit_exclusive_bar(pci);
    /* That freed the tables, which an access may be on its way to as well. */
    pci->msix_table_mmio.ops = &vgx_unplugged_ops;
    pci->msix_pba_mmio.ops = &vgx_unplugged_ops;
}

static void vgx_instance_init(Object *obj)
{
    VgxState *s = VGX(obj);

    /* The PCI core leaves this to a device that fits both kinds of bus. */
    s->parent_obj.cap_present |= QEMU_PCI_CAP_EXPRESS;
    vgx_bus_init(&s->bus);
    vgx_worker_init(&s->worker, &s->bus);
}

static void vgx_instance_finalize(Object *obj)
{
    VgxState *s = VGX(obj);

    vgx_worker_destroy(&s->worker);
    vgx_bus_destroy(&s->bus);
}

static VGX_PROPERTIES_CONST Property vgx_properties[] = {
    DEFINE_PROP_UINT32("threads", VgxState, threads, 0),
    DEFINE_PROP_ON_OFF_AUTO("avx2", VgxState, avx2, ON_OFF_AUTO_AUTO),
    DEFINE_PROP_UINT32("pause-timeout", VgxState, worker.pause_timeout_ms,
                       2000),
    DEFINE_PROP_BOOL("display", VgxState, display.enabled, false),
    DEFINE_PROP_UINT32("xres", VgxState, display.xres, 1280),
    DEFINE_PROP_UINT32("yres", VgxState, display.yres, 800),
    VGX_PROPERTIES_END
};

static void vgx_class_init(ObjectClass *klass, void *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(klass);

    pc->realize = vgx_realize;
    pc->exit = vgx_exit;
    pc->config_write = vgx_write_config;
    pc->vendor_id = VGX_PCI_VENDOR_ID;
    pc->device_id = VGX_PCI_DEVICE_ID;
    pc->revision = VGX_PCI_REVISION;
    pc->class_id = PCI_CLASS_DISPLAY_3D;

    dc->desc = "Virtual geometry accelerator";
    dc->vmsd = &vmstate_vgx;
    set_bit(DEVICE_CATEGORY_DISPLAY, dc->categories);
    device_class_set_legacy_reset(dc, vgx_reset);
    device_class_set_props(dc, vgx_properties);
    object_class_property_set_description(klass, "threads",
        "Threads that run a job; 0 is one for each host CPU");
    object_class_property_set_description(klass, "avx2",
        "Use the AVX2 kernels (on/off/auto)");
    object_class_property_set_description(klass, "pause-timeout",
        "CPU time in ms after which a job that has not paused is aborted");
    object_class_property_set_description(klass, "display",
        "Have a display, with a console of its own (on/off)");
    object_class_property_set_description(klass, "xres",
        "The display's preferred width, until its window is resized");
    object_class_property_set_description(klass, "yres",
        "The display's preferred height, until its window is resized");
}

static const TypeInfo vgx_types[] = {
    {
        .name = TYPE_VGX,
        .parent = TYPE_PCI_DEVICE,
        .instance_size = sizeof(VgxState),
        .instance_init = vgx_instance_init,
        .instance_finalize = vgx_instance_finalize,
        .class_init = vgx_class_init,
        .interfaces = (InterfaceInfo[]) {
            { INTERFACE_PCIE_DEVICE },
            { INTERFACE_CONVENTIONAL_PCI_DEVICE },
            { }
        },
    },
};

DEFINE_TYPES(vgx_types)
