# SPDX-License-Identifier: GPL-2.0-or-later
"""Fuzz inputs: the committed text form of a corpus, and seeds from real streams.

Usage: inputs.py pack|unpack ARCHIVE DIRECTORY
       inputs.py seed DIRECTORY DUMP...
"""
import base64
import hashlib
import math
import struct
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path

HEADING = "# One input a line, deflated and in base64. Made by tests/fuzz/fuzz TARGET keep.\n"

# struct vgx_dump_record, and the opcodes that would lead away from the target's own memory.
RECORD = struct.Struct("<6I2Q")
KIND_JOB = 0
OP_CONTEXT, OP_CALL = 0x02, 0x03
OP_SET_STATE, OP_MATRIX, OP_BEGIN, OP_END = 0x10, 0x13, 0x20, 0x21
SEED_BYTES = 2048


def write_input(directory: Path, data: bytes) -> None:
    directory.mkdir(parents=True, exist_ok=True)
    (directory / hashlib.sha1(data).hexdigest()).write_bytes(data)


def pack(archive: Path, directory: Path) -> None:
    lines = [base64.b64encode(zlib.compress(path.read_bytes(), 9)).decode() + "\n"
             for path in sorted(directory.iterdir())]
    archive.write_text(HEADING + "".join(lines))


def unpack(archive: Path, directory: Path) -> None:
    directory.mkdir(parents=True, exist_ok=True)
    for line in archive.read_text().splitlines():
        if not line.startswith("#"):
            write_input(directory, zlib.decompress(base64.b64decode(line)))


def packets(stream: bytes) -> Iterator[bytes]:
    at = 0
    while at < len(stream):
        end = at + 4 + 4 * (struct.unpack_from("<I", stream, at)[0] >> 8 & 0xfff)
        yield stream[at:end]
        at = end


def contexts(dump: bytes) -> Iterator[bytes]:
    """Each context's jobs, joined."""
    streams: dict[tuple[int, int], list[bytes]] = {}
    at = 0
    while at + RECORD.size <= len(dump):
        _, record_size, stream_size, pid, context, kind, point, _ = RECORD.unpack_from(dump, at)
        at += record_size + stream_size
        if kind != KIND_JOB:
            continue
        if point == 1 and (pid, context) in streams:
            yield b"".join(streams.pop((pid, context)))
        streams.setdefault((pid, context), []).append(dump[at - stream_size:at])
    for jobs in streams.values():
        yield b"".join(jobs)


def restore(record: bytearray) -> bytes:
    """Packets that turn an empty record into this one."""
    words = struct.unpack(f"<{len(record) // 4}I", record)
    out = bytearray()
    start = None
    for at, word in enumerate((*words, 0)):
        if word and start is None:
            start = at
        elif start is not None and not any(words[at:at + 2]):
            out += struct.pack("<I", OP_SET_STATE | (at - start) << 8 | start << 20)
            out += record[4 * start:4 * at]
            start = None
    return bytes(out)


def pieces(stream: bytes) -> Iterator[bytes]:
    """Short runs of a stream, each after the state that was set before it."""
    record = bytearray(0x4000)
    piece = bytearray()
    size = 0
    in_primitive = False
    for packet in packets(stream):
        word = struct.unpack_from("<I", packet)[0] >> 20
        if packet[0] == OP_SET_STATE:
            record[4 * word:4 * word + len(packet) - 4] = packet[4:]
        elif packet[0] == OP_MATRIX and packet[4] == 0:
            record[4 * word:4 * word + 64] = struct.pack("<16f", *(i % 5 == 0 for i in range(16)))
        elif packet[0] in (OP_BEGIN, OP_END):
            in_primitive = packet[0] == OP_BEGIN
        if packet[0] in (OP_CONTEXT, OP_CALL) or (size > 2 * SEED_BYTES and packet[0] != OP_END):
            continue
        piece += packet
        size += len(packet)
        if size > SEED_BYTES and not in_primitive:
            yield bytes(piece)
            piece, size = bytearray(restore(record)), 0
    yield bytes(piece)


def seed(directory: Path, dumps: list[str]) -> None:
    # A dump holds no pool's contents, so memory is filled with plausible coordinates.
    data = [math.sin(i * i) for i in range(31)]
    count = 0
    for dump in dumps:
        for stream in contexts(Path(dump).read_bytes()):
            for piece in pieces(stream):
                header = struct.pack(f"<BBH{len(data)}f", count % 4, 0, len(data), *data)
                write_input(directory, header + piece)
                count += 1
    print(f"{count} seeds")


def main(arguments: list[str]) -> None:
    match arguments:
        case ["pack", archive, directory]:
            pack(Path(archive), Path(directory))
        case ["unpack", archive, directory]:
            unpack(Path(archive), Path(directory))
        case ["seed", directory, *dumps] if dumps:
            seed(Path(directory), dumps)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
