"""A schedule's rows matched to the oilfield, and the rows that match nothing."""

import math
from collections.abc import Collection
from typing import NamedTuple

import pyarrow as pa

from spudplan_stages.errors import did_you_mean
from spudplan_stages.verify.checker.lookup import Crew, Lookup, Rig, Well
from spudplan_stages.verify.checker.wording import Row

# Looking for a close name is slow, and a schedule with more faults than this is another field's.
_MOST_HINTS = 20


class Booking(NamedTuple):
    well: Well
    crew: Crew
    rig: Rig
    start: float
    days: float
    any_time: bool
    row: int | None


class Breach(NamedTuple):
    """A broken rule: what happens, the schedule's row, and the campaign's row that forbids it."""

    cause: str
    row: int | None
    rule: Row | None = None


def read_bookings(schedule: pa.Table, lookup: Lookup) -> tuple[list[Booking], list[Breach]]:
    """The rows that can be timed, each well's first only; and what is wrong with the others."""
    columns = [
        schedule[name].to_pylist() if name in schedule.column_names else [None] * len(schedule)
        for name in ("well", "crew", "rig", "start_day", "any_time", "row")
    ]
    bookings: list[Booking] = []
    breaches: list[Breach] = []
    seen: dict[str, int | None] = {}

    def unknown(cause: str, name: str, known: Collection[str], row: int | None) -> None:
        hint = did_you_mean(name, known) if len(breaches) < _MOST_HINTS else ""
        breaches.append(Breach(cause + hint, row))

    for name, crew_name, rig_name, start, any_time, row in zip(*columns, strict=True):
        well, crew, rig = lookup.wells.get(name), lookup.crews.get(crew_name), lookup.rig(rig_name)
        if well is None:
            unknown(f"{name} is not a well of this campaign", name, lookup.wells, row)
            continue
        if name in seen:
            first = "" if seen[name] is None else f", first in row {seen[name]}"
            breaches.append(Breach(f"{name} is in the schedule more than once{first}", row))
            continue
        seen[name] = row
        if crew is None:
            unknown(
                f"{name} is given to {crew_name}, which is no crew", crew_name, lookup.crews, row
            )
        if rig is None:
            unknown(f"{name} is put on {rig_name}, which is no rig", rig_name, lookup.rigs, row)
        if crew is None or rig is None:
            continue
        days = lookup.days(well, crew)
        if math.isfinite(days):
            bookings.append(Booking(well, crew, rig, start, days, bool(any_time), row))
        else:
            cause = f"{name} is given to {crew_name}, which has no duration for it"
            breaches.append(Breach(f"{cause} and so may not drill it", row, ("wells", well.row)))
    breaches += [
        Breach(f"{name} is missing from the schedule", None, ("wells", well.row))
        for name, well in lookup.wells.items()
        if name not in seen
    ]
    return bookings, breaches
