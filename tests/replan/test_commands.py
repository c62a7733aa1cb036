import json

import pytest

from spudplan import cli
from spudplan_stages.errors import InputError
from spudplan_stages.runs.adopted import read_adopted
from support.office import Office, best, did, warned, wells_of

UNDER_WAY = [
    did("W1", "C1", "R1", 0, 12),
    did("W2", "C2", "R2", 1),
    did("W5", None, "R3", move_started=12),
]


def spudplan(capsys, *arguments):
    status = cli.run([str(argument) for argument in arguments])
    output = capsys.readouterr()
    return status, output.out + output.err * ("--json" not in arguments)


def test_a_morning_at_the_terminal(tmp_path, capsys):
    office = Office(tmp_path)
    first = office.plan()
    assert spudplan(capsys, "adopt", first.path, 1)[0] == 0
    replan = ("replan", office.campaign, "--out", office.out, "--direct", "--as-of")
    assert "republished as it is" in spudplan(capsys, *replan, "2027-01-01")[1]

    office.tables["progress"] = UNDER_WAY
    office.delete("well", "W6")
    office.request()
    status, output = spudplan(capsys, *replan, "2027-01-15")
    assert status == 0
    for words in (
        "1 well finished, 1 drilling, 3 to plan",
        "cancelled",
        "W2 has overrun",
        " costs ",
    ):
        assert words in output
    run = office.out / read_adopted(office.out).run
    assert {"changes.parquet", "report.html", "plan.xlsx"} <= {file.name for file in run.iterdir()}
    assert spudplan(capsys, *replan, "15/01/2027")[0] == 2


def test_adopt_finds_a_run_by_its_name(office, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    office.out = tmp_path / "runs" / "field"
    first, _ = office.plan(), office.plan()
    assert spudplan(capsys, "adopt", first.path.name, 1)[0] == 0
    assert read_adopted(office.out).run == first.path.name
    assert spudplan(capsys, "adopt", "nothing", 1)[0] == 2


def test_check_knows_a_replans_own_schedule(office, capsys):
    office.replan(14, UNDER_WAY)
    office.delete("crew", "C1")
    run = office.replan(14)
    assert spudplan(capsys, "check", office.campaign, "--plan", 2)[0] == 2
    status, output = spudplan(capsys, "check", office.campaign, run.path, "--json")
    assert status == 0
    for name, value in json.loads(output)["indicators"].items():
        assert value == pytest.approx(best(run)[name])


def test_check_holds_a_schedule_to_what_has_happened(office, capsys, tmp_path):
    wells = wells_of(office.replan(14, UNDER_WAY))

    def check(*flags, **edits):
        rows = [row | edits.get(well, {}) for well, row in wells.items()]
        lines = [f"{r['well']},{r['crew']},{r['rig']},{r['start_day']}" for r in rows]
        (tmp_path / "mine.csv").write_text("\n".join(["well,crew,rig,start_day", *lines]))
        return spudplan(capsys, "check", office.campaign, tmp_path / "mine.csv", *flags)

    as_of = ("--as-of", "2027-01-15")
    assert check(*as_of)[0] == 0
    status, output = check(*as_of, "--set", "limits.finish_day=20")
    assert status == 0 and "Warning: limits.finish_day is the end of 20 January 2027" in output
    assert "give --as-of" in check()[1]
    assert "W1 was spudded by C1" in check(*as_of, W1={"crew": "C2"})[1]
    assert check(*as_of, W3={"start_day": 13})[0] == 1


def test_a_replans_own_schedule_is_a_valid_start(office):
    first = office.replan(14, UNDER_WAY)
    run = office.replan(14, start_from=first.path / "schedule.parquet")
    assert not any("starting point" in warning for warning in run.warnings)
    assert best(run)["cost"] <= best(first)["cost"]


def test_rows_may_still_name_what_was_cancelled(office, capsys):
    office.row("well", "W4")["after"] = "W1, W6"
    office.row("well", "W6")["site"] = "D"
    office.tables["durations"] = [{"well": "W6", "crew": "C1", "days": 9}]
    office.tables["moves"] = [{"from": "A", "to": "D", "days": 4}]
    office.tables["blackouts"] = [{"target": "R3", "from": 90, "to": 99}]
    office.plan()
    office.delete("well", "W6")
    office.delete("rig", "R3")
    for _ in range(2):  # On the second night the adopted plan has no W6 either.
        run = office.replan(0)
        assert warned(run, "has left the campaign: W6 in wells.csv", "column after")
        assert wells_of(run)["W4"]["start_day"] >= wells_of(run)["W1"]["end_day"]
    assert spudplan(capsys, "check", office.campaign, run.path)[0] == 0
    office.row("well", "W4")["after"] = "W66"
    with pytest.raises(InputError, match='no such well: "W66"'):
        office.replan(0)


def test_check_passes_on_what_is_doubtful_in_a_schedule(office, capsys, tmp_path):
    (tmp_path / "mine.csv").write_text("well,crew,rig,start\nW1,C1,R1,20270105\n")
    output = spudplan(capsys, "check", office.request().campaign, tmp_path / "mine.csv")[1]
    assert "Warning: mine.csv, row 2, column start" in output


def test_only_names_are_said_to_have_left_the_campaign(office):
    office.plan()
    office.row("well", "W4")["Spud date"] = "2026-12-01"  # Refused, were no plan in force.
    warnings = office.request().read_under_way().warnings
    assert not any("has left" in warning for warning in warnings)
    with pytest.raises(InputError, match="before day 0"):
        office.request().read()
