"""The blackouts: what each one applies to, and what it stops."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Any

from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.spelling import fold, key, suggestion
from spudplan_stages.intake.vocabulary import phrases, translations

_STOPS, _KINDS = translations("stops"), translations("targets")
_EVERYTHING = {"*", *map(fold, phrases("words.everything"))}


@dataclass(frozen=True)
class Targets:
    """What a blackout may apply to."""

    names: Mapping[str, Set[str]]
    """Of each kind: crew, rig, unit and site."""
    ties: Mapping[str | None, str | None]
    """Each crew's tied rig."""
    past: Set[str]

    def resolve(self, text: str) -> list[tuple[str, str]]:
        """Every kind and name that the text may mean."""
        if found := [(kind, text) for kind, names in self.names.items() if text in names]:
            return found
        prefix, _, name = (part.strip() for part in text.partition(":"))
        kind = _KINDS.get(key(prefix), "")
        if name in self.names.get(kind, ()):
            return [(kind, name)]
        return [("all", "*")] if fold(text) in _EVERYTHING else []

    def is_clear(self, text: str) -> bool:
        kinds = [kind for kind, _ in self.resolve(text)]
        return len(kinds) < 2 or (kinds == ["crew", "rig"] and self.ties.get(text) == text)


def check_periods(frame: Frame) -> None:
    """Leaves `stops` in the model's words."""
    stops = [_STOPS.get(key(text or "both")) for text in frame.name_list("stops")]
    frame.refuse([not word for word in stops], "stops", "expected work, moves, both or pause")
    frame.set_names("stops", stops)
    paced = (frame.given("pace") > 0) & ~frame.is_among("stops", ["pause"])
    frame.warn(paced, "pace", "not used: work stops altogether unless a column stops says pause")
    frame.refuse(frame.given("to") <= frame.given("from"), "to", "expected an end after the start")


def blackout_rows(frame: Frame, targets: Targets) -> list[dict[str, Any]]:
    texts = {index: text for index, text in enumerate(frame.name_list("target")) if text}
    found = {index: targets.resolve(text) for index, text in texts.items()}
    known = sorted(name for names in targets.names.values() for name in names)
    frame.refuse(
        [index for index, text in texts.items() if not found[index] and text not in targets.past],
        "target",
        lambda index: (
            f"expected a crew, a rig, a unit, a site or *{suggestion(texts[index], known)}"
        ),
        lambda index: [texts[index]],
    )
    frame.refuse(
        [index for index, text in texts.items() if not targets.is_clear(text)],
        "target",
        lambda index: (
            f"this is the name of a {' and of a '.join(kind for kind, _ in found[index])}; write "
            + " or ".join(f'"{kind}: {name}"' for kind, name in found[index])
        ),
    )
    stops = frame.name_list("stops")
    idle = [i for i in found if stops[i] == "moves" and [kind for kind, _ in found[i]] == ["crew"]]
    frame.warn(idle, "stops", "crews don't move, so this blackout has no effect")
    starts, ends, paces = frame.given("from"), frame.given("to"), frame.numbers("pace")
    return [
        {"kind": kind, "target": name, "from": starts[index], "to": ends[index]}
        | {"stops": stops[index], "row": frame.rows[index]}
        | {"pace": paces[index] if stops[index] == "pause" else None}
        for index, meanings in found.items()
        for kind, name in meanings
    ]
