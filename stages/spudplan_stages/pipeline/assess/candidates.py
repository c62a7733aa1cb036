"""Every plan that reached the stage, judged once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.pipeline.assess.changes import well_changes
from spudplan_stages.pipeline.assess.inputs import AssessInput
from spudplan_stages.verify.checker import Checker, Judgement
from spudplan_stages.verify.checker.indicators import deferral

Starts = NDArray[np.float64]

CONTINUOUS_STRETCH = 1.1
"""A plan that isn't the paper's is continuous only within this of the quickest plan_days."""


@dataclass(eq=False)
class Candidate:
    judgement: Judgement
    origin: str
    sources: set[str]
    """Of "given", "route" and "refine": all that offered this very plan."""
    changed_wells: int | None
    scores: dict[str, float]
    """The indicators turned so that less is better, and the `charged` cost, changes included."""
    continuous: bool = False
    baseline: bool = False

    @property
    def indicators(self) -> dict[str, Any]:
        return self.judgement.indicators


def judge_candidates(inputs: AssessInput, checker: Checker) -> list[Candidate]:
    """The distinct plans, valid or not: the given ones, then the routed, then the refined."""
    candidates: list[Candidate] = []
    by_names: dict[tuple[str, ...], list[tuple[Starts, Candidate]]] = defaultdict(list)
    offers = {"given": inputs.given, "route": inputs.routed, "refine": inputs.refined}
    for source, table in offers.items():
        for plan in _plans(table):
            alike, starts = by_names[_names(plan)], plan["start_day"].to_numpy()
            candidate = _known(alike, starts)
            if candidate is None:
                origin = next(filter(None, plan["origin"].to_pylist()), None)
                name = origin or inputs.plugins.get(source, source)
                candidate = new_candidate(plan, name, inputs, checker)
                candidates.append(candidate)
                alike.append((starts, candidate))
            candidate.sources.add(source)
    valid = [candidate for candidate in candidates if not candidate.judgement.violations]
    _mark_continuous(valid, inputs, checker)
    _mark_baseline(valid, inputs.paper_order)
    return candidates


def new_candidate(plan: pa.Table, origin: str, inputs: AssessInput, checker: Checker) -> Candidate:
    judgement = checker.judge(plan)
    figures = judgement.indicators
    changed = len(well_changes(inputs.adopted, plan)) if inputs.adopted.num_rows else None
    slack = figures["min_slack_days"]
    as_they_are = ("late_days", "hired_rigs", "cost", "plan_days", "labour_days", "move_days")
    scores = {name: figures[name] for name in (*as_they_are, "idle_days", "finish_day")} | {
        "production": deferral(judgement.wells, inputs.oilfield.horizon),
        "min_slack_days": -np.inf if slack is None else -slack,
        "charged": figures["cost"] + inputs.oilfield.prices.change * (changed or 0),
    }
    return Candidate(judgement, origin, set(), changed, scores)


def _plans(table: pa.Table) -> Iterator[pa.Table]:
    if table.num_rows:
        table = table.sort_by([("plan", "ascending"), ("well", "ascending")])
        _, firsts, sizes = np.unique(
            table["plan"].to_numpy(), return_index=True, return_counts=True
        )
        for first, size in zip(firsts, sizes, strict=True):
            yield table.slice(first, size)


def _names(plan: pa.Table) -> tuple[str, ...]:
    return tuple("\0".join(plan[name].to_pylist()) for name in ("well", "crew", "rig"))


def _known(alike: list[tuple[Starts, Candidate]], starts: Starts) -> Candidate | None:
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
    for name in ("idle_days", "hired_rigs", "move_days", "min_slack_days", "cost"):
        least = min((rival.scores[name] for rival in rivals), default=0)
        rivals = [rival for rival in rivals if rival.scores[name] <= least + TOLERANCE]
    if rivals:
        rivals[0].baseline = True


def _queues(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    queues = defaultdict(list)
    for crew, well in pairs:
        queues[crew].append(well)
    return queues
