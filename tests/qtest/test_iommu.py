# SPDX-License-Identifier: MIT
"""The device behind an IOMMU."""

import spec
from device import REGS, RING
from iommu import READ, SPARE, AmdIommu, Iommu
from jobs import EndlessJob, LongLoop
from qemu import expect
from spec import PAGE, Fault, Reg


def test_addresses_are_translated() -> None:
    iommu = Iommu()
    device = iommu.device
    page = device.allocate(PAGE)
    iommu.map(SPARE, page)
    expect(device.run(spec.write(device.window(SPARE), b"here")).kind, Fault.NONE)
    expect((device.qemu.peek(page, 4), device.qemu.peek(SPARE, 4)), (b"here", bytes(4)))
    expect((device.take_interrupt(), iommu.fault()), (spec.IRQ_DONE, None))


def test_unmapped_page_faults_in_both() -> None:
    iommu = Iommu()
    device = iommu.device
    result = device.run(spec.write(device.window(SPARE), b"lost"))
    expect((result.kind, result.address, iommu.fault()), (Fault.BUS, SPARE, SPARE))
    expect(device.qemu.peek(SPARE, 4), bytes(4))
    device.expect_working()


def test_read_only_page() -> None:
    iommu = Iommu()
    device = iommu.device
    source, target = device.buffer(b"kept"), device.buffer()
    iommu.map(SPARE, source.bus, READ)
    address = device.window(SPARE)
    result = device.run(spec.copy(target.address, address, 4) + spec.write(address, b"lost"))
    expect((result.kind, result.address), (Fault.BUS, SPARE))
    expect((source.get(), target.get()), (b"kept", b"kept"))


def test_translation_to_mmio() -> None:
    iommu = Iommu()
    iommu.map(SPARE, REGS)
    result = iommu.device.run(spec.write(iommu.device.window(SPARE) + Reg.CONTROL, b"\2\0\0\0"))
    expect((result.kind, result.address), (Fault.BUS, SPARE))


def test_unmapped_ring_halts() -> None:
    iommu = Iommu()
    device = iommu.device
    device.expect_working()
    iommu.map(RING, 0, 0)
    iommu.invalidate(RING)
    device.expect_halt(Fault.BUS, device.entry(device.submit()))


def test_remap_between_jobs_with_one_tag() -> None:
    # Only the first of these tells devices what it unmaps.
    iommus: list[Iommu | AmdIommu] = [Iommu(), Iommu("snoop-control=on"), AmdIommu()]
    for iommu in iommus:
        device = iommu.device
        address = device.window(SPARE)
        for page in (device.buffer(), device.buffer()):
            iommu.map(SPARE, page.bus)
            iommu.invalidate_all()
            device.run(spec.write(address, b"here"))
            expect(page.get(), b"here")


def test_unmap_during_a_job() -> None:
    iommu = Iommu()
    device = iommu.device
    page = device.buffer()
    iommu.map(SPARE, page.bus)
    job = EndlessJob(device, spec.write(device.window(SPARE), b"used"))
    expect(page.get(), b"used")
    iommu.map(SPARE, 0, 0)
    iommu.invalidate(SPARE)
    page.put(b"mine")
    result = device.wait(job.number)
    expect((result.kind, result.address, page.get()), (Fault.BUS, SPARE, b"mine"))


def test_switched_on_and_off_during_a_job() -> None:
    iommu = Iommu()
    device = iommu.device
    page = device.buffer()
    iommu.map(SPARE, page.bus)
    job = EndlessJob(device, spec.write(device.window(SPARE), b"used"))
    for on, used, unused in ((False, SPARE, page.bus), (True, page.bus, SPARE)) * 10:
        iommu.enable(on)
        device.qemu.poke(used, bytes(4))
        device.qemu.poke(unused, bytes(4))
        job.expect_running()
        job.expect_running()
        expect((device.qemu.peek(used, 4), device.qemu.peek(unused, 4)), (b"used", bytes(4)))
    job.finish()


def test_stops_while_translating() -> None:
    """After each stop the job starts with no translations, and needs some to pause."""
    device = Iommu().device
    loop = LongLoop(device)
    number = device.submit(loop.stream)
    for _ in range(100):
        device.qemu.qmp("stop")
        device.qemu.qmp("cont")
    LongLoop.check(device.wait(number), loop.feedback.get(64))


def test_resets_while_translating() -> None:
    device = Iommu().device
    large = device.buffer(bytes(4 << 20))
    for _ in range(100):
        device.submit(spec.copy(large.address, large.address + (2 << 20), 2 << 20))
        device[Reg.CONTROL] = spec.RESET
        expect((device[Reg.STATUS], device[Reg.RING_TAIL]), (0, 0))
        device.start()
    device.expect_working()
