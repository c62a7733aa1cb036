"""The crews, rigs and units of a plan: how busy each is, and which of them hold the plan back."""

from collections import defaultdict
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import HIRED_NAME
from spudplan_stages.report.view import CampaignView, has_crews

_BOTTLENECK_FROM = 0.7
"""Resources that are busy for less of the time than this are not what holds a plan back."""


@dataclass(frozen=True)
class Resource:
    """A crew, a rig or a unit, and what one plan makes of its time."""

    kind: str
    name: str
    group: str | None
    """A unit's kind or a rig's type."""
    ready: float | None
    until: float | None
    hired: bool
    jobs: int
    work_days: float
    move_days: float
    available_days: float
    """Between the start of the plan and its end; a hired rig has only the span of its wells."""
    utilisation: float | None
    """The share of those days that it works or moves."""


def resources(campaign: Campaign, schedule: pa.Table, activities: pa.Table) -> list[Resource]:
    """Crews, rigs, then units by kind; with hired rigs, and those that have left the tables."""
    starts, ends = (
        [*schedule[name].to_pylist(), *activities[name].to_pylist()]
        for name in ("start_day", "end_day")
    )
    span = min([0.0, *starts]), max(ends, default=0.0)
    crews = _of_kind("crew", campaign.crews, schedule, span) if has_crews(campaign) else []
    kinds = campaign.units["kind"]
    units = campaign.units.take(pc.sort_indices(pc.index_in(kinds, kinds.unique())))
    return [
        *crews,
        *_of_kind("rig", campaign.rigs, schedule, span),
        *_of_kind("unit", units, activities, span),
    ]


def _of_kind(
    kind: str, fleet: pa.Table, jobs: pa.Table, span: tuple[float, float]
) -> list[Resource]:
    listed = {row[kind]: row for row in fleet.to_pylist()}
    own = defaultdict(list)
    for job in jobs.select([kind, "start_day", "end_day", "move_days"]).to_pylist():
        own[job[kind]].append(job)
    found = []
    for name in filter(None, listed | own):
        row, held = listed.get(name, {}), own[name]
        days = [job[end] for job in held for end in ("start_day", "end_day")]
        if row:
            until = span[1] if row["until"] is None else min(span[1], row["until"])
            days += [min(max(span[0], row["ready"]), until), until]
        work = sum(job["end_day"] - job["start_day"] for job in held)
        moves = sum(job["move_days"] for job in held) if kind != "crew" else 0.0
        available = max(days) - min(days)
        resource = Resource(
            kind=kind,
            name=name,
            group=row.get("kind") or row.get("rig_type"),
            ready=row.get("ready"),
            until=row.get("until"),
            hired=kind == "rig" and not row and bool(HIRED_NAME.fullmatch(name)),
            jobs=len(held),
            work_days=work,
            move_days=moves,
            available_days=available,
            utilisation=min(1, (work + moves) / available) if available else None,
        )
        found.append(resource)
    return found


def bottleneck(view: CampaignView, schedule: pa.Table, activities: pa.Table) -> str:
    """Names the kind of resource that is busy for the greatest share of its time."""
    language = view.language
    shares = _shares(resources(view.campaign, schedule, activities))
    if not shares:
        return ""
    (kind, group), share = max(shares.items(), key=lambda item: item[1])
    busiest = {
        "pool": language.say(f"pool.{kind}{'_group' if group else ''}", group=group),
        "share": language.percent(share, 0),
    }
    if share >= _BOTTLENECK_FROM:
        return language.say("bottleneck.named", **busiest)
    line = language.say("bottleneck.none", **busiest)
    waited = schedule.filter((pc.field("wait_days") > 0) & (pc.field("wait_reason") != "rig"))
    waits = waited.group_by("wait_reason")
    for wait in waits.aggregate([("wait_days", "sum")]).sort_by("wait_days_sum").to_pylist()[-1:]:
        reason = language.say(f"wait.{wait['wait_reason']}")
        line += " " + language.say("bottleneck.waits", reason=reason)
    return line


def _shares(found: list[Resource]) -> dict[tuple[str, str | None], float]:
    busy: dict[tuple[str, str | None], float] = defaultdict(float)
    available = busy.copy()
    for one in found:
        busy[one.kind, one.group] += (one.utilisation or 0) * one.available_days
        available[one.kind, one.group] += one.available_days
    return {pool: busy[pool] / days for pool, days in available.items() if busy[pool]}
