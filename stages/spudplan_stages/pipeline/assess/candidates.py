"""Every plan that reached the stage, judged once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from spudplan_stages.model.fingerprint import fingerprint
from spudplan_stages.model.oilfield import CONTINUOUS_STRETCH
from spudplan_stages.model.record import Floats
from spudplan_stages.model.results import YOURS
from spudplan_stages.model.tables import STEP_SCHEDULES, TOLERANCE
from spudplan_stages.pipeline.assess.changes import well_changes
from spudplan_stages.pipeline.assess.inputs import AssessInput
from spudplan_stages.pipeline.schedules import each_plan
from spudplan_stages.verify.checker import Checker, Judgement
from spudplan_stages.verify.checker.indicators import deferral

_NAMES = ["well", "step", "site", "batch", "crew", "rig", "unit"]


@dataclass(eq=False)
class Candidate:
    """A plan that may be listed, with the checker's judgement of it."""

    table: pa.Table
    """STEP_SCHEDULES, as it was offered."""
    judgement: Judgement
    origin: str
    sources: set[str]
    """Of "given", "route" and "refine": all that offered this very plan."""
    changed_wells: int | None
    scores: dict[str, float]
    """The indicators turned so that less is better, and the `objective` by which plans rank: the
    cost, or minus the npv, with the price of the changes."""
    continuous: bool = False
    baseline: bool = False

    @property
    def indicators(self) -> dict[str, Any]:
        return self.judgement.indicators

    @property
    def yours(self) -> bool:
        return self.origin == YOURS

    @property
    def labels(self) -> dict[str, Any]:
        """Its columns of PLANS that the checker doesn't know."""
        names = ("origin", "baseline", "continuous", "changed_wells")
        return {name: getattr(self, name) for name in names}


def judge_candidates(inputs: AssessInput, checker: Checker) -> list[Candidate]:
    """The distinct plans, valid or not: the given ones, then the routed, then the refined."""
    candidates: list[Candidate] = []
    by_names: dict[str, list[tuple[Floats, Candidate]]] = defaultdict(list)
    offers = {"given": inputs.given, "route": inputs.routed, "refine": inputs.refined}
    for source, table in offers.items():
        for plan in each_plan(table):
            alike, starts = by_names[fingerprint(plan.select(_NAMES))], plan["start_day"].to_numpy()
            origin = next(filter(None, plan["origin"].to_pylist()), None)
            if origin == YOURS and source != "given":
                origin = f"from {YOURS}"  # A refiner may pass on the origin of what it has changed.
            candidate = _known(alike, starts)
            if candidate is None:
                name = origin or inputs.plugins.get(source, source)
                candidate = _candidate(plan, name, inputs, checker)
                candidates.append(candidate)
                alike.append((starts, candidate))
            elif origin == YOURS:
                candidate.origin = origin
            candidate.sources.add(source)
    # No table can hold a plan that drills nothing, so none offers it.
    if all(well.optional for well in checker.lookup.wells.values()):
        nothing = _candidate(STEP_SCHEDULES.empty(), "no wells to drill", inputs, checker)
        candidates += [] if nothing.judgement.violations else [nothing]
    valid = [candidate for candidate in candidates if not candidate.judgement.violations]
    _mark_continuous(valid, inputs, checker)
    _mark_baseline(valid, inputs.paper_order)
    return candidates


def _candidate(plan: pa.Table, origin: str, inputs: AssessInput, checker: Checker) -> Candidate:
    judgement, oilfield, adopted = checker.judge(plan), inputs.oilfield, inputs.adopted
    figures = judgement.indicators
    changed = len(well_changes(adopted, plan, oilfield)) if adopted.num_rows else None
    slack = figures["min_slack_days"]
    as_they_are = ("late_days", "hired_rigs", "cost", "plan_days", "labour_days", "move_days")
    scores = {name: figures[name] for name in (*as_they_are, "idle_days", "finish_day")} | {
        "production": deferral(judgement.wells, oilfield.horizon, judgement.steps),
        "min_slack_days": -np.inf if slack is None else -slack,
    }
    if oilfield.economics:
        # A plan can cost less just by drilling less, so npv takes the place of cost altogether.
        del scores["cost"]
        scores |= {"npv": -figures["npv"], "capex": figures["capex"]}
    price = (oilfield.economics or oilfield.prices).change
    scores["objective"] = scores["npv" if oilfield.economics else "cost"] + price * (changed or 0)
    return Candidate(plan, judgement, origin, set(), changed, scores)


def _known(alike: list[tuple[Floats, Candidate]], starts: Floats) -> Candidate | None:
    """Rounding makes no new plan, unless it may be what broke the known one."""
    for known_starts, candidate in alike:
        allowed = 0.0 if candidate.judgement.violations else TOLERANCE
        if (np.abs(starts - known_starts) <= allowed).all():
            return candidate
    return None


def _mark_continuous(valid: list[Candidate], inputs: AssessInput, checker: Checker) -> None:
    lookup, quickest = checker.lookup, inputs.quickest
    loads: dict[str, float] = defaultdict(float)
    for well, crew in zip(quickest["well"].to_pylist(), quickest["crew"].to_pylist(), strict=True):
        loads[crew] += lookup.days(lookup.wells[well], lookup.crews[crew])
    longest = CONTINUOUS_STRETCH * max(loads.values(), default=np.inf) + TOLERANCE
    partitions = _pairs_by_partition(inputs.partitions)
    for candidate in valid:
        wells = candidate.judgement.wells
        if any(this.wait_days for this in wells):
            continue
        # A router that has to repair its queues may bench a crew too.
        as_shared = {(this.well.name, this.crew.name) for this in wells} in partitions
        candidate.continuous = ("route" in candidate.sources and as_shared) or (
            loads.keys() <= {this.crew.name for this in wells}
            and candidate.scores["plan_days"] <= longest
        )


def _pairs_by_partition(table: pa.Table) -> list[set[tuple[str, str]]]:
    pairs = defaultdict(set)
    columns = (table[name].to_pylist() for name in ("partition", "well", "crew"))
    for number, well, crew in zip(*columns, strict=True):
        pairs[number].add((well, crew))
    return list(pairs.values())


def _mark_baseline(valid: list[Candidate], paper_order: pa.Table) -> None:
    order = paper_order.sort_by("position")
    queues = _queues(zip(order["crew"].to_pylist(), order["well"].to_pylist(), strict=True))
    rivals = [
        candidate
        for candidate in valid
        if "route" in candidate.sources
        and _queues((this.crew.name, this.well.name) for this in candidate.judgement.wells)
        == queues
    ]
    for name in ("idle_days", "hired_rigs", "move_days", "min_slack_days", "objective"):
        least = min((rival.scores[name] for rival in rivals), default=0)
        rivals = [rival for rival in rivals if rival.scores[name] <= least + TOLERANCE]
    if rivals:
        rivals[0].baseline = True


def _queues(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    queues = defaultdict(list)
    for crew, well in pairs:
        queues[crew].append(well)
    return queues
