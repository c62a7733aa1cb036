import shutil

import pyarrow as pa
import pytest

import spudplan
from spudplan_stages.model.fingerprint import fingerprint
from support.campaigns import FIELD_10
from support.third_party import install  # noqa: F401

STAGES = ["estimate", "moves", "partition", "clones", "order", "route", "refine", "assess"]
QUICK = {"effort": 0.01, "partition.keep": 3, "keep": 2, "risk.draws": 20}
KEEP_ALL = """
    @plugin(contract=1)
    def run(inputs: ClonesInput, options: Options):
        return inputs.partitions
"""


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planned")
    shutil.copytree(FIELD_10, folder / "campaign")
    assert computed(folder) == STAGES
    return folder


@pytest.fixture
def folder(planned, tmp_path):
    shutil.copytree(planned / "campaign", tmp_path / "campaign")
    shutil.copytree(planned / "out" / ".cache", tmp_path / "out" / ".cache")
    return tmp_path


def computed(folder, settings=None, **arguments):
    settings = QUICK | (settings or {})
    run = spudplan.plan(folder / "campaign", out=folder / "out", settings=settings, **arguments)
    return [stage for stage, record in run.record.stages.items() if not record.cached]


def test_a_second_run_is_all_hits_wherever_the_campaign_lies(folder):
    assert computed(folder, {"threads": 1}) == []


def test_another_router_reruns_nothing_before_route(folder):
    assert computed(folder, {"route.plugin": "dispatch"})[0] == "route"


def test_a_new_rate_reruns_neither_estimate_nor_partition(folder):
    wells = folder / "campaign" / "wells.csv"
    wells.write_text(wells.read_text().replace("26.8", "268"))
    assert computed(folder) == ["order", "route", "refine", "assess"]


def test_rerun_computes_that_stage_and_no_other(folder):
    assert computed(folder, rerun=["order"]) == ["order"]


@pytest.mark.parametrize(
    "damage",
    [lambda data: data[: len(data) // 2], lambda data: data[:60] + b"????" + data[64:]],
    ids=["truncated", "overwritten"],
)
def test_a_damaged_file_is_computed_again(folder, damage):
    (file,) = (folder / "out" / ".cache").glob("estimate-*")
    file.write_bytes(damage(file.read_bytes()))
    assert computed(folder) == ["estimate"]
    assert computed(folder) == []


def test_an_edited_plugin_gets_no_stale_hit(folder, install):
    settings = {"clones.plugin": "mine", "refine.plugin": "none"}
    install("clone_filters", "mine", KEEP_ALL)
    assert "clones" in computed(folder, settings)
    assert computed(folder, settings) == []
    install("clone_filters", "mine", KEEP_ALL + "    # edited")
    assert computed(folder, settings) == ["clones"]


def test_what_a_time_limit_left_is_never_a_hit(folder):
    hurried = spudplan.plan(
        folder / "campaign", out=folder / "out", settings=QUICK | {"seed": 1, "time_limit": 1e-9}
    )
    stopped = [stage for stage, record in hurried._record.stages.items() if record.cut_short]
    assert stopped
    assert any("time limit" in warning for warning in hurried.warnings)
    assert set(stopped) <= set(computed(folder, {"seed": 1}))


@pytest.mark.parametrize("copies", [1, 100])
def test_a_key_follows_a_tables_values_and_not_its_layout(copies):
    table = pa.table(
        {"well": ["a", None, "bc"] * copies, "after": [["x"], [], ["y", "z"]] * copies}
    )
    padded = pa.concat_tables([table.slice(len(table) - 1), table.slice(0, 1), table.slice(1)])
    assert fingerprint(padded.slice(1)) == fingerprint(table)
    for wells in (["ab", None, "c"], ["a", "", "bc"], [None, "a", "bc"]):
        other = table.set_column(0, "well", pa.array(wells * copies))
        assert fingerprint(other) != fingerprint(table)
