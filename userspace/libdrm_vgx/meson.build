# SPDX-License-Identifier: MIT
libdrm_dep = dependency('libdrm', version: '>= 2.4.109')
libdrm_vgx_inc = include_directories('.')
libdrm_vgx_map = meson.current_source_dir() / 'libdrm_vgx.map'

libdrm_vgx = shared_library('drm_vgx',
  'device.c', 'dump.c', 'fault.c', 'fork.c', 'ledger.c', 'loans.c', 'pool.c', 'pool_list.c',
  'stream.c',
  # No call inside the library goes through the PLT: each costs an emulated guest dearly.
  c_args: '-fno-semantic-interposition',
  link_args: ['-Wl,--version-script=' + libdrm_vgx_map, '-Wl,-Bsymbolic-functions'],
  link_depends: libdrm_vgx_map,
  include_directories: uapi_inc,
  dependencies: [libdrm_dep, threads_dep],
  version: '1.1.0',
  install: true)

libdrm_vgx_dep = declare_dependency(
  link_with: libdrm_vgx,
  include_directories: [libdrm_vgx_inc, uapi_inc],
  dependencies: libdrm_dep.partial_dependency(compile_args: true, includes: true))

install_headers('libdrm_vgx.h', '../../uapi/vgx_drm.h', '../../uapi/vgx_images.h',
  '../../uapi/vgx_isa.h', '../../uapi/vgx_packets.h', '../../uapi/vgx_programs.h',
  '../../uapi/vgx_regs.h', '../../uapi/vgx_state.h', subdir: 'vgx')

import('pkgconfig').generate(libdrm_vgx,
  name: 'libdrm_vgx',
  description: 'Devices, pools, command streams and fences of the vgx geometry accelerator',
  requires: 'libdrm',
  subdirs: 'vgx')
