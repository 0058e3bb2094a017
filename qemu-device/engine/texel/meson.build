# SPDX-License-Identifier: GPL-2.0-or-later
vgx_engine_sources += files(
  'blit.c',
  'etc2.c',
  'format.c',
  'pages.c',
  'rows.c',
  's3tc.c',
  'texture.c',
)

vgx_engine_kernels += files(
  'anisotropy.c',
  'blit-row.c',
  'convert.c',
  'filter.c',
  'gather.c',
  'plain.c',
  'sheet.c',
  'unfiltered.c',
)
