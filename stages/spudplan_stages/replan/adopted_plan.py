"""The plan in force, with the campaign as it stood then, in tonight's day numbers."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.model.activity_keys import Key, key
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.results import ACTIVITIES, LEFT_OUT, NOT_YOURS
from spudplan_stages.model.shape import with_column
from spudplan_stages.model.tables import STEP_SCHEDULES
from spudplan_stages.runs.adopted import POINTER, read_adopted, refuse_unknown_plan
from spudplan_stages.runs.record import ReplanRecord, RunRecord, WellLock
from spudplan_stages.runs.run import StoredRun

Row = dict[str, Any]

RESOURCES = ("crew", "rig", "unit")

_DAYS = {
    "wells": ("earliest", "due", "start", "latest"),
    "crews": ("ready", "until"),
    "rigs": ("ready", "until"),
    "units": ("ready", "until"),
    "blackouts": ("from", "to"),
    "progress": ("move_started", "spudded", "finished", "expected_end"),
    "step_progress": ("started", "finished", "expected_end"),
    "price_deck": ("from",),
}
_SCHEDULE_DAYS = ("start_day", "end_day", "onstream_day", "move_start_day")
_PLAN_DAYS = (
    *("finish_day", "next_plan_day", "horizon_day"),
    *("finish_p10", "finish_p50", "finish_p90"),
)
_ROW = (
    *("well", "step", "site", "batch", *RESOURCES, "status", "wait_reason", "move_days"),
    *_SCHEDULE_DAYS,
)


class Plans(Protocol):
    """Whatever holds plans as they are published: a run, an assessment or a judgement."""

    @property
    def schedule(self) -> pa.Table: ...

    @property
    def activities(self) -> pa.Table: ...


def label(row: Mapping[str, Any]) -> str:
    """An activity in a sentence: "W7", "the frac of W7", "the frac of North, batch 2"."""
    if not row.get("step"):
        return str(row["well"])
    batch = f", batch {row['batch']}" if not row["well"] and row["batch"] else ""
    return f"the {row['step']} of {row['well'] or row['site']}{batch}"


def rows_of(plan: int, *tables: pa.Table) -> list[Row]:
    """A plan's rows of a published schedule and activities, all with the same keys, by start."""
    rows = [
        dict.fromkeys(_ROW) | row
        for table in tables
        for row in table.select(sorted({*_ROW} & {*table.column_names}))
        .filter(pc.equal(table["plan"], plan))
        .to_pylist()
    ]
    return sorted(rows, key=lambda row: row["start_day"])


def all_rows(plans: Plans, plan: int = 1) -> list[Row]:
    """One plan's drilling and its other steps, by start."""
    return rows_of(plan, plans.schedule, plans.activities)


def by_key(rows: Iterable[Row]) -> dict[Key, Row]:
    return {key(row): row for row in rows}


def as_given(rows: Iterable[Row], origin: str = "the adopted plan") -> pa.Table:
    """One plan's rows as STEP_SCHEDULES."""
    return STEP_SCHEDULES.from_rows(
        row | {"plan": 1, "origin": origin} | ({"site": None, "batch": None} if row["well"] else {})
        for row in rows
    )


@dataclass(frozen=True, kw_only=True)
class AdoptedPlan:
    """One plan of a run, with the inputs that it was made from."""

    run: str
    plan: int
    campaign: Campaign
    record: RunRecord
    plans: pa.Table
    schedule: pa.Table
    activities: pa.Table = field(default_factory=ACTIVITIES.empty)
    left_out: pa.Table = field(default_factory=LEFT_OUT.empty)
    """These four as published, with every plan of the run."""
    locks: Mapping[str, WellLock] = field(default_factory=dict)
    out: Path | None = None
    """The folder of runs, where the plans before it are."""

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
            activities=run.activities,
            left_out=run.left_out,
            out=run.path.parent,
        )

    @cached_property
    def figures(self) -> Row:
        return dict(self.plans.filter(pc.field("plan") == self.plan).to_pylist()[0])

    @cached_property
    def rows(self) -> list[Row]:
        """Its drilling and its other steps, in order of start."""
        return all_rows(self, self.plan)

    @cached_property
    def wells(self) -> dict[str, Row]:
        """Its drilling, in order of start."""
        return {row["well"]: row for row in self.rows if not row["step"]}

    def with_your_reasons(self, left_out: pa.Table) -> pa.Table:
        """Tonight's LEFT_OUT, with the wells that the planner left out still told as such."""
        theirs = (pc.field("plan") == self.plan) & (pc.field("reason") == NOT_YOURS)
        wells = set(self.left_out.filter(theirs)["well"].to_pylist())
        reasons = [
            NOT_YOURS if row["well"] in wells and row["reason"] == "not chosen" else row["reason"]
            for row in left_out.to_pylist()
        ]
        return with_column(left_out, "reason", reasons)

    def previous(self) -> "AdoptedPlan | None":
        """The plan that it replaced, if that run is still there."""
        name, plan = self.memory.adopted_run, self.memory.adopted_plan
        if not (self.out and name and plan and (self.out / name).is_dir()):
            return None
        return replace(AdoptedPlan.of(StoredRun(self.out / name), plan), locks=self.locks)

    @property
    def names(self) -> dict[str, set[str]]:
        """Every well, resource and site that its run or an earlier night's knew."""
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
    return replace(AdoptedPlan.of(StoredRun(out / pointer.run), pointer.plan), locks=pointer.locks)


def in_force_on(
    day: float, adopted: AdoptedPlan, campaign: Campaign, warnings: list[str]
) -> AdoptedPlan | None:
    """A plan made as of a later date, perhaps a mistyped one, gives way to the one it replaced."""

    def made_for(plan: AdoptedPlan) -> float:
        return campaign.settings.day(plan.campaign.settings.start) + plan.memory.as_of_day

    plan: AdoptedPlan | None = adopted
    while plan and made_for(plan) >= math.floor(day) + 1:
        plan = plan.previous()
    if plan is not adopted:
        instead = f"plan {plan.plan} of run {plan.run}" if plan else "no earlier plan"
        warnings.append(
            f"The adopted plan (run {adopted.run}) was made as of "
            f"{campaign.settings.moment(made_for(adopted)).date()}, which is later than this "
            f"replan's date. It is set aside, and this one keeps to {instead}."
        )
    return plan and _aligned(plan, campaign, warnings)


def _aligned(adopted: AdoptedPlan, campaign: Campaign, warnings: list[str]) -> AdoptedPlan:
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
        activities=_shifted(adopted.activities, ("start_day", "end_day"), days),
    )


def _names(campaign: Campaign) -> dict[str, set[str]]:
    kinds = ("well", *RESOURCES, "site")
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
        table = with_column(table, name, pc.add(table[name], days))
    return table
