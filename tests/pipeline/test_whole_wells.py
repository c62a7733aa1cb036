"""Steps, pauses and money on their way through the stages, with plugins that know none of them."""

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest

import spudplan
from spudplan_stages import SCHEDULES, Job, Limits
from spudplan_stages.devkit.cases import WHOLE_WELL_SETTINGS, whole_well
from spudplan_stages.devkit.generator import write_campaign
from spudplan_stages.pipeline.assess import well_changes
from spudplan_stages.pipeline.completion import Completer
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.quality import judge_plans
from spudplan_stages.pipeline.schedules import each_plan
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.runs.run import StoredRun
from support.campaigns import campaign_of
from support.commands import spudplan as command
from support.judging import START

SETTINGS = {**WHOLE_WELL_SETTINGS, "refine.plugin": "none", "effort": 0.02, "risk.draws": 50}
SETTINGS |= {"partition.keep": 2, "order.keep": 1}


def solved(tables=None, **settings):
    pipeline = Pipeline(RunState(campaign_of(tables or whole_well(), SETTINGS | settings)))
    pipeline.estimate_times()
    return pipeline.state, pipeline.solve()


def of_plan(table, plan=1):
    return table.filter(pc.field("plan") == plan)


def reasons(result):
    return {row["well"]: row["reason"] for row in of_plan(result.left_out).to_pylist()}


@pytest.fixture(scope="module")
def state():
    return solved()[0]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_campaign(whole_well(), tmp_path_factory.mktemp("whole") / "campaign")


def planned(folder, **arguments):
    run = spudplan.plan(folder, out=folder.parent / "runs", settings=SETTINGS, **arguments)
    return StoredRun(run.path)


@pytest.fixture(scope="module")
def run(folder):
    return planned(folder)


def test_plugins_see_the_drilling_as_the_first_release_showed_it(state):
    inputs = state.plain_input("refine", Job())
    oilfield = inputs.oilfield
    assert " ".join(oilfield.wells.column_names) == (
        "well site days complexity rate testing_days crew rig earliest due start after rig_class"
    )
    assert oilfield.rigs.column_names == ["rig", "site", "ready", "until", "rig_class"]
    assert oilfield.blackouts.to_pydict() == {
        n: [] for n in ("kind", "target", "from", "to", "stops")
    }
    for sites in (oilfield.sites, state.plain_input("moves", Job()).sites):
        assert "Depot" not in sites["site"].to_pylist()
    assert inputs.plans.schema == SCHEDULES.schema
    assert set(inputs.plans["well"].to_pylist()) == set(oilfield.wells["well"].to_pylist())
    assert (len(oilfield.wells), len(inputs.full_oilfield.wells)) == (7, 8)
    assert "frac" in inputs.step_plans["step"].to_pylist()


def test_the_routers_plans_are_completed_and_a_valid_plan_is_left_alone(state):
    routed = state.outputs["route"]
    assert routed and not any(j.violations for j in judge_plans(state, routed))
    first = next(each_plan(routed))
    late = first.set_column(4, "start_day", pc.add(first["start_day"], 500))
    assert state.completer.completed(late).equals(late)


def test_a_budget_is_kept_with_no_refiner():
    _, result = solved(**{"limits.capex": 3_200_000})
    best = result.plans.to_pylist()[0]
    assert (best["capex"], best["wells_left_out"], best["within_limits"]) == (3_120_000, 2, True)
    assert reasons(result) == {"W2": "no budget", "W3": "no rig suits it"}


def test_optional_wells_give_way_to_the_end_of_a_contract():
    tables = whole_well()
    tables["wells"] = [well | {"optional": "yes"} for well in tables["wells"]]
    tables["rigs"] = [rig | {"until": 130} for rig in tables["rigs"]]
    _, result = solved(tables)
    assert 0 < len(of_plan(result.schedule)) < 7
    assert pc.max(result.schedule["end_day"]).as_py() <= 130
    assert "no time" in reasons(result).values()


def test_where_nothing_pays_the_best_plan_drills_nothing():
    tables = whole_well()
    tables["wells"] = [well | {"optional": "yes"} for well in tables["wells"]]
    _, result = solved(tables, **{"economics.price": 0.01})
    assert result.plans.select(["npv", "wells_left_out"]).to_pylist()[0] == {
        "npv": 0,
        "wells_left_out": 8,
    }


def test_the_tables_of_money_add_up(run):
    best = run.plans.to_pylist()[0]
    assert run.plans["npv"].to_pylist()[0] == max(run.plans["npv"].to_pylist())
    assert best["npv_p10"] < best["npv_p50"] < best["npv_p90"]
    assert pc.sum(of_plan(run.table("npv_parts"))["amount"]).as_py() == pytest.approx(best["npv"])
    months = of_plan(run.table("months")).to_pylist()
    assert sum(m["capex"] + m["step_costs"] for m in months) == pytest.approx(best["capex"])
    assert all(m["revenue"] == pytest.approx(300 * m["production"]) for m in months)
    cash = [m["revenue"] - m["capex"] - m["step_costs"] - m["day_rates"] for m in months]
    discounted = sum(amount * 1.1 ** (-(n + 0.5) / 12) for n, amount in enumerate(cash))
    assert discounted == pytest.approx(best["npv"], rel=0.002)
    schedule = of_plan(run.schedule).to_pylist()
    onstream = {row["well"]: row["onstream_day"] for row in schedule}
    for row in of_plan(run.table("worths")).to_pylist():
        today = row["worth"] * 1.1 ** (-onstream[row["well"]] / 365.25)
        assert row["delay_cost"] == pytest.approx(today * (1 - 1.1 ** (-1 / 12)))


def test_a_second_run_takes_every_table_from_the_cache(folder, run):
    again = planned(folder)
    assert all(stage.cached for stage in again.record.stages.values())
    assert again.activities.equals(run.activities) and again.left_out.equals(run.left_out)
    assert again.activities["start_date"].null_count == 0 < len(again.activities)


@pytest.mark.parametrize("with_steps", [True, False])
def test_the_planners_own_schedule_is_listed_as_given_however_poor(
    folder, run, tmp_path, with_steps
):
    def put_off(table, columns, name):
        table = of_plan(table).select([*columns, "start_day"])
        table = table.set_column(len(columns), "start_day", pc.add(table["start_day"], 900))
        pq.write_table(table, tmp_path / f"{name}.parquet")
        return table

    own = put_off(run.schedule, ["well", "crew", "rig"], "schedule")
    if with_steps:
        put_off(run.activities, ["step", "well", "site", "unit"], "activities")
    result = planned(folder, start_from=tmp_path / "schedule.parquet")
    best, *_, yours = result.plans.to_pylist()
    assert (yours["origin"], "yours" in yours["best_at"]) == ("your schedule", True)
    assert of_plan(result.schedule, yours["plan"]).select(own.column_names).equals(own)
    assert best["gain_over_yours"] == best["npv"] - yours["npv"] > 0.1 * best["npv"]
    assert any("steps were added" in text for text in result.warnings) != with_steps


def test_a_step_on_another_unit_changes_its_wells_and_so_does_a_dropped_well(state):
    plan, oilfield = next(each_plan(state.outputs["route"])), state.oilfield
    rows = plan.to_pylist()
    last = max((row for row in rows if row["step"] == "frac"), key=lambda row: row["start_day"])
    last["unit"] = "Other"
    there = oilfield.wells.filter(pc.field("site") == last["site"])["well"].to_pylist()
    moved = pa.Table.from_pylist(rows, plan.schema)
    assert well_changes(plan, moved, oilfield) == {w: ["unit", "queue"] for w in there if w != "W3"}
    fewer = list(each_plan(Completer(oilfield, Limits(capex=3.2e6), START).completed(plan)))
    assert well_changes(plan, fewer[1], oilfield)["W2"] == ["dropped"]
    assert well_changes(fewer[1], plan, oilfield)["W2"] == ["added"]


def test_the_value_stage_can_be_rerun_and_compared_where_money_is_on(folder, run):
    assert command("stage", "value", run.path, "--json").json["unchanged"]
    dearer = command("stage", "value", run.path, "--set", "economics.price=600", "--json").json
    worths = pq.read_table(dearer["table"])["worth"].to_numpy()
    assert worths == pytest.approx(2 * run.table("value")["worth"].to_numpy())
    compare = ("plugins", "compare", "value", folder, "--out", folder.parent / "runs")
    (trial,) = command(*compare, "--set", "economics.price=600", "--json").json["plugins"]
    assert trial["quality"]["total worth"] == pytest.approx(worths.sum())
    refused = command(*compare)
    assert (refused.status, "where money is on" in refused.err) == (2, True)
