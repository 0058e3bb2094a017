# SPDX-License-Identifier: MIT
"""glmark2's scenes, off screen, on the Gallium driver."""

import os
import re
import statistics
import subprocess
import sys
from collections.abc import Sequence

from contestant import HOST_MESA, LAUNCHER
from race import figure, print_table, progress

TARGETS = {"host": 1, "guest": 20}


def frame_times(prefix: Sequence[str], renderer: str, environment: dict[str, str],
                seconds: float, runs: int) -> dict[str, float]:
    """In milliseconds, from the last run. glmark2 ends each frame with glFinish."""
    output = subprocess.run([*prefix, "sh", "-c",
                             f"glmark2 --off-screen -b :duration={seconds};" * runs],
                            env={**os.environ, **environment}, text=True, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, check=False).stdout
    times = re.findall(r"^(\[.*): FPS: \d+ FrameTime: ([\d.]+) ms", output, re.MULTILINE)
    if not times or not re.search(rf"GL_RENDERER: *{re.escape(renderer)}", output):
        sys.exit(f"bench: glmark2 did not run on {renderer}:\n{output}")
    return {scene: float(time) for scene, time in times}


def print_glmark(guest: Sequence[str], seconds: float, quick: bool) -> None:
    """A scene's first frame compiles its shaders, so each renderer's second run counts."""
    def on_host() -> dict[str, float]:
        return frame_times(["xvfb-run", "-a"], "llvmpipe", HOST_MESA, seconds, 1)

    progress("glmark2")
    on_host()
    peers = {"host": on_host()}
    ours = frame_times([*LAUNCHER, "--x11", *guest, "--"], "vgx (Gallium", {}, seconds, 2)
    # The machine's speed drifts, so the host has a turn on either side.
    peers["host"] = {scene: (time + peers["host"][scene]) / 2 for scene, time in on_host().items()}
    if not quick:
        peers["guest"] = frame_times([*LAUNCHER, "--x11", "--gl=mesa", "--devices=0", "--"],
                                     "llvmpipe", {}, 10 * seconds, 1)
    progress("")
    if any(peer.keys() != ours.keys() for peer in peers.values()):
        sys.exit("bench: the renderers did not run the same scenes of glmark2")

    ratios = {name: [peer[scene] / ours[scene] for scene in ours] for name, peer in peers.items()}
    print_table([["glmark2, 800x600", "vgx, ms", *(f"Over llvmpipe, {name}" for name in peers)],
                 *([scene[:60], figure(time), *(f"{figure(ratios[name][i])}x" for name in peers)]
                   for i, (scene, time) in enumerate(ours.items())),
                 ["Geometric mean", "", *(f"{figure(statistics.geometric_mean(ratios[name]))}x, "
                                          f"of {TARGETS[name]}x" for name in peers)],
                 ["Slowest scene", "", *(f"{figure(min(ratios[name]))}x" for name in peers)]])
