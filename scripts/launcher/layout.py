# SPDX-License-Identifier: MIT
"""Where the launcher finds its parts, in a checkout or once installed."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from . import Failure
from .options import Options

HOME = Path(__file__).resolve().parent.parent


@dataclass
class Layout:
    """The files that make up a guest."""

    qemu: Path
    kernel: Path
    kernel_modules: Path  # the kernel's lib/modules/RELEASE
    vgx_modules: list[Path]
    guest_tools: Path
    libraries: list[Path]
    programs: list[Path]
    mesa_drivers: list[Path]
    mesa_settings: Path


def is_program(path: Path) -> bool:
    return path.is_file() and os.access(path, os.X_OK)


def build(options: Options) -> None:
    groups = [] if not options.x11 else ["window"] if options.adapter else ["x11"]
    groups += ["desktop"] if options.desktop else []
    groups += ["mesa"] if options.offers_gallium else []
    done = subprocess.run([str(HOME / "build"), options.kernel, *groups], check=False,
                          stdin=subprocess.DEVNULL, stdout=2)
    if done.returncode:
        raise Failure("the build failed")


def in_checkout(options: Options) -> Layout:
    if not options.no_build and not os.environ.get("VGX_NO_BUILD"):
        build(options)
    built = HOME.parent / "build"
    kernel = (built / "kernel" / options.kernel).resolve()
    userspace = built / "userspace" / "userspace"
    if not (kernel / "release").exists():
        raise Failure(f"the {options.kernel} kernel is not built; leave out --no-build")
    return Layout(
        qemu=built / "qemu" / "qemu-system-x86_64",
        kernel=kernel / "vmlinuz",
        kernel_modules=kernel / "lib" / "modules" / (kernel / "release").read_text().strip(),
        vgx_modules=sorted((built / "module" / options.kernel).glob("*.ko")),
        guest_tools=built / "userspace" / "scripts" / "guest",
        libraries=sorted(userspace.glob("*/lib*.so.[0-9]")),
        programs=sorted(filter(is_program, userspace.glob("*/vgx-*"))),
        mesa_drivers=[*built.glob("mesa/vgx_dri.so"), *userspace.glob("choice/swrast_dri.so")],
        mesa_settings=userspace / "choice/10-vgx.conf")


def installed(options: Options) -> Layout:
    """Use the newest of the system's kernels that has a vgx module.

    HOME is PREFIX/lib/vgx.  VGX_SYSROOT names another root to look in for
    /boot and /lib/modules.
    """
    if options.kernel != "stock":
        raise Failure("the debug kernel is available only in a checkout of vgx")
    root = Path(os.environ.get("VGX_SYSROOT", "/"))
    prefix = HOME.parent.parent
    found = {module.relative_to(root).parts[2]: module
             for pattern in ("updates/**/vgx.ko*", "extra/vgx.ko*")
             for module in root.glob(f"lib/modules/*/{pattern}")}
    bootable = [name for name in found if (root / "boot" / f"vmlinuz-{name}").exists()]
    if not bootable:
        raise Failure(f"no kernel in {root / 'boot'} has a vgx module; "
                      "install vgx-dkms and linux-headers-6.12-amd64")
    release = max(bootable, key=lambda name: [int(n) for n in re.findall(r"\d+", name)])
    return Layout(
        qemu=HOME / "qemu-system-x86_64",
        kernel=root / "boot" / f"vmlinuz-{release}",
        kernel_modules=root / "lib" / "modules" / release,
        vgx_modules=[found[release]],
        guest_tools=HOME / "guest",
        libraries=[library for directory in ("lib", "lib/x86_64-linux-gnu")
                   for library in (prefix / directory).glob("lib*vgx*.so.[0-9]")],
        programs=sorted(set(prefix.glob("bin/vgx-*")) - {prefix / "bin" / "vgx-run"}),
        mesa_drivers=[driver for directory in ("lib", "lib/x86_64-linux-gnu")
                      for driver in (prefix / directory).glob("vgx/dri/*.so")],
        mesa_settings=prefix / "share/drirc.d/10-vgx.conf")


def find(options: Options) -> Layout:
    layout = in_checkout(options) if (HOME / "build").is_file() else installed(options)
    if not any(path.name == "vgx_dri.so" for path in layout.mesa_drivers):
        if options.gl == "gallium":
            raise Failure("the Gallium driver is neither built nor installed")
        layout.mesa_drivers = []
    if options.qemu:
        layout.qemu = Path(options.qemu)
    return layout
