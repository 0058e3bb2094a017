# SPDX-License-Identifier: MIT
"""An initramfs, in the cpio "newc" format, that exists only in memory."""

import os
import re
import stat
import subprocess
from pathlib import Path

from . import Failure


class Initramfs:
    """Takes absolute names, and creates their directories as it goes."""

    def __init__(self) -> None:
        self.file = os.fdopen(os.memfd_create("initramfs"), "wb")
        self.names = {"/"}

    def write_padded(self, data: bytes) -> None:
        self.file.write(data)
        self.file.write(bytes(-len(data) % 4))

    def write_entry(self, name: str, mode: int, data: bytes) -> None:
        encoded = os.fsencode(name) + b"\0"
        fields = (len(self.names), mode, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(encoded), 0)
        self.write_padded(b"070701" + b"".join(b"%08x" % field for field in fields) + encoded)
        self.write_padded(data)

    def add(self, name: str, mode: int, data: bytes = b"") -> None:
        if name in self.names:
            return
        self.add_directory(os.path.dirname(name))
        self.names.add(name)
        self.write_entry(name[1:], mode, data)

    def add_directory(self, name: str, permissions: int = 0o755) -> None:
        self.add(name, stat.S_IFDIR | permissions)

    def add_file(self, name: str, data: bytes) -> None:
        self.add(name, stat.S_IFREG | 0o755, data)

    def copy(self, path: Path) -> None:
        """Add a host's file or directory under its own name."""
        if path.is_dir():
            self.add_directory(os.path.abspath(path))
            for child in path.iterdir():
                if child.is_file() or not child.is_symlink():
                    self.copy(child)
        else:
            self.add_file(os.path.abspath(path), path.read_bytes())

    def copy_dependencies(self, paths: list[Path], provided: set[str]) -> None:
        """Add the shared libraries that these programs and libraries load."""
        listing = subprocess.run(["ldd", *(path.absolute() for path in paths)], check=False,
                                 capture_output=True, env={"PATH": "/usr/bin:/bin"}).stdout
        for line in os.fsdecode(listing).splitlines():
            match = re.fullmatch(r"\t(?:(\S+) => )?(/.*) \(0x[0-9a-f]+\)", line)
            if match and match[1] not in provided:
                self.copy(Path(match[2]))
            match = re.fullmatch(r"\t(\S+) => not found", line)
            if match and match[1] not in provided:
                raise Failure(f"cannot find the library {match[1]}")

    def finish(self) -> int:
        """Return a descriptor of the complete archive."""
        self.write_entry("TRAILER!!!", 0, b"")
        self.file.flush()
        return self.file.fileno()
