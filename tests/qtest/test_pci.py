# SPDX-License-Identifier: MIT
"""Configuration space and properties."""

import os
import time
from pathlib import Path

from device import (BEHIND_BRIDGE, CAP_EXPRESS, CAP_MSIX, CAP_PM, FUNCTION, Device,
                    bridged_machine, machine, started)
from jobs import LongLoop
from qemu import MonitorError, Qemu, expect, wait_for
from spec import Reg

AVX2 = 0x100


def test_identity_and_bars() -> None:
    qemu = machine()
    expect(qemu.config_read(FUNCTION, 0), 0x10f0_1af4)
    expect(qemu.config_read(FUNCTION, 8), 0x030200_01)
    expect(qemu.config_read(FUNCTION, 0x3d, 1), 0)
    for offset in range(0x10, 0x28, 4):
        qemu.config_write(FUNCTION, offset, 0xffffffff)
    expect([qemu.config_read(FUNCTION, offset) for offset in range(0x10, 0x28, 4)],
           [0xfffff004, 0xffffffff, 0xfffff000, 0, 0, 0])
    capabilities = qemu.capabilities(FUNCTION)
    expect(set(capabilities), {CAP_PM, CAP_EXPRESS, CAP_MSIX})
    expect(qemu.config_read(FUNCTION, capabilities[CAP_MSIX] + 2, 2), 0)


def test_conventional_bus() -> None:
    qemu = bridged_machine("pcie-pci-bridge", slot=1)
    function = BEHIND_BRIDGE | 1 << 3
    expect(set(qemu.capabilities(function)), {CAP_MSIX})
    device = Device(qemu, function).probe().start()
    device.expect_working()
    device.take_interrupt()


def test_properties_show_in_host_info() -> None:
    has_avx2 = "avx2" in Path("/proc/cpuinfo").read_text().split()
    expect(started()[Reg.HOST_INFO], min(len(os.sched_getaffinity(0)), 16) | has_avx2 * AVX2)
    for threads in (1, 16):
        device = started(f"threads={threads},avx2=off")
        expect(device[Reg.HOST_INFO], threads)
        loop = LongLoop(device)
        result = device.run(loop.stream)
        LongLoop.check(result, loop.feedback.get(64))
        expect(result.simd_vertices, 0)


def test_bad_properties_are_refused() -> None:
    qemu = Qemu("-device", "pcie-root-port,id=bridge,chassis=1")
    for name, value, message in (("threads", 17, "at most 16"), ("avx2", "yes?", "avx2")):
        try:
            qemu.qmp("device_add", driver="vgx", bus="bridge", **{name: value})
            raise AssertionError(f"{name}={value} was accepted")
        except MonitorError as error:
            assert message in str(error), error
    qemu.qmp("device_add", driver="vgx", bus="bridge", threads=2)


def test_idle_threads_never_run() -> None:
    device = started("threads=4")
    device.run(LongLoop(device).stream)

    def activity() -> list[str]:
        tasks = Path(f"/proc/{device.qemu.process.pid}/task")
        return [line for task in tasks.iterdir() if task.name != str(device.qemu.process.pid)
                for line in (task / "status").read_text().splitlines()
                if line.startswith("State") or "ctxt_switches" in line]

    def asleep() -> bool:
        before = activity()
        time.sleep(0.3)
        return activity() == before and not any("running" in line for line in before)

    wait_for(asleep)
