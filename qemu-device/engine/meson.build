# SPDX-License-Identifier: GPL-2.0-or-later
#
# Only lists: QEMU, the tests and the fuzzers each build the engine their way.
# Compile the sources and the kernels with vgx_engine_args, and on x86-64 the
# kernels once more with vgx_engine_avx2_args added.

vgx_engine_args = ['-O2', '-ffp-contract=off', '-fno-math-errno', '-fno-strict-aliasing',
                   '-Wno-psabi']
vgx_engine_avx2_args = ['-mavx2', '-DVGX_BUILD_AVX2']

vgx_engine_sources = files()
vgx_engine_kernels = files()

subdir('raster')
