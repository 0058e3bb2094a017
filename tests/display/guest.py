# SPDX-License-Identifier: MIT
"""A guest with a display: its command's streams, and QEMU's monitor."""

import json
import re
import shutil
import socket
import subprocess
import sys
import textwrap
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

PATIENCE = 300
PROMPT = "#status "

guests: list["Guest"] = []


class Dump(NamedTuple):
    width: int
    height: int
    rgb: bytes

    def part(self, x: int, y: int, width: int = 1, height: int = 1) -> list[str]:
        """The pixels of a rectangle, in hexadecimal."""
        return [self.rgb[3 * (row * self.width + column):][:3].hex()
                for row in range(y, y + height) for column in range(x, x + width)]


class Guest:
    """Without a command it runs a shell, for run() to use."""

    def __init__(self, directory: Path, *arguments: str) -> None:
        self.directory = directory / str(len(guests))
        self.directory.mkdir()
        self.process = subprocess.Popen(
            ["scripts/vgx-run", "--no-build", "--display", "--qmp", self.directory / "qmp",
             *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        guests.append(self)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.socket = socket.socket(socket.AF_UNIX)
        self.wait_for(lambda: self.socket.connect_ex(str(self.directory / "qmp")) == 0)
        self.socket.settimeout(PATIENCE)
        self.replies = self.socket.makefile("rb")
        self.qmp("qmp_capabilities")

    def qmp(self, command: str, **arguments: object) -> Any:
        named = {name.replace("_", "-"): value for name, value in arguments.items()}
        self.socket.sendall(json.dumps({"execute": command, "arguments": named}).encode())
        for line in self.replies:
            reply = json.loads(line)
            assert "error" not in reply, reply
            if "return" in reply:
                return reply["return"]
        raise ConnectionError("QEMU has gone")

    def wait_for(self, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert self.process.poll() is None, f"the launcher ended: {self.process.returncode}"
            assert time.monotonic() < deadline, "timed out"
            time.sleep(0.1)

    def send(self, line: str) -> None:
        print(line, file=self.input, flush=True)

    def run(self, command: str) -> str:
        """Return the output of a command that must succeed."""
        self.send(f"{{ {command}\n}} </dev/null 2>&1; echo \"{PROMPT}$?\"")
        text = ""
        while PROMPT not in text:
            line = self.output.readline()
            assert line, f"the guest ended: {text}"
            text += line
        text, _, status = text.rpartition(PROMPT)
        assert int(status) == 0, f"{command}: status {status}{text}"
        return text

    def dump(self, device: str = "vgx0") -> Dump:
        path = self.directory / "dump"
        self.qmp("screendump", filename=str(path), device=device)
        found = re.match(rb"P6\n(\d+) (\d+)\n255\n(.*)", path.read_bytes(), re.DOTALL)
        assert found
        return Dump(int(found[1]), int(found[2]), found[3])

    def point_at(self, x: float, y: float) -> None:
        """Move the tablet to these fractions of the screen."""
        self.qmp("input-send-event", events=[
            {"type": "abs", "data": {"axis": axis, "value": round(value * 0x8000)}}
            for axis, value in (("x", x), ("y", y))])

    def finish(self, expected: int = 0) -> None:
        self.input.close()
        status = self.process.wait(PATIENCE)
        assert status == expected, f"the launcher's status is {status}, not {expected}"


def run_tests(names: dict[str, Any], scratch: Path) -> int:
    """Run the test_ functions that the arguments name, or all, and remove the scratch folder."""
    tests: list[tuple[str, Callable[[], None]]] = [
        (name[5:].replace("_", " "), test) for name, test in names.items()
        if name.startswith("test_") and
        (not sys.argv[1:] or any(word in name for word in sys.argv[1:]))]
    failed = False
    print(f"TAP version 13\n1..{len(tests)}")
    for number, (name, test) in enumerate(tests, 1):
        verdict = "ok"
        try:
            test()
        except Exception:
            print(textwrap.indent(traceback.format_exc(), "# "), end="")
            verdict, failed = "not ok", True
        print(f"{verdict} {number} - {name}", flush=True)
    for guest in guests:
        guest.process.kill()
        guest.process.wait()
    shutil.rmtree(scratch)
    return int(failed)
