# SPDX-License-Identifier: MIT
"""A context with every buffer, and packets of each kind that writes to memory."""

import random
import struct

import spec
from device import Buffer, Device
from jobs import identity
from spec import Op

UBYTE, UINT, FLOAT, BITMAP = 1, 5, 6, 8
COLOR_INDEX, STENCIL, DEPTH, RGBA = 0, 1, 2, 8
ALWAYS, INVERT, SRC_ALPHA, ONE_MINUS_SRC_ALPHA, FILL = 7, 5, 4, 5, 2
STENCIL_TEST, DEPTH_TEST, BLEND, DEPTH_WRITE = 0x08, 0x10, 0x20, 0x80
LOAD, RETURN, BASE_RGBA = 1, 2, 2
TRIANGLES = 200


class Scene:
    """Fragments blend and flip the stencil, so one that is lost or drawn twice shows."""

    def __init__(self, device: Device, side: int) -> None:
        self.device, self.side = device, side
        generator = random.Random(1)
        self.noise = generator.randbytes(side * side * 4)
        self.surfaces = [device.buffer(self.noise) for _ in range(5)]
        self.color, self.depth, *self.accum, self.output = self.surfaces
        self.image = device.buffer(self.noise[::-1])

        large = [generator.uniform(-1, 1) for _ in range(6 * TRIANGLES)]
        tiny = [large[index // 6 * 6 + index % 2] + generator.uniform(0, 4 / side)
                for index in range(6 * TRIANGLES)]
        self.vertices = device.buffer(struct.pack(f"<{12 * TRIANGLES}f", *large, *tiny))
        self.record = device.buffer(bytes(spec.STATE_SIZE))
        self.restart()

    def restart(self) -> None:
        record, side, vertices = self.record, self.side, self.vertices.address
        for surface in self.surfaces:
            surface.put(self.noise)
        record.put(bytes(spec.STATE_SIZE))
        record.put(struct.pack("<I", 1), spec.STATE_ARRAY_ENABLES)
        record.put(struct.pack("<5Q3I", vertices, vertices + 4, 0, 0, 48 * TRIANGLES - 4,
                               8, 0, spec.FLOAT2), spec.STATE_POSITION_ARRAY)
        record.put(struct.pack("<4f", 0.9, 0.5, 0.1, 0.02), spec.STATE_COLOR)
        record.put(struct.pack("<10fI", 3, 5, 0.25, 1, 0, 1, 0, 0.5, 0, 0, 1),
                   spec.STATE_RASTER_POS)
        record.put(identity(), spec.STATE_MODELVIEW)
        record.put(identity(), spec.STATE_PROJECTION)
        record.put(struct.pack("<4i2f", 0, 0, side, side, 0, 1), spec.STATE_VIEWPORT)
        record.put(struct.pack("<3I4f", 0, FILL, FILL, 0, 0, 5, 3), spec.STATE_RASTER)
        record.put(struct.pack("<I56x12I", STENCIL_TEST | DEPTH_TEST | BLEND | DEPTH_WRITE,
                               ALWAYS, 0, 0xff, 0xff, 0, 0, INVERT, ALWAYS,
                               SRC_ALPHA, ONE_MINUS_SRC_ALPHA, 0, 0xf), spec.STATE_FRAGMENT)
        for target in (spec.STATE_DRAW_TARGET, spec.STATE_READ_TARGET):
            record.put(struct.pack("<4IQ24x3Q", side, side, 7, 0, self.color.address,
                                   self.depth.address, *(half.address for half in self.accum)),
                       target)
        record.put(struct.pack("<12x12f", *[1] * 5, *[0] * 5, 1, 1), spec.STATE_PIXEL)

    def picture(self) -> list[bytes]:
        return [surface.get(len(self.noise)) for surface in self.surfaces]

    def pixels(self, buffer: Buffer, layout: int = RGBA, kind: int = UBYTE) -> bytes:
        return struct.pack("<Qq2I2B6x", buffer.address, 4 * self.side, self.side - 7,
                           self.side - 9, layout, kind)

    def packets(self) -> dict[str, bytes]:
        side, size, output = self.side, len(self.noise), self.output.address
        texture = struct.pack("<Q6I", output, side, side, 2, 1, BASE_RGBA, 0)
        rectangle = struct.pack("<2i2I", 1, 2, side - 7, side - 9)
        clear = struct.pack("<9fI", *[0.25] * 9, 7)

        def draw(primitive: int, first: int) -> bytes:
            return spec.draw(first, 3 * TRIANGLES, primitive | spec.DRAW_BEGIN_END)

        return {
            "clear colour": spec.packet(Op.CLEAR, clear, 1),
            "clear depth and stencil": spec.packet(Op.CLEAR, clear, 6),
            "clear accum": spec.packet(Op.CLEAR, clear, 8),
            "write": spec.write(output + spec.PAGE - 4, b"two page"),
            "copy": spec.copy(output + 1, self.image.address, size - 1),
            "store state": spec.packet(Op.STORE_STATE, struct.pack("<Q2I", output, 8192, 0)),
            "convert": spec.packet(Op.CONVERT, struct.pack("<2QI2H", output, self.image.address,
                                                           256, UBYTE, 0)),
            "index range": spec.packet(Op.INDEX_RANGE, struct.pack(
                "<2Q2I", output, self.image.address, size, UBYTE)),
            "texture": spec.packet(Op.TEX_IMAGE, texture + self.pixels(self.image)),
            "draw colours": spec.packet(Op.DRAW_PIXELS, self.pixels(self.image)),
            "draw depths": spec.packet(Op.DRAW_PIXELS, self.pixels(self.image, DEPTH, UINT)),
            "draw stencil": spec.packet(Op.DRAW_PIXELS, self.pixels(self.image, STENCIL)),
            "bitmap": spec.packet(Op.BITMAP,
                                  self.pixels(self.image, COLOR_INDEX, BITMAP) + bytes(16)),
            "triangles": draw(spec.TRIANGLES, 0),
            "tiny triangles": draw(spec.TRIANGLES, 3 * TRIANGLES),
            "lines": draw(spec.LINE_LOOP, 0),
            "points": draw(spec.POINTS, 0),
            "copy pixels": spec.packet(Op.COPY_PIXELS, rectangle, RGBA),
            "accum load": spec.packet(Op.ACCUM, struct.pack("<f", 0.75), LOAD),
            "accum return": spec.packet(Op.ACCUM, struct.pack("<f", 1.25), RETURN),
            "copy texture": spec.packet(Op.COPY_TEX_IMAGE, texture + rectangle),
            "read surface": spec.packet(Op.READ_SURFACE, struct.pack(
                "<Q6I", self.color.address, side, side, 0, 0, BASE_RGBA, 0) +
                self.pixels(self.output)),
            "read pixels": spec.packet(Op.READ_PIXELS, self.pixels(self.output) + bytes(8)),
        }

    def stream(self, *kinds: str) -> bytes:
        """Those packets, or all of them."""
        packets = self.packets()
        return spec.context(self.record.address) + b"".join(
            packets[kind] for kind in kinds or packets)
