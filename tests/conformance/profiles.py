# SPDX-License-Identifier: MIT
"""The tests of piglit's profiles, and how to run one."""

import ast
import gzip
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator
from xml.etree import ElementTree

PIGLIT = Path("/usr/lib/x86_64-linux-gnu/piglit")
PROFILES = ("opengl", "shader", "glslparser")
TIME_LIMIT = 300

Environment = dict[str, str]


@dataclass
class Offer:
    """What a driver says it has."""

    renderer: str
    shader_version: dict[bool, float]  # by whether it is for OpenGL ES
    extensions: set[str]


@dataclass
class Test:
    name: str
    command: list[str]
    environment: Environment
    needs: dict[str, Any]

    @property
    def draws(self) -> bool:
        return "parsertest" not in self.command[0]

    def is_ruled_out(self, offer: Offer) -> bool:
        """Whether it would skip. This saves starting tens of thousands of programs."""
        is_es = str(self.needs.get("api")).startswith("gles")
        platforms = self.needs.get("require_platforms", ["glx"])
        return (self.needs.get("shader_version", 0) > offer.shader_version[is_es] or
                not self.needs.get("extensions", set()) <= offer.extensions or
                "glx" not in platforms or "glx" in self.needs.get("exclude_platforms", []))


def parse(element: ElementTree.Element) -> Test:
    kind = element.attrib["type"]
    needs = {option.attrib["name"]: ast.literal_eval(option.attrib["value"])
             for option in element.iter("option")}
    environment = {env.attrib["name"]: env.attrib["value"] for env in element.iter("env")}
    if kind == "asm_parser":
        command = ["asmparsertest", needs["type_"], needs["filename"]]
    else:
        command = needs["command"]
    if kind == "gl_builtin":
        command[1] = f"tests/{command[1]}"
    if kind not in ("asm_parser", "glsl_parser"):
        command += ["-auto", "-fbo"] if needs["run_concurrent"] else ["-auto"]
    if kind != "gl":
        environment["PIGLIT_PLATFORM"] = "surfaceless_egl"
    return Test(element.attrib["name"], command, environment, needs)


def all_tests() -> Iterator[Test]:
    for profile in PROFILES:
        with gzip.open(PIGLIT / "tests" / f"{profile}.xml.gz") as file:
            yield from map(parse, ElementTree.parse(file).iter("Test"))


def execute(command: list[str], environment: Environment,
            seconds: float = TIME_LIMIT) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command, cwd=PIGLIT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT, text=True, errors="replace", timeout=seconds, check=False,
        env={**os.environ, "PATH": f"{PIGLIT}/bin:{os.environ['PATH']}",
             "PIGLIT_SOURCE_DIR": str(PIGLIT), "PIGLIT_PLATFORM": "glx", **environment})


def ask_driver(environment: Environment) -> Offer:
    desktop, embedded = (execute([program], environment).stdout
                         for program in ("glxinfo", "es2_info"))
    renderer = re.search(r"OpenGL renderer string: (.*)", desktop)
    versions = [re.search(rf"OpenGL {api}shading language version string: \D*(\d+\.\d+)", desktop)
                for api in ("", "ES profile ")]
    if not renderer or not all(versions):
        raise SystemExit(f"Bail out! glxinfo says: {desktop[:200]}")
    return Offer(renderer[1], {bool(i): float(found[1]) for i, found in enumerate(versions) if found},
                 set(re.findall(r"GL_\w+", desktop + embedded)))


def run(test: Test, environment: Environment, seconds: float = TIME_LIMIT) -> tuple[str, str]:
    """Return pass, fail, warn, skip, crash or timeout, and the test's output."""
    try:
        done = execute(test.command, {**environment, **test.environment}, seconds)
    except subprocess.TimeoutExpired:
        return "timeout", ""
    except FileNotFoundError:
        return "skip", "Debian does not build it"
    results = re.findall(r'PIGLIT: {"result": "(\w+)" ?}', done.stdout)
    if done.returncode < 0:
        return "crash", done.stdout
    if "vgx: context lost" in done.stdout or not results:
        return "fail", done.stdout
    return results[-1], done.stdout
