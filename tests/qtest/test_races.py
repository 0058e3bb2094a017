# SPDX-License-Identifier: MIT
"""Unplugging the device while vCPUs, each on a host thread, are on their way to it."""

import struct
import subprocess
import tempfile
from pathlib import Path

import spec
from device import BEHIND_BRIDGE, BRIDGE, CAP_EXPRESS, MSIX, REGS, Device, open_bridge
from qemu import Qemu, expect, wait_for
from spec import Reg
from test_lifecycle import SLOT_CONTROL, SLOT_OFF, SLOT_ON

TARGET, ROUNDS = 0x1000, 0x1008


def hammering_machine() -> Qemu:
    with tempfile.TemporaryDirectory() as directory:
        code, image = f"{directory}/hammer.o", f"{directory}/hammer.bin"
        subprocess.run(["as", "--32", "-o", code, Path(__file__).with_name("hammer.s")], check=True)
        subprocess.run(["objcopy", "-O", "binary", "-j", ".text", code, image], check=True)
        # Without guest errors in the log: after an unplug, each access would be one.
        qemu = Qemu("-smp", "2", "-bios", image, "-d", "unimp",
                    "-device", "pcie-root-port,id=bridge,addr=5,chassis=1",
                    "-device", "vgx,id=vgx,bus=bridge", accelerator="tcg,thread=multi")
    open_bridge(qemu)
    return qemu


def aim(qemu: Qemu, address: int, value: int = 0) -> None:
    """Returns when both vCPUs have come to the new address."""
    qemu.poke(TARGET, struct.pack("<2I", address, value))
    before = struct.unpack("<2I", qemu.peek(ROUNDS, 8))
    wait_for(lambda: all(now > then + 1 for now, then in
                         zip(struct.unpack("<2I", qemu.peek(ROUNDS, 8)), before)))


def wait_until_freed(qemu: Qemu) -> None:
    """QEMU frees a device under RCU, which a vCPU holds up for as long as it only spins."""
    aim(qemu, 0)
    qemu.qmp("stop")
    qemu.wait_for_event("DEVICE_DELETED")
    qemu.qmp("cont")


def expect_unplug_survives(address: int, value: int) -> None:
    qemu = hammering_machine()
    slot = qemu.capabilities(BRIDGE)[CAP_EXPRESS] + SLOT_CONTROL
    device = Device(qemu, BEHIND_BRIDGE)

    for _ in range(4):
        device.probe().start().expect_working()
        aim(qemu, address, value)
        qemu.qmp("device_del", id="vgx")
        qemu.config_write(BRIDGE, slot, SLOT_OFF, 2)
        wait_until_freed(qemu)
        expect(qemu.config_read(BEHIND_BRIDGE, 0), 0xffffffff)
        qemu.qmp("device_add", driver="vgx", id="vgx", bus="bridge")
        qemu.config_write(BRIDGE, slot, SLOT_ON, 2)


def test_reset_register() -> None:
    expect_unplug_survives(REGS + Reg.CONTROL, spec.RESET)


def test_doorbell() -> None:
    expect_unplug_survives(REGS + Reg.RING_HEAD, 100)


def test_progress_register() -> None:
    expect_unplug_survives(REGS + Reg.PROGRESS, 0)


def test_msix_table() -> None:
    expect_unplug_survives(MSIX + 12, 0)


def test_msix_pending_bits() -> None:
    expect_unplug_survives(MSIX + 0x800, 0)
