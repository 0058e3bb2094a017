# SPDX-License-Identifier: MIT
"""Live migration sends what the device writes, no more, and before the downtime."""

import socket
import struct
import time
from collections.abc import Iterator
from contextlib import contextmanager

import spec
from device import Device, started
from jobs import EndlessJob
from qemu import PATIENCE, RAM_SIZE, Qemu, expect, wait_for
from scene import Scene
from snapshot import destination, load, wait_for_migration
from spec import PAGE, Fault

MIB = 1 << 20
# With these, QEMU plans for at most 3.2 MiB in the downtime.
BANDWIDTH, DOWNTIME_MS, DOWNTIME_BYTES = 64 * MIB, 50, 4 * MIB


def start_migration(qemu: Qemu, uri: str) -> None:
    qemu.qmp("migrate-set-parameters", max_bandwidth=BANDWIDTH, downtime_limit=DOWNTIME_MS)
    qemu.qmp("migrate", uri=uri)


@contextmanager
def migration_held_up(device: Device) -> Iterator[None]:
    """The body runs when all that the test has allocated is sent. Then the sides must agree."""
    source, marker = device.qemu, b"sent this far, " * 8
    source.poke(RAM_SIZE - 4 * MIB, marker + b"\1" * 3 * MIB)
    assert device.free < RAM_SIZE - 5 * MIB

    with socket.socket(socket.AF_UNIX) as server:
        server.settimeout(PATIENCE)
        server.bind(str(source.directory / "socket"))
        server.listen()
        start_migration(source, f"unix:{server.getsockname()}")
        with server.accept()[0] as connection, connection.makefile("rb") as reader:
            connection.settimeout(PATIENCE)
            stream = bytearray()
            while marker not in stream[-MIB:]:
                assert reader.peek()
                stream += reader.read(MIB // 4)
            yield
            # QEMU plans no downtime at all until it has measured the link for 100 ms.
            time.sleep(0.15)
            (source.directory / "stream").write_bytes(stream + reader.read())
    wait_for_migration(source)

    device.qemu = load(destination("", "-S"), source.directory / "stream")
    expect([hex(page) for page in range(MIB, RAM_SIZE, PAGE)
            if source.peek(page, PAGE) != device.qemu.peek(page, PAGE)], [])
    expect_short_downtime(source)


def expect_short_downtime(qemu: Qemu) -> None:
    sent = qemu.qmp("query-migrate")["ram"]["downtime-bytes"]
    assert sent < DOWNTIME_BYTES, sent


def placed(device: Device, stream: bytes) -> dict[str, int]:
    """QEMU does not see what the test writes to RAM, so streams go there before a migration."""
    return {"address": device.buffer(stream).address, "size": len(stream)}


def fill(device: Device, size: int) -> bytes:
    """Packets that write so many bytes."""
    source, target = device.buffer(b"\2" * MIB), device.buffer(bytes(size))
    return b"".join(spec.copy(target.address + offset, source.address, MIB)
                    for offset in range(0, size, MIB))


def test_what_each_kind_of_packet_writes_is_sent() -> None:
    """Each has its own surfaces, so that none can stand in for another."""
    device = started("threads=3")
    scenes = {kind: Scene(device, 128) for kind in Scene(device, 32).packets()}
    streams = {kind: placed(device, scene.stream(kind)) for kind, scene in scenes.items()}
    with migration_held_up(device):
        for kind, scene in scenes.items():
            expect((kind, device.run(b"", **streams[kind]).kind), (kind, Fault.NONE))
            assert scene.picture() != [scene.noise] * 5, kind


def test_pointers_from_before_the_migration() -> None:
    device = started()
    scene = Scene(device, 256)
    stream = placed(device, scene.stream("triangles"))
    device.run(scene.stream())
    with migration_held_up(device):
        expect(device.run(b"", **stream).kind, Fault.NONE)


def test_save_area_is_sent() -> None:
    device = started()
    area = device.allocate(spec.SAVE_SIZE)
    job = EndlessJob(device, save=area)
    with migration_held_up(device):
        device[spec.Reg.YIELD] = job.number
        expect(device.wait(job.number).kind, spec.YIELDED)


def test_idle_device_holds_nothing_back() -> None:
    device = started()
    device.run(fill(device, 16 * MIB))
    with migration_held_up(device):
        pass


def test_job_during_the_migration_holds_nothing_back() -> None:
    device = started()
    stream = placed(device, fill(device, 16 * MIB))
    with migration_held_up(device):
        expect(device.run(b"", **stream).kind, Fault.NONE)


def test_long_job_holds_nothing_back() -> None:
    """It writes much at its start, and little from then on."""
    device = started()
    EndlessJob(device, first=fill(device, 16 * MIB), ballast=16 * PAGE)
    with migration_held_up(device):
        pass


def test_small_draws_on_a_large_surface_converge() -> None:
    """A new tag for each, as when the driver lends pages, maps the surface anew."""
    device = started()
    scene = Scene(device, 1024)
    scene.record.put(struct.pack("<4i", 500, 500, 64, 64), spec.STATE_VIEWPORT)
    stream = placed(device, scene.stream("tiny triangles", "triangles"))
    used = sum(any(device.qemu.peek(page, PAGE)) for page in range(0, RAM_SIZE, PAGE)) * PAGE

    def draws_until_done() -> bool:
        number = device.submit(b"", tag=0, **stream)
        wait_for(lambda: device[spec.Reg.RING_TAIL] > number or
                 device.qemu.qmp("query-status")["status"] != "running")
        migration = device.qemu.qmp("query-migrate")
        # A job that starts before the migration has set itself up reports all that it mapped.
        assert migration.get("ram", {}).get("transferred", 0) < 2 * used + DOWNTIME_BYTES, migration
        return bool(device.qemu.qmp("query-status")["status"] != "running")

    start_migration(device.qemu, "exec:cat >/dev/null")
    wait_for(draws_until_done)
    wait_for_migration(device.qemu)
    expect_short_downtime(device.qemu)
