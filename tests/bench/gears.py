# SPDX-License-Identifier: MIT
"""glxgears, unmodified, under Xvfb."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence

from contestant import HOST_MESA, LAUNCHER
from race import Spread, figure, print_table, progress

# glxgears reports every five seconds, and its first report includes warming up.
COMMAND = ["sh", "-c", "stdbuf -oL glxgears -info | sed -n '/GL_RENDERER/p; /FPS/{p; n; p; q}'"]


def frame_rate(prefix: Sequence[str], renderer: str, environment: dict[str, str]) -> float:
    output = subprocess.run([*prefix, *COMMAND], env={**os.environ, **environment}, text=True,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=False).stdout
    rates = re.findall(r"= *([\d.]+) FPS", output)
    if not rates or not re.search(rf"GL_RENDERER *= {renderer}", output):
        sys.exit(f"bench: glxgears did not run on {renderer}:\n{output}")
    return float(rates[-1])


def print_gears(guest: Sequence[str], rounds: int) -> None:
    ways: dict[str, tuple[list[str], str, dict[str, str]]] = {
        "vgx": ([*LAUNCHER, "--x11", "--gl=vgx", *guest, "--"], "vgx", {}),
        "llvmpipe, guest": ([*LAUNCHER, "--x11", "--gl=mesa", "--devices=0", "--"], "llvmpipe",
                            {}),
        "llvmpipe, host": (["xvfb-run", "-a", "-s", "-screen 0 1024x768x24"], "llvmpipe",
                           HOST_MESA),
    }
    rates: dict[str, list[float]] = {name: [] for name in ways}
    for number in range(rounds):
        for name, way in ways.items():
            progress(f"glxgears: round {number + 1} of {rounds}, {name}")
            rates[name].append(frame_rate(*way))
    progress("")
    print_table([["glxgears, 300x300", "Frames per second", "vgx over it"],
                 *([name, figure(Spread.of(rates[name]).median),
                    str(Spread.of(ours / theirs for ours, theirs in zip(rates["vgx"], rates[name])))
                    if name != "vgx" else ""] for name in ways)])
