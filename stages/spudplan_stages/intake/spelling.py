"""Comparing names the way people read them, whatever the case, punctuation or alphabet."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from heapq import nsmallest
from itertools import takewhile
from operator import eq

from spudplan_stages.errors import did_you_mean

_REMEMBERED = 2**15
_MOST_COMPARED = 200
_LOOKALIKES = str.maketrans("авеёкмнорстух", "abeekmhopctyx")
_WORD = re.compile(r"[^\W_]+|%")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_NUMBER_SIGN = re.compile(r"[#№]|\b[Nn]\.?[°º]")
_ACCENT = re.compile("[\u0300-\u036f]")
_CYRILLIC = re.compile("[а-яё]", re.IGNORECASE)


@lru_cache(maxsize=_REMEMBERED)
def fold(text: str) -> str:
    """Lower case, with the Cyrillic letters that look Latin made Latin."""
    return unicodedata.normalize("NFKC", text).casefold().translate(_LOOKALIKES)


def words(text: str) -> list[str]:
    """Folded, and without accents."""
    spaced = _NUMBER_SIGN.sub(" no ", _CAMEL_HUMP.sub(" ", text))
    return _WORD.findall(_ACCENT.sub("", unicodedata.normalize("NFD", fold(spaced))))


@lru_cache(maxsize=_REMEMBERED)
def key(text: str) -> str:
    """What "Well name", "well_name" and "WellName" have in common."""
    return "".join(words(text))


def before_remark(header: str) -> str:
    return re.split(r"[,(\[]", header, maxsplit=1)[0]


def letters_and_numbers(name: str) -> str:
    """What "Pad 7", "pad-07" and "Pad7." have in common, but not "1-11" and "11-1"."""
    parts = re.findall(r"\d+|[^\d ]+", " ".join(words(fold(name))))
    return " ".join(part.lstrip("0") or "0" for part in parts) or name


def split_names(text: str, known: Collection[str]) -> list[str]:
    """By semicolons; by commas or line breaks too, where that gives nothing but known names."""
    names: list[str] = []
    for part in [text] if text in known else text.split(";"):
        name = part.strip()
        ways = ([name], re.split(" ?, ?", name), name.split())
        names += next((way for way in ways if all(one in known for one in way)), [name])
    return [name for name in dict.fromkeys(names) if name]


def is_russian(text: str) -> bool:
    return _CYRILLIC.search(text) is not None


def is_misspelling(typed: str, meant: str, shortest: int = 5) -> bool:
    """One letter dropped or two swapped; from `shortest` letters on, one added or changed too."""
    if typed[:1] != meant[:1] or min(len(typed), len(meant)) < 3 or typed == meant:
        return False
    same = sum(takewhile(bool, map(eq, typed, meant)))
    mine, theirs = typed[same:], meant[same:]
    if mine == theirs[1:] or mine == theirs[1::-1] + theirs[2:]:
        return True
    return len(meant) >= shortest and mine[1:] in (theirs, theirs[1:])


def suggestion(name: str, known: Collection[str]) -> str:
    """A hint to append to a message about an unknown name."""
    twin = next((other for other in known if fold(other) == fold(name)), None)
    if twin is not None:
        return f'; did you mean "{twin}"?{difference(name, twin)}'
    bare = _skeleton(name)
    twin = next((other for other in known if _skeleton(other) == bare), None)
    if twin is not None:
        return f'; did you mean "{twin}"?'
    # Difflib is slow, so among thousands of names it gets those made of nearly the same letters.
    letters = set(name)
    alike = nsmallest(_MOST_COMPARED, known, key=lambda x: len(letters.symmetric_difference(x)))
    return did_you_mean(name, alike)


def difference(name: str, twin: str) -> str:
    """Points out a difference that the eye can't see."""
    for mine, theirs in zip(name, twin, strict=False):
        if is_russian(mine) != is_russian(theirs):
            here, there = ("Cyrillic", "Latin") if is_russian(mine) else ("Latin", "Cyrillic")
            return f' ("{name}" has a {here} {mine}, "{twin}" a {there} {theirs})'
    return ""


def listing(items: Iterable[object], most: int = 5) -> str:
    shown = [str(item) for item in items]
    more = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + more


@lru_cache(maxsize=_REMEMBERED)
def _skeleton(name: str) -> str:
    """Without what spreadsheets add and drop: 007, 7 and 7.0 have one skeleton."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", key(name.removesuffix(".0")))
