# SPDX-License-Identifier: MIT
gl_sources += files(
  'block.c',
  'buffer.c',
  'device.c',
  'heap.c',
  'slabs.c',
  'process.c',
)
