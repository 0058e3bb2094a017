# SPDX-License-Identifier: MIT
executable('test-egl', 'test-egl.c', dependencies: [test_common_dep, cmocka_dep, threads_dep])
executable('test-egl-fork', 'test-egl-fork.c',
  dependencies: [test_common_dep, libdrm_vgx_dep, cmocka_dep, threads_dep])

executable('wave-reference', 'wave-reference.c', wave_source,
  include_directories: apps_inc,
  dependencies: test_common_dep)

executable('datapipe-example', '../../Documentation/examples/datapipe.c',
  include_directories: public_inc,
  dependencies: [dependency('egl'), dependency('gl')])
