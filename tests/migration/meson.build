# SPDX-License-Identifier: MIT
executable('frames', 'frames.c', dependencies: [test_common_dep, dependency('zlib')])
