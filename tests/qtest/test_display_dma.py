# SPDX-License-Identifier: MIT
"""What the display reads, and what it must not."""

import spec
from device import MEMORY, ROOT
from iommu import SPARE, WRITE, AmdIommu, Iommu
from jobs import EndlessJob
from qemu import expect
from screen import (BAR, CURSOR, FAULT, PERIOD, PRIMARY, ROOT_HI, VBLANK, Framebuffer, Picture, Reg,
                    Screen, with_display)
from spec import PAGE, VALID, WRITABLE, Fault

# A row is a page.
FIRST, SECOND = Picture.noise(1024, 4, 1), Picture.noise(1024, 4, 2)
BLACK = Picture.plain(1024, 4)


def show_in_rows(screen: Screen) -> Framebuffer:
    screen.show(SECOND)
    buffer = Framebuffer(screen.device, FIRST, 0, 0)
    screen.stage(PRIMARY, buffer)
    screen.commit()
    screen.expect(FIRST)
    return buffer


def expect_rows(screen: Screen, rows: int) -> None:
    screen.damage()
    screen.commit()
    screen.expect(BLACK.under(FIRST.part(0, 0, 1024, rows), 0, 0))


def test_bad_page_tables() -> None:
    screen = with_display()
    buffer, device = show_in_rows(screen), screen.device
    screen[Reg.IRQ_ENABLE] = FAULT
    address = buffer.address + 2 * PAGE
    for entry, kind, where in ((buffer.pages[2], Fault.UNMAPPED, address),
                               (buffer.pages[2] | 4 | VALID, Fault.PAGE_TABLE, address),
                               (1 << 40 | VALID, Fault.BUS, 1 << 40),
                               (BAR | VALID, Fault.BUS, BAR),
                               ((1 << 64) - PAGE | VALID, Fault.BUS, (1 << 64) - PAGE)):
        device.set_entry(device.slot(address), entry)
        expect_rows(screen, 2)
        expect(screen.take_interrupt(), FAULT)
        expect((screen[Reg.FAULT_KIND], screen[Reg.FAULT_ADDRESS_HI] << 32 |
                screen[Reg.FAULT_ADDRESS_LO]), (kind, where))
    device.map(address, buffer.pages[2], VALID | WRITABLE)
    expect_rows(screen, 4)
    expect(screen.take_interrupt(), 0)

    slot = device.slot(address, 1)
    device.qemu.poke(slot, bytes([VALID | WRITABLE]))
    expect_rows(screen, 0)
    screen.expect_fault(Fault.PAGE_TABLE, buffer.address)
    screen[PRIMARY + ROOT_HI] = 1
    expect_rows(screen, 0)
    screen.expect_fault(Fault.BUS, 1 << 32 | ROOT)


def test_a_bad_cursor_leaves_the_picture() -> None:
    screen = with_display()
    show_in_rows(screen)
    cursor = Framebuffer(screen.device, Picture.plain(4, 4, 1))
    screen.device.set_entry(screen.device.slot(cursor.address), 0)
    screen.stage(CURSOR, cursor)
    expect_rows(screen, 4)
    screen.expect_fault(Fault.UNMAPPED, cursor.address)


def test_bus_mastering_off() -> None:
    screen = with_display()
    show_in_rows(screen)
    screen.device.set_command(MEMORY)
    expect_rows(screen, 0)
    screen.expect_fault(Fault.BUS, ROOT)


def test_another_devices_ram_is_out_of_reach() -> None:
    screen = with_display("", "-device", "bochs-display,addr=6,romfile=")
    buffer, qemu = show_in_rows(screen), screen.device.qemu
    qemu.config_write(6 << 3, 0x10, 0xd0000000)
    qemu.config_write(6 << 3, 4, MEMORY, 2)
    qemu.write(0xd0000000, 0x123456)
    expect(qemu.read(0xd0000000), 0x123456)
    screen.device.map(buffer.address, 0xd0000000)
    expect_rows(screen, 0)
    screen.expect_fault(Fault.BUS, 0xd0000000)


def test_a_replaced_plane_is_not_read_again() -> None:
    """Not even for damage that was reported while it was on the screen."""
    screen = with_display()
    old = show_in_rows(screen)
    screen.damage()
    screen.commit()
    screen.stage(PRIMARY, Framebuffer(screen.device, SECOND))
    screen.commit()
    for index in range(4):
        screen.device.set_entry(screen.device.slot(old.address + index * PAGE), 0)
    screen.expect(SECOND)
    expect(screen[Reg.IRQ_STATUS], 0)


def test_behind_an_iommu() -> None:
    unit = Iommu("", "display=on")
    screen = Screen(unit.device)
    buffer = show_in_rows(screen)
    unit.map(SPARE, buffer.pages[3])
    unit.device.map(buffer.address + 3 * PAGE, SPARE)
    expect_rows(screen, 4)
    expect((screen[Reg.IRQ_STATUS], unit.fault()), (0, None))

    for access in (0, WRITE):
        unit.map(SPARE, buffer.pages[3], access)
        unit.invalidate(SPARE)
        expect_rows(screen, 3)
        screen.expect_fault(Fault.BUS, SPARE)
    expect(unit.fault(), SPARE)


def test_behind_an_iommu_that_reports_nothing() -> None:
    unit = AmdIommu("display=on")
    screen = Screen(unit.device)
    buffer = show_in_rows(screen)
    unit.map(buffer.pages[0], buffer.pages[1])
    unit.invalidate_all()
    screen.damage()
    screen.commit()
    screen.expect(FIRST.under(FIRST.part(0, 1, 1024, 1), 0, 0))


def test_a_read_that_switches_the_iommu_to_pass_through() -> None:
    unit = Iommu("", "display=on")
    screen = Screen(unit.device)
    show_in_rows(screen)
    job = EndlessJob(unit.device)
    unit.pass_through()
    expect_rows(screen, 4)
    job.expect_running()
    job.finish()


def test_jobs_and_their_resets_leave_it_alone() -> None:
    screen = with_display()
    device = screen.device.start()
    show_in_rows(screen)
    screen[Reg.IRQ_ENABLE] = VBLANK

    def reset() -> None:
        device[spec.Reg.CONTROL] = spec.RESET
        device.start()

    for frame, disturb in enumerate((lambda: EndlessJob(device), reset,
                                     lambda: device.submit(flags=spec.STALL), reset), 1):
        disturb()
        screen.advance(PERIOD)
        expect((screen.take_interrupt(), screen[Reg.FRAME]), (VBLANK, frame))
        expect_rows(screen, 4)
