# SPDX-License-Identifier: GPL-2.0-or-later
foreach name : ['coverage', 'faults', 'fragments', 'invariance', 'packed', 'pixels',
                'small-surfaces', 'textures']
  engine_tests += executable('test-' + name, 'test-' + name + '.c', 'canvas.c',
    dependencies: [rig_dep['asan'], engine_test_deps], build_by_default: false)
endforeach

engine_tests += executable('test-invariance-tsan', 'test-invariance.c', 'canvas.c',
  dependencies: [rig_dep['tsan'], engine_test_deps], build_by_default: false)

engine_benchmarks += executable('bench-raster', 'bench-raster.c',
  dependencies: rig_dep['plain'], build_by_default: false)
