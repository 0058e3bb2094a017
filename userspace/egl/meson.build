# SPDX-License-Identifier: MIT
shared_library('EGL_vgx', 'config.c', 'connection.c', 'context.c', 'device.c', 'display.c',
  'surface.c', 'vendor.c',
  dependencies: [wsi_dep, libdrm_dep],
  gnu_symbol_visibility: 'hidden',
  link_args: '-Wl,--version-script=' + vendor_map,
  link_depends: vendor_map,
  version: '0.0.0',
  install: true)

# glvnd tries the vendors in the order of these names, and Mesa's is 50_mesa.json.
import('fs').copyfile('40_vgx.json', install: true,
  install_dir: get_option('datadir') / 'glvnd/egl_vendor.d')
