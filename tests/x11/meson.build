# SPDX-License-Identifier: MIT
foreach name : ['test-egl-x11', 'test-glx', 'test-resize']
  executable(name, name + '.c', 'window.c',
    dependencies: [test_common_dep, cmocka_dep, threads_dep, dependency('x11')])
endforeach

executable('teapot-glut', 'teapot-glut.c', dependencies: [dependency('gl'), dependency('glut')])
executable('quads-sdl', 'quads-sdl.c', dependencies: [dependency('gl'), dependency('sdl2')])
