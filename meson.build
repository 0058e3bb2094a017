# SPDX-License-Identifier: MIT
project('vgx', 'c',
  version: '0.1.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'buildtype=debugoptimized', 'warning_level=2', 'werror=true'])

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-Wno-unused-parameter', '-Wmissing-prototypes',
  '-Wshadow', '-Wvla', language: 'c')

top_inc = include_directories('.')
uapi_inc = include_directories('uapi')
public_inc = include_directories('userspace/include')

m_dep = cc.find_library('m')
threads_dep = dependency('threads')

subdir('userspace/include')
subdir('userspace/libdrm_vgx')
subdir('userspace/choice')
subdir('userspace/gl')
subdir('userspace/wsi')
subdir('userspace/egl')
subdir('userspace/glx')
subdir('userspace/apps')
subdir('userspace/decode')
subdir('scripts/guest')

if get_option('tests')
  cmocka_dep = dependency('cmocka')
  # scripts/build-kernel links these headers from the kernel's source.
  kselftest_dep = declare_dependency(
    compile_args: ['-isystem', meson.project_source_root() / 'build/kernel/include'])
  device_inc = include_directories('qemu-device')

  subdir('qemu-device/engine')
  subdir('tests/common')
  subdir('tests/engine')
  subdir('tests/simulator')
  subdir('tests/migration')
  subdir('tests/fuzz')
  subdir('tests/libdrm')
  subdir('tests/selftests')
  subdir('tests/display')
  subdir('tests/gl')
  subdir('tests/gallium')
  subdir('tests/scenes')
  subdir('tests/x11')
  subdir('tests/launcher')
  subdir('tests/apps')
  subdir('tests/bench')
endif
