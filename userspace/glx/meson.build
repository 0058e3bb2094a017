# SPDX-License-Identifier: MIT
shared_library('GLX_vgx',
  'config.c', 'context.c', 'display.c', 'drawable.c', 'font.c', 'swap.c', 'sweep.c', 'vendor.c',
  include_directories: public_inc,
  dependencies: wsi_dep,
  gnu_symbol_visibility: 'hidden',
  link_args: '-Wl,--version-script=' + vendor_map,
  link_depends: vendor_map,
  version: '0.0.0',
  install: true)
