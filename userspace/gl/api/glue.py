#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Write the GL entry points as C, from commands.tbl and the commands' prototypes."""

import argparse
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

CORE_VERSIONS = ("GL_VERSION_1_0", "GL_VERSION_1_1")
COPIED = re.compile(r"(\w+)\[([^\]]+)\]")


@dataclass(frozen=True)
class Param:
    """One parameter. Its length is what gl.xml says of a pointer."""

    ctype: str
    name: str
    length: str = ""

    @property
    def is_pointer(self) -> bool:
        return "*" in self.ctype

    @property
    def element(self) -> str:
        return self.ctype.replace("const", "").replace("*", "").strip()


@dataclass(frozen=True)
class Prototype:
    """The C signature of a command."""

    result: str
    params: list[Param]

    @property
    def declared(self) -> list[str]:
        return [f"{p.ctype} {p.name}" for p in self.params]

    @property
    def signature(self) -> str:
        return ", ".join(self.declared) or "void"

    @property
    def names(self) -> list[str]:
        return [p.name for p in self.params]


@dataclass(frozen=True)
class Row:
    """One row of the table, whose head explains the columns."""

    names: list[str]
    begin: str
    listing: str
    pipe_class: str
    call: str


def expand(pattern: str) -> list[str]:
    match = re.search(r"\{([^}]*)\}", pattern)
    if not match:
        return [pattern]
    before, after = pattern[: match.start()], pattern[match.end() :]
    return [name for part in match[1].split(",") for name in expand(before + part + after)]


def read_table(path: Path) -> list[Row]:
    rows = []
    for line in re.sub(r"\n[ \t]+", " ", path.read_text()).splitlines():
        if not line or line.startswith("#"):
            continue
        pattern, begin, listing, pipe_class, call = line.split(None, 4)
        if (
            begin not in ("any", "out")
            or listing not in ("no", "args", "self", "value")
            or pipe_class not in ("-", "geometry", "image")
        ):
            sys.exit(f"{path}: bad column in the row of {pattern}")
        rows.append(Row(expand("gl" + pattern), begin, listing, pipe_class, call))
    return rows


def parse_param(text: str, length: str = "") -> Param:
    match = re.fullmatch(r"\s*(.*?)\s*(\w+)\s*", text, re.DOTALL)
    if not match:
        sys.exit(f"cannot parse the declaration '{text}'")
    return Param(match[1], match[2], length)


def registry_prototypes(registry: ElementTree.Element) -> dict[str, Prototype]:
    """The prototypes of gl.xml, by upper-case name."""
    found = {}
    for command in registry.iterfind("commands/command"):
        proto, *params = (
            parse_param("".join(node.itertext()), node.get("len", ""))
            for node in command
            if node.tag in ("proto", "param")
        )
        found[proto.name.upper()] = Prototype(proto.ctype, params)
    return found


def header_prototypes(path: Path) -> dict[str, Prototype]:
    """The prototypes of a header's PFN types, by upper-case name."""
    typedefs = re.findall(r"typedef ([^(]+)\(\*PFN(\w+)PROC\)\(([^)]*)\);", path.read_text())
    return {
        name: Prototype(result.strip(), [parse_param(p) for p in params.split(",")])
        for result, name, params in typedefs
    }


def function(head: str, body: list[str]) -> str:
    return "\n".join([f"static {head}", "{", *("\t" + line for line in body), "}", ""])


def call_of(row: Row, proto: Prototype) -> str:
    """The row's call as a C expression."""
    pointers = {p.name for p in proto.params if p.is_pointer}
    name, args = COPIED.sub(r"\1", row.call).split("(", 1)
    args = re.sub(
        r"\bIN\(([^)]*)\)",
        lambda m: f"VGL_VECTOR({m[1]})" if m[1] in pointers else f"VGL_SCALARS({m[1]})",
        args,
    )
    args = args.replace("OUT(", "VGL_RESULT(")
    if row.pipe_class != "-":
        args = re.sub(r"\bhead\b", f"vgl_resolve(ctx, GL_{row.pipe_class.upper()}_BIT)", args)
    return f"vgl_{name}(ctx{'' if args == ')' else ', '}{args}"


def value_entry(name: str, row: Row, proto: Prototype) -> str:
    """An immediate-mode command, whose fast path makes no call and needs no stack frame."""
    first = proto.params[0]
    size = int(first.length) if first.is_pointer else len(proto.params)
    arg = f"VGL_VALUE_ARG({first.element}, {size}, {row.call})"
    if first.is_pointer:
        cursor = "vectors"
        slow = f"vgl_vector_value({arg}, {first.name});"
        stores = [f"memcpy(packet + 1, {first.name}, {size} * sizeof(*{first.name}));"]
    else:
        cursor = "scalars"
        slow = f"vgl_value({arg}, (const {first.element}[]){{ {', '.join(proto.names)} }});"
        stores = [
            f"memcpy((char *)(packet + 1) + {i} * sizeof({p}), &{p}, sizeof({p}));"
            for i, p in enumerate(proto.names)
        ]
    return function(f"noinline void slow_{name}({proto.signature})", [slow]) + function(
        f"void api_{name}({proto.signature})",
        [
            f"struct vgx_stream *cursor = vgl_thread.{cursor};",
            "uint32_t *packet = cursor->next;",
            f"if (unlikely(!vgl_start_value(cursor, {arg}))) {{",
            f"\tslow_{name}({', '.join(proto.names)});",
            "\treturn;",
            "}",
            *stores,
        ],
    )


def entry_with_context(name: str, proto: Prototype, body: list[str]) -> str:
    """Having no context is a function of its own, so that the usual path saves no registers."""
    head = f"{proto.result} api_{name}({proto.signature})"
    passed = ", ".join(proto.names)
    nothing = "(void)0" if proto.result == "void" else "0"
    resume = function(
        f"noinline __attribute__((cold)) {proto.result} resume_{name}({proto.signature})",
        [f"return vgl_resume_for_command() ? api_{name}({passed}) : {nothing};"],
    )
    start = [
        "struct vgl_context *ctx = vgl_thread.context;",
        "if (unlikely(!ctx))",
        f"\treturn resume_{name}({passed});",
    ]
    return "\n".join([f"static {head};", resume, function(head, [*start, *body])])


def compiled_entry(name: str, row: Row, proto: Prototype) -> str:
    """A command whose arguments are all that a display list needs."""
    copied = dict(COPIED.findall(row.call))
    members = [
        f"\t{p.element} {p.name}[VGL_MAX_COUNT];" if p.is_pointer else f"\t{p.ctype} {p.name};"
        for p in proto.params
    ]
    stores = [
        f"memcpy(saved.{p}, {p}, {copied[p]} * sizeof(*{p}));"
        if p in copied
        else f"saved.{p} = {p};"
        for p in proto.names
    ]
    guard = ["if (vgl_refuse_in_begin(ctx))", "\treturn;"] if row.begin == "out" else []
    with_ctx = ", ".join(["struct vgl_context *ctx", *proto.declared])
    passed = ", ".join(["ctx", *proto.names])
    replayed = ", ".join(["ctx", *(f"saved->{p}" for p in proto.names)])
    return "\n".join(
        [
            f"struct saved_{name} {{",
            "\tstruct vgl_command command;",
            *members,
            "};",
            function(f"inline void run_{name}({with_ctx})", [*guard, call_of(row, proto) + ";"]),
            function(
                f"void replay_{name}(struct vgl_context *ctx, const void *command)",
                [
                    f"const struct saved_{name} *saved __attribute__((unused)) = command;",
                    f"run_{name}({replayed});",
                ],
            ),
            function(
                f"noinline void compile_{name}({with_ctx})",
                [
                    f"struct saved_{name} saved = {{",
                    f"\t.command = VGL_COMMAND(replay_{name}, saved),",
                    "};",
                    *stores,
                    "vgl_dispatch(ctx, &saved.command);",
                ],
            ),
            entry_with_context(
                name,
                proto,
                [
                    "if (unlikely(ctx->list.mode))",
                    f"\tcompile_{name}({passed});",
                    "else",
                    f"\trun_{name}({passed});",
                ],
            ),
        ]
    )


def direct_entry(name: str, row: Row, proto: Prototype) -> str:
    """A command that is never compiled, or that compiles itself."""
    void = proto.result == "void"
    body = [("" if void else "return ") + call_of(row, proto) + ";"]
    if row.begin == "out":
        unlisted = "!ctx->list.mode && " if row.listing == "self" else ""
        refuse = f"if ({unlisted}vgl_refuse_in_begin(ctx))"
        body = [refuse, "\treturn;" if void else "\treturn 0;", *body]
    return entry_with_context(name, proto, body)


def generate(rows: list[Row], prototypes: dict[str, Prototype]) -> str:
    writers = {"value": value_entry, "args": compiled_entry}
    parts = ["/* Generated by glue.py from commands.tbl. */", '#include "api/glue.h"', ""]
    entries = {}
    for row in rows:
        for name in row.names:
            core = name.removesuffix("EXT")
            entries[name] = core if core in row.names else name
            if entries[name] == name:
                write = writers.get(row.listing, direct_entry)
                parts.append(write(name, row, prototypes[name.upper()]))
    parts.append("const struct vgl_entry_point vgl_entry_points[] = {")
    parts += [f'\t{{ "{name}", (void *)api_{entries[name]} }},' for name in sorted(entries)]
    parts += ["};", "const size_t vgl_entry_point_count = ARRAY_SIZE(vgl_entry_points);", ""]
    return "\n".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for argument in ("table", "registry", "header", "output"):
        parser.add_argument(argument, type=Path)
    args = parser.parse_args()

    rows = read_table(args.table)
    registry = ElementTree.parse(args.registry).getroot()
    core = {
        command.attrib["name"]
        for version in CORE_VERSIONS
        for command in registry.iterfind(f"feature[@name='{version}']/require/command")
    }
    missing = core.difference(*(row.names for row in rows))
    if missing:
        sys.exit(f"{args.table}: no row for {', '.join(sorted(missing))}")
    prototypes = registry_prototypes(registry) | header_prototypes(args.header)
    args.output.write_text(generate(rows, prototypes))


if __name__ == "__main__":
    main()
