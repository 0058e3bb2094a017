# SPDX-License-Identifier: MIT
executable('bench-gl', 'bench-gl.c', 'scenes.c', 'torus.c', 'workloads.c',
  dependencies: test_common_dep)
executable('bench-growth', 'bench-growth.c', dependencies: test_common_dep)
executable('bench-fairness', 'bench-fairness.c', 'neighbour.c', dependencies: test_common_dep)
