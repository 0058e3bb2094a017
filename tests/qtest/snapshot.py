# SPDX-License-Identifier: MIT
"""The device's section of a migration stream, and fixtures that hold one as text."""

import re
import struct
from dataclasses import dataclass, field
from pathlib import Path

from device import machine
from qemu import Qemu, expect, wait_for

NAME = b"0000:00:04.0/vgx"
ROW = 32

# What follows the PCI and MSI-X state in version 1, as snapshots.rst lists it.
FIELDS = dict(
    version="I", features="I", ring_base="Q", ring_entries="I", head="I", tail="I", control="I",
    irq_status="I", irq_enable="I", seqno="Q", halt_address="Q", halt_kind="I", active="B",
    message_due="B", job_seqno="Q", busy_ns="Q", flags="I", root="Q", tlb_tag="Q",
    address0="Q", remaining0="I", address1="Q", remaining1="I", address2="Q", remaining2="I",
    depth="I", has_context="I", context="Q", progress="Q", vertices="Q", simd_vertices="Q",
    fetch_bytes="Q", primitives="Q")
LAYOUT = struct.Struct(">" + "".join(FIELDS.values()))
# PCI's version, configuration space and INTx levels; MSI-X's table and pending bits.
FIELDS_START = 4 + 4096 + 16 + 16 + 1


def wait_for_migration(qemu: Qemu) -> None:
    wait_for(lambda: qemu.qmp("query-migrate").get("status") in ("completed", "failed"))
    expect(qemu.qmp("query-migrate")["status"], "completed")


def save(qemu: Qemu) -> Path:
    path = qemu.directory / "stream"
    qemu.qmp("migrate-set-parameters", max_bandwidth=1 << 40)
    qemu.qmp("migrate", uri=f"exec:cat >{path}.part && mv {path}.part {path}")
    wait_for_migration(qemu)
    wait_for(path.exists)
    return path


def load(qemu: Qemu, stream: Path) -> Qemu:
    qemu.qmp("migrate-incoming", uri=f"exec:cat {stream}")
    wait_for_migration(qemu)
    wait_for(lambda: qemu.qmp("query-status")["status"] != "inmigrate")
    return qemu


def destination(options: str = "", *arguments: str) -> Qemu:
    return machine(options, "-incoming", "defer", *arguments)


def rows(kind: str, data: bytes) -> list[str]:
    return [f"{kind} {offset:06x} {data[offset:offset + ROW].hex()}"
            for offset in range(0, len(data), ROW) if any(data[offset:offset + ROW])]


@dataclass
class Snapshot:
    """The device's state and the RAM, without the rest of the machine."""

    version: int = 0
    state: bytes = b""
    ram: dict[int, bytes] = field(default_factory=dict)

    @classmethod
    def take(cls, qemu: Qemu) -> "Snapshot":
        found = re.search(b"\x04(....)%c%s....(....)(.*?)\x7e\\1" % (len(NAME), re.escape(NAME)),
                          save(qemu).read_bytes(), re.DOTALL)
        assert found
        return cls(int.from_bytes(found[2], "big"), found[3], {0: qemu.ram[:]})

    @classmethod
    def parse(cls, text: str) -> "Snapshot":
        snapshot, state = cls(), bytearray()
        for line in text.splitlines():
            match line.split():
                case ["section", version, size]:
                    snapshot.version, state = int(version), bytearray(int(size))
                case ["state", offset, data]:
                    state[int(offset, 16):int(offset, 16) + len(data) // 2] = bytes.fromhex(data)
                case ["ram", offset, data]:
                    snapshot.ram[int(offset, 16)] = bytes.fromhex(data)
        snapshot.state = bytes(state)
        return snapshot

    def text(self) -> str:
        return "\n".join([f"section {self.version} {len(self.state)}",
                          *rows("state", self.state), *rows("ram", self.ram[0]), ""])

    def fields(self) -> dict[str, int]:
        return dict(zip(FIELDS, LAYOUT.unpack_from(self.state, FIELDS_START)))

    def changed(self, **changes: int) -> "Snapshot":
        state = bytearray(self.state)
        LAYOUT.pack_into(state, FIELDS_START, *(self.fields() | changes).values())
        return Snapshot(self.version, bytes(state), self.ram)

    def prepare(self, options: str = "") -> tuple[Qemu, Path]:
        """A machine that has the RAM, and a stream with the device's section alone."""
        qemu = destination(options, "-global", "migration.send-configuration=off")
        for address, data in self.ram.items():
            qemu.poke(address, data)
        section = struct.pack(">I", 1)
        stream = qemu.directory / "stream"
        stream.write_bytes(b"QEVM\0\0\0\3\4" + section + bytes([len(NAME)]) + NAME +
                           struct.pack(">2I", 0, self.version) + self.state +
                           b"\x7e" + section + b"\0")
        return qemu, stream
