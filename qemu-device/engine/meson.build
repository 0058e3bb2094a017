# SPDX-License-Identifier: GPL-2.0-or-later
#
# Only lists: QEMU, the tests and the fuzzers each build the engine their way.
# Compile the sources and the kernels with vgx_engine_args, and on x86-64 the
# kernels once more with vgx_engine_avx2_args added.

vgx_engine_args = ['-O2', '-ffp-contract=off', '-fno-math-errno', '-fno-strict-aliasing',
                   '-Wno-psabi']
if host_machine.cpu_family() == 'x86_64'
  vgx_engine_args += '-DVGX_HAVE_AVX2'
endif
vgx_engine_avx2_args = ['-mavx2', '-DVGX_BUILD_AVX2']

vgx_engine_sources = files(
  'core.c',
  'engine.c',
  'mmu.c',
  'sweep.c',
  'threads.c',
  'decoder/context.c',
  'decoder/decoder.c',
  'decoder/memory.c',
  'decoder/mesh.c',
  'decoder/pixels.c',
  'decoder/primitives.c',
  'decoder/programs.c',
  'decoder/state.c',
  'fetch/fetch.c',
  'fetch/plan.c',
  'geometry/adjacency.c',
  'geometry/assemble.c',
  'geometry/batch.c',
  'geometry/capture.c',
  'geometry/chunk.c',
  'geometry/clip.c',
  'geometry/draw.c',
  'geometry/emit.c',
  'geometry/eval.c',
  'geometry/feedback.c',
  'geometry/geometry.c',
  'geometry/immediate.c',
  'geometry/inputs.c',
  'geometry/list.c',
  'geometry/pieces.c',
  'geometry/pipeline.c',
  'geometry/program.c',
  'geometry/send.c',
)
vgx_engine_kernels = files(
  'fetch/convert.c',
  'geometry/cull.c',
  'geometry/run-program.c',
  'geometry/shade.c',
  'geometry/transform.c',
)

subdir('raster')
subdir('shader')
subdir('texel')
