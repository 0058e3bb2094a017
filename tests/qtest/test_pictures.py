# SPDX-License-Identifier: MIT
"""A job that is interrupted draws what an undisturbed one does."""

from collections.abc import Callable

import spec
from device import Device, started
from iommu import Iommu
from qemu import expect, wait_for
from scene import Scene
from snapshot import destination, load, save
from spec import SAVE_SIZE, Fault, Reg

SIDE = 512


def expect_same_picture(device: Device, interruptions: int, run: Callable[[bytes], int]) -> None:
    """Run the job again and again, until it has been interrupted often enough."""
    scene = Scene(device, SIDE)
    expect(device.run(scene.stream()).kind, Fault.NONE)
    expected = scene.picture()
    assert scene.noise not in expected

    def enough() -> bool:
        nonlocal interruptions
        scene.restart()
        device.tag += 1
        interruptions -= run(scene.stream())
        expect([got == wanted for got, wanted in zip(scene.picture(), expected)], [True] * 5)
        return interruptions <= 0

    wait_for(enough)


def disturb(device: Device, stream: bytes, action: Callable[[], bool], limit: int = 1000) -> int:
    """Act whenever the job has advanced, and count the actions that return true."""
    count, seen = 0, device[Reg.PROGRESS]
    number = device.submit(stream)
    while count < limit and device.advances(number, seen):
        count += action()
        seen = device[Reg.PROGRESS]
    expect(device.wait(number).kind, Fault.NONE)
    return count


def test_yields_with_another_context_between() -> None:
    device = started("threads=3")
    area, other = device.allocate(SAVE_SIZE), Scene(device, 64).stream("bitmap", "lines")
    called = device.buffer(other)

    def run(stream: bytes) -> int:
        results = device.run_in_slices(stream, area, lambda: expect(
            device.run(address=called.address, size=len(other), tag=0).kind, Fault.NONE))
        expect(results[-1].kind, Fault.NONE)
        return len(results) - 1

    expect_same_picture(device, 40, run)


def test_stops() -> None:
    device = started("threads=3")

    def stop() -> bool:
        device.qemu.qmp("stop")
        busy = device[Reg.STATUS] == spec.BUSY
        device.qemu.qmp("cont")
        return busy

    expect_same_picture(device, 40, lambda stream: disturb(device, stream, stop))


def test_migrations() -> None:
    device = started("threads=2")

    def migrate() -> bool:
        source = device.qemu
        source.qmp("stop")
        busy = device[Reg.STATUS] == spec.BUSY
        if busy:
            device.qemu = load(destination("threads=1,avx2=off"), save(source))
            source.quit()
        device.qemu.qmp("cont")
        return busy

    expect_same_picture(device, 3, lambda stream: disturb(device, stream, migrate, 3))


def test_invalidations_of_pages_that_stay_mapped() -> None:
    iommu = Iommu(device_options="threads=4")
    device = iommu.device

    def invalidate() -> bool:
        iommu.invalidate_all()
        return device[Reg.STATUS] == spec.BUSY

    expect_same_picture(device, 40, lambda stream: disturb(device, stream, invalidate))
