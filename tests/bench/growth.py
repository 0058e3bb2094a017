# SPDX-License-Identifier: MIT
"""What ten times as many of a thing cost, and what an idle desktop does."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from contestant import GUEST_MEMORY_KIB, LAUNCHER, OUTPUT
from race import Spread, figure, print_table, progress

PROGRAM = "build/userspace/tests/bench/bench-growth"
COUNTS = {"draws": 20000, "textures": 1000, "shaders": 30, "clients": 2}
ROUNDS = 3
SETTLE_SECONDS = 10
IDLE_SECONDS = 10


def measure(guest: Sequence[str], library: str, kind: str) -> list[str]:
    counts = [COUNTS[kind], 10 * COUNTS[kind]] * ROUNDS
    # The first run fills the page cache. A second lets the last one's memory go.
    script = "; sleep 1; ".join(f"{PROGRAM} {library} {kind} {count}" for count in (1, *counts))
    progress(f"growth: {kind}, {library}")
    done = subprocess.run([*LAUNCHER, f"--gl={library}", f"--memory={GUEST_MEMORY_KIB >> 20}G",
                           "--env=MESA_SHADER_CACHE_DISABLE=true", *guest, "--", "sh", "-ec",
                           script],
                          text=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=False)
    progress("")
    if done.returncode:
        sys.exit(f"bench: {PROGRAM} failed with status {done.returncode}")
    seconds, kib = zip(*(map(float, line.split()) for line in done.stdout.splitlines()[1:]))
    return [f"{COUNTS[kind]} {kind}, {library}",
            str(Spread.of(many / few for few, many in zip(seconds[::2], seconds[1::2]))),
            *(figure(Spread.of(kib[first::2]).median / 1024) for first in (0, 1))]


def print_growth(guest: Sequence[str]) -> None:
    print_table([["Ten times", "Time", "The guest's MiB at 1x", "at 10x"],
                 *(measure(guest, library, kind) for kind in COUNTS
                   for library in ("vgx", "gallium") if (library, kind) != ("vgx", "shaders"))])


def device_seconds(pid_file: Path) -> float:
    """The CPU time of the device's threads, which is to the nanosecond in schedstat."""
    return sum(int((task / "schedstat").read_text().split()[0]) / 1e9
               for task in Path("/proc", pid_file.read_text().strip(), "task").iterdir()
               if (task / "comm").read_text().startswith("vgx"))


def print_idle_desktop(guest: Sequence[str]) -> None:
    pid_file = (OUTPUT / "desktop.pid").resolve()
    script = f"weston-terminal & sleep {SETTLE_SECONDS}; echo; read line"
    arguments = ("-pidfile", pid_file, "-name", "debug-threads=on")
    with subprocess.Popen([*LAUNCHER, "--desktop", "--display", *guest,
                           *(f"--qemu-arg={argument}" for argument in arguments),
                           "--", "sh", "-c", script], text=True, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as desktop:
        if not desktop.stdout or not desktop.stdout.readline():
            sys.exit("bench: the desktop did not start")
        # The panel's clock is drawn again at each full minute.
        time.sleep(0 if 3 < time.time() % 60 < 57 - IDLE_SECONDS else (3 - time.time()) % 60)
        before = device_seconds(pid_file)
        time.sleep(IDLE_SECONDS)
        after = device_seconds(pid_file)
        desktop.communicate(os.linesep)
    if not before:
        sys.exit("bench: the device has not drawn the desktop")
    print(f"In {IDLE_SECONDS} s of an idle desktop, the device's threads run for "
          f"{figure((after - before) * 1e3)} ms.\n", flush=True)
