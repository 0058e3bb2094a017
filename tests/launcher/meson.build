# SPDX-License-Identifier: MIT
executable('orange-window', 'orange-window.c', dependencies: dependency('x11'))
