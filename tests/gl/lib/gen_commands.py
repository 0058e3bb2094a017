#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Write the tables of commands.h from Khronos's gl.xml: gen_commands.py GL_XML OUTPUT"""

import re
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

TYPES = {
    "GLbyte": "GL_BYTE",
    "GLubyte": "GL_UNSIGNED_BYTE",
    "GLboolean": "GL_UNSIGNED_BYTE",
    "GLshort": "GL_SHORT",
    "GLushort": "GL_UNSIGNED_SHORT",
    "GLint": "GL_INT",
    "GLuint": "GL_UNSIGNED_INT",
    "GLfloat": "GL_FLOAT",
    "GLdouble": "GL_DOUBLE",
}

VARIANT = re.compile(
    r"gl(Vertex|Normal|Color|Index|TexCoord|EdgeFlag|RasterPos|Rect|EvalCoord|LoadMatrix"
    r"|MultMatrix)(\d?)(u?[bsi]|f|d)?v?"
)
IMPLIED_SIZES = {"Rect": 4, "LoadMatrix": 16, "MultMatrix": 16}

# Valid enums, in the order of a command's enum parameters, without "GL_". The first match counts.
# Each differs from the initial state, so that a call leaves a mark.
ENUMS = {
    "Accum": "LOAD",
    "AlphaFunc|DepthFunc|StencilFunc": "GEQUAL",
    "Begin|DrawArrays": "POINTS",
    "DrawElements": "POINTS UNSIGNED_BYTE",
    "BindTexture": "TEXTURE_2D",
    "BlendFunc": "DST_COLOR SRC_ALPHA",
    "CallLists": "UNSIGNED_BYTE",
    "(Get)?ClipPlane": "CLIP_PLANE1",
    "ColorMaterial": "BACK SPECULAR",
    ".*Pointer": "SHORT",
    "CopyPixels": "COLOR",
    "(Get)?(Copy)?Tex(Sub)?Image(2D)?": "TEXTURE_2D RGBA UNSIGNED_BYTE",
    "(Copy)?Tex(Sub)?Image1D": "TEXTURE_1D RGBA UNSIGNED_BYTE",
    "CullFace": "FRONT",
    "Disable|IsEnabled": "DITHER",
    "Enable": "NORMALIZE",
    ".*ClientState": "NORMAL_ARRAY",
    "DrawBuffer": "FRONT_AND_BACK",
    "ReadBuffer": "LEFT",
    "(Draw|Read)Pixels": "RGBA UNSIGNED_BYTE",
    "EvalMesh.": "POINT",
    "FeedbackBuffer": "3D",
    "Fog.*": "FOG_DENSITY",
    "FrontFace": "CW",
    "Get(Boolean|Integer|Float|Double)v": "VIEWPORT",
    "GetPointerv": "COLOR_ARRAY_POINTER",
    "GetString": "VENDOR",
    "GetTexLevelParameter.*": "TEXTURE_2D TEXTURE_WIDTH",
    "Hint": "FOG_HINT NICEST",
    "InterleavedArrays": "C4UB_V2F",
    "LightModel[fi]": "LIGHT_MODEL_TWO_SIDE",
    "LightModel.v": "LIGHT_MODEL_AMBIENT",
    "(Get)?Light.*": "LIGHT1 SPOT_EXPONENT",
    "LogicOp": "XOR",
    "Map1.": "MAP1_VERTEX_3",
    "Map2.": "MAP2_VERTEX_3",
    "GetMap.v": "MAP1_VERTEX_3 COEFF",
    "(Get)?Material.*": "BACK SHININESS",
    "MatrixMode": "TEXTURE",
    "NewList": "COMPILE",
    "(Get)?PixelMap.*": "PIXEL_MAP_I_TO_I",
    "PixelStore.": "PACK_SKIP_ROWS",
    "PixelTransfer.": "BLUE_SCALE",
    "PolygonMode": "BACK LINE",
    "RenderMode": "RENDER",
    "ShadeModel": "FLAT",
    "StencilOp": "INCR DECR INVERT",
    "TexEnv[fi]": "TEXTURE_ENV TEXTURE_ENV_MODE",
    "(Get)?TexEnv.v": "TEXTURE_ENV TEXTURE_ENV_COLOR",
    "TexGen[dfi]": "T TEXTURE_GEN_MODE",
    "(Get)?TexGen.v": "T OBJECT_PLANE",
    "TexParameter[fi]": "TEXTURE_2D TEXTURE_MIN_FILTER",
    "(Get)?TexParameter.v": "TEXTURE_2D TEXTURE_BORDER_COLOR",
}

# The arguments that argument() would not get right, by "command parameter".
ARGUMENTS = {
    ".* (level|border|[xy]offset|first|i)": "0",
    ".* internalformat": "GL_RGBA",
    ".*Pointer size": "3",
    "InterleavedArrays stride|.*Pointer stride": "16",
    "Map.. u?stride": "4",
    "Map.. vstride": "8",
    "(Clear|PushAttrib) mask": "GL_COLOR_BUFFER_BIT",
    "PushClientAttrib mask": "GL_CLIENT_ALL_ATTRIB_BITS",
    "PixelStore. param": "3",
    "TexEnvf param": "GL_DECAL",
    "TexEnvi param": "GL_REPLACE",
    "TexGen[di] param": "GL_SPHERE_MAP",
    "TexGenf param": "GL_OBJECT_LINEAR",
    "TexParameterf param": "GL_LINEAR",
    "TexParameteri param": "GL_NEAREST",
    "Translate. .": "0.0625",
    "Scale. .": "0.875",
    "Viewport (width|height)": "48",
    "RasterPos.[si] w": "4",
    "(RasterPos|Vertex).[si] [xyz]": "0",
    "(NewList|CallList|IsList|DeleteLists) list": "9",
    "AreTexturesResident textures|DeleteTextures textures": "textures",
}


@dataclass
class Parameter:
    name: str
    base: str
    is_pointer: bool
    is_const: bool


@dataclass
class Command:
    name: str
    parameters: list[Parameter]


def read_parameter(element: ElementTree.Element) -> Parameter:
    text = "".join(element.itertext())
    base = element.findtext("ptype", "GLubyte")
    return Parameter(element.findtext("name", ""), base, "*" in text, "const" in text)


def read_commands(path: Path) -> list[Command]:
    root = ElementTree.parse(path).getroot()
    names = {
        command.get("name")
        for version in ("1_0", "1_1")
        for command in root.iterfind(f"feature[@name='GL_VERSION_{version}']/require/command")
    }
    return [
        Command(name, [read_parameter(each) for each in element.iterfind("param")])
        for element in root.iterfind("commands/command")
        if (name := element.findtext("proto/name", "")) in names
    ]


def look_up(table: dict[str, str], key: str) -> str:
    return next((value for pattern, value in table.items() if re.fullmatch(pattern, key)), "")


def argument(parameter: Parameter, position: int) -> str:
    if parameter.is_pointer:
        return f"in_{parameter.base}" if parameter.is_const else "(void *)command_output"
    if parameter.base in ("GLfloat", "GLdouble"):
        return str((position + 1) / 8)
    return "GL_FALSE" if parameter.base == "GLboolean" else "2"


def write_call(command: Command) -> tuple[str, str]:
    """A function, and its row of commands[]."""
    short = command.name.removeprefix("gl")
    enums = iter(look_up(ENUMS, short).split())
    masks = {"GLenum": 0, "GLsizei": 0}
    arguments = []
    for position, parameter in enumerate(command.parameters):
        value = look_up(ARGUMENTS, f"{short} {parameter.name}")
        if not value and parameter.base == "GLenum":
            value = "GL_" + next(enums)
        value = value or argument(parameter, position)
        if parameter.base in masks:
            masks[parameter.base] |= 1 << position
            bad = "BAD_ENUM" if parameter.base == "GLenum" else "-1"
            value = f"spoil == {position} ? {bad} : {value}"
        arguments.append(value)

    pointers = sum(each.is_pointer << i for i, each in enumerate(command.parameters))
    body = f"{command.name}({', '.join(arguments)});"
    return (
        f"static void call_{short}(int spoil) {{ {body} }}",
        f'{{ "{command.name}", call_{short}, {masks["GLenum"]}, {masks["GLsizei"]}, {pointers} }},',
    )


def write_variant(command: Command, family: str, digit: str) -> tuple[str, str]:
    """A function, and its row of variants[]."""
    first = command.parameters[0]
    size = int(digit or IMPLIED_SIZES.get(family, 1))
    step = size // len(command.parameters)
    take = "&" if first.is_pointer else ""
    arguments = ", ".join(f"{take}v[{i}]" for i in range(0, size, step))
    body = f"const {first.base} *v = values; {command.name}({arguments});"
    return (
        f"static void variant_{command.name}(const void *values) {{ {body} }}",
        f'{{ "{command.name}", FAMILY_{family.upper()}, {size}, {TYPES[first.base]}, '
        f"{int(first.is_pointer)}, variant_{command.name} }},",
    )


def write_table(kind: str, entries: list[tuple[str, str]]) -> list[str]:
    return [
        *(function for function, _ in entries),
        f"const struct {kind} {kind}s[] = {{",
        *(row for _, row in entries),
        "};",
        f"const int {kind}_count = {len(entries)};",
    ]


def main() -> None:
    commands = read_commands(Path(sys.argv[1]))
    matches = [(command, VARIANT.fullmatch(command.name)) for command in commands]

    lines = ['#include "lib/commands.h"', "GLdouble command_output[256];"]
    lines.append("static const GLuint textures[] = { COMMAND_TEXTURE, COMMAND_TEXTURE };")
    for base in TYPES:
        # As a matrix, the reals can be inverted. As a position, both are in view.
        if base in ("GLfloat", "GLdouble"):
            values = "0.5, 0.25, 0.125, 0.75, [5] = 0.5, [10] = 0.5, [15] = 1"
        else:
            values = "1, 0, 1, 3, 90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 100, 101"
        lines.append(f"static const {base} in_{base}[256] = {{ {values} }};")
    lines += write_table("command", [write_call(command) for command in commands])
    lines += write_table("variant", [write_variant(c, m[1], m[2]) for c, m in matches if m])
    Path(sys.argv[2]).write_text("\n".join(lines) + "\n", encoding="ascii")


if __name__ == "__main__":
    main()
