"""What was written for the first release, or stored by it, works with this one.

Everything else in this folder is frozen: a failure here is never mended by editing those files.
Runs stored by the first release are also opened, checked and replanned in tests/runs.
"""

import importlib
import json
import shutil
from pathlib import Path

import pyarrow.parquet as pq
import pytest

import spudplan
from support.paths import ROOT

HERE = Path(__file__).parent
PROMISED = json.loads((HERE / "first-release.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(HERE / "site")
        patch.syspath_prepend(HERE)
        patch.chdir(tmp_path_factory.mktemp("program"))
        yield importlib.import_module("program")


@pytest.fixture(scope="module")
def seen(program):
    return program.observe()


def assert_kept(promised, found, where):
    """Mappings may have gained keys. Lists, as the plugins' tables are, must be the same."""
    if isinstance(promised, dict):
        assert promised.keys() <= found.keys(), where
        for key in promised:
            assert_kept(promised[key], found[key], f"{where}.{key}")
    elif isinstance(promised, list):
        assert len(found) == len(promised), (where, found)
        for index, (one, other) in enumerate(zip(promised, found, strict=True)):
            assert_kept(one, other, f"{where}[{index}]")
    else:
        assert found == (pytest.approx(promised) if type(promised) is float else promised), where


@pytest.mark.parametrize("part", PROMISED)
def test_the_program_and_its_plugins_see_what_they_saw(seen, part):
    assert_kept(PROMISED[part], seen[part], part)


def test_a_stored_run_holds_what_it_held():
    folders = sorted((ROOT / "tests" / "data" / "format-1" / "runs").glob("2*"))
    assert len(folders) == 2
    for folder in folders:
        run = spudplan.Run(folder)
        for name in ("plans", "schedule"):
            held = pq.read_table(folder / f"{name}.parquet")
            assert getattr(run, name).select(held.column_names).equals(held)


def shapes(inputs):
    """Each table's columns and their types, without its values."""
    if isinstance(inputs, dict):
        return {name: shapes(value) for name, value in inputs.items()}
    return [column[:2] for column in inputs] if isinstance(inputs, list) else {}


def test_the_plugins_plan_a_campaign_with_steps_pauses_and_money(program, seen, tmp_path):
    campaign = shutil.copytree(ROOT / "tests" / "data" / "whole-well", tmp_path / "whole-well")
    header, *wells = (campaign / "wells.csv").read_text().splitlines()
    rows = [f"{header},depth,latest", *(f"{well},2500," for well in wells)]
    (campaign / "wells.csv").write_text("\n".join(rows))
    program.first_plugins.GIVEN.clear()

    run = spudplan.plan(campaign, out=tmp_path, settings=program.PLUGINS)

    assert_kept(shapes(PROMISED["inputs"]), shapes(program.first_plugins.GIVEN), "inputs")
    assert {"pad", "frac", "flowback"} == set(run.activities["step"].to_pylist())
    verdict = spudplan.check(campaign, run.path / "schedule.parquet", settings=program.PLUGINS)
    assert verdict.valid
    assert verdict.indicators["npv"] == pytest.approx(run.plans["npv"][0].as_py())
