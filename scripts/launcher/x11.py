# SPDX-License-Identifier: MIT
"""The guest's X server: Xvfb, or Xorg if the guest has a display."""

import os

from . import Failure
from .initramfs import Initramfs
from .options import Options

SCREENSHOT = "/run/vgx/home/screenshot.png"

XORG = "/usr/lib/xorg/Xorg"
XORG_CONFIG_PATH = "/run/vgx/xorg.conf"

# The guest has no udev, so the devices are named.  The kernel's command line
# turns the PS/2 ports off, and the power button is event0.
XORG_CONFIG = """
Section "ServerFlags"
    Option "AutoAddDevices" "off"
    Option "AutoAddGPU" "off"
    Option "BlankTime" "0"
EndSection
Section "Module"
    {load} "glamoregl"
EndSection
Section "Device"
    Identifier "display"
    Driver "modesetting"
    Option "AccelMethod" "{method}"
    Option "ShadowFB" "off"
EndSection
Section "InputDevice"
    Identifier "keyboard"
    Driver "evdev"
    Option "Device" "/dev/input/event0"
    Option "CoreKeyboard"
EndSection
Section "InputDevice"
    Identifier "tablet"
    Driver "evdev"
    Option "Device" "/dev/input/event1"
    Option "CorePointer"
EndSection
"""


def session(options: Options, files: Initramfs) -> list[str]:
    """Return the words that go before a command to run it under X."""
    if options.adapter:
        glamor = options.adapter == "vgx" and options.offers_gallium
        config = XORG_CONFIG.format(load="Load" if glamor else "Disable",
                                    method="glamor" if glamor else "none")
        files.add_file(XORG_CONFIG_PATH, config.encode())
        server = [XORG, "vt1", "-config", XORG_CONFIG_PATH, "-logfile", "/run/vgx/home/Xorg.log"]
        package = "xserver-xorg-core and xserver-xorg-input-evdev"
    else:
        width, height = options.screen
        server = ["/usr/bin/Xvfb", "-screen", "0", f"{width}x{height}x24"]
        package = "xvfb"
    if not os.path.exists(server[0]):
        raise Failure(f"{server[0]} is missing; install {package}")

    words = ["vgx-x11-session"]
    for word in [*server, ":0", "-nolisten", "tcp", "-noreset", "-s", "0"]:
        words += ["-s", word]
    if options.screenshot:
        words += ["-o", SCREENSHOT]
    if options.screenshot_after:
        words += ["-a", str(options.screenshot_after)]
    return words + ["--"]
