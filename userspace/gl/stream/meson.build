# SPDX-License-Identifier: MIT
gl_sources += files(
  'jobs.c',
  'record.c',
  'staging.c',
)
