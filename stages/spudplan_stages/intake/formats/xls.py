"""The formatting of a sheet in an .xls workbook."""

import re
import struct
from collections.abc import Iterator, Sequence

from spudplan_stages.intake.formats.sheet import EPOCH_1904, Formatting

_FORMULA, _END, _SHEET, _BOOL_OR_ERROR = 0x0006, 0x000A, 0x0085, 0x0205
_DATE_1904, _PASSWORD, _STYLE, _FORMAT = 0x0022, 0x002F, 0x00E0, 0x041E
_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS = 0x0203, 0x027E, 0x00BD
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_SMALL_STREAM, _SMALL_SECTOR, _ENTRY = 4096, 64, 128


def has_password(data: bytes) -> bool:
    """An .xlsx with a password is wrapped in the container of an .xls."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        return True
    return any(kind == _PASSWORD for kind, _ in _records(_workbook_stream(data), 0))


def scan(data: bytes, sheet: int) -> Formatting:
    """`sheet` counts from 0, in the workbook's order."""
    stream = _workbook_stream(data)
    book = list(_records(stream, 0))
    starts = [_numbers(body[:4])[0] for kind, body in book if kind == _SHEET]
    found, padding = Formatting(), _zero_padding(book)
    if (_DATE_1904, b"\1\0") in book:
        found.epoch = EPOCH_1904
    for kind, body in _records(stream, starts[sheet]):
        if kind not in (_BOOL_OR_ERROR, _FORMULA, _NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS):
            continue
        row, first = struct.unpack_from("<HH", body)
        if kind == _BOOL_OR_ERROR and body[7] == 1:
            found.shown[row + 1][first] = _ERRORS.get(body[6], "#VALUE!")
        elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            found.shown[row + 1][first] = _ERRORS.get(body[8], "#VALUE!")
        elif padding:
            places = range(4, len(body) - 2, 6) if kind == _SHORT_NUMBERS else [4]
            for column, at in enumerate(places, first):
                if digits := padding.get(body[at : at + 2]):
                    found.padded[row + 1][column] = digits
    return found


def _zero_padding(book: Sequence[tuple[int, bytes]]) -> dict[bytes, int]:
    """For each style that shows 7 as 007, its number of digits."""
    codes = {body[:2]: body[5:].replace(b"\0", b"") for kind, body in book if kind == _FORMAT}
    styles = [codes.get(body[2:4], b"") for kind, body in book if kind == _STYLE]
    return {
        struct.pack("<H", index): len(code)
        for index, code in enumerate(styles)
        if re.fullmatch(b"00+", code)
    }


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
