"""A field that overruns at random, replanned every night: how much changes, and what it costs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from statistics import fmean

import numpy as np

from benchmarks import campaigns
from benchmarks.measure import print_header, print_row
from spudplan.request import Request
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.tables import PROGRESS, SCHEDULES
from spudplan_stages.pipeline.assess import well_changes
from spudplan_stages.publish import Outcome
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row
from spudplan_stages.replan.figures import rows_of
from spudplan_stages.replan.replanner import Replanner
from spudplan_stages.verify.checker.lookup import Lookup

STRATEGIES = ("spudplan", "from scratch", "never")
_MEAN, _DEVIATION = 1.1, 0.25
"""Of a well's true days over its estimate."""


class Field:
    """Crews and rigs follow their queues, each as early as it can, and report no forecasts."""

    def __init__(self, lookup: Lookup, seed: int) -> None:
        sigma = math.sqrt(math.log(1 + (_DEVIATION / _MEAN) ** 2))
        draws = np.random.default_rng(seed).lognormal(-(sigma**2) / 2, sigma, len(lookup.wells))
        self.lookup, self.today = lookup, 0.0
        self._stretch = dict(zip(lookup.wells, (_MEAN * draws).tolist(), strict=True))
        self._wells: dict[str, Row] = {}
        self._crew_free = {name: crew.ready for name, crew in lookup.crews.items()}
        self._rig_at = {name: (str(rig.site), rig.ready) for name, rig in lookup.rigs.items()}
        self._moves: dict[str, Row] = {}
        self._move_days = 0.0

    def work(self, plan: list[Row], until: float) -> None:
        """A well that hasn't spudded by `until` holds up those behind it."""
        waiting: set[tuple[str, str]] = set()
        for row in plan:
            if row["well"] in self._wells:
                continue
            crew, rig = ("crew", row["crew"]), ("rig", row["rig"])
            there = math.inf if rig in waiting else self._bring_rig(row, until)
            spud = max(self.today, there, self._crew_free[row["crew"]])
            if crew in waiting or spud >= until:
                waiting |= {crew, rig}
            else:
                self._spud(row, spud)
        self.today = until

    def progress(self) -> list[Row]:
        return [
            *(
                w | {"finished": None} if w["finished"] > self.today else w
                for w in self._wells.values()
            ),
            *self._moves.values(),
        ]

    def cost(self) -> float:
        """Once every well is drilled. It is worked out here, apart from spudplan's own figures."""
        prices, wells, crews = self.lookup.oilfield.prices, self.lookup.wells, self.lookup.crews
        deferral = sum(
            wells[name].rate * (well["finished"] + wells[name].testing_days)
            for name, well in self._wells.items()
        )
        pay = sum(crew.wage * (self._crew_free[name] - crew.ready) for name, crew in crews.items())
        return (
            prices.production * deferral + prices.move_day * self._move_days + prices.crew_day * pay
        )

    def _bring_rig(self, row: Row, until: float) -> float:
        """When it will be there. A rig that is on its way somewhere else gets there first."""
        rig, site = row["rig"], self.lookup.wells[row["well"]].site
        origin, free = self._rig_at.get(rig, (site, 0.0))
        sets_off = max(free, self.today)
        if origin == site:
            return free
        if sets_off >= until:
            return math.inf
        days = self.lookup.move_days(origin, site)
        self._move_days += days
        self._moves[rig] = {"well": row["well"], "rig": rig, "move_started": sets_off}
        self._rig_at[rig] = site, sets_off + days
        return sets_off + days

    def _spud(self, row: Row, day: float) -> None:
        well, crew = self.lookup.wells[row["well"]], self.lookup.crews[row["crew"]]
        end = day + self.lookup.days(well, crew) * self._stretch[well.name]
        names = {name: row[name] for name in ("well", "crew", "rig")}
        move = self._moves.pop(row["rig"], {})
        self._wells[well.name] = move | names | {"spudded": day, "finished": end}
        self._crew_free[crew.name] = end
        self._rig_at[row["rig"]] = well.site, end


@dataclass
class Simulation:
    campaign: Campaign
    first: Outcome
    strategy: str
    seed: int
    changes: list[int] = field(default_factory=list)
    """Each night's wells with another crew, rig or predecessor."""

    def __post_init__(self) -> None:
        whole = replace(self.first.state, remaining={}).oilfield
        self.field = Field(Lookup(whole), self.seed)
        self.latest = self.first

    def nights(self, count: int) -> Iterator[Outcome]:
        """The same code as `spudplan replan`, with no files written."""
        for day in range(1, count + 1):
            before = rows_of(self.latest.schedule, 1)
            self.field.work(before, until=float(day))
            if self.strategy != "never":
                self.latest = self.replan()
            after = [row for row in rows_of(self.latest.schedule, 1) if row["status"] == "planned"]
            left = {row["well"] for row in after}
            old = SCHEDULES.from_rows(row for row in before if row["well"] in left)
            self.changes.append(len(well_changes(old, SCHEDULES.from_rows(after))))
            yield self.latest

    def replan(self) -> Outcome:
        latest = self.latest
        adopted = AdoptedPlan(
            run="last night",
            plan=1,
            campaign=latest.state.campaign,
            record=latest.record,
            plans=latest.plans,
            schedule=latest.schedule,
        )
        campaign = replace(self.campaign, progress=PROGRESS.from_rows(self.field.progress()))
        keep_to = adopted if self.strategy == "spudplan" else None
        return Replanner(campaign, self.field.today, keep_to).replan()

    def final_cost(self) -> float:
        """The last night's plan is followed to the end."""
        self.field.work(rows_of(self.latest.schedule, 1), until=math.inf)
        return self.field.cost()


def first_plan(effort: float, first_effort: float) -> tuple[Campaign, Outcome]:
    """The campaign with the nights' settings, and its plan on day 0."""
    with campaigns.on_disk(campaigns.field(60), "pads-60") as folder:
        nightly, first = (
            Request(campaign=folder, settings={"effort": amount, "risk.draws": 0}).read()
            for amount in (effort, first_effort)
        )
    return nightly, Replanner(first, 0.0, None).replan()


def main(*, nights: int = 60, seeds: int = 3, effort: float = 0.1) -> None:
    """60 wells with random overruns: nightly changes and final cost, for three ways to replan."""
    campaign, first = first_plan(effort, first_effort=1.0)
    print_header(
        "Replanning", "Wells changed a night", "Nights with a change", "Final cost", "Against never"
    )
    costs = {}
    for strategy in reversed(STRATEGIES):
        runs = [Simulation(campaign, first, strategy, seed) for seed in range(seeds)]
        for run in runs:
            for _ in run.nights(nights):
                pass
        changes = [count for run in runs for count in run.changes]
        costs[strategy] = fmean(run.final_cost() for run in runs)
        print_row(
            strategy,
            f"{fmean(changes):.2f}",
            f"{fmean(map(bool, changes)):.0%}",
            f"{costs[strategy]:,.0f}",
            f"{costs[strategy] / costs['never'] - 1:+.2%}",
        )
