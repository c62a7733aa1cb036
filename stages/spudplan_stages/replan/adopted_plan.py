"""The plan in force, with the campaign as it stood then, in tonight's day numbers."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.runs.adopted import POINTER, read_adopted, refuse_unknown_plan
from spudplan_stages.runs.record import ReplanRecord, RunRecord
from spudplan_stages.runs.run import StoredRun

Row = dict[str, Any]

_DAYS = {
    "wells": ("earliest", "due", "start"),
    "crews": ("ready", "until"),
    "rigs": ("ready", "until"),
    "progress": ("move_started", "spudded", "finished", "expected_end"),
}
_SCHEDULE_DAYS = ("start_day", "end_day", "onstream_day", "move_start_day")
_PLAN_DAYS = (
    "finish_day",
    "next_plan_day",
    "horizon_day",
    "finish_p10",
    "finish_p50",
    "finish_p90",
)


@dataclass(frozen=True, kw_only=True)
class AdoptedPlan:
    run: str
    plan: int
    campaign: Campaign
    record: RunRecord
    plans: pa.Table
    schedule: pa.Table
    """These two as published, with every plan of the run."""

    @classmethod
    def of(cls, run: StoredRun, plan: int) -> "AdoptedPlan":
        refuse_unknown_plan(run, plan)
        return cls(
            run=run.path.name,
            plan=plan,
            campaign=run.campaign,
            record=run.record,
            plans=run.plans,
            schedule=run.schedule,
        )

    @cached_property
    def figures(self) -> Row:
        return dict(self.plans.filter(pc.field("plan") == self.plan).to_pylist()[0])

    @cached_property
    def wells(self) -> dict[str, Row]:
        """Its rows of the schedule, in order of start."""
        columns = ["well", "crew", "rig", "status", "move_days", *_SCHEDULE_DAYS]
        rows = self.schedule.filter(pc.field("plan") == self.plan).select(columns)
        return {row["well"]: row for row in rows.sort_by("start_day").to_pylist()}

    @property
    def names(self) -> dict[str, set[str]]:
        """Every well, crew, rig and site that its run or an earlier night's knew."""
        departed = self.memory.departed
        return {
            kind: {*names, *departed.get(kind, ())} for kind, names in _names(self.campaign).items()
        }

    def departed(self, campaign: Campaign) -> dict[str, list[str]]:
        present = _names(campaign)
        return {kind: sorted(names - present[kind]) for kind, names in self.names.items()}

    @property
    def memory(self) -> ReplanRecord:
        """What earlier nights passed on."""
        return self.record.replan or ReplanRecord(as_of_day=float("-inf"))


def open_adopted(out: Path) -> AdoptedPlan | None:
    pointer = read_adopted(out)
    if pointer is None:
        return None
    if not (out / pointer.run).is_dir():
        cause = (
            f"the adopted plan's run, {pointer.run}, is gone; choose another with "
            "`spudplan adopt RUN PLAN`, or delete this file to replan with no adopted plan"
        )
        raise InputError([Problem(cause, str(out / POINTER))])
    return AdoptedPlan.of(StoredRun(out / pointer.run), pointer.plan)


def aligned(adopted: AdoptedPlan, campaign: Campaign, warnings: list[str]) -> AdoptedPlan:
    """Refuse another campaign's plan; keep the plan's dates if day 0 has moved."""
    old = adopted.campaign
    if not _same_campaign(old, campaign):
        raise InputError(
            f'The adopted plan (run {adopted.run}) is for another campaign, "{old.name}": most of '
            "its wells are different. Give this campaign an --out of its own, or start afresh "
            "there with `spudplan plan`."
        )
    if old.name != campaign.name:
        warnings.append(
            f'The adopted plan was made for "{old.name}". It has the same wells, so it is taken '
            "as this campaign's."
        )
    days = (old.settings.start - campaign.settings.start).days
    if not days:
        return adopted
    warnings.append(
        f"start was {old.settings.start} in the adopted plan and is {campaign.settings.start} now. "
        "That plan keeps its calendar dates; its cost is counted from the old start."
    )
    tables = {name: _shifted(getattr(old, name), columns, days) for name, columns in _DAYS.items()}
    memory = adopted.memory.model_copy(
        update={
            "as_of_day": adopted.memory.as_of_day + days,
            "joined_days": {crew: day + days for crew, day in adopted.memory.joined_days.items()},
        }
    )
    return replace(
        adopted,
        campaign=replace(old, **tables),
        record=adopted.record.model_copy(update={"replan": memory}),
        plans=_shifted(adopted.plans, _PLAN_DAYS, days),
        schedule=_shifted(adopted.schedule, _SCHEDULE_DAYS, days),
    )


def _names(campaign: Campaign) -> dict[str, set[str]]:
    kinds = ("well", "crew", "rig", "site")
    return {kind: set(getattr(campaign, f"{kind}s")[kind].to_pylist()) for kind in kinds}


def _same_campaign(old: Campaign, new: Campaign) -> bool:
    """Names such as W1 recur everywhere, so sites and days must bear them out."""
    before = {well["well"]: well for well in old.wells.select(["well", "site", "days"]).to_pylist()}
    enough = any if old.name == new.name else all
    alike = sum(
        well["well"] in before
        and enough(well[name] == before[well["well"]][name] for name in ("site", "days"))
        for well in new.wells.select(["well", "site", "days"]).to_pylist()
    )
    return bool(2 * alike >= min(old.wells.num_rows, new.wells.num_rows))


def _shifted(table: pa.Table, columns: tuple[str, ...], days: float) -> pa.Table:
    for name in columns:
        table = table.set_column(table.column_names.index(name), name, pc.add(table[name], days))
    return table
