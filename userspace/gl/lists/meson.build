# SPDX-License-Identifier: MIT
gl_sources += files(
  'compiler.c',
  'image.c',
  'links.c',
  'recording.c',
  'store.c',
  'submit.c',
  'transfer.c',
  'vertices.c',
)
