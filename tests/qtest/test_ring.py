# SPDX-License-Identifier: MIT
"""The submission ring."""

import struct
from pathlib import Path

import spec
from device import REGS, RING, Device, machine, started
from jobs import EndlessJob, LongLoop
from qemu import RAM_SIZE, expect, wait_for
from spec import PAGE, Fault, Reg


def test_example_in_the_specification() -> None:
    device = Device(machine()).probe()
    checks = 0
    for line in Path("Documentation/device.rst").read_text().splitlines():
        match line.split() if line.startswith("    ") else []:
            case ["memory", address, size, value]:
                device.qemu.write(int(address, 0), int(value, 0), int(size))
            case ["register", name, value]:
                device[Reg[name]] = int(value, 0)
            case ["await", name, value]:
                wait_for(lambda: device[Reg[name]] == int(value, 0))
            case ["check", address, size, value]:
                expect(device.qemu.read(int(address, 0), int(size)), int(value, 0))
                checks += 1
    expect(checks, 2)


def test_result_and_counters() -> None:
    device = started()
    loop = LongLoop(device)
    result = device.run(loop.stream, seqno=0x1234_5678_9abc_def0)
    LongLoop.check(result, loop.feedback.get(64))
    expect((result.header, result.address, result.packet), (0, 0, 0))
    expect(result.vertices, LongLoop.ELEMENTS)
    assert result.busy_ns > 0
    expect((device.wide(Reg.SEQNO_LO), device[Reg.STATUS]), (0x1234_5678_9abc_def0, 0))


def test_full_rings_wrap_around() -> None:
    for entries, laps in ((2, 9), (64, 3), (1024, 2)):
        device = Device(machine()).probe().start(entries)
        count = entries * laps + 1
        cells = device.buffer(b"seed" + bytes(4 * count))
        # Each job passes the word on, so it arrives only if all ran, and in order.
        streams = device.buffer(b"".join(
            spec.copy(cells.address + 4 * job + 4, cells.address + 4 * job, 4)
            for job in range(count)))
        for batch in (1, *[entries] * laps):
            for _ in range(batch):
                last = device.queue(address=streams.address + 28 * device.head, size=28)
            device.ring_doorbell()
            device.wait(last)
        expect(cells.get(4 * count + 4), b"seed" * (count + 1))
        expect((device[Reg.RING_TAIL], device[Reg.SEQNO_LO]), (count, count))


def test_disabled_ring_waits() -> None:
    device = started()
    job = EndlessJob(device)
    target = device.buffer()
    number = device.submit(spec.write(target.address, b"late"))
    device[Reg.CONTROL] = 0
    expect(device[Reg.STATUS], spec.BUSY)
    job.finish()
    expect((device[Reg.STATUS], device[Reg.RING_TAIL], target.get()), (0, 1, bytes(4)))
    device[Reg.CONTROL] = spec.ENABLE
    device.wait(number)
    expect(target.get(), b"late")


def test_request_is_read_once() -> None:
    device = started()
    job = EndlessJob(device)
    device.qemu.poke(device.entry(job.number), b"\xa5" * spec.REQUEST.size)
    device.qemu.qmp("stop")
    device.qemu.qmp("cont")
    job.finish()
    expect(device.wide(Reg.SEQNO_LO), 1)


def test_bad_geometry_halts() -> None:
    device = Device(machine()).probe()
    for entries, base in ((0, RING), (1, RING), (6, RING), (2048, RING), (1 << 31, RING),
                          (8, RING + 128), (64, (1 << 64) - PAGE)):
        device.start(entries, base)
        device.expect_halt(Fault.RING, base)
        expect(device.take_interrupt(), spec.IRQ_HALT)
        device[Reg.CONTROL] = spec.RESET
    device.start().expect_working()


def test_bad_head_halts_until_reset() -> None:
    device = Device(machine()).probe()
    for head in (9, 0xffffffff):
        device.start()
        device[Reg.RING_HEAD] = head
        device.expect_halt(Fault.RING, RING)
        device[Reg.CONTROL] = 0
        device.submit()
        device[Reg.CONTROL] = spec.ENABLE
        expect((device[Reg.STATUS], device[Reg.RING_TAIL]), (spec.HALTED, 0))
        device[Reg.CONTROL] = spec.RESET
    device.start().expect_working()


def test_head_taken_back_under_a_job_halts() -> None:
    device = started()
    job = EndlessJob(device)
    device[Reg.RING_HEAD] = 0
    job.finish()
    device.expect_halt(Fault.RING, RING)


def test_ring_outside_ram_halts() -> None:
    device = Device(machine()).probe()
    for base in (REGS, RAM_SIZE, 0xfffc0000, (1 << 64) - PAGE):
        device.start(8, base)
        device[Reg.RING_HEAD] = 1
        device.expect_halt(Fault.BUS, base)
        expect(device[Reg.RING_TAIL], 0)
        device[Reg.CONTROL] = spec.RESET


def test_bad_request_fails_only_its_job() -> None:
    device = started()
    target = device.buffer()
    for field, value in (("flags", 8), ("flags", 8 | spec.STALL), ("save", 256),
                         ("reserved0", 1), ("reserved1", 1 << 63), ("root", PAGE + 8),
                         ("address", 2), ("size", 15)):
        number = device.submit(spec.write(target.address, struct.pack("<I", 1)), **{field: value})
        result = device.wait(number)
        expect((result.kind, result.address), (Fault.RING, device.entry(number)))
        expect(device.take_interrupt(), spec.IRQ_DONE | spec.IRQ_FAULT)
    expect(target.get(), bytes(4))
    device.expect_working()


def test_entries_are_taken_back_behind_a_running_job() -> None:
    device = started("", "-trace", "vgx_job_paused")
    job, target = EndlessJob(device), device.buffer(bytes(8))
    for _ in range(3):
        device.submit(spec.write(target.address, b"lost"))
    device[Reg.CONTROL] = 0
    device.head = device[Reg.RING_TAIL] + 1
    device.ring_doorbell()
    device[Reg.CONTROL] = spec.ENABLE
    number = device.submit(spec.write(target.address + 4, b"kept"))
    job.finish()
    expect((device.wait(number).kind, target.get(8)), (Fault.NONE, bytes(4) + b"kept"))
    expect((device[Reg.RING_TAIL], device[Reg.STATUS], device.qemu.log()), (2, 0, ""))
