"""How each of tonight's plans differs from the adopted one, and why."""

import math
from collections.abc import Iterable, Iterator, Mapping

import pyarrow as pa

from spudplan_stages.model.activity_keys import Key, key, well_key
from spudplan_stages.model.results import CHANGES
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.pipeline.assess.changes import activity_changes
from spudplan_stages.replan.adopted_plan import (
    RESOURCES,
    AdoptedPlan,
    Row,
    all_rows,
    as_given,
    by_key,
    label,
)
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.history.begun import MINUTE
from spudplan_stages.replan.news import News, Subject


def changes_table(
    adopted: AdoptedPlan,
    actuals: Actuals,
    whole: Assessment,
    news: list[News],
    shifted: list[Row],
    purposes: Mapping[int, str],
) -> pa.Table:
    """Of the activities that have yet to begin. `shifted` is the plan that the news alone forces,
    and `purposes` has why each plan goes beyond it."""
    old = by_key(row for row in actuals.ahead if row["status"] == "planned")
    forced = by_key(shifted)
    rows: list[Row] = []
    for plan, purpose in purposes.items():
        mine = all_rows(whole, plan)
        new = by_key(row for row in mine if row["status"] == "planned")
        words = dict(_differences(old, new, adopted, actuals))
        causes = _causes(news, words, actuals, [mine, adopted.rows])
        left_out = {r["well"]: r["reason"] for r in whole.left_out.to_pylist() if r["plan"] == plan}
        gave_way = _giving_way(words, old, new)
        for name, change in words.items():
            row, cause = new.get(name) or old[name], causes.get(name)
            if change == ["dropped"] and row["well"] in left_out:
                reason = f"left out: {left_out[row['well']]}"
            elif name in gave_way and all(item.about != name for item in news):
                reason = gave_way[name]
            elif cause and (
                change[0] in ("new", "cancelled", "date") or _is_forced(row, forced, change)
            ):
                reason = cause
            else:
                reason = f"{cause}; {purpose}" if cause else purpose
            rows.append(
                {column: row[column] for column in ("well", "step", "site", "batch")}
                | {"plan": plan, "change": ", ".join(change), "reason": reason}
                | {f"old_{c}": old[name][c] for c in (*RESOURCES, "start_day") if name in old}
                | {f"new_{c}": new[name][c] for c in (*RESOURCES, "start_day") if name in new}
            )
    return CHANGES.validated(CHANGES.from_rows(rows))


def _differences(
    old: dict[Key, Row], new: dict[Key, Row], adopted: AdoptedPlan, actuals: Actuals
) -> Iterator[tuple[Key, list[str]]]:
    """The words for each change. A well that comes or goes stands for its own steps too."""
    wells, known = actuals.lookup.wells, set(adopted.campaign.wells["well"].to_pylist())
    staying = (row for row in old.values() if row["well"] is None or row["well"] in wells)
    moved = activity_changes(as_given(staying), as_given(new.values()))
    for name, row in (new | old).items():
        if name in new and name in old:
            days = {math.floor(plan[name]["start_day"] + MINUTE) for plan in (old, new)}
            if words := moved.get(name, []) + ["date"] * (len(days) > 1):
                yield name, words
        elif not (row["step"] and (well_key(row["well"]) in new) != (well_key(row["well"]) in old)):
            is_choice = not row["step"] and row["well"] in known and row["well"] in wells
            is_choice = is_choice and actuals.lookup.is_optional(wells[row["well"]])
            coming, going = ("added", "dropped") if is_choice else ("new", "cancelled")
            yield name, [coming if name in new else going]


def _causes(
    news: list[News], changed: dict[Key, list[str]], actuals: Actuals, plans: list[list[Row]]
) -> dict[Key, str]:
    """The greatest news that each change goes back to, along the queues of either plan."""

    def greatest(items: Iterable[News | None]) -> News | None:
        return max(filter(None, items), key=lambda item: item.days, default=None)

    told = {item.about: item for item in sorted(news, key=lambda item: item.days)}
    causes: dict[Key, News | None] = {}
    for rows in plans:
        carried = dict(told)
        for row in rows:
            well = actuals.lookup.wells.get(row["well"])
            holders: list[Subject] = [(kind, row[kind]) for kind in RESOURCES if row[kind]]
            sources = [key(row), well_key(row["well"]), *holders, ("site", row["site"])]
            sources += [*map(well_key, well.after if well else ()), ("all", "*")]
            cause = greatest(map(carried.get, sources))
            if cause and (key(row) in changed or key(row) in told):
                causes[key(row)] = greatest([causes.get(key(row)), cause])
                passed_on = [*holders, key(row)] + [("site", row["site"])] * bool(row["step"])
                carried |= dict.fromkeys(passed_on, cause)
    found = {name: told.get(name) or causes.get(name) or greatest(news) for name in changed}
    return {name: item.text for name, item in found.items() if item}


def _is_forced(row: Row, forced: dict[Key, Row], change: list[str]) -> bool:
    """Whether it gets its new crew, rig or unit even if nothing is searched for."""
    kinds, shifted = [word for word in change if word in RESOURCES], forced.get(key(row), {})
    return bool(kinds) and all(shifted.get(kind) == row[kind] for kind in kinds)


def _giving_way(
    words: dict[Key, list[str]], old: dict[Key, Row], new: dict[Key, Row]
) -> dict[Key, str]:
    """The reasons of those that only follow another activity because a neighbour has moved."""
    moved = {name for name, change in words.items() if set(change) - {"queue", "date", "rig"}}
    reasons = {}
    for plan, text in ((old, "takes the place of {}"), (new, "makes room for {}")):
        last: dict[tuple[str, str], Row] = {}
        for name, row in plan.items():
            ahead = last.get((row["crew"], row["unit"]))
            if ahead and key(ahead) in moved and words.get(name) in (["queue"], ["queue", "date"]):
                reasons[name] = text.format(label(ahead))
            last[row["crew"], row["unit"]] = row
    return reasons
