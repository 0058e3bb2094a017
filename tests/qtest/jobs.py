# SPDX-License-Identifier: MIT
"""Jobs that last long enough for a test to interfere with them."""

import struct

import spec
from device import Device
from qemu import expect, wait_for
from spec import Fault, Op

CALLS = 1024
CALL_SIZE = 20


class EndlessJob:
    """Repeats some packets until the test rewrites its streams, for hours if need be."""

    def __init__(self, device: Device, packets: bytes = b"", first: bytes = b"",
                 ballast: int = 1 << 19, **request: int) -> None:
        self.device = device
        self.pulse = device.buffer()
        self.done = device.buffer()
        halves = device.buffer(bytes(2 * ballast))
        leaf = (spec.copy(halves.address, halves.address + ballast, ballast) * 256 +
                packets + spec.write(self.pulse.address, b"beat"))
        self.inner = device.buffer(spec.call(device.buffer(leaf).address, len(leaf)) * CALLS)
        stream = (first + spec.call(self.inner.address, CALLS * CALL_SIZE) * CALLS +
                  spec.write(self.done.address, b"done"))
        self.number = device.submit(stream, **request)
        self.expect_running()

    def expect_running(self) -> None:
        self.pulse.put(bytes(4))
        wait_for(lambda: self.pulse.get() == b"beat")

    def finish(self) -> None:
        expect(self.done.get(), bytes(4))
        for index in range(CALLS):
            self.inner.put(bytes([Op.NOP]), index * CALL_SIZE)
        expect(self.device.wait(self.number).kind, Fault.NONE)
        expect(self.done.get(), b"done")


def identity(x: float = 0) -> bytes:
    """The matrix that moves along x."""
    return struct.pack("<16f", 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1)


class LongLoop:
    """One line loop of millions of vertices, in feedback mode and in a called stream.

    It starts at (0, 0) and ends at (0, 0.5). Every other vertex is at (2, 0),
    outside the view. So the result depends on the first vertex, which a paused
    job must keep, and the count of lines on where the job continues.
    """

    ELEMENTS = 4_000_000
    # In a viewport of 64 by 64, and clipped at its right edge.
    LINES = [(32, 32, 64, 32), (64, 40, 32, 48), (32, 48, 32, 32)]

    def __init__(self, device: Device) -> None:
        self.device = device
        self.feedback = device.buffer(bytes(256))
        last = device.buffer(struct.pack("<2f", -2, 0.5))
        record = device.buffer(bytes(spec.STATE_SIZE))
        record.put(struct.pack("<I", 1), spec.STATE_ARRAY_ENABLES)
        record.put(struct.pack("<5Q3I", last.address, last.address + 4, 0, 0, 4,
                               8, self.ELEMENTS - 1, spec.FLOAT2), spec.STATE_POSITION_ARRAY)
        record.put(identity(2), spec.STATE_MODELVIEW)
        record.put(identity(), spec.STATE_PROJECTION)
        record.put(struct.pack("<4i2f", 0, 0, 64, 64, 0, 1), spec.STATE_VIEWPORT)
        record.put(struct.pack("<2IQI", 1, 0, self.feedback.address, 64), spec.STATE_FEEDBACK)
        called = spec.draw(0, self.ELEMENTS) + spec.packet(Op.END)
        self.stream = (spec.context(record.address) + spec.packet(Op.BEGIN, arg=spec.LINE_LOOP) +
                       spec.packet(Op.VALUE, struct.pack("<2f", -2, 0), spec.FLOAT2) +
                       spec.call(device.buffer(called).address, len(called)))

    @classmethod
    def check(cls, result: spec.Result, feedback: bytes) -> None:
        expect((result.kind, result.primitives), (Fault.NONE, cls.ELEMENTS + 1))
        values = struct.unpack("<16f", feedback[:64])
        expect([values[start:start + 4] for start in (1, 6, 11)], cls.LINES)
        expect(values[15], 0)
