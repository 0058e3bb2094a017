# SPDX-License-Identifier: MIT
wsi_inc = include_directories('..')
wsi_deps = [
  choice_dep,
  vgx_gl_dep,
  libdrm_dep,
  libdrm_vgx_dep,
  threads_dep,
  dependency('libglvnd').partial_dependency(compile_args: true),
  dependency('x11'),
  dependency('x11-xcb'),
  dependency('xcb', version: '>= 1.14'),
  dependency('xcb-dri3'),
  dependency('xcb-shm'),
]

wsi_dep = declare_dependency(
  link_with: static_library('vgx-wsi', 'config.c', 'context.c', 'dri3.c', 'object.c',
    'surface.c', 'visual.c', 'window.c', 'x11.c',
    include_directories: wsi_inc,
    dependencies: wsi_deps,
    gnu_symbol_visibility: 'hidden'),
  include_directories: wsi_inc,
  dependencies: wsi_deps,
  compile_args: '-DVGX_VERSION="@0@"'.format(meson.project_version()),
  # Thread and display clean-up handlers may run after glvnd has closed a vendor.
  link_args: '-Wl,-z,nodelete')

# For both of the glvnd vendors.
vendor_map = meson.current_source_dir() / 'vendor.map'
