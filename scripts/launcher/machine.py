# SPDX-License-Identifier: MIT
"""QEMU's command line and process."""

import os
import shlex
import socket
import subprocess
import sys

from . import Failure, host
from .channel import Channel
from .layout import Layout
from .monitor import Monitor
from .options import Options

# An emulated "rep movsb" moves a byte at a time, so the guest must not be told
# that it is fast.  Five-level paging would only lengthen every TLB miss.
EMULATED_CPU = "max,erms=off,fsrm=off,la57=off"

DISPLAY_DEVICE = "vgx0"

KERNEL_ARGUMENTS = [
    "console=ttyS0", "panic=-1", "oops=panic", "printk.devkmsg=on",
    # Each of these saves time under emulation.
    "mitigations=off", "no_timer_check", "tsc=reliable", "cryptomgr.notests", "init_on_alloc=0",
    "i8042.nokbd", "i8042.noaux", "audit=0", "lsm=capability", "rcupdate.rcu_expedited=1",
]


def escape(value: object) -> str:
    """Make a path safe inside one of QEMU's comma-separated options."""
    return str(value).replace(",", ",,")


class Machine:
    """One QEMU process, which cannot outlive the launcher."""

    def __init__(self, options: Options, layout: Layout) -> None:
        self.options = options
        self.arguments = [str(layout.qemu), "-nodefaults", "-no-user-config", "-no-reboot",
                          "-name", "vgx", "-L", "/usr/share/qemu", "-L", "/usr/share/seabios"]
        self.inherited: list[int] = []
        self.gdb_socket = os.path.abspath(f"vgx-gdb-{os.getpid()}.sock")
        self.process: subprocess.Popen[bytes] | None = None

        self.add_board(layout)
        self.channel, self.monitor = self.add_ports()
        self.add_shares()
        self.add_vgx_devices()
        self.add_display()
        self.add("-kernel", str(layout.kernel), "-append", self.kernel_command_line())

    def add(self, *arguments: str) -> None:
        self.arguments += arguments

    def inherit(self, fd: int) -> str:
        """Pass a descriptor on, and return the path at which QEMU finds it."""
        self.inherited.append(fd)
        return f"/proc/self/fd/{fd}"

    def add_socket(self, name: str, end: socket.socket) -> None:
        self.inherited.append(end.detach())
        self.add("-chardev", f"socket,id={name},fd={self.inherited[-1]}")

    def add_board(self, layout: Layout) -> None:
        options = self.options
        self.add("-machine", "q35,sata=off,smbus=off,smm=off,vmport=off",
                 "-smp", str(options.smp), "-m", options.memory or "2G")
        if not options.no_kvm and host.kvm_works(layout.qemu, layout.kernel):
            self.add("-accel", host.KVM, "-cpu", options.cpu or "host")
        else:
            # With a thread for each CPU, QEMU 7.2 can miss the kernel's changes
            # to its own code, and the kernel dies with "Oops: int3".
            self.add("-accel", "tcg,thread=single", "-cpu", options.cpu or EMULATED_CPU)
        if options.iommu:
            self.add("-device", "intel-iommu,intremap=on,aw-bits=48")

    def add_ports(self) -> tuple[Channel, Monitor]:
        """This is the first virtio device, so its ports are /dev/vport0p*."""
        channel, theirs = socket.socketpair()
        self.add_socket("channel", theirs)
        self.add("-device", "virtio-serial-pci,max_ports=3",
                 "-device", "virtserialport,chardev=channel,nr=1")

        monitor, theirs = socket.socketpair()
        self.add_socket("launcher", theirs)
        self.add("-mon", "launcher,mode=control")

        if self.options.qmp_in_guest:
            port, theirs = socket.socketpair()
            self.add_socket("guest-port", port)
            self.add_socket("guest-monitor", theirs)
            self.add("-device", "virtserialport,chardev=guest-port,nr=2",
                     "-mon", "guest-monitor,mode=control")
        if self.options.qmp:
            self.add("-qmp", f"unix:{escape(self.options.qmp)},server=on,wait=off")
        if self.options.gdb:
            self.add("-S", "-gdb", f"unix:{escape(self.gdb_socket)},server=on,wait=off")
        return Channel(channel), Monitor(monitor)

    def add_shares(self) -> None:
        if self.options.standalone:
            return
        for tag, place in (("host", "path=/,readonly=on"),
                           ("directory", f"path={escape(os.getcwd())}")):
            self.add("-fsdev", f"local,id={tag},{place},security_model=none,multidevs=remap",
                     "-device", f"virtio-9p-pci,fsdev={tag},mount_tag={tag}")

    def add_vgx_devices(self) -> None:
        """Device vgxN sits in the hot-plug port portN, and one more port is free."""
        for index in range(self.options.devices + 1):
            self.add("-device", f"pcie-root-port,id=port{index},chassis={index + 1},"
                     f"addr={0x10 + index:#x},io-reserve=0")
            if index < self.options.devices:
                words = [f"vgx,id=vgx{index},bus=port{index}"]
                if self.options.adapter == "vgx" and f"vgx{index}" == DISPLAY_DEVICE:
                    words += ["display=on", self.screen_properties()]
                self.add("-device", ",".join(words + self.options.device_opt))

    def screen_properties(self) -> str:
        width, height = self.options.screen
        return f"xres={width},yres={height}"

    def add_display(self) -> None:
        window = self.options.window
        if window == "auto":
            has_desktop = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
            window = "desktop" if has_desktop else "vnc"
        self.add("-display", "sdl" if window == "desktop" else "none")
        if window == "vnc":
            self.add("-vnc", "127.0.0.1:0,to=99")
        if self.options.adapter == "bochs":
            self.add("-device", f"bochs-display,{self.screen_properties()},vgamem=64M,romfile=")
        if self.options.has_input:
            self.add("-device", "virtio-keyboard-pci", "-device", "virtio-tablet-pci")

    def kernel_command_line(self) -> str:
        options = self.options
        # The last console that is named is /dev/console.
        words = ["console=tty0"] if options.display and not options.x11 else []
        words += KERNEL_ARGUMENTS
        words += ["loglevel=7" if options.verbose or options.log else "loglevel=5"]
        words += ["intel_iommu=on", "iommu.strict=1"] if options.iommu else []
        words += ["nokaslr"] if options.gdb else []
        return " ".join(words + options.append)

    def start(self, initramfs: int, console: int) -> None:
        self.add("-initrd", self.inherit(os.dup(initramfs)),
                 "-serial", f"file:{self.inherit(os.dup(console))}")
        if self.options.incoming:
            self.add("-incoming", self.options.incoming)
        self.add(*self.options.qemu_arg)
        if self.options.verbose:
            print(shlex.join(self.arguments), file=sys.stderr)
        if self.options.gdb:
            print(f"vgx-run: waiting for: gdb -ex 'target remote {self.gdb_socket}'",
                  file=sys.stderr)
        # In a session of its own, QEMU does not get the terminal's Ctrl-C.
        self.process = subprocess.Popen(
            ["setpriv", "--pdeathsig", "KILL", *self.arguments], pass_fds=self.inherited,
            stdin=subprocess.DEVNULL, stdout=2, start_new_session=True)
        for fd in self.inherited:
            os.close(fd)

    def wait(self) -> None:
        """Collect a QEMU that is ending by itself."""
        status = self.process.wait() if self.process else 0
        if status < 0:
            raise Failure(f"QEMU was killed by signal {-status}")
        if status:
            raise Failure(f"QEMU failed with status {status}")

    def stop(self) -> None:
        """SIGTERM comes first so that QEMU removes its sockets."""
        if not self.process:
            return
        self.process.terminate()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
