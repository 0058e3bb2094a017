/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The differences between QEMU 7.2 and 10.0 that the device sees. */
#ifndef VGX_COMPAT_H
#define VGX_COMPAT_H

#include "hw/qdev-core.h"

#if QEMU_VERSION_MAJOR >= 10

#include "hw/pci/pci_device.h"
#include "system/hostmem.h"
#include "system/runstate.h"

#define VGX_PROPERTIES_CONST const
#define VGX_PROPERTIES_END

#else

#include "hw/pci/pci.h"
#include "sysemu/hostmem.h"
#include "sysemu/runstate.h"

#define VGX_PROPERTIES_CONST
#define VGX_PROPERTIES_END DEFINE_PROP_END_OF_LIST()

#define bql_locked qemu_mutex_iothread_locked
#define device_class_set_legacy_reset(dc, fn) ((dc)->reset = (fn))

#endif

#endif
