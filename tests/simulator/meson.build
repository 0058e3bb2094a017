# SPDX-License-Identifier: GPL-2.0-or-later
shared_module('vgx-simulator', 'ioctl.c', 'space.c',
  dependencies: [rig_dep['plain'], libdrm_dep.partial_dependency(compile_args: true)],
  gnu_symbol_visibility: 'hidden',
  link_args: '-Wl,--exclude-libs=ALL',
  build_by_default: false)
