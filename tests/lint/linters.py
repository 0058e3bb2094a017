# SPDX-License-Identifier: MIT
"""Which linter reads which files, and how."""

import json
import os
import re
import shlex
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
LINUX = TOP / "build/kernel/source"
QEMU = TOP / "build/qemu/source"
USERSPACE = TOP / "build/userspace"
MESA = TOP / "build/mesa/objects"
TYPEDEFS = "tests/lint/typedefs"

KERNEL_CODE = ("driver/", "uapi/")
DEVICE_CODE = ("qemu-device/",)
MESA_CODE = ("userspace/gallium/",)
USER_CODE = ("scripts/", "tests/", "userspace/", "Documentation/")

# Advice that holds only in the kernel.
KERNEL_ONLY_ADVICE = (
    "ARRAY_SIZE", "CONSIDER_KSTRTO", "CONST_STRUCT", "EMBEDDED_FUNCTION_NAME", "ENOSYS",
    "PREFER_DEFINED_ATTRIBUTE_MACRO", "PREFER_FALLTHROUGH", "SSCANF_TO_KSTRTO", "STRCPY",
    "STRLCPY", "STRNCPY", "SYMBOLIC_PERMS", "USE_NEGATIVE_ERRNO", "VOLATILE")

X_MACROS = "BRACKET_SPACE,COMPLEX_MACRO,MACRO_ARG_REUSE"

# These files would not go into the kernel.
EXCEPTIONS = {
    "_compat.h": "LINUX_VERSION_CODE,MACRO_ARG_UNUSED",
    "vgx_images.h": X_MACROS,
    "vgx_isa.h": X_MACROS,
    "vgx_math.h": "PREFER_DEFINED_ATTRIBUTE_MACRO",
}

# The analyser gives up on a function after this many states.
ANALYSER_LIMIT = ["-Xclang", "-analyzer-config", "-Xclang", "max-nodes=20000"]


@dataclass
class Job:
    """One run of a linter.  inputs() lists the files that decide its result."""

    command: list[str]
    inputs: Callable[[], list[Path]]
    directory: Path = TOP
    must_be_silent: bool = False


def reading(*names: str | Path) -> Callable[[], list[Path]]:
    return lambda: [TOP / name for name in names]


def c_files(files: list[str], directories: tuple[str, ...]) -> list[str]:
    return [name for name in files
            if name.startswith(directories) and name.endswith((".c", ".h", ".c.inc"))]


def scripts(files: list[str], suffix: str | tuple[str, ...], interpreter: bytes) -> list[str]:
    def runs_under(name: str) -> bool:
        with open(name, "rb") as file:
            return bool(re.match(rb"#!.*\b" + interpreter + rb"\b", file.readline(100)))

    return [name for name in files if name.endswith(suffix) or runs_under(name)]


def checkpatch(tree: Path, files: list[str], *options: str) -> Iterator[Job]:
    for name in files:
        yield Job([str(tree / "scripts/checkpatch.pl"), "--no-tree", "--quiet", "--terse",
                   "--no-summary", *options, "--file", name], reading(name, TYPEDEFS),
                  must_be_silent=True)


def checkpatch_driver(files: list[str]) -> Iterator[Job]:
    for name in c_files(files, KERNEL_CODE):
        ignored = [advice for suffix, advice in EXCEPTIONS.items() if name.endswith(suffix)]
        yield from checkpatch(LINUX, [name], "--show-types", "--strict",
                              *(f"--ignore={advice}" for advice in ignored))


def checkpatch_user(files: list[str]) -> Iterator[Job]:
    names = c_files(files, USER_CODE)
    yield from checkpatch(LINUX, [name for name in names if not name.startswith(MESA_CODE)],
                          "--show-types", "--typedefsfile", TYPEDEFS,
                          "--ignore", ",".join(KERNEL_ONLY_ADVICE))
    if names:
        yield Job([str(TOP / "tests/lint/long-lines"), *names], reading(*names),
                  must_be_silent=True)


def checkpatch_device(files: list[str]) -> Iterator[Job]:
    return checkpatch(QEMU, c_files(files, DEVICE_CODE))


def kernel_doc(files: list[str]) -> Iterator[Job]:
    """W=1 checks the comments of .c files, but not those of headers."""
    for name in c_files(files, KERNEL_CODE):
        if name.endswith(".h"):
            yield Job([str(LINUX / "scripts/kernel-doc"), "-none", "-Werror", name], reading(name))


def sparse(files: list[str]) -> Iterator[Job]:
    if c_files(files, KERNEL_CODE):
        kernel = "debug" if (TOP / "build/kernel/debug").exists() else "stock"
        sources = sorted(path for directory in KERNEL_CODE for path in Path(directory).rglob("*")
                         if path.is_file())
        yield Job([str(TOP / "tests/lint/sparse"), kernel],
                  reading("Kbuild", f"build/kernel/{kernel}/release", *sources))


def compiler_flags(directory: Path) -> dict[str, list[str]]:
    """Map each source of a Meson build to those of its flags that any compiler takes."""
    flags: dict[str, list[str]] = {}
    for entry in json.loads((directory / "compile_commands.json").read_text()):
        words = iter(shlex.split(entry["command"]))
        kept = []
        for word in words:
            if word in ("-isystem", "-iquote", "-include"):
                kept += [word, next(words)]
            elif word.startswith(("-I", "-isystem", "-D", "-U", "-std=", "-m", "-O", "-pthread")):
                kept.append(word)
        flags.setdefault(os.path.relpath(directory / entry["file"], TOP), kept)
    return flags


def tidy_job(name: str, flags: list[str], directory: Path) -> Job:
    source = str(TOP / name)

    def inputs() -> list[Path]:
        rule = subprocess.run(["gcc", "-MM", *flags, source], cwd=directory, check=False,
                              capture_output=True, text=True).stdout
        included = shlex.split(rule.replace("\\\n", " "))[2:]
        return [TOP / ".clang-tidy", TOP / name, *(directory / path for path in included)]

    return Job(["/usr/bin/clang-tidy", "--quiet", source, "--", *flags, *ANALYSER_LIMIT],
               inputs, directory)


def qemu_flags() -> list[str]:
    """Compile the PCI function as QEMU does, but from this checkout's files."""
    build = QEMU.resolve().parent / "build"
    generated = TOP / "build/lint/qemu"
    (generated / "trace").mkdir(parents=True, exist_ok=True)
    subprocess.run(["/usr/bin/python3", QEMU / "scripts/tracetool.py", "--backend=nop",
                    "--group=hw_display_vgx", "--format=h", "qemu-device/trace-events",
                    generated / "trace/trace-hw_display_vgx.h"], check=True)
    model = next(flags for name, flags in compiler_flags(build).items()
                 if name.endswith("hw/i386/intel_iommu.c"))
    # As system headers, QEMU's own are not reported on.
    flags = ["-iquote", str(TOP), "-iquote", str(TOP / "qemu-device"), "-isystem", str(generated)]
    for word in model:
        if word.startswith("-I"):
            flags += ["-isystem", str(build / word[2:])]
        elif flags[-1] == "-isystem":
            flags.append(str(build / word))
        else:
            flags.append("-isystem" if word == "-iquote" else word)
    return flags


def mesa_flags() -> list[str]:
    """Compile the Gallium driver as Mesa does, but from this checkout's files."""
    build = MESA.resolve()
    model = next(flags for name, flags in compiler_flags(build).items()
                 if name.endswith("drivers/vgx/vgx_screen.c"))
    ours = ["userspace/gallium", "userspace/libdrm_vgx", "uapi"]
    return [*(f"-I{TOP / path}" for path in ours),
            *(f"-isystem{build / word[2:]}" if word.startswith("-I") else word
              for word in model if "drivers/vgx" not in word and word != "-mtls-dialect=gnu2")]


def clang_tidy(files: list[str]) -> Iterator[Job]:
    sources = [name for name in c_files(files, DEVICE_CODE + USER_CODE) if name.endswith(".c")]
    if not sources:
        return
    known = compiler_flags(USERSPACE)
    in_qemu = [name for name in sources
               if os.path.dirname(name) in ("qemu-device", "qemu-device/display")
               and name not in known]
    flags = qemu_flags() if in_qemu else []
    in_mesa = mesa_flags() if c_files(files, MESA_CODE) else []
    for name in sources:
        if name.startswith(MESA_CODE):
            yield tidy_job(name, in_mesa, TOP)
        elif name in in_qemu:
            yield tidy_job(name, flags, TOP)
        elif name in known:
            yield tidy_job(name, known[name], USERSPACE)
        else:
            # Built in some other way, and most likely much like its neighbours.
            nearest = max(known, key=lambda other: len(os.path.commonpath([name, other])))
            common = ["qemu-device", "uapi", "userspace/include", "userspace/libdrm_vgx", "."]
            yield tidy_job(name, known[nearest] + [f"-I{TOP / path}" for path in common], USERSPACE)


def layers(files: list[str]) -> Iterator[Job]:
    library = "userspace/gl"
    if c_files(files, (library,)):
        yield Job([str(TOP / "tests/lint/layers"), library],
                  reading(f"{library}/meson.build", *sorted(Path(library).glob("*/*.[ch]"))))


def shellcheck(files: list[str]) -> Iterator[Job]:
    libraries = sorted([*TOP.glob("scripts/**/*.sh"), *TOP.glob("tests/**/*.sh")])
    for name in scripts(files, (".sh", ".sh.in"), rb"(ba|da)?sh"):
        yield Job(["/usr/bin/shellcheck", "--format=gcc", name],
                  reading(name, ".shellcheckrc", *libraries))


def mypy(files: list[str]) -> Iterator[Job]:
    """Each program or package is checked with the modules beside it."""
    names = scripts(files, ".py", rb"python3")
    for name in sorted({os.path.dirname(name) if Path(name).with_name("__init__.py").exists()
                        else name for name in names}):
        directory = (TOP / name).parent
        cache = TOP / "build/lint/mypy" / name
        yield Job(["/usr/bin/mypy", "--strict", "--no-error-summary", f"--cache-dir={cache}",
                   os.path.basename(name)],
                  reading(*filter(os.path.isfile, [name]), *sorted(directory.rglob("*.py"))),
                  directory)


LINTERS: dict[str, Callable[[list[str]], Iterator[Job]]] = {
    "checkpatch --strict on the driver and the uapi": checkpatch_driver,
    "kernel-doc on their headers": kernel_doc,
    "sparse and W=1 on the driver": sparse,
    "QEMU's checkpatch on the device": checkpatch_device,
    "checkpatch on the libraries, programs and tests": checkpatch_user,
    "clang-tidy": clang_tidy,
    "the layers of the GL library": layers,
    "shellcheck": shellcheck,
    "mypy --strict": mypy,
}
