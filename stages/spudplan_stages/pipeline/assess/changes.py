"""Which wells of the adopted plan a new plan changes."""

from typing import NamedTuple

import pyarrow as pa


class Place(NamedTuple):
    """A well's place in a plan. The field names are the words for a change of each."""

    crew: str
    rig: str
    queue: str | None
    """The well before it in its crew's queue."""


def well_changes(adopted: pa.Table, plan: pa.Table) -> dict[str, list[str]]:
    """For each changed well that both tables hold, which of "crew", "rig" and "queue" differ.

    Each table is one plan's well, crew, rig and start_day. `changed_wells` is the result's length.
    """
    old, new = _places(adopted), _places(plan)
    return {
        well: [
            word
            for word, was, now in zip(Place._fields, old[well], place, strict=True)
            if was != now
        ]
        for well, place in new.items()
        if well in old and old[well] != place
    }


def _places(plan: pa.Table) -> dict[str, Place]:
    columns = (plan[name].to_pylist() for name in ("start_day", "well", "crew", "rig"))
    last: dict[str, str] = {}
    places = {}
    for _, well, crew, rig in sorted(zip(*columns, strict=True)):
        places[well] = Place(crew, rig, last.get(crew))
        last[crew] = well
    return places
