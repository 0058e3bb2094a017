# SPDX-License-Identifier: MIT
"""A small driver: PCI set-up, the ring, page tables and interrupts."""

import struct
from collections.abc import Callable

import spec
from qemu import Qemu, expect, wait_for
from spec import PAGE, Fault, Reg, Result

FUNCTION = 4 << 3
BRIDGE = 5 << 3
BEHIND_BRIDGE = 1 << 8
REGS = 0xe0000000
MSIX = 0xe0001000

PCI_COMMAND, MEMORY, BUS_MASTER = 4, 2, 4
CAP_PM, CAP_EXPRESS, CAP_MSIX = 0x01, 0x10, 0x11

# In RAM. An interrupt is a write of MESSAGE to MAILBOX.
MAILBOX = 0x100000
ROOT = 0x101000
RING = 0x110000
HEAP = 0x200000
MESSAGE = b"msix"

# No device address is a bus address as well, so neither can pass for the other.
DEVICE_HEAP = 0x41_2340_0000


def machine(options: str = "", *arguments: str) -> Qemu:
    return Qemu(*arguments, "-device", f"vgx,id=vgx,addr=4{options and ','}{options}")


def open_bridge(qemu: Qemu) -> None:
    qemu.config_write(BRIDGE, 0x18, 0x010100)
    qemu.config_write(BRIDGE, 0x20, REGS | REGS >> 16)
    qemu.config_write(BRIDGE, PCI_COMMAND, MEMORY | BUS_MASTER, 2)


def bridged_machine(bridge: str, slot: int = 0, options: str = "", *arguments: str) -> Qemu:
    qemu = Qemu("-device", f"{bridge},id=bridge,addr=5",
                "-device", f"vgx,id=vgx,bus=bridge,addr={slot}{options and ','}{options}",
                *arguments)
    open_bridge(qemu)
    return qemu


class Buffer:
    """Pages that are consecutive both on the bus and for the device."""

    def __init__(self, device: "Device", bus: int, address: int) -> None:
        self.device, self.bus, self.address = device, bus, address

    def get(self, size: int = 4, offset: int = 0) -> bytes:
        return self.device.qemu.peek(self.bus + offset, size)

    def put(self, data: bytes, offset: int = 0) -> None:
        self.device.qemu.poke(self.bus + offset, data)


class Device:
    """To follow a migration, set qemu to the destination."""

    def __init__(self, qemu: Qemu, function: int = FUNCTION) -> None:
        self.qemu, self.function = qemu, function
        self.entries = self.head = 0
        self.tag = 1
        self.free = HEAP

    def __getitem__(self, offset: int) -> int:
        return self.qemu.read(REGS + offset)

    def __setitem__(self, offset: int, value: int) -> None:
        self.qemu.write(REGS + offset, value)

    def wide(self, low: int) -> int:
        return self[low] | self[low + 4] << 32

    def registers(self) -> dict[str, int]:
        return {register.name: self[register] for register in Reg}

    def set_command(self, value: int) -> None:
        self.qemu.config_write(self.function, PCI_COMMAND, value, 2)

    def probe(self) -> "Device":
        qemu = self.qemu
        qemu.config_write(self.function, 0x10, REGS)
        qemu.config_write(self.function, 0x18, MSIX)
        self.set_command(MEMORY | BUS_MASTER)
        qemu.config_write(self.function, qemu.capabilities(self.function)[CAP_MSIX] + 2, 0x8000, 2)
        qemu.write(MSIX, MAILBOX)
        qemu.write(MSIX + 8, int.from_bytes(MESSAGE, "little"))
        self.mask_vector(False)
        return self

    def mask_vector(self, masked: bool) -> None:
        self.qemu.write(MSIX + 12, int(masked))

    def start(self, entries: int = 8, base: int = RING) -> "Device":
        self.entries, self.head = entries, 0
        self[Reg.RING_BASE_LO] = base & 0xffffffff
        self[Reg.RING_BASE_HI] = base >> 32
        self[Reg.RING_ENTRIES] = entries
        self[Reg.IRQ_ENABLE] = spec.IRQ_ALL
        self[Reg.CONTROL] = spec.ENABLE
        return self

    def allocate(self, size: int) -> int:
        bus = self.free
        self.free += (size + PAGE - 1) // PAGE * PAGE or PAGE
        return bus

    def slot(self, address: int, level: int = 0) -> int:
        """Where the page table entry for an address lies. Level 0 is the last."""
        table = ROOT
        for above in range(2, level, -1):
            slot = table + (address >> 12 + 9 * above) % 512 * 8
            if not any(self.qemu.peek(slot, 8)):
                self.set_entry(slot, self.allocate(PAGE) | spec.VALID)
            table = int.from_bytes(self.qemu.peek(slot, 8), "little") & -PAGE
        return table + (address >> 12 + 9 * level) % 512 * 8

    def set_entry(self, slot: int, entry: int) -> None:
        self.qemu.poke(slot, struct.pack("<Q", entry))

    def map(self, address: int, bus: int, flags: int = spec.VALID | spec.WRITABLE) -> None:
        self.set_entry(self.slot(address), bus | flags)

    def buffer(self, data: bytes = bytes(4)) -> Buffer:
        """An unmapped page follows each."""
        bus = self.allocate(len(data) + PAGE)
        buffer = Buffer(self, bus, DEVICE_HEAP + bus)
        for offset in range(0, len(data), PAGE):
            self.map(buffer.address + offset, bus + offset)
        buffer.put(data)
        return buffer

    def window(self, bus: int) -> int:
        """The device address of a new mapping of one bus page."""
        address = DEVICE_HEAP + self.allocate(2 * PAGE)
        self.map(address, bus)
        return address

    def entry(self, number: int) -> int:
        return RING + number % self.entries * spec.ENTRY_SIZE

    def queue(self, stream: bytes = b"", **changes: int) -> int:
        """Fill the next ring entry, and return its number."""
        address = 0 if "address" in changes else self.buffer(stream).address
        fields = {"root": ROOT, "tag": self.tag, "address": address,
                  "seqno": self.head + 1, "size": len(stream), "flags": 0,
                  "save": 0, "reserved0": 0, "reserved1": 0} | changes
        self.qemu.poke(self.entry(self.head),
                       spec.REQUEST.pack(*fields.values()) + b"\xff" * spec.RESULT.size)
        self.head += 1
        return self.head - 1

    def ring_doorbell(self) -> None:
        self[Reg.RING_HEAD] = self.head

    def submit(self, stream: bytes = b"", **changes: int) -> int:
        number = self.queue(stream, **changes)
        self.ring_doorbell()
        return number

    def wait(self, number: int) -> Result:
        wait_for(lambda: self[Reg.RING_TAIL] > number or self[Reg.STATUS] == spec.HALTED)
        assert self[Reg.RING_TAIL] > number, self.registers()
        return Result(*spec.RESULT.unpack(self.qemu.peek(self.entry(number) + 64, 64)))

    def run(self, stream: bytes = b"", **changes: int) -> Result:
        return self.wait(self.submit(stream, **changes))

    def resume(self, area: int) -> int:
        return self.submit(address=0, flags=spec.RESUME, save=area)

    def advances(self, number: int, progress: int) -> bool:
        """Wait until PROGRESS has left that value, and tell if the job still runs."""
        wait_for(lambda: self[Reg.PROGRESS] != progress or self[Reg.RING_TAIL] > number)
        return self[Reg.RING_TAIL] <= number

    def run_in_slices(self, stream: bytes, area: int,
                      between: Callable[[], None] = lambda: None) -> list[Result]:
        """Make a job yield whenever it has advanced."""
        results: list[Result] = []
        while True:
            progress = self[Reg.PROGRESS]
            number = self.resume(area) if results else self.submit(stream, save=area)
            self.advances(number, progress)
            self[Reg.YIELD] = number
            results.append(self.wait(number))
            if results[-1].kind != spec.YIELDED:
                return results
            between()

    def expect_working(self) -> None:
        target = self.buffer()
        expect(self.run(spec.write(target.address, b"good")).kind, Fault.NONE)
        expect(target.get(), b"good")

    def expect_halt(self, kind: Fault, address: int) -> None:
        wait_for(lambda: self[Reg.STATUS] == spec.HALTED)
        expect((self[Reg.HALT_KIND], self.wide(Reg.HALT_ADDRESS_LO)), (kind, address))
        expect(self[Reg.IRQ_STATUS] & spec.IRQ_HALT, spec.IRQ_HALT)

    def expect_power_on(self) -> None:
        expect({name: value for name, value in self.registers().items()
                if value and Reg[name] >= Reg.CONTROL}, {})

    def interrupted(self) -> bool:
        """QEMU sends what is due before it answers twice."""
        self.qemu.qmp("query-status")
        self.qemu.qmp("query-status")
        return self.qemu.peek(MAILBOX, 4) == MESSAGE

    def take_interrupt(self) -> int:
        """Wait for a message, then acknowledge and return its causes."""
        wait_for(self.interrupted)
        self.qemu.poke(MAILBOX, bytes(4))
        causes = self[Reg.IRQ_STATUS]
        self[Reg.IRQ_STATUS] = causes
        return causes


def started(options: str = "", *arguments: str) -> Device:
    return Device(machine(options, *arguments)).probe().start()
