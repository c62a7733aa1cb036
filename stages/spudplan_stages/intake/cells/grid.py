"""The cells of a file or sheet as text, whatever the format. Each distinct text is held once."""

import re
import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import chain, compress, count, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from spudplan_stages.intake import limits

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Place = tuple[int, int]
"""A row as the user sees it, and a column counted from 0."""

TYPED = "\uffff"
"""Leads the text of a cell that the file stores as a number or a date, and so has no dialect."""

EPOCH = datetime(1899, 12, 30)
"""Day 0 of a spreadsheet's dates, unless the workbook says otherwise."""

_BATCH = 250
"""So few rows at a time that they are gone before the garbage collector looks at them."""
_MAYBE_UNTIDY = "[^ -~а-яА-Я\uffff]|^ | $|  "
_INVISIBLE = re.compile("[\0\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


@dataclass(frozen=True)
class Cells:
    """Some cells: `codes` point into `texts`, and into `typed`, which goes with them."""

    codes: NDArray[np.int32]
    texts: pa.Array
    typed: Mask

    def __getitem__(self, index: object) -> "Cells":
        return Cells(self.codes[index], self.texts, self.typed)  # type: ignore[call-overload]

    def text(self, index: int) -> str:
        return str(self.texts[self.codes[index]].as_py())

    def to_list(self) -> list[str]:
        return list(self.texts.take(self.codes).to_pylist())

    def compact(self) -> "Cells":
        """The same cells in one dimension, with only the texts that they use."""
        used = np.zeros(len(self.texts), bool)
        used[self.codes] = True
        renumbered = np.cumsum(used, dtype=np.int32) - 1
        return Cells(renumbered[self.codes].ravel(), self.texts.filter(used), self.typed[used])


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything. Code 0 is the empty cell."""

    source: str
    cells: Cells
    rows: Indices
    """The number of each row, as the user sees it."""
    form: str
    """The format and dialect, in words."""
    separator: str | None = None
    widths: Indices | None = None
    """How many fields each row of a text file has."""
    unsaved: frozenset[Place] = field(default_factory=frozenset)
    """Formulas whose result the file doesn't hold."""
    totals: tuple[int, ...] = ()
    """The rows that the file itself marks as totals."""
    epoch: datetime = EPOCH

    def row(self, index: int) -> list[str]:
        return self.cells[index].to_list()


def cell_text(value: object) -> str:
    match value:
        case str():
            return value
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float():
            return TYPED + repr(value).removesuffix(".0")
        case datetime():
            return TYPED + value.isoformat(" ")
        case date():
            return TYPED + value.isoformat()
        case timedelta():
            return f"{TYPED}{value / timedelta(days=1)!r} days"
    return str(value)


def column_letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def gather(
    rows: Iterable[Sequence[str]], most_rows: int, source: str
) -> tuple[Cells, Indices, Indices]:
    """The cells of the rows that hold anything, with each row's number and length."""
    chunks, numbers, lengths = [], array("q"), array("q")
    source_rows, seen, widest = iter(rows), 0, 1
    while batch := list(islice(source_rows, _BATCH)):
        has_text = list(map(any, batch))
        numbers.extend(compress(count(seen + 1), has_text))
        seen += len(batch)
        batch = list(compress(batch, has_text))
        lengths.extend(map(len, batch))
        widest = max([widest, *map(len, batch)])
        limits.check_rows(len(numbers), most_rows, source)
        limits.check_cells(len(numbers), widest, source)
        chunks.append(pa.array(list(chain.from_iterable(batch)), pa.string()))
    widths = np.array(lengths, np.intp)
    cells = encode(chunks, np.arange(widest) < widths[:, None])
    filled = cells.codes.any(axis=1)
    return cells[filled], np.array(numbers, np.intp)[filled], widths[filled]


def encode(chunks: list[pa.Array], present: Mask) -> Cells:
    """Lay the texts out, row by row, over the places that are `present`."""
    encoded = pa.concat_arrays([pa.array([""]), *chunks]).dictionary_encode()
    typed = pc.starts_with(encoded.dictionary, TYPED).to_numpy(zero_copy_only=False)
    texts = _tidied(pc.utf8_ltrim(encoded.dictionary, TYPED))
    code_of = np.arange(len(texts), dtype=np.int32) * (pc.binary_length(texts).to_numpy() > 0)
    codes = np.zeros(present.shape, np.int32)
    codes[present] = code_of[encoded.indices.to_numpy()[1:]]
    return Cells(codes, texts, typed)


def tidy(text: str) -> str:
    """Composed accents, single plain spaces, and nothing invisible."""
    return " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", text)).split())


def _tidied(texts: pa.Array) -> pa.Array:
    untidy = pc.match_substring_regex(texts, _MAYBE_UNTIDY)
    mended = pa.array([tidy(text) for text in texts.filter(untidy).to_pylist()], pa.string())
    return pc.replace_with_mask(texts, untidy, mended)
