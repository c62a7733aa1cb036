"""The planner's own decisions: edited plans, and locked wells."""

import openpyxl
import pytest

from spudplan import cli
from spudplan_stages.errors import InputError
from spudplan_stages.model.results import YOURS
from spudplan_stages.replan.editing import PlanEditor
from spudplan_stages.replan.locks import adopt_edit, dated_locks, lock_wells, unlock_wells
from spudplan_stages.runs.adopted import adopt, read_adopted
from spudplan_stages.runs.run import StoredRun
from support.office import POOR, Office, as_edit, best, decisions, did, own_plan, warned, wells_of

FREE = {"costs.change": 0, "replan.freeze_days": 0}
AS_POOR = {well: tuple(rest) for well, *rest in POOR}


def test_an_edit_is_a_run_of_its_own_that_the_next_night_keeps(office):
    run = own_plan(office, *POOR)
    assert (run.record.edit.note, best(run)["origin"]) == ("as I like it", YOURS)
    assert (run.path / "inputs" / "wells.csv").is_file()
    assert decisions(office.replan(1, [did("W4", "C2", "R2", 0)])) == AS_POOR


def test_an_edit_under_way_keeps_the_past_and_lists_its_changes(office):
    own_plan(office, *POOR)
    editor = PlanEditor(office.replan(1, [did("W4", "C2", "R2", 0)]), 1)
    assert "W4" not in editor.plan["well"].to_pylist()
    edit = editor.redated(as_edit(*POOR[:3], ("W2", "C2", "R2", 3), ("W3", "C2", "R3", 2)))
    run = editor.publish(edit, "W3 first")
    assert [wells_of(run)[well]["start_day"] for well in ("W4", "W3", "W2")] == [0, 10, 20]
    assert best(run)["cost"] == pytest.approx(editor.judge(edit).indicators["cost"])
    assert "your edit" in run.changes["reason"].to_pylist()
    with pytest.raises(InputError, match="W4 was spudded by C2"):
        editor.publish(as_edit(*POOR[:3], ("W4", "C1", "R2", 0), *POOR[4:]), "")


def test_dating_anew_mends_no_wrong_crew_and_adds_no_missing_well(office):
    office.row("well", "W6")["crew"] = "C2"
    editor = PlanEditor(office.plan(), 1)
    causes = " ".join(map(str, editor.judge(editor.redated(as_edit(*POOR[:-1]))).violations))
    assert "W3 is missing" in causes and "W6" in causes


def test_improving_the_rest_keeps_the_locked_wells(office):
    editor = PlanEditor(office.plan(), 1)
    better = editor.improved(as_edit(*POOR), {"W6": True, "W3": False})
    wells = {row["well"]: row for row in better.to_pylist()}
    assert (wells["W6"]["crew"], wells["W6"]["start_day"], wells["W3"]["rig"]) == ("C1", 5, "R3")
    assert editor.judge(better).indicators["cost"] < editor.judge(as_edit(*POOR)).indicators["cost"]


def test_an_edit_is_adopted_with_its_wells_locked_as_it_has_them(office):
    run = PlanEditor(office.plan(), 1).publish(as_edit(*POOR), "")
    lock_wells(office.out, ["W6"], with_date=True)
    adopt_edit(run)
    assert read_adopted(office.out).locks["W6"].spud.day == 6


def test_an_edit_is_held_to_the_limits_but_not_blamed_for_the_past(office):
    office.settings |= {"limits.finish_day": 60, "limits.min_slack_days": 1}
    office.tables["wells"] = office.tables["wells"][:3]
    past = [did("W2", "C1", "R1", 5), did("W1", "C2", "R3", 0)]  # R1 had no day to spare.
    editor = PlanEditor(office.replan(6, past), 1)
    assert editor.judge(editor.plan).violations == []
    late = as_edit(("W3", "C2", "R3", 55))
    [broken] = map(str, editor.judge(late).violations)
    assert broken.startswith("limits.finish_day is the end of 1 March 2027")
    assert "this plan runs to the end of 6 March 2027" in broken
    with pytest.raises(InputError, match="this plan runs to"):
        editor.publish(late, "")


def test_a_locked_date_is_kept_if_a_later_hour_of_it_will_do(office):
    own_plan(office, *POOR[:3], ("W4", "C2", "R2", 0), ("W2", "C2", "R2", 10), POOR[5])
    lock_wells(office.out, ["W5"], with_date=True)
    office.row("well", "W6")["earliest"] = 8
    office.row("crew", "C1")["ready"] = 15.25
    run = office.replan(0)
    assert wells_of(run)["W5"]["start_day"] == pytest.approx(15.25)
    assert not warned(run, "W5 can't keep")


def test_replans_keep_locked_wells_until_they_are_unlocked(office):
    own_plan(office, *POOR)
    lock_wells(office.out, ["W1"], with_date=True)
    lock_wells(office.out, ["W3"])
    office.settings |= FREE
    wells = decisions(office.replan(0))
    assert (wells["W1"], wells["W3"][:2]) == (AS_POOR["W1"], AS_POOR["W3"][:2])
    assert wells["W3"][2] < AS_POOR["W3"][2]
    assert office.replan(0).record.replan.republished
    assert warned(office.plan(), "ignores the locked wells")
    assert decisions(office.replan(0))["W1"] == AS_POOR["W1"]
    assert list(unlock_wells(office.out, ["W1"])) == ["W3"]
    assert decisions(office.replan(0, rerun=("refine",)))["W1"][2] < AS_POOR["W1"][2]


def test_a_lock_that_has_become_impossible_lapses_with_a_warning(office):
    own_plan(office, *POOR)
    lock_wells(office.out, ["W1", "W2"], with_date=True)
    office.delete("rig", "R3")
    office.row("well", "W2")["earliest"] = 12
    run = office.replan(0)
    assert warned(run, "W1 can't keep rig R3, though it is locked")
    assert warned(run, "W2 can't keep its date, 11 January 2027", "locked: its earliest date is")
    assert list(lock_wells(office.out, [])) == ["W2"] and dated_locks(office.out) == {"W2": False}
    run = office.replan(0)
    assert run.record.replan.republished and warned(run, "The lock on W1 could not be kept")
    assert read_adopted(office.out).locks == lock_wells(office.out, [])


def test_locking_at_the_terminal(office, capsys):
    def spudplan(command, *arguments):
        status = cli.run([command, str(office.campaign), *arguments, "--out", str(office.out)])
        return status, "".join(capsys.readouterr())

    assert "has no adopted plan" in spudplan("lock", "W1")[1] and not office.out.exists()
    own_plan(office, *POOR)
    assert "W4" in spudplan("lock", "W4", "W3")[1]
    office.delete("well", "W3")
    office.replan(1, [did("W4", "C2", "R2", 0)])
    assert "No well is locked" in spudplan("lock")[1]
    assert "2027-01-06" in spudplan("lock", "W6", "W2", "--date")[1]
    status, output = spudplan("lock", "W44", "W4", "W1")
    assert status == 2 and 'did you mean "W4"' in output and "already spudded" in output
    assert "W1 is not locked" in spudplan("unlock", "W1")[1]
    assert spudplan("unlock")[0] == 2
    assert "No well is locked" in spudplan("unlock", "--all")[1]


def test_adopt_takes_up_an_edited_workbook(tmp_path, capsys):
    office = Office(tmp_path)
    run = own_plan(office, *POOR)

    def command(*flags):
        status = cli.run(["adopt", str(run.path), "1", *flags])
        return (
            status,
            "".join(capsys.readouterr()),
            StoredRun(office.out / read_adopted(office.out).run),
        )

    def edit(**wells):
        book = openpyxl.load_workbook(run.path / "plan.xlsx")
        rows = list(book["Plan 1"].iter_rows())
        headers = next([cell.value for cell in row] for row in rows if row[0].value == "Well")
        for row in rows:
            for header, value in wells.get(row[0].value, {}).items():
                row[headers.index(header)].value = value
        book.save(run.path / "plan.xlsx")

    edit()
    assert command()[2].path == run.path
    edit(W3={"Start": None, "Start day": 40})
    _, output, edited = command("--note", "wait for the road")
    assert "was edited" in output and edited.record.edit.note == "wait for the road"
    assert decisions(edited) == AS_POOR | {"W3": ("C2", "R3", 40)}

    edit(W2={"Start": None, "Start day": None}, W1={"Start": None, "Start day": 16})
    status, output, in_force = command()
    assert (status, in_force.path) == (2, edited.path) and "--redate" in output
    assert decisions(command("--redate")[2]) == AS_POOR
    assert command("--original")[2].path == run.path


def test_a_valid_schedule_of_ones_own_is_listed_though_it_breaks_the_freeze(office, tmp_path):
    office.plan()
    lines = ["well,crew,rig,start_day", *(",".join(map(str, row)) for row in POOR)]
    (tmp_path / "mine.csv").write_text("\n".join(lines))
    run = office.replan(0, start_from=tmp_path / "mine.csv")
    [yours] = [plan["plan"] for plan in run.plans.to_pylist() if plan["origin"] == YOURS]
    assert decisions(run, yours) == AS_POOR
    adopt(run, yours)
    assert decisions(office.replan(0)) == AS_POOR
