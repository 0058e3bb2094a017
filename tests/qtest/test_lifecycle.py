# SPDX-License-Identifier: MIT
"""Resets, unplugging, stopping and quitting, each in the middle of a job."""

from collections.abc import Callable
from pathlib import Path

import spec
from device import (BEHIND_BRIDGE, BRIDGE, CAP_EXPRESS, FUNCTION, MSIX, Device,
                    bridged_machine, open_bridge, started)
from jobs import EndlessJob
from qemu import Qemu, expect, wait_for
from spec import Fault, Reg

DEVICE_CONTROL, START_FLR = 0x08, 0x8000
SLOT_CONTROL, SLOT_ON, SLOT_OFF = 0x18, 0x0100, 0x0700
# The host bridge's window onto configuration space.
EXPRESS_BAR, EXPRESS_CONFIG = 0x60, 0xb0000000


def expect_reset(reset: Callable[[Device], None]) -> None:
    device = started("threads=3")
    job = EndlessJob(device)
    never = device.buffer()
    device.submit(spec.write(never.address, b"lost"))
    reset(device)
    job.pulse.put(bytes(4))

    device.expect_power_on()
    expect(device.qemu.peek(device.entry(job.number) + 64, 64), b"\xff" * 64)
    assert not device.interrupted()
    device.start().expect_working()
    expect((job.pulse.get(), never.get()), (bytes(4), bytes(4)))


def test_reset_by_register() -> None:
    def reset(device: Device) -> None:
        device[Reg.CONTROL] = spec.RESET

    expect_reset(reset)


def test_function_level_reset() -> None:
    def reset(device: Device) -> None:
        express = device.qemu.capabilities(FUNCTION)[CAP_EXPRESS]
        device.qemu.config_write(FUNCTION, express + DEVICE_CONTROL, START_FLR, 2)
        device.probe()

    expect_reset(reset)


def test_system_reset() -> None:
    def reset(device: Device) -> None:
        device.qemu.qmp("system_reset")
        device.qemu.wait_for_event("RESET")
        device.probe()

    expect_reset(reset)


def test_reset_while_stopped() -> None:
    def reset(device: Device) -> None:
        device.qemu.qmp("stop")
        device[Reg.CONTROL] = spec.RESET
        device.qemu.qmp("cont")

    expect_reset(reset)


def test_stalled_job_lasts_until_a_reset() -> None:
    device = started()
    target = device.buffer()
    device.submit(spec.write(target.address, b"lost"), flags=spec.STALL)
    device.submit(spec.write(target.address, b"lost"))
    for command in ("stop", "cont") * 10:
        device.qemu.qmp(command)
    expect((device[Reg.STATUS], device[Reg.RING_TAIL]), (spec.BUSY, 0))
    device[Reg.CONTROL] = spec.RESET
    device.start().expect_working()
    expect(target.get(), bytes(4))


def test_unplug_and_plug() -> None:
    qemu = bridged_machine("pcie-root-port,chassis=1")
    slot = qemu.capabilities(BRIDGE)[CAP_EXPRESS] + SLOT_CONTROL
    device = Device(qemu, BEHIND_BRIDGE)
    tasks = Path(f"/proc/{qemu.process.pid}/task")
    threads = []

    for _ in range(3):
        job = EndlessJob(device.probe().start())
        qemu.qmp("device_del", id="vgx")
        qemu.config_write(BRIDGE, slot, SLOT_OFF, 2)
        qemu.wait_for_event("DEVICE_DELETED")
        job.pulse.put(bytes(4))
        expect(qemu.config_read(BEHIND_BRIDGE, 0), 0xffffffff)
        threads.append(len(list(tasks.iterdir())))

        qemu.qmp("device_add", driver="vgx", id="vgx", bus="bridge", threads=8)
        qemu.config_write(BRIDGE, slot, SLOT_ON, 2)
        device.probe().start().expect_working()
        device[Reg.CONTROL] = spec.RESET
        expect(job.pulse.get(), bytes(4))
    assert threads[-1] < threads[0] + 8, threads


def test_interrupt_that_unplugs_the_device() -> None:
    qemu = bridged_machine("pcie-root-port,chassis=1")
    slot = qemu.capabilities(BRIDGE)[CAP_EXPRESS] + SLOT_CONTROL
    device = Device(qemu, BEHIND_BRIDGE).probe().start()
    qemu.config_write(0, EXPRESS_BAR, EXPRESS_CONFIG | 1)
    qemu.write(MSIX, EXPRESS_CONFIG + (BRIDGE << 12) + slot)
    qemu.write(MSIX + 8, SLOT_OFF)
    qemu.qmp("device_del", id="vgx")
    device.submit()
    qemu.wait_for_event("DEVICE_DELETED")
    expect(qemu.config_read(BEHIND_BRIDGE, 0), 0xffffffff)


def test_plugged_in_during_a_suspend() -> None:
    qemu = Qemu("-device", "pcie-root-port,id=bridge,addr=5,chassis=1")
    qemu.suspend()
    qemu.qmp("device_add", driver="vgx", bus="bridge")
    qemu.qmp("system_wakeup")
    qemu.wait_for_event("WAKEUP")
    open_bridge(qemu)
    Device(qemu, BEHIND_BRIDGE).probe().start().expect_working()


def test_stop_and_continue() -> None:
    device = started()
    job = EndlessJob(device)
    for _ in range(5):
        device.qemu.qmp("stop")
        job.pulse.put(bytes(4))
        before = device.qemu.ram[:]
        expect(device[Reg.STATUS], spec.BUSY)
        assert device.qemu.ram[:] == before
        device.qemu.qmp("cont")
        job.expect_running()
    job.finish()


def test_no_job_starts_while_stopped() -> None:
    device = started("", "-S")
    number = device.submit()
    expect((device.interrupted(), device[Reg.RING_TAIL], device[Reg.STATUS]), (False, 0, spec.BUSY))
    device.qemu.qmp("cont")
    expect(device.wait(number).kind, Fault.NONE)


def test_job_that_does_not_pause_in_time() -> None:
    device = started("pause-timeout=0")
    job = EndlessJob(device)

    def aborted() -> bool:
        device.qemu.qmp("stop")
        device.qemu.qmp("cont")
        return device[Reg.RING_TAIL] == 1

    wait_for(aborted)
    expect(device.wait(job.number).kind, Fault.RESOURCE)
    expect(device.take_interrupt(), spec.IRQ_DONE | spec.IRQ_FAULT)
    device.expect_working()


def test_quit() -> None:
    device = started()
    EndlessJob(device)
    device.qemu.quit()
    expect(device.qemu.process.returncode, 0)
