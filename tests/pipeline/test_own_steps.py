"""Plans with steps and optional wells that no search has touched."""

from datetime import date

import pytest

import spudplan
from spudplan.cli import run as command
from spudplan.replanning import run_replan
from spudplan.request import Request
from spudplan_stages.model.results import YOURS
from support.third_party import install  # noqa: F401

QUICK = {"refine.plugin": "none", "risk.draws": 0, "start": "2027-01-01", "economics.discount": 0}


def write(folder, **tables):
    folder.mkdir()
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
    return folder


def test_your_own_activities_are_kept_as_given(tmp_path):
    campaign = write(
        tmp_path / "campaign",
        wells="well,days,value\nA,10,500\n",
        rigs="rig\nR1\n",
        steps="step,needs,days\nfrac,spread,4\n",
        units="unit,kind\nF1,spread\n",
    )
    mine = write(
        tmp_path / "mine",
        drilling="well,rig,start_day\nA,R1,0\n",
        fracs="step,well,unit,start_day\nfrac,A,F1,50\n",
    )
    files = {"start_from": mine / "drilling.csv", "activities": mine / "fracs.csv"}
    run = spudplan.plan(campaign, out=tmp_path / "out", settings=QUICK, **files)
    (yours,) = (plan for plan in run.plans.to_pylist() if plan["origin"] == YOURS)
    assert yours["finish_day"] == pytest.approx(54)


def test_activities_alone_are_refused(tmp_path, capsys):
    assert command(["plan", str(tmp_path), "--activities", "fracs.csv"]) == 2
    assert "--from SCHEDULE" in capsys.readouterr().err


def test_a_budget_drops_no_more_wells_than_it_must(tmp_path):
    wells = "well,days,value,capex,optional\nsmall,5,20,10,yes\nbig,5,210,100,yes\nmust,5,1,50,no\n"
    campaign = write(tmp_path / "campaign", wells=wells, rigs="rig\nR1\n")
    run = spudplan.plan(campaign, out=tmp_path / "out", settings=QUICK | {"limits.capex": 70})
    assert [row for row in run.left_out.to_pylist() if row["plan"] == 1] == [
        {"plan": 1, "well": "big", "reason": "no budget"}
    ]


@pytest.mark.parametrize("plans_steps", [False, True])
def test_with_only_steps_left_just_a_refiner_that_plans_them_is_called(
    tmp_path, install, plans_steps
):
    source = f"""
        @plugin(contract=1, plans_steps={plans_steps})
        def run(inputs: RefineInput, options: Options):
            inputs.job.warn("called")
            return inputs.step_plans
    """
    install("refiners", "mine", source)
    campaign = write(
        tmp_path / "campaign",
        wells="well,days\nA,10\n",
        rigs="rig\nR1\n",
        steps="step,needs,days,lag\nfrac,spread,4,20\n",
        units="unit,kind\nF1,spread\n",
        progress="well,rig,spudded,finished\nA,R1,0,10\n",
    )
    settings = {"start": "2027-01-01", "refine.plugin": "mine", "risk.draws": 0}
    request = Request(campaign=campaign, out=tmp_path / "out", settings=settings)
    run = run_replan(request, date(2027, 1, 15))
    assert ("called" in run.warnings, run.activities["start_day"][0].as_py()) == (plans_steps, 30)
