"""What is new since the adopted plan was made: in what has happened, and in the inputs."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

import pyarrow as pa

from spudplan_stages.model.activity_keys import key, well_key
from spudplan_stages.model.campaign import SHAPES, Campaign
from spudplan_stages.model.settings.layers import Layer
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.replan.adopted_plan import RESOURCES, AdoptedPlan, Row, label
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.history.begun import MINUTE, Begun
from spudplan_stages.verify.checker.wording import counted, listed

_NO_BEARING = {
    *("threads", "timezone", "report", "prune", "input", "columns", "risk"),
    *("effort", "seed", "time_limit"),
}
"""Settings that change neither the rules nor the prices."""
_NOT_COMPARED = {"replan.unfreeze", "economics.currency"}


Subject = tuple[str | None, ...]
"""An activity's key, or a kind such as "rig" and a name."""


class News(NamedTuple):
    """One thing that the adopted plan didn't foresee."""

    text: str
    about: Subject = ()
    opens_choices: bool = False
    """As a new rig or other prices do. What they are worth, only a search can tell."""
    days: float = math.inf
    """Its size, where it has one: of several causes of a change, the greatest is named."""
    is_overdue: bool = False
    """It is work that should have begun."""


def field_news(adopted: AdoptedPlan, actuals: Actuals) -> Iterator[News]:
    for one in actuals.begun:
        if text := deviation(one):
            days = math.inf
            if one.planned and not off_plan(one):
                days = max(
                    abs(one.start - one.planned["start_day"]), abs(one.end - one.planned["end_day"])
                )
            yield News(f"{one.label} {text}", key(one.names), days=days)
    for row in actuals.ahead:
        if row["status"] != "planned":
            yield News(f"{label(row)} has not begun after all", key(row))
    planned = {row["rig"]: row for row in reversed(actuals.ahead)}
    for (kind, name), move in actuals.moving.items():
        first = planned.get(name) if kind == "rig" else None
        if not move.recorded or move.well not in actuals.lookup.wells:
            continue
        if first is None or first["site"] != move.site:
            if _is_new_move(adopted, move.well):
                yield News(f"{name} set off for {move.well}, off the plan", (kind, name))
        elif (
            first["move_start_day"] is not None
            and abs(move.start - first["move_start_day"]) > MINUTE
        ):
            late = move.start - first["move_start_day"]
            text = f"{name} set off for {move.well} {_days_off(late)}"
            yield News(text, (kind, name), days=abs(late))


def _is_new_move(adopted: AdoptedPlan, well: str | None) -> bool:
    told = adopted.campaign.progress.to_pylist() if adopted.record.replan else []
    return not any(row["well"] == well and row["move_started"] is not None for row in told)


def off_plan(one: Begun) -> str | None:
    """How it began otherwise than planned, other than in its date."""
    verb, was = "began" if one.step else "was spudded", one.planned
    if was is None:
        return f"{verb}, though the plan didn't have it"
    others = [f"{name}, not {was[kind]}" for kind, name in one.resources if name != was[kind]]
    return f"{verb} with {', and '.join(dict.fromkeys(others))}" if others else None


def deviation(one: Begun) -> str | None:
    otherwise = off_plan(one)
    if one.planned is None:
        return otherwise
    start, end = one.start - one.planned["start_day"], one.end - one.planned["end_day"]
    parts = [otherwise] if otherwise else []
    if abs(start) > MINUTE and not otherwise:
        parts.append(f"{'began' if one.step else 'was spudded'} {_days_off(start)}")
    if abs(end - start) > MINUTE and abs(end) > MINUTE:
        parts.append(f"{'finished' if one.finished else 'is expected to finish'} {_days_off(end)}")
    return (", and " if otherwise else " and ").join(parts) or None


def _days_off(late: float) -> str:
    return f"{counted(round(abs(late), 1) or abs(late))} {'late' if late > 0 else 'early'}"


def edits(adopted: AdoptedPlan, new: Campaign, pipeline: Pipeline) -> Iterator[News]:
    """All that the stages are given is compared, apart from progress and the order of rows."""
    old = adopted.campaign
    added: set[tuple[str, str]] = set()
    for kind in ("well", *RESOURCES, "site"):
        before, after = (_by_name(getattr(one, f"{kind}s"), kind) for one in (old, new))
        added |= {(kind, name) for name in before.keys() ^ after.keys()}
        if kind != "crew" or new.lists_crews:  # Otherwise the rigs' news says it all.
            yield from _edited_rows(kind, before, after)
    yield from _edited_blackouts(old, new)
    others = SHAPES.keys() - {"wells", "crews", "rigs", "units", "sites", "blackouts"}
    for name in sorted(others - {"progress", "step_progress"}):
        if _rows(getattr(old, name), added) != _rows(getattr(new, name), added):
            yield News(
                f"{new.sources.get(name, name.replace('_', ' '))} changed", opens_choices=True
            )
    plugins = (chosen.installed.plugin for chosen in pipeline.plugins.values())
    read = {column for plugin in plugins for column in plugin.reads.get("wells", ())}
    for column in sorted(read & {*old.extras.column_names[1:], *new.extras.column_names[1:]}):
        before_rows, after_rows = (_rows(one.extras, added, ["well", column]) for one in (old, new))
        if before_rows != after_rows:
            yield News(f"the wells' column {column} changed", opens_choices=True)
    was, now = (_settings(one) for one in (old, new))
    if names := sorted(name for name in was.keys() | now.keys() if was.get(name) != now.get(name)):
        yield News(f"the settings changed: {listed(names)}", opens_choices=True)
    used = adopted.record.plugins
    # Choosing another plugin is a setting. An upgrade counts only for what it does to the figures.
    if stages := [
        stage for stage, one in pipeline.plugins.items() if used.get(stage) != one.record
    ]:
        yield News(f"the plugins changed: {listed(stages, most=8)}", days=0.0)
    lifted = set(new.settings.replan.unfreeze) - set(old.settings.replan.unfreeze)
    if lifted:
        yield News(f"the freeze is lifted for {listed(sorted(lifted))}", opens_choices=True)


def _settings(campaign: Campaign) -> dict[str, Any]:
    flat = Layer("", campaign.settings.model_dump(exclude=_NO_BEARING)).flat()
    return {name: value for name, value in flat.items() if name not in _NOT_COMPARED}


def _by_name(table: pa.Table, kind: str) -> dict[str, Row]:
    return {row[kind]: row for row in table.to_pylist()}


def _edited_rows(kind: str, old: dict[str, Row], new: dict[str, Row]) -> Iterator[News]:
    for name in new | old:
        about, title = (
            (well_key(name), name) if kind == "well" else ((kind, name), f"{kind} {name}")
        )
        if name in old and name in new:
            if kind == "well":  # That it no longer waits for a cancelled well is no further news.
                old[name]["after"] = [other for other in old[name]["after"] if other in new]
            # The contract of one that was deleted, and is kept as history, ends with its work.
            restored = old[name].get("row") is None and kind in RESOURCES
            skipped = {"row", "until"} if restored else {"row"}
            if old.keys() != new.keys():
                skipped.add("wage")  # It is a share of the mean.
            columns = [
                column
                for column, value in new[name].items()
                if column not in skipped and not _same(value, old[name][column])
            ]
            if columns:
                yield News(f"{title} was edited ({listed(columns)})", about, opens_choices=True)
        elif kind != "site":
            gone = "is cancelled" if kind == "well" else "has left"
            opens = name in new and (kind != "well" or bool(new[name]["optional"]))
            yield News(f"{title} {'is new' if name in new else gone}", about, opens)


def _same(first: Any, second: Any) -> bool:
    """An earlier release's runs have nothing where a list is empty now."""
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-12)
    return bool(first == second or (first in (None, []) and second in (None, [])))


def _edited_blackouts(old: Campaign, new: Campaign) -> Iterator[News]:
    def spans(campaign: Campaign) -> dict[tuple[str, str], set[tuple[Any, ...]]]:
        found: dict[tuple[str, str], set[tuple[Any, ...]]] = defaultdict(set)
        for row in campaign.blackouts.to_pylist():
            span = row["from"], row["to"], row["stops"], row["pace"] or 0
            found[row["kind"], row["target"]].add(span)
        return found

    before, after = spans(old), spans(new)
    for kind, target in after | before:
        was, now = before.get((kind, target), set()), after.get((kind, target), set())
        if was != now and (kind != "crew" or new.lists_crews):
            subject = "the whole field" if kind == "all" else f"{kind} {target}"
            text = "has a new blackout" if was < now else "has other blackouts"
            days = sum(to - since for since, to, *_ in was ^ now)
            yield News(f"{subject} {text}", (kind, target), not was < now, days)


def _rows(
    table: pa.Table, apart_from: Collection[tuple[str, str]], columns: list[str] | None = None
) -> set[tuple[Any, ...]]:
    """Without the rows that name what was added or deleted, which is news of its own."""
    names = [name for name in columns or table.column_names if name != "row"]
    kinds = ["site" if name in ("from", "to") else name for name in names]
    values = (table[name].to_pylist() for name in names if name in table.column_names)
    return {
        row
        for row in zip(*values, strict=True)
        if not any(cell in apart_from for cell in zip(kinds, row, strict=False))
    }
