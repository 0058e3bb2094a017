# SPDX-License-Identifier: MIT
"""The guest's console, and what in it makes a run fail."""

import collections
import os
import re
import sys

from . import Failure
from .options import Options

TIMESTAMP = re.compile(r"^\[ *\d+\.\d+\] ")
TROUBLE = re.compile(
    r"WARNING: |BUG: |Oops|kernel BUG at |Kernel panic|UBSAN: |watchdog: BUG"
    r"|INFO: task .* blocked|INFO: trying to register non-static key|rcu: INFO: .* stall"
    r"|DMA-API: .*(device driver|cacheline tracking|device has)"
    r"|DMAR: \[DMA .* fault|kmemleak: \d+ new suspected|irq \d+: nobody cared")
LINES_BEFORE = 30
LINES_AFTER = 200


class KernelLog:
    """QEMU writes the console to a file in memory, and we follow it."""

    def __init__(self, options: Options) -> None:
        self.fd = os.memfd_create("console")
        self.offset = 0
        self.verbose = options.verbose
        self.copy = open(options.log, "w", encoding="utf-8", buffering=1) if options.log else None
        self.awaited = set(options.expect_kernel)
        self.allowed = options.expect_kernel + options.allow_kernel
        self.trouble: str | None = None
        self.before: collections.deque[str] = collections.deque(maxlen=LINES_BEFORE)
        self.after: list[str] = []

    def take_line(self, line: str) -> None:
        if self.verbose:
            print(line, end="\r\n" if sys.stderr.isatty() else "\n", file=sys.stderr, flush=True)
        if self.copy:
            print(line, file=self.copy)
        message = TIMESTAMP.sub("", line)
        self.awaited -= {pattern for pattern in self.awaited if pattern.search(message)}
        if not self.trouble and TROUBLE.match(message):
            if not any(pattern.search(message) for pattern in self.allowed):
                self.trouble = message
        if not self.trouble:
            self.before.append(line)
        elif len(self.after) < LINES_AFTER:
            self.after.append(line)

    def follow(self) -> None:
        """Take in the lines that are new and complete."""
        data = os.pread(self.fd, os.fstat(self.fd).st_size - self.offset, self.offset)
        data = data[:data.rfind(b"\n") + 1]
        self.offset += len(data)
        for line in data.decode(errors="replace").splitlines():
            self.take_line(line)

    def check(self) -> None:
        if self.trouble:
            raise Failure(f"the guest's kernel reported: {self.trouble}")

    def check_awaited(self) -> None:
        for pattern in self.awaited:
            raise Failure(f"the guest's kernel never logged '{pattern.pattern}'")

    def show(self) -> None:
        self.follow()
        if not self.verbose and (self.before or self.after):
            print("vgx-run: the kernel's log:", *self.before, *self.after,
                  sep="\n", file=sys.stderr)
