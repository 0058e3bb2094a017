# SPDX-License-Identifier: MIT
"""Alternating measurements, and the ratios between them."""

import statistics
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from contestant import OUTPUT, Contestant, Sample

COMPARE = "build/userspace/tests/common/picture-compare"
# Silhouettes may fall on other pixels; the rest may differ by rounding.
TOLERANCE_LEVELS = 8
TOLERANCE_PERCENT = 0.5

Entry = tuple[Contestant, str]


@dataclass(frozen=True)
class Spread:
    median: float
    low: float
    high: float

    @classmethod
    def of(cls, values: Iterable[float]) -> "Spread":
        ordered = sorted(values)
        return cls(statistics.median(ordered), ordered[0], ordered[-1])

    def __str__(self) -> str:
        return f"{figure(self.median)}x ({figure(self.low)}-{figure(self.high)})"


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"


def progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\033[K{text}", end="", file=sys.stderr, flush=True)


def picture_of(entry: Entry) -> Path:
    return OUTPUT / f"{entry[1]}-{entry[0].slug}.png"


def check_picture(entry: Entry, reference: Entry) -> None:
    actual, expected = picture_of(entry), picture_of(reference)
    if subprocess.run([COMPARE, "-c", str(TOLERANCE_LEVELS), "-p", str(TOLERANCE_PERCENT),
                       "-o", actual.with_suffix(""), actual, expected],
                      stdout=subprocess.DEVNULL, check=False).returncode:
        sys.exit(f"bench: {actual} does not agree with {expected}")


def race(entries: Sequence[Entry], rounds: int, seconds: float) -> dict[Entry, list[Sample]]:
    """Each entry has one untimed frame, whose picture is kept, and then a turn a round."""
    for entry in entries:
        progress(f"{entry[1]}: warming up {entry[0].name}")
        entry[0].run(entry[1], 0, picture_of(entry))

    samples: dict[Entry, list[Sample]] = {entry: [] for entry in entries}
    for number in range(rounds):
        for entry in reversed(entries) if number % 2 else entries:
            progress(f"{entry[1]}: round {number + 1} of {rounds}, {entry[0].name}")
            samples[entry].append(entry[0].run(entry[1], seconds))
    progress("")
    return samples


def median_time(samples: Sequence[Sample]) -> float:
    return statistics.median(sample.time for sample in samples)


def speed_ratio(samples: Sequence[Sample], peer: Sequence[Sample]) -> Spread:
    """A ratio is taken within each round, since the machine's speed drifts."""
    return Spread.of(theirs.time / ours.time for ours, theirs in zip(samples, peer))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())
    print(flush=True)
