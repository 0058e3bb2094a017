# SPDX-License-Identifier: MIT
gl_sources += files(
  'derive.c',
  'descriptors.c',
  'framebuffer.c',
  'sampling.c',
  'share.c',
  'surfaces.c',
  'texture_format.c',
  'textures.c',
  'tokens.c',
  'validate.c',
  'variables.c',
)
