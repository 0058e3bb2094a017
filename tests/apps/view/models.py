# SPDX-License-Identifier: MIT
"""Makes small model and image files."""

import base64
import json
import struct
import subprocess
from typing import Any, Sequence

Color = tuple[int, int, int]
Vector = Sequence[float]
Json = dict[str, Any]

RED, GREEN, BLUE, YELLOW = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)

# Anticlockwise, from the bottom left.
SQUARE = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]
CUBE = [(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
CUBE_FACES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]


def convert(command: str, data: bytes) -> bytes:
    return subprocess.run(command.split(), input=data, capture_output=True, check=True).stdout


def quarters(width: int, height: int, encoder: str = "pnmtopng") -> bytes:
    """An image that reads red, green, then blue, yellow."""
    def half(left: Color, right: Color) -> bytes:
        return (bytes(left) * (width // 2) + bytes(right) * (width // 2)) * (height // 2)

    return convert(encoder, b"P6 %d %d 255\n" % (width, height)
                   + half(RED, GREEN) + half(BLUE, YELLOW))


def half_clear() -> bytes:
    """A green PNG whose right half is clear."""
    header = b"P7\nWIDTH 8\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n"
    return convert("pamtopng", header + b"\0\xff\0\xff" * 4 + b"\0\xff\0\0" * 4)


def rows(prefix: str, items: Sequence[Vector]) -> str:
    return "".join(prefix + " ".join(map(str, item)) + "\n" for item in items)


def obj(vertices: Sequence[Vector], faces: Sequence[Vector] = (), kind: str = "f") -> str:
    return rows("v ", vertices) + rows(kind + " ", [[i + 1 for i in face] for face in faces])


def square_obj(library: str) -> str:
    """The square, with the whole of the material's texture on it."""
    return (f"mtllib {library}\nusemtl paint\n" + obj(SQUARE)
            + "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n")


def ply_header(count: int, colors: str = "", encoding: str = "ascii", more: str = "") -> str:
    return (f"ply\nformat {encoding} 1.0\nelement vertex {count}\n"
            + "".join(f"property float {name}\n" for name in "xyz")
            + "".join(f"property uchar {name}\n" for name in colors.split())
            + more + "end_header\n")


def ply(vertices: Sequence[Vector], faces: Sequence[Vector] = (), colors: str = "") -> str:
    more = f"element face {len(faces)}\nproperty list uchar int vertex_indices\n" if faces else ""
    return (ply_header(len(vertices), colors, more=more) + rows("", vertices)
            + rows("", [[len(face), *face] for face in faces]))


def data_uri(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def patch(x: float, y: float, z: float = 0, half: float = 1) -> list[Vector]:
    return [(x + half * u, y + half * v, z) for u, v, _ in SQUARE]


class Gltf:
    """A glTF 2 file. Its materials have no names."""

    POINTS, LINES, FAN = 0, 1, 6

    def __init__(self) -> None:
        self.json: Json = {"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": []}],
                           "extensionsUsed": ["KHR_materials_unlit"]}

    def append(self, kind: str, item: Json) -> int:
        self.json.setdefault(kind, []).append(item)
        return len(self.json[kind]) - 1

    def accessor(self, items: Sequence[Vector]) -> int:
        data = b"".join(struct.pack(f"<{len(item)}f", *item) for item in items)
        buffer = self.append("buffers", {"byteLength": len(data),
                                         "uri": data_uri("application/octet-stream", data)})
        view = self.append("bufferViews", {"buffer": buffer, "byteLength": len(data)})
        return self.append("accessors", {"bufferView": view, "componentType": 5126,
                                         "count": len(items), "type": f"VEC{len(items[0])}"})

    def material(self, color: Color = (255, 255, 255), alpha: float = 1, lit: bool = False,
                 mode: str = "OPAQUE", image: bytes | str = "", wrap: int = 10497) -> int:
        """An image is embedded if it is bytes, and else a URI."""
        surface: Json = {"baseColorFactor": [*(level / 255 for level in color), alpha]}
        if image:
            uri = data_uri("image/png", image) if isinstance(image, bytes) else image
            surface["baseColorTexture"] = {"index": self.append("textures", {
                "source": self.append("images", {"uri": uri}),
                "sampler": self.append("samplers", {"wrapS": wrap, "wrapT": wrap})})}
        return self.append("materials", {
            "pbrMetallicRoughness": surface, "alphaMode": mode,
            "extensions": {} if lit else {"KHR_materials_unlit": {}}})

    def add(self, vertices: Sequence[Vector], material: int | None, mode: int = FAN,
            repeats: int = 0, normal: Vector = (), scale: Vector = (1, 1, 1)) -> "Gltf":
        """With repeats, a square's texture coordinates run from 0 at its top left to that."""
        attributes = {"POSITION": self.accessor(vertices)}
        if repeats:
            attributes["TEXCOORD_0"] = self.accessor(
                [(repeats * (1 + x) / 2, repeats * (1 - y) / 2) for x, y, _ in SQUARE])
        if normal:
            attributes["NORMAL"] = self.accessor([normal] * len(vertices))
        primitive: Json = {"attributes": attributes, "mode": mode}
        if material is not None:
            primitive["material"] = material
        mesh = self.append("meshes", {"primitives": [primitive]})
        self.json["scenes"][0]["nodes"].append(self.append("nodes", {"mesh": mesh, "scale": scale}))
        return self

    def __str__(self) -> str:
        return json.dumps(self.json)
