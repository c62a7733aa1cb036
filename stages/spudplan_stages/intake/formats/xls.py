"""The marks of a sheet in an .xls workbook: its error cells."""

import struct
from collections.abc import Iterator, Sequence

from spudplan_stages.intake.formats.sheet import Marks

_FORMULA, _END, _SHEET, _BOOL_OR_ERROR = 0x0006, 0x000A, 0x0085, 0x0205
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_SMALL_STREAM, _SMALL_SECTOR, _ENTRY = 4096, 64, 128


def survey(data: bytes, sheet: int) -> Marks:
    """`sheet` counts from 0, in the workbook's order."""
    stream = _workbook_stream(data)
    starts = [_numbers(body[:4])[0] for kind, body in _records(stream, 0) if kind == _SHEET]
    marks = Marks()
    for kind, body in _records(stream, starts[sheet]):
        if kind == _BOOL_OR_ERROR and body[7] == 1:
            code = body[6]
        elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            code = body[8]
        else:
            continue
        row, column = struct.unpack_from("<HH", body)
        marks.shown[row + 1, column] = _ERRORS.get(code, "#VALUE!")
    return marks


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while True:
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    """An .xls is a small file system, with chains of sectors; the workbook is one file in it."""
    size = 1 << data[30]
    sectors = _split(data[size:], size)
    header = _numbers(data[:512])
    table_sectors = list(header[19:])
    more = header[17]
    for _ in range(min(header[18], len(sectors))):
        *listed, more = _numbers(sectors[more])
        table_sectors += listed
    following = _numbers(b"".join(sectors[at] for at in table_sectors if at >= 0))
    entries = _split(_chain(sectors, following, header[12]), _ENTRY)
    streams = {
        entry[:64].decode("utf-16-le", "replace").partition("\0")[0].lower(): entry
        for entry in entries
    }
    first, length = _numbers((streams.get("workbook") or streams["book"])[116:124])
    if length < _SMALL_STREAM:
        pool = _chain(sectors, following, _numbers(entries[0][116:120])[0])
        following = _numbers(_chain(sectors, following, header[15]))
        sectors = _split(pool, _SMALL_SECTOR)
    return _chain(sectors, following, first)


def _chain(sectors: Sequence[bytes], following: Sequence[int], at: int) -> bytes:
    parts: list[bytes] = []
    while at >= 0 and len(parts) < len(sectors):
        parts.append(sectors[at])
        at = following[at]
    return b"".join(parts)


def _split(data: bytes, size: int) -> list[bytes]:
    return [data[at : at + size] for at in range(0, len(data), size)]


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(data) // 4}i", data)
