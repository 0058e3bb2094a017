# SPDX-License-Identifier: MIT
"""A running bench-gl, on the host or in a guest of its own."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

PROGRAM = "build/userspace/tests/bench/bench-gl"
OUTPUT = Path("build/bench")
LAUNCHER = ["scripts/vgx-run", "--no-build", "--no-kvm"]
GUEST_MEMORY_KIB = 3 << 20

HOST_MESA = {
    "__EGL_VENDOR_LIBRARY_FILENAMES": "/usr/share/glvnd/egl_vendor.d/50_mesa.json",
    "__GLX_VENDOR_LIBRARY_NAME": "mesa",
    "LIBGL_ALWAYS_SOFTWARE": "1",
    "GALLIUM_DRIVER": "llvmpipe",
}


@dataclass(frozen=True)
class Sample:
    """What a frame took, in seconds."""

    units: float
    time: float
    cpu: float
    issue: float


class Contestant:
    """GUEST holds the launcher's options, or is None for the host."""

    def __init__(self, name: str, renderer: str, guest: Sequence[str] | None,
                 scale: int = 1) -> None:
        self.name = name
        self.library = renderer
        self.slug = re.sub(r"\W+", "-", name)
        self.pid_file = OUTPUT / f"{self.slug}.pid"
        command = [PROGRAM, renderer, str(scale)]
        environment = dict(os.environ)
        if guest is None:
            environment.update(HOST_MESA)
        else:
            command = [*LAUNCHER, f"--gl={'mesa' if renderer == 'llvmpipe' else renderer}",
                       f"--memory={GUEST_MEMORY_KIB >> 20}G", "--qemu-arg=-pidfile",
                       f"--qemu-arg={self.pid_file.resolve()}", *guest, "--", *command]
        self.process = subprocess.Popen(command, env=environment, text=True,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.renderer = self._answer()

    def _answer(self) -> str:
        assert self.process.stdout
        line: str = self.process.stdout.readline()
        if not line:
            sys.exit(f"bench: {self.name} ended with status {self.process.wait()}")
        return line.strip()

    def run(self, workload: str, seconds: float, picture: Path | None = None) -> Sample:
        print(workload, seconds, *([picture] if picture else []), file=self.process.stdin,
              flush=True)
        fields = re.findall(r"(\w+)=(\S+)", self._answer())
        return Sample(**{key: float(value) for key, value in fields})

    def close(self) -> None:
        self.process.communicate()

    def _qemu(self) -> Path:
        return Path("/proc", self.pid_file.read_text().strip())

    def qemu_memory(self) -> int:
        """QEMU's resident KiB, without the guest's memory and its translated code."""
        total = 0
        counted = False
        for line in (self._qemu() / "smaps").read_text().splitlines():
            if mapping := re.match(r"([0-9a-f]+)-([0-9a-f]+) ..(.)", line):
                size = (int(mapping[2], 16) - int(mapping[1], 16)) >> 10
                counted = size < GUEST_MEMORY_KIB and mapping[3] != "x"
            elif counted and line.startswith("Rss:"):
                total += int(line.split()[1])
        return total

    def qemu_cpu(self) -> float:
        """Seconds that all of QEMU's threads have run."""
        fields = (self._qemu() / "stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
