# SPDX-License-Identifier: MIT
gl_sources += files(
  'cache.c',
  'draw.c',
  'elements.c',
  'fetch.c',
  'gather.c',
  'indices.c',
  'interleaved.c',
  'plan.c',
  'pointers.c',
  'window.c',
)
