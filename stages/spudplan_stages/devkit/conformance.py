"""One plugin on one case: schema, meaning, determinism and the time limit."""

import tempfile
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import pyarrow as pa

from spudplan_stages.devkit.cases import BY_NAME
from spudplan_stages.devkit.generator import write_campaign
from spudplan_stages.errors import PluginError
from spudplan_stages.intake import read_campaign
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.settings.layers import Layer, with_overrides
from spudplan_stages.model.tables import SCHEDULES, STEP_SCHEDULES
from spudplan_stages.pipeline.assess.figures import is_bound
from spudplan_stages.pipeline.call import call
from spudplan_stages.pipeline.definition import Plugin
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.job import Findings, Job
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.quality import judge_plans
from spudplan_stages.pipeline.registry import Chosen, Installed, checked
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.views import has_optional_wells

_EFFORT = 0.02
_UPSTREAM = {"effort": _EFFORT, "partition.keep": 4, "order.keep": 2}


def check_plugin(
    plugin: Plugin,
    case: str,
    *,
    options: Mapping[str, Any] | None = None,
    well_columns: Mapping[str, str] | None = None,
) -> pa.Table:
    """Raise AssertionError unless `plugin` keeps its contract on `case`, one of CASES.

    Returns its table, for checks of your own. `well_columns` gives every well a value in each extra
    column that the plugin reads. A plan may break a field rule, as it would only be dropped, but
    on a campaign without rules every plan must be valid.
    """
    try:
        chosen = _chosen(plugin, options or {})
        stage = chosen.installed.kind.stage
        state = _state_before(stage, case, tuple((well_columns or {}).items()))
        if stage == "value":
            state = _with_a_price(state)
        jobs = [Job(effort=_EFFORT), Job(effort=_EFFORT, threads=2), Job(_deadline=0.0)]
        first, again, hurried = (
            call(chosen, state.input_for(chosen.installed, job)) for job in jobs
        )
    except PluginError as error:
        raise AssertionError(str(error)) from error
    _require(first.equals(again), "the same input and seed gave two different tables")
    for table, job in ((first, jobs[0]), (hurried, jobs[2])):
        done = replace(state, outputs={**state.outputs, stage: table})
        _check_result(stage, done, job.findings, BY_NAME[case].has_rules)
    if first.schema == STEP_SCHEDULES.schema and not first["step"].drop_null():
        return SCHEDULES.from_table(first)
    return first


def _chosen(plugin: Plugin, options: Mapping[str, Any]) -> Chosen:
    kind = next((k for k in KINDS.values() if k.input_type is plugin.input_type), None)
    if kind is None:
        raise PluginError(f"{plugin.input_type.__name__} is not the input of any stage")
    name, package = plugin.function.__name__, plugin.function.__module__
    installed = Installed(kind, name, package, "", checked(plugin, kind, name))
    return Chosen(installed, plugin.options_type.model_validate(options))


@cache
def _campaign(case: str, well_columns: tuple[tuple[str, str], ...]) -> Campaign:
    tables = BY_NAME[case].build()
    tables["wells"] = [dict(well_columns) | well for well in tables["wells"]]
    settings = Layer(case, {**_UPSTREAM, **BY_NAME[case].settings})
    with tempfile.TemporaryDirectory() as folder:
        return read_campaign(write_campaign(tables, Path(folder)), [settings])


@cache
def _state_before(stage: str, case: str, well_columns: tuple[tuple[str, str], ...]) -> RunState:
    upstream = list(KINDS)[: list(KINDS).index(stage)]
    if not upstream:
        return RunState(_campaign(case, well_columns))
    earlier = _state_before(upstream[-1], case, well_columns)
    state = replace(earlier, outputs=dict(earlier.outputs))
    Pipeline(state, only=upstream[-1:]).run(upstream[-1])
    return state


def _with_a_price(state: RunState) -> RunState:
    settings = state.campaign.settings
    if not settings.money_is_on:
        settings = with_overrides(settings, {"economics.price": 50}, "the conformance kit")
    return replace(state, campaign=replace(state.campaign, settings=settings))


def _check_result(stage: str, state: RunState, findings: Findings, has_rules: bool) -> None:
    if stage == "partition":
        _check_bound(findings.bound, state.scores().t_y.tolist())
    if stage not in ("route", "refine"):
        return
    judgements = judge_plans(state, state.completer.completed(state.outputs[stage]))
    broken = [str(j.violations[0]) for j in judgements if j.violations]
    _require(has_rules or not broken, f"a plan breaks the rules: {broken[:1]}")
    _require(has_rules or stage == "refine" or bool(judgements), "it returned no plan")
    if not has_optional_wells(state.oilfield):
        valid = [j.indicators for j in judgements if not j.violations]
        _check_bound(findings.bound, [plan["cost"] for plan in valid])
        _check_bound(
            findings.fleet_bound, [plan["cost"] for plan in valid if not plan["hired_rigs"]]
        )


def _check_bound(bound: float | None, reached: list[float]) -> None:
    if bound is not None and reached:
        fault = f"its lower bound {bound} is above the {min(reached)} that it reached"
        _require(is_bound(bound, min(reached)), fault)


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise AssertionError(fault)
