# SPDX-License-Identifier: MIT
"""From the command line to the exit status."""

import os
import signal
import sys
from pathlib import Path

from . import EXIT_FAILED, Failure, host, layout
from .guest import Guest
from .kernel_log import KernelLog
from .machine import Machine
from .options import Options, parse
from .session import Interrupted, Session, interrupt
from .terminal import Terminal


def open_standard_streams() -> None:
    """A closed one must not be mistaken for a file that we open later."""
    fd = os.open(os.devnull, os.O_RDWR)
    while fd <= 2:
        fd = os.open(os.devnull, os.O_RDWR)
    os.close(fd)


def run(options: Options) -> int:
    if options.screenshot and not os.access(Path(options.screenshot).parent, os.W_OK):
        raise Failure(f"cannot write {options.screenshot}: no writable directory")
    parts = layout.find(options)
    if options.adapter and options.qemu and not options.display:
        options.adapter = options.adapter if host.has_vgx_display(parts.qemu) else "bochs"
    terminal = Terminal()
    guest = Guest(options, parts)
    initramfs = guest.pack(terminal)
    log = KernelLog(options)
    machine = Machine(options, parts)
    session = Session(options, machine, log, terminal)

    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, interrupt)
    try:
        machine.start(initramfs, log.fd)
        return session.run()
    except Failure:
        log.show()
        raise
    finally:
        machine.stop()
        if options.screenshot and session.returned:
            Path(options.screenshot).write_bytes(session.returned)


def main() -> int:
    open_standard_streams()
    try:
        return run(parse())
    except (Failure, OSError) as error:
        print(f"vgx-run: {error}", file=sys.stderr)
        return error.status if isinstance(error, Failure) else EXIT_FAILED
    except Interrupted as interruption:
        return 128 + interruption.number
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
