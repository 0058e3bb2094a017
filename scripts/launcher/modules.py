# SPDX-License-Identifier: MIT
"""Kernel modules and their dependencies."""

import lzma
import re
from pathlib import Path

from . import Failure


def module_name(path: str | Path) -> str:
    return str(path).rpartition("/")[2].partition(".")[0].replace("-", "_")


def read_module(path: Path) -> bytes:
    """Decompress here: an emulated CPU would take seconds."""
    return lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()


def dependencies(image: bytes) -> list[str]:
    match = re.search(rb"\0depends=([\w,-]*)\0", image)
    return [name for name in match[1].decode().split(",") if name] if match else []


class ModuleSet:
    """Modules of one kernel, in an order in which they can be loaded."""

    def __init__(self, directory: Path) -> None:
        self.paths = {module_name(path): directory / path for path in re.findall(
            r"^[^:\n]+", (directory / "modules.dep").read_text(), re.MULTILINE)}
        self.built_in = set(map(module_name, (directory / "modules.builtin").read_text().split()))
        self.images: dict[str, bytes] = {}

    def require(self, name: str) -> None:
        name = module_name(name)
        if name in self.built_in or name in self.images:
            return
        if name not in self.paths:
            raise Failure(f"the guest's kernel has no module {name}")
        image = read_module(self.paths[name])
        for other in dependencies(image):
            self.require(other)
        self.images[name] = image
