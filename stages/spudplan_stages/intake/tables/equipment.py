"""What wells ask of a rig in words: wells.rig_type and needs, against rigs.rig_type and has."""

import re

from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.spelling import fold

Columns = dict[str, list[list[str] | str | None]]


def check_types(rigs: Frame) -> None:
    several = [";" in (text or "") for text in rigs.name_list("rig_type")]
    rigs.refuse(several, "rig_type", "a rig has one type; it is the well that may list several")


def read_equipment(wells: Frame, rigs: Frame) -> tuple[Columns, Columns]:
    """The columns of WELLS and of RIGS. Case doesn't count: a word is spelt as first typed."""
    spellings: dict[str, str] = {}

    def spelt(word: str) -> str:
        return spellings.setdefault(fold(word), word)

    def listed(text: str | None) -> list[str] | None:
        words = filter(None, map(str.strip, re.split(r";|,(?!\d)", text or "")))
        return list(dict.fromkeys(map(spelt, words))) or None

    asked: Columns = {}
    for name, mine, theirs in (("rig_types", "rig_type", "rig_type"), ("needs", "needs", "has")):
        if theirs in rigs.columns:
            asked[name] = [listed(text) for text in wells.name_list(mine)]
        elif wells.has(mine):
            wells.warn_of_column(mine, f"not used, since the rigs have no column {theirs}")
    return asked, {
        "rig_type": [text and spelt(text) for text in rigs.name_list("rig_type")],
        "has": [listed(text) for text in rigs.name_list("has")],
    }
