# SPDX-License-Identifier: MIT
executable('gather', 'gather.c')
executable('orange-window', 'orange-window.c', dependencies: dependency('x11'))
