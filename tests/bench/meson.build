# SPDX-License-Identifier: MIT
executable('bench-gl', 'bench-gl.c', 'torus.c', 'workloads.c', dependencies: test_common_dep)
