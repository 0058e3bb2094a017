# SPDX-License-Identifier: MIT
"""Relays the command's streams and watches the guest until it has gone."""

import os
import select
import signal
import struct
import sys
import time
from contextlib import ExitStack
from types import FrameType

from . import EXIT_MIGRATED, EXIT_TIMED_OUT, Failure, screendump
from .channel import FRAME_MAX, Frame
from .kernel_log import KernelLog
from .machine import DISPLAY_DEVICE, Machine
from .options import Options
from .terminal import Terminal

# In seconds
TICK = 0.25
BOOT_LIMIT = 600
QUIT_LIMIT = 120
GRACE = 10


class Session:
    """One run of a command.

    Deadlines are kept by SIGALRM, which also ends a write that is blocked.
    """

    def __init__(self, options: Options, machine: Machine, log: KernelLog,
                 terminal: Terminal) -> None:
        self.options = options
        self.machine = machine
        self.channel = machine.channel
        self.log = log
        self.terminal = terminal
        self.cleanup = ExitStack()
        self.arrived = False
        self.started = False
        self.wants_input = False
        self.closed: set[int] = set()
        self.signals: list[int] = []
        self.returned = b""
        self.status: int | None = None
        self.failure: Failure | None = None

    def set_deadline(self, seconds: float, failure: Failure) -> None:
        def expire(_signal: int, _frame: FrameType | None) -> None:
            raise failure

        signal.signal(signal.SIGALRM, expire)
        signal.setitimer(signal.ITIMER_REAL, 0 if self.options.gdb else seconds)

    def wind_down(self, failure: Failure) -> None:
        """Fail, but first let the command, or a report in the log, finish."""
        if not self.failure:
            self.failure = failure
            self.set_deadline(GRACE, failure)

    def time_out(self, _signal: int, _frame: FrameType | None) -> None:
        self.wind_down(Failure(f"timed out after {self.options.timeout:g} seconds",
                               EXIT_TIMED_OUT))
        self.signals.append(signal.SIGTERM)

    def pass_signal(self, number: int, _frame: FrameType | None) -> None:
        """The command gets the signal.  If it is sent again, we give up."""
        if number != signal.SIGWINCH:
            signal.signal(number, interrupt)
        self.signals.append(number)

    def begin(self) -> None:
        if self.started:
            return
        self.started = True
        signal.signal(signal.SIGALRM, self.time_out)
        signal.setitimer(signal.ITIMER_REAL, self.options.timeout or 0)
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGWINCH):
            signal.signal(number, self.pass_signal)
        if self.options.window:
            vnc = self.machine.monitor.execute("query-vnc")
            if vnc.get("enabled"):
                print(f"vgx-run: the screen is at vnc://{vnc['host']}:{vnc['service']}",
                      file=sys.stderr, flush=True)
        self.cleanup.enter_context(self.terminal.raw())
        self.wants_input = self.terminal.readable
        if not self.wants_input:
            self.channel.send(Frame.STDIN)

    def write_output(self, fd: int, data: bytes) -> None:
        while data and fd not in self.closed:
            try:
                data = data[os.write(fd, data):]
            except BlockingIOError:
                select.select([], [fd], [])
            except BrokenPipeError:
                self.closed.add(fd)
                self.channel.send(Frame.CLOSE, bytes([fd]))

    def read_input(self) -> None:
        try:
            data = os.read(0, FRAME_MAX)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        self.wants_input = False
        self.channel.send(Frame.STDIN, data)

    def quit(self) -> None:
        self.wants_input = False
        self.set_deadline(QUIT_LIMIT, self.failure or Failure("QEMU did not quit"))
        self.machine.monitor.execute("quit")

    def take_frame(self, kind: int, payload: bytes) -> None:
        if kind == Frame.STARTED:
            self.begin()
        elif kind in (Frame.STDOUT, Frame.STDERR):
            self.write_output(1 if kind == Frame.STDOUT else 2, payload)
        elif kind == Frame.STDIN_TAKEN:
            self.wants_input = True
        elif kind == Frame.FILE:
            self.returned += payload
        elif kind == Frame.SCREENDUMP:
            if self.options.screenshot:
                self.returned = screendump.take(self.machine.monitor, DISPLAY_DEVICE)
            self.channel.send(Frame.SCREENDUMP_TAKEN)
        elif kind == Frame.EXIT:
            self.status = payload[0]
            self.quit()
        elif kind == Frame.FAILED:
            self.wind_down(Failure(f"in the guest: {payload.decode(errors='replace')}"))
            self.quit()

    def send_signals(self) -> None:
        while self.signals:
            number = self.signals.pop(0)
            if number != signal.SIGWINCH:
                self.channel.send(Frame.SIGNAL, bytes([number]))
            elif self.terminal.streams:
                self.channel.send(Frame.RESIZE, struct.pack("<4H", *self.terminal.size(), 0, 0))

    def resume(self) -> None:
        """A guest that was saved while it was stopped arrives stopped."""
        if self.options.gdb or "-S" in self.options.qemu_arg:
            print("vgx-run: the guest has arrived, and waits to be continued",
                  file=sys.stderr, flush=True)
        else:
            print("vgx-run: the guest was stopped when it was saved; continuing it",
                  file=sys.stderr, flush=True)
            self.machine.monitor.execute("cont")

    def follow_migration(self) -> None:
        state = self.machine.monitor.execute("query-status").get("status")
        if state == "postmigrate":
            self.status = EXIT_MIGRATED
            self.quit()
        elif self.options.incoming and not self.started:
            if state == "running":
                self.begin()
            elif state not in (None, "inmigrate") and not self.arrived:
                self.arrived = True
                self.resume()

    def watch(self) -> None:
        self.log.follow()
        try:
            self.log.check()
        except Failure as failure:
            self.wind_down(failure)
        if self.options.standalone and (self.started or self.options.incoming):
            self.follow_migration()

    def relay(self) -> None:
        next_watch = 0.0
        while self.channel.open:
            sources = [self.channel.fileno()] + ([0] if self.wants_input else [])
            ready = select.select(sources, [], [], TICK)[0]
            if 0 in ready:
                self.read_input()
            if self.channel.fileno() in ready:
                for kind, payload in self.channel.receive():
                    self.take_frame(kind, payload)
            self.send_signals()
            if time.monotonic() >= next_watch:
                self.watch()
                next_watch = time.monotonic() + TICK

    def run(self) -> int:
        """Return the command's exit status, or raise Failure."""
        with self.cleanup:
            self.cleanup.callback(signal.setitimer, signal.ITIMER_REAL, 0)
            if not self.options.incoming:
                self.set_deadline(BOOT_LIMIT, Failure("the guest did not boot"))
            self.relay()
            self.machine.wait()
        self.log.follow()
        self.log.check()
        if self.failure:
            raise self.failure
        if self.status is None:
            raise Failure("the guest stopped before the command ended")
        self.log.check_awaited()
        return self.status


class Interrupted(BaseException):
    """A signal that ends the launcher."""

    def __init__(self, number: int) -> None:
        super().__init__()
        self.number = number


def interrupt(number: int, _frame: FrameType | None) -> None:
    raise Interrupted(number)
