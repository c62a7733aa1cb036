"""The crews, rigs and units of a plan: how busy each is, and which of them hold the plan back."""

from collections import defaultdict
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import HIRED_NAME
from spudplan_stages.report.view import CampaignView, has_crews

_BUSY = 0.7
"""Resources that are busy for this share of the plan's time hold it back."""
_FAIRLY_BUSY, _UNBROKEN = 0.4, 0.9
"""So do those that start late, as a frac spread must, but then work almost without a gap."""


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
    engaged_days: float
    """From setting off for its first job to the end of its last."""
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
        first = min(held, key=lambda job: job["start_day"], default=None)
        engaged = max(days) - min(days) + first["move_days"] * (kind != "crew") if first else 0.0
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
            engaged_days=engaged,
            available_days=available,
            utilisation=min(1, (work + moves) / available) if available else None,
        )
        found.append(resource)
    return found


def bottleneck(view: CampaignView, schedule: pa.Table, activities: pa.Table) -> str:
    """Names the kind of resource that is busy for the greatest share of its time."""
    if not len(schedule):
        return ""
    language = view.language
    pools = defaultdict(list)
    for one in resources(view.campaign, schedule, activities):
        pools[one.kind, one.group].append(one)
    shares = {name: _busy(pool, "available_days") for name, pool in pools.items()}
    ranked = sorted(shares, key=lambda name: -shares[name])

    def sentence(key: str, name: tuple[str, str | None]) -> str:
        kind, group = name
        pool = language.say(f"pool.{kind}{'_group' if group else ''}", group=group)
        return language.say(f"bottleneck.{key}", pool=pool, share=language.percent(shares[name], 0))

    if shares[ranked[0]] >= _BUSY:
        return sentence("named", ranked[0])
    for name in ranked:
        if shares[name] >= _FAIRLY_BUSY and _busy(pools[name], "engaged_days") >= _UNBROKEN:
            return sentence("unbroken", name)
    return " ".join([sentence("none", ranked[0]), *_longest_wait(view, schedule)])


def _longest_wait(view: CampaignView, schedule: pa.Table) -> list[str]:
    say = view.language.say
    waited = schedule.filter((pc.field("wait_days") > 0) & (pc.field("wait_reason") != "rig"))
    totals = waited.group_by("wait_reason").aggregate([("wait_days", "sum")])
    reasons = totals.sort_by("wait_days_sum")["wait_reason"].to_pylist()
    return [say("bottleneck.waits", reason=say(f"wait.{reason}")) for reason in reasons[-1:]]


def _busy(pool: list[Resource], period: str) -> float:
    days: float = sum(getattr(one, period) for one in pool)
    return min(1, sum(one.work_days + one.move_days for one in pool) / days) if days else 0
