# SPDX-License-Identifier: GPL-2.0-or-later
vgx_engine_sources += files(
  'cache.c',
  'stage.c',
  'unread.c',
  'validate.c',
)

vgx_engine_kernels += files(
  'interpret.c',
)
