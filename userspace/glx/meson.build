# SPDX-License-Identifier: MIT
shared_library('GLX_vgx',
  'config.c', 'context.c', 'display.c', 'drawable.c', 'font.c', 'swap.c', 'vendor.c',
  include_directories: public_inc,
  dependencies: wsi_dep,
  gnu_symbol_visibility: 'hidden',
  version: '0.0.0',
  install: true)

install_data('vgx.sh', install_dir: get_option('sysconfdir') / 'profile.d')
