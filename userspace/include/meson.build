# SPDX-License-Identifier: MIT
# Programs reach vgx through glvnd, so they link its libraries and none of ours.

install_headers('GL/vgx_ext.h', subdir: 'GL')

import('pkgconfig').generate(
  name: 'vgx',
  description: 'OpenGL and EGL with the extensions of the vgx geometry accelerator',
  requires: ['egl', 'gl'])
