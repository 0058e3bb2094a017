# SPDX-License-Identifier: MIT
gl_registry = '/usr/share/khronos-api/gl.xml'
gl_map = meson.current_source_dir() / 'libvgx_gl.map'

gl_glue = custom_target('glue.c',
  input: ['glue.py', 'commands.tbl', gl_registry, '../include/GL/vgx_ext.h'],
  output: 'glue.c',
  command: [find_program('/usr/bin/python3', 'python3'), '@INPUT@', '@OUTPUT@'])

gl_sources = files(
  'array_cache.c', 'array_draw.c', 'array_indices.c', 'array_interleaved.c', 'array_plan.c',
  'array_state.c', 'array_window.c', 'attrib.c', 'clear.c', 'context.c', 'datapipe.c', 'device.c',
  'drawable.c', 'enable.c', 'eval.c', 'feedback.c', 'flush.c', 'fragment.c', 'framebuffer.c',
  'get.c', 'heap.c', 'image.c', 'immediate.c', 'initial.c', 'lighting.c', 'list.c',
  'list_arrays.c', 'memory.c', 'names.c', 'pixel_transfer.c', 'pixels.c', 'raster.c', 'record.c',
  'share.c', 'staging.c', 'texgen.c', 'texture_format.c', 'texture_image.c', 'texture_object.c',
  'texture_state.c', 'transfer.c', 'transform.c', 'validate.c', 'values.c', 'variables.c')

# An emulated CPU runs vector and string instructions, and calls through the PLT, slowly.
gl_emulation_args = cc.get_supported_arguments('-fno-tree-vectorize', '-fno-plt',
  '-fno-semantic-interposition')

libvgx_gl = shared_library('vgx_gl', gl_sources, gl_glue,
  c_args: ['-fno-strict-aliasing', '-DVGX_VERSION="@0@"'.format(meson.project_version()),
    gl_emulation_args],
  link_args: '-Wl,--version-script=' + gl_map,
  link_depends: gl_map,
  include_directories: public_inc,
  dependencies: [libdrm_vgx_dep, m_dep, threads_dep],
  soversion: '0',
  install: true)

vgx_gl_dep = declare_dependency(link_with: libvgx_gl, include_directories: include_directories('.'))
