# SPDX-License-Identifier: MIT
# The launcher's programs for the guest.  It packs them into the initramfs.

launcher_dir = get_option('prefix') / 'lib' / 'vgx'

executable('init', 'channel.c', 'command.c', 'init.c', 'settings.c', 'system.c',
  link_args: ['-static', '-s'],
  override_options: ['b_sanitize=none'],
  install: true, install_dir: launcher_dir / 'guest', install_tag: 'host')

screenshot_deps = [dependency('x11'), dependency('libpng')]

executable('vgx-x11-session', 'x11-session.c', 'screenshot.c',
  dependencies: screenshot_deps,
  install: true, install_dir: launcher_dir / 'guest', install_tag: 'host')

executable('vgx-screenshot', 'vgx-screenshot.c', 'screenshot.c',
  dependencies: screenshot_deps,
  install: true, install_dir: launcher_dir / 'guest', install_tag: 'host')
