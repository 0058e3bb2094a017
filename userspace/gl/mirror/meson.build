# SPDX-License-Identifier: MIT
gl_sources += files(
  'effects.c',
  'matrices.c',
  'query.c',
  'raster.c',
  'values.c',
)
