"""The Monte Carlo estimate: the same draws for every plan, summed up as the published columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow.compute as pc

from spudplan_stages.model.model import Model
from spudplan_stages.model.production import Production, producing_wells
from spudplan_stages.model.record import Floats
from spudplan_stages.model.settings.risk import Risk
from spudplan_stages.model.tables import DURATIONS, TOLERANCE
from spudplan_stages.model.timing import NEVER
from spudplan_stages.pipeline.risk.playout import Outcomes, Playout
from spudplan_stages.verify.checker import Checker, Judgement
from spudplan_stages.verify.checker.lookup import Lookup

# Draws are made and played a block at a time, which keeps memory small and Ctrl-C prompt.
_BLOCK_NUMBERS = 100_000
_SHARES = (10, 50, 90)


@dataclass(frozen=True)
class PlanRisk:
    """The risk figures of one plan."""

    of_plan: dict[str, float] = field(default_factory=dict)
    """The risk columns of PLANS."""
    of_wells: dict[str, list[Any]] = field(default_factory=dict)
    """Those of SCHEDULE, in the order of the plan's wells."""


def estimate_risk(
    plans: Sequence[Judgement],
    checker: Checker,
    horizon: float,
    settings: Risk,
    seed: int,
    as_of_day: float | None = None,
) -> list[PlanRisk]:
    """A result is empty with no draws, or for a plan with nothing to do.

    What has ended by `as_of_day` is certain, what is running varies only in the days that it has
    left, and nothing else starts sooner.
    """
    lookup, oilfield = checker.lookup, checker.lookup.oilfield
    if not settings.draws or not any(plan.wells or plan.steps for plan in plans):
        return [PlanRisk() for _ in plans]
    # A blackout that never lifts is a contract's end in all but name, and can't be waited out.
    blackouts = oilfield.blackouts.filter(pc.field("to") < checker.wording.never)
    model = Model(replace(oilfield, blackouts=blackouts, durations=DURATIONS.empty()))
    spreads = np.full(model.activities.count, settings.uncertainty)
    spreads[: len(lookup.wells)] = oilfield.wells["uncertainty"].fill_null(settings.uncertainty)
    now, margin = -NEVER if as_of_day is None else as_of_day, _margin(lookup, spreads)
    tallies = {
        index: Tally(plan, Playout(model, plan, now, margin), horizon)
        for index, plan in enumerate(plans)
        if plan.wells or plan.steps
    }
    for factors in draw_factors(spreads, settings.move_uncertainty, settings.draws, seed):
        for tally in tallies.values():
            tally.add(factors)
    return [
        tallies[index].risk() if index in tallies else PlanRisk() for index in range(len(plans))
    ]


class Tally:
    """One plan's figures, draw by draw."""

    def __init__(self, plan: Judgement, playout: Playout, horizon: float) -> None:
        self._plan, self._playout, self._horizon = plan, playout, horizon
        self._model = model = playout.timetable.model
        activities, oilfield = model.activities, model.oilfield
        activity = np.repeat(np.arange(activities.count), np.diff(activities.task_first))
        last = activities.task_is_last & playout.timetable.drilled[activities.task_well]
        self._last_steps = activity[last]
        wells = producing_wells(oilfield).take(activities.task_well[last])
        self._production = Production.of(wells, oilfield)
        self._testing_days = wells["testing_days"].to_numpy()
        self._blocks: list[dict[str, Floats]] = []
        self._counts = np.zeros((2, activities.count))
        self._as_planned = self._figures(playout.play(np.ones((1, 2, activities.count))))

    def add(self, factors: Floats) -> None:
        outcomes = self._playout.play(factors)
        self._blocks.append(self._figures(outcomes))
        self._counts += outcomes.on_time, outcomes.held_up

    def risk(self) -> PlanRisk:
        drawn = {name: np.concatenate([b[name] for b in self._blocks]) for name in self._as_planned}
        planned = self._plan.indicators
        # The checker's figures, moved by as much as each draw differs from the plan.
        for name in ("idle_days", "npv"):
            drawn[name] += (planned[name] or 0.0) - self._as_planned[name]
        of_plan = {
            f"{name}_p{share}": float(value)
            for name in ("finish", "production", *(["npv"] if self._model.value.money else []))
            for share, value in zip(_SHARES, np.percentile(drawn[name], _SHARES), strict=True)
        }
        of_plan["expected_idle_days"] = max(0.0, float(drawn["idle_days"].mean()))
        on_time, held_up = (self._counts / len(drawn["finish"])).tolist()
        wells = [(this.well, this.end > self._playout.now) for this in self._plan.wells]
        of_wells = {
            "due_chance": [
                on_time[well.index] if ahead and (well.due, well.latest) != (None, None) else None
                for well, ahead in wells
            ],
            "delay_chance": [held_up[well.index] if ahead else None for well, ahead in wells],
        }
        return PlanRisk(of_plan, of_wells)

    def _figures(self, outcomes: Outcomes) -> dict[str, Floats]:
        finish = outcomes.ends.max(axis=1)
        ages = self._horizon - self._testing_days - outcomes.ends[:, self._last_steps]
        return {
            "finish": finish,
            "production": self._production.cumulative(ages.T).sum(axis=0),
            "idle_days": outcomes.idle_days,
            "npv": -outcomes.cost - self._model.value.finish_price * finish,
        }


def draw_factors(spreads: Floats, move_spread: float, draws: int, seed: int) -> Iterator[Floats]:
    """Blocks of [draw, work or move, activity]: lognormal, of mean 1 and the given deviation."""
    deviations = np.stack([spreads, np.full_like(spreads, move_spread)])
    sigma = np.sqrt(2 * np.log(np.hypot(1, deviations)))
    generator = np.random.default_rng(seed)
    size = max(1, _BLOCK_NUMBERS // sigma.size)
    for done in range(0, draws, size):
        normal = generator.standard_normal((min(size, draws - done), *sigma.shape))
        yield np.exp(sigma * normal - sigma**2 / 2)


def _margin(lookup: Lookup, spreads: Floats) -> float:
    """The average well's standard deviation in days: the least delay that is worth a culprit.

    Any well overruns about half of the time, so counting every delay would single out none.
    """
    known = np.isfinite(lookup.durations)
    days = np.sum(lookup.durations, axis=1, where=known) / known.sum(axis=1).clip(1)
    return max(float(days @ spreads[: len(days)]) / max(1, len(days)), TOLERANCE)
