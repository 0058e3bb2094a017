# SPDX-License-Identifier: MIT
"""Just enough of drivers for two IOMMUs: one domain, with three levels."""

import struct

from device import FUNCTION, MAILBOX, Device, machine
from spec import PAGE

BASE = 0xfed90000
CAPABILITIES, EXTENDED, COMMAND, ROOT_TABLE, CONTEXT_COMMAND = 0x08, 0x10, 0x18, 0x20, 0x28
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
    """Intel's, with register-based invalidation."""

    def __init__(self, options: str = "", device_options: str = "", *arguments: str) -> None:
        qemu = machine(device_options, "-device",
                       f"intel-iommu,intremap=off{options and ','}{options}", *arguments)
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

    def invalidate(self, bus: int, order: int = 0) -> None:
        qemu = self.device.qemu
        registers = BASE + (qemu.read(BASE + EXTENDED, 8) >> 8 & 0x3ff) * 16
        qemu.write(registers, bus | order, 8)
        qemu.write(registers + 8, 1 << 63 | 3 << 60 | DOMAIN << 32, 8)

    def invalidate_all(self) -> None:
        self.invalidate(0, (SPAN // PAGE).bit_length() - 1)

    def pass_through(self) -> None:
        """Change the context entry late, so that the IOMMU's next translation finds out."""
        qemu, entry = self.device.qemu, TABLES + PAGE + FUNCTION * 16
        qemu.write(BASE + CONTEXT_COMMAND, 1 << 63 | 3 << 61 | FUNCTION << 16 | DOMAIN, 8)
        qemu.poke(entry, bytes([qemu.peek(entry, 1)[0] | 2 << 2]))

    def fault(self) -> int | None:
        """The page in the first fault record."""
        qemu = self.device.qemu
        record = BASE + (qemu.read(BASE + CAPABILITIES, 8) >> 24 & 0x3ff) * 16
        return qemu.read(record, 8) if qemu.read(record + 8, 8) >> 63 else None


class AmdIommu:
    BASE, DEVICE_TABLE, COMMANDS, CONTROL, TAIL = 0xfed80000, 0x00, 0x08, 0x18, 0x2008
    PRESENT, READ_WRITE = 1, 3 << 61

    def __init__(self, device_options: str = "") -> None:
        # QEMU 10.0 translates nothing if it offers pass-through.
        qemu = machine(device_options, "-device", "amd-iommu,intremap=off,pt=off")
        self.device, self.tail = Device(qemu), 0
        top, middle = TABLES + 2 * PAGE, TABLES + 3 * PAGE
        qemu.poke(TABLES + FUNCTION * 32, self.entry(top | 2, 3) + struct.pack("<Q", DOMAIN))
        qemu.poke(top, self.entry(middle, 2))
        for index in range(SPAN >> 21):
            qemu.poke(middle + index * 8, self.entry(LEAVES + index * PAGE, 1))
        for bus in range(MAILBOX, SPARE, PAGE):
            self.map(bus, bus)
        qemu.write(self.BASE + self.DEVICE_TABLE, TABLES, 8)
        qemu.write(self.BASE + self.COMMANDS, TABLES + PAGE | 8 << 56, 8)
        qemu.write(self.BASE + self.CONTROL, 1 << 12 | 1, 8)
        self.device.probe().start()

    def entry(self, address: int, level: int) -> bytes:
        return struct.pack("<Q", address | level << 9 | self.READ_WRITE | self.PRESENT)

    def map(self, bus: int, ram: int) -> None:
        self.device.qemu.poke(LEAVES + bus // PAGE * 8, self.entry(ram, 0))

    def invalidate_all(self) -> None:
        self.device.qemu.poke(TABLES + PAGE + self.tail, struct.pack("<2Q", 8 << 60, 0))
        self.tail += 16
        self.device.qemu.write(self.BASE + self.TAIL, self.tail, 8)
