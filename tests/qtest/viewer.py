# SPDX-License-Identifier: MIT
"""A VNC viewer, after RFC 6143 and its extension ExtendedDesktopSize."""

import socket
import struct

from qemu import PATIENCE, Qemu

RAW, EXTENDED_DESKTOP_SIZE = 0, -308
ARGUMENTS = ("-vnc", "none")


class Viewer:
    def __init__(self, path: str) -> None:
        self.server = socket.socket(socket.AF_UNIX)
        self.server.settimeout(PATIENCE)
        self.server.connect(path)
        self.receive = self.server.makefile("rb").read

        self.receive(12)
        self.server.sendall(b"RFB 003.003\n")
        self.receive(4)
        self.server.sendall(b"\1")
        self.width, self.height, name_size = struct.unpack(">HH16xI", self.receive(24))
        self.receive(name_size)
        self.pixels = bytearray(4 * self.width * self.height)
        # Pixels as the bytes R, G, B and one more.
        self.server.sendall(struct.pack(">B3x4B3H3B3x", 0, 32, 24, 0, 1, 255, 255, 255, 0, 8, 16))
        self.server.sendall(struct.pack(">BxH2i", 2, 2, RAW, EXTENDED_DESKTOP_SIZE))

    def resize(self, width: int, height: int) -> None:
        self.server.sendall(struct.pack(">Bx2HBxI4HI", 251, width, height, 1,
                                        0, 0, 0, width, height, 0))

    def update(self) -> tuple[tuple[int, int], bytes]:
        """Wait for a change, and return the size and the RGB of the screen."""
        self.server.sendall(struct.pack(">2B4H", 3, 1, 0, 0, self.width, self.height))
        for _ in range(struct.unpack(">2xH", self.receive(4))[0]):
            x, y, width, height, encoding = struct.unpack(">4Hi", self.receive(12))
            if encoding == EXTENDED_DESKTOP_SIZE:
                self.receive(16 * self.receive(4)[0])
                self.width, self.height = width, height
                self.pixels = bytearray(4 * width * height)
                continue
            for row in range(y, y + height):
                start = 4 * (row * self.width + x)
                self.pixels[start:start + 4 * width] = self.receive(4 * width)
        rgb = bytearray(self.pixels)
        del rgb[3::4]
        return (self.width, self.height), bytes(rgb)


def attach(qemu: Qemu) -> Viewer:
    """QEMU must have been given ARGUMENTS."""
    path = str(qemu.directory / "vnc")
    qemu.qmp("display-update", type="vnc", addresses=[{"type": "unix", "path": path}])
    return Viewer(path)
