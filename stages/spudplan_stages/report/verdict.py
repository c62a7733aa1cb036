"""The first screen's sentences: why this plan, what it gains, and what needs attention."""

import math
from collections import Counter

import pyarrow.compute as pc

from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.report.reading import Plan, Reading

_GAINS = ("late_days", "hired_rigs", "cost", "production", "move_days", "finish_day")
SAFE_CHANCE = 0.8
"""A due date that is met less often than this is called at risk."""


def why_recommended(reading: Reading) -> list[str]:
    """Follows the ranking: lateness, then hires unless they are priced, then cost."""
    best, *others = reading.plans
    say = reading.language.say
    if settled := _without_search(reading):
        return [say(f"why.{settled}")]
    if not others:
        return [say("why.only")]
    cheapest = min(reading.plans, key=lambda plan: plan["cost"])
    saving = best["cost"] - cheapest["cost"]
    if saving <= TOLERANCE * max(1, abs(best["cost"])):
        lateness = [say("why.least_late")] if best["late_days"] else []
        return [*lateness, say("why.cheapest", plans=len(reading.plans)), *_merits(reading)]
    if cheapest["late_days"] > best["late_days"] + TOLERANCE:
        reason = "least_late" if best["late_days"] else "on_time"
    elif cheapest["hired_rigs"] > best["hired_rigs"] and not reading.given("costs.hired_rig"):
        reason = "fewest_hires" if best["hired_rigs"] else "present_fleet"
    else:
        reason = "limits" if cheapest["changed_wells"] is None else "steady"
    rival = say(
        f"rival.{reason}",
        plan=cheapest["plan"],
        saving=_share(reading, saving, best["cost"]),
        late=reading.days(cheapest["late_days"]),
        hires=reading.language.count("rig", cheapest["hired_rigs"]),
    )
    return [say(f"why.{reason}"), rival]


def _without_search(reading: Reading) -> str | None:
    """Why a replan had nothing to decide, if so."""
    if set(reading.run.schedule["status"].unique().to_pylist()) <= {"drilling", "finished"}:
        return "all_spudded"
    return "republished" if reading.record.replan and reading.record.replan.republished else None


def _merits(reading: Reading) -> list[str]:
    best = reading.plans[0]
    merits = {
        "meets_dates": reading.has_due_dates and not best["late_days"],
        "no_hires": not best["hired_rigs"],
        "no_waits": best["idle_days"] <= TOLERANCE,
    }
    return [reading.language.say(f"why.{merit}") for merit, holds in merits.items() if holds]


def gains(reading: Reading) -> list[str]:
    """Against the paper's method; a loss is told as plainly as a gain."""
    best, baseline, language = reading.plans[0], reading.baseline, reading.language
    if baseline is None:
        return [language.say("gain.not_run" if _without_search(reading) else "gain.no_baseline")]
    if baseline is best:
        return [language.say("gain.is_baseline")]
    found = {name: baseline[name] - best[name] for name in _GAINS}
    found["production"] *= -1
    lines: dict[str, list[str]] = {"gain": [], "loss": []}
    for name, gain in found.items():
        if abs(gain) >= (0.05 if name.endswith("_days") else 0.5):
            side = "gain" if gain > 0 else "loss"
            line = language.say(
                f"{side}.{name}",
                amount=language.number(abs(gain), 1),
                share=_share(reading, abs(gain), baseline[name] or best[name]),
                rigs=language.count("rig", round(abs(gain))),
            )
            lines[side].append(line)
    if losses := ", ".join(lines["loss"]):
        return [*lines["gain"], language.say("loss.all", losses=losses)]
    return lines["gain"] or [language.say("gain.same")]


def gap(reading: Reading) -> str:
    best, language = reading.plans[0], reading.language
    if best["cost_bound"] is None or best["cost_gap"] is None:
        return language.say("gap.unknown")
    if best["cost_gap"] <= TOLERANCE:
        return language.say("gap.none")
    # Both are rounded the way that keeps the claim true.
    return language.say(
        "gap.some",
        gap=language.percent(math.ceil(1000 * best["cost_gap"] - TOLERANCE) / 1000),
        bound=language.number(math.floor(best["cost_bound"])),
    )


def _share(reading: Reading, part: float, whole: float) -> str:
    if not whole:
        return reading.language.number(None)
    share = part / abs(whole)
    return reading.language.percent(share, 1 if share >= 0.001 else 2 if share >= 0.0001 else 4)


def attention(reading: Reading) -> list[str]:
    best, language = reading.plans[0], reading.language
    lines = _due_dates(reading, best)
    if best["hired_rigs"]:
        lines.append(_hires(reading))
    if any(stage.cut_short for stage in reading.record.stages.values()):
        lines.append(language.say("alert.cut_short"))
    return lines


def _hires(reading: Reading) -> str:
    rigs = reading.language.count("rig", reading.plans[0]["hired_rigs"])
    without = next((plan["plan"] for plan in reading.plans if not plan["hired_rigs"]), None)
    key = "alert.hires" if without is None else "alert.hires_or"
    return reading.language.say(key, rigs=rigs, plan=without)


def _due_dates(reading: Reading, plan: Plan) -> list[str]:
    language, schedule = reading.language, reading.schedule(plan)
    is_late = pc.greater(schedule["late_days"], 0)
    late = schedule.filter(is_late).sort_by([("late_days", "descending")])
    is_shaky = pc.and_(pc.invert(is_late), pc.less(schedule["due_chance"], SAFE_CHANCE))
    shaky = schedule.filter(is_shaky).sort_by("due_chance")
    lines = []
    if len(late):
        names = reading.first_wells(late, "late_days", reading.days)
        lines.append(language.say("alert.late", names=names))
    if len(shaky):
        names = reading.first_wells(shaky, "due_chance", lambda chance: language.percent(chance, 0))
        lines.append(language.say("alert.shaky", names=names))
    return lines


def changes(reading: Reading) -> str | None:
    """How the recommended plan differs from the adopted one, if there is one."""
    table, say = reading.changes(reading.plans[0]), reading.language.say
    if table is None:
        return None
    kinds = ("new", "cancelled", "date")
    counts = Counter(kind if kind in kinds else "other" for kind in table["change"].to_pylist())
    parts = [
        say(f"changed.{kind}", count=counts[kind]) for kind in ("other", *kinds) if counts[kind]
    ]
    return say("changed.some", parts=", ".join(parts)) if parts else say("changed.none")
