# SPDX-License-Identifier: GPL-2.0-or-later
#
# libFuzzer needs clang, so tests/fuzz/fuzz configures a build directory of its
# own. With any other compiler the targets are only compiled, for the linters.

# The sources of each, and whether it needs the engine.
fuzz_targets = {
  'decoder': [files('decoder.c', 'decoder-mutator.c', '../common/random.c') +
              program_scene_sources, true],
  'display': [files('display.c', '../../qemu-device/display/compose.c',
                    '../../qemu-device/display/damage.c', '../../qemu-device/display/scanout.c'),
              false],
  'registers': [files('registers.c', '../../qemu-device/regs.c', '../../qemu-device/ring.c',
                      '../../qemu-device/save-area.c'), false],
}
fuzz_inc = [top_inc, device_inc, include_directories('..')]
fuzz_variants = {
  'fuzz': ['-fsanitize=fuzzer,address,undefined,float-cast-overflow', '-fno-sanitize-recover=all',
           '-O1', '-g1'],
  'coverage': ['-fsanitize=fuzzer', '-fprofile-instr-generate', '-fcoverage-mapping', '-O1', '-g0'],
}

foreach name, target : fuzz_targets
  if cc.get_id() != 'clang'
    static_library('fuzz-' + name, target[0], include_directories: fuzz_inc,
      c_args: program_scene_args,
      build_by_default: false)
    continue
  endif
  foreach variant, flags : fuzz_variants
    args = vgx_engine_args + flags + program_scene_args
    engine = []
    if target[1]
      # In the loops over pixels, tracing comparisons costs more than it finds.
      args += '-fno-sanitize-coverage=trace-cmp'
      engine = [
        static_library(variant + '-engine', vgx_engine_sources, vgx_engine_kernels,
          c_args: args, include_directories: fuzz_inc),
        static_library(variant + '-engine-avx2', vgx_engine_kernels,
          c_args: args + vgx_engine_avx2_args, include_directories: fuzz_inc),
      ]
    endif
    executable(variant + '-' + name, target[0], c_args: args, link_args: flags,
      link_with: engine, include_directories: fuzz_inc, dependencies: [m_dep, threads_dep])
  endforeach
endforeach
