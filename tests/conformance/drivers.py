# SPDX-License-Identifier: MIT
"""The two drivers that piglit is run on, on the host."""

import re
import subprocess
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from profiles import Environment

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent.parent / "build"
SIMULATOR = "tests/simulator/libvgx-simulator.so"


@contextmanager
def x_server() -> Iterator[Environment]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp",
               "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as server:
        assert server.stdout
        try:
            yield {"DISPLAY": f":{server.stdout.readline().strip()}", "VGX_GL": "gallium",
                   "MESA_SHADER_CACHE_DISABLE": "true"}
        finally:
            server.terminate()


def llvmpipe(common: Environment) -> Environment:
    return {**common, "LIBGL_ALWAYS_SOFTWARE": "1"}


def simulated(common: Environment) -> Environment:
    subprocess.run(["ninja", "--quiet", "-C", BUILD / "userspace", SIMULATOR], check=True, stdout=2)
    drivers = BUILD / "simulator"
    drivers.mkdir(exist_ok=True)
    for path in (BUILD / "mesa/vgx_dri.so", BUILD / "userspace/userspace/choice/swrast_dri.so",
                 BUILD / "userspace" / SIMULATOR):
        (drivers / path.name).unlink(missing_ok=True)
        (drivers / path.name).hardlink_to(path)
    return {**common, "LIBGL_DRIVERS_PATH": str(drivers), "LD_LIBRARY_PATH": str(drivers),
            "LD_PRELOAD": Path(SIMULATOR).name}


def is_expected(name: str) -> bool:
    """Whether a test is listed among the expected failures."""
    lines = (HERE / "expected-failures").read_text().splitlines()
    return any(re.fullmatch(line, name) for line in lines if line and not line.startswith("#"))
