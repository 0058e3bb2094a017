# SPDX-License-Identifier: MIT
"""Resetting, unplugging and migrating a display that is in use."""

import struct
from collections.abc import Callable
from pathlib import Path

import viewer
from device import (BEHIND_BRIDGE, BRIDGE, CAP_EXPRESS, FUNCTION, MSIX, Device, bridged_machine,
                    machine, open_bridge)
from iommu import Iommu
from qemu import Qemu, expect, wait_for
from screen import (ARGB, BAR, COMMIT, CURSOR, PERIOD, PRIMARY, RESET, RESIZE, TAKE_CRC, VBLANK,
                    Framebuffer, Picture, Reg, Screen, with_display, xy)
from snapshot import Snapshot, destination, load, save
from test_lifecycle import (DEVICE_CONTROL, EXPRESS_BAR, EXPRESS_CONFIG, SLOT_CONTROL, SLOT_OFF,
                            SLOT_ON, START_FLR)
from test_races import aim, hammering_machine, wait_until_freed

FIXTURE = Path(__file__).parent / "fixtures" / "display-1.txt"
FIRST, SECOND = Picture.noise(16, 12, 1), Picture.noise(16, 12, 2)
POINTER = Picture.noise(4, 4, 3)

# The end of the subsection, as display.rst lists it.
SAVED = struct.Struct(">10IQI" + 2 * ("2I" + 2 * "4I2Q") + "B")
SAVED_CONTROL, SAVED_PHASE, SAVED_PREFERRED, SAVED_SHOWN = 0, 5, 6, 26


def expect_reset(reset: Callable[[Screen], None]) -> None:
    screen = with_display()
    screen.show(Picture.plain(400, 100, 0x123456))
    screen[Reg.IRQ_ENABLE], screen[Reg.CONTROL] = VBLANK, TAKE_CRC
    screen.advance(PERIOD)
    expect(screen.take_interrupt(), VBLANK)
    reset(screen)
    screen = Screen(screen.device.probe())
    screen.advance(2 * PERIOD)
    expect({offset: value for offset, value in screen.registers().items() if value},
           {Reg.PREFERRED_SIZE: xy(1280, 800)})
    expect(screen.take_interrupt(), 0)
    screen.expect_placeholder()
    screen.show(FIRST)
    screen.expect(FIRST)


def test_reset_by_register() -> None:
    expect_reset(lambda screen: screen.__setitem__(Reg.CONTROL, RESET | TAKE_CRC))


def test_function_level_reset() -> None:
    def reset(screen: Screen) -> None:
        qemu = screen.device.qemu
        express = qemu.capabilities(FUNCTION)[CAP_EXPRESS]
        qemu.config_write(FUNCTION, express + DEVICE_CONTROL, START_FLR, 2)

    expect_reset(reset)


def test_system_reset() -> None:
    def reset(screen: Screen) -> None:
        screen.device.qemu.qmp("system_reset")
        screen.device.qemu.wait_for_event("RESET")

    expect_reset(reset)


def slot_control(qemu: Qemu) -> int:
    return qemu.capabilities(BRIDGE)[CAP_EXPRESS] + SLOT_CONTROL


def plug(qemu: Qemu) -> Screen:
    qemu.qmp("device_add", driver="vgx", id="vgx", bus="bridge", display=True)
    qemu.config_write(BRIDGE, slot_control(qemu), SLOT_ON, 2)
    return Screen(Device(qemu, BEHIND_BRIDGE).probe())


def unplug(qemu: Qemu) -> None:
    qemu.qmp("device_del", id="vgx")
    qemu.config_write(BRIDGE, slot_control(qemu), SLOT_OFF, 2)


def test_unplug_and_plug_under_a_viewer() -> None:
    # QEMU 10.0's VNC server shows only a console that was there at the start.
    qemu = bridged_machine("pcie-root-port,chassis=1", 0, "display=on", *viewer.ARGUMENTS)
    screen, window = Screen(Device(qemu, BEHIND_BRIDGE).probe()), viewer.attach(qemu)
    for picture in (FIRST, SECOND, FIRST):
        screen.show(picture)
        screen[Reg.IRQ_ENABLE], screen[Reg.CONTROL] = VBLANK, TAKE_CRC
        wait_for(lambda: window.update() == (picture.size, picture.rgb()))
        window.resize(300, 200)
        wait_for(lambda: screen[Reg.PREFERRED_SIZE] == xy(300, 200))
        unplug(qemu)
        qemu.wait_for_event("DEVICE_DELETED")
        screen.advance(2 * PERIOD)
        assert screen.dump(plugged=False)[1] != picture.rgb()
        screen = plug(qemu)


def test_an_interrupt_that_unplugs_the_device() -> None:
    qemu = Qemu("-device", "pcie-root-port,id=bridge,addr=5,chassis=1")
    open_bridge(qemu)
    qemu.config_write(0, EXPRESS_BAR, EXPRESS_CONFIG | 1)
    screen = plug(qemu)
    screen.show(FIRST)
    qemu.write(MSIX + 16, EXPRESS_CONFIG + (BRIDGE << 12) + slot_control(qemu))
    qemu.write(MSIX + 24, SLOT_OFF)
    qemu.qmp("device_del", id="vgx")
    screen[Reg.IRQ_ENABLE] = VBLANK
    screen.advance(PERIOD)
    qemu.wait_for_event("DEVICE_DELETED")
    screen.advance(PERIOD)


def test_unplug_races_the_registers() -> None:
    qemu = hammering_machine()
    unplug(qemu)
    wait_until_freed(qemu)
    for offset, value in 2 * ((Reg.IRQ_ENABLE, VBLANK), (Reg.CONTROL, RESET), (COMMIT, 1)):
        screen = plug(qemu)
        screen.show(FIRST)
        screen.expect(FIRST)
        aim(qemu, BAR + offset, value)
        unplug(qemu)
        wait_until_freed(qemu)


def put_in_use(screen: Screen) -> None:
    """A picture and a cursor are shown, a flip is staged, and an interrupt is enabled."""
    screen.show(FIRST)
    screen.stage(CURSOR, Framebuffer(screen.device, POINTER), 5, 6, ARGB)
    screen.commit()
    screen.advance(3 * PERIOD + 1000)
    screen[Reg.IRQ_ENABLE] = VBLANK | RESIZE
    screen.stage(PRIMARY, Framebuffer(screen.device, SECOND))
    screen.damage()


def expect_going_on(screen: Screen) -> None:
    screen.expect(FIRST.under(POINTER, 5, 6, blend=True))
    expect((screen[Reg.FRAME], screen[Reg.PHASE]), (3, 1000))
    screen.advance(PERIOD - 1001)
    expect(screen.take_interrupt(), 0)
    screen.advance(1)
    expect(screen.take_interrupt(), VBLANK)
    screen.commit()
    screen.expect(SECOND.under(POINTER, 5, 6, blend=True))


def test_migration() -> None:
    screen = with_display("xres=700")
    put_in_use(screen)
    registers = screen.registers()
    screen.device.qemu = load(destination("display=on"), save(screen.device.qemu))
    expect(screen.registers(), registers)
    expect_going_on(screen)


def test_migration_behind_an_iommu() -> None:
    screen = Screen(Iommu("", "display=on").device)
    put_in_use(screen)
    screen.device.qemu = load(destination("display=on", "-device", "intel-iommu,intremap=off"),
                              save(screen.device.qemu))
    expect_going_on(screen)


def test_a_resize_while_stopped_interrupts_after_migration() -> None:
    screen = with_display("", *viewer.ARGUMENTS)
    screen[Reg.IRQ_ENABLE] = RESIZE
    screen.device.qemu.qmp("stop")
    window = viewer.attach(screen.device.qemu)
    window.resize(300, 200)
    wait_for(lambda: screen[Reg.PREFERRED_SIZE] == xy(300, 200))
    expect(screen.take_interrupt(), 0)
    screen.device.qemu = load(destination("display=on"), save(screen.device.qemu))
    expect(screen.take_interrupt(), 0)
    screen.device.qemu.qmp("cont")
    expect((screen.take_interrupt(), screen[Reg.PREFERRED_SIZE]), (RESIZE, xy(300, 200)))


def test_both_sides_must_agree() -> None:
    for source, target in (("on", "off"), ("off", "on")):
        qemu = destination(f"display={target}")
        qemu.qmp("migrate-incoming", uri=f"exec:cat {save(machine(f'display={source}'))}")
        qemu.expect_exit(1)


def prepare(snapshot: Snapshot) -> tuple[Qemu, Path]:
    return snapshot.prepare("display=on")


def test_the_first_saved_state_loads() -> None:
    screen = with_display()
    screen.device.qemu = load(*prepare(Snapshot.parse(FIXTURE.read_text())))
    expect_going_on(screen)


def test_impossible_states_are_refused() -> None:
    good = Snapshot.parse(FIXTURE.read_text())
    for index, value, problem in ((SAVED_CONTROL, RESET, "reserved bits"),
                                  (SAVED_PHASE, PERIOD, "a phase"),
                                  (SAVED_PREFERRED, xy(0, 100), "a preferred size"),
                                  (SAVED_SHOWN, xy(5000, 12), "a screen size"),
                                  (SAVED_SHOWN + 1, 2000, "a period"),
                                  (SAVED_SHOWN + 3, xy(1, 0), "a plane with a bad position")):
        fields = list(SAVED.unpack(good.state[-SAVED.size:]))
        fields[index] = value
        qemu, stream = prepare(
            Snapshot(good.version, good.state[:-SAVED.size] + SAVED.pack(*fields), good.ram))
        qemu.qmp("migrate-incoming", uri=f"exec:cat {stream}")
        qemu.expect_exit(1)
        assert f"vgx: the saved display has {problem}" in qemu.log(), qemu.log()
