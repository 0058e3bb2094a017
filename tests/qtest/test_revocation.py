# SPDX-License-Identifier: MIT
"""Changes of the bus that find a job in need of a translation before it can pause."""

import spec
from device import BUS_MASTER, MEMORY, MSIX, RING, ROOT, Device
from iommu import SPARE, Iommu
from jobs import EndlessJob
from qemu import expect, wait_for
from spec import PAGE, Fault, Reg
from test_dma import SHADOW, SHADOW_CONTROL

# Far from any other mapping, which the device would translate along with it.
RECORD = 0x20_0000_0000


def traced_iommu() -> Iommu:
    return Iommu("", "", "-trace", "vgx_job_at_rest")


def map_new_record(device: Device) -> None:
    record = device.allocate(spec.STATE_SIZE)
    for offset in range(0, spec.STATE_SIZE, PAGE):
        device.map(RECORD + offset, record + offset)


def start_job(device: Device, packets: bytes = b"") -> EndlessJob:
    """It has read its context record, and must write it in order to pause."""
    map_new_record(device)
    return EndlessJob(device, packets, first=spec.context(RECORD))


def expect_came_to_rest(device: Device) -> None:
    assert "vgx_job_at_rest" in device.qemu.log()


def test_page_that_stays_mapped() -> None:
    iommu = traced_iommu()
    job = start_job(iommu.device)
    iommu.invalidate(job.pulse.bus)
    expect_came_to_rest(iommu.device)
    job.expect_running()
    job.finish()


def test_page_that_is_unmapped_or_moved() -> None:
    for moved in (False, True):
        iommu = traced_iommu()
        device = iommu.device
        page, other = device.buffer(), device.buffer()
        iommu.map(SPARE, page.bus)
        job = start_job(device, spec.write(device.window(SPARE), b"used"))
        iommu.map(SPARE, other.bus, 3 * moved)
        iommu.invalidate(SPARE)
        page.put(b"mine")
        result = device.wait(job.number)
        expect_came_to_rest(device)
        expect((result.kind, result.address, page.get()), (Fault.BUS, SPARE, b"mine"))
        device.expect_working()


def test_page_of_another_job_that_has_yielded() -> None:
    """The device keeps that job's translations, but they are none of this one's business."""
    iommu = traced_iommu()
    device = iommu.device
    iommu.map(SPARE, device.buffer().bus)
    window, other_root = device.window(SPARE), device.allocate(PAGE)
    first = EndlessJob(device, spec.write(window, b"used"), save=device.allocate(PAGE))
    device[Reg.YIELD] = first.number
    expect(device.wait(first.number).kind, spec.YIELDED)

    device.set_entry(device.slot(window), 0)
    map_new_record(device)
    device.qemu.poke(other_root, device.qemu.peek(ROOT, PAGE))
    job = EndlessJob(device, first=spec.context(RECORD), root=other_root)
    iommu.map(SPARE, 0, 0)
    iommu.invalidate(SPARE)
    expect_came_to_rest(device)
    job.expect_running()
    job.finish()
    expect(iommu.fault(), None)


def test_ram_that_goes_away() -> None:
    iommu = traced_iommu()
    device = iommu.device
    device.qemu.config_write(0, SHADOW_CONTROL, 0x33, 1)
    iommu.map(SPARE, SHADOW)
    job = start_job(device, spec.write(device.window(SPARE), b"used"))
    device.qemu.config_write(0, SHADOW_CONTROL, 0x00, 1)
    device.qemu.poke(SHADOW, b"mine")
    result = device.wait(job.number)
    expect_came_to_rest(device)
    expect((result.kind, result.address, device.qemu.peek(SHADOW, 4)), (Fault.BUS, SPARE, b"mine"))


def test_bus_master_off() -> None:
    device = traced_iommu().device
    job = start_job(device)
    device.set_command(MEMORY)
    job.pulse.put(bytes(4))
    device.expect_halt(Fault.BUS, RING)
    expect_came_to_rest(device)
    expect(job.pulse.get(), bytes(4))
    device.set_command(MEMORY | BUS_MASTER)
    device[Reg.CONTROL] = spec.RESET
    device.start().expect_working()


def test_iommu_switched_off() -> None:
    iommu = traced_iommu()
    job = start_job(iommu.device)
    iommu.enable(False)
    expect_came_to_rest(iommu.device)
    job.expect_running()
    job.finish()


def test_pass_through_found_by_an_interrupt() -> None:
    """The IOMMU then changes the memory map with its own lock held."""
    iommu = traced_iommu()
    device = iommu.device
    device.expect_working()
    job = start_job(device)
    mailbox = device.allocate(PAGE)
    device.qemu.write(MSIX, mailbox)
    iommu.pass_through()
    device[Reg.IRQ_ENABLE] = 0
    device[Reg.IRQ_ENABLE] = spec.IRQ_ALL
    wait_for(lambda: any(device.qemu.peek(mailbox, 4)))
    expect_came_to_rest(device)
    job.expect_running()
    job.finish()


def test_pass_through_found_after_an_unmap() -> None:
    iommu = traced_iommu()
    job = start_job(iommu.device)
    iommu.pass_through()
    iommu.invalidate(job.pulse.bus)
    expect_came_to_rest(iommu.device)
    job.expect_running()
    job.finish()


def test_pass_through_found_by_a_stop() -> None:
    """The record moves to pages that the IOMMU has not cached, or it would not look."""
    iommu = traced_iommu()
    job = start_job(iommu.device)
    map_new_record(iommu.device)
    iommu.pass_through()
    iommu.device.qemu.qmp("stop")
    expect_came_to_rest(iommu.device)
    iommu.device.qemu.qmp("cont")
    job.expect_running()
    job.finish()
