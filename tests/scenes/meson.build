# SPDX-License-Identifier: MIT
executable('scenes', 'dice.c', 'families.c', 'main.c', 'pixels.c', 'shapes.c', 'state.c',
  'textures.c', dependencies: test_common_dep)
