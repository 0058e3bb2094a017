# SPDX-License-Identifier: MIT
gl_registry = '/usr/share/khronos-api/gl.xml'
gl_map = meson.current_source_dir() / 'libvgx_gl.map'

gl_glue = custom_target('glue.c',
  input: ['api/glue.py', 'api/commands.tbl', gl_registry, '../include/GL/vgx_ext.h'],
  output: 'glue.c',
  command: [find_program('/usr/bin/python3', 'python3'), '@INPUT@', '@OUTPUT@'])

# The layers, lowest first. A file includes only from its own and those before it.
gl_sources = []
subdir('base')
subdir('device')
subdir('context')
subdir('stream')
subdir('mirror')
subdir('state')
subdir('lists')
subdir('arrays')
subdir('commands')
subdir('api')

# An emulated CPU runs vector and string instructions, and calls through the PLT, slowly.
gl_emulation_args = cc.get_supported_arguments('-fno-tree-vectorize', '-fno-plt',
  '-fno-semantic-interposition')

libvgx_gl = shared_library('vgx_gl', gl_sources, gl_glue,
  c_args: ['-ffp-contract=off', '-fno-math-errno', '-fno-strict-aliasing',
    '-DVGX_VERSION="@0@"'.format(meson.project_version()), gl_emulation_args],
  link_args: '-Wl,--version-script=' + gl_map,
  link_depends: gl_map,
  include_directories: public_inc,
  dependencies: [libdrm_vgx_dep, m_dep, threads_dep],
  soversion: '0',
  install: true)

vgx_gl_dep = declare_dependency(link_with: libvgx_gl, include_directories: include_directories('.'))
