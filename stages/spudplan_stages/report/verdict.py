"""The first screen's sentences: why this plan, and what needs attention."""

from collections import Counter

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.results import NOT_YOURS
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.report import comparison, resources
from spudplan_stages.report.view import Plan, RunView

SAFE_CHANCE = 0.8
"""A due date that is met less often than this is called at risk."""


def why_recommended(view: RunView) -> list[str]:
    """Follows the ranking: lateness, then hires unless they are priced, then cost or NPV."""
    best, *others = view.plans
    say = view.language.say
    if edit := view.record.edit:
        note = [say("why.note", note=edit.note)] if edit.note else []
        return [say("why.edited", plan=edit.plan, run=edit.run), *note]
    if settled := view.without_search:
        return [say(f"why.{settled}")]
    if not others:
        return [say("why.only")]
    column, sign = ("npv", -1) if view.has_money else ("cost", 1)
    cheapest = min(view.plans, key=lambda plan: sign * plan[column])
    saving = sign * (best[column] - cheapest[column])
    if saving <= TOLERANCE * max(1, abs(best[column])):
        lateness = [say("why.least_late")] if best["late_days"] else []
        return [*lateness, say("why.cheapest", plans=len(view.plans)), *_merits(view)]
    if cheapest["late_days"] > best["late_days"] + TOLERANCE:
        reason = "least_late" if best["late_days"] else "on_time"
    elif cheapest["hired_rigs"] > best["hired_rigs"] and not view.given("costs.hired_rig"):
        reason = "fewest_hires" if best["hired_rigs"] else "present_fleet"
    else:
        reason = "limits" if cheapest["changed_wells"] is None else "steady"
    rival = say(
        f"rival.{reason}",
        plan=cheapest["plan"],
        saving=view.money(saving) if view.has_money else view.language.share(saving, best["cost"]),
        late=view.language.days(cheapest["late_days"]),
        hires=view.language.count("rig", cheapest["hired_rigs"]),
    )
    return [say(f"why.{reason}"), rival]


def _merits(view: RunView) -> list[str]:
    best = view.plans[0]
    merits = {
        "meets_dates": view.has_due_dates and not best["late_days"],
        "no_hires": view.has_crews and not best["hired_rigs"],
        "no_waits": best["idle_days"] <= TOLERANCE,
    }
    return [view.language.say(f"why.{merit}") for merit, holds in merits.items() if holds]


def findings(view: RunView, plan: Plan) -> list[tuple[str, str]]:
    """What else there is to know of a plan, each with the section of the page that tells more."""
    found = [
        (comparison.against_yours(view, plan), "alternatives"),
        (changes(view, plan), "changes"),
        (comparison.against_shifting(view) if plan is view.plans[0] else None, "changes"),
        (left_out(view, plan), "left_out"),
        (resources.bottleneck(view, view.schedule(plan), view.activities(plan)), "resources"),
    ]
    return [(line, section) for line, section in found if line]


def left_out(view: RunView, plan: Plan) -> str | None:
    wells, say = view.left_out(plan), view.language.say
    if not len(wells):
        return None
    counts = Counter(wells["reason"].to_pylist())
    if not len(view.schedule(plan)) and counts.keys() == {"does not pay"}:
        return say("alert.none_pays")
    if len(wells) <= 3:
        names = view.first_wells(wells, "reason", lambda reason: say(f"left_out_reason.{reason}"))
    else:
        reasons = (f"{say(f'left_out_reason.{why}')}: {n}" for why, n in counts.most_common())
        names = f"{view.language.count('well', len(wells))} ({'; '.join(reasons)})"
    line = say("alert.left_out", names=names)
    return f"{line} {say('alert.may_return')}" if NOT_YOURS in counts else line


def attention(view: RunView, plan: Plan) -> list[str]:
    language = view.language
    lines = [*lateness(view, view.schedule(plan)), *dates_at_risk(view, plan)]
    if plan["hired_rigs"]:
        lines.append(_hires(view, plan["hired_rigs"]))
    if any(stage.cut_short for stage in view.record.stages.values()):
        lines.append(language.say("alert.cut_short"))
    return lines


def _hires(view: RunView, hires: int) -> str:
    rigs = view.language.count("rig", hires)
    without = next((plan["plan"] for plan in view.plans if not plan["hired_rigs"]), None)
    key = "alert.hires" if without is None else "alert.hires_or"
    return view.language.say(key, rigs=rigs, plan=without)


def lateness(view: RunView, schedule: pa.Table) -> list[str]:
    """A line that names the latest wells of one plan, if any is late."""
    late = schedule.filter(pc.field("late_days") > 0).sort_by([("late_days", "descending")])
    names = view.first_wells(late, "late_days", view.language.days)
    return [view.language.say("alert.late", names=names)] if len(late) else []


def dates_at_risk(view: RunView, plan: Plan) -> list[str]:
    """A line that names the wells that are on time as planned but too seldom in the risk draws."""
    language = view.language
    is_shaky = (pc.field("late_days") <= 0) & (pc.field("due_chance") < SAFE_CHANCE)
    shaky = view.schedule(plan).filter(is_shaky).sort_by("due_chance")
    names = view.first_wells(shaky, "due_chance", lambda chance: language.percent(chance, 0))
    return [language.say("alert.shaky", names=names)] if len(shaky) else []


def changes(view: RunView, plan: Plan) -> str | None:
    """How the plan differs from the adopted one, if there is one."""
    table, say = view.changes(plan), view.language.say
    if table is None:
        return None
    kinds = ("new", "cancelled", "added", "dropped", "date")
    # A well or a site with several changed steps counts once, and for its weightiest change.
    rows = sorted(
        table.to_pylist(), key=lambda row: (row["change"] != "date", row["change"] in kinds)
    )
    changed = {(row["well"], row["well"] or row["site"]): row["change"] for row in rows}
    counts = Counter(kind if kind in kinds else "other" for kind in changed.values())
    parts = [
        say(f"changed.{kind}", count=counts[kind]) for kind in ("other", *kinds) if counts[kind]
    ]
    return say("changed.some", parts=", ".join(parts)) if parts else say("changed.none")
