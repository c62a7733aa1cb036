import json

import pytest

from spudplan_stages.pipeline.kinds import KINDS
from support.campaigns import FIELD_10
from support.commands import spudplan
from support.environments import Environment
from support.paths import ROOT


@pytest.fixture(scope="module")
def authors(tmp_path_factory):
    """An environment in which a new plugin of every kind has been installed with `pip -e`."""
    folder = tmp_path_factory.mktemp("author")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for stage, kind in KINDS.items():
            assert spudplan("plugins", "new", kind.noun, f"my_{stage}").status == 0
    environment = Environment.create(
        folder, [ROOT / name for name in ("flows", "stages", "plugins")]
    )
    environment.install(*(f"-e./spudplan-my-{stage}" for stage in KINDS))
    return environment


@pytest.fixture(scope="module")
def printed(authors):
    """The plugins, a plan by all the new ones, and the form's choices, from one process."""
    swaps = [f"--set={stage}.plugin=my_{stage}" for stage in KINDS]
    plan = ["plan", str(FIELD_10), "--direct", "--json", "--set=route.margin_days=2", *swaps]
    script = (
        f"from spudplan.cli import run; run(['plugins', '--json']); run({plan}); "
        "from spudplan.orchestration.deployed import plugin_choices; print(plugin_choices())"
    )
    home = str(authors.folder / "prefect")
    return authors.run("python", "-c", script, PREFECT_HOME=home).splitlines()


def test_each_is_listed_with_its_option(printed):
    mine = [entry for entry in json.loads(printed[0])["plugins"] if entry["name"].startswith("my_")]
    assert [(entry["stage"], len(entry["options"])) for entry in mine] == [(s, 1) for s in KINDS]


def test_together_they_plan_a_campaign(printed):
    slack = {plan["origin"]: plan["min_slack_days"] for plan in json.loads(printed[1])["plans"]}
    assert slack.keys() == {"first rig", "site by site"}
    assert slack["first rig"] >= 2 - 1e-6


def test_each_is_a_choice_in_the_form(printed):
    assert all(f"'my_{stage}'" in printed[2] for stage in KINDS)


def test_their_own_tests_pass(authors):
    summary = authors.run("python", "-m", "pytest", "-q", *(f"spudplan-my-{s}" for s in KINDS))
    assert "passed" in summary


@pytest.mark.parametrize("name", ["Bad Name", "../up", "matching", "stages"])
def test_a_name_that_cannot_work_is_refused(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert spudplan("plugins", "new", "route", name).status == 2
    assert list(tmp_path.iterdir()) == []
