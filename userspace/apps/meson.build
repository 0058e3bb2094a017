# SPDX-License-Identifier: MIT
# The programs use installed headers only, and reach vgx through glvnd like any others.
apps_inc = [include_directories('.'), public_inc]
apps_deps = [dependency('egl'), dependency('opengl'), dependency('libpng'), m_dep]

apps_dep = declare_dependency(
  link_with: static_library('vgx-apps',
    'common/context.c', 'common/extensions.c', 'common/png.c', 'common/util.c',
    c_args: '-DVGX_VERSION="@0@"'.format(meson.project_version()),
    include_directories: apps_inc,
    dependencies: apps_deps),
  include_directories: apps_inc,
  dependencies: apps_deps)

executable('vgx-info', 'info/main.c', 'info/program.c',
  dependencies: [apps_dep, choice_dep, libdrm_vgx_dep, libdrm_dep],
  install: true)

wave_source = files('stream/wave.c')
executable('vgx-stream',
  'stream/channel.c', 'stream/consumer.c', 'stream/main.c', 'stream/producer.c', wave_source,
  dependencies: [apps_dep, libdrm_vgx_dep, dependency('zlib')],
  install: true)

executable('vgx-view',
  'view/load/image.c', 'view/load/import.c', 'view/load/input.c', 'view/load/material.c',
  'view/load/merge.c', 'view/load/place.c', 'view/load/ply.c', 'view/load/repair.c',
  'view/main.c', 'view/scene.c', 'view/styles.c', 'view/textures.c', 'view/window.c',
  dependencies: [apps_dep, dependency('assimp'), dependency('stb', include_type: 'system'),
    dependency('x11')],
  install: true)

install_man('man/vgx-info.1', 'man/vgx-stream.1', 'man/vgx-view.1')
