# SPDX-License-Identifier: MIT
"""Saving and loading."""

import re
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import spec
from device import RING, Device, started
from iommu import Iommu
from jobs import EndlessJob, LongLoop
from qemu import PATIENCE, expect, wait_for
from snapshot import Snapshot, destination, load, save, wait_for_migration
from spec import PAGE, Fault, Reg

FIXTURES = Path(__file__).parent / "fixtures"


def first_fixture() -> Snapshot:
    return Snapshot.parse((FIXTURES / "version-1.txt").read_text())


def test_running_job_moves_to_other_settings() -> None:
    device = started("threads=1")
    job = EndlessJob(device)
    loop = LongLoop(device)
    queued = device.submit(loop.stream)
    registers = device.registers()
    device.qemu = load(destination("threads=3,avx2=off"), save(device.qemu))
    expect(device.registers() | {"PROGRESS": 0}, registers | {"HOST_INFO": 3, "PROGRESS": 0})
    job.expect_running()
    job.finish()
    LongLoop.check(device.wait(queued), loop.feedback.get(64))
    expect(device.take_interrupt(), spec.IRQ_DONE)


def test_running_job_behind_an_iommu() -> None:
    device = Iommu().device
    job = EndlessJob(device)
    device.qemu = load(destination("", "-device", "intel-iommu,intremap=off"), save(device.qemu))
    job.expect_running()
    job.finish()


def test_pages_written_after_they_were_sent() -> None:
    """The test holds the stream up, and runs jobs once their targets have passed."""
    device = started()
    targets = [device.buffer(b"old %04d" % index * (PAGE // 8)) for index in range(3)]
    streams = [spec.write(target.address, b"new ") for target in targets]
    device.run(spec.write(targets[0].address, b"old "))
    # The second job uses the pointer that the first took, and the third ends that.
    numbers = [device.queue(streams[0]), device.queue(streams[1], tag=2),
               device.queue(streams[2], tag=3)]
    device.qemu.poke(8 << 20, b"\1" * (16 << 20))

    qemu = device.qemu
    with socket.socket(socket.AF_UNIX) as server:
        server.settimeout(PATIENCE)
        server.bind(str(qemu.directory / "socket"))
        server.listen()
        qemu.qmp("migrate-set-parameters", max_bandwidth=1 << 40)
        qemu.qmp("migrate", uri=f"unix:{server.getsockname()}")
        with server.accept()[0] as connection, connection.makefile("rb") as reader:
            start = reader.read(1 << 20)
            assert all(target.get(PAGE) in start for target in targets)
            device.ring_doorbell()
            device.wait(numbers[-1])
            (qemu.directory / "stream").write_bytes(start + reader.read())
    wait_for_migration(qemu)

    device.qemu = load(destination(), qemu.directory / "stream")
    expect([target.get() for target in targets], [b"new "] * 3)
    expect([device.wait(number).kind for number in numbers], [Fault.NONE] * 3)
    expect(device.take_interrupt(), spec.IRQ_DONE)


def test_interrupt_that_was_due() -> None:
    device = started()
    device.qemu.qmp("stop")
    device[Reg.RING_HEAD] = 100
    assert not device.interrupted()
    device.qemu = load(destination(), save(device.qemu))
    assert not device.interrupted()
    device.qemu.qmp("cont")
    device.expect_halt(Fault.RING, RING)
    expect(device.take_interrupt(), spec.IRQ_HALT)


def test_source_continues_after_a_save() -> None:
    device = started()
    job = EndlessJob(device)
    save(device.qemu)
    device.qemu.qmp("cont")
    job.expect_running()
    job.finish()


def started_with_disk() -> Device:
    with tempfile.NamedTemporaryFile() as disk:
        subprocess.run(["qemu-img", "create", "-q", "-f", "qcow2", disk.name, "1M"], check=True)
        return started("", "-drive", f"if=none,format=qcow2,file={disk.name}")


def test_savevm_of_a_suspended_guest() -> None:
    device = started_with_disk()
    EndlessJob(device)
    device.qemu.suspend()
    refused = bool(device.qemu.hmp("savevm busy"))
    # Later versions stop the devices first.
    expect(refused, device.qemu.qmp("query-version")["qemu"]["major"] < 9)
    device[Reg.CONTROL] = spec.RESET
    expect(device.qemu.hmp("savevm idle"), "")


def test_savevm_and_loadvm() -> None:
    device = started_with_disk()
    job = EndlessJob(device)
    expect(device.qemu.hmp("savevm middle"), "")
    for _ in range(2):
        job.finish()
        expect(device.take_interrupt(), spec.IRQ_DONE)
        expect(device.qemu.hmp("loadvm middle"), "")
        expect((device[Reg.RING_TAIL], device[Reg.STATUS]), (0, spec.BUSY))
        job.expect_running()
    expect(device.qemu.hmp("loadvm middle"), "")
    job.finish()


def load_fixtures(kind: str) -> Iterator[tuple[Device, dict[str, int]]]:
    """Each, with the bus addresses that it names."""
    paths = sorted(FIXTURES.glob(f"{kind}-*.txt"))
    assert paths
    for path in paths:
        text = path.read_text()
        device = Device(load(*Snapshot.parse(text).prepare()))
        device.entries = 8
        yield device, {name: int(address, 16)
                       for name, address in re.findall(r"^(\w+) (\w+)$", text, re.MULTILINE)}


def test_every_fixture_loads_and_finishes() -> None:
    for device, places in load_fixtures("version"):
        LongLoop.check(device.wait(1), device.qemu.peek(places["feedback"], 64))
        expect(device.wait(2).kind, Fault.NONE)
        expect((device.qemu.peek(places["marker"], 4), device.wide(Reg.SEQNO_LO)),
               (b"next", 0x1_2345_6789))
        assert not device.interrupted()
        device.mask_vector(False)
        expect(device.take_interrupt(), spec.IRQ_DONE)


def test_every_fixture_of_a_yield_loads_and_resumes() -> None:
    for device, places in load_fixtures("yield"):
        device.qemu.qmp("cont")
        device.head, first = 2, device.wait(0)
        expect((device.wait(1).kind, device.qemu.peek(places["marker"], 4)),
               (spec.YIELDED, bytes(4)))
        rest = device.wait(device.resume(places["areas"]))
        LongLoop.check(rest._replace(primitives=first.primitives + rest.primitives),
                       device.qemu.peek(places["feedback"], 64))
        expect(device.wait(device.resume(places["areas"] + spec.SAVE_SIZE)).kind, Fault.NONE)
        expect(device.qemu.peek(places["marker"], 4), b"next")


def test_old_state_replaces_requests_to_yield() -> None:
    """It has no subsection to overwrite those of an earlier load."""
    device = started_with_disk()
    expect(device.qemu.hmp("savevm plain"), "")
    area = device.allocate(spec.SAVE_SIZE)
    device[Reg.CONTROL] = 0
    device[Reg.YIELD] = device.submit(save=area)
    expect((device.qemu.hmp("savevm asked"), device.qemu.hmp("loadvm plain")), ("", ""))
    device.head = 0
    expect(device.run(save=area).kind, Fault.NONE)


def test_counters_wrap_at_32_bits() -> None:
    """Four billion jobs would take too long, so a saved state sets the counters."""
    last = 0xffff_ffff
    device = Device(load(*first_fixture().changed(head=last, tail=last, active=0).prepare()))
    device.entries, device.head, device.free = 8, last, 8 << 20
    cells = device.buffer(b"seed" + bytes(32))
    for job in range(8):
        device.queue(spec.copy(cells.address + 4 * job + 4, cells.address + 4 * job, 4))
    device[Reg.RING_HEAD] = 7
    wait_for(lambda: device[Reg.STATUS] != spec.BUSY)
    expect((device[Reg.STATUS], device[Reg.RING_TAIL], cells.get(36)), (0, 7, b"seed" * 9))


def expect_refusal(snapshot: Snapshot, message: str) -> None:
    qemu, stream = snapshot.prepare()
    with suppress(ConnectionError):
        qemu.qmp("migrate-incoming", uri=f"exec:cat {stream}")
    qemu.expect_exit(1)
    assert re.search(message, qemu.log()), (message, qemu.log())


def test_newer_state_is_refused() -> None:
    snapshot = first_fixture()
    for changes in ({"version": 0x1_ffff}, {"version": 0x2_0000}, {"features": 1 << 31}):
        expect_refusal(snapshot.changed(**changes), "vgx: .* newer device")
    snapshot.version = 1000
    expect_refusal(snapshot, "unsupported version 1000 for '.*vgx'")


def test_damaged_state_is_refused() -> None:
    snapshot = first_fixture()
    cases: list[tuple[dict[str, int], str]] = [
        ({"control": 2}, "CONTROL"), ({"irq_status": 8}, "IRQ_STATUS"),
        ({"irq_enable": 8}, "IRQ_ENABLE"), ({"active": 2}, "flag"), ({"message_due": 2}, "flag"),
        ({"halt_kind": Fault.OPCODE}, "halt"), ({"halt_address": 1}, "halt"),
        ({"ring_entries": 0}, "ring"), ({"ring_entries": 3}, "ring"), ({"ring_base": 1}, "ring"),
        ({"head": 100}, "ring"), ({"control": 0, "ring_entries": 0}, "without a ring"),
        ({"flags": 4}, "flags"), ({"root": 1}, "page table"), ({"depth": 3}, "nested"),
        ({"address1": 1}, "stream"), ({"remaining0": 1}, "stream"),
        ({"has_context": 2}, "context"), ({"context": 1}, "context")]
    for changes, message in cases:
        expect_refusal(snapshot.changed(**changes), f"vgx: the saved state has .*{message}")
    snapshot.state = snapshot.state[:-20]
    expect_refusal(snapshot, "vgx")


def test_impossible_progress_fails_only_the_job() -> None:
    device = Device(load(*first_fixture().changed(progress=1 << 63).prepare()))
    device.entries = 8
    expect((device.wait(1).kind, device.wait(2).kind), (Fault.ARGUMENT, Fault.NONE))
