# SPDX-License-Identifier: GPL-2.0-or-later
#
# Read by QEMU's build, as hw/display/vgx/meson.build.  The device is made of
# libraries because a source set cannot carry flags or include paths of its own.

subdir('engine')

vgx_common = {
  'include_directories': include_directories('.', 'engine'),
  'implicit_include_directories': false,
  'build_by_default': false,
}

vgx_libs = [
  static_library('vgx',
                 files('bus.c', 'dma.c', 'iotlb.c', 'job-memory.c',
                       'migration.c', 'pci.c', 'ram-map.c', 'regs.c',
                       'relay.c', 'ring.c', 'save-area.c', 'worker.c') + genh,
                 dependencies: [glib, pixman], kwargs: vgx_common),
  static_library('vgx-display',
                 files('display/compose.c', 'display/console.c',
                       'display/damage.c', 'display/display.c',
                       'display/scanout.c', 'display/vmstate.c') + genh,
                 dependencies: [glib, pixman, zlib], kwargs: vgx_common),
  static_library('vgx-engine', vgx_engine_sources + vgx_engine_kernels,
                 c_args: vgx_engine_args, kwargs: vgx_common),
]
if host_machine.cpu_family() == 'x86_64'
  vgx_libs += static_library('vgx-engine-avx2', vgx_engine_kernels,
                             c_args: vgx_engine_args + vgx_engine_avx2_args,
                             kwargs: vgx_common)
endif

vgx_ss = get_variable(is_variable('system_ss') ? 'system_ss' : 'softmmu_ss')
vgx_ss.add(when: 'CONFIG_VGX', if_true: declare_dependency(link_whole: vgx_libs))
