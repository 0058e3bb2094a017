# SPDX-License-Identifier: MIT
gl_sources += files(
  'current.c',
  'fork.c',
  'initial.c',
)
