# SPDX-License-Identifier: MIT
"""The parts of vgx-run.  Documentation/launcher.rst describes the whole."""

EXIT_MIGRATED = 123
EXIT_TIMED_OUT = 124
EXIT_FAILED = 125


class Failure(Exception):
    """A reason, other than the command's own, for the run to fail."""

    def __init__(self, reason: str, status: int = EXIT_FAILED) -> None:
        super().__init__(reason)
        self.status = status
