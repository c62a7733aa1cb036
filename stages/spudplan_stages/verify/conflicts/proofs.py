"""The proofs in turn, from the plainest; each kind may assume that the ones before found none."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import chain, islice

import pyarrow.compute as pc

from spudplan_stages.errors import Problem
from spudplan_stages.model.oilfield import Limits, Oilfield
from spudplan_stages.verify.checker.wording import Wording
from spudplan_stages.verify.conflicts.assignment import unassignable_wells
from spudplan_stages.verify.conflicts.capacity import overloads
from spudplan_stages.verify.conflicts.case import Case
from spudplan_stages.verify.conflicts.idleness import unavoidable_waits
from spudplan_stages.verify.conflicts.journeys import Journeys
from spudplan_stages.verify.conflicts.pins import clashing_pins
from spudplan_stages.verify.conflicts.pools import find_pools
from spudplan_stages.verify.conflicts.precedence import order_wells
from spudplan_stages.verify.conflicts.timeline import Timeline
from spudplan_stages.verify.conflicts.too_late import last_well_past_limit, wells_too_late

_MOST_CONFLICTS = 10


def find_conflicts(
    oilfield: Oilfield, limits: Limits, start: date, sources: Mapping[str, str]
) -> list[Problem]:
    """Each problem proves that no plan exists. An empty list doesn't prove that one does."""
    wells = oilfield.wells
    dated = _has_deadlines(oilfield, limits, Wording(start, sources).never)
    bound = any(wells[name].null_count < len(wells) for name in ("crew", "rig", "rig_class"))
    if not wells.num_rows or not (dated or bound or len(pc.list_flatten(wells["after"]))):
        return []
    case = Case(oilfield, limits, start, sources)
    order, cycles = order_wells(case)
    if found := _first_few(chain(cycles, unassignable_wells(case))):
        return found
    if not dated:
        return []
    journeys, pools = Journeys(case), find_pools(case)
    clashes = list(islice(clashing_pins(case, pools, journeys), _MOST_CONFLICTS + 1))
    timeline = Timeline(case, order, journeys)
    if found := _first_few(chain(clashes, wells_too_late(case, timeline))):
        return found
    return _first_few(
        chain(
            last_well_past_limit(case, timeline),
            overloads(case, pools, order, timeline),
            unavoidable_waits(case, timeline),
        )
    )


def _has_deadlines(oilfield: Oilfield, limits: Limits, never: float) -> bool:
    """Without any, permits and blackouts only put wells off."""
    deadlines = (oilfield.wells["start"], oilfield.crews["until"], oilfield.rigs["until"])
    openings = (oilfield.wells["earliest"], oilfield.blackouts["to"])
    return (
        limits != Limits()
        or any(column.null_count < len(column) for column in deadlines)
        or any((pc.max(column).as_py() or 0) >= never - 1 for column in openings)
    )


def _first_few(problems: Iterator[Problem]) -> list[Problem]:
    found = list(islice(problems, _MOST_CONFLICTS + 1))
    if len(found) > _MOST_CONFLICTS:
        found[-1] = Problem("There are more conflicts; they will show once these are settled.")
    return found
