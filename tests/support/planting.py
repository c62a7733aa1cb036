"""The wider model's rules planted around a known schedule, so that the campaign has a plan."""

import math
import random
import tempfile
from copy import deepcopy
from pathlib import Path

import pyarrow as pa

from spudplan_stages.devkit.generator.pads import Row, Tables
from spudplan_stages.devkit.generator.wider import Generated
from spudplan_stages.intake import read_campaign
from spudplan_stages.model.dispatch import dispatch
from spudplan_stages.model.model import Model
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.verify.checker import Checker, Judgement, TimedWell
from spudplan_stages.verify.checker.timed import Timed


def plant_wider_rules(
    campaign: Generated, seed: int = 0, share: float = 0.15
) -> tuple[Generated, pa.Table]:
    """The campaign with each rule on about `share` of its rows, and as STEP_SCHEDULES a plan that
    keeps them all and makes no well later than it was. The plan may be over the budget."""
    planter = _Planter(deepcopy(campaign.tables), random.Random(seed), share)
    planted = Generated(planter.tables, campaign.toml)
    # What changes the activities or their length comes first; the rest only fences them in.
    planter.add_pauses_and_batches()
    schedule, judgement = _random_plan(planted, planter.draw)
    planter.add_capabilities(judgement)
    planter.add_dates(judgement)
    planter.add_contracts_and_blackouts(judgement)
    return planted, schedule


def _random_plan(campaign: Generated, draw: random.Random) -> tuple[pa.Table, Judgement]:
    """The sites in a random order, each dispatched to whoever can end it first."""
    with tempfile.TemporaryDirectory() as folder:
        state = RunState(read_campaign(campaign.write(Path(folder)), []))
    Pipeline(state, quiet=True).estimate_times()
    model, sites = Model(state.oilfield), state.oilfield.wells["site"].to_pylist()
    turns = {site: draw.uniform(0, 10 * len(sites)) for site in dict.fromkeys(sites)}
    wishes = Schedule.open(model)
    wishes.start[: len(sites)] = [turns[site] for site in sites]
    plan = dispatch(model, wishes)
    if plan is None:
        raise ValueError("the campaign has a required well that nothing may do")
    table = Schedule.table(model, [plan])
    return table, Checker(state.oilfield, state.campaign.settings.start).judge(table)


class _Planter:
    """Adds rules to a campaign's tables, in place."""

    def __init__(self, tables: Tables, draw: random.Random, share: float) -> None:
        self.tables, self.draw, self._share = tables, draw, share
        self._rows = {
            kind: {row[kind]: row for row in tables.get(f"{kind}s", ())}
            for kind in ("well", "rig", "crew", "unit")
        }
        self._blackouts = tables.setdefault("blackouts", [])

    def _by_chance(self) -> bool:
        return self.draw.random() < self._share

    def add_pauses_and_batches(self) -> None:
        draw, wells = self.draw, self.tables["wells"]
        span = sum(well["days"] for well in wells) // len(self._rows["rig"]) + 1
        sites = dict.fromkeys(well["site"] for well in wells)
        for target in ("*", *sites, *self._rows["rig"], *self._rows["unit"]):
            if self._by_chance():
                day, pace = draw.randrange(int(span)), draw.choice([0, 0, 0.5])
                pause = {"from": day, "to": day + draw.randint(1, 20), "stops": "pause"}
                self._blackouts.append({"target": target, **pause, "pace": pace})
        steps = [row["step"] for row in self.tables.get("steps", ()) if row["step"] != "drill"]
        for well in wells if steps else ():
            if self._by_chance():
                well["batch"] = draw.choice("ab")
            if self._by_chance():
                well[f"{draw.choice(steps)}_days"] = 0

    def add_capabilities(self, plan: Judgement) -> None:
        draw, rigs = self.draw, self._rows["rig"]
        for rig in rigs.values():
            rig.setdefault("rig_type", draw.choice(["walking", "skidding"]))
            rig["has"] = ";".join(
                filter(None, [rig.get("has"), draw.choice(["MPD", "cantilever"])])
            )
            rig["max_hook_load_t"] = draw.choice([250, 340, 450])
        for this in plan.wells:
            if rig := rigs.get(this.rig.name, {}):
                rules = {
                    "rig_type": f"{rig['rig_type']};{draw.choice([*rigs.values()])['rig_type']}",
                    "needs": rig["has"],
                    "hook_load_t": rig["max_hook_load_t"] - draw.choice([0, 30]),
                    "rig": self._with_another("rig", this.rig.name),
                }
                if self._rows["crew"]:
                    rules["crew"] = self._with_another("crew", this.crew.name)
                self._add_some(this, rules)

    def add_dates(self, plan: Judgement) -> None:
        draw, wells = self.draw, self._rows["well"]
        for this in plan.wells:
            self._add_some(this, {"latest": math.ceil(this.start + draw.uniform(0, 60))})
            before, own = draw.choice(plan.wells), wells[this.name]
            # A required well would make an optional predecessor required, and break the budget.
            if before.end <= this.start and not before.well.optional and "after" not in own:
                gap = math.floor(min(this.start - before.end, draw.uniform(0, 30)))
                own |= {"after": before.name, "after_days": gap} if self._by_chance() else {}
        for this in plan.wells:
            self._add_some(this, {"optional": "yes"})

    def add_contracts_and_blackouts(self, plan: Judgement) -> None:
        work: dict[tuple[str, str], list[Timed]] = {}
        for well in plan.wells:
            work.setdefault(("rig", well.rig.name), []).append(well)
        for step in plan.steps:
            if step.unit:
                work.setdefault(("unit", step.unit.name), []).append(step)
        for (kind, name), own in work.items():
            if name not in self._rows[kind]:
                continue
            if self._by_chance():
                self._rows[kind][name]["until"] = math.ceil(own[-1].end + self.draw.uniform(0, 30))
            for this in own:
                # While it stands waiting at its next site.
                first, last = math.ceil(this.move.end) if this.move else 0, math.floor(this.start)
                if last - first >= 2 and self._by_chance():
                    span = {"from": max(first, last - 21), "to": last}
                    self._blackouts.append({"target": name, **span, "stops": "both"})

    def _with_another(self, kind: str, name: str) -> str:
        return ";".join(sorted({name, self.draw.choice([*self._rows[kind]])}))

    def _add_some(self, this: TimedWell, rules: Row) -> None:
        self._rows["well"][this.name] |= {k: v for k, v in rules.items() if self._by_chance()}
