# SPDX-License-Identifier: MIT
"""Just enough of a VT-d driver: one domain, three levels, register-based invalidation."""

import struct

from device import FUNCTION, MAILBOX, Device, machine
from spec import PAGE

BASE = 0xfed90000
CAPABILITIES, EXTENDED, COMMAND, ROOT_TABLE = 0x08, 0x10, 0x18, 0x20
SET_ROOT, TRANSLATE = 1 << 30, 1 << 31
DOMAIN = 1
READ, WRITE = 1, 2

# The last level is one array, for the first 16 MiB of bus addresses.
TABLES = 0x180000
LEAVES = TABLES + 4 * PAGE
SPAN = 16 << 20
# Pages from here on start unmapped, and those below are mapped to themselves.
SPARE = 12 << 20


class Iommu:
    def __init__(self, options: str = "") -> None:
        qemu = machine("", "-device", f"intel-iommu,intremap=off{options and ','}{options}")
        self.device = Device(qemu)
        context, top, middle = (TABLES + index * PAGE for index in (1, 2, 3))
        qemu.poke(TABLES, struct.pack("<Q", context | 1))
        qemu.poke(context + FUNCTION * 16, struct.pack("<2Q", top | 1, DOMAIN << 8 | 1))
        qemu.poke(top, struct.pack("<Q", middle | READ | WRITE))
        for index in range(SPAN >> 21):
            qemu.poke(middle + index * 8, struct.pack("<Q", LEAVES + index * PAGE | READ | WRITE))
        for bus in range(MAILBOX, SPARE, PAGE):
            self.map(bus, bus)
        qemu.write(BASE + ROOT_TABLE, TABLES, 8)
        qemu.write(BASE + COMMAND, SET_ROOT)
        self.enable(True)
        self.device.probe().start()

    def enable(self, on: bool) -> None:
        self.device.qemu.write(BASE + COMMAND, TRANSLATE if on else 0)

    def map(self, bus: int, ram: int, access: int = READ | WRITE) -> None:
        self.device.qemu.poke(LEAVES + bus // PAGE * 8, struct.pack("<Q", ram | access))

    def invalidate(self, bus: int) -> None:
        qemu = self.device.qemu
        registers = BASE + (qemu.read(BASE + EXTENDED, 8) >> 8 & 0x3ff) * 16
        qemu.write(registers, bus, 8)
        qemu.write(registers + 8, 1 << 63 | 3 << 60 | DOMAIN << 32, 8)

    def fault(self) -> int | None:
        """The page in the first fault record."""
        qemu = self.device.qemu
        record = BASE + (qemu.read(BASE + CAPABILITIES, 8) >> 24 & 0x3ff) * 16
        return qemu.read(record, 8) if qemu.read(record + 8, 8) >> 63 else None
