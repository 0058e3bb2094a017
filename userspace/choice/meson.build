# SPDX-License-Identifier: MIT
choice_inc = include_directories('..')
choice_dep = declare_dependency(
  link_with: static_library('vgx-choice', 'choice.c',
    include_directories: choice_inc,
    gnu_symbol_visibility: 'hidden'),
  include_directories: choice_inc)

# scripts/install puts vgx_dri.so in the same folder.
dri_dir = get_option('libdir') / 'vgx/dri'
system_dri_dir = dependency('libdrm').get_variable('libdir') / 'dri'

shared_module('swrast_dri', 'swrast.c',
  name_prefix: '',
  c_args: '-DSYSTEM_DRIVERS="@0@"'.format(system_dri_dir),
  install: true,
  install_dir: dri_dir)

configure_file(input: 'vgx.sh.in', output: 'vgx.sh',
  configuration: {'DRIVERS': get_option('prefix') / dri_dir + ':' + system_dri_dir},
  install_dir: get_option('sysconfdir') / 'profile.d')

configure_file(input: '10-vgx.conf', output: '10-vgx.conf', copy: true,
  install_dir: get_option('datadir') / 'drirc.d')
