# SPDX-License-Identifier: MIT
"""How OpenGL programs in one guest share the device."""

import subprocess
import sys
from collections.abc import Sequence

from contestant import GUEST_MEMORY_KIB, LAUNCHER
from race import figure, print_table, progress

PROGRAM = "build/userspace/tests/bench/bench-fairness"
MAX_SECONDS = 60
FRAME_TARGET_MS = 100
SHARE_TARGET_PERCENT = 20

FRAMES = {
    "alone": "Alone",
    "beside": "Beside four programs with the heaviest frames",
    "after": "After SIGTERM has ended those",
    "shaders": "Beside four with the longest shaders",
}
SHARES = {
    "heavy": "Two with frames of seconds",
    "games": "Two that wait for each short frame",
    "contexts": "Four contexts, and one",
    "mixed": "Short frames, and frames of seconds",
}


def measure(guest: Sequence[str], seconds: float) -> dict[str, dict[str, float]]:
    progress("fairness")
    done = subprocess.run([*LAUNCHER, f"--memory={GUEST_MEMORY_KIB >> 20}G",
                           f"--timeout={300 + 10 * seconds:.0f}", *guest, "--", PROGRAM,
                           str(seconds)],
                          text=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=False)
    progress("")
    if done.returncode:
        sys.exit(f"bench: {PROGRAM} failed with status {done.returncode}")
    return {name: {key: float(value) for key, value in (field.split("=") for field in fields)}
            for name, *fields in map(str.split, done.stdout.splitlines())}


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def frame_row(title: str, case: dict[str, float]) -> list[str]:
    return [title, f"{case['frames']:.0f}",
            *(figure(case[key] * 1000) for key in ("median", "high", "worst")),
            verdict(case["worst"] * 1000 < FRAME_TARGET_MS)]


def share_row(title: str, case: dict[str, float]) -> list[str]:
    less, more = sorted((case["first"], case["second"]))
    gap = 100 * (1 - less / more) if more else 100
    return [title, *(f"{100 * case[key] / case['elapsed']:.1f}%" for key in ("first", "second")),
            f"{gap:.1f}%", verdict(gap <= SHARE_TARGET_PERCENT)]


def print_fairness(guest: Sequence[str], seconds: float) -> None:
    cases = measure(guest, min(seconds, MAX_SECONDS))
    print_table([["A small frame, in ms", "Frames", "Median", "95%", "Worst",
                  f"Under {FRAME_TARGET_MS}"],
                 *(frame_row(title, cases[name]) for name, title in FRAMES.items())])
    print_table([["Device time of two programs", "First", "Second", "Gap",
                  f"Within {SHARE_TARGET_PERCENT}%"],
                 *(share_row(title, cases[name]) for name, title in SHARES.items())])
