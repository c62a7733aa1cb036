"""What a move does to a plan."""

import random
from datetime import date

import pytest

from spudplan.board.board import Board
from spudplan.board.drafts import Draft
from spudplan.board.moves import Choice, Move
from spudplan.replanning import run_replan
from spudplan_stages.devkit.generator import generate, shale
from spudplan_stages.errors import InputError
from spudplan_stages.model.activity_keys import key
from spudplan_stages.replan.adopted_plan import open_adopted
from support.boards import QUICK, planned, served


def moved(board, draft, well, status=200, **to):
    move = {"activities": [[None, well, None, None]], **to}
    return board.call("move", status, draft=draft, move=move)


def starts(view):
    wells = view["gantt"]["wells"]
    return dict(zip(wells["well"], wells["start_day"], strict=True))


def test_later_work_shifts_and_a_chosen_wait_stays(board):
    view = moved(board, board.draft(), "A2", lane="crew:C1", day=40, wait=True)
    assert [starts(view)[well] for well in ("A1", "A3", "A2")] == [0, 10, 40]
    view = moved(board, board.draft(edit=view["edit"]), "A1", lane="rig:R2", day=99)
    assert [starts(view)[well] for well in ("A3", "A2", "A1")] == [0, 40, 41]
    assert {one["column"]: one["change"] for one in view["figures"]}["finish_day"] == "+13 days"


def test_a_move_that_cannot_be_made_says_why(board):
    def why(well, locks, **to):
        return moved(board, board.draft(locks=locks), well, 422, day=0, **to)["error"]

    assert why("B1", {}, lane="rig:R1") == "B1 needs class 400, but R1 is class 250"
    assert why("A2", {"A2": False}, lane="crew:C2").startswith("A2 is locked")
    assert why("A2", {"B2": True}, lane="crew:C2").startswith("That would push B2")
    assert why("A1", {}, lane="crew:C1").startswith("Nothing changes")
    assert why("A1", {}, lane="crew:C9") == "No longer available"
    assert why("Z9", {}).startswith("Z9 has begun or is not in this plan")


def test_a_broken_rule_is_shown_and_cannot_be_adopted(tmp_path):
    wells = [{"well": "W1", "days": 10, "start": 0}, {"well": "W2", "days": 10}]
    wells += [{"well": "W3", "days": 10}]
    board = Board(planned(tmp_path, {"wells": wells, "rigs": [{"rig": "R1"}]}))
    first = Move(activities=[(None, "W2", None, None)], lane="rig:R1", day=0)
    view = board.move(Draft(base=(base := board.in_force())), first)
    assert view["violations"][0].startswith("W1 is pinned")
    with pytest.raises(InputError, match="W1 is pinned"):
        board.adopt(Draft(base=base, edit=view["edit"]), "Why not", base)
    assert board.in_force() == base


def test_optional_wells_are_added_and_left_out_by_hand(tmp_path):
    well = {"days": 10, "optional": "yes", "capex": 50}
    wells = [well | {"well": "Rich", "value": 900}, well | {"well": "Poor", "value": 1}]
    wells[1]["after"] = "Rich"
    toml = f"{QUICK}economics.discount = 0.1\n"
    board = Board(planned(tmp_path, {"wells": wells, "rigs": [{"rig": "R1"}]}, toml))

    def chosen(view, well, drilled, **locks):
        draft = Draft(base=board.in_force(), edit=view.get("edit"), locks=locks)
        return board.move(draft, Choice(well=well, drilled=drilled))

    both = chosen({}, "Poor", True)
    assert starts(both) == {"Rich": 0, "Poor": 10}
    with pytest.raises(InputError, match="Poor is locked"):
        chosen(both, "Rich", False, Poor=False)
    neither = chosen(both, "Rich", False)
    assert starts(neither) == {} and neither["violations"] == []
    with pytest.raises(InputError, match="It follows what is left out: Rich"):
        chosen(neither, "Poor", True)
    assert starts(chosen(neither, "Rich", True)) == {"Rich": 0}


MONEY = f"{QUICK}economics.discount = 0.1\n"
OPTIONAL = {"days": 10, "optional": "yes", "capex": 50, "value": 900}


def test_a_well_that_cannot_be_added_says_which_rule_bars_it(tmp_path):
    tables = {
        "wells": [
            OPTIONAL | {"well": "Plain", "frac_days": 0},
            OPTIONAL | {"well": "Deep", "rig_class": 400, "frac_days": 0},
            OPTIONAL | {"well": "Tight", "frac_days": 3},
        ],
        "rigs": [{"rig": "R1", "rig_class": 250}],
        "steps": [{"step": "drill"}, {"step": "frac", "needs": "spread"}],
    }
    board = Board(planned(tmp_path, tables, MONEY))
    for well, why in [
        ("Deep", "Deep needs class 400, but R1 is class 250"),
        ("Tight", "frac needs a unit of kind spread"),
    ]:
        with pytest.raises(InputError) as refusal:
            board.move(Draft(base=board.in_force()), Choice(well=well, drilled=True))
        assert str(refusal.value) == f"{well} can't be added. {why}."


def test_a_well_left_out_by_hand_is_told_as_the_planners_choice(tmp_path):
    wells = [OPTIONAL | {"well": "W1"}, OPTIONAL | {"well": "W2"}]
    request = planned(tmp_path, {"wells": wells, "rigs": [{"rig": "R1"}]}, MONEY)
    board = Board(request)
    base = board.in_force()
    draft = board.move(Draft(base=base), Choice(well="W2", drilled=False))
    assert "delete its row from the wells table" in draft["findings"][-1]
    board.adopt(Draft(base=base, edit=draft["edit"]), "", base)
    for _ in range(3):  # As adopted, and after each of two nights without news.
        told = board.show(Draft(base=board.in_force()))["findings"][-1]
        assert told.startswith("Left out: W2\xa0(would pay, but isn't in your plan). A replan may")
        run_replan(request, date(2100, 1, 1))


def shale_campaign():
    campaign = shale(12, 1)
    return campaign.tables, "effort = 0.02\nrisk.draws = 0\n" + campaign.toml


@pytest.mark.parametrize("campaign", [(generate(12, 3, 5), QUICK), shale_campaign()])
def test_any_series_of_moves_keeps_the_rules_and_is_published_as_shown(campaign, tmp_path):
    board, chance = Board(planned(tmp_path, *campaign)), random.Random(1)
    draft, made = Draft(base=board.in_force()), 0
    rows = [row for row in open_adopted(board.out).rows if row["rig"] or row["unit"]]
    for row in rows:
        own = f"unit:{row['unit']}" if row["step"] else f"rig:{row['rig']}"
        with pytest.raises(InputError, match="Nothing changes"):
            board.move(draft, Move(activities=[key(row)], lane=own, day=row["start_day"]))
    for row in chance.choices(rows, k=20):
        lane = chance.choice([at for at, why in board.lanes(draft, [key(row)]).items() if not why])
        move = Move(activities=[key(row)], lane=lane, day=chance.random() * 200)
        try:
            view = board.move(draft, move)
        except InputError as error:
            assert "Nothing changes" in str(error)
            continue
        draft, made = Draft(base=draft.base, edit=view["edit"]), made + 1
        assert view["violations"] == []
        if not row["step"]:
            wells, (kind, name) = view["gantt"]["wells"], lane.split(":")
            assert wells[kind][wells["well"].index(row["well"])] == name
    assert made > 10
    assert board.adopt(draft, "Shuffled", draft.base)["adopted"]
    published = board.show(Draft(base=board.in_force()))
    assert [one["value"] for one in published["figures"]] == [f["value"] for f in view["figures"]]


def test_a_limit_is_checked_while_dragging(tmp_path):
    with served(planned(tmp_path, toml=f"{QUICK}limits.finish_day = 45\n")) as board:
        view = moved(board, board.draft(), "A3", lane="crew:C2", day=99)
    [broken] = view["violations"]
    assert "limits.finish_day is the end of 14 February 2100" in broken
