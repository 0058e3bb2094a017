# SPDX-License-Identifier: GPL-2.0-or-later

# The engine and the rig, built three ways: rig_dep['asan'] and so on.
sanitizers = {
  'plain': [],
  'asan': ['-fsanitize=address,undefined,float-cast-overflow', '-fno-sanitize-recover=all'],
  'tsan': ['-fsanitize=thread'],
}
rig_dep = {}
foreach name, flags : sanitizers
  args = vgx_engine_args + flags + (name == 'plain' ? [] : ['-O1', '-g1'])
  if name == 'tsan'
    # The one fence orders writes for the guest, which TSan does not see.
    args += cc.get_supported_arguments('-Wno-tsan')
  endif
  avx2 = static_library('engine-avx2-' + name, vgx_engine_kernels,
    c_args: args + vgx_engine_avx2_args, include_directories: [top_inc, device_inc],
    build_by_default: false)
  rig = static_library('rig-' + name, vgx_engine_sources, vgx_engine_kernels, 'rig.c',
    'rig-draw.c', c_args: args, include_directories: [top_inc, device_inc],
    build_by_default: false)
  rig_dep += {name: declare_dependency(link_with: [rig, avx2], link_args: flags,
    compile_args: flags + ['-Wno-psabi'], dependencies: [m_dep, threads_dep],
    include_directories: [top_inc, device_inc, include_directories('.')])}
endforeach

# Only this suite and the benchmarks need these, so they are not built by default.
# Every program in engine_tests prints TAP, and tests/engine/run runs them all.
engine_tests = []
engine_benchmarks = []

foreach name, helpers : {'fetch': [], 'pause': ['heavy.c']}
  engine_benchmarks += executable('bench-' + name, 'bench-' + name + '.c', helpers,
    dependencies: rig_dep['plain'], build_by_default: false)
endforeach

engine_test_deps = [cmocka_dep, test_common_dep]
foreach test : [['fetch', 'asan'], ['decoder', 'asan'], ['hostile', 'asan'],
                ['invariance', 'asan'], ['invariance', 'tsan']]
  engine_tests += executable('test-@0@-@1@'.format(test[0], test[1]),
    'test-' + test[0] + '.c', 'scene.c', dependencies: [rig_dep[test[1]], engine_test_deps],
    build_by_default: false)
endforeach
foreach test : [['pause-results', 'asan'], ['pause-results', 'tsan'], ['pause-bounds', 'plain']]
  engine_tests += executable('test-@0@-@1@'.format(test[0], test[1]),
    'test-' + test[0] + '.c', 'disturb.c', 'heavy.c', 'scene.c',
    dependencies: [rig_dep[test[1]], engine_test_deps], build_by_default: false)
endforeach
program_scene_sources = files('program-scene.c', 'random-program.c')
program_scene_args = '-Wno-missing-field-initializers'
foreach build : ['plain', 'asan', 'tsan']
  engine_tests += executable('test-programs-' + build, 'test-programs.c', 'disturb.c',
    program_scene_sources, dependencies: [rig_dep[build], engine_test_deps],
    c_args: ['-DSCENES=@0@'.format(build == 'plain' ? 300 : 100), program_scene_args],
    build_by_default: false)
endforeach
subdir('raster')

programs = []
foreach program : engine_tests
  programs += program.full_path()
endforeach
alias_target('engine-tests', custom_target(output: 'programs', capture: true,
  command: ['printf', '%s\n', programs], depends: engine_tests))
alias_target('engine-benchmarks', engine_benchmarks)
