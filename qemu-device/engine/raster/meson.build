# SPDX-License-Identifier: GPL-2.0-or-later
vgx_engine_sources += files(
  'accum.c',
  'alias.c',
  'bin.c',
  'clear.c',
  'copy.c',
  'draw-pixels.c',
  'image.c',
  'line.c',
  'sampler.c',
  'state.c',
  'surface.c',
  'transfer.c',
  'triangle.c',
)

vgx_engine_kernels += files(
  'blend.c',
  'cover.c',
  'depth.c',
  'drain.c',
  'pixel-row.c',
  'rows.c',
  'scan.c',
  'shade.c',
  'texture.c',
  'tiny-cover.c',
  'tiny-shade.c',
)
