# SPDX-License-Identifier: MIT
"""Debian's programs, unmodified, in a 1024x768 window."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from contestant import HOST_MESA, LAUNCHER, OUTPUT
from race import Spread, figure, print_table, progress

HOST = "llvmpipe, host"
HOST_SERVER = ["xvfb-run", "-a", "-s", "-screen 0 1024x768x24"]
# vgx's display has no retrace to wait for.
UNTIMED = {"vblank_mode": "0"}

# glxgears reports every five seconds, and its first report includes warming up.
GEARS = ["sh", "-c", "stdbuf -oL glxgears -info -geometry 1024x768 | "
         "sed -n '/GL_RENDERER/p; /FPS/{p; n; p; q}'"]

ARENA_SETTINGS = {"r_mode": -1, "r_customwidth": 1024, "r_customheight": 768, "r_fullscreen": 0,
                  "s_initsound": 0, "net_enabled": 0, "com_introplayed": 1, "in_nograb": 1,
                  "cl_renderer": "opengl1"}
# A player runs in circles for twenty seconds, and fires.
ARENA_RECORDING = ("g_synchronousClients 1; fixedtime 50; devmap oa_dm1; wait 100; record circles;"
                   "+forward; +right; +attack; wait 800; stoprecord; quit\n")


@dataclass(frozen=True)
class Way:
    prefix: Sequence[str]
    renderer: str  # a regular expression
    environment: dict[str, str]

    def frame_rate(self, command: Sequence[str]) -> float:
        output = subprocess.run([*self.prefix, *command], text=True, errors="replace", check=False,
                                env={**os.environ, **UNTIMED, **self.environment},
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT).stdout
        rates = re.findall(r"([\d.]+) fps", output, re.IGNORECASE)
        if not rates or not re.search(rf"GL_RENDERER *[=:] {self.renderer}", output):
            sys.exit(f"bench: no frame rate on {self.renderer}:\n{output}")
        return float(rates[-1])


def print_rates(title: str, command: Sequence[str], guest: Sequence[str], rounds: int) -> None:
    ways = {HOST: Way(HOST_SERVER, "llvmpipe", HOST_MESA)}
    for server, options in (("Xorg", ["--x11", "--display"]), ("Xvfb", ["--x11"])):
        for library, renderer in (("native", "vgx(?!.*Gallium)"), ("gallium", "vgx.*Gallium")):
            ways[f"{library}, {server}"] = Way(
                [*LAUNCHER, *options, *guest, "--", "env", f"VGX_GL={library}"], renderer, {})
    rates: dict[str, list[float]] = {name: [] for name in ways}
    for number in range(rounds):
        for name, way in ways.items():
            progress(f"{title}: round {number + 1} of {rounds}, {name}")
            rates[name].append(way.frame_rate(command))
    progress("")
    print_table([[title, "Frames per second", f"Over {HOST}; the target is 1x"],
                 *([name, figure(Spread.of(rates[name]).median),
                    str(Spread.of(ours / theirs for ours, theirs in zip(rates[name], rates[HOST])))
                    if name != HOST else ""] for name in ways)])


def print_gears(guest: Sequence[str], rounds: int) -> None:
    print_rates("glxgears", GEARS, guest, rounds)


def print_arena(guest: Sequence[str], rounds: int) -> None:
    home = (OUTPUT / "openarena").resolve()
    game = ["/usr/games/openarena", "+set", "fs_homepath", str(home)]
    for name, value in ARENA_SETTINGS.items():
        game += ["+set", name, str(value)]
    (home / "baseoa").mkdir(parents=True)
    (home / "baseoa/circles.cfg").write_text(ARENA_RECORDING)
    progress("openarena: recording")
    subprocess.run(["scripts/setup", "games"], check=True)
    subprocess.run([*HOST_SERVER, *game, "+exec", "circles.cfg"], env={**os.environ, **HOST_MESA},
                   stdin=subprocess.DEVNULL, capture_output=True, check=True)
    print_rates("openarena", [*game, "+set", "timedemo", "1", "+set", "nextdemo", "quit",
                              "+demo", "circles"], guest, rounds)
