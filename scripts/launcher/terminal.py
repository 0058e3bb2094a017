# SPDX-License-Identifier: MIT
"""The user's terminal, which an interactive command gets to itself."""

import os
import termios
import tty
from collections.abc import Iterator
from contextlib import contextmanager


def in_foreground() -> bool:
    try:
        return os.tcgetpgrp(0) == os.getpgrp()
    except OSError:
        return True


class Terminal:
    """Decides how many of the standard streams are a terminal in the guest."""

    def __init__(self) -> None:
        # A background job that read its terminal would be stopped.
        self.readable = not os.isatty(0) or in_foreground()
        interactive = self.readable and os.isatty(0) and os.isatty(1)
        self.streams = 0 if not interactive else 3 if os.isatty(2) else 2

    def size(self) -> tuple[int, int]:
        return termios.tcgetwinsize(1) if self.streams else (0, 0)

    @contextmanager
    def raw(self) -> Iterator[None]:
        """Leave echo, line editing and Ctrl-C to the guest's terminal."""
        if not self.streams:
            yield
            return
        saved = termios.tcgetattr(0)
        try:
            tty.setraw(0, termios.TCSADRAIN)
            yield
        finally:
            termios.tcsetattr(0, termios.TCSADRAIN, saved)
