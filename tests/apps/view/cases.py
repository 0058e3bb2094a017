#!/usr/bin/python3 -B
# SPDX-License-Identifier: MIT
"""Usage: tests/apps/view/cases.py DIRECTORY

What vgx-view makes of each kind of model. Unlit colours are exact, and lit ones keep their hue.
"""

import math
import struct
import sys
from pathlib import Path

from harness import SIDE, Case, Picture, Steps, Viewer, run
from models import (BLUE, CUBE, CUBE_FACES, GREEN, RED, SQUARE, YELLOW, Color, Gltf, Vector,
                    half_clear, obj, patch, ply, ply_header, quarters, square_obj)

CLAY = (237, 184, 133)
STYLES = "immediate core static parallel datapipe arrays compiled list".split()
QUARTERS = {(-1, 1): RED, (1, 1): GREEN, (-1, -1): BLUE, (1, -1): YELLOW}
CORNERS = [(x, y, 0, *color) for (x, y), color in QUARTERS.items()]
CLAMP, MIRROR = 33071, 33648

cases: list[Case] = []
case = cases.append


def same(actual: Color, expected: Color, levels: int = 2) -> None:
    assert all(abs(a - e) <= levels for a, e in zip(actual, expected)), (actual, expected)


def hue(actual: Color, expected: Color) -> None:
    assert all(a > 150 if e else a < 40 for a, e in zip(actual, expected)), (actual, expected)


def is_backdrop(color: Color) -> bool:
    return color[0] <= color[1] <= color[2] < 115


def shows_quarters(picture: Picture, lit: bool = False) -> None:
    for (x, y), color in QUARTERS.items():
        if lit:
            hue(picture.at(x / 2, y / 2), color)
        else:
            same(picture.at(x / 2, y / 2), color)


def textured(image: bytes | str, wrap: int = 10497, repeats: int = 1) -> Gltf:
    model = Gltf()
    return model.add(SQUARE, model.material(image=image, wrap=wrap), repeats=repeats)


@case
def point_clouds(viewer: Viewer) -> Steps:
    missed = (math.nan, math.nan, math.nan, 9, 9, 9)
    scan = (ply_header(5, "diffuse_red diffuse_green diffuse_blue", "binary_little_endian").encode()
            + b"".join(struct.pack("<3f3B", *point) for point in [missed, *CORNERS]))
    colored = [viewer.draw("cloud.ply", ply(CORNERS, colors="red green blue")),
               viewer.draw("scan.ply", scan)]
    plain = viewer.draw("cloud.obj", obj(SQUARE))
    yield
    for drawing in [*colored, plain]:
        picture = drawing.picture()
        assert "triangles=0 lines=0 points=4" in picture.output, picture.output
        assert is_backdrop(picture.at(0, 0))
        for corner, color in QUARTERS.items():
            same(picture.at(*corner), color if drawing in colored else CLAY)


@case
def line_sets(viewer: Viewer) -> Steps:
    drawing = viewer.draw("lines.obj", obj(SQUARE, [(1, 2, 3, 0)], "l"))
    yield
    picture = drawing.picture()
    assert "triangles=0 lines=3 points=0" in picture.output, picture.output
    for middle in (1, 0), (0, 1), (-1, 0):
        same(picture.near(*middle), CLAY)
    assert is_backdrop(picture.near(0, -1)) and is_backdrop(picture.near(0, 0))


@case
def textures_in_files_of_each_format(viewer: Viewer) -> Steps:
    drawings = []
    # What the material says, where the image is, and how it is made.
    for name, place, encoder in [("a.png", "a.png", "pnmtopng"),
                                 (".\\MAPS\\B.JPG", "maps/b.jpg", "pnmtojpeg"),
                                 ("C:\\art\\maps\\c.tga", "maps/c.tga", "pamtotga -rgb"),
                                 ("/nowhere/d.bmp", "textures/d.bmp", "ppmtobmp")]:
        suffix = place[-3:]
        viewer.write(f"files/{place}", quarters(48, 80, encoder))
        viewer.write(f"files/{suffix}.mtl", f"newmtl paint\nKd 0 0 0\nmap_Kd {name}\n")
        drawings.append(viewer.draw(f"files/{suffix}.obj", square_obj(f"{suffix}.mtl")))
    viewer.write("files/two words.png", quarters(16, 16))
    uri = viewer.draw("files/uri.gltf", textured("two%20words.png"))
    yield
    for drawing in drawings:
        shows_quarters(drawing.picture(), lit=True)
    shows_quarters(uri.picture())


@case
def embedded_textures_of_any_size(viewer: Viewer) -> Steps:
    drawings = [viewer.draw(f"size-{width}.gltf", textured(quarters(width, height)))
                for width, height in [(6, 10), (300, 22)]]
    too_wide = viewer.draw("wide.gltf", textured(quarters(9000, 4)))
    yield
    for drawing in drawings:
        shows_quarters(drawing.picture())
    # At this size its mipmap has one row.
    same(too_wide.picture().at(-0.5, 0), (128, 0, 128))
    same(too_wide.picture().at(0.5, 0), (128, 255, 0))


@case
def a_small_texture_shows_its_mean(viewer: Viewer) -> Steps:
    drawing = viewer.draw("mean.gltf", textured(quarters(16, 16), repeats=301))
    yield
    for x in -0.5, 0, 0.3:
        same(drawing.picture().at(x, x), (128, 128, 64))


@case
def textures_repeat_clamp_and_mirror(viewer: Viewer) -> Steps:
    top_rows = {10497: [RED, GREEN, RED, GREEN], CLAMP: [RED, GREEN, GREEN, GREEN],
                MIRROR: [RED, GREEN, GREEN, RED]}
    bottom_right = {10497: YELLOW, CLAMP: YELLOW, MIRROR: RED}
    drawings = {wrap: viewer.draw(f"wrap-{wrap}.gltf", textured(quarters(64, 64), wrap, 2))
                for wrap in top_rows}
    yield
    for wrap, drawing in drawings.items():
        picture = drawing.picture()
        for x, color in zip((-0.75, -0.25, 0.25, 0.75), top_rows[wrap]):
            same(picture.at(x, 0.75), color)
        same(picture.at(0.75, -0.75), bottom_right[wrap])


@case
def a_texture_transform(viewer: Viewer) -> Steps:
    # By KHR_texture_transform, (u, v) becomes (0.25 + v / 2, 1 - u): the image is turned right.
    model = textured(quarters(64, 64))
    model.json["extensionsUsed"].append("KHR_texture_transform")
    model.json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]["extensions"] = {
        "KHR_texture_transform": {"offset": [0.25, 1], "rotation": math.pi / 2, "scale": [1, 0.5]}}
    drawing = viewer.draw("turned.gltf", model)
    yield
    for (x, y), color in QUARTERS.items():
        for reach in 0.2, 0.8:
            same(drawing.picture().at(reach * y, -reach * x), color)


@case
def a_bad_texture_is_named_and_the_colour_stays(viewer: Viewer) -> Steps:
    viewer.write("short.png", quarters(64, 64)[:60])
    drawings = {}
    for name in "absent", "short":
        viewer.write(f"{name}.mtl", f"newmtl paint\nKd 0 1 0\nmap_Kd {name}.png\n")
        drawings[name] = viewer.draw(f"{name}.obj", square_obj(f"{name}.mtl"))
    yield
    for name, drawing in drawings.items():
        hue(drawing.picture(warning=f'cannot read the texture "{name}.png"').at(0, 0), GREEN)


@case
def materials_with_no_name(viewer: Viewer) -> Steps:
    model = Gltf()
    model.add(patch(-0.5, 0.5, half=0.5), model.material(RED, lit=True))
    model.add(patch(0.5, 0.5, half=0.5), model.material())
    model.add([(-1, -1, 0), (1, -1, 0)], None, Gltf.LINES)
    drawing = viewer.draw("unnamed.gltf", model)
    yield
    picture = drawing.picture()
    hue(picture.at(-0.5, 0.5), RED)
    same(picture.at(0.5, 0.5), (255, 255, 255))
    same(picture.near(0, -1), CLAY)


@case
def a_black_model_is_grey(viewer: Viewer) -> Steps:
    model = Gltf()
    drawing = viewer.draw("black.gltf", model.add(SQUARE, model.material((0, 0, 0))))
    yield
    same(drawing.picture().at(0, 0), (150, 150, 150))


@case
def faces_that_touch_keep_their_colours(viewer: Viewer) -> Steps:
    vertices = [(*corner, *color) for (x, y), color in QUARTERS.items()
                for corner in patch(x / 2, y / 2, half=0.5)]
    faces = [range(first, first + 4) for first in range(0, 16, 4)]
    drawing = viewer.draw("tiles.ply", ply(vertices, faces, "red green blue"))
    yield
    shows_quarters(drawing.picture(), lit=True)


@case
def opacity(viewer: Viewer) -> Steps:
    model = Gltf()
    model.add(patch(-0.5, 0.5, 0.02, 0.5), model.material(RED, 0.25, mode="BLEND"))
    model.add(patch(0.5, 0.5, 0.02, 0.5), model.material(RED, 0.25))
    model.add(patch(0, -0.5, 0.02, 0.5), model.material(image=half_clear(), mode="MASK"), repeats=1)
    model.add(SQUARE, model.material(BLUE))
    gltf = viewer.draw("opacity.gltf", model)
    viewer.write("leaf.png", half_clear())
    viewer.write("leaf.mtl", "newmtl paint\nmap_Kd leaf.png\n")
    leaf = viewer.draw("leaf.obj", square_obj("leaf.mtl"))
    yield
    picture = gltf.picture()
    same(picture.at(-0.5, 0.5), (64, 0, 191))
    same(picture.at(0.5, 0.5), RED)
    same(picture.at(-0.25, -0.5), GREEN)
    same(picture.at(0.25, -0.5), BLUE)
    hue(leaf.picture().at(-0.5, 0), GREEN)
    assert is_backdrop(leaf.picture().at(0.5, 0))


@case
def a_box_without_normals_has_flat_sides(viewer: Viewer) -> Steps:
    zero_normals = "solid box\n" + "".join(
        "facet normal 0 0 0\nouter loop\n"
        + "".join("vertex %d %d %d\n" % CUBE[face[i]] for i in corners) + "endloop\nendfacet\n"
        for face in CUBE_FACES for corners in [(0, 1, 2), (0, 2, 3)]) + "endsolid box\n"
    empty = "solid empty\nendsolid empty\n"
    boxes = [viewer.draw(name, content, radius=math.sqrt(3)) for name, content in [
        ("box.obj", obj(CUBE, CUBE_FACES)), ("box.ply", ply(CUBE, CUBE_FACES)),
        ("box.stl", zero_normals + empty)]]
    square = viewer.draw("square.obj", obj(SQUARE, [range(4)]).replace(
        "f 1 2 3 4", "vn 0 0 1\nf 1//1 2//1 3//1 4//1"))
    yield
    for box in boxes:
        for x, y in [*QUARTERS, (0, 0)]:
            same(box.picture().at(0.9 * x, 0.9 * y, 1), square.picture().at(0, 0))


@case
def a_curve_without_normals_is_smooth(viewer: Viewer) -> Steps:
    # A roof whose two sides lean by 10 degrees: along the ridge, the normal is that of the square.
    drop = math.tan(math.radians(10))
    vertices = [(x, y, -drop * abs(x)) for x in (-1, 0, 1) for y in (-1, 1)]
    roof = viewer.draw("roof.ply", ply(vertices, [(0, 2, 3, 1), (2, 4, 5, 3)]))
    yield
    picture = roof.picture()
    same(picture.at(-0.05, 0), picture.at(0.05, 0), 3)
    assert picture.at(-0.9, 0)[0] > picture.at(0.9, 0)[0] + 8


@case
def a_mirrored_node_is_lit(viewer: Viewer) -> Steps:
    model = Gltf()
    for x in -1, 1:
        model.add(patch(0.5, 0, half=0.5), model.material(RED, lit=True), normal=(0, 0, 1),
                  scale=(x, 1, 1))
    drawing = viewer.draw("mirrored.gltf", model, radius=math.hypot(1, 0.5))
    yield
    hue(drawing.picture().at(0.5, 0), RED)
    same(drawing.picture().at(-0.5, 0), drawing.picture().at(0.5, 0))


@case
def tall_and_wide_models_are_whole(viewer: Viewer) -> Steps:
    # A disc's rim reaches as far as any model can, wherever it is tilted to.
    rim: list[Vector] = [(0, math.cos(k * math.pi / 90), math.sin(k * math.pi / 90))
                         for k in range(180)]
    model = Gltf()
    model.add(rim, model.material(RED), Gltf.POINTS)
    model.add([(y, x, z) for x, y, z in rim], model.material(RED), Gltf.POINTS)
    drawings = [viewer.draw("tall.gltf", model, f"--size={size}")
                for size in (f"{4 * SIDE}x{2 * SIDE}", f"{2 * SIDE}x{4 * SIDE}")]
    yield
    for drawing in drawings:
        picture = drawing.picture()
        drawn = [(column, row) for column in range(picture.width) for row in range(picture.height)
                 if picture.pixel(column, row) == RED]
        for places, size in zip(zip(*drawn), (picture.width, picture.height), strict=True):
            assert 0 < min(places) and max(places) < size - 1, (min(places), max(places))
            assert max(places) - min(places) > 0.9 * 2 * SIDE


@case
def any_axis_can_be_up(viewer: Viewer) -> Steps:
    # For each: where the model's up and right are. Its front follows, since nothing is mirrored.
    axes = {"z": ((0, 0, 1), (1, 0, 0)), "-z": ((0, 0, -1), (1, 0, 0)),
            "x": ((1, 0, 0), (0, -1, 0)), "-x": ((-1, 0, 0), (0, 1, 0)),
            "-y": ((0, -1, 0), (1, 0, 0))}
    drawings = []
    for name, (up, right) in axes.items():
        front = [right[i - 2] * up[i - 1] - right[i - 1] * up[i - 2] for i in range(3)]
        points = [*CORNERS, (0, 0, 1, *GREEN), (0, 0, -1, *RED)]
        turned = [(*(x * r + y * u + z * f for r, u, f in zip(right, up, front)), *color)
                  for x, y, z, *color in points]
        drawings.append(viewer.draw(f"up{name}.ply", ply(turned, colors="red green blue"),
                                    "--up", name))
    yield
    for drawing in drawings:
        picture = drawing.picture()
        for corner, color in QUARTERS.items():
            same(picture.at(*corner), color)
        same(picture.at(0, 0, 1), GREEN)


@case
def each_style_draws_each_kind_of_part(viewer: Viewer) -> Steps:
    model = Gltf()
    model.add(patch(-0.5, 0.5, half=0.5), model.material(image=quarters(16, 16)), repeats=1)
    model.add(patch(0.5, 0.5, half=0.5), model.material(GREEN, image=quarters(32, 32)), repeats=1)
    model.add(patch(-0.5, -0.5, half=0.5), model.material(BLUE))
    model.add([(1, -1, 0), (1, -0.2, 0)], model.material(RED), Gltf.LINES)
    model.add([(0.5, -0.5, 0), (0.5, -0.9, 0)], model.material(YELLOW), Gltf.POINTS)
    parts = viewer.draw("parts.gltf", model, "--style=all")
    single = viewer.draw("single.gltf", textured(quarters(16, 16)), "--style=all")
    yield
    for style in STYLES:
        shows_quarters(single.picture(style))
        picture = parts.picture(style)
        for (x, y), color in QUARTERS.items():
            same(picture.at(x / 4 - 0.5, y / 4 + 0.5), color)
            same(picture.at(x / 4 + 0.5, y / 4 + 0.5), (0, color[1], 0))
        same(picture.at(-0.5, -0.5), BLUE)
        same(picture.near(1, -0.6), RED)
        same(picture.at(0.5, -0.5), YELLOW)


@case
def assimp_speaks_only_when_asked(viewer: Viewer) -> Steps:
    model = "usemtl unknown\n" + obj(SQUARE, [range(4)])
    verbose = viewer.draw("noisy.obj", model)
    quiet = viewer.draw("noisy.obj", model, verbose=False)
    yield
    assert ": Assimp: " in verbose.picture().errors
    assert Path(f"{quiet.stem}.err").read_text() == ""
    assert Path(f"{quiet.stem}.png").read_bytes() == Path(f"{verbose.stem}.png").read_bytes()


@case
def what_is_lost_is_told(viewer: Viewer) -> Steps:
    points = b"".join(struct.pack("<3f", *point) for point in SQUARE)
    edges = "element edge 1\nproperty int vertex1\nproperty int vertex2\n"
    drawings = {
        "lacks at least 5 bytes": viewer.draw(
            "cut.ply", ply_header(5, encoding="binary_little_endian").encode() + points + bytes(7)),
        "does not read PLY edges": viewer.draw(
            "edges.ply", ply_header(2, more=edges) + "0 0 0\n1 1 0\n0 1\n"),
        "material file is missing": viewer.draw("bare.obj", square_obj("gone.mtl")),
    }
    yield
    for warning, drawing in drawings.items():
        drawing.picture(warning=warning)


if __name__ == "__main__":
    sys.exit(not run(cases, Path(sys.argv[1])))
