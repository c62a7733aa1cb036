"""Sixty nights as a dispatcher reports them: how much a replan changes, and what that costs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from benchmarks import campaigns
from benchmarks.measure import print_header, print_row
from spudplan.request import Request
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.tables import BLACKOUTS, PROGRESS, WELLS
from spudplan_stages.pipeline.assess import well_changes
from spudplan_stages.publish import Outcome
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row, as_given, rows_of
from spudplan_stages.replan.replanner import Replanner
from spudplan_stages.verify.checker.lookup import Lookup

_MEAN, _DEVIATION = 1.1, 0.25
"""Of a well's true days over its estimate."""
_BREAKDOWN, _CANCELLATION, _URGENT_WELL = 15, 25, 35
"""The nights on which they become known."""
_REPAIR_DAYS, _DAYS_TO_DUE = 15, 80


class Field:
    """Crews and rigs follow their queues, each as early as it can, and report no forecasts."""

    def __init__(self, lookup: Lookup, random: np.random.Generator) -> None:
        sigma = math.sqrt(math.log(1 + (_DEVIATION / _MEAN) ** 2))
        draws = random.lognormal(-(sigma**2) / 2, sigma, len(lookup.wells))
        self.lookup, self.today = lookup, 0.0
        self.wells: dict[str, Row] = {}
        self._stretch = dict(zip(lookup.wells, (_MEAN * draws).tolist(), strict=True))
        self._crew_free = {name: crew.ready for name, crew in lookup.crews.items()}
        self._rig_at = {name: (str(rig.site), rig.ready) for name, rig in lookup.rigs.items()}
        self._moves: dict[str, Row] = {}
        self._move_days = 0.0

    def work(self, plan: list[Row], until: float) -> None:
        """A well that hasn't spudded by `until` holds up those behind it."""
        waiting: set[tuple[str, str]] = set()
        for row in plan:
            if row["well"] in self.wells:
                continue
            crew, rig = ("crew", row["crew"]), ("rig", row["rig"])
            there = math.inf if rig in waiting else self._bring_rig(row, until)
            spud = max(self.today, there, self._crew_free[row["crew"]])
            if crew in waiting or spud >= until:
                waiting |= {crew, rig}
            else:
                self._spud(row, spud)
        self.today = until

    def break_down(self, crew: str) -> Row | None:
        """Stop the rig that the crew is drilling with, if any, and return its blackout."""
        for well in self.wells.values():
            if well["crew"] == crew and well["finished"] > self.today:
                well["finished"] = self._crew_free[crew] = well["finished"] + _REPAIR_DAYS
                self._rig_at[well["rig"]] = self._rig_at[well["rig"]][0], well["finished"]
                span = {"from": self.today, "to": self.today + _REPAIR_DAYS, "stops": "pause"}
                return {"kind": "rig", "target": well["rig"], "pace": 0.0, **span}
        return None

    def progress(self, with_moves: bool) -> list[Row]:
        """Dates without times."""
        events = ("move_started", "spudded", "finished")[not with_moves :]
        moves = [row for row in self._moves.values() if with_moves]
        return [
            {name: row.get(name) for name in ("well", "crew", "rig")}
            | {n: math.floor(row[n]) for n in events if row.get(n, math.inf) < self.today}
            for row in [*self.wells.values(), *moves]
        ]

    def cost(self) -> float:
        """Once every well is drilled. It is worked out here, apart from spudplan's own figures."""
        prices, wells, crews = self.lookup.oilfield.prices, self.lookup.wells, self.lookup.crews
        deferral = sum(
            wells[name].rate * (well["finished"] + wells[name].testing_days)
            for name, well in self.wells.items()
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
        self._moves = {rig: m for rig, m in self._moves.items() if m["well"] != well.name}
        self.wells[well.name] = move | names | {"spudded": day, "finished": end}
        self._crew_free[crew.name] = end
        self._rig_at[row["rig"]] = well.site, end


@dataclass(frozen=True)
class Night:
    """What one night's replan did."""

    outcome: Outcome
    had_news: bool
    changed: int
    """Wells with another crew, rig or predecessor."""
    redated: int


class Simulation:
    """One seed's campaign, replanned nightly with no files written.

    `from_scratch` keeps to no adopted plan. It is told of the rigs' moves, having no plan to take
    them from, and it replans only when there is news, which spares it the search's own noise.
    """

    def __init__(self, campaign: Campaign, first: Outcome, seed: int, from_scratch: bool) -> None:
        self.campaign, self.latest, self._from_scratch = campaign, first, from_scratch
        random, wells = np.random.default_rng(seed), campaign.wells.to_pylist()
        self._broken: str | None = str(random.choice(campaign.crews["crew"].to_pylist()))
        self._cancelled = str(
            random.choice([row["well"] for row in self.plan[len(wells) * 2 // 3 :]])
        )
        self._urgent = wells[random.integers(len(wells))] | {
            "well": "urgent",
            "due": _URGENT_WELL + _DAYS_TO_DUE,
        }
        everything = Replanner(self._with_wells([*wells, self._urgent]), 0.0, None)
        self.field = Field(everything.actuals.lookup, random)

    @property
    def plan(self) -> list[Row]:
        return rows_of(1, self.latest.assessment.schedule)

    def nights(self, count: int) -> Iterator[Night]:
        for day in range(1, count + 1):
            before = self.plan
            self.field.work(before, until=float(day))
            had_news = self._edit(day) or self._is_off_plan(before)
            if had_news or not self._from_scratch:
                self.latest = self.replan()
            after = {row["well"]: row for row in self.plan if row["well"] not in self.field.wells}
            old = [row for row in before if row["well"] in after]
            changed = len(well_changes(as_given(old), as_given(after.values())))
            redated = sum(abs(r["start_day"] - after[r["well"]]["start_day"]) > 1e-3 for r in old)
            yield Night(self.latest, had_news, changed, redated)

    def replan(self) -> Outcome:
        latest = self.latest
        adopted = AdoptedPlan(
            run="last night",
            plan=1,
            campaign=latest.state.campaign,
            record=latest.record,
            plans=latest.assessment.plans,
            schedule=latest.assessment.schedule,
        )
        known = set(self.campaign.wells["well"].to_pylist())
        rows = (row for row in self.field.progress(self._from_scratch) if row["well"] in known)
        campaign = replace(self.campaign, progress=PROGRESS.from_rows(rows))
        return Replanner(
            campaign, self.field.today, None if self._from_scratch else adopted
        ).replan()

    def finish(self) -> tuple[float, float]:
        """The final cost and the urgent well's late days, if the last plan is followed."""
        self.field.work(self.plan, until=math.inf)
        end = self.field.wells.get("urgent", {}).get("finished", 0.0)
        return self.field.cost(), max(0.0, end - self._urgent["due"])

    def _edit(self, day: int) -> bool:
        campaign, wells = self.campaign, self.campaign.wells
        if day >= _BREAKDOWN and self._broken and (row := self.field.break_down(self._broken)):
            self._broken = None
            self.campaign = replace(campaign, blackouts=BLACKOUTS.from_rows([row]))
        if day == _CANCELLATION:
            assert self._cancelled not in self.field.wells
            others = wells.filter(pc.field("well") != self._cancelled)
            self.campaign = self._with_wells(others.to_pylist())
        if day == _URGENT_WELL:
            self.campaign = self._with_wells([*wells.to_pylist(), self._urgent])
        return self.campaign is not campaign

    def _with_wells(self, wells: list[Row]) -> Campaign:
        table = WELLS.from_rows(wells)
        return replace(self.campaign, wells=table, extras=pa.table({"well": table["well"]}))

    def _is_off_plan(self, plan: list[Row]) -> bool:
        """Whether the spuds and finishes so far differ by date from the plan's."""
        told = {row["well"]: row for row in self.field.progress(with_moves=False)}
        return any(
            told.get(row["well"], {}).get(event)
            != (math.floor(row[column]) if row[column] < self.field.today else None)
            for row in plan
            for event, column in (("spudded", "start_day"), ("finished", "end_day"))
        )


def first_plan(effort: float, first_effort: float, wells: int = 60) -> tuple[Campaign, Outcome]:
    """The campaign with the nights' settings, and its plan on day 0."""
    with campaigns.on_disk(campaigns.field(wells), "pads") as folder:
        nightly, first = (
            Request(campaign=folder, settings={"effort": amount, "risk.draws": 0}).read()
            for amount in (effort, first_effort)
        )
    return nightly, Replanner(first, 0.0, None).replan()


def main(*, nights: int = 60, seeds: int = 10, effort: float = 0.05) -> None:
    """60 wells with overruns, a breakdown, a cancellation and an urgent well; dates only."""
    campaign, first = first_plan(effort, first_effort=1.0)
    print_header(
        *("Replanning", "Nights without news", "Changes on those", "Wells changed a night"),
        *("Most in a night", "Urgent well late, days", "Final cost", "Against from scratch"),
    )
    costs = []
    for from_scratch in (True, False):
        runs = [Simulation(campaign, first, seed, from_scratch) for seed in range(seeds)]
        seen = [(n.had_news, n.changed, n.redated) for run in runs for n in run.nights(nights)]
        cost, late = map(fmean, zip(*(run.finish() for run in runs), strict=True))
        costs.append(cost)
        print_row(
            "from scratch" if from_scratch else "spudplan replan",
            f"{fmean(not news for news, _, _ in seen):.0%}",
            str(sum(changed + redated for news, changed, redated in seen if not news)),
            f"{fmean(changed for _, changed, _ in seen):.2f}",
            str(max(changed for _, changed, _ in seen)),
            f"{late:.1f}",
            f"{cost:,.0f}",
            f"{cost / costs[0] - 1:+.2%}",
        )
