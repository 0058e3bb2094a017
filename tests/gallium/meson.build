# SPDX-License-Identifier: MIT
executable('gallium-tests', 'main.c', 'test-fragments.c', 'test-limits.c',
  'test-memory.c', 'test-primitives.c', 'test-sharing.c',
  dependencies: [cmocka_dep, test_common_dep, libdrm_vgx_dep])

executable('plasma', 'plasma.c',
  dependencies: [test_common_dep, dependency('x11'), dependency('zlib')])

loader_table = 'glDataPipe glFragmentLightModelfvSGIX glVertexPointervINTEL'
foreach name, names : {
  'plain': 'glVertexPointer',
  'datapipe': 'glDataPipe',
  'parallel': '__glewColorPointervINTEL',
  'loader': loader_table,
  'loader-and-pools': loader_table + ' glDataPipeAllocVGX',
}
  executable('renderer-' + name, 'renderer.c', c_args: '-DNAMES="@0@"'.format(names),
    dependencies: test_common_deps)
endforeach

executable('renderer-plugin', 'renderer.c', c_args: '-DNAMES=plugin_entry_point()',
  dependencies: test_common_deps, link_with: shared_library('plugin', 'plugin.c'))
