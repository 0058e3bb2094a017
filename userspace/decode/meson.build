# SPDX-License-Identifier: MIT
decode_sources = files('coredump.c', 'disassemble.c', 'fields.c', 'main.c', 'opcodes.c',
  'packets.c', 'programs.c', 'state.c', 'stream_dump.c')
decode_args = '-DVGX_VERSION="@0@"'.format(meson.project_version())

executable('vgx-decode', decode_sources,
  c_args: decode_args,
  dependencies: libdrm_vgx_dep,
  install: true)
install_man('vgx-decode.1')
