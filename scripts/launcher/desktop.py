# SPDX-License-Identifier: MIT
"""The guest's desktop: Weston with Xwayland, and what any compositor needs."""

import os
from pathlib import Path

from . import Failure
from .initramfs import Initramfs

TERMINAL = "weston-terminal"

CONFIG = """
[core]
xwayland=true
idle-time=0
require-input=false

[shell]
locking=false
startup-animation=none
"""

# libinput takes only devices that udev has described, and the guest has no udev.
INPUT_DEVICES = {"c13:64": ["KEY", "KEYBOARD"], "c13:65": ["MOUSE"]}

# Nor has it a seat manager, so other compositors run one of their own.
SEAT = {"LIBSEAT_BACKEND": "builtin", "SEATD_VTBOUND": "0"}


def describe_input(files: Initramfs) -> None:
    for device, kinds in INPUT_DEVICES.items():
        lines = ["I:1", "E:ID_INPUT=1", *(f"E:ID_INPUT_{kind}=1" for kind in kinds), ""]
        files.add_file(f"/run/udev/data/{device}", "\n".join(lines).encode())


def standalone_files() -> list[str]:
    """What the session uses, for a guest that does not see the host's files."""
    programs = ["sed", "setsid", "sleep", "unshare", "weston", TERMINAL, "Xwayland",
                "xkbcomp"]
    patterns = ["usr/lib/*/libweston-*/drm-backend.so", "usr/lib/*/libweston-*/gl-renderer.so",
                "usr/lib/*/libweston-*/xwayland.so", "usr/lib/*/weston/desktop-shell.so",
                "usr/lib/*/weston-desktop-shell", "usr/lib/*/weston-keyboard",
                "usr/share/weston", "usr/share/libinput", "usr/share/X11/xkb", "etc/fonts",
                "etc/passwd", "usr/share/fonts/truetype/dejavu"]
    return programs + [str(path) for pattern in patterns for path in Path("/").glob(pattern)]


def session(files: Initramfs) -> list[str]:
    """Return the words that go before a command to run it on the desktop."""
    for program in ("/usr/bin/weston", "/usr/bin/Xwayland"):
        if not os.path.exists(program):
            raise Failure(f"{program} is missing; install weston and xwayland")

    files.add_file("/run/vgx/weston.ini", CONFIG.encode())
    return ["vgx-desktop-session"]
