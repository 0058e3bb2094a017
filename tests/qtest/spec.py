# SPDX-License-Identifier: MIT
"""The device's interface, as Documentation/device.rst and packets.rst state it.

The numbers are repeated here on purpose: a change to uapi/ that would break an
existing driver then fails these tests.
"""

import struct
from enum import IntEnum
from typing import NamedTuple

PAGE = 0x1000
ENTRY_SIZE = 128
SAVE_SIZE = 512


class Reg(IntEnum):
    ID = 0x00
    VERSION = 0x04
    FEATURES = 0x08
    HOST_INFO = 0x0c
    CONTROL = 0x10
    STATUS = 0x14
    IRQ_STATUS = 0x18
    IRQ_ENABLE = 0x1c
    RING_BASE_LO = 0x20
    RING_BASE_HI = 0x24
    RING_ENTRIES = 0x28
    RING_HEAD = 0x2c
    RING_TAIL = 0x30
    SEQNO_LO = 0x38
    SEQNO_HI = 0x3c
    HALT_KIND = 0x40
    HALT_ADDRESS_LO = 0x48
    HALT_ADDRESS_HI = 0x4c
    YIELD = 0x50
    PROGRESS = 0x54


ENABLE, RESET = 1, 2
BUSY, HALTED = 1, 2
IRQ_DONE, IRQ_FAULT, IRQ_HALT, IRQ_ALL = 1, 2, 4, 7
NO_IRQ, STALL, RESUME = 1, 2, 4
FEATURE_YIELD = 2
YIELDED = 1 << 31
VALID, WRITABLE = 1, 2


class Fault(IntEnum):
    NONE = 0
    UNMAPPED = 1
    READ_ONLY = 2
    BUS = 3
    PAGE_TABLE = 4
    OPCODE = 5
    LENGTH = 6
    ARGUMENT = 7
    STATE = 8
    SEQUENCE = 9
    RING = 10
    RESOURCE = 11


class Op(IntEnum):
    NOP = 0x01
    CONTEXT = 0x02
    CALL = 0x03
    WRITE = 0x04
    COPY = 0x05
    CONVERT = 0x06
    INDEX_RANGE = 0x07
    SET_STATE = 0x10
    STORE_STATE = 0x11
    BEGIN = 0x20
    END = 0x21
    VALUE = 0x22
    DRAW = 0x25
    CLEAR = 0x30
    ACCUM = 0x31
    BITMAP = 0x32
    DRAW_PIXELS = 0x33
    READ_PIXELS = 0x34
    COPY_PIXELS = 0x35
    TEX_IMAGE = 0x36
    COPY_TEX_IMAGE = 0x37
    READ_SURFACE = 0x38


class Result(NamedTuple):
    kind: int
    header: int
    address: int
    packet: int
    busy_ns: int
    vertices: int
    simd_vertices: int
    fetch_bytes: int
    primitives: int


REQUEST = struct.Struct("<4Q2I3Q")
RESULT = struct.Struct("<2I7Q")

# Offsets in the context record.
STATE_SIZE = 0x4000
STATE_ARRAY_ENABLES = 0
STATE_POSITION_ARRAY = 64
STATE_COLOR = 1120
STATE_RASTER_POS = 1344
STATE_MODELVIEW = 1600
STATE_PROJECTION = 1664
STATE_VIEWPORT = 1864
STATE_FEEDBACK = 6720
STATE_RASTER = 6848
STATE_FRAGMENT = 7104
STATE_DRAW_TARGET = 7360
STATE_READ_TARGET = 7488
STATE_PIXEL = 10688

FLOAT2 = 6 | 1 << 3
POINTS, LINE_LOOP, TRIANGLES, TRIANGLE_STRIP = 0, 2, 4, 5
DRAW_BEGIN_END = 0x30


def packet(op: int, payload: bytes = b"", arg: int = 0) -> bytes:
    return struct.pack("<I", op | len(payload) // 4 << 8 | arg << 20) + payload


def context(address: int) -> bytes:
    return packet(Op.CONTEXT, struct.pack("<Q", address))


def call(address: int, size: int) -> bytes:
    return packet(Op.CALL, struct.pack("<QII", address, size, 0))


def write(address: int, data: bytes) -> bytes:
    return packet(Op.WRITE, struct.pack("<Q", address) + data)


def copy(target: int, source: int, size: int) -> bytes:
    return packet(Op.COPY, struct.pack("<3Q", target, source, size))


def draw(first: int, count: int, arg: int = 0) -> bytes:
    return packet(Op.DRAW, struct.pack("<2I", first, count), arg)
