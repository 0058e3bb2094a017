# SPDX-License-Identifier: MIT
"""The ratios as an SVG bar chart."""

import math
from collections.abc import Sequence
from html import escape

from race import Spread, figure

WIDTH = 760
LEFT = 270
RIGHT = 70
TOP = 62
ROW = 18
COLORS = {"vgx": "#6aa5d8", "gallium": "#e8b060"}
TICKS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)


def text(x: float, y: float, words: str, anchor: str = "start", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{style}>{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, color: str, width: int = 1) -> str:
    return (f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{color}" '
            f'stroke-width="{width}"/>')


def chart(rows: Sequence[tuple[str, str, Spread, float]]) -> str:
    """Each row is a title, a library, a ratio and its target.  Bars start at 1x, on a log scale."""
    values = [1, *(value for *_, ratio, target in rows
                   for value in (ratio.low, ratio.high, target))]
    low, high = math.log(min(values) / 1.5), math.log(max(values) * 1.5)
    bottom = TOP + ROW * len(rows)

    def x_of(value: float) -> float:
        return LEFT + (WIDTH - LEFT - RIGHT) * (math.log(value) - low) / (high - low)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 34}" '
             'font-family="sans-serif" font-size="13">',
             '<rect width="100%" height="100%" fill="white"/>',
             text(12, 24, "Speed of vgx in the guest, relative to llvmpipe on the host",
                  style=' font-size="15" font-weight="bold"'),
             text(12, 43, "Blue: native library.  Orange: Gallium driver.  "
                          "Black line: range of the rounds.  Red mark: target.")]
    for tick in TICKS:
        if low <= math.log(tick) <= high:
            parts += [line(x_of(tick), TOP, x_of(tick), bottom, "#333" if tick == 1 else "#ddd"),
                      text(x_of(tick), bottom + 18, f"{tick:g}x", "middle")]
    for number, (title, library, ratio, target) in enumerate(rows):
        y = TOP + ROW * (number + 0.5)
        parts += [text(LEFT - 10, y + 4, title if library == "vgx" else "", "end"),
                  line(x_of(1), y, x_of(ratio.median), y, COLORS[library], ROW - 4),
                  line(x_of(ratio.low), y, x_of(ratio.high), y, "black"),
                  line(x_of(target), y - ROW / 2, x_of(target), y + ROW / 2, "#c22", 2),
                  text(WIDTH - 12, y + 4, f"{figure(ratio.median)}x", "end")]
    return "\n".join([*parts, "</svg>", ""])
