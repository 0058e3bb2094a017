# SPDX-License-Identifier: MIT
"""What this host's QEMU can do, found by asking it."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

KVM_DEVICE = "/dev/kvm"
KVM = "kvm,kernel-irqchip=split"
# Linux needs about one under KVM.
TRIAL_SECONDS = 10.0


def ask(qemu: Path, *arguments: str,
        seconds: float | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["setpriv", "--pdeathsig", "KILL", qemu, "-nodefaults", "-no-user-config",
                           "-display", "none", *arguments], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, errors="replace", timeout=seconds,
                          check=False)


def try_kvm(qemu: Path, kernel: Path) -> str:
    """Boot Linux until it misses its root.  Return what went wrong, if anything.

    A trial that takes time is remembered until the host reboots or QEMU changes.
    """
    memo = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "vgx", "kvm")
    boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    key = f"{boot} {qemu.resolve()} {qemu.stat().st_mtime if qemu.exists() else 0}\n"
    with suppress(OSError):
        if (known := memo.read_text()).startswith(key):
            return known.removeprefix(key)

    try:
        trial = ask(qemu, "-L", "/usr/share/qemu", "-L", "/usr/share/seabios", "-machine", "q35",
                    "-m", "512M", "-accel", KVM, "-cpu", "host", "-no-reboot",
                    "-kernel", str(kernel), "-append", "panic=-1", seconds=TRIAL_SECONDS)
        if trial.returncode:
            return trial.stderr.strip().rpartition("\n")[2] or f"status {trial.returncode}"
        problem = ""
    except subprocess.TimeoutExpired:
        problem = f"Linux did not boot in {TRIAL_SECONDS:g} seconds"
    with suppress(OSError):
        memo.parent.mkdir(parents=True, exist_ok=True)
        memo.write_text(key + problem)
    return problem


def kvm_works(qemu: Path, kernel: Path) -> bool:
    """A device that opens may still fail, as in a nested guest or beside another hypervisor."""
    if os.environ.get("VGX_NO_KVM") or not os.access(KVM_DEVICE, os.R_OK | os.W_OK):
        return False
    if problem := try_kvm(qemu, kernel):
        print(f"vgx-run: KVM does not work, so the CPU is emulated: {problem}", file=sys.stderr)
    return not problem


def has_vgx_display(qemu: Path) -> bool:
    return "display=" in ask(qemu, "-device", "vgx,help").stdout
