# SPDX-License-Identifier: MIT
"""The command line."""

import argparse
import math
import re
import sys
from typing import Callable, NoReturn

from . import EXIT_FAILED

MAX_CPUS = 8
MAX_DEVICES = 8
# Long enough for an emulated guest to show a terminal.
DESKTOP_SECONDS = 15


class Options(argparse.Namespace):
    """The parsed command line, with one attribute for each option."""

    command: list[str]
    gl: str
    kernel: str
    user: bool
    env: list[str]
    timeout: float | None
    no_build: bool
    x11: bool
    display: bool
    desktop: bool
    window: str | None
    screen: tuple[int, int]
    screenshot: str | None
    screenshot_after: float | None
    smp: int
    memory: str | None
    iommu: bool
    devices: int
    device_opt: list[str]
    no_kvm: bool
    cpu: str | None
    qemu: str | None
    qemu_arg: list[str]
    no_driver: bool
    driver_opt: list[str]
    module: list[str]
    append: list[str]
    expect_kernel: list[re.Pattern[str]]
    allow_kernel: list[re.Pattern[str]]
    log: str | None
    verbose: bool
    gdb: bool
    scratch_root: bool
    standalone: bool
    copy: list[str]
    qmp: str | None
    qmp_in_guest: bool
    incoming: str | None

    # The adapter whose screen the guest uses: "vgx", "bochs" or none.
    adapter: str | None = None

    @property
    def offers_gallium(self) -> bool:
        return self.gl in ("auto", "gallium")

    @property
    def has_input(self) -> bool:
        """Whether the guest gets a keyboard and a tablet."""
        return bool(self.adapter) and self.kernel == "stock"


class Parser(argparse.ArgumentParser):
    """Keeps mistakes in our options apart from the command's own statuses."""

    def error(self, message: str) -> NoReturn:
        self.exit(EXIT_FAILED, f"vgx-run: {message}\nTry 'vgx-run --help'.\n")


def matching(pattern: str, form: str) -> Callable[[str], str]:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text, re.DOTALL):
            raise argparse.ArgumentTypeError(f"'{text}' is not {form}")
        return text

    return check


def between(low: int, high: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not between {low} and {high}")
        return int(text)

    return number


def seconds(text: str) -> float:
    if not math.isfinite(float(text)) or not 0.001 <= float(text) <= 1e8:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number of seconds")
    return float(text)


def size(text: str) -> tuple[int, int]:
    width, height = map(between(64, 4096), text.split("x"))
    return width, height


def regex(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"'{text}': {error}") from error


def make_parser() -> Parser:
    parser = Parser(
        prog="vgx-run", allow_abbrev=False,
        usage="%(prog)s [OPTION]... [--] [COMMAND]...",
        description="Boot a guest that has a vgx device and run COMMAND, or a shell, in it. "
        "The guest sees the host's files read-only and the current directory writable.",
        epilog="The exit status is COMMAND's, or 124 after a time-out, or 125 if the "
        "launcher, QEMU or the guest's kernel failed.")
    assignment = matching(r"[^=]+=.*", "NAME=VALUE")

    add = parser.add_argument
    add("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    add("--gl", choices=["auto", "vgx", "gallium", "mesa"], default="auto",
        help="the library that serves OpenGL: the native one, Mesa on the device, or llvmpipe; "
        "auto takes the first for programs that use its extensions, and else the second")
    add("--user", action="store_true", help="run COMMAND as an unprivileged user")
    add("--env", metavar="NAME=VALUE", type=assignment, action="append", default=[],
        help="set a variable in the guest only")
    add("--timeout", metavar="SECONDS", type=seconds,
        help="fail if COMMAND runs for longer than this")
    add("--no-build", action="store_true", help="do not rebuild what is stale")

    add = parser.add_argument_group("windows").add_argument
    add("--x11", action="store_true", help="run under an X server that needs no display")
    add("--display", action="store_true",
        help="turn on vgx's display and leave it to COMMAND, or with --x11 to Xorg")
    add("--desktop", action="store_true",
        help="run under Weston, in a window unless --screenshot or --display is given; "
        "COMMAND defaults to a terminal")
    add("--window", choices=["auto", "desktop", "vnc"],
        help="show the screen and take input; plain --window is auto")
    add("--screen", metavar="WxH", type=size, default=(1024, 768),
        help="the screen's size (default: 1024x768)")
    add("--screenshot", metavar="FILE", help="save the last picture on the screen as a PNG")
    add("--screenshot-after", metavar="SECONDS", type=seconds,
        help="take it this long after COMMAND first shows something, and end COMMAND")

    add = parser.add_argument_group("machine").add_argument
    add("--smp", metavar="N", type=between(1, MAX_CPUS), default=1, help="CPUs (default: 1)")
    add("--memory", metavar="SIZE", type=matching(r"[1-9]\d*[MG]", "a size such as 512M or 6G"),
        help="RAM (default: 2G)")
    add("--iommu", action="store_true", help="add an intel-iommu, in strict mode")
    add("--devices", metavar="N", type=between(0, MAX_DEVICES), default=1,
        help="vgx devices (default: 1)")
    add("--device-opt", metavar="NAME=VALUE", type=assignment, action="append", default=[],
        help="set a property of each vgx device")
    add("--no-kvm", action="store_true", help="emulate the CPU even where there is KVM")
    add("--cpu", metavar="MODEL",
        help="one of QEMU's CPU models, for a guest that is to move between unlike hosts")
    add("--qemu", metavar="PROGRAM", help="use this QEMU")
    add("--qemu-arg", metavar="ARG", action="append", default=[],
        help="pass one more argument to QEMU")

    add = parser.add_argument_group("kernel").add_argument
    add("--kernel", choices=["stock", "debug", "newest"], default="stock",
        help="Debian's kernel, one with KUnit, KASAN and lockdep, or the same from Debian's "
        "newest source (default: stock)")
    add("--no-driver", action="store_true", help="do not load vgx.ko")
    add("--driver-opt", metavar="NAME=VALUE", type=assignment, action="append", default=[],
        help="set a parameter of vgx.ko")
    add("--module", metavar="NAME", action="append", default=[],
        help="load another of the kernel's modules")
    add("--append", metavar="TEXT", action="append", default=[],
        help="add to the kernel's command line")
    add("--expect-kernel", metavar="REGEX", type=regex, action="append", default=[],
        help="fail unless the kernel logs a matching line, which is then no failure")
    add("--allow-kernel", metavar="REGEX", type=regex, action="append", default=[],
        help="do not fail on a matching line")
    add("--log", metavar="FILE", help="write the kernel's whole log to FILE")
    add("--verbose", action="store_true", help="show QEMU's command line and the kernel's log")
    add("--gdb", action="store_true", help="wait for gdb to attach to the guest's CPU")

    add = parser.add_argument_group("files, monitor and migration").add_argument
    add("--scratch-root", action="store_true",
        help="let the guest change any file, in its own memory only")
    add("--standalone", action="store_true",
        help="share no files but copy COMMAND in, so that the guest can migrate and suspend")
    add("--copy", metavar="PATH", action="append", default=[],
        help="with --standalone, copy in another file, directory or program")
    add("--qmp", metavar="SOCKET", help="serve QEMU's monitor protocol on a Unix socket")
    add("--qmp-in-guest", action="store_true",
        help="give the guest a monitor at $VGX_QMP, and with it your rights on the host")
    add("--incoming", metavar="URI", help="resume a standalone guest from a migration stream")
    return parser


def bind_values(parser: Parser, argv: list[str]) -> list[str]:
    """Spell each option NAME=VALUE and end them with "--".

    Otherwise argparse would take a command for the value of --window, and
    refuse "--qemu-arg -S".
    """
    bound = []
    rest = list(argv)
    while rest and rest[0].startswith("-") and rest[0] != "--":
        word = rest.pop(0)
        action = parser._option_string_actions.get(word)
        if word == "--window":
            word += "=auto"
        elif action and action.nargs is None and rest:
            word += "=" + rest.pop(0)
        bound.append(word)
    return bound + (rest if rest[:1] == ["--"] else ["--"] + rest)


def take_desktop(parser: Parser, options: Options) -> None:
    if options.x11 or options.no_driver or not options.devices:
        parser.error("--desktop needs a device and its driver, and has an X server of its own")
    if options.gl == "vgx":
        parser.error("Weston needs more than --gl=vgx; give one program VGX_GL=native instead")
    if not options.display and not options.screenshot:
        options.window = options.window or "auto"
    if options.screenshot and not options.command and not options.window:
        options.screenshot_after = options.screenshot_after or DESKTOP_SECONDS
    options.display = True


def parse() -> Options:
    parser = make_parser()
    options = parser.parse_args(bind_values(parser, sys.argv[1:]), Options())
    options.command = options.command[1:]
    options.standalone |= bool(options.incoming)
    if options.desktop:
        take_desktop(parser, options)
    options.x11 |= bool(options.window or options.screenshot) and not options.display
    if options.display or options.window:
        has_driver = options.devices and not options.no_driver
        options.adapter = "vgx" if options.display or has_driver else "bochs"

    if options.screenshot_after and not options.screenshot:
        parser.error("--screenshot-after needs --screenshot")
    if options.copy and not options.standalone:
        parser.error("--copy needs --standalone")
    if options.x11 and options.standalone:
        parser.error("a standalone guest has no X server")
    if options.display and not options.devices:
        parser.error("--display needs a device")
    if options.display and options.no_driver and (options.x11 or options.screenshot_after):
        parser.error("with --no-driver the display has no X server and no --screenshot-after")
    if options.screenshot and options.incoming:
        parser.error("a guest that is resumed cannot be given --screenshot")
    if options.adapter and options.x11 and not options.has_input:
        parser.error("Xorg needs the stock kernel's input drivers; use --x11 or --display alone")
    return options
