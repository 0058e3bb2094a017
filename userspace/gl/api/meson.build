# SPDX-License-Identifier: MIT
gl_sources += files(
  'context.c',
  'drawable.c',
  'library.c',
)
