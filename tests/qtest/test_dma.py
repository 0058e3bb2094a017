# SPDX-License-Identifier: MIT
"""What the device can reach on the bus, and for how long."""

import random

import spec
from device import BUS_MASTER, MEMORY, MSIX, PCI_COMMAND, REGS, RING, Device, started
from iommu import SPARE, Iommu
from jobs import EndlessJob
from qemu import RAM_SIZE, expect
from spec import PAGE, Fault, Reg

HPET, LOCAL_APIC, BIOS = 0xfed00000, 0xfee00000, 0xfffc0000
NOT_RAM = (REGS, MSIX, HPET, LOCAL_APIC, RAM_SIZE, 1 << 40, (1 << 64) - PAGE)

# The host bridge can switch this range between RAM and ROM.
SHADOW, SHADOW_CONTROL = 0xc0000, 0x91

# Devices with RAM in a BAR, and that BAR's offset in configuration space.
OTHER, OTHER_RAM = 6 << 3, 0xd0000000
OTHERS = ((("-device", "bochs-display,addr=6,romfile="), 0x10),
          (("-object", "memory-backend-ram,id=shared,size=1M",
            "-device", "ivshmem-plain,addr=6,memdev=shared"), 0x18))


def map_other(device: Device, bar: int) -> None:
    device.qemu.config_write(OTHER, bar, OTHER_RAM)
    device.qemu.config_write(OTHER, PCI_COMMAND, MEMORY, 2)
    device.qemu.write(OTHER_RAM, 42)


def test_scattered_pages_in_both_directions() -> None:
    device = started()
    generator = random.Random(1)
    pages = [device.allocate(PAGE) for _ in range(600)]
    generator.shuffle(pages)
    base = (1 << 30) - 300 * PAGE
    for index, bus in enumerate(pages):
        device.map(base + index * PAGE, bus)
    data = generator.randbytes(599 * PAGE)
    source, target = device.buffer(data), device.buffer(bytes(len(data)))

    result = device.run(spec.copy(base + 5, source.address, len(data)) +
                        spec.copy(target.address, base + 5, len(data)))
    expect(result.kind, Fault.NONE)
    expect(b"".join(device.qemu.peek(bus, PAGE) for bus in pages), bytes(5) + data + bytes(4091))
    expect(target.get(len(data)), data)


def test_last_page_of_ram() -> None:
    device = started()
    expect(device.run(spec.write(device.window(RAM_SIZE - PAGE) + PAGE - 4, b"last")).kind, 0)
    expect(device.qemu.peek(RAM_SIZE - 4, 4), b"last")


def test_data_outside_ram() -> None:
    device = started()
    target = device.buffer(b"kept")
    for bus in NOT_RAM:
        address = device.window(bus)
        # Were it to arrive at the device's own BAR, this write would be a reset.
        for stream in (spec.write(address + Reg.CONTROL, bytes([spec.RESET, 0, 0, 0])),
                       spec.copy(target.address, address, 4), spec.call(address, 4)):
            result = device.run(stream)
            expect((result.kind, result.address), (Fault.BUS, bus))
    expect(target.get(), b"kept")
    device.expect_working()


def test_tables_outside_ram() -> None:
    device = started()
    for number, bus in enumerate(NOT_RAM, 1):
        result = device.run(spec.packet(spec.Op.NOP), root=bus)
        expect((result.kind, result.address), (Fault.BUS, bus))
        for level in (1, 2):
            address = 2 * number + level << 30
            device.set_entry(device.slot(address, level), bus | spec.VALID)
            result = device.run(spec.write(address, b"lost"))
            expect((result.kind, result.address), (Fault.BUS, bus))


def test_rom_is_read_only() -> None:
    device = started()
    last_page = 0xfffff000
    address, target = device.window(last_page), device.buffer()
    word = device.qemu.read(last_page + 0xff0)
    result = device.run(spec.copy(target.address, address + 0xff0, 4) +
                        spec.write(address + 0xff0, b"lost"))
    expect((result.kind, result.address), (Fault.BUS, last_page))
    expect((int.from_bytes(target.get(), "little"), device.qemu.read(last_page + 0xff0)),
           (word, word))
    assert word


def test_new_tag_drops_translations() -> None:
    device = started()
    pages = [device.buffer() for _ in range(4)]
    address = device.window(pages[0].bus)
    for page, tag in zip(pages, (1, 2, 0, 0)):
        device.map(address, page.bus)
        device.run(spec.write(address, b"here"), tag=tag)
        expect(page.get(), b"here")


def test_invalid_entries_are_not_cached() -> None:
    device = started()
    first, second = device.buffer(), device.buffer()
    stream = spec.write(first.address + PAGE, b"here")
    expect(device.run(stream).kind, Fault.UNMAPPED)
    device.map(first.address + PAGE, second.bus)
    expect((device.run(stream).kind, second.get()), (Fault.NONE, b"here"))


def test_bus_master_off_before_a_job() -> None:
    device = started()
    device.expect_working()
    target = device.buffer()
    device.set_command(MEMORY)
    number = device.submit(spec.write(target.address, b"lost"))
    device.expect_halt(Fault.BUS, device.entry(number))
    expect(target.get(), bytes(4))


def test_bus_master_off_during_a_job() -> None:
    device = started()
    job = EndlessJob(device)
    device.set_command(MEMORY)
    before = device.qemu.ram[:]
    job.pulse.put(bytes(4))
    device.expect_halt(Fault.BUS, RING)
    expect(job.pulse.get(), bytes(4))
    job.pulse.put(b"beat")
    assert device.qemu.ram[:] == before

    device.set_command(MEMORY | BUS_MASTER)
    device[Reg.CONTROL] = spec.RESET
    device.start().expect_working()


def test_job_survives_memory_map_changes() -> None:
    device = started()
    job = EndlessJob(device)
    for value in (0x33, 0x00, 0x11, 0x33):
        device.qemu.config_write(0, SHADOW_CONTROL, value, 1)
        job.expect_running()
    job.finish()


def test_ram_taken_away_during_a_job() -> None:
    device = started()
    device.qemu.config_write(0, SHADOW_CONTROL, 0x33, 1)
    job = EndlessJob(device, spec.write(device.window(SHADOW), b"used"))
    expect(device.qemu.peek(SHADOW, 4), b"used")
    device.qemu.config_write(0, SHADOW_CONTROL, 0x00, 1)
    device.qemu.poke(SHADOW, b"mine")
    result = device.wait(job.number)
    expect((result.kind, result.address, device.qemu.peek(SHADOW, 4)), (Fault.BUS, SHADOW, b"mine"))


def test_ram_of_other_devices() -> None:
    for arguments, bar in OTHERS:
        iommu = Iommu("", "", *arguments)
        iommu.map(SPARE, OTHER_RAM)
        for device, bus in ((started("", *arguments), OTHER_RAM), (iommu.device, SPARE)):
            map_other(device, bar)
            address, target = device.window(bus), device.buffer()
            for stream in (spec.write(address, b"lost"), spec.copy(target.address, address, 4)):
                result = device.run(stream)
                expect((result.kind, result.address), (Fault.BUS, bus))
            expect((device.qemu.read(OTHER_RAM), target.get()), (42, bytes(4)))


def test_bars_of_other_devices_do_not_disturb_a_job() -> None:
    for arguments, bar in OTHERS:
        arguments += ("-trace", "vgx_job_paused")
        for device in (started("", *arguments), Iommu("", "", *arguments).device):
            job = EndlessJob(device)
            for _ in range(3):
                map_other(device, bar)
                device.qemu.config_write(OTHER, PCI_COMMAND, 0, 2)
            assert "vgx_job_paused" not in device.qemu.log()
            device.qemu.qmp("stop")
            assert "vgx_job_paused" in device.qemu.log()
            device.qemu.qmp("cont")
            job.finish()


def test_hot_plugged_memory() -> None:
    device = started("", "-m", "slots=1,maxmem=1G")
    device.expect_working()
    device.qemu.qmp("object-add", qom_type="memory-backend-ram", id="more", size=2 << 20)
    device.qemu.qmp("device_add", driver="pc-dimm", memdev="more")
    bus = device.qemu.qmp("query-memory-devices")[0]["data"]["addr"]
    expect(device.run(spec.write(device.window(bus), b"\7\0\0\0")).kind, Fault.NONE)
    expect(device.qemu.read(bus), 7)
