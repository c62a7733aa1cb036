"""Wells that no pair of crew and rig may drill."""

import math
from collections.abc import Iterator

import numpy as np

from spudplan_stages.errors import Problem
from spudplan_stages.verify.checker.records import Crew, Well
from spudplan_stages.verify.checker.wording import Row, figure
from spudplan_stages.verify.conflicts.case import Case

_MOST_CREWS = 3


def unassignable_wells(case: Case) -> Iterator[Problem]:
    for index in np.flatnonzero(np.isinf(case.shortest)):
        well = case.wells[index]
        cause, rows = _too_heavy(well, case) or _no_crew(well, case)
        yield case.wording.problem(cause + case.wording.cite(*rows), ("wells", well.row))


def _too_heavy(well: Well, case: Case) -> tuple[str, list[Row]] | None:
    if well.rig_class is None:
        return None
    needs = f"{well.name} needs class {figure(well.rig_class)}"
    best, forced = case.lookup.best_class, case.lookup.rigs.get(well.rig or "")
    if best is not None and best < well.rig_class:
        return f"{needs}, the largest rig is {figure(best)}", []
    if forced and not forced.suits(well):
        cause = f"{needs}, but its forced rig {forced.name} is {figure(forced.rig_class or 0)}"
        return cause, [("rigs", forced.row)]
    return None


def _no_crew(well: Well, case: Case) -> tuple[str, list[Row]]:
    lookup = case.lookup
    owner = lookup.tied_crew.get(well.rig or "")
    if well.crew in lookup.crews:
        opening, crews = f"{well.name} is forced on crew {well.crew}", [lookup.crews[well.crew]]
    elif owner:
        opening = f"{well.name} is forced on rig {well.rig}, which works only with {owner.name}"
        crews = [owner]
    else:
        opening = f"No crew can drill {well.name}"
        crews = [crew for crew in case.crews if math.isfinite(lookup.days(well, crew))]
    reasons = [_why_not(well, crew, case) for crew in crews[:_MOST_CREWS]]
    clauses = [reason for reason, _ in reasons] or ["none has a duration for it"]
    if len(crews) > _MOST_CREWS:
        clauses.append("and likewise for the other crews")
    joint = ": " if opening.startswith("No crew") else ", but "
    return opening + joint + "; ".join(clauses), [row for _, rows in reasons for row in rows]


def _why_not(well: Well, crew: Crew, case: Case) -> tuple[str, list[Row]]:
    if math.isinf(case.lookup.days(well, crew)):
        return f"{crew.name} has no duration for it", []
    needs = figure(well.rig_class or 0)
    if crew.rig is not None:
        tied, rig = f"{crew.name} works only with {crew.rig}", case.lookup.rigs[crew.rig]
        if well.rig not in (None, crew.rig):
            return f"{tied}, not with the well's forced rig {well.rig}", [("crews", crew.row)]
        cause = f"{tied}, which is class {figure(rig.rig_class or 0)} where the well needs {needs}"
        return cause, [("crews", crew.row), ("rigs", rig.row)]
    if owner := case.lookup.tied_crew.get(well.rig or ""):
        cause = f"the well's forced rig {well.rig} works only with {owner.name}, not {crew.name}"
        return cause, [("crews", owner.row)]
    of_class = "" if well.rig_class is None else f" of class {needs}"
    return f"{crew.name} has no untied rig{of_class} to use, and limits.hired_rigs is 0", []
