"""Which blackouts apply to a well or a move, and the first gap between them that is long enough."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pyarrow as pa

from spudplan_stages.model.tables import TOLERANCE


class Blackout(NamedTuple):
    begins: float
    ends: float
    kind: str
    target: str
    row: int | None

    def overlaps(self, start: float, end: float) -> bool:
        return start < self.ends - TOLERANCE and end > self.begins + TOLERANCE

    @property
    def subject(self) -> str:
        return "the whole field" if self.kind == "all" else f"{self.kind} {self.target}"


class Blackouts:
    def __init__(self, table: pa.Table) -> None:
        self._work: dict[tuple[str, str | None], list[Blackout]] = defaultdict(list)
        self._moves: dict[tuple[str, str | None], list[Blackout]] = defaultdict(list)
        for row in table.to_pylist():
            if row["to"] <= row["from"]:
                continue
            blackout = Blackout(row["from"], row["to"], row["kind"], row["target"], row.get("row"))
            key = (row["kind"], "*" if row["kind"] == "all" else row["target"])
            if row["stops"] != "moves":
                self._work[key].append(blackout)
            if row["stops"] != "work":
                self._moves[key].append(blackout)

    def of_work(self, crew: str | None, rig: str | None, site: str | None) -> list[Blackout]:
        """In order of their beginnings. None stands for one with no blackouts of its own."""
        if not self._work:
            return []
        keys = [("all", "*"), ("crew", crew), ("rig", rig), ("site", site)]
        return _in_order(self._work.get(key, ()) for key in keys)

    def of_move(self, rig: str | None, origin: str | None, target: str) -> list[Blackout]:
        if not self._moves:
            return []
        keys = dict.fromkeys([("all", "*"), ("rig", rig), ("site", origin), ("site", target)])
        return _in_order(self._moves.get(key, ()) for key in keys)


def first_window(blackouts: Sequence[Blackout], earliest: float, days: float) -> float:
    """The first start from `earliest` at which `days` in a row overlap no blackout."""
    start = earliest
    if days > 0:
        for blackout in blackouts:
            if blackout.overlaps(start, start + days):
                start = blackout.ends
    return start


def _in_order(groups: Iterable[Iterable[Blackout]]) -> list[Blackout]:
    return sorted((blackout for group in groups for blackout in group), key=lambda b: b.begins)
