# SPDX-License-Identifier: MIT
# The launcher's programs for the guest.  It packs them into the initramfs.

executable('init', 'channel.c', 'command.c', 'display.c', 'init.c', 'settings.c', 'system.c',
  dependencies: libdrm_dep.partial_dependency(compile_args: true),
  link_args: ['-static', '-s'],
  override_options: ['b_sanitize=none'])

configure_file(input: 'vgx-desktop-session', output: 'vgx-desktop-session', copy: true)

screenshot_deps = [dependency('x11'), dependency('libpng')]

executable('vgx-x11-session', 'x11-session.c', 'screenshot.c', dependencies: screenshot_deps)
executable('vgx-screenshot', 'vgx-screenshot.c', 'screenshot.c', dependencies: screenshot_deps)
