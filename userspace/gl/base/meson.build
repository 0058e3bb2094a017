# SPDX-License-Identifier: MIT
gl_sources += files(
  'names.c',
  'values.c',
)
