# SPDX-License-Identifier: MIT
"""A QEMU without a guest: its qtest and QMP connections, and its RAM."""

import json
import mmap
import os
import re
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

BINARY = os.environ.get("VGX_QEMU") or "build/qemu/qemu-system-x86_64"
RAM_SIZE = 32 << 20
# What ASan says of QEMU's coroutines.
ASAN_NOTICE = re.compile(r"^(==\d+==WARNING: ASan |False positive error|For details see).*\n",
                         re.MULTILINE)
# Only a failing test waits this long.
PATIENCE = float(os.environ.get("VGX_PATIENCE") or 120)

machines: list["Qemu"] = []


def expect(actual: object, expected: object) -> None:
    if actual != expected:
        raise AssertionError(f"got {actual!r:.300}, expected {expected!r:.300}")


def wait_for(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.001)


class MonitorError(Exception):
    """QMP refused a command."""


class Qemu:
    """The test shares the guest's RAM, so it can change it under a running job."""

    def __init__(self, *arguments: str, ram_size: int = RAM_SIZE,
                 accelerator: str = "qtest") -> None:
        self.scratch = tempfile.TemporaryDirectory(prefix="vgx-qtest-")
        self.directory = Path(self.scratch.name)
        self.events: list[str] = []
        self.status = 0
        ram = os.memfd_create("ram")
        os.ftruncate(ram, ram_size)
        self.ram = mmap.mmap(ram, ram_size)
        qtest, qtest_peer = socket.socketpair()
        qmp, qmp_peer = socket.socketpair()

        with qtest, qtest_peer, qmp, qmp_peer, open(self.directory / "log", "w") as log:
            self.process = subprocess.Popen([
                "setpriv", "--pdeathsig", "KILL", BINARY, "-nodefaults", "-display", "none",
                "-L", "/usr/share/seabios", "-L", "/usr/share/qemu", "-accel", accelerator,
                "-machine", "pc-q35-7.2,memory-backend=ram", "-m", f"{ram_size}B",
                "-global", "ICH9-LPC.acpi-pci-hotplug-with-bridge-support=off",
                "-object", f"memory-backend-file,id=ram,size={ram_size},share=on,"
                f"mem-path=/proc/self/fd/{ram}",
                "-chardev", f"socket,id=qtest,fd={qtest_peer.fileno()}",
                "-qtest", "chardev:qtest", "-qtest-log", "none",
                "-chardev", f"socket,id=qmp,fd={qmp_peer.fileno()}", "-mon", "qmp,mode=control",
                "-d", "guest_errors", *arguments],
                pass_fds=[ram, qtest_peer.fileno(), qmp_peer.fileno()],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log)
            qtest.settimeout(PATIENCE)
            qmp.settimeout(PATIENCE)
            self.qtest_file = qtest.makefile("rw")
            # As text, a write would drop the events that have been read ahead.
            self.qmp_file = qmp.makefile("rwb")
        os.close(ram)
        machines.append(self)
        self.qmp("qmp_capabilities")

    def log(self) -> str:
        return ASAN_NOTICE.sub("", (self.directory / "log").read_text())

    def qtest(self, command: str) -> int:
        print(command, file=self.qtest_file, flush=True)
        words = self.qtest_file.readline().split()
        expect(words[:1], ["OK"])
        return int(words[1], 0) if words[1:] else 0

    def qmp(self, command: str, **arguments: object) -> Any:
        named = {name.replace("_", "-"): value for name, value in arguments.items()}
        self.qmp_file.write(json.dumps({"execute": command, "arguments": named}).encode() + b"\n")
        self.qmp_file.flush()
        for line in self.qmp_file:
            reply = json.loads(line)
            if "error" in reply:
                raise MonitorError(reply["error"]["desc"])
            if "return" in reply:
                return reply["return"]
            self.events.append(reply.get("event", ""))
        raise ConnectionError("QEMU has gone")

    def hmp(self, command: str) -> str:
        return str(self.qmp("human-monitor-command", command_line=command))

    def wait_for_event(self, name: str) -> None:
        wait_for(lambda: self.qmp("query-status") and name in self.events)
        self.events.remove(name)

    def read(self, address: int, size: int = 4) -> int:
        return self.qtest(f"read{' bw l   q'[size]} {address:#x}")

    def write(self, address: int, value: int, size: int = 4) -> None:
        self.qtest(f"write{' bw l   q'[size]} {address:#x} {value:#x}")

    def config_read(self, function: int, offset: int, size: int = 4) -> int:
        self.qtest(f"outl 0xcf8 {1 << 31 | function << 8 | offset & ~3:#x}")
        return self.qtest(f"in{' bw l'[size]} {0xcfc + offset % 4:#x}")

    def config_write(self, function: int, offset: int, value: int, size: int = 4) -> None:
        self.qtest(f"outl 0xcf8 {1 << 31 | function << 8 | offset & ~3:#x}")
        self.qtest(f"out{' bw l'[size]} {0xcfc + offset % 4:#x} {value:#x}")

    def capabilities(self, function: int) -> dict[int, int]:
        """The offset of each PCI capability, by its ID."""
        found = {}
        offset = self.config_read(function, 0x34, 1)
        while offset:
            found[self.config_read(function, offset, 1)] = offset
            offset = self.config_read(function, offset + 1, 1)
        return found

    def suspend(self) -> None:
        """Enable the chipset's power management ports, and ask them for S3."""
        lpc, ports = 0x1f << 3, 0x600
        self.config_write(lpc, 0x40, ports | 1)
        self.config_write(lpc, 0x44, 0x80, 1)
        self.qtest(f"outw {ports + 4:#x} 0x2400")
        self.wait_for_event("SUSPEND")

    def peek(self, address: int, size: int) -> bytes:
        return self.ram[address:address + size]

    def poke(self, address: int, data: bytes) -> None:
        self.ram[address:address + len(data)] = data

    def expect_exit(self, status: int) -> None:
        self.status = status
        expect(self.process.wait(PATIENCE), status)

    def quit(self) -> None:
        """Every test ends so, which shows that QEMU has neither crashed nor hung."""
        if self.process.poll() is None:
            with suppress(ConnectionError):
                self.qmp("quit")
        self.expect_exit(self.status)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        for file in (self.qtest_file, self.qmp_file):
            with suppress(OSError):
                file.close()
        self.ram.close()
        self.scratch.cleanup()
