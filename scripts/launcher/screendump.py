# SPDX-License-Identifier: MIT
"""What the display shows, as QEMU sees it."""

import re
import struct
import tempfile
import zlib

from . import Failure
from .monitor import Monitor


def chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def encode_png(width: int, height: int, pixels: bytes) -> bytes:
    # QEMU 7.2 pads each row to a word.
    pitch = len(pixels) // height
    rows = b"".join(b"\0" + pixels[y * pitch:y * pitch + 3 * width] for y in range(height))
    return (b"\x89PNG\r\n\x1a\n" +
            chunk(b"IHDR", struct.pack(">2I5B", width, height, 8, 2, 0, 0, 0)) +
            chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))


def take(monitor: Monitor, device: str) -> bytes:
    """Return a PNG.  QEMU itself may have been built to write nothing but PPM."""
    with tempfile.NamedTemporaryFile(prefix="vgx-screen-") as file:
        monitor.execute("screendump", filename=file.name, device=device)
        dump = file.read()
    header = re.match(rb"P6\n(\d+) (\d+)\n255\n", dump)
    if not header:
        raise Failure(f"QEMU gave no picture of {device}")
    return encode_png(int(header[1]), int(header[2]), dump[header.end():])
