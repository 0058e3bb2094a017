# SPDX-License-Identifier: MIT
# The launcher's programs for the guest.  It packs them into the initramfs.

executable('init', 'channel.c', 'command.c', 'init.c', 'settings.c', 'system.c',
  link_args: ['-static', '-s'],
  override_options: ['b_sanitize=none'])

screenshot_deps = [dependency('x11'), dependency('libpng')]

executable('vgx-x11-session', 'x11-session.c', 'screenshot.c', dependencies: screenshot_deps)
executable('vgx-screenshot', 'vgx-screenshot.c', 'screenshot.c', dependencies: screenshot_deps)
