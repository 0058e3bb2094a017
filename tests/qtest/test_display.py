# SPDX-License-Identifier: MIT
"""The display's registers, and what they put on the screen."""

import struct

import spec
import viewer
from device import CAP_MSIX, FUNCTION, Device, machine
from qemu import MonitorError, Qemu, expect, wait_for
from screen import (ADDRESS_HI, ADDRESS_LO, ARGB, BAD_ADDRESS, BAD_FORMAT, BAD_PERIOD, BAD_PITCH,
                    BAD_PLACE, BAD_SIZE, BAR, COMMIT, CURSOR, DAMAGE_SIZE, EDID, FEATURE, FORMAT,
                    OFF, PERIOD, PITCH, POSITION, PRIMARY, READABLE, RESET, RESIZE, ROOT_LO, SIZE,
                    TAKE_CRC, VBLANK, Framebuffer, Picture, Reg, Screen, with_display, xy)

FIRST, SECOND = Picture.noise(80, 50, 1), Picture.noise(80, 50, 2)


def identity(qemu: Qemu) -> tuple[int, int, int, int]:
    """The feature, the class, the MSI-X vectors and what BAR 4 makes of all ones."""
    feature = Device(qemu).probe()[spec.Reg.FEATURES] & FEATURE
    vectors = qemu.config_read(FUNCTION, qemu.capabilities(FUNCTION)[CAP_MSIX] + 2, 2) % 0x800 + 1
    qemu.config_write(FUNCTION, 0x20, 0xffffffff)
    return feature, qemu.config_read(FUNCTION, 0x0a, 2), vectors, qemu.config_read(FUNCTION, 0x20)


def test_it_is_off_by_default() -> None:
    qemu = machine()
    expect(identity(qemu), (0, 0x0302, 1, 0))
    try:
        qemu.qmp("screendump", filename=str(qemu.directory / "dump"))
    except MonitorError as error:
        assert "no console" in str(error)
    else:
        raise AssertionError("there is a console")


def test_identity() -> None:
    expect(identity(machine("display=on")), (FEATURE, 0x0380, 2, 0xfffff004))


def test_bad_properties_are_named() -> None:
    qemu = Qemu("-device", "pcie-root-port,id=bridge,chassis=1")
    for size in ({"xres": 63}, {"yres": 4097}):
        try:
            qemu.qmp("device_add", driver="vgx", bus="bridge", display=True, **size)
        except MonitorError as error:
            expect(str(error), "xres and yres must be from 64 to 4096")
        else:
            raise AssertionError(f"{size} was taken")


def test_power_on() -> None:
    screen = with_display("xres=640,yres=360")
    expect({offset: value for offset, value in screen.registers().items() if value},
           {Reg.PREFERRED_SIZE: xy(640, 360)})
    expect(screen.dump()[0], (640, 360))
    screen.expect_placeholder()


def test_stray_accesses_change_nothing() -> None:
    screen = with_display()
    screen.show(FIRST)
    before, edid, qemu = screen.registers(), screen.edid(), screen.device.qemu
    for offset in range(0, 0x1000, 4):
        if offset not in (*READABLE, COMMIT, DAMAGE_SIZE) or Reg.ERROR <= offset < Reg.SIZE:
            screen[offset] = 0xffffffff
        if offset not in READABLE and not EDID <= offset < EDID + 1024:
            expect(screen[offset], 0)
    for offset, size in ((Reg.SIZE, 1), (Reg.SIZE, 2), (Reg.SIZE, 8), (Reg.SIZE + 2, 4),
                         (EDID + 1021, 4), (EDID + 1020, 8)):
        qemu.write(BAR + offset, 0x7f, size)
        expect(qemu.read(BAR + offset, size), 0)
    screen[Reg.CONTROL], screen[Reg.IRQ_ENABLE] = 4 | RESET, 8 | VBLANK
    screen[Reg.SIZE] = 0
    screen[COMMIT] = 3
    screen[Reg.SIZE] = before[Reg.SIZE]
    expect((screen.registers(), screen.edid()), (before, edid))
    screen.expect(FIRST)
    assert "reserved bits" in qemu.log() and "not an aligned word" in qemu.log()


def test_modes() -> None:
    screen = with_display()
    for seed, size in enumerate(((1, 1), (333, 77), (4096, 3), (2, 4096))):
        picture = Picture.noise(*size, seed)
        screen.show(picture)
        screen.expect(picture)
    screen.show(Picture.plain(400, 100, 0x123456))
    screen.dump()
    screen[Reg.SIZE] = 0
    screen.commit()
    screen.expect_placeholder()


def test_largest_screen() -> None:
    """Each row of it is the same four pages."""
    screen, row = with_display(), Picture.noise(4096, 1, 1)
    buffer = Framebuffer(screen.device, row, 0, 0)
    buffer.size, buffer.address = (4096, 4096), (1 << 39) - (64 << 20)
    for start in range(buffer.address, 1 << 39, 2 << 20):
        screen.device.qemu.poke(screen.device.slot(start),
                                struct.pack("<4Q", *(bus | 1 for bus in buffer.pages)) * 128)
    screen[Reg.SIZE], screen[Reg.PERIOD] = xy(4096, 4096), PERIOD
    screen.stage(PRIMARY, buffer)
    screen.commit()
    assert screen.dump() == ((4096, 4096), row.rgb() * 4096)


def test_nothing_shows_before_the_commit() -> None:
    screen = with_display()
    screen.show(FIRST)
    screen.stage(PRIMARY, Framebuffer(screen.device, SECOND))
    screen.damage()
    screen.expect(FIRST)
    screen.commit()
    screen.expect(SECOND)


def test_only_damage_is_read() -> None:
    screen = with_display()
    buffer = screen.show(FIRST)
    screen.expect(FIRST)
    buffer.draw(SECOND)
    screen.commit()
    screen.expect(FIRST)
    for rect in ((3, 4, 10, 5), (70, 45, 500, 500), (80, 0, 5, 5), (9, 9, 0, 7)):
        screen.damage(*rect)
        screen.commit()
    screen.expect(FIRST.under(SECOND.part(3, 4, 10, 5), 3, 4)
                  .under(SECOND.part(70, 45, 10, 5), 70, 45))


def test_much_damage_is_never_lost() -> None:
    screen = with_display()
    buffer, picture = screen.show(FIRST), FIRST
    screen.expect(FIRST)
    for index in range(100):
        x, y = index * 37 % 77, index * 11 % 47
        picture = picture.under(Picture.plain(3, 3, index), x, y)
        screen.damage(x, y, 3, 3)
    buffer.draw(picture)
    screen.commit()
    screen.expect(picture)


def test_planes_move_and_blend() -> None:
    screen, cursor = with_display(), Picture.noise(40, 30, 3)
    screen.show(Picture.plain(120, 70, 0xffffff))
    screen.dump()
    screen.stage(PRIMARY, Framebuffer(screen.device, FIRST), 10, 5, ARGB)
    background = Picture.plain(120, 70).under(FIRST, 10, 5)
    buffer = Framebuffer(screen.device, cursor)
    for x, y in ((0, 0), (25, 12), (80, 40)):
        screen.stage(CURSOR, buffer, x, y, ARGB)
        screen.commit()
        screen.expect(background.under(cursor, x, y, blend=True))
    screen.stage(CURSOR, buffer, 80, 40)
    screen.commit()
    screen.expect(background.under(cursor, 80, 40))
    screen[PRIMARY + FORMAT] = screen[CURSOR + FORMAT] = OFF
    screen.commit()
    screen.expect(Picture.plain(120, 70))


def test_bad_commits_are_refused_whole() -> None:
    screen = with_display()
    screen.show(FIRST)
    screen.stage(PRIMARY, Framebuffer(screen.device, SECOND))
    screen.stage(CURSOR, Framebuffer(screen.device, SECOND.part(0, 0, 8, 8)))
    screen.damage()
    good = screen.registers()
    cases: tuple[tuple[int, dict[int, int]], ...] = (
            (BAD_SIZE, {Reg.SIZE: xy(4097, 50)}), (BAD_SIZE, {Reg.SIZE: xy(80, 0)}),
            (BAD_PERIOD, {Reg.PERIOD: 3_999_999}), (BAD_PERIOD, {Reg.PERIOD: 50_000_001}),
            (BAD_FORMAT, {CURSOR + FORMAT: 3}),
            (BAD_PLACE, {PRIMARY + POSITION: xy(1, 0)}), (BAD_PLACE, {PRIMARY + SIZE: xy(80, 51)}),
            (BAD_PLACE, {CURSOR + POSITION: xy(0xfffc, 0)}), (BAD_PLACE, {CURSOR + SIZE: xy(0, 8)}),
            (BAD_PLACE, {Reg.SIZE: xy(300, 300), CURSOR + SIZE: xy(1, 257)}),
            (BAD_PITCH, {PRIMARY + PITCH: 316}), (BAD_PITCH, {PRIMARY + PITCH: 322}),
            (BAD_ADDRESS, {PRIMARY + ROOT_LO: 0x101008}), (BAD_ADDRESS, {CURSOR + ADDRESS_LO: 2}),
            (BAD_ADDRESS, {CURSOR + ADDRESS_HI: 0x7f, CURSOR + ADDRESS_LO: 0xfffffff0}),
            (BAD_ADDRESS, {CURSOR + ADDRESS_HI: 0xffffffff, CURSOR + ADDRESS_LO: 0xfffffff0}))
    for error, changes in cases:
        for offset, value in changes.items():
            screen[offset] = value
        screen.commit(error)
        screen.expect(FIRST)
        for offset in changes:
            screen[offset] = good[offset]
    assert "a plane with a bad pitch" in screen.device.qemu.log()
    screen.commit()
    screen.expect(SECOND)


def test_frames_follow_the_clock() -> None:
    screen = with_display()
    screen.advance(7 * PERIOD + 5)
    screen.show(FIRST)
    screen.advance(1000 * PERIOD + 123)
    screen.commit()
    expect((screen[Reg.FRAME], screen[Reg.PHASE]), (1000, 123))
    screen[Reg.PERIOD] = 2 * PERIOD
    screen.commit()
    screen.advance(5 * PERIOD)
    expect((screen[Reg.FRAME], screen[Reg.PHASE]), (1002, PERIOD))
    screen[Reg.SIZE] = 0
    screen.commit()
    screen.advance(5 * PERIOD)
    expect((screen[Reg.FRAME], screen[Reg.PHASE], screen[Reg.IRQ_STATUS]), (1002, 0, 0))


def test_vblank_interrupt() -> None:
    screen = with_display()
    screen.show(FIRST)
    screen.advance(PERIOD // 2)
    screen[Reg.IRQ_ENABLE] = VBLANK
    screen.advance(PERIOD // 2)
    for _ in range(3):
        expect(screen.take_interrupt(), VBLANK)
        screen.advance(PERIOD - 1)
        screen.commit()
        expect(screen.take_interrupt(), 0)
        screen.advance(1)
    assert not screen.device.interrupted()
    expect(screen.take_interrupt(), VBLANK)
    screen[Reg.IRQ_ENABLE] = 0
    screen.advance(3 * PERIOD)
    expect((screen.take_interrupt(), screen[Reg.IRQ_STATUS]), (0, 0))


def test_crc() -> None:
    screen = with_display()
    screen.show(FIRST)
    screen[Reg.CONTROL] = TAKE_CRC
    screen.advance(2 * PERIOD)
    screen.show(SECOND)
    expect((screen[Reg.CRC], screen[Reg.CRC_FRAME]), (FIRST.crc(), 2))
    screen.advance(PERIOD)
    expect((screen[Reg.CRC], screen[Reg.CRC_FRAME]), (SECOND.crc(), 3))


def test_a_still_screen_does_no_work() -> None:
    screen = with_display("", "-d", "trace:vgx_display_paint,trace:vgx_display_vblank")
    for _ in range(3):
        screen.show(FIRST)
    expect(screen.device.qemu.log(), "")
    for _ in range(3):
        screen.expect(FIRST)
        screen.advance(100 * PERIOD)
    expect(screen.device.qemu.log().count("vgx_display_"), 1)


def expect_edid(screen: Screen, width: int, height: int) -> None:
    """As VESA's E-EDID has it: the first detailed timing is the preferred mode."""
    edid = screen.edid()
    expect((screen[Reg.PREFERRED_SIZE], edid[:8]), (xy(width, height), b"\0" + b"\xff" * 6 + b"\0"))
    expect({sum(edid[at:at + 128]) % 256 for at in range(0, 128 * (edid[126] + 1), 128)}, {0})
    clock, (active, blank, high, rows, pause, higher) = edid[54] | edid[55] << 8, edid[56:62]
    expect((active | high >> 4 << 8, rows | higher >> 4 << 8), (width, height))
    pixels = (width + (blank | high % 16 << 8)) * (height + (pause | higher % 16 << 8))
    expect(round(clock * 10000 / pixels), 60)


def test_preferred_size_follows_the_window() -> None:
    screen = with_display("", *viewer.ARGUMENTS)
    expect_edid(screen, 1280, 800)
    screen[Reg.IRQ_ENABLE] = RESIZE
    window = viewer.attach(screen.device.qemu)
    window.resize(1001, 707)
    wait_for(lambda: screen.take_interrupt() == RESIZE)
    expect_edid(screen, 1001, 707)
    window.resize(0, 0)
    window.resize(65535, 1)
    wait_for(lambda: screen.take_interrupt() == RESIZE)
    screen[Reg.CONTROL] = RESET
    expect(screen[Reg.PREFERRED_SIZE], xy(4096, 64))


def test_vnc_shows_flips_and_the_cursor() -> None:
    screen = with_display("", *viewer.ARGUMENTS)
    window = viewer.attach(screen.device.qemu)
    screen.show(FIRST)
    wait_for(lambda: window.update() == (FIRST.size, FIRST.rgb()))
    screen.show(SECOND)
    wait_for(lambda: window.update()[1] == SECOND.rgb())
    screen.stage(CURSOR, Framebuffer(screen.device, FIRST.part(0, 0, 9, 9)), 50, 30, ARGB)
    screen.commit()
    wait_for(lambda: window.update()[1] == SECOND.under(FIRST.part(0, 0, 9, 9), 50, 30, True).rgb())
