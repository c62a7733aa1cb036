"""The proofs in turn, from the plainest; each kind may assume that the ones before found none."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import chain, islice

import pyarrow.compute as pc

from spudplan_stages.errors import Problem
from spudplan_stages.model.oilfield import Limits, Oilfield
from spudplan_stages.verify.checker import Checker
from spudplan_stages.verify.checker.wording import Wording
from spudplan_stages.verify.conflicts.assignment import unassignable_wells
from spudplan_stages.verify.conflicts.capacity import overloads
from spudplan_stages.verify.conflicts.idleness import unavoidable_waits
from spudplan_stages.verify.conflicts.journeys import Journeys
from spudplan_stages.verify.conflicts.pins import clashing_pins
from spudplan_stages.verify.conflicts.pools import find_pools
from spudplan_stages.verify.conflicts.precedence import order_wells
from spudplan_stages.verify.conflicts.premises import Premises
from spudplan_stages.verify.conflicts.steps import (
    missing_units,
    over_budget,
    overloaded_units,
    steps_too_late,
)
from spudplan_stages.verify.conflicts.timeline import Timeline
from spudplan_stages.verify.conflicts.too_late import last_well_past_limit, wells_too_late

_MOST_CONFLICTS = 10


def find_conflicts(
    oilfield: Oilfield,
    limits: Limits,
    start: date,
    sources: Mapping[str, str],
    held: str | None = None,
) -> list[Problem]:
    """Each problem proves that no plan exists. An empty list doesn't prove that one does.

    The pin of the well `held` is a replan's, not the planner's. If it can't be kept, the problem
    is the reason alone, for the replan to put in its own words.
    """
    dated = _has_deadlines(oilfield, limits, Wording(start, sources).never)
    if not (dated or _has_choices_to_rule_out(oilfield, limits)):
        return []
    given = Premises(Checker(oilfield, start, sources), limits)
    order, cycles = order_wells(given)
    plain = chain(cycles, unassignable_wells(given), missing_units(given), over_budget(given))
    if (found := _first_few(plain)) or not dated:
        return found
    journeys, pools = Journeys(given), find_pools(given)
    clashes = list(islice(clashing_pins(given, pools, journeys), _MOST_CONFLICTS + 1))
    timeline = Timeline(given, order, journeys)
    if found := _first_few(chain(clashes, wells_too_late(given, timeline, held))):
        return found
    return _first_few(steps_too_late(given, timeline.steps)) or _first_few(
        chain(
            last_well_past_limit(given, timeline),
            overloads(given, pools, order, timeline),
            overloaded_units(given, timeline.steps),
            unavoidable_waits(given, timeline),
        )
    )


def _has_deadlines(oilfield: Oilfield, limits: Limits, never: float) -> bool:
    """Without any, permits and blackouts only put wells off."""
    fleets = (oilfield.crews, oilfield.rigs, oilfield.units)
    deadlines = (oilfield.wells["start"], *(fleet["until"] for fleet in fleets))
    openings = (oilfield.wells["earliest"], oilfield.blackouts["to"])
    return (
        limits != Limits(capex=limits.capex)
        or any(column.null_count < len(column) for column in deadlines)
        or any((pc.max(column).as_py() or 0) >= never - 1 for column in openings)
    )


def _has_choices_to_rule_out(oilfield: Oilfield, limits: Limits) -> bool:
    """A plain campaign of thousands of wells is spared the work of looking."""
    wells, lists = oilfield.wells, ("after", "listed_crews", "listed_rigs", "rig_types", "needs")
    return (
        any(wells[name].null_count < len(wells) for name in ("crew", "rig", "rig_class"))
        or any(len(pc.list_flatten(wells[name])) for name in lists)
        or len(oilfield.well_ratings) + len(oilfield.well_steps) > 0
        or limits.capex is not None
    )


def _first_few(problems: Iterator[Problem]) -> list[Problem]:
    found = list(islice(problems, _MOST_CONFLICTS + 1))
    if len(found) > _MOST_CONFLICTS:
        found[-1] = Problem("There are more conflicts; they will show once these are settled.")
    return found
