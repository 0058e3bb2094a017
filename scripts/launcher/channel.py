# SPDX-License-Identifier: MIT
"""Frames to and from the guest's first process.  guest/init.h defines them."""

import enum
import socket
import struct
from collections.abc import Iterator
from contextlib import suppress

from . import Failure

FRAME_MAX = 32760
HEADER = struct.Struct("<II")


class Frame(enum.IntEnum):
    """The types of frame."""

    STARTED = 1
    STDOUT = 2
    STDERR = 3
    STDIN_TAKEN = 4
    FILE = 5
    EXIT = 6
    FAILED = 7
    SCREENDUMP = 8
    STDIN = 64
    CLOSE = 65
    SIGNAL = 66
    RESIZE = 67
    SCREENDUMP_TAKEN = 68


class Channel:
    """Our end of the virtio-serial port."""

    def __init__(self, connection: socket.socket) -> None:
        self.connection = connection
        self.pending = b""
        self.open = True

    def fileno(self) -> int:
        return self.connection.fileno()

    def send(self, kind: Frame, payload: bytes = b"") -> None:
        # If QEMU has gone, the next receive() finds out.
        with suppress(ConnectionError):
            self.connection.sendall(HEADER.pack(kind, len(payload)) + payload)

    def receive(self) -> Iterator[tuple[int, bytes]]:
        """Read once, and yield the frames that are now complete."""
        data = b""
        with suppress(ConnectionError):
            data = self.connection.recv(8 * FRAME_MAX)
        self.open = bool(data)
        self.pending += data
        while len(self.pending) >= HEADER.size:
            kind, size = HEADER.unpack_from(self.pending)
            if size > FRAME_MAX:
                raise Failure("the guest sent a damaged frame")
            end = HEADER.size + size
            if len(self.pending) < end:
                break
            payload, self.pending = self.pending[HEADER.size:end], self.pending[end:]
            yield kind, payload
