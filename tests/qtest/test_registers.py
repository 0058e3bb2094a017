# SPDX-License-Identifier: MIT
"""The registers of BAR 0, and interrupts."""

import spec
from device import MSIX, REGS, RING, Device, machine, started
from jobs import EndlessJob
from qemu import expect
from spec import Reg

WRITABLE = (Reg.CONTROL, Reg.IRQ_STATUS, Reg.IRQ_ENABLE, Reg.RING_BASE_LO, Reg.RING_BASE_HI,
            Reg.RING_ENTRIES, Reg.RING_HEAD)


def test_power_on_values() -> None:
    device = Device(machine()).probe()
    expect((device[Reg.ID], device[Reg.VERSION] >> 16, device[Reg.FEATURES] & 1), (0x786776, 1, 1))
    device.expect_power_on()


def test_only_aligned_words_are_accesses() -> None:
    device = Device(machine()).probe()
    device[Reg.RING_BASE_LO] = 0x89abc000
    device[Reg.RING_BASE_HI] = 0x01234567
    before = device.registers()
    expect(before["RING_BASE_LO"], 0x89abc000)
    for size in (1, 2, 4, 8):
        for offset in (*range(0x58), spec.PAGE - size):
            if size != 4 or offset % 4:
                expect(device.qemu.read(REGS + offset, size), 0)
                device.qemu.write(REGS + offset, 0x0101010101010101 >> 64 - 8 * size, size)
    expect(device.registers(), before)
    assert "not an aligned word" in device.qemu.log()


def test_other_offsets_ignore_writes() -> None:
    device = started()
    device.run()
    before = device.registers()
    for offset in range(0, spec.PAGE, 4):
        if offset not in WRITABLE:
            device[offset] = 0xffffffff
        if offset not in list(Reg):
            expect(device[offset], 0)
    expect(device.registers(), before)


def test_reserved_bits_void_a_write() -> None:
    device = started()
    device[Reg.CONTROL] = 4 | spec.RESET
    device[Reg.IRQ_ENABLE] = 8
    expect((device[Reg.CONTROL], device[Reg.IRQ_ENABLE]), (spec.ENABLE, spec.IRQ_ALL))


def test_ring_is_fixed_while_enabled_or_busy() -> None:
    def expect_fixed() -> None:
        for register in (Reg.RING_BASE_LO, Reg.RING_BASE_HI, Reg.RING_ENTRIES):
            device[register] = 0x1000
        expect((device.wide(Reg.RING_BASE_LO), device[Reg.RING_ENTRIES]), (RING, 8))

    device = started()
    expect_fixed()
    job = EndlessJob(device)
    device[Reg.CONTROL] = 0
    expect_fixed()
    job.finish()
    device[Reg.RING_ENTRIES] = 16
    expect(device[Reg.RING_ENTRIES], 16)


def test_irq_status_is_write_one_to_clear() -> None:
    device = started()
    device.run(spec.packet(0))
    expect(device[Reg.IRQ_STATUS], spec.IRQ_DONE | spec.IRQ_FAULT)
    device[Reg.IRQ_STATUS] = 0
    device[Reg.IRQ_STATUS] = spec.IRQ_DONE
    expect(device[Reg.IRQ_STATUS], spec.IRQ_FAULT)


def test_each_job_interrupts() -> None:
    device = started()
    assert not device.interrupted()
    for _ in range(3):
        device.run()
        expect(device.take_interrupt(), spec.IRQ_DONE)


def test_disabled_cause_interrupts_when_enabled() -> None:
    device = started()
    device[Reg.IRQ_ENABLE] = spec.IRQ_FAULT
    device.run()
    assert not device.interrupted()
    device[Reg.IRQ_ENABLE] = spec.IRQ_ALL
    expect(device.take_interrupt(), spec.IRQ_DONE)


def test_masked_vector_interrupts_when_unmasked() -> None:
    device = started()
    device.mask_vector(True)
    device.run()
    assert not device.interrupted()
    device.mask_vector(False)
    expect(device.take_interrupt(), spec.IRQ_DONE)


def test_no_irq_flag() -> None:
    device = started()
    device.run(flags=spec.NO_IRQ)
    expect((device.interrupted(), device[Reg.IRQ_STATUS], device[Reg.SEQNO_LO]), (False, 0, 1))


def test_interrupt_aimed_at_the_control_register() -> None:
    device = started()
    device.qemu.write(MSIX, REGS + Reg.CONTROL)
    device.qemu.write(MSIX + 8, spec.RESET)
    device.run()
    device.interrupted()
    expect(device[Reg.RING_TAIL], 1)
    device.expect_working()
