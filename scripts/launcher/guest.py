# SPDX-License-Identifier: MIT
"""What the guest is given: its files, and the settings that guest/init.c reads."""

import json
import os
import shutil
from pathlib import Path

from . import Failure, desktop, x11
from .initramfs import Initramfs
from .layout import Layout, is_program
from .modules import ModuleSet, dependencies, module_name, read_module
from .options import Options
from .terminal import Terminal

ROOT = "/run/vgx"
HOME = f"{ROOT}/home"
RUNTIME = f"{ROOT}/runtime"
NOBODY = 65534
SYSTEM_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin:/usr/games"
SYSTEM_LIBRARIES = "/usr/lib/x86_64-linux-gnu"

# For each --gl: glvnd's vendors, and VGX_GL.
LIBRARIES = {
    "auto": (["vgx", "mesa"], None),
    "vgx": (["vgx"], "native"),
    "gallium": (["mesa"], "gallium"),
    "mesa": (["mesa"], None),
}

# These name sockets and directories of the host's login session.
HOST_VARIABLES = ("DBUS_SESSION_BUS_ADDRESS", "DISPLAY", "SSH_AUTH_SOCK", "TMPDIR",
                  "WAYLAND_DISPLAY", "XAUTHORITY", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                  "XDG_SESSION_TYPE", "XDG_STATE_HOME")


def shared_directory() -> str:
    directory = os.getcwd()
    if directory in ("/", "/run") or f"{directory}/".startswith(("/proc/", "/sys/", "/dev/")):
        raise Failure(f"cannot share {directory} with the guest; run from another directory")
    return directory


def is_elf(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


class Guest:
    """Collects the initramfs for one run."""

    def __init__(self, options: Options, layout: Layout) -> None:
        self.options = options
        self.layout = layout
        self.files = Initramfs()
        self.settings: list[tuple[str, object]] = []

    def set(self, key: str, *values: object) -> None:
        self.settings += [(key, value) for value in values]

    def add_modules(self) -> None:
        options = self.options
        modules = ModuleSet(self.layout.kernel_modules)
        names = [] if options.standalone else ["9pnet_virtio", "9p", "overlay"]
        names += ["bochs"] if options.adapter == "bochs" else []
        names += ["evdev", "virtio_input"] if options.has_input else []
        names += options.module
        for path in self.layout.vgx_modules:
            image = read_module(path)
            self.files.add_file(f"{ROOT}/modules/{module_name(path)}.ko", image)
            if module_name(path) == "vgx":
                names += dependencies(image)
                if not options.no_driver:
                    self.set("driver", " ".join([f"{ROOT}/modules/vgx.ko", *options.driver_opt]))
        for name in names:
            modules.require(name)
        for name, image in modules.images.items():
            self.files.add_file(f"/modules/{name}.ko", image)
            self.set("module", f"/modules/{name}.ko")
        self.set("modules", self.layout.kernel_modules.parent)

    def add_vgx_files(self) -> None:
        """Copies are quicker than the shared files, and a rebuild cannot disturb them."""
        tools = self.layout.guest_tools
        self.files.add_file("/init", (tools / "init").read_bytes())
        self.files.add_directory(HOME, 0o1777)
        self.files.add_directory(RUNTIME, 0o700)
        for path in self.layout.libraries:
            self.files.add_file(f"{ROOT}/lib/{path.name}", path.read_bytes())
        for path in [*self.layout.programs, *filter(is_program, tools.glob("vgx-*"))]:
            self.files.add_file(f"{ROOT}/bin/{path.name}", path.read_bytes())
        for vendor in ("vgx", "mesa"):
            icd = {"file_format_version": "1.0.0", "ICD": {"library_path": f"libEGL_{vendor}.so.0"}}
            self.files.add_file(f"{ROOT}/egl-{vendor}.json", json.dumps(icd).encode())

    def add_mesa_drivers(self) -> None:
        if not self.options.offers_gallium or not self.layout.mesa_drivers:
            return
        for path in self.layout.mesa_drivers:
            self.files.add_file(f"{ROOT}/dri/{path.name}", path.read_bytes())
        self.files.add_file(f"{HOME}/.drirc", self.layout.mesa_settings.read_bytes())

    def add_host_mesa(self) -> None:
        """Copy what libEGL loads, if the guest has that."""
        vendor = Path(SYSTEM_LIBRARIES, "libEGL_mesa.so.0")
        if self.options.offers_gallium and any(name.endswith("/libEGL.so.1")
                                               for name in self.files.names):
            self.add_mesa_drivers()
            self.files.copy(vendor)
            self.files.copy_dependencies([vendor, *self.layout.mesa_drivers], set())

    def add_host_files(self, program: str) -> None:
        """Copy what a guest without shared files needs to run the command."""
        ours = {path.name: path for path in self.layout.programs}
        linked = list(self.layout.libraries)
        self.files.add_directory("/tmp", 0o1777)
        self.files.add_directory(os.getcwd(), 0o777)
        session = desktop.standalone_files() if self.options.desktop else []
        for name in [program, "/bin/sh", *session, *self.options.copy]:
            path = ours.get(name) or Path(shutil.which(name) or name)
            if not path.exists():
                raise Failure(f"cannot copy {name} to the guest: no such file or program")
            self.files.copy(path)
            linked += filter(is_elf, [path, *path.rglob("*")])
        self.files.copy_dependencies(linked, {path.name for path in self.layout.libraries})
        self.add_host_mesa()
        self.set("standalone", 1)

    def add_environment(self) -> None:
        variables = {name: value for name, value in os.environ.items()
                     if name not in HOST_VARIABLES}
        vendors, choice = LIBRARIES[self.options.gl]
        if choice:
            variables["VGX_GL"] = choice
        if self.options.display:
            variables.update(desktop.SEAT)
        if self.options.offers_gallium:
            variables["LIBGL_DRIVERS_PATH"] = f"{ROOT}/dri:{SYSTEM_LIBRARIES}/dri"
        for name, parts in (
                ("PATH", [f"{ROOT}/bin", variables.get("PATH", ""), SYSTEM_PATH]),
                ("LD_LIBRARY_PATH", [f"{ROOT}/lib", variables.get("LD_LIBRARY_PATH", "")]),
                ("__EGL_VENDOR_LIBRARY_FILENAMES", [f"{ROOT}/egl-{v}.json" for v in vendors])):
            variables[name] = ":".join(filter(None, parts))
        variables.update(HOME=HOME, XDG_CACHE_HOME=HOME, XDG_RUNTIME_DIR=RUNTIME, PWD=os.getcwd(),
                         VGX_MODULES=f"{ROOT}/modules", __GLX_VENDOR_LIBRARY_NAME=vendors[0])
        if self.options.qmp_in_guest:
            variables["VGX_QMP"] = "/dev/vport0p2"
        variables.update(assignment.partition("=")[::2] for assignment in self.options.env)
        self.set("environment", *(f"{name}={value}" for name, value in variables.items()))

    def add_identity(self) -> None:
        umask = os.umask(0)
        os.umask(umask)
        self.set("umask", umask)
        if self.options.user:
            self.set("uid", os.getuid() or NOBODY)
            self.set("gid", os.getgid() or NOBODY)
            self.set("runtime", RUNTIME)
            if os.getuid() == 0:
                self.set("file-access", 1)

    def add_command(self, terminal: Terminal) -> None:
        shell = "/bin/sh" if self.options.standalone else os.environ.get("SHELL", "/bin/sh")
        command = self.options.command or [desktop.TERMINAL if self.options.desktop else shell]
        if self.options.standalone:
            self.add_host_files(command[0])
        else:
            self.add_mesa_drivers()
        if self.options.has_input:
            desktop.describe_input(self.files)
        if self.options.desktop:
            command = desktop.session(self.files) + command
            self.set("x11", 1)
        if self.options.x11:
            command = x11.session(self.options, self.files) + command
            self.set("x11", 1)
            self.set("return", x11.SCREENSHOT)
        elif self.options.screenshot:
            self.set("screendump", 1)
            if self.options.screenshot_after:
                self.set("screendump-after", round(self.options.screenshot_after * 1e9))
        if self.options.scratch_root:
            self.set("scratch-root", 1)
        self.set("argument", *command)
        self.set("directory", shared_directory())
        self.set("terminals", terminal.streams)
        self.set("rows", terminal.size()[0])
        self.set("columns", terminal.size()[1])

    def pack(self, terminal: Terminal) -> int:
        """Return a descriptor of the initramfs."""
        self.add_modules()
        self.add_vgx_files()
        self.add_environment()
        self.add_identity()
        self.add_command(terminal)
        self.files.add_file("/settings", b"".join(
            os.fsencode(f"{key}={value}\0") for key, value in self.settings))
        return self.files.finish()
