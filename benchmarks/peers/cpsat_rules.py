"""The whole plan by CP-SAT, with the field rules added to its model."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import pyarrow as pa

from benchmarks.peers.cpsat import down, up
from benchmarks.peers.cpsat_plan import PlanModel, Row
from spudplan_stages import Oilfield
from spudplan_stages.model.eligibility import allowed_durations


def least_cost(
    oilfield: Oilfield, seconds: float, seed: int, hint: list[Row] | None = None
) -> pa.Table | None:
    plan = PlanModel(replace(oilfield, durations=allowed_durations(oilfield)))
    _add_rules(plan)
    rows = plan.solve(seconds, seed, hint)
    return pa.Table.from_pylist(rows) if rows else None


def _add_rules(plan: PlanModel) -> None:
    for name, well in plan.wells.items():
        _add_dates(plan, name, well)
        _add_rig_choice(plan, name, well)
    for (name, crew), chosen in plan.by.items():
        if (until := plan.crews[crew]["until"]) is not None:
            plan.model.add(plan.end[name] <= down(until)).only_enforce_if(chosen)
    for blackout in plan.field.blackouts.to_pylist():
        for name in plan.wells:
            _add_blackout(plan, name, blackout)
    if plan.field.one_rig_per_site:
        _add_one_rig_per_site(plan)


def _add_dates(plan: PlanModel, name: str, well: Row) -> None:
    if well["earliest"] is not None:
        plan.model.add(plan.start[name] >= up(well["earliest"]))
    if well["start"] is not None:
        plan.model.add(plan.start[name] == up(well["start"]))
    for other in well["after"]:
        plan.model.add(plan.start[name] >= plan.end[other])


def _add_rig_choice(plan: PlanModel, name: str, well: Row) -> None:
    for rig in plan.rigs.values():
        too_small = rig["rig_class"] is not None and rig["rig_class"] < (well["rig_class"] or 0)
        if too_small or well["rig"] not in (None, rig["rig"]):
            plan.model.add(plan.rig[name] != plan.rig_number[rig["rig"]])
        elif rig["until"] is not None:
            on_it = _on_rig(plan, name, rig["rig"])
            plan.model.add(plan.end[name] <= down(rig["until"])).only_enforce_if(on_it)


def _on_rig(plan: PlanModel, well: str, rig: str) -> Any:
    on_it = plan.model.new_bool_var("")
    plan.model.add(plan.rig[well] != plan.rig_number[rig]).only_enforce_if(~on_it)
    return on_it


def _add_blackout(plan: PlanModel, name: str, blackout: Row) -> None:
    kind, target = blackout["kind"], blackout["target"]
    if kind == "crew":
        when = [plan.by[name, target]] if (name, target) in plan.by else None
    elif kind == "rig":
        when = [_on_rig(plan, name, target)]
    else:
        when = [] if kind == "all" or plan.wells[name]["site"] == target else None
    if blackout["stops"] != "moves" and when is not None:
        _keep_out(plan, plan.start[name], plan.end[name], blackout, when)
    if blackout["stops"] == "work" or kind == "crew":
        return
    # A well that needs no move is free to put its empty one anywhere.
    span = plan.move_start[name], plan.move_end[name]
    if when is not None:
        _keep_out(plan, *span, blackout, when)
    else:
        for arc in plan.moves_from.get((name, target), ()):
            _keep_out(plan, *span, blackout, [arc])


def _keep_out(plan: PlanModel, start: Any, end: Any, blackout: Row, when: list[Any]) -> None:
    before = plan.model.new_bool_var("")
    plan.model.add(end <= down(blackout["from"])).only_enforce_if([before, *when])
    plan.model.add(start >= up(blackout["to"])).only_enforce_if([~before, *when])


def _add_one_rig_per_site(plan: PlanModel) -> None:
    sites = defaultdict(list)
    for name, well in plan.wells.items():
        size = plan.model.new_int_var(0, plan.last, "")
        interval = plan.model.new_interval_var(plan.start[name], size, plan.end[name], "")
        sites[well["site"]].append(interval)
    for intervals in sites.values():
        plan.model.add_no_overlap(intervals)
