# SPDX-License-Identifier: MIT
"""The kinds of fault that a stream or a page table can cause."""

import struct

import spec
from device import DEVICE_HEAP, Device, started
from qemu import expect
from spec import PAGE, Fault, Op


def expect_fault(device: Device, packet: bytes, kind: Fault, address: int = 0,
                 before: bytes = b"") -> None:
    """The packets before the bad one run, and so does the next job."""
    marker = device.buffer()
    before += spec.write(marker.address, b"ran.")
    stream = before + packet + spec.write(marker.address, b"more")
    buffer = device.buffer(stream)
    result = device.run(address=buffer.address, size=len(stream))
    expect(result[:4], (kind, int.from_bytes(packet[:4], "little"), address,
                        buffer.address + len(before)))
    expect(marker.get(), b"ran.")
    expect(device.take_interrupt(), spec.IRQ_DONE | spec.IRQ_FAULT)
    device.expect_working()
    expect(device.take_interrupt(), spec.IRQ_DONE)


def test_unmapped() -> None:
    device = started()
    page = device.buffer(bytes(PAGE))
    for address in (0, DEVICE_HEAP + (1 << 28), page.address + PAGE, page.address + (1 << 39)):
        expect_fault(device, spec.write(address, b"lost"), Fault.UNMAPPED, address)
    expect(page.get(), bytes(4))
    expect_fault(device, spec.copy(page.address, page.address + PAGE - 2, 4),
                 Fault.UNMAPPED, page.address + PAGE)


def test_unmapped_stream() -> None:
    result = started().run(address=PAGE, size=4)
    expect(result[:4], (Fault.UNMAPPED, 0, PAGE, PAGE))


def test_read_only() -> None:
    device = started()
    source, target = device.buffer(b"kept"), device.buffer()
    device.map(source.address, source.bus, spec.VALID)
    expect_fault(device, spec.write(source.address, b"lost"), Fault.READ_ONLY, source.address,
                 before=spec.copy(target.address, source.address, 4))
    expect((source.get(), target.get()), (b"kept", b"kept"))


def test_reserved_bits_in_page_tables() -> None:
    device = started()
    for number, (level, bit) in enumerate(((0, 4), (0, 0x800), (1, spec.WRITABLE), (2, 4)), 1):
        address = number << 30
        device.map(address, device.allocate(PAGE))
        slot = device.slot(address, level)
        device.set_entry(slot, int.from_bytes(device.qemu.peek(slot, 8), "little") | bit)
        expect_fault(device, spec.write(address, b"lost"), Fault.PAGE_TABLE, address)


def test_opcode() -> None:
    device = started()
    for opcode in (0, 0xff):
        expect_fault(device, spec.packet(opcode), Fault.OPCODE)


def test_length() -> None:
    device = started()
    expect_fault(device, spec.packet(Op.COPY, bytes(20)), Fault.LENGTH)
    expect_fault(device, struct.pack("<I", Op.NOP | 100 << 8), Fault.LENGTH)


def test_argument() -> None:
    device = started()
    expect_fault(device, spec.packet(Op.NOP, arg=1), Fault.ARGUMENT)
    expect_fault(device, spec.call(2, 4), Fault.ARGUMENT)


def test_state() -> None:
    device = started()
    record = device.buffer(bytes(spec.STATE_SIZE))
    record.put(struct.pack("<I", 3), spec.STATE_FEEDBACK)
    record.put(struct.pack("<I", 1), spec.STATE_ARRAY_ENABLES)
    expect_fault(device, spec.draw(0, 1, spec.POINTS | spec.DRAW_BEGIN_END), Fault.STATE,
                 spec.STATE_FEEDBACK, before=spec.context(record.address))


def test_sequence() -> None:
    device = started()
    expect_fault(device, spec.packet(Op.BEGIN), Fault.SEQUENCE)
    loop = device.buffer(bytes(20))
    loop.put(spec.call(loop.address, 20))
    expect(device.run(spec.call(loop.address, 20))[:4],
           (Fault.SEQUENCE, Op.CALL | 4 << 8, 0, loop.address))
