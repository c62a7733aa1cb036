"""Campaigns with money but no rates, no discount, or no well that pays."""

from spudplan.cli.show_run import show_run
from spudplan_stages.report import comparison
from spudplan_stages.report.language import Language
from spudplan_stages.report.view import RunView
from spudplan_stages.runs.run import StoredRun
from support.report_campaigns import planned


def test_figures_that_mean_nothing_are_not_shown(tmp_path, capsys):
    wells = [{"well": name, "days": 10, "value": 500, "capex": 100} for name in "AB"]
    run = planned({"wells": wells, "rigs": [{"rig": "R1"}]}, tmp_path, {"economics.discount": 0})
    show_run(StoredRun(run.path), as_json=False)
    shown = capsys.readouterr().out
    assert "NPV of 800" in shown
    assert "roduction" not in shown
    assert "delay" not in shown

    view = RunView(StoredRun(run.path), Language("en"))
    best = view.plans[0]
    assert comparison.phrases(view, best, best | {"npv": -200}) == "is worth 1,000 more"


def test_a_plan_that_drills_nothing_says_so(tmp_path, capsys):
    wells = [
        {"well": name, "days": 10, "value": 50, "capex": 100, "optional": "yes"} for name in "AB"
    ]
    settings = {"economics.discount": 0.1, "refine.plugin": "search"}
    run = planned({"wells": wells, "rigs": [{"rig": "R1"}]}, tmp_path, settings)
    show_run(StoredRun(run.path), as_json=False)
    shown = capsys.readouterr().out
    assert "No well pays" in shown
    assert "Against the paper" not in shown
