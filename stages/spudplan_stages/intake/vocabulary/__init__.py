"""The words that planners use, from one file for each language. en.toml explains the sections."""

import re
import tomllib
from collections import defaultdict
from functools import cache
from importlib.resources import files

from spudplan_stages.intake.spelling import key, words
from spudplan_stages.model.settings.layers import Layer


@cache
def _entries() -> dict[str, list[str]]:
    found = defaultdict[str, list[str]](list)
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            for entry, text in Layer("", tomllib.loads(file.read_text("utf-8"))).flat().items():
                found[entry] += [" ".join(part.split()) for part in text.split(",")]
    return dict(found)


def phrases(entry: str) -> list[str]:
    """Of an entry such as "names.wells.rate", in every language."""
    return _entries().get(entry, [])


@cache
def word_set(*entries: str) -> frozenset[str]:
    """The single words of these entries, as `spelling.words` gives them."""
    return frozenset(w for entry in entries for phrase in phrases(entry) for w in words(phrase))


@cache
def translations(section: str) -> dict[str, str]:
    """Spudplan's word for each phrase of a section, by the phrase's `spelling.key`."""
    names = [entry.partition(".")[2] for entry in _entries() if entry.startswith(f"{section}.")]
    return {key(phrase): name for name in names for phrase in phrases(f"{section}.{name}")}


def pattern(entry: str) -> str:
    """A regular expression for any one of the entry's phrases, as they are spelt."""
    escaped = (re.escape(phrase).replace("\\ ", " ") for phrase in phrases(entry))
    return f"(?:{'|'.join(escaped)})"
