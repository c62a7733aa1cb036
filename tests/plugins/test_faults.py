import pytest

from spudplan.request import Request
from spudplan_stages import Job
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.registry import load
from spudplan_stages.runs.run import StoredRun
from support.campaigns import FIELD_10, state_of
from support.commands import spudplan
from support.third_party import install  # noqa: F401

STAGES = {
    "estimate": ("estimators", "EstimateInput"),
    "moves": ("move_estimators", "MovesInput"),
    "partition": ("partitioners", "PartitionInput"),
    "clones": ("clone_filters", "ClonesInput"),
    "order": ("orderers", "OrderInput"),
    "route": ("routers", "RouteInput"),
    "refine": ("refiners", "RefineInput"),
}
WELLS = "inputs.wells['well']"


def returning(stage, expression, contract=1, reads=None):
    return f"""
        @plugin(contract={contract}, reads={reads})
        def run(inputs: {STAGES[stage][1]}, options: Options):
            return {expression}
    """


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    quick = ["--direct", "--out", out, "--set", "refine.plugin=none", "--set=partition.keep=4"]
    return lambda *more, campaign=FIELD_10: spudplan("plan", campaign, *quick, *more)


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ("import no_such_module", "can't be imported: ModuleNotFoundError"),
        ("raise SystemExit(3)", "can't be imported: SystemExit"),
        ("def run(inputs, options): pass", "is not marked with @plugin"),
        ("@plugin(contract=1)\ndef run(inputs): pass", "must take two annotated arguments"),
        (returning("clones", "None", contract=2), "written for plugin contract 2"),
        (returning("order", "None"), "takes OrderInput"),
        (returning("clones", "1 / 0"), "failed: ZeroDivisionError"),
    ],
)
def test_a_broken_plugin_is_named_and_stops_only_its_own_runs(install, plan, source, fault):
    install("clone_filters", "mine", source)
    failed = plan("--set", "clones.plugin=mine")
    assert failed.status == 2
    assert 'The clone filter "mine" from acme 1.0' in failed.err
    assert fault in failed.err
    assert "hamming" in spudplan("plugins").out


def test_a_failure_inside_a_library_points_to_the_plugins_own_line(install, plan):
    install("clone_filters", "mine", returning("clones", "__import__('json').loads('')"))
    failed = plan("--set", "clones.plugin=mine")
    assert "JSONDecodeError" in failed.err
    assert "decoder.py" not in failed.err


def test_a_clash_of_names_names_both_packages_and_spares_other_runs(install, plan):
    install("clone_filters", "none", returning("clones", "inputs.partitions"))
    failed = plan("--set", "clones.plugin=none")
    assert failed.status == 2
    assert all(word in failed.err for word in ("acme 1.0", "spudplan 0.", "taken twice"))
    assert plan().status == 0


@pytest.mark.parametrize(
    ("stage", "expression", "fault"),
    [
        ("estimate", "[]", "expected a pyarrow.Table, got list"),
        ("estimate", f"pa.table({{'well': {WELLS}}})", "column crew is missing"),
        ("estimate", "pa.table({'well': ['W1'], 'crew': ['C1'], 'days': ['x']})", "days is string"),
        ("estimate", "pa.table({'well': ['W1'], 'crew': ['C1'], 'days': [1e999]})", "column days"),
        ("estimate", "pa.table({'well': ['W1'], 'crew': ['C9'], 'days': [1]})", 'no crew "C9"'),
        ("estimate", "pa.table({'well': ['W1'], 'crew': ['C1'], 'days': [1]})", '"W2" has no dur'),
        ("moves", "MOVES.table({})", "no row gives the move from"),
        ("partition", "PARTITIONS.table({})", "it holds no partition"),
        (
            "partition",
            "pa.table({'partition': [7], 'well': ['W1'], 'crew': ['C1']})",
            "7 leaves out",
        ),
        ("clones", "inputs.partitions.slice(1)", "whole partitions"),
        ("order", "ORDERS.table({})", "partition 1 has no order"),
        (
            "order",
            "ORDERS.from_rows({**r, 'order': r['partition'], 'position': 0} "
            "for r in inputs.partitions.to_pylist())",
            "two wells at one position",
        ),
        (
            "refine",
            "SCHEDULES.from_rows({**r, 'rig': 'spare'} for r in inputs.plans.to_pylist())",
            'no rig "spare"',
        ),
    ],
)
def test_a_wrong_table_is_laid_at_the_plugins_door(install, plan, stage, expression, fault):
    install(STAGES[stage][0], "mine", returning(stage, expression))
    failed = plan("--set", f"{stage}.plugin=mine")
    assert failed.status == 2
    assert '"mine" from acme 1.0 returned a wrong table' in failed.err
    assert fault in failed.err


def test_plans_that_break_the_rules_are_never_published(install, plan):
    at_once = "SCHEDULES.from_rows({**r, 'start_day': 0} for r in inputs.plans.to_pylist())"
    install("refiners", "mine", returning("refine", at_once))
    result = plan("--set", "refine.plugin=mine", "--json").json
    assert [p["cost"] for p in result["plans"]] == [p["cost"] for p in plan("--json").json["plans"]]
    assert any("acme" in warning for warning in result["warnings"])


def test_a_plugin_reads_the_planners_own_columns_and_may_print(install, plan, tmp_path):
    by_depth = (
        f"print('hello') or pa.table({{'well': {WELLS}, 'crew': ['C'], "
        "'days': pc.divide(inputs.wells['metres'].cast('float64'), 100)})"
    )
    install("estimators", "mine", returning("estimate", by_depth, reads={"wells": ["metres"]}))
    (tmp_path / "crews.csv").write_text("crew\nC\n")
    for metres in (2500, 3000):
        (tmp_path / "wells.csv").write_text(f"well,days,metres\nW,1,{metres}\n")
        result = plan("--set", "estimate.plugin=mine", "--json", campaign=tmp_path)
        assert result.json["plans"][0]["finish_day"] == metres / 100
        assert StoredRun(result.json["run"]).record.unused == []
    assert 'needs a column "metres"' in plan("--set", "estimate.plugin=mine").err


@pytest.mark.parametrize(
    ("reads", "fault"),
    [
        ({"sites": ["x_km"]}, 'reads a table "sites", but those of OrderInput are wells, crews'),
        ({"horizon": ["x"]}, 'reads a table "horizon"'),
        ({"wells": "site"}, "reads must be lists by table"),
        ({"durations": ["cost"]}, 'needs a column "cost"'),
        ({"wells": ["decline"]}, 'needs a column "decline"'),
    ],
)
def test_what_cannot_be_read_is_refused_in_words(install, plan, reads, fault):
    install("orderers", "mine", returning("order", "None", reads=reads))
    failed = plan("--set", "order.plugin=mine")
    assert (failed.status, fault in failed.err, "acme" in failed.err) == (2, True, True)


def test_a_column_that_a_plugin_reads_is_not_called_unused(install, tmp_path):
    reads = {"wells": ["surveyed", "capex"]}
    install("orderers", "mine", returning("order", "None", reads=reads))
    (tmp_path / "crews.csv").write_text("crew\nC\n")
    (tmp_path / "wells.csv").write_text("well,days,surveyed,capex,note\nW,1,2026-05-04,9,new\n")
    settings = {"start": "2027-01-01", "order.plugin": "mine"}
    campaign = Request(campaign=tmp_path, settings=settings).read()
    assert (campaign.unused, campaign.warnings) == (("Columns not used: note in wells.csv",), ())


def test_any_plugin_reads_positions_as_numbers_and_the_wells_newer_columns_as_text(install):
    def given(stage, reads):
        install(STAGES[stage][0], "mine", returning(stage, "None", reads=reads))
        return state.input_for(load(KINDS[stage], "mine"), Job())

    wells = [{"well": "W", "days": 9, "x_km": 3, "y_km": 4, "capex": "1e6", "batch": "007"}]
    rigs = [{"rig": "R", "x_km": 1, "y_km": 2}]
    state = state_of({"wells": wells, "rigs": rigs}, {"economics.price": 1}, through="order")
    (well,) = given("partition", {"wells": ["x_km", "capex", "batch"]}).wells.to_pylist()
    assert well == {"well": "W", "x_km": 3.0, "capex": "1e6", "batch": "007"}
    routing = given("route", {"wells": ["capex"], "rigs": ["y_km"], "sites": ["x_km"]})
    assert routing.oilfield.rigs["y_km"].to_pylist() == [2.0]
    assert routing.oilfield.wells["capex"].to_pylist() == ["1e6"]
    assert routing.full_oilfield.wells["capex"].to_pylist() == [1e6]
