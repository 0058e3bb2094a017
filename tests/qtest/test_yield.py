# SPDX-License-Identifier: MIT
"""Yielding, save areas and the progress register."""

import random

import spec
from device import REGS, Device, started
from iommu import Iommu
from jobs import EndlessJob, LongLoop
from qemu import expect, wait_for
from snapshot import destination, load, save
from spec import SAVE_SIZE, YIELDED, Fault, Reg


def expect_yield_and_resume(device: Device) -> None:
    area = device.allocate(SAVE_SIZE) + 7 * SAVE_SIZE
    job = EndlessJob(device, save=area)
    for _ in range(3):
        other = device.buffer()
        after = device.submit(spec.write(other.address, b"next"))
        device[Reg.YIELD] = job.number
        result = device.wait(job.number)
        expect(result[:4], (YIELDED, 0, 0, 0))
        assert result.busy_ns
        expect((device.wait(after).kind, other.get()), (Fault.NONE, b"next"))
        expect((device.take_interrupt(), device[Reg.STATUS]), (spec.IRQ_DONE, 0))
        device.tag += 1
        job.number = device.resume(area)
        job.expect_running()
    job.finish()


def test_running_job_gives_way_and_goes_on() -> None:
    device = started()
    expect(device[Reg.FEATURES] & spec.FEATURE_YIELD, spec.FEATURE_YIELD)
    expect_yield_and_resume(device)


def test_behind_an_iommu() -> None:
    expect_yield_and_resume(Iommu().device)


def test_waiting_jobs_yield_without_running() -> None:
    device = started()
    job = EndlessJob(device)
    targets = [device.buffer() for _ in range(4)]
    areas = [device.allocate(SAVE_SIZE) for _ in targets]
    numbers = [device.submit(spec.write(target.address, b"done"), save=area)
               for target, area in zip(targets, areas)]
    for index in (3, 1, 0):
        device[Reg.YIELD] = numbers[index]
    job.finish()
    expect([device.wait(number).kind for number in numbers], [YIELDED, YIELDED, 0, YIELDED])
    expect([target.get() == b"done" for target in targets], [False, False, True, False])
    expect([device.wait(device.resume(areas[index])).kind for index in (0, 1, 3)], [0] * 3)
    expect([target.get() for target in targets], [b"done"] * 4)


def test_request_for_another_entry_does_nothing() -> None:
    device = Device(started().qemu)
    device[Reg.CONTROL] = spec.RESET
    area = device.start(256).allocate(SAVE_SIZE)
    device.run(save=area)
    job = EndlessJob(device, save=area)
    for number in (0, 2, 3, 1 + 256, 1 + 1024, 1 + (1 << 31), 0xffff_ffff):
        device[Reg.YIELD] = number
    job.expect_running()
    job.finish()
    expect([device.run(save=area).kind for _ in range(2)], [Fault.NONE] * 2)


def test_request_ends_with_its_entry() -> None:
    device = started()
    area = device.allocate(SAVE_SIZE)
    job = EndlessJob(device, save=area)
    device[Reg.YIELD] = job.number
    expect(device.wait(job.number).kind, YIELDED)
    expect({device.run(save=area, address=0).kind for _ in range(1030)}, {Fault.NONE})


def test_job_without_a_save_area_runs_on() -> None:
    device = started()
    job = EndlessJob(device)
    device[Reg.YIELD] = job.number
    job.expect_running()
    job.expect_running()
    job.finish()


def test_stalled_job_neither_yields_nor_advances() -> None:
    device = started()
    device[Reg.YIELD] = device.submit(flags=spec.STALL, save=device.allocate(SAVE_SIZE))
    for command in ("stop", "cont") * 10:
        device.qemu.qmp(command)
    expect((device[Reg.STATUS], device[Reg.RING_TAIL], device[Reg.PROGRESS]), (spec.BUSY, 0, 0))

    device[Reg.CONTROL] = spec.RESET
    expect(device.start().run(save=device.allocate(SAVE_SIZE)).kind, Fault.NONE)


def test_progress_moves_only_with_a_job() -> None:
    device = started()
    job = EndlessJob(device)
    for _ in range(3):
        seen = device[Reg.PROGRESS]
        wait_for(lambda: device[Reg.PROGRESS] != seen)
    job.finish()
    seen = device[Reg.PROGRESS]
    device.qemu = load(destination(), save(device.qemu))
    expect(device[Reg.PROGRESS], seen)


def test_counters_add_up() -> None:
    device = started()
    area = device.allocate(SAVE_SIZE)

    def yields_inside_the_draw() -> bool:
        loop = LongLoop(device)
        results = device.run_in_slices(loop.stream, area)
        LongLoop.check(results[-1]._replace(primitives=sum(r.primitives for r in results)),
                       loop.feedback.get(64))
        return sum(result.primitives > 0 for result in results) > 1

    wait_for(yields_inside_the_draw)


def test_save_area_outlasts_a_reset_and_can_be_copied() -> None:
    device = started()
    area, copy = device.allocate(SAVE_SIZE), device.allocate(SAVE_SIZE)
    job = EndlessJob(device, save=area)
    device[Reg.YIELD] = job.number
    expect(device.wait(job.number).kind, YIELDED)
    expect(any(device.qemu.peek(area + SAVE_SIZE, spec.PAGE - SAVE_SIZE)), False)
    device.qemu.poke(copy, device.qemu.peek(area, SAVE_SIZE))
    device.qemu.poke(area, bytes(SAVE_SIZE))
    device[Reg.CONTROL] = spec.RESET
    job.number = device.start().resume(copy)
    job.expect_running()
    job.finish()


def test_requests_and_save_areas_migrate() -> None:
    device = started()
    first, second = device.allocate(SAVE_SIZE), device.allocate(SAVE_SIZE)
    job, target = EndlessJob(device, save=first), device.buffer()
    waiting = device.submit(spec.write(target.address, b"done"), save=second)
    device.qemu.qmp("stop")
    device[Reg.YIELD] = waiting
    device[Reg.YIELD] = job.number
    device.qemu = load(destination(), save(device.qemu))
    device.qemu.qmp("cont")
    expect((device.wait(job.number).kind, device.wait(waiting).kind), (YIELDED, YIELDED))

    device.qemu = load(destination(), save(device.qemu))
    expect((target.get(), device.wait(device.resume(second)).kind, target.get()),
           (bytes(4), Fault.NONE, b"done"))
    job.number = device.resume(first)
    job.expect_running()
    job.finish()


def test_bad_save_area_fails_only_its_job() -> None:
    device = started()
    blank = device.allocate(SAVE_SIZE)
    for area in (0, blank, blank + SAVE_SIZE // 2):
        number = device.resume(area)
        result = device.wait(number)
        expect((result.kind, result.address), (Fault.RING, device.entry(number)))

    result = device.wait(device.resume(REGS + SAVE_SIZE))
    expect((result.kind, result.address), (Fault.BUS, REGS + SAVE_SIZE))
    job = EndlessJob(device, save=REGS)
    device[Reg.YIELD] = job.number
    result = device.wait(job.number)
    expect((result.kind, result.address), (Fault.BUS, REGS))
    expect(device.take_interrupt(), spec.IRQ_DONE | spec.IRQ_FAULT)
    device.expect_working()


def test_any_bytes_in_a_save_area_are_safe() -> None:
    device = started()
    area, target = device.allocate(SAVE_SIZE), device.buffer()
    device[Reg.CONTROL] = 0
    device[Reg.YIELD] = number = device.submit(spec.write(target.address, b"done"), save=area)
    device[Reg.CONTROL] = spec.ENABLE
    expect(device.wait(number).kind, YIELDED)
    good, generator, kinds = device.qemu.peek(area, SAVE_SIZE), random.Random(1), set()

    for offset in range(96):
        for value in (1, 3, 0x80, generator.randrange(256)):
            device.qemu.poke(area, good[:offset] + bytes([value]) + good[offset + 1:])
            kinds.add(device.wait(device.resume(area)).kind)
    assert {Fault.NONE, Fault.RING, Fault.UNMAPPED} <= kinds <= set(Fault), kinds
    device.expect_working()
