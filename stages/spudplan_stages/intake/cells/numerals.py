"""Numbers as people write them: either decimal mark, grouped thousands, a unit after them."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.intake.cells.grid import Cells, Mask
from spudplan_stages.intake.frame import Numbers
from spudplan_stages.intake.vocabulary import pattern

OTHER_MARK = {".": ",", ",": "."}
BLANK = rf"^(|[-–—−]+|{pattern('words.blank')})$"
"""What people type for "nothing"."""
NO_NUMBER = rf"{BLANK}|^{pattern('words.no_number')}$"
ENDLESS = rf"^{pattern('words.endless')}$"

_PLAIN = r"^-?\d+([.,]\d+)?([eE][-+]?\d+)?$"
_TWO_WAYS = r"^-?[1-9]\d{0,2}[.,]\d{3}$"
_NUMERAL = re.compile(
    r"(?P<sign>[-+]?) ?(?P<currency>(?:R|US)?[$]|[€£₽]?) ?(?P<digits>[0-9.,' ]*[0-9][.,]?)"
    r"(?P<exponent>[eE][-+]?[0-9]+)? ?(?P<unit>\D*)"
)
_DIGITS = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}([ '{other}])\d{{3}}(\2\d{{3}})*)([{mark}]\d*)?")
    for mark, other in OTHER_MARK.items()
}
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"})
_SEXAGESIMAL = re.compile(r"(\d+)[: ](\d\d?)[: ](\d\d?(?:[.,]\d+)?)(?![\d'°])")
_DEGREES = re.compile(
    r"(-?)([NSEW]?) ?(\d+(?:[.,]\d+)?) ?°? ?(?:(?<=[° ])([0-5]?\d(?:[.,]\d+)?) ?['′’] ?)?"
    r"(?:([0-5]?\d(?:[.,]\d+)?) ?(?:[\"″”]|'') ?)?([NSEWOLСЮВЗ]?)(?:(?<=[СЮВЗ])\. ?[ШД]\.?)?"
)


@dataclass(frozen=True)
class Numerals:
    """Each distinct text of a column, read with either decimal mark. NaN where it can't be."""

    by_mark: dict[str, Numbers]
    units: dict[int, str]
    marks: frozenset[str]
    """The decimal marks of the texts that can be read one way only."""

    @property
    def two_ways(self) -> Mask:
        point, comma = self.by_mark["."], self.by_mark[","]
        return np.asarray((point < comma) | (point > comma))

    @property
    def values(self) -> Numbers:
        """Where there are two readings, the one with a fraction."""
        point, comma = self.by_mark["."], self.by_mark[","]
        return np.where(np.isnan(point) | (np.abs(comma) < np.abs(point)), comma, point)


def read_numerals(cells: Cells) -> Numerals:
    """Plain numbers, which may be millions, are read at once; the others one by one."""
    texts = cells.texts
    plain = _matching(texts, _PLAIN) & (cells.typed | ~_matching(texts, _TWO_WAYS))
    values = np.full(len(texts), np.nan)
    values[plain] = pc.replace_substring(texts.filter(plain), ",", ".").cast(pa.float64())
    written = texts.filter(plain & ~cells.typed)
    marks = {mark for mark in OTHER_MARK if pc.any(pc.match_substring(written, mark)).as_py()}
    by_mark, units = {".": values, ",": values.copy()}, {}
    others = zip(np.flatnonzero(~plain).tolist(), texts.filter(~plain).to_pylist(), strict=True)
    for index, text in others:
        found, unit = readings(text)
        if cells.typed[index]:
            found.pop(",", None)
        elif len(found) == 1:
            marks.update(found)
        for mark, value in found.items():
            by_mark[mark][index] = value
        if found and unit:
            units[index] = unit
    return Numerals(by_mark, units, frozenset(marks))


def readings(text: str) -> tuple[dict[str, float], str]:
    """The number under each decimal mark that fits the text, and its unit or currency."""
    match = _NUMERAL.fullmatch(unicodedata.normalize("NFKC", text).translate(_SIGNS).lstrip("'"))
    if match is None:
        return {}, ""
    digits, exponent = match["digits"], match["exponent"] or ""
    found = {}
    for mark, form in _DIGITS.items():
        parts = form.fullmatch(digits)
        if parts and not (exponent and parts[2]):
            bare = re.sub(f"[^0-9{mark}]", "", digits).replace(mark, ".")
            found[mark] = float(match["sign"] + bare + exponent)
    return found, match["currency"] + match["unit"]


def degrees(text: str) -> float:
    """61°16'34.2"N or 61:16:34.2 as a number, or NaN."""
    match = _DEGREES.fullmatch(_SEXAGESIMAL.sub(r"\1°\2'\3''", text.upper().replace("º", "°")))
    if match is None:
        return np.nan
    sign, before, *parts, after = match.groups("0")
    value = sum(float(part.replace(",", ".")) / 60**place for place, part in enumerate(parts))
    return float(-value if sign or before + after in ("S", "W", "O", "Ю", "З") else value)


def _matching(texts: pa.Array, form: str) -> Mask:
    return np.asarray(pc.match_substring_regex(texts, form).to_numpy(zero_copy_only=False))
