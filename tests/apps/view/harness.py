# SPDX-License-Identifier: MIT
"""Draws the cases' models in one guest, and reports on their pictures as TAP."""

import math
import shlex
import subprocess
import traceback
from pathlib import Path
from typing import Callable, Generator

from models import Color, Vector, convert

SIDE = 128
# The viewer's camera: how far off it is, half its field of view, and how it lifts the model.
DISTANCE, SLOPE, LIFT = 4, 0.28, 0.04


class Picture:
    """What one run of the viewer drew, of a model whose farthest point is radius from its centre."""

    def __init__(self, path: Path, output: str, errors: str, radius: float) -> None:
        assert path.exists(), errors
        _, size, _, self.data = convert("pngtopnm", path.read_bytes()).split(b"\n", 3)
        self.width, self.height = map(int, size.split())
        self.output, self.errors, self.radius = output, errors, radius

    def pixel(self, column: int, row: int) -> Color:
        start = 3 * (row * self.width + column)
        red, green, blue = self.data[start:start + 3]
        return red, green, blue

    def place(self, point: Vector) -> tuple[int, int]:
        x, y, z = (c / self.radius for c in (*point, 0)[:3])
        scale = min(self.width, self.height) / 2 / SLOPE / (DISTANCE - z)
        return int(self.width / 2 + x * scale), int(self.height / 2 - (y + LIFT) * scale)

    def at(self, *point: float) -> Color:
        return self.pixel(*self.place(point))

    def near(self, *point: float) -> Color:
        """The brightest pixel within one of the point."""
        column, row = self.place(point)
        return max((self.pixel(column + i, row + k) for i in (-1, 0, 1) for k in (-1, 0, 1)),
                   key=max)


class Drawing:
    """A run of the viewer, whose results exist once the case has yielded."""

    def __init__(self, stem: Path, radius: float) -> None:
        self.stem, self.radius = stem, radius

    def picture(self, style: str = "", warning: str = "") -> Picture:
        """There was the one warning, or else none."""
        output, errors = (Path(f"{self.stem}.{kind}").read_text() for kind in ("out", "err"))
        picture = Picture(Path(f"{self.stem}{style and '-'}{style}.png"), output, errors,
                          self.radius)
        assert output.startswith("renderer: vgx"), output
        own = [line for line in errors.splitlines() if ": Assimp: " not in line]
        assert len(own) == bool(warning) and warning in errors, errors
        return picture


class Viewer:
    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.commands: list[str] = []

    def write(self, name: str, content: object) -> Path:
        path = self.directory / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else str(content).encode())
        return path

    def draw(self, name: str, content: object, *options: str, radius: float = math.sqrt(2),
             verbose: bool = True) -> Drawing:
        stem = self.directory / f"{len(self.commands)}-{Path(name).name}"
        command = ["vgx-view", *["-v"] * verbose, f"--size={SIDE}x{SIDE}", "--pitch=0", *options,
                   str(self.write(name, content)), "-o", f"{stem}.png"]
        self.commands.append(f"{shlex.join(command)} >{shlex.quote(f'{stem}.out')} "
                             f"2>{shlex.quote(f'{stem}.err')}\n")
        return Drawing(stem, radius)


# A case asks for its drawings, yields, and then checks them.
Steps = Generator[None, None, None]
Case = Callable[[Viewer], Steps]


def run(cases: list[Case], directory: Path) -> bool:
    viewer = Viewer(directory)
    started = [case(viewer) for case in cases]
    for steps in started:
        next(steps)
    script = viewer.write("draw.sh", "".join(viewer.commands))
    subprocess.run(["scripts/vgx-run", "--no-build", "--user", "--timeout", "900", "sh", script],
                   check=False)

    passed = True
    print(f"TAP version 13\n1..{len(cases)}")
    for number, (case, steps) in enumerate(zip(cases, started), 1):
        title = f"{number} - vgx-view: {case.__name__.replace('_', ' ')}"
        try:
            next(steps, None)
            print("ok", title)
        except (AssertionError, OSError):
            for line in traceback.format_exc().splitlines():
                print("#", line)
            print("not ok", title)
            passed = False
    return passed
