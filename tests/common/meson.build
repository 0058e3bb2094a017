# SPDX-License-Identifier: MIT
test_common_inc = [include_directories('..'), public_inc]
test_common_deps = [dependency('egl'), dependency('gl'), dependency('libpng'), m_dep]

test_common_dep = declare_dependency(
  link_with: static_library('test-common', 'context.c', 'picture.c', 'random.c', 'shaders.c',
    include_directories: test_common_inc,
    dependencies: test_common_deps),
  include_directories: test_common_inc,
  dependencies: test_common_deps)

executable('picture-compare', 'picture-compare.c', dependencies: test_common_dep)
