"""A planner's day on the board, in Chromium against the real server."""

import multiprocessing
from datetime import date

import pytest
from playwright.sync_api import expect

from spudplan.replanning import run_replan
from spudplan_stages.replan.adopted_plan import open_adopted
from spudplan_stages.runs.adopted import read_locks
from support.boards import AWKWARD, queues
from support.browser import browser, lanes, page  # noqa: F401

BEST = {"C1": ["A1", "A2", "A3"], "C2": ["B1", "B2", AWKWARD]}
PATIENCE = 120_000


@pytest.fixture
def page_on_board(page, board):
    """Any error in a script, and any request that leaves the board, fails the test."""
    faults = []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("request", lambda sent: sent.url.startswith(board.url) or faults.append(sent.url))
    page.set_default_timeout(PATIENCE)
    page.goto(board.url)
    settle(page)
    yield page
    assert faults == []


def settle(page):
    page.wait_for_selector("body:not(.busy)")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page)


def point(page, lane, day):
    found = page.evaluate("([lane, day]) => gantt.pointOf(lane, day)", [lane, day])
    return found["x"], found["y"]


def carry(page, source, target):
    page.mouse.move(*point(page, *source))
    page.mouse.down()
    page.mouse.move(*point(page, *target), steps=2)


def drag(page, source, target):
    carry(page, source, target)
    page.mouse.up()
    settle(page)


def adopt(page, note):
    press(page, "Adopt")
    page.get_by_label("Why?").fill(note)
    with page.expect_navigation():
        page.click("#adopt-form button")
    settle(page)


def test_drag_undo_lock_improve_and_adopt_and_the_next_night_keeps_it(page_on_board, board):
    page = page_on_board
    assert lanes(page) == BEST

    carry(page, ("crew:C2", 5), ("crew:C1", 5))
    expect(page.locator(".reason")).to_contain_text("B1 needs class 400", timeout=PATIENCE)
    page.keyboard.press("Escape")
    page.mouse.up()

    drag(page, ("crew:C1", 30), ("crew:C2", 38))
    dragged = {"C1": ["A1", "A2"], "C2": ["B1", "B2", AWKWARD, "A3"]}
    assert lanes(page) == dragged
    expect(page.locator("[data-column=move_days] .worse")).to_have_text("+2 days")
    press(page, "Undo")
    assert lanes(page) == BEST
    page.reload()
    settle(page)
    press(page, "Redo")
    assert lanes(page) == dragged

    page.mouse.click(*point(page, "crew:C2", 45))
    press(page, "Lock")
    page.mouse.click(*point(page, "crew:C1", 5))
    page.keyboard.press("Shift+ArrowRight")
    settle(page)
    assert lanes(page)["C1"] == ["A2", "A1"]

    page.click("#improve")
    page.click("#cancel")
    settle(page)
    assert lanes(page)["C1"] == ["A2", "A1"]
    assert not multiprocessing.active_children()
    press(page, "Improve the rest")
    improved = lanes(page)
    assert improved["C1"][:2] == ["A1", "A2"]
    assert "A3" in improved["C2"]

    adopt(page, "<b>The landowner</b> asked")
    expect(page.locator("#standing")).to_have_text("In force")
    expect(page.locator("#findings")).to_contain_text("<b>The landowner</b> asked")
    assert read_locks(board.request.runs_folder).keys() == {"A3"}
    run_replan(board.request, date(2100, 1, 1))
    assert queues(board.request) == improved


def test_a_plan_adopted_meanwhile_is_told_of_and_neither_is_lost(page_on_board, board):
    page, out = page_on_board, board.request.runs_folder
    page.mouse.click(*point(page, "crew:C1", 5))
    page.get_by_label("All of A (3)").check()
    drag(page, ("crew:C1", 5), ("crew:C2", 38))
    mine = {"C1": [], "C2": BEST["C2"] + BEST["C1"]}
    assert lanes(page) == mine
    night = run_replan(board.request, date(2100, 1, 1))

    adopt(page, "One crew is enough")
    expect(page.locator("#notices")).to_contain_text("another plan was put in force meanwhile")
    assert open_adopted(out).run == night.path.name
    assert lanes(page) == mine
    press(page, "Runs")
    expect(page.locator("#run-list summary")).to_have_count(3)
    press(page, "Close")
    adopt(page, "")
    assert open_adopted(out).record.edit.note == "One crew is enough"


def test_an_upload_is_settled_and_tried_before_it_replaces_anything(page_on_board, board):
    page, campaign = page_on_board, board.request.campaign
    before = b"well,crew,rig,spudded\n"
    (campaign / "progress.csv").write_bytes(before)
    report = b"well,crew,rig,Zero hour\nA2,C1,R1,2100-01-02\n"
    press(page, "Upload")
    page.set_input_files("#file", {"name": "Monday.csv", "mimeType": "text/csv", "buffer": report})
    settle(page)
    page.get_by_label("Progress: Zero hour").select_option("spudded")
    settle(page)
    page.fill("#as-of", "2100-01-05")
    with page.expect_navigation():
        page.click("#try")
    settle(page)
    expect(page.locator("#notices")).to_contain_text("This is a trial of Monday.csv")
    assert lanes(page)["C1"][0] == "A2"
    assert (campaign / "progress.csv").read_bytes() == before
    assert queues(board.request) == BEST

    drag(page, ("crew:C1", 30), ("crew:C1", 1))
    assert lanes(page)["C1"] == ["A2", "A3", "A1"]
    assert page.locator("[data-lane='crew:C1'] .mark-drilling").count() == 1
    adopt(page, "Monday's report")
    assert (campaign / "progress.csv").read_bytes() == report
    [kept] = board.request.runs_folder.glob("earlier-files/*/progress.csv")
    assert kept.read_bytes() == before
    run_replan(board.request, date(2100, 1, 6))
    assert queues(board.request)["C1"] == ["A2", "A3", "A1"]
