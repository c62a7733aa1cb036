"""Wells that no pair of crew and rig may drill."""

import math
from collections.abc import Iterator

import numpy as np

from spudplan_stages.errors import Problem
from spudplan_stages.verify.checker.records import Crew, Rig, Well
from spudplan_stages.verify.checker.wording import Row, figure, listed
from spudplan_stages.verify.conflicts.premises import Premises

_MOST_NAMED = 3

Cause = tuple[str, list[Row]]


def unassignable_wells(given: Premises) -> Iterator[Problem]:
    for index in np.flatnonzero(np.isinf(given.shortest) & given.required):
        well = given.wells[index]
        cause, rows = _no_rig(well, given) or _no_named_rig(well, given) or _no_crew(well, given)
        yield given.wording.problem(cause + given.wording.cite(*rows), ("wells", well.row))


def _no_rig(well: Well, given: Premises) -> Cause | None:
    lacking = [[need for need, _ in rig.shortfalls(well)] for rig in given.rigs]
    if not lacking or not all(lacking):
        return None
    best = given.lookup.best_class
    if well.rig_class and best is not None and best < well.rig_class:
        needs_class = f"{well.name} needs class {figure(well.rig_class)}"
        return f"{needs_class}, the largest rig is {figure(best)}", []
    needs = list(dict.fromkeys(need for own in lacking for need in own))
    if by_all := [need for need in needs if all(need in own for own in lacking)]:
        return f"{well.name} needs {listed(by_all)}, which no rig has", []
    together = "both" if len(needs) == 2 else "all of these"
    return f"{well.name} needs {listed(needs)}; no rig has {together}", []


def _no_named_rig(well: Well, given: Premises) -> Cause | None:
    rigs = [rig for rig in given.rigs if not well.other_rigs(rig.name)]
    if not well.named_rigs or not rigs or any(rig.suits(well) for rig in rigs):
        return None
    clauses = [f"rig {rig.name} {_shortfall(rig, well)}" for rig in rigs[:_MOST_NAMED]]
    opening = f"{well.name} must be drilled with {listed((r.name for r in rigs), word='or')}"
    return f"{opening}, but {'; '.join(clauses)}", [("rigs", r.row) for r in rigs[:_MOST_NAMED]]


def _no_crew(well: Well, given: Premises) -> Cause:
    lookup, kind = given.lookup, given.lookup.crew_kind
    if well.named_crews:
        crews = [crew for crew in given.crews if crew.name in well.named_crews]
        opening = f"{well.name} is forced on {kind} {listed(well.named_crews, word='or')}, but "
    elif owner := lookup.tied_crew.get(well.rig or ""):
        crews = [owner]
        tie = f", which works only with {owner.name}" if owner.kind == "crew" else ""
        opening = f"{well.name} is forced on rig {well.rig}{tie}, but "
    else:
        crews = [crew for crew in given.crews if math.isfinite(lookup.days(well, crew))]
        opening = f"No {kind} can drill {well.name}: "
    reasons = [_why_not(well, crew, given) for crew in crews[:_MOST_NAMED]]
    clauses = [reason for reason, _ in reasons] or ["none has a duration for it"]
    if len(crews) > _MOST_NAMED:
        clauses.append(f"and likewise for the other {kind}s")
    return opening + "; ".join(clauses), [row for _, rows in reasons for row in rows]


def _why_not(well: Well, crew: Crew, given: Premises) -> Cause:
    lookup, forced = given.lookup, listed(well.named_rigs, word="or")
    if math.isinf(lookup.days(well, crew)):
        return f"{crew.name} has no duration for it", []
    if well.other_crews(crew.name):
        return f"{crew.name} is not among the {crew.kind}s that it lists", []
    if crew.kind == "rig":
        if well.other_rigs(crew.name):
            return f"{crew.name} is not among the rigs that it lists", []
        rig = lookup.rigs[crew.name]
        return f"{rig.name} {_shortfall(rig, well)}", [("rigs", rig.row)]
    if crew.rig is not None:
        tied, rig = f"{crew.name} works only with {crew.rig}", lookup.rigs[crew.rig]
        if well.other_rigs(rig.name):
            return f"{tied}, not with the well's forced rig {forced}", [("crews", crew.row)]
        return f"{tied}, which {_shortfall(rig, well)}", [("crews", crew.row), ("rigs", rig.row)]
    if owner := lookup.tied_crew.get(well.rig or ""):
        cause = f"the well's forced rig {forced} works only with {owner.name}, not {crew.name}"
        return cause, [("crews", owner.row)]
    if forced:
        return f"{crew.name} may use none of the rigs that suit it among {forced}", []
    return f"{crew.name} has no untied rig that suits it, and limits.hired_rigs is 0", []


def _shortfall(rig: Rig, well: Well) -> str:
    need, fact = rig.shortfalls(well)[0]
    return f"{fact} where the well needs {need}"
