"""Comparing names the way people read them, whatever the case, punctuation or alphabet."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher
from functools import lru_cache
from heapq import nsmallest

from spudplan_stages.errors import did_you_mean

_REMEMBERED = 2**15
_MOST_COMPARED = 200
_LOOKALIKES = str.maketrans("авеёкмнорстух", "abeekmhopctyx")
_WORD = re.compile(r"[^\W_]+|%")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_CYRILLIC = re.compile("[а-яё]", re.IGNORECASE)


@lru_cache(maxsize=_REMEMBERED)
def fold(text: str) -> str:
    """Lower case, with the Cyrillic letters that look Latin made Latin."""
    return unicodedata.normalize("NFKC", text).casefold().translate(_LOOKALIKES)


def words(text: str) -> list[str]:
    return _WORD.findall(fold(_CAMEL_HUMP.sub(" ", text).replace("#", " no ").replace("№", " no ")))


def key(text: str) -> str:
    """What "Well name", "well_name" and "WellName" have in common."""
    return "".join(words(text))


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(words(text))


def is_russian(text: str) -> bool:
    return _CYRILLIC.search(text) is not None


def is_misspelling(typed: str, meant: str) -> bool:
    if min(len(typed), len(meant)) < 3:
        return False
    if sorted(typed) == sorted(meant):
        return True
    return SequenceMatcher(None, typed, meant).ratio() >= (0.75 if typed[0] == meant[0] else 0.8)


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
