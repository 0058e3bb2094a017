# SPDX-License-Identifier: MIT
"""A small driver for the display, with its numbers as Documentation/display.rst states them."""

import random
import re
import struct
import zlib
from dataclasses import dataclass
from enum import IntEnum

from device import DEVICE_HEAP, MAILBOX, MSIX, ROOT, Device, machine
from qemu import expect
from spec import PAGE, VALID

BAR = 0xe0002000
FEATURE = 0x20
VECTOR_MAILBOX, VECTOR_MESSAGE = MAILBOX + 64, b"disp"
PERIOD = 10_000_000


class Reg(IntEnum):
    CONTROL = 0x00
    IRQ_STATUS = 0x08
    IRQ_ENABLE = 0x0c
    ERROR = 0x10
    FRAME = 0x14
    PHASE = 0x18
    PREFERRED_SIZE = 0x1c
    CRC = 0x20
    CRC_FRAME = 0x24
    FAULT_KIND = 0x28
    FAULT_ADDRESS_LO = 0x30
    FAULT_ADDRESS_HI = 0x34
    SIZE = 0x40
    PERIOD = 0x44
    DAMAGE_POSITION = 0x48


COMMIT, DAMAGE_SIZE, EDID = 0x04, 0x4c, 0x400
PRIMARY, CURSOR = 0x100, 0x140
FORMAT, POSITION, SIZE, PITCH, ROOT_LO, ROOT_HI, ADDRESS_LO, ADDRESS_HI = range(0, 32, 4)
READABLE = [*Reg, *range(PRIMARY, PRIMARY + 32, 4), *range(CURSOR, CURSOR + 32, 4)]

TAKE_CRC, RESET = 1, 2
VBLANK, RESIZE, FAULT = 1, 2, 4
OFF, XRGB, ARGB = range(3)
BAD_SIZE, BAD_PERIOD, BAD_FORMAT, BAD_PLACE, BAD_PITCH, BAD_ADDRESS = range(1, 7)


def xy(x: int, y: int) -> int:
    return y << 16 | x


@dataclass
class Picture:
    """Rows of pixels, as words."""

    rows: list[list[int]]

    @classmethod
    def plain(cls, width: int, height: int, colour: int = 0) -> "Picture":
        return cls([[colour] * width for _ in range(height)])

    @classmethod
    def noise(cls, width: int, height: int, seed: int) -> "Picture":
        source = random.Random(seed)
        return cls([[source.getrandbits(32) for _ in range(width)] for _ in range(height)])

    @property
    def size(self) -> tuple[int, int]:
        return len(self.rows[0]), len(self.rows)

    def part(self, x: int, y: int, width: int, height: int) -> "Picture":
        return Picture([row[x:x + width] for row in self.rows[y:y + height]])

    def under(self, top: "Picture", x: int, y: int, blend: bool = False) -> "Picture":
        rows = [list(row) for row in self.rows]
        for row, source in zip(rows[y:], top.rows):
            row[x:x + len(source)] = map(over, source, row[x:]) if blend else source
        return Picture(rows)

    def rgb(self) -> bytes:
        return b"".join((pixel & 0xffffff).to_bytes(3, "big") for row in self.rows for pixel in row)

    def crc(self) -> int:
        return zlib.crc32(b"".join((pixel & 0xffffff).to_bytes(4, "little")
                                   for row in self.rows for pixel in row))


def over(source: int, target: int) -> int:
    """Porter and Duff's operator, for a premultiplied source."""
    through = 1 - (source >> 24) / 255
    return sum(min(255, round((source >> shift & 255) + (target >> shift & 255) * through)) << shift
               for shift in (0, 8, 16))


class Framebuffer:
    """Its pages are read-only, and lie on the bus in the reverse order."""

    def __init__(self, device: Device, picture: Picture, padding: int = 20,
                 offset: int = 12) -> None:
        self.device, self.size, self.offset = device, picture.size, offset
        self.pitch = 4 * self.size[0] + padding
        count = (offset + self.pitch * self.size[1] + PAGE - 1) // PAGE
        first = device.allocate((count + 1) * PAGE)
        self.pages = [first + index * PAGE for index in reversed(range(count))]
        self.address = DEVICE_HEAP + first + offset
        for index, bus in enumerate(self.pages):
            device.map(DEVICE_HEAP + first + index * PAGE, bus, VALID)
        self.draw(picture)

    def draw(self, picture: Picture) -> None:
        data = bytes(self.offset) + b"".join(
            struct.pack(f"<{len(row)}I", *row).ljust(self.pitch, b"\xee") for row in picture.rows)
        for index, bus in enumerate(self.pages):
            self.device.qemu.poke(bus, data[index * PAGE:(index + 1) * PAGE])


class Screen:
    """To follow a migration, set device.qemu to the destination."""

    def __init__(self, device: Device) -> None:
        self.device = device
        qemu = device.qemu
        qemu.config_write(device.function, 0x20, BAR)
        qemu.write(MSIX + 16, VECTOR_MAILBOX)
        qemu.write(MSIX + 24, int.from_bytes(VECTOR_MESSAGE, "little"))
        qemu.write(MSIX + 28, 0)

    def __getitem__(self, offset: int) -> int:
        return self.device.qemu.read(BAR + offset)

    def __setitem__(self, offset: int, value: int) -> None:
        self.device.qemu.write(BAR + offset, value)

    def registers(self) -> dict[int, int]:
        return {int(offset): self[offset] for offset in READABLE}

    def stage(self, plane: int, buffer: Framebuffer, x: int = 0, y: int = 0,
              format: int = XRGB) -> None:
        values = (format, xy(x, y), xy(*buffer.size), buffer.pitch, ROOT, 0,
                  buffer.address & 0xffffffff, buffer.address >> 32)
        for index, value in enumerate(values):
            self[plane + 4 * index] = value

    def damage(self, x: int = 0, y: int = 0, width: int = 0xffff, height: int = 0xffff) -> None:
        self[Reg.DAMAGE_POSITION] = xy(x, y)
        self[DAMAGE_SIZE] = xy(width, height)

    def commit(self, error: int = 0) -> None:
        self[COMMIT] = 1
        expect(self[Reg.ERROR], error)

    def show(self, picture: Picture) -> Framebuffer:
        buffer = Framebuffer(self.device, picture)
        self[Reg.SIZE], self[Reg.PERIOD] = xy(*picture.size), PERIOD
        self.stage(PRIMARY, buffer)
        self.damage()
        self.commit()
        return buffer

    def advance(self, ns: int) -> None:
        self.device.qemu.qtest(f"clock_step {ns}")

    def dump(self, plugged: bool = True) -> tuple[tuple[int, int], bytes]:
        path = self.device.qemu.directory / "dump"
        self.device.qemu.qmp("screendump", filename=str(path),
                             **({"device": "vgx"} if plugged else {}))
        found = re.match(rb"P6\n(\d+) (\d+)\n255\n(.*)", path.read_bytes(), re.DOTALL)
        assert found
        width, height, pixels = int(found[1]), int(found[2]), found[3]
        # QEMU 7.2 pads each row to a word.
        rows = range(0, len(pixels), len(pixels) // height)
        return (width, height), b"".join(pixels[at:at + 3 * width] for at in rows)

    def expect(self, picture: Picture) -> None:
        expect(self.dump(), (picture.size, picture.rgb()))

    def expect_placeholder(self) -> None:
        """That is a line of light text on black."""
        shades = set(self.dump()[1])
        assert len(shades) == 2 and 0 in shades, shades

    def expect_fault(self, kind: int, address: int) -> None:
        expect((self[Reg.FAULT_KIND], self[Reg.FAULT_ADDRESS_LO] | self[Reg.FAULT_ADDRESS_HI] << 32,
                self[Reg.IRQ_STATUS] & FAULT), (kind, address, FAULT))
        self[Reg.IRQ_STATUS] = FAULT

    def take_interrupt(self) -> int:
        """The causes, or zero without a message.  QEMU sends one before it answers twice."""
        qemu = self.device.qemu
        qemu.qmp("query-status")
        qemu.qmp("query-status")
        if qemu.peek(VECTOR_MAILBOX, 4) != VECTOR_MESSAGE:
            return 0
        qemu.poke(VECTOR_MAILBOX, bytes(4))
        causes = self[Reg.IRQ_STATUS]
        self[Reg.IRQ_STATUS] = causes
        return causes

    def edid(self) -> bytes:
        return b"".join(self[EDID + offset].to_bytes(4, "little") for offset in range(0, 1024, 4))


def with_display(options: str = "", *arguments: str) -> Screen:
    return Screen(Device(machine(f"display=on{options and ','}{options}", *arguments)).probe())
